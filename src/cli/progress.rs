//! The line that a long run shows on a terminal.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::terminal;
use crate::deadline::Deadline;

const FIRST_SHOWN: Duration = Duration::from_secs(1);
const REDRAWN: Duration = Duration::from_millis(200);

/// The line goes when this is dropped.
pub struct ProgressLine(Option<(Sender<()>, JoinHandle<()>)>);

impl ProgressLine {
    pub fn start(deadline: &Deadline) -> Self {
        if !terminal::shows_progress() {
            return Self(None);
        }
        let (steps, started, (stop, stopped)) = (deadline.progress.clone(), Instant::now(), mpsc::channel());
        let thread = thread::Builder::new().spawn(move || {
            let mut pause = FIRST_SHOWN;
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let (seconds, steps) = (started.elapsed().as_secs(), steps.load(Ordering::Relaxed));
                terminal::show_progress(&format!("{seconds} s, {steps} conflicts and critical pairs"));
                pause = REDRAWN;
            }
            drop(terminal::clear_progress());
        });
        Self(thread.ok().map(|thread| (stop, thread)))
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
