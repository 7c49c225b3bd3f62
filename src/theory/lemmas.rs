//! What a theory asks of the search.

use super::Context;
use crate::id::id;
use crate::proof::gates::Disjunction;
use crate::proof::{Fact, Formula, Record};
use crate::term::TermId;

#[derive(Clone, Debug)]
pub enum Request {
    /// A valid clause. Its atoms and their terms may be new.
    Lemma(Disjunction, Fact),
    /// The lemma that literals which are true now imply a formula. It follows from the hints by `Resolve`.
    Consequence { conclusion: Formula, hypotheses: Vec<u32>, hints: Box<[Fact]> },
    /// A formula that must get a value, and is tried as true first.
    Split(Formula),
    /// The same for a theory's own atom, which needs no value again after a backjump.
    Branch(Formula),
}

id!(
    /// What a theory calls its reason for a literal, until the search asks for the clause.
    Cause
);

/// The search drains this.
#[derive(Debug, Default)]
pub struct Agenda {
    pub requests: Vec<Request>,
    /// Literals of the theories' own atoms that follow from those that are true.
    pub implied: Vec<(u32, Cause)>,
}

impl Context<'_> {
    /// Queues the clause that `why` yields.
    pub fn lemma(&mut self, clause: &[Formula], why: Record) {
        let fact = self.log.add(why);
        self.log.pin(fact);
        self.agenda.requests.push(Request::Lemma(clause.into(), fact));
    }

    /// Has the search decide a formula.
    pub fn split(&mut self, formula: TermId) {
        self.agenda.requests.push(Request::Split(Formula::of(self.terms, formula)));
    }
}
