//! Runs the command line in a folder of its own.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::path::PathBuf;
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_lr26");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Splits at spaces, but not within single quotes.
fn words(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(|(k, part)| if k % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(words(arguments)).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Runs a shell script in which `$LR26` is the program.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(Command::new("sh").args(["-c", script]).env("LR26", BINARY).current_dir(self.0.path()))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// Asserts the exit status, and that the output holds each of `parts`.
    #[track_caller]
    pub fn expect(self, status: i32, parts: &[&str]) -> Self {
        let says = |part: &&str| self.out.contains(part) || self.err.contains(part);
        assert!(
            self.status == status && parts.iter().all(says),
            "expected status {status} with {parts:?}, found {}:\n{}{}",
            self.status,
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The value of a result of `run --json`.
    #[track_caller]
    pub fn result(&self, name: &str) -> f64 {
        self.json()["results"][name]["value"].as_f64().unwrap()
    }
}

pub fn lr26(arguments: &str) -> Run {
    Folder::new().run(arguments)
}

/// Tries a `property` on `count` seeded inputs, or on `LR26_FUZZ` times as many, and shrinks one that fails.
#[track_caller]
pub fn for_all<S: Strategy>(count: u32, inputs: S, property: impl Fn(S::Value)) {
    let cases = count * std::env::var("LR26_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let config = Config { cases, rng_seed: RngSeed::Fixed(26), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        property(input);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
