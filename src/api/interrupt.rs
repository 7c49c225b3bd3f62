//! Stopping a question from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The reason for giving up.
pub(super) const INTERRUPTED: &str = "interrupted";

/// A flag that stops the questions of one solver. Its clones are the same flag.
///
/// ```
/// use acx::{Answer, Solver};
///
/// let mut solver = Solver::new();
/// let interrupt = solver.interrupt();
/// std::thread::scope(|scope| drop(scope.spawn(|| interrupt.raise())));
/// assert_eq!(solver.check(), Answer::Unknown("interrupted".into()));
/// interrupt.clear();
/// assert_eq!(solver.check(), Answer::Sat);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub(super) Arc<AtomicBool>);

impl Interrupt {
    /// Makes the question in progress give up, and each later one until [`Interrupt::clear`].
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets questions run again.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(super) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
