//! Instantiation of the quantifiers that are no built-in laws, modulo the classes, laws and arithmetic.
//!
//! It works in rounds, each on a complete assignment of the search. docs/quantifiers.md has the strategy.

mod axiom;
mod candidates;
mod matching;
mod presentations;
mod spelling;
mod splitting;
mod triggers;
mod universe;

use rustc_hash::FxHashSet;

use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::proof::{Formula, Record};
use crate::search::{End, Search};
use crate::term::{Op, SymbolId, TermId, Terms};
use crate::theory::combination::Workspace;
use axiom::Axiom;
use candidates::{Candidate, Candidates};
use matching::Limits;
use spelling::Speller;
use universe::Universe;

/// The budget of one check. Each term of the input adds to it.
const INSTANCES: u64 = 10_000;
const INSTANCES_PER_TERM: u64 = 10;
const STEPS_PER_INSTANCE: u64 = 2_000;

/// The reach of matching grows when a round finds nothing, and also after this many rounds.
const ROUNDS_PER_REACH: u32 = 8;
const FULL_REACH: u32 = 5;

/// A round takes at least this many instances in each of its two orders, and at most a multiple by tier.
const QUOTA: usize = 12;
const QUOTAS_PER_TIER: usize = 4;

/// Conflicts, and the best matches on the terms of the input, start no loop and may be many.
const MOST_QUOTAS: usize = 40;

/// A node that is a product.
#[derive(Clone, Debug)]
struct Product {
    node: Node,
    symbol: SymbolId,
    factors: Vec<(Node, u64)>,
}

#[derive(Clone, Debug)]
struct Entry {
    axiom: Axiom,
    depth: u32,
    /// The place of the quantifier whose instance this one came from, or else its own.
    origin: usize,
    instances: u64,
}

struct Instance {
    entry: usize,
    terms: Vec<TermId>,
    depth: u32,
}

/// What one check has spent.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    budget: u64,
    instances: u64,
    steps: u64,
    rounds: u32,
    reach: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Instantiation {
    entries: Vec<Entry>,
    /// By node: the length of the chain of instances that made it.
    depths: Vec<u32>,
    products: Vec<Product>,
    done: FxHashSet<(usize, Vec<TermId>)>,
    /// The axioms and terms that have had an instance.
    taken: FxHashSet<(usize, Option<Node>)>,
    progress: Progress,
}

impl Instantiation {
    /// Renews the budget, and takes in the new quantifiers of the input.
    pub fn begin_check(&mut self, workspace: &mut Workspace, search: &mut Search) -> Result<(), End> {
        let new_terms = search.combination.closure.node_count() - self.depths.len();
        self.progress =
            Progress { budget: INSTANCES + INSTANCES_PER_TERM * new_terms as u64, ..Progress::default() };
        if search.quantifier_count() == 0 { Ok(()) } else { self.catch_up(workspace, search, 0, None) }
    }

    /// The instances of each quantifier of the input, those of its inner quantifiers included.
    pub fn counts(&self) -> Vec<(TermId, u64)> {
        let outermost = self.entries.iter().enumerate().filter(|(place, entry)| entry.origin == *place);
        outermost.map(|(_, entry)| (entry.axiom.quantifier, entry.instances)).collect()
    }

    /// Notes the nodes and quantifiers that are new, and where they came from.
    fn catch_up(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        depth: u32,
        origin: Option<usize>,
    ) -> Result<(), End> {
        while self.entries.len() < search.quantifier_count() {
            let axiom =
                Axiom::new(workspace.terms, &search.combination, search.quantifier(self.entries.len()));
            axiom.closed_terms().try_for_each(|term| search.introduce(workspace, term))?;
            self.entries.push(Entry {
                axiom,
                depth,
                origin: origin.unwrap_or(self.entries.len()),
                instances: 0,
            });
        }
        let (combination, closure) = (&search.combination, &search.combination.closure);
        for node in (self.depths.len()..closure.node_count()).map(Node::at) {
            self.depths.push(depth);
            if let Op::Apply(symbol) = workspace.terms.op(closure.term(node))
                && combination.laws.of(symbol).associative
            {
                let factors =
                    combination.laws.factors(workspace.terms, symbol, closure.term(node))?.into_iter();
                let factors =
                    factors.filter_map(|(factor, count)| Some((closure.node(factor)?, count))).collect();
                self.products.push(Product { node, symbol, factors });
            }
        }
        Ok(())
    }

    /// Adds instances that the current assignment does not satisfy. Returns whether there were any.
    pub fn round(&mut self, workspace: &mut Workspace, search: &mut Search) -> Result<bool, End> {
        if self.entries.len() < search.quantifier_count()
            || self.depths.len() < search.combination.closure.node_count()
        {
            self.catch_up(workspace, search, 0, None)?;
            return Ok(true);
        }
        let mut instances = self.choose(workspace, search)?;
        while instances.is_empty() && self.progress.reach < FULL_REACH {
            self.progress.reach += 1;
            instances = self.choose(workspace, search)?;
        }
        let has_found = !instances.is_empty();
        for Instance { entry, terms, depth } in instances {
            let Entry { axiom: Axiom { quantifier, .. }, origin, .. } = self.entries[entry];
            self.entries[origin].instances += 1;
            self.progress.instances += 1;
            let body = workspace.terms.instantiate(quantifier, &terms);
            if let Some(limit) = workspace.terms.take_number_overflow() {
                return Err(GaveUp::Incomplete(format!("an instance is past the limit of {limit}")).into());
            }
            let clause = [!Formula::of(workspace.terms, quantifier), Formula::of(workspace.terms, body)];
            search.add_lemma(workspace, &clause, Record::Instantiate { quantifier, terms: terms.into() })?;
            self.catch_up(workspace, search, depth, Some(origin))?;
        }
        Ok(has_found)
    }

    fn choose(&mut self, workspace: &mut Workspace, search: &Search) -> Result<Vec<Instance>, GaveUp> {
        let Progress { budget, instances, steps, rounds, reach } = self.progress;
        if instances >= budget || steps >= budget * STEPS_PER_INSTANCE {
            return Err(GaveUp::Incomplete(format!(
                "the budget for quantifiers is spent, after {instances} instances; --stats shows those of each axiom"
            )));
        }
        let mut universe =
            Universe::new(workspace.terms, search, &self.products, 4 * (reach * reach) as usize);
        // Matching may run out of steps, so the terms that lead in either order are tried first.
        let deepest = self.depths.iter().copied().max().unwrap_or(0);
        let urgency = |node: &Node| self.depths[node.index()].min(deepest - self.depths[node.index()]);
        universe.applications.values_mut().for_each(|nodes| nodes.sort_by_key(urgency));
        self.progress.steps += universe.eldest.len() as u64;
        let quota = QUOTA + 2 * rounds as usize + (budget - INSTANCES) as usize / 200;
        let mut candidates = Candidates::default();
        // A conflict ends the round, so the axioms that are cheap to match go first.
        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        order.sort_by_key(|&place| self.entries[place].axiom.count_products());
        for place in order {
            let known = candidates.all.len();
            self.match_axiom(workspace, &mut universe, place, &mut candidates)?;
            let mut speller = Speller::new(&universe, workspace.terms);
            let conflicts = candidates.all[known..].iter().filter(|candidate| candidate.is_conflict);
            let chosen: Vec<_> = conflicts
                .filter_map(|next| self.take(&mut speller, next))
                .take(MOST_QUOTAS * quota)
                .collect();
            if !chosen.is_empty() {
                return Ok(chosen);
            }
        }
        candidates.all.sort_by_key(|candidate| (candidate.tier(), candidate.axiom));
        let (mut speller, mut chosen) = (Speller::new(&universe, workspace.terms), vec![]);
        let mut best_tier = None;
        for next in &candidates.all {
            let most = match best_tier == Some(next.tier()) {
                true if next.depth == 1 => MOST_QUOTAS * quota,
                true => QUOTAS_PER_TIER * quota,
                false => quota,
            };
            if chosen.len() >= most {
                break;
            }
            chosen.extend(self.take(&mut speller, next));
            best_tier = best_tier.or((!chosen.is_empty()).then(|| next.tier()));
        }
        let leading = candidates.leading(&self.taken).into_iter();
        chosen.extend(leading.filter_map(|next| self.take(&mut speller, next)).take(quota));
        if !chosen.is_empty() {
            self.progress.rounds += 1;
            self.progress.reach =
                reach.max((self.progress.rounds - 1).div_ceil(ROUNDS_PER_REACH).min(FULL_REACH));
        }
        Ok(chosen)
    }

    fn match_axiom(
        &mut self,
        workspace: &Workspace,
        universe: &mut Universe,
        place: usize,
        candidates: &mut Candidates,
    ) -> Result<(), GaveUp> {
        let (terms, reach): (&Terms, _) = (workspace.terms, self.progress.reach);
        let limits = Limits {
            steps: (6 * self.progress.budget) << (reach / 2),
            steps_per_term: 3_000 << reach,
            width: 1 + u64::from(reach.saturating_sub(1)),
            enumerated: 32 << reach,
        };
        let Entry { axiom, depth, .. } = &self.entries[place];
        if universe.search.value(Formula::of(terms, axiom.quantifier)) == Some(true) {
            for trigger in axiom.triggers.iter().filter(|trigger| trigger.reach <= reach) {
                workspace.deadline.check()?;
                let mut weigh = |universe: &mut Universe, found: matching::Match| {
                    let depths = found.sources.iter().map(|source| self.depths[source.index()]);
                    let candidate = Candidate {
                        axiom: place,
                        bindings: found.bindings.into(),
                        source: found.sources.first().copied(),
                        depth: 1 + depths.fold(*depth, u32::max),
                        is_direct: trigger.reach == 0 && !trigger.is_inner,
                        is_conflict: false,
                        cost: trigger.reach,
                    };
                    candidates.weigh(terms, universe, axiom, &found, candidate);
                };
                self.progress.steps +=
                    matching::find_all(terms, universe, (axiom, &trigger.parts), limits, &mut weigh);
            }
        }
        Ok(())
    }

    /// The candidate's instance, unless it is ill-sorted or has been made before.
    fn take(&mut self, speller: &mut Speller, candidate: &Candidate) -> Option<Instance> {
        let terms = speller.bindings(self.entries[candidate.axiom].axiom.quantifier, &candidate.bindings)?;
        self.done.insert((candidate.axiom, terms.clone())).then(|| {
            self.taken.insert((candidate.axiom, candidate.source));
            Instance { entry: candidate.axiom, terms, depth: candidate.depth }
        })
    }
}
