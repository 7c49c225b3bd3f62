//! The theories under the search, and the one trait through which they take part.
//!
//! A theory speaks to the others only through the closure and the search. It hears of new nodes and of
//! merges, and answers with merges of its own, with lemmas and with case splits.

pub mod ac;
mod all;
pub mod arithmetic;
mod arrays;
pub mod combination;
mod datatypes;
mod lemmas;
#[cfg(test)]
pub mod tests;

pub use all::Theories;
pub use arithmetic::Arithmetic;
pub use lemmas::{Agenda, Cause, Request};

use crate::closure::{Clash, Closure, Merge, Node};
use crate::deadline::{Deadline, GaveUp};
use crate::model::Valuation;
use crate::proof::{Fact, Log, Premise};
use crate::term::{LawTable, SortId, TermId, Terms};

/// What a theory works on.
pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub closure: &'a mut Closure,
    pub log: &'a mut Log,
    pub laws: &'a LawTable,
    pub deadline: &'a Deadline,
    pub agenda: &'a mut Agenda,
    /// Whether a final check must go on until it has a model. If not, instantiation is waiting for its turn.
    pub has_last_word: bool,
}

/// Why reasoning stops. After a contradiction the search backtracks; after giving up, it is not resumed.
#[derive(Clone, Debug)]
pub enum TheoryStop {
    /// An equation that the step `Bottom` accepts.
    Contradiction(Premise),
    GaveUp(GaveUp),
}

impl From<GaveUp> for TheoryStop {
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
    }
}

/// Why propagation stops.
#[derive(Clone, Debug)]
pub enum PropagationStop {
    Clash(Clash),
    /// The clause of the negations of these hypotheses.
    Conflict(Fact, Vec<u32>),
    Stop(TheoryStop),
}

impl From<TheoryStop> for PropagationStop {
    fn from(stop: TheoryStop) -> Self {
        Self::Stop(stop)
    }
}

impl From<GaveUp> for PropagationStop {
    fn from(reason: GaveUp) -> Self {
        Self::Stop(reason.into())
    }
}

/// An equation that holds in a theory, between terms that need not be nodes yet.
#[derive(Clone, Copy, Debug)]
pub struct Implied {
    pub left: TermId,
    pub right: TermId,
    pub why: Premise,
}

pub trait Theory {
    /// Whether the theory gives values to this sort. It hears of the merges of such sorts.
    fn owns(&self, terms: &Terms, sort: SortId) -> bool;

    /// Whether the theory wants to hear of the node of this term.
    fn hears(&self, terms: &Terms, term: TermId) -> bool {
        self.owns(terms, terms.sort(term))
    }

    /// If the theory alone gives `term` its meaning, the subterms below its own symbols. These become
    /// nodes first, and `term` a leaf of the closure. Otherwise congruence looks into `term`.
    fn open(&self, _terms: &Terms, _term: TermId) -> Option<Vec<TermId>> {
        None
    }

    /// Takes a new node, once. The sides of each equation put into `implied` become nodes next, and are
    /// merged. The node is a class of its own, but merges of other nodes may be waiting for `solve`.
    fn register(
        &mut self,
        context: &mut Context,
        node: Node,
        implied: &mut Vec<Implied>,
    ) -> Result<(), TheoryStop>;

    /// Takes a node again, since a backjump has undone the level at which it was last taken.
    fn restore(&mut self, _context: &mut Context, _node: Node) -> Result<(), TheoryStop> {
        Ok(())
    }

    /// If the theory owns this atom, the terms that must be nodes before `add_atom`.
    fn open_atom(&self, _terms: &Terms, _atom: TermId) -> Option<Vec<TermId>> {
        None
    }

    /// Takes an atom that the search knows as `hypothesis`, and its negation with the lowest bit flipped.
    fn add_atom(
        &mut self,
        _: &mut Context,
        _atom: TermId,
        _hypothesis: u32,
        _is_input: bool,
    ) -> Result<(), TheoryStop> {
        Ok(())
    }

    /// Hears that some clause holds an atom with this sign.
    fn require(&mut self, _hypothesis: u32) {}

    /// Hears that a literal is true.
    fn assume(&mut self, _hypothesis: u32) {}

    /// The value of a literal in the theory's present model, which is the cheapest one to decide on.
    fn phase(&mut self, _hypothesis: u32) -> Option<bool> {
        None
    }

    /// Works on the literals and merges that are new. Unless `is_cheap`, it finds any conflict that it can.
    fn propagate(&mut self, _context: &mut Context, _is_cheap: bool) -> Result<(), PropagationStop> {
        Ok(())
    }

    /// The clause by which the theory has implied a literal: with it stand the negations of the hypotheses
    /// that it appends.
    fn explain(&mut self, _: &mut Closure, _: &mut Log, _: Cause, _: &mut Vec<u32>) -> Fact {
        unreachable!("a theory that implies a literal explains it")
    }

    /// Solves the equation between the two nodes of a merge. Merges come in the order in which they were
    /// made, and the closure may have made later ones already.
    fn solve(&mut self, _context: &mut Context, _merge: Merge) -> Result<(), TheoryStop> {
        Ok(())
    }

    /// Costlier reasoning on equations: called when the base level or a complete assignment has been
    /// propagated.
    fn conclude(&mut self, _context: &mut Context) -> Result<(), TheoryStop> {
        Ok(())
    }

    /// On a complete assignment: asks for the lemmas and splits that the classes still lack for a model.
    fn final_check(&mut self, _context: &mut Context) -> Result<(), TheoryStop> {
        Ok(())
    }

    fn push_level(&mut self) {}

    /// Undoes all levels above `level`, of which there is one.
    fn backtrack(&mut self, _level: usize) {}

    /// After a `final_check` that asked for nothing, gives every class of the theory's sorts a value.
    /// Values that are built from others are left to `combination::nested`.
    fn evaluate(&mut self, _: &mut Context, _: &mut Valuation) -> Result<(), GaveUp> {
        Ok(())
    }
}
