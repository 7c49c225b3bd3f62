//! The count of work that bounds every loop of rewriting. A unit is some tens of nanoseconds.

use crate::deadline::Deadline;

const UNITS_PER_CLOCK_READING: u64 = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

#[derive(Clone, Debug, Default)]
pub struct RewriteBudget {
    pub spent: u64,
    pub limit: u64,
    pub deadline: Deadline,
    /// A count, a word or a number has grown past what can be stored, so later terms may be wrong.
    pub has_overflowed: bool,
    next_clock_reading: u64,
}

impl RewriteBudget {
    /// Counts `units`, and tells whether work may go on.
    #[inline]
    pub fn spend(&mut self, units: u64) -> Result<(), Spent> {
        self.spent += units;
        if self.spent >= self.next_clock_reading {
            self.deadline.check().map_err(|_| Spent)?;
            self.next_clock_reading = self.spent + UNITS_PER_CLOCK_READING;
        }
        if self.spent > self.limit || self.has_overflowed { Err(Spent) } else { Ok(()) }
    }
}
