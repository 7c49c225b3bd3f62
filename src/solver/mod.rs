//! The stack of assertions, and the checks on it.

use acx_check::format::Claim;

use crate::deadline::{Deadline, GaveUp};
use crate::model::Model;
use crate::term::{TermId, Terms};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Sat,
    Unsat,
    Unknown(GaveUp),
}

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub counters: Vec<(&'static str, u64)>,
    /// Each quantifier with the number of its instances.
    pub instances: Vec<(TermId, u64)>,
}

#[derive(Default)]
pub struct Solver {}

impl Solver {
    pub fn assert(&mut self, _terms: &Terms, _assertion: TermId) {}

    pub fn assertions(&self) -> &[TermId] {
        &[]
    }

    pub fn push(&mut self) {}

    pub fn pop(&mut self) {}

    pub fn check(&mut self, _terms: &mut Terms, _assumptions: &[TermId], _deadline: &Deadline) -> Outcome {
        Outcome::Unknown(GaveUp::Timeout)
    }

    /// The evidence for the last check. Ask before the next `assert`, `push` or `pop`.
    pub fn claim(&mut self, _terms: &mut Terms) -> Claim {
        Claim::Unknown { reason: String::new() }
    }

    /// After `Unsat`, the assertions and assumptions that the refutation uses.
    pub fn core(&mut self, _terms: &mut Terms) -> Vec<TermId> {
        vec![]
    }

    /// After `Sat`.
    pub fn model(&self) -> Option<&Model> {
        None
    }

    pub fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}
