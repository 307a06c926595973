//! A sweep that is told to stop writes what it has done.

use crate::support::{BINARY, Folder};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

/// Half a second of processor time is long past the start of a sweep, and far from its end.
const TICKS: u32 = 50;

/// A sweep that ignores these signals and no others, whatever the tests themselves ignore.
fn start(folder: &Folder, ignored: &[&str]) -> Child {
    let mut command = Command::new("env");
    command.arg("--default-signal").args(ignored.iter().map(|signal| format!("--ignore-signal={signal}")));
    command.arg(BINARY).args("sweep sphere-drag --vary knudsen=0.1:1:200000 -o a.csv".split(' '));
    command.current_dir(folder.path("")).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

fn work_until(child: &mut Child, ticks: u32) {
    let path = format!("/proc/{}/stat", child.id());
    while std::fs::read_to_string(&path).unwrap().split(' ').nth(13).unwrap().parse::<u32>().unwrap() < ticks {
        assert!(child.try_wait().unwrap().is_none(), "the sweep has ended");
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
}

fn send(folder: &Folder, child: &Child, signal: &str) {
    folder.shell(&format!("kill -{signal} {}", child.id())).expect(0, &[]);
}

#[test]
fn an_interrupted_sweep_keeps_its_finished_points_and_dies_of_the_signal() {
    for (ignored, signals, number) in [("TERM", &["INT"][..], 2), ("INT", &["TERM", "TERM"], 15)] {
        let folder = Folder::new();
        let mut child = start(&folder, &[ignored]);
        work_until(&mut child, TICKS);
        for signal in signals {
            send(&folder, &child, signal);
        }
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        let table = folder.text("a.csv");
        assert!(table.lines().nth(1).unwrap().ends_with(",0,") && table.contains(",130,interrupted"));
    }
}

#[test]
fn a_sweep_outlives_every_signal_that_its_parent_has_set_to_be_ignored() {
    let (folder, ignored) = (Folder::new(), ["HUP", "INT", "QUIT", "TERM"]);
    let mut child = start(&folder, &ignored);
    work_until(&mut child, TICKS);
    for signal in ignored {
        send(&folder, &child, signal);
    }
    work_until(&mut child, 5 * TICKS);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!folder.path("a.csv").exists());
}
