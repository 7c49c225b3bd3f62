//! Shostak theories: each keeps a canonical form for the classes of its sorts, and solves their merges.
//!
//! A theory speaks to the others only through the closure. It queues a merge with `Closure::merge`
//! when two classes get one canonical form, and hears of every merge through [`Shostak::solve`].

pub mod ac;
pub mod arithmetic;
pub mod combination;
mod records;
#[cfg(test)]
mod tests;

pub use arithmetic::Arithmetic;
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

pub trait Shostak {
    /// Whether the theory gives values to this sort. It hears only of nodes of such sorts.
    fn owns(&self, terms: &Terms, sort: SortId) -> bool;

    /// If the theory alone gives `term` its meaning, the subterms below its own symbols. These become
    /// nodes first, and `term` a leaf of the closure. Otherwise congruence looks into `term`.
    fn open(&self, terms: &Terms, term: TermId) -> Option<Vec<TermId>>;

    /// Gives a new node its canonical form, at the base level. The sides of each equation put into
    /// `implied` become nodes next, and are merged.
    /// The node is a class of its own, but merges of other nodes may be waiting for `solve`.
    fn canonize(&mut self, context: &mut Context, node: Node, implied: &mut Vec<Implied>)
    -> Result<(), Stop>;

    /// Solves the equation between the two nodes of a merge. Merges come in the order in which they were
    /// made, and the closure may have made later ones already.
    fn solve(&mut self, context: &mut Context, merge: Merge) -> Result<(), Stop>;

    /// Costlier reasoning: called when the base level or a complete assignment has been propagated.
    fn conclude(&mut self, context: &mut Context) -> Result<(), Stop>;

    fn push_level(&mut self);

    /// Undoes all levels above `level`, of which there is one.
    fn backtrack(&mut self, level: usize);

    /// After a `conclude` that found nothing, gives every class of the theory's sorts a value of its own.
    fn evaluate(&mut self, context: &mut Context, valuation: &mut Valuation) -> Result<(), GaveUp>;
}

/// All the theories.
#[derive(Clone, Debug, Default)]
pub struct Theories {
    pub arithmetic: Arithmetic,
    pub records: Records,
}

impl Theories {
    /// A theory whose values are built from those of another comes after it.
    #[inline]
    pub fn each(&mut self) -> [&mut dyn Shostak; 2] {
        [&mut self.arithmetic, &mut self.records]
    }

    #[inline]
    pub fn open(&mut self, terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
        self.each().iter().find_map(|theory| theory.open(terms, term))
    }
}
