//! What a theory asks of the search.

use super::Context;
use crate::proof::gates::Disjunction;
use crate::proof::{Fact, Formula, Record};
use crate::term::TermId;

#[derive(Clone, Debug)]
pub enum Request {
    /// A valid clause. Its atoms and their terms may be new.
    Lemma(Disjunction, Fact),
    /// A formula that must get a value, and is tried as true first.
    Split(Formula),
}

impl Context<'_> {
    /// Queues the clause that `why` yields.
    pub fn lemma(&mut self, clause: &[Formula], why: Record) {
        let fact = self.log.add(why);
        self.log.pin(fact);
        self.requests.push(Request::Lemma(clause.into(), fact));
    }

    /// Has the search decide a formula.
    pub fn split(&mut self, formula: TermId) {
        self.requests.push(Request::Split(Formula::of(self.terms, formula)));
    }
}
