//! Completion as a theory under the closure.
//!
//! The *members* of an associative symbol are its maximal products, their factors and its unit. Each
//! factor is a generator. A merge of two classes with members is an equation between one member of
//! each, so a product that is alone in its class gives none: naming the products of a goal would turn
//! each into a rule, and they all overlap. Instead the normal form of every member is watched, and
//! members whose normal forms meet are merged.
//!
//! Members that share no factor and no class cannot affect each other, so each connected *component*
//! is completed by itself. It resumes after a merge, and a backtrack undoes just the work that rests on
//! an equation which is gone.

mod attempt;
mod coarsening;
mod components;
mod exploration;
mod justify;
mod members;
mod model;
mod order;
mod portfolio;
mod quotient;
mod relevance;
mod replacements;
mod schedule;
#[cfg(test)]
mod tests;
mod watches;

pub use schedule::WORD_BUDGET;

use rustc_hash::FxHashMap;

use crate::term::{SymbolId, TermId};
use crate::theory::{Context, TheoryStop};
use attempt::Attempt;
use components::Components;
pub use justify::Justifier;
use members::ComponentId;
use schedule::Allowance;

/// How hard to look for merges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Bounded work, after every round of propagation.
    Search,
    /// Bounded work, but more: in a probe of one disjunct, and before a round of instantiation.
    Probe,
    /// Every atom has a value: go on until a merge is found or every system is convergent.
    Final,
}

#[derive(Debug, Default)]
pub struct Products {
    components: Components,
    allowance: Allowance,
    /// The arguments of each `distinct` that is too long to have atoms.
    distinct: Vec<TermId>,
    /// What the model in the making has in place of these components' own attempts.
    coarse: FxHashMap<ComponentId, Attempt>,
    /// The merges that were queued.
    merges: u64,
    /// The rules that were oriented, those since undone included.
    rules: u64,
}

impl Products {
    /// Adds a maximal product with what `LawTable::factors` gives, once, at any level. It stays for good.
    /// It, its factors and the unit must be nodes before the next call to `propagate`.
    pub fn add(&mut self, symbol: SymbolId, term: TermId, factors: &[(TermId, u64)], unit: Option<TermId>) {
        self.components.add_product(symbol, term, factors, unit);
    }

    pub fn note_distinct(&mut self, terms: &[TermId]) {
        self.distinct.extend(terms);
    }

    /// Reads on in `Closure::merges`, and queues the merges that a bounded amount of work finds. It is called
    /// when the closure and the Shostak theories have nothing left to do, and again for as long as it queues
    /// a merge. `is_complete` tells that every atom has a value.
    #[inline]
    pub fn propagate(
        &mut self,
        context: &mut Context,
        effort: Effort,
        is_complete: bool,
    ) -> Result<(), TheoryStop> {
        if !self.components.is_empty() {
            self.components.read_classes(context.closure);
            self.work_within_budget(context, effort, is_complete)?;
        }
        Ok(())
    }

    /// After a `propagate` that found nothing: goes on until a merge is found or every system is convergent.
    /// If it is `for_model`, it may leave out merges that nothing observes.
    pub fn converge(&mut self, context: &mut Context, for_model: bool) -> Result<(), TheoryStop> {
        Ok(self.work_to_the_end(context, for_model)?)
    }

    #[inline]
    pub fn push_level(&mut self) {
        self.components.push_level();
    }

    /// Undoes all levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        self.allowance.lost_work += self.components.backtrack(level);
    }

    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![("rules on products", self.rules), ("merges by completion", self.merges)]
    }
}
