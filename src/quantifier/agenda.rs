//! Tries each trigger on the terms that may give it a new instance.

use super::axiom::{Axiom, ShapeHead, ShapeId, Trigger};
use super::candidates::{Candidates, Quantifier};
use super::changes::Changes;
use super::history::InstanceHistory;
use super::matching::{Limits, Match, Matcher};
use super::solutions::determined;
use super::value_table::ValueTable;
use crate::closure::Node;
use crate::term::{TermId, Terms};

/// What a trigger has left to do after a round. Only plain triggers have one: those without sums, products and
/// enumerated variables, whose matches depend on the classes alone.
#[derive(Debug, Default)]
pub struct TriggerAgenda {
    /// The round of [`Changes`] that it is from, or 0.
    round: u32,
    /// The closed terms in the trigger, each with the oldest member of its class.
    closed: Vec<(TermId, Option<Node>)>,
    /// The terms for its first part that may have matches without an instance.
    unsettled: Vec<Node>,
    /// The term after the one on which the steps ran out.
    next: Option<Node>,
}

impl TriggerAgenda {
    pub fn new(axiom: &Axiom, trigger: &Trigger) -> Option<Self> {
        let bound = trigger.parts.iter().fold(0, |bound, &part| bound | axiom.shape(part).variables);
        let mut agenda = Self::default();
        for id in axiom.below(&trigger.parts) {
            match axiom.shape(id).head {
                ShapeHead::Closed(term) => agenda.closed.push((term, None)),
                ShapeHead::Variable(_) | ShapeHead::Application(_) => {}
                _ => return None,
            }
        }
        (!trigger.parts.is_empty() && trigger.wanted & !determined(axiom, bound) == 0).then_some(agenda)
    }

    /// Whether the changes since the last round tell of every new match.
    fn catch_up(&mut self, table: &mut ValueTable, terms: &Terms, changes: &Changes) -> bool {
        let mut is_current = self.round != 0 && self.round + 1 == changes.round;
        self.round = changes.round;
        for (term, known) in &mut self.closed {
            let value = table.closed(terms, *term);
            is_current &= std::mem::replace(known, table.eldest(value)) == *known;
        }
        is_current
    }
}

/// Gathers the candidates of one round.
pub struct Collector<'a, 'u> {
    pub terms: &'a Terms,
    pub table: &'a mut ValueTable<'u>,
    pub history: &'a InstanceHistory,
    pub candidates: Candidates<'a>,
    pub limits: Limits,
    /// The steps for each trigger that may have more matches than there are terms.
    pub share: u64,
    pub steps: u64,
    /// Whether a limit may have kept a match from being found.
    pub is_cut: bool,
}

/// A trigger, with its quantifier and the place of that.
pub type Subject<'a> = (usize, &'a Quantifier, &'a Trigger);

impl<'u> Collector<'_, 'u> {
    /// Most triggers have a head that no term has.
    pub fn is_hopeless(&self, (_, Quantifier { axiom, .. }, trigger): Subject) -> bool {
        let is_absent = |head| self.table.index.with_head(head).is_empty();
        trigger.parts.iter().any(|&part| head_of(axiom, part).is_some_and(is_absent))
    }

    pub fn match_all(&mut self, subject: Subject) {
        self.run(subject, |matcher| matcher.find_all());
    }

    /// Tries only the terms that have changed or are unsettled.
    pub fn match_changes(&mut self, subject: Subject, agenda: &mut TriggerAgenda, changes: &Changes) {
        let (_, Quantifier { axiom, .. }, Trigger { parts, .. }) = subject;
        let changed = |part: ShapeId| head_of(axiom, part).map_or(&[][..], |head| changes.with_head(head));
        let is_current = agenda.catch_up(self.table, self.terms, changes);
        let mut seeds = std::mem::take(&mut agenda.unsettled);
        if is_current && seeds.is_empty() && parts.iter().all(|&part| changed(part).is_empty()) {
            return;
        }
        seeds.retain(|&node| changes.is_listed(node));
        let (history, mut unfinished, mut is_whole) = (self.history, vec![], true);
        let mut next = agenda.next;
        agenda.unsettled = self.run(subject, |matcher| {
            let all = matcher.candidates(parts[0]);
            let is_partial = is_current && seeds.len() + changed(parts[0]).len() < all.len();
            if is_partial {
                seeds.extend(changed(parts[0]));
            } else {
                seeds = all.iter().map(|&(_, node)| node).collect();
            }
            seeds.sort_unstable_by_key(|&node| history.age(node));
            seeds.dedup();
            let start =
                next.map_or(0, |next| seeds.partition_point(|&node| history.age(node) < history.age(next)));
            seeds.rotate_left(start);
            (unfinished, next) = matcher.find_from(parts[0], &seeds);
            for &part in parts[1..].iter().filter(|_| is_partial) {
                is_whole &= matcher.find_from(part, changed(part)).0.is_empty();
            }
        });
        agenda.next = next;
        agenda.unsettled.append(&mut unfinished);
        agenda.round = if is_whole { agenda.round } else { 0 };
    }

    /// Returns the terms for the trigger's first part that had a match which is not settled.
    fn run(&mut self, subject: Subject, find: impl FnOnce(&mut Matcher<'_, 'u>)) -> Vec<Node> {
        let (terms, (_, quantifier, trigger), mut unsettled) = (self.terms, subject, vec![]);
        let mut report = |table: &mut ValueTable, found: &Match| {
            let verdict = self.candidates.consider(terms, table, subject, found);
            let first =
                found.nodes.iter().find(|(id, _)| Some(id) == trigger.parts.first()).map(|&(_, node)| node);
            unsettled.extend(first.filter(|node| !verdict.is_settled && unsettled.last() != Some(node)));
            verdict.steps
        };
        let limits = if trigger.is_linear(&quantifier.axiom) {
            self.limits
        } else {
            Limits { steps: self.share, ..self.limits }
        };
        let mut matcher = Matcher::new(terms, self.table, (&quantifier.axiom, trigger), limits, &mut report);
        find(&mut matcher);
        self.steps += 4 + matcher.steps;
        self.is_cut |= matcher.is_cut;
        unsettled
    }
}

fn head_of(axiom: &Axiom, part: ShapeId) -> Option<u32> {
    if let ShapeHead::Application(application) = axiom.shape(part).head {
        Some(application.head)
    } else {
        None
    }
}
