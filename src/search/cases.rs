//! Refutes the cases of a long clause one after the other.
//!
//! A conflict may come only once all cases but one have been decided false, and then show that the last fails
//! outright. The backjump undoes all those decisions, and making them again for each case takes quadratic time.
//! So the other cases are tried first, for as long as they too fail at once.

use super::Search;
use super::ids::Literal;

const LEAST_CASES: usize = 32;
/// How many implications may lead from the last case to the literal that fails.
const FARTHEST: usize = 8;

impl Search {
    /// Before a backjump to the assumptions, which have refuted the true literal `failed`.
    pub(super) fn note_other_cases(&mut self, mut failed: Literal) {
        let floor = self.assumed.len();
        if (self.assignment.level() as usize) < floor + LEAST_CASES {
            return;
        }
        for _ in 0..FARTHEST {
            self.explain(failed);
            let is_open =
                |&other: &Literal| other != failed && self.assignment.origin(other).level as usize > floor;
            let others: Vec<Literal> = self.reason(failed).iter().copied().filter(is_open).collect();
            if let [only] = others[..] {
                failed = !only;
                continue;
            }
            if others.len() >= LEAST_CASES {
                self.cases = others;
            }
            return;
        }
    }

    /// The next case to decide, unless the last one still stands.
    pub(super) fn next_case(&mut self) -> Option<Literal> {
        if self.assignment.level() as usize > self.assumed.len() {
            self.cases.clear();
        }
        std::iter::from_fn(|| self.cases.pop()).find(|&case| self.assignment.value(case).is_none())
    }
}
