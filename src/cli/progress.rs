//! Shows on a terminal what a long solve is doing.

use indicatif::{ProgressBar, ProgressStyle};
use lr26::Case;
use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A solve that is done within this time shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Does `work` on a case, with a line of progress that is gone when it returns.
pub fn watching<T>(case: Case, work: impl FnOnce(&Case) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(&case);
    }
    let latest = Arc::new(Mutex::new(None));
    let shown = latest.clone();
    let case = case.watched(move |progress| {
        if let Ok(mut latest) = latest.lock() {
            *latest = Some(*progress);
        }
        true
    });
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {elapsed}: {wide_msg}").expect("a valid template");
            let spinner = ProgressBar::new_spinner().with_style(style);
            let mut wait = PATIENCE;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let progress = shown.lock().ok().and_then(|latest| *latest);
                spinner.set_message(progress.map_or("expanding the data".into(), |now| format!("solving with {now}")));
                spinner.tick();
                wait = TICK;
            }
            if wait == TICK {
                spinner.finish_and_clear();
            }
        });
        let _running = running;
        work(&case)
    })
}
