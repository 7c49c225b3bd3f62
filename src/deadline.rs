//! The time-out, and why a run may end without an answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GaveUp {
    #[error("timeout")]
    Timeout,
    /// The problem is outside the decided fragment, or past a budget or limit.
    #[error("{0}")]
    Incomplete(String),
}

#[derive(Clone, Debug, Default)]
pub struct Deadline {
    end: Option<Instant>,
    /// Set on another thread, to make the time run out at once.
    pub interrupt: Arc<AtomicBool>,
    /// Counts conflicts and critical pairs, for a progress line on another thread.
    pub progress: Arc<AtomicU64>,
}

impl Deadline {
    pub fn after(timeout: Option<Duration>) -> Self {
        Self { end: timeout.and_then(|timeout| Instant::now().checked_add(timeout)), ..Self::default() }
    }

    pub fn is_set(&self) -> bool {
        self.end.is_some()
    }

    /// Reads the clock, so tight loops call it only every so many rounds.
    pub fn check(&self) -> Result<(), GaveUp> {
        match self.end {
            Some(end) if Instant::now() >= end => Err(GaveUp::Timeout),
            _ if self.interrupt.load(Ordering::Relaxed) => Err(GaveUp::Timeout),
            _ => Ok(()),
        }
    }

    pub fn report_progress(&self, steps: u64) {
        self.progress.fetch_add(steps, Ordering::Relaxed);
    }
}
