//! Bounds on work, counted so that a run does not depend on the clock.

use crate::deadline::{Deadline, GaveUp};

/// How much work passes between two looks at the clock.
const CLOCK_INTERVAL: u64 = 1 << 16;

/// An allowance of work. One unit is about one factor read or one rule tried: a few nanoseconds.
pub struct Budget<'a> {
    deadline: &'a Deadline,
    limit: u64,
    spent: u64,
    next_look: u64,
}

impl<'a> Budget<'a> {
    /// A run ends with the inference that passes `limit`.
    pub fn new(limit: u64, deadline: &'a Deadline) -> Self {
        Self { deadline, limit, spent: 0, next_look: CLOCK_INTERVAL }
    }

    pub fn unlimited(deadline: &'a Deadline) -> Self {
        Self::new(u64::MAX, deadline)
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.limit
    }

    /// Fails only at the deadline.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), GaveUp> {
        self.spent += work as u64;
        if self.spent < self.next_look {
            return Ok(());
        }
        self.next_look = self.spent + CLOCK_INTERVAL;
        self.deadline.check()
    }

    pub(super) fn count_pair(&self) {
        self.deadline.report_progress(1);
    }
}
