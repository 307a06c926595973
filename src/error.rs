//! The one error type: what went wrong, where, and what to do next.

use std::fmt;
use std::path::Path;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The case, a formula or a table is wrong, or asks for more than the limits allow.
    Input,
    /// A file could not be read or written.
    File,
    /// The problem is well stated, but physics gives it no solution.
    NoSolution,
    /// The linear system failed its check for finiteness or its residual.
    Numerical,
    /// The callback of [`Case::watched`](crate::Case::watched) stopped the solve.
    Interrupted,
}

/// A failure, displayed with its cause, its place in the input and the next step.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<String>,
    help: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place: None, help: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn no_solution(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoSolution, message)
    }

    pub(crate) fn singular() -> Self {
        let cause = "the linear system is singular to working precision, so its solution failed the residual check";
        Self::new(ErrorKind::Numerical, cause)
            .help("move the Knudsen number, the span and the wall coefficients to less extreme values")
    }

    pub(crate) fn file(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::File, format!("cannot {verb} {}: {cause}", path.display()))
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Adds a line to the help.
    pub(crate) fn also(mut self, more: &str) -> Self {
        self.help = Some(self.help.map_or_else(|| more.into(), |help| format!("{help}\nhelp: {more}")));
        self
    }

    /// Replaces a phrase of the help, once more is known.
    pub(crate) fn rephrased(self, phrase: &str, better: &str) -> Self {
        Self { help: self.help.map(|help| help.replace(phrase, better)), ..self }
    }

    /// Points at a line (counted from 1) of a named text, unless the error already has a place.
    pub(crate) fn at_line(mut self, name: &str, line: usize, text: &str) -> Self {
        let shown = excerpt(text.lines().nth(line.saturating_sub(1)).unwrap_or_default());
        self.place.get_or_insert_with(|| format!("  --> {name}:{line}\n{line:>4} | {shown}"));
        self
    }

    /// Says what the error is about, in front of its message.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause alone, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The exit status of the command line for this failure: 2 for bad input or a file error,
    /// 3 when there is no solution to give, and 130 when the solve was stopped.
    pub fn status(&self) -> u8 {
        match self.kind {
            ErrorKind::Input | ErrorKind::File => 2,
            ErrorKind::NoSolution | ErrorKind::Numerical => 3,
            ErrorKind::Interrupted => 130,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(place) = &self.place {
            write!(f, "\n{place}")?;
        }
        if let Some(help) = &self.help {
            write!(f, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// A user's text made fit for a message: short, and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 100;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut shown: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown
}

/// The help for an unknown `word`: the nearest of the `known` ones, or else a list of them.
pub(crate) fn suggest<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> String {
    const LISTED: usize = 24;
    let known: Vec<S> = known.into_iter().collect();
    let names: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let word = excerpt(word).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let misplaced = name.rsplit('.').next() == word.rsplit('.').next();
        let is_shuffled =
            name.len() == word.len() && name.chars().all(|c| name.matches(c).count() == word.matches(c).count());
        strsim::normalized_damerau_levenshtein(&word, &name) + if misplaced || is_shuffled { 0.6 } else { 0.0 }
    };
    match names.iter().rev().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, name)) if score >= 0.6 => format!("did you mean `{name}`?"),
        _ if names.len() > LISTED => format!("choose from {}, ...", names[..LISTED].join(", ")),
        _ => format!("choose from {}", names.join(", ")),
    }
}
