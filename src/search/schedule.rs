//! When to restart, and when to delete clauses.

/// Conflicts between two restarts, at least.
const SHORTEST_RUN: u64 = 50;
const FIRST_REDUCTION: u64 = 2_000;
const REDUCTION_GROWTH: u64 = 300;

#[derive(Clone, Debug, Default)]
pub struct Schedule {
    conflicts: u64,
    since_restart: u64,
    since_reduction: u64,
    reductions: u64,
    /// Moving averages of the glue of learnt clauses.
    recent_glue: f64,
    usual_glue: f64,
}

impl Schedule {
    pub fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        self.since_reduction += 1;
        for (average, window) in [(&mut self.recent_glue, 32), (&mut self.usual_glue, 8192)] {
            *average += (f64::from(glue) - *average) / self.conflicts.min(window) as f64;
        }
    }

    /// A restart is due when the clauses learnt lately are worse than usual.
    #[inline]
    pub fn take_restart(&mut self) -> bool {
        let is_due = self.since_restart >= SHORTEST_RUN && self.recent_glue > 1.1 * self.usual_glue;
        if is_due {
            self.since_restart = 0;
        }
        is_due
    }

    #[inline]
    pub fn take_reduction(&mut self) -> bool {
        let is_due = self.since_reduction >= FIRST_REDUCTION + REDUCTION_GROWTH * self.reductions;
        if is_due {
            (self.since_reduction, self.reductions) = (0, self.reductions + 1);
        }
        is_due
    }
}
