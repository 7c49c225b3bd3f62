//! Long questions, during which other threads run and Ctrl-C works.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// That of a program's main thread.
const STACK: usize = 8 << 20;

/// Python runs its signal handlers only when its main thread asks for them, so the question runs on another.
/// If a handler raises an exception, the question is interrupted, and the exception is the result.
pub fn ask<T: Send>(
    py: Python,
    solver: &mut acx::Solver,
    question: impl FnOnce(&mut acx::Solver) -> T + Send,
) -> PyResult<T> {
    let interrupt = solver.interrupt();
    interrupt.clear();
    let (running, ended) = mpsc::channel();
    let answer = thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
            let _running = running;
            question(solver)
        })?;
        let signals = wait(py, ended).inspect_err(|_| interrupt.raise());
        let answer = py.detach(|| worker.join()).unwrap_or_else(|panic| resume_unwind(panic));
        signals.map(|()| answer)
    });
    interrupt.clear();
    answer
}

/// The same for work that cannot be interrupted. After an exception it runs on to its end, unheeded.
pub fn await_or_abandon<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (running, ended) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK).spawn(move || {
        let _running = running;
        work()
    })?;
    wait(py, ended)?;
    Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
}

/// Until the sender is dropped, or a signal handler raises an exception.
fn wait(py: Python, ended: Receiver<()>) -> PyResult<()> {
    let ended = Mutex::new(ended);
    let is_running = || {
        ended.lock().is_ok_and(|ended| ended.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout))
    };
    while py.detach(is_running) {
        py.check_signals()?;
    }
    Ok(())
}
