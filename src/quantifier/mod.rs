//! Instantiation of the quantifiers that are no built-in laws, modulo the classes, laws and arithmetic.
//!
//! It works in rounds. Each finds the relevant terms, matches the triggers on them, weighs the matches and adds
//! the best instances. docs/internals/instantiation.md has the strategy.

mod agenda;
mod axiom;
mod building;
mod candidates;
mod changes;
mod compile;
mod enumeration;
pub mod finite;
mod history;
mod index;
mod loops;
mod matching;
mod presentations;
mod relevancy;
mod round;
mod selection;
mod solutions;
mod splitting;
mod sums;
#[cfg(test)]
mod tests;
mod triggers;
mod units;
mod value;
mod value_table;
mod wrapped;

use rustc_hash::FxHashMap;

use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::proof::{Formula, Record};
use crate::search::{Search, SearchStop};
use crate::term::{Op, TermId};
use crate::theory::combination::Workspace;
use agenda::TriggerAgenda;
use axiom::Axiom;
use candidates::Quantifier;
use changes::Changes;
use history::{Instance, InstanceHistory, NodeCreator};
pub use loops::MatchingLoop;
use presentations::Product;
use relevancy::Relevancy;
use round::{FULL_BREADTH, Width};

/// Even while the first choice of triggers goes on finding instances, every so many rounds try more.
const ROUNDS_PER_WIDE_ROUND: u32 = 4;

/// An exhaustive round's limits double up to this breadth.
const LAST_BREADTH: u32 = 12;

/// The work of making an instance, for each of its new terms.
const STEPS_PER_TERM: u64 = 20;

/// How far one check has come.
#[derive(Clone, Copy, Debug, Default)]
struct RoundCounters {
    rounds: u32,
    breadth: u32,
    /// How often the narrow rounds have come to an end.
    widenings: u32,
    /// Whether a limit may have kept the last round from finding a match.
    is_cut: bool,
    steps: u64,
    wide_steps: u64,
}

#[derive(Debug, Default)]
pub struct Instantiation {
    /// Forbids any other instance of an axiom with patterns than their matches.
    pub is_confined_to_patterns: bool,
    quantifiers: Vec<Quantifier>,
    places: FxHashMap<TermId, usize>,
    /// By quantifier and trigger.
    agendas: Vec<Vec<Option<TriggerAgenda>>>,
    products: Vec<Product>,
    history: InstanceHistory,
    relevancy: Relevancy,
    changes: Changes,
    instantiated: selection::Instantiated,
    wrapped: wrapped::WrappedLaws,
    progress: RoundCounters,
}

impl Instantiation {
    /// Takes in the new terms and quantifiers of the input.
    pub fn begin_check(&mut self, workspace: &mut Workspace, search: &mut Search) -> Result<(), SearchStop> {
        self.progress = RoundCounters::default();
        if search.quantifier_count() == 0 {
            Ok(())
        } else {
            self.catch_up(workspace, search, NodeCreator::Input)
        }
    }

    /// Whether the last round's assignment needs a universal quantifier to hold.
    pub fn has_relevant_quantifier(&self) -> bool {
        self.relevancy.quantifiers.iter().any(|term| self.places.contains_key(term))
    }

    /// The work of this check so far.
    pub fn steps(&self) -> u64 {
        self.progress.steps
    }

    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("rounds of instantiation", self.progress.rounds.into()),
            ("steps of instantiation", self.progress.steps),
        ]
    }

    /// The instances of each quantifier of the input, those of its inner quantifiers included.
    pub fn counts(&self) -> Vec<(TermId, u64)> {
        let mut counts = vec![0; self.quantifiers.len()];
        for quantifier in &self.quantifiers {
            counts[self.places[&quantifier.outermost]] += quantifier.instances.len() as u64;
        }
        let all = self.quantifiers.iter().zip(counts);
        all.filter(|(it, _)| it.outermost == it.axiom.quantifier)
            .map(|(it, count)| (it.outermost, count))
            .collect()
    }

    /// Adds instances that the assignment does not satisfy, by the best triggers. Returns whether there were any.
    /// `work` is that of the whole check, of which wide rounds get a share.
    pub fn round(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        assertions: &[TermId],
        work: u64,
    ) -> Result<bool, SearchStop> {
        let has_unwrapped = self.wrapped.round(workspace, search)?;
        let has_new_quantifier = self.quantifiers.len() < search.quantifier_count();
        self.catch_up(workspace, search, NodeCreator::Theory)?;
        if has_unwrapped || has_new_quantifier {
            return Ok(true);
        }
        let roots = [assertions, &self.wrapped.denials(workspace, search)].concat();
        self.relevancy.compute(workspace.terms, search, &roots, &self.history);
        self.progress.rounds += 1;
        let RoundCounters { rounds, wide_steps, steps, .. } = self.progress;
        if !rounds.is_multiple_of(ROUNDS_PER_WIDE_ROUND) || 4 * wide_steps > work {
            return self.instantiate(workspace, search, Width::Narrow);
        }
        self.progress.breadth = rounds.div_ceil(2 * ROUNDS_PER_WIDE_ROUND).min(FULL_BREADTH);
        let outcome = self.instantiate(workspace, search, Width::Wide);
        self.progress.wide_steps += self.progress.steps - steps;
        outcome
    }

    /// Tries ever more, after a [`Instantiation::round`] that found nothing, until there is an instance or
    /// `most_steps` are spent. Returns whether there was one.
    pub fn widen(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        most_steps: u64,
    ) -> Result<bool, SearchStop> {
        let last_step = self.progress.steps.saturating_add(most_steps);
        // What was missing at one dead end says little about the next, so each starts near the bottom.
        self.progress.widenings += 1;
        self.progress.breadth = 1 + self.progress.widenings.ilog2();
        while !self.instantiate(workspace, search, Width::Exhaustive)? {
            let RoundCounters { breadth, is_cut, steps, .. } = self.progress;
            if steps >= last_step || breadth >= if is_cut { LAST_BREADTH } else { FULL_BREADTH } {
                return Ok(false);
            }
            self.progress.breadth += 1;
        }
        Ok(true)
    }

    /// Notes the nodes and quantifiers that are new, and where they came from.
    fn catch_up(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        creator: NodeCreator,
    ) -> Result<(), SearchStop> {
        while self.quantifiers.len() < search.quantifier_count() {
            self.add_quantifier(workspace, search, creator)?;
        }
        let (laws, closure) = (&search.combination.laws, &search.combination.closure);
        for node in (self.history.node_count()..closure.node_count()).map(Node::at) {
            if let Op::Apply(symbol) = workspace.terms.op(closure.term(node))
                && laws.of(symbol).associative
            {
                let factors = laws.factors(workspace.terms, symbol, closure.term(node))?.into_iter();
                let factors =
                    factors.filter_map(|(factor, count)| Some((closure.node(factor)?, count))).collect();
                self.products.push(Product { node, symbol, factors });
            }
        }
        self.history.add_nodes(workspace.terms, closure, creator);
        Ok(())
    }

    fn add_quantifier(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        creator: NodeCreator,
    ) -> Result<(), SearchStop> {
        let term = search.quantifier(self.quantifiers.len());
        let axiom = Axiom::new(
            workspace.terms,
            &search.combination,
            term,
            matches!(creator, NodeCreator::Instance(_)),
        );
        let (generation, outermost, closed) = match creator {
            NodeCreator::Instance(place) => {
                let Instance { generation, outermost, .. } = self.history.instances[place as usize];
                let parts: Vec<_> =
                    axiom.triggers.iter().flat_map(|trigger| &trigger.parts).copied().collect();
                (generation, outermost, axiom.closed_terms(axiom.below(&parts)))
            }
            // Those of the input may be all there is to match.
            _ => (0, term, axiom.closed_terms((0..axiom.shapes.len()).map(axiom::ShapeId::at))),
        };
        closed.into_iter().try_for_each(|term| search.introduce(workspace, term))?;
        for part in axiom.triggers.iter().flat_map(|trigger| &trigger.parts) {
            self.changes.watch(&axiom, *part);
        }
        self.progress.steps += 4 * axiom.shapes.len() as u64;
        self.agendas.push(axiom.triggers.iter().map(|trigger| TriggerAgenda::new(&axiom, trigger)).collect());
        self.places.insert(term, self.quantifiers.len());
        let weight = workspace.terms.weights.get(&term).map_or(1, |&weight| weight.max(1));
        self.quantifiers.push(Quantifier { axiom, generation, weight, outermost, instances: vec![] });
        Ok(())
    }

    fn instantiate(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        width: Width,
    ) -> Result<bool, SearchStop> {
        let chosen = self.choose(workspace, search, width)?;
        let has_found = chosen.has_revived || !chosen.instances.is_empty();
        for mut instance in chosen.instances {
            let (quantifier, known_terms) = (instance.quantifier, workspace.terms.count());
            instance.body = workspace.terms.instantiate(quantifier, &instance.bindings);
            if let Some(limit) = workspace.terms.take_number_overflow() {
                return Err(GaveUp::Incomplete(format!("an instance is past the limit of {limit}")).into());
            }
            let clause =
                [!Formula::of(workspace.terms, quantifier), Formula::of(workspace.terms, instance.body)];
            let why = Record::Instantiate { quantifier, terms: instance.bindings[..].into() };
            let place = self.history.add(instance);
            self.quantifiers[self.places[&quantifier]].instances.push(place);
            search.add_lemma(workspace, &clause, why)?;
            self.catch_up(workspace, search, NodeCreator::Instance(place))?;
            self.progress.steps += STEPS_PER_TERM * (1 + workspace.terms.count() - known_terms) as u64;
        }
        Ok(has_found)
    }
}
