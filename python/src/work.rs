//! Runs the library's work without the GIL, on threads of its own. The caller's thread stays free to notice
//! Ctrl-C, to show progress and to run a user's functions.

use crate::threads::Threads;
use lr26::ErrorKind;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// Signals and progress are attended to this often.
const TICK: Duration = Duration::from_millis(100);
/// A thread that waits for Python looks for other work this often.
const GLANCE: Duration = Duration::from_millis(1);

pyo3::import_exception!(lr26._errors, InputError);
pyo3::import_exception!(lr26._errors, FileError);
pyo3::import_exception!(lr26._errors, NoSolutionError);

/// The exception for a failure, with the command's text.
pub fn exception(error: lr26::Error) -> PyErr {
    let text = error.to_string();
    match error.kind() {
        ErrorKind::File => FileError::new_err(text),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(text),
        _ if error.status() == 3 => NoSolutionError::new_err(text),
        _ => InputError::new_err(text),
    }
}

/// Calls a function of Python. When Python before 3.14 exits, it ends a daemon thread by unwinding its stack, and Rust's
/// destructors would then touch the interpreter. So the thread stops here until the process ends, as it does in 3.14.
pub fn call<'py>(function: &Py<PyAny>, arguments: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
    struct Halt;
    impl Drop for Halt {
        fn drop(&mut self) {
            while !std::thread::panicking() {
                std::thread::park();
            }
        }
    }
    let call: &dyn Fn() -> _ = &|| function.bind(arguments.py()).call1(arguments);
    let halt = Halt;
    // The compiler holds that a call of Python cannot unwind, and would leave `halt` out if it saw what is called.
    let answer = std::hint::black_box(call)();
    std::mem::forget(halt);
    answer
}

/// What running work tells the thread that called it.
enum Message {
    /// Python code to run there, since only that thread may hear Ctrl-C.
    Errand(Box<dyn FnOnce(Python<'_>) + Send>),
    Done,
}

/// The thread that called, as running work sees it.
#[derive(Clone)]
pub struct Caller {
    threads: &'static Threads,
    wants_stop: Arc<AtomicBool>,
    messages: Sender<Message>,
}

impl Caller {
    /// Whether the work may go on. It must hold no lock when it asks.
    pub fn proceeds(&self) -> bool {
        self.threads.rest();
        !self.wants_stop.load(Ordering::Relaxed)
    }

    /// A callback that ends a solve when it is told to.
    pub fn watcher(&self) -> impl Fn(&lr26::Progress) -> bool + use<> {
        let caller = self.clone();
        move |_| caller.proceeds()
    }

    /// A case whose solves end when they are told to.
    pub fn watching(&self, case: &lr26::Case) -> lr26::Case {
        case.clone().watched(self.watcher())
    }

    /// Has the caller's thread run some Python, and waits for the answer.
    pub fn ask<T: Send + 'static>(&self, errand: impl FnOnce(Python<'_>) -> T + Send + 'static) -> Option<T> {
        let (sender, answers) = channel();
        self.messages.send(Message::Errand(Box::new(move |py| drop(sender.send(errand(py)))))).ok()?;
        loop {
            match answers.recv_timeout(GLANCE) {
                // The errand may solve a case of its own, and need this very thread for it.
                Err(RecvTimeoutError::Timeout) => drop(rayon::yield_now()),
                answer => return answer.ok(),
            }
        }
    }
}

/// Does `work`, and calls `tick` while it lasts. An exception from that or from a signal's handler asks the work
/// to stop, and is returned beside what the work then gives. So does the exit of Python, which a daemon thread outlives.
pub fn attended<T: Send>(
    py: Python<'_>,
    tick: impl Fn(Python<'_>) -> PyResult<()> + Sync,
    work: impl FnOnce(&Caller) -> T + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let (messages, inbox) = channel();
    let caller = &Caller { threads: Threads::get(py)?, wants_stop: Arc::default(), messages };
    let (mut outcome, mut raised) = (None, None);
    let attend = |inbox: Receiver<Message>| {
        loop {
            match inbox.recv_timeout(TICK) {
                Ok(Message::Done) => return,
                Ok(Message::Errand(errand)) if raised.is_none() => Python::try_attach(errand).unwrap_or_default(),
                Err(_) if raised.is_none() => {
                    let ticked = Python::try_attach(|py| py.check_signals().and_then(|()| tick(py)));
                    caller.wants_stop.store(!matches!(ticked, Some(Ok(()))), Ordering::Relaxed);
                    raised = ticked.and_then(Result::err);
                }
                _ => {}
            }
        }
    };
    let labour = |_: &rayon::Scope<'_>| {
        outcome = catch_unwind(AssertUnwindSafe(|| work(caller))).ok();
        drop(caller.messages.send(Message::Done));
    };
    py.detach(|| {
        let mut attend = attend;
        caller.threads.pool.in_place_scope(|scope| {
            scope.spawn(labour);
            attend(inbox);
        });
    });
    let failure =
        || PyRuntimeError::new_err("lr26 met an internal error; please report it with the case that caused it");
    Ok((outcome.ok_or_else(failure)?, raised))
}

/// Does `work`, unless Ctrl-C ends it.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce(&Caller) -> lr26::Result<T> + Send) -> PyResult<T> {
    let (outcome, raised) = attended(py, |_| Ok(()), work)?;
    raised.map_or_else(|| outcome.map_err(exception), Err)
}
