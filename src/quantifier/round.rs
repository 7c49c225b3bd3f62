//! One round: lists the terms, matches the triggers that are due, and chooses among the candidates.

use rustc_hash::FxHashSet;

use super::agenda::Collector;
use super::axiom::Choice;
use super::building::TermBuilder;
use super::candidates::{Candidate, Candidates, Quantifier, Revival};
use super::history::Instance;
use super::index::Index;
use super::matching::Limits;
use super::units::Units;
use super::value_table::ValueTable;
use super::{Instantiation, selection};
use crate::closure::{Closure, Node};
use crate::deadline::{Deadline, GaveUp};
use crate::proof::Formula;
use crate::search::Search;
use crate::term::{TermId, Terms};
use crate::theory::combination::Workspace;

/// From this breadth on a wide round enumerates, and an exhaustive one goes beyond given patterns.
const BREADTH_OF_ENUMERATION: u32 = 2;

/// Up to this breadth the ways to match a product grow. Past it, only the limits on steps and enumeration do.
pub const FULL_BREADTH: u32 = 5;

/// Up to so many triggers that may explode get the full steps each. Any more share them, down to a least share.
const FULL_SHARES: u64 = 8;
const MOST_SHARES: u64 = 1024;

/// The terms in a round's instances may have so many arguments, and two for each node. That bounds the overrun
/// of the budget, which is looked at only between rounds.
const MOST_ARGUMENTS: usize = 400_000;

/// How much a round tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// Given patterns, and for axioms without any the first choice of triggers, on relevant terms.
    Narrow,
    /// The other triggers of axioms without patterns too.
    Wide,
    /// Nothing is left to a narrow round: all triggers, on all terms.
    Exhaustive,
}

#[derive(Default)]
pub struct Chosen {
    /// Still without their bodies.
    pub instances: Vec<Instance>,
    /// Whether an old instance has become relevant.
    pub has_revived: bool,
}

impl Instantiation {
    pub(super) fn choose(
        &mut self,
        workspace: &mut Workspace,
        search: &Search,
        width: Width,
    ) -> Result<Chosen, GaveUp> {
        let (closure, is_exhaustive) = (&search.combination.closure, width == Width::Exhaustive);
        let index = self.index(workspace.terms, closure, width);
        let is_listed = |node: Node| is_exhaustive || self.relevancy.is_relevant(closure.term(node));
        let products = self.products.iter().filter(|product| is_listed(product.node));
        let mut table = ValueTable::new(
            search,
            &index,
            products,
            4 * self.breadth(width).min(FULL_BREADTH).pow(2) as usize,
        );
        let (mut candidates, mut revived) =
            self.collect(workspace.terms, workspace.deadline, &mut table, width)?;
        let mut builder = TermBuilder::new(&table, workspace.terms);
        let (mut chosen, mut taken, mut instantiated) = (Chosen::default(), FxHashSet::default(), vec![]);
        let mut room = MOST_ARGUMENTS + 2 * closure.node_count();
        let take = |candidate: &Candidate| {
            if room == 0 {
                return false;
            }
            let axiom = &self.quantifiers[candidate.quantifier].axiom;
            let quantifier = axiom.quantifier;
            let Some(bindings) = builder.bindings(quantifier, &candidate.bindings) else { return false };
            if let Some(known) = self.history.find(quantifier, &bindings) {
                revived.extend(
                    (!is_exhaustive && !self.relevancy.is_active[known as usize])
                        .then_some((known, candidate.anchor)),
                );
                return false;
            } else if !taken.insert((quantifier, bindings.clone())) {
                return false;
            }
            room = room.saturating_sub(axiom.shapes.iter().map(|shape| shape.parts.len()).sum());
            let Candidate { outermost, generation, anchor, .. } = *candidate;
            instantiated.extend(candidate.is_split.then_some((candidate.quantifier, anchor)));
            let anchors = [self.anchor(closure, anchor)].into();
            chosen.instances.push(Instance {
                quantifier,
                outermost,
                bindings,
                body: TermId::TRUE,
                anchors,
                generation,
            });
            true
        };
        let quota = selection::Quota::new(self.progress.rounds, index.nodes.len());
        selection::select(&mut candidates, quota, &self.instantiated, take);
        self.instantiated.extend(instantiated);
        for (place, node) in revived {
            let anchor = self.anchor(closure, node);
            let anchors = &mut self.history.instances[place as usize].anchors;
            chosen.has_revived |= !anchors.contains(&anchor);
            anchors.extend((!anchors.contains(&anchor)).then_some(anchor));
        }
        Ok(chosen)
    }

    /// An instance that no relevant term has triggered stays relevant.
    fn anchor(&self, closure: &Closure, node: Option<Node>) -> TermId {
        node.map(|node| closure.term(node))
            .filter(|&term| self.relevancy.is_relevant(term))
            .unwrap_or(TermId::TRUE)
    }

    fn index(&mut self, terms: &Terms, closure: &Closure, width: Width) -> Index {
        let mut nodes =
            if width == Width::Exhaustive { closure.nodes().collect() } else { self.relevancy.nodes.clone() };
        nodes.sort_unstable_by_key(|&node| self.history.age(node));
        self.progress.steps += (4 * nodes.len() + closure.node_count()) as u64;
        let index = Index::new(terms, closure, nodes);
        if width != Width::Exhaustive {
            self.changes.update(closure, &index);
        }
        index
    }

    /// The candidates, and the old instances that have a match but are not relevant.
    fn collect(
        &mut self,
        terms: &Terms,
        deadline: &Deadline,
        table: &mut ValueTable,
        width: Width,
    ) -> Result<(Vec<Candidate>, Vec<Revival>), GaveUp> {
        let (places, limits) =
            (self.due_quantifiers(terms, table.search, width), self.limits(table.index, width));
        let is_active = (width != Width::Exhaustive).then_some(&self.relevancy.is_active[..]);
        let units = Units::new(places.iter().map(|&place| &self.quantifiers[place].axiom));
        let (history, candidates) = (&self.history, Candidates::new(&self.history, units, is_active));
        let mut collector =
            Collector { terms, table, history, candidates, limits, share: 0, steps: 0, is_cut: false };
        collector.share = self.share(&collector, &places, width);
        for place in places {
            let quantifier = &self.quantifiers[place];
            // A conflict ends the round, and products are dear to match.
            if collector.candidates.has_conflict && quantifier.axiom.product_count > 0 {
                break;
            }
            let last_choice = self.last_choice(quantifier, width);
            for (trigger, agenda) in quantifier.axiom.triggers.iter().zip(&mut self.agendas[place]) {
                let subject = (place, quantifier, trigger);
                match agenda {
                    _ if trigger.choice > last_choice || collector.is_hopeless(subject) => continue,
                    Some(agenda) if width != Width::Exhaustive => {
                        collector.match_changes(subject, agenda, &self.changes)
                    }
                    _ => collector.match_all(subject),
                }
                deadline.check()?;
            }
        }
        self.progress.steps += collector.steps;
        self.progress.is_cut = collector.is_cut;
        Ok((collector.candidates.all, collector.candidates.revived))
    }

    /// The triggers whose matches may explode share the steps of a few, so that a round's work is bounded.
    fn share(&self, collector: &Collector, places: &[usize], width: Width) -> u64 {
        let mut sharers = 0;
        for &place in places {
            let quantifier = &self.quantifiers[place];
            let last_choice = self.last_choice(quantifier, width);
            let due = quantifier.axiom.triggers.iter().filter(|trigger| trigger.choice <= last_choice);
            let hopeful = due.filter(|trigger| !collector.is_hopeless((place, quantifier, trigger)));
            sharers += hopeful.filter(|trigger| !trigger.is_linear(&quantifier.axiom)).count() as u64;
        }
        collector.limits.steps * FULL_SHARES / sharers.clamp(FULL_SHARES, MOST_SHARES)
    }

    /// By their places, those with the fewest products first.
    fn due_quantifiers(&self, terms: &Terms, search: &Search, width: Width) -> Vec<usize> {
        let axiom = |place: usize| &self.quantifiers[place].axiom;
        let mut places: Vec<usize> = if width == Width::Exhaustive {
            let is_true =
                |&place: &usize| search.value(Formula::of(terms, axiom(place).quantifier)) == Some(true);
            (0..self.quantifiers.len()).filter(is_true).collect()
        } else {
            self.relevancy.quantifiers.iter().filter_map(|term| self.places.get(term).copied()).collect()
        };
        places.sort_unstable_by_key(|&place| (axiom(place).product_count, place));
        places
    }

    fn last_choice(&self, quantifier: &Quantifier, width: Width) -> Choice {
        let has_patterns = quantifier.axiom.triggers[0].choice == Choice::Given;
        let breadth = self.progress.breadth;
        let may_go_beyond =
            width == Width::Exhaustive && breadth >= BREADTH_OF_ENUMERATION && !self.is_confined_to_patterns;
        match width {
            _ if has_patterns && !may_go_beyond => Choice::Given,
            Width::Narrow => Choice::First,
            _ if breadth < BREADTH_OF_ENUMERATION + u32::from(has_patterns) => Choice::Second,
            _ => Choice::Enumeration,
        }
    }

    fn breadth(&self, width: Width) -> u32 {
        if width == Width::Narrow { self.progress.breadth.min(1) } else { self.progress.breadth }
    }

    fn limits(&self, index: &Index, width: Width) -> Limits {
        let breadth = self.breadth(width);
        Limits {
            steps: (20_000 + 20 * index.nodes.len() as u64) << (breadth / 2),
            steps_per_term: 3_000 << breadth,
            width: 1 + u64::from(breadth.min(FULL_BREADTH).saturating_sub(1)),
            enumerated: if width == Width::Narrow { 0 } else { 8 << breadth },
        }
    }
}
