//! Standard output and standard error, and the failures of the command line itself.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

/// A message with its exit status.
#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub status: u8,
}

impl Failure {
    pub fn input(message: String) -> Self {
        Self { message, status: 2 }
    }
}

impl From<lr26::Error> for Failure {
    fn from(error: lr26::Error) -> Self {
        Self { message: error.to_string(), status: error.status() }
    }
}

/// Prints to standard output, ending in one new line. A reader that has gone away is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match writeln!(out, "{}", text.to_string().trim_end()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Prints a remark such as a `warning` to standard error. If that fails there is no one to tell.
pub fn remark(kind: &str, text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {text}");
}
