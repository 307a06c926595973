//! Runs a sweep with a progress bar, and stops it gently at Ctrl-C or SIGTERM.

use super::console::{Failure, print, remark};
use indicatif::{ProgressBar, ProgressStyle};
use lr26::study::{Variation, sweep};
use lr26::{Case, Outputs};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

/// The shell's status for a command that Ctrl-C ended.
const INTERRUPTED: u8 = 130;
/// The bar is redrawn this often, so that it shows life during a long point.
const TICK: Duration = Duration::from_millis(250);

/// The signal that has told the sweep to stop, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

fn is_stopped() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

/// Ends the program as the signal would have. A shell leaves a loop only for a command that ended so.
fn die_of(signal: i32) -> ! {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(INTERRUPTED.into())
}

/// Whether the parent has set a signal to be ignored. Only Linux tells that without unsafe code.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// A signal that is ignored stays so. That is how a shell shields its background jobs from Ctrl-C.
fn catch_signals() {
    let on_interrupt = || {
        if SIGNAL.swap(SIGINT as usize, Ordering::Relaxed) != 0 {
            die_of(SIGINT);
        }
        remark("\nnote", "stopping, and writing the points that are done; Ctrl-C again drops them");
    };
    // Unless SIGINT has its default action, this leaves it alone and gives another kind of error.
    if let Err(ctrlc::Error::System(cause)) = ctrlc::try_set_handler(on_interrupt) {
        remark("warning", format!("Ctrl-C will not keep the finished points: {cause}"));
    }
    // A second SIGTERM drops nothing, since `timeout` and clusters send several. SIGHUP is left to `nohup`.
    if !is_ignored(SIGTERM)
        && let Err(cause) = signal_hook::flag::register_usize(SIGTERM, Arc::clone(&SIGNAL), SIGTERM as usize)
    {
        remark("warning", format!("SIGTERM will not keep the finished points: {cause}"));
    }
}

pub fn run(case: &Case, variations: &[Variation], outputs: &Outputs, is_json: bool) -> Result<u8, Failure> {
    catch_signals();
    let outcome = solve_and_write(case, variations, outputs, is_json);
    if !is_stopped() {
        return outcome;
    }
    if let Err(failure) = outcome {
        remark("error", failure.message);
    }
    die_of(SIGNAL.load(Ordering::Relaxed) as i32)
}

fn solve_and_write(case: &Case, variations: &[Variation], outputs: &Outputs, is_json: bool) -> Result<u8, Failure> {
    // The bar hides itself unless standard error is a terminal.
    let bar = ProgressBar::no_length().with_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} points in {elapsed}, {eta} left")
            .expect("a valid template"),
    );
    bar.enable_steady_tick(TICK);
    let case = case.clone().watched(|_| !is_stopped());
    let swept = sweep(&case, variations, |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        !is_stopped()
    });
    bar.finish_and_clear();

    let swept = swept?;
    let written = outputs.write_sweep(&swept);
    print(if is_json { swept.to_json() } else { swept.to_string() })?;
    written?;
    for warning in swept.warnings() {
        remark("warning", warning);
    }
    Ok(swept.statuses().into_iter().map(|status| status.unwrap_or(INTERRUPTED)).max().unwrap_or(0))
}
