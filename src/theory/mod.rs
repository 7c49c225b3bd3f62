//! The theories under the search, and the one trait through which they take part.
//!
//! A theory speaks to the others only through the closure and the search. It hears of new nodes and of
//! merges, and answers with merges of its own, with lemmas and with case splits.

pub mod ac;
mod all;
pub mod arithmetic;
pub mod combination;
mod lemmas;
mod records;
#[cfg(test)]
mod tests;

pub use all::Theories;
pub use arithmetic::Arithmetic;
pub use lemmas::Request;
pub use records::Records;

use crate::closure::{Closure, Merge, Node};
use crate::deadline::{Deadline, GaveUp};
use crate::model::Valuation;
use crate::proof::{Log, Premise};
use crate::term::{LawBook, SortId, TermId, Terms};

/// What a theory works on.
pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub closure: &'a mut Closure,
    pub log: &'a mut Log,
    pub laws: &'a LawBook,
    pub deadline: &'a Deadline,
    pub requests: &'a mut Vec<Request>,
}

/// Why reasoning stops. After a contradiction the search backtracks; after giving up, it is not resumed.
#[derive(Clone, Debug)]
pub enum Stop {
    /// An equation that the step `Bottom` accepts.
    Contradiction(Premise),
    GaveUp(GaveUp),
}

impl From<GaveUp> for Stop {
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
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
    fn register(&mut self, context: &mut Context, node: Node, implied: &mut Vec<Implied>)
    -> Result<(), Stop>;

    /// Solves the equation between the two nodes of a merge. Merges come in the order in which they were
    /// made, and the closure may have made later ones already.
    fn solve(&mut self, _context: &mut Context, _merge: Merge) -> Result<(), Stop> {
        Ok(())
    }

    /// Costlier reasoning on equations: called when the base level or a complete assignment has been
    /// propagated.
    fn conclude(&mut self, _context: &mut Context) -> Result<(), Stop> {
        Ok(())
    }

    /// On a complete assignment: asks for the lemmas and splits that the classes still lack for a model.
    fn final_check(&mut self, _context: &mut Context) -> Result<(), Stop> {
        Ok(())
    }

    fn push_level(&mut self) {}

    /// Undoes all levels above `level`, of which there is one.
    fn backtrack(&mut self, _level: usize) {}

    /// After a `final_check` that asked for nothing, gives every class of the theory's sorts a value.
    fn evaluate(&mut self, context: &mut Context, valuation: &mut Valuation) -> Result<(), GaveUp>;
}
