//! The argument of a refutation: the assertions that it uses, their instances, and its main facts.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use acx_check::format::{Step, StepId, TermId, Theory};
use acx_check::inspect::{self, Check, Grounds, Proof, Statement, Term, Tracker};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::Wording;
use super::merging::Merging;
use super::page::{Assertion, Derived, Summary};
use super::sources::{SourceCommand, Sources};
use crate::syntax::{symbol_text, without_layout};

/// How many facts lead up to `false`.
const MOST_FACTS: usize = 12;

/// A command of the problem that the refutation uses.
struct Used<'a> {
    source: SourceCommand<'a>,
    formula: Term,
    /// The values of each instance, and whether it is one of the whole formula.
    instances: Vec<(Vec<TermId>, bool)>,
}

/// A fact, and what it rests on up to the facts before it.
#[derive(Default)]
struct KeyFact {
    step: StepId,
    means: BTreeSet<&'static str>,
    commands: BTreeSet<usize>,
    facts: BTreeSet<StepId>,
}

pub struct RefutationOutline<'a> {
    in_force: usize,
    used: Vec<Used<'a>>,
    axioms: BTreeMap<String, usize>,
    key_facts: Vec<KeyFact>,
    most_instances: usize,
}

/// What kind of reasoning a step is, if that is worth a word.
fn means(step: &Step) -> Option<&'static str> {
    match (step, inspect::rule(step).1) {
        (Step::Axiom { .. }, _) => Some("axioms"),
        (Step::Symmetry { .. }, _) => Some("symmetry"),
        (_, Some("products")) => Some("laws"),
        (_, theory) => theory,
    }
}

/// Facts that hold outright and say one thing, where those of a higher rank tell more of the argument.
fn rank(proof: &Proof, number: StepId, step: &Step) -> Option<u8> {
    let fact = &proof.facts()[number as usize];
    match (step, fact.statement()) {
        _ if fact.has_hypothesis() => None,
        (Step::Assert { .. } | Step::Solve { .. } | Step::Extension { .. }, _) => None,
        (Step::Resolve { .. } | Step::Farkas { .. } | Step::Cycle { .. }, Statement::Clause(literals)) => {
            (literals.len() == 1).then_some(2)
        }
        (_, Statement::Clause(_)) => None,
        (
            _,
            &Statement::Equation(inspect::Equation::Terms(
                Term::TRUE | Term::FALSE,
                Term::TRUE | Term::FALSE,
            )),
        ) => None,
        (
            Step::Congruence { .. } | Step::Canonize { theory: Theory::Identity | Theory::Laws { .. }, .. },
            _,
        ) => Some(1),
        _ => Some(2),
    }
}

/// The steps whose facts are shown: the last, and of the others those that end the most work.
fn key_facts(proof: &Proof, tracker: &Tracker, steps: &[StepId], merging: &Merging) -> Vec<StepId> {
    let Some((&last, earlier)) = steps.split_last() else { return Vec::new() };
    let (mut candidates, mut work, mut counted) = (Vec::new(), FxHashMap::default(), FxHashSet::default());
    for &number in earlier {
        let step = tracker.step(number);
        // Each step counts once, for the first that uses it.
        let premises = inspect::premises(step).into_iter().filter(|&premise| counted.insert(premise));
        let mut own = 1 + premises.map(|premise| work[&premise]).sum::<usize>();
        if let Some(rank) = rank(proof, number, step).filter(|_| merging.is_shown(number)) {
            candidates.push((rank, own, number));
            own = if rank > 1 { 0 } else { own };
        }
        work.insert(number, own);
    }
    candidates.sort_unstable();
    let mut chosen = Vec::from_iter(candidates.into_iter().rev().take(MOST_FACTS).map(|entry| entry.2));
    chosen.sort_unstable();
    chosen.push(last);
    chosen
}

impl<'a> RefutationOutline<'a> {
    pub fn new(
        check: &Check<'_, 'a>,
        (tracker, grounds): (&Tracker, &Grounds),
        merging: &Merging,
        sources: &Sources<'a>,
        most_instances: usize,
    ) -> Self {
        let (mut used, mut commands) = (Vec::<Used>::new(), FxHashMap::default());
        let mut last_origin = None;
        for &place in &grounds.assertions {
            let (source, formula) = (sources.of(check, place), check.assertions()[place]);
            // The laws of one declaration are one entry.
            if last_origin.replace(check.origin(place)) != Some(check.origin(place))
                || source.command.is_none()
            {
                used.push(Used { source, formula, instances: Vec::new() });
            }
            commands.insert(formula, used.len() - 1);
        }
        let in_force = check.assertions().len();
        let mut argument =
            Self { in_force, used, axioms: BTreeMap::new(), key_facts: Vec::new(), most_instances };
        argument.add_instances(check.proof, tracker, &grounds.steps, &commands);
        let chosen = key_facts(check.proof, tracker, &grounds.steps, merging);
        for &step in &chosen {
            let mut key_fact = KeyFact { step, ..KeyFact::default() };
            let (mut pending, mut seen) = (vec![step], FxHashSet::default());
            while let Some(number) = pending.pop() {
                if number != step && chosen.contains(&number) {
                    key_fact.facts.insert(number);
                } else if seen.insert(number) {
                    key_fact.means.extend(means(tracker.step(number)));
                    if let Step::Assert { term } | Step::Instantiate { quantifier: term, .. } =
                        *tracker.step(number)
                    {
                        key_fact.commands.extend(commands.get(&check.proof.context.listed[term as usize]));
                    }
                    pending.extend(inspect::premises(tracker.step(number)));
                }
            }
            argument.key_facts.push(key_fact);
        }
        argument
    }

    /// An instance belongs to the command whose formula, or an instance of whose formula, holds its quantifier.
    fn add_instances(
        &mut self,
        proof: &Proof,
        tracker: &Tracker,
        steps: &[StepId],
        commands: &FxHashMap<Term, usize>,
    ) {
        let (mut instances, mut seen) = (FxHashMap::<Term, Vec<StepId>>::default(), FxHashSet::default());
        for &number in steps {
            match *tracker.step(number) {
                Step::Instantiate { quantifier, .. } | Step::Skolemize { quantifier } => {
                    instances.entry(proof.context.listed[quantifier as usize]).or_default().push(number);
                }
                Step::Axiom { ref name, .. } => *self.axioms.entry(name.clone()).or_default() += 1,
                _ => {}
            }
        }
        let mut formulas = Vec::from_iter(commands.iter().map(|(&formula, &command)| (command, formula)));
        formulas.sort_unstable();
        let mut pending = VecDeque::from(formulas);
        while let Some((command, term)) = pending.pop_front() {
            if !proof.context.terms.has_quantifier(term) || !seen.insert(term) {
                continue;
            }
            pending.extend(proof.context.terms.arguments(term).iter().map(|&part| (command, part)));
            for &number in instances.get(&term).into_iter().flatten() {
                if let Step::Instantiate { terms, .. } = tracker.step(number) {
                    let used = &mut self.used[command];
                    used.instances.push((terms.clone(), used.formula == term));
                }
                if let Statement::Clause(literals) = proof.facts()[number as usize].statement() {
                    pending.extend(literals.last().map(|instance| (command, instance.term())));
                }
            }
        }
    }

    pub fn summary(&self, wording: &mut Wording) -> Summary {
        let assertions = self.used.iter().map(|used| used.assertion(self.most_instances, wording)).collect();
        let derived = self.key_facts.iter().map(|key_fact| Derived {
            number: key_fact.step,
            fact: wording.fact(key_fact.step as usize),
            means: key_fact.means.iter().copied().collect(),
            assertions: key_fact.commands.iter().copied().collect(),
            facts: key_fact.facts.iter().copied().collect(),
        });
        let axioms = self.axioms.clone().into_iter().collect();
        Summary { in_force: self.in_force, assertions, axioms, derived: derived.collect() }
    }
}

impl Used<'_> {
    fn assertion(&self, most_instances: usize, wording: &mut Wording) -> Assertion {
        let Self { source, formula, instances } = self;
        let command = source.command.map(without_layout);
        let asserted = command.as_ref().and_then(|it| it.strip_prefix("(assert ")?.strip_suffix(')'));
        let text =
            asserted.map(str::to_owned).or(command.clone()).unwrap_or_else(|| (wording.text)(*formula));
        let instance = |(values, is_of_whole): &(Vec<TermId>, bool)| {
            if !is_of_whole || source.variables.len() < values.len() {
                return wording.list(values);
            }
            let pairs = source.variables.iter().zip(values);
            let pairs =
                pairs.map(|(name, &value)| format!("{} := {}", symbol_text(name), wording.listed(value)));
            pairs.collect::<Vec<_>>().join(", ")
        };
        Assertion {
            line: source.line,
            name: source.name.map(str::to_owned),
            label: source.label(),
            text,
            instances: instances.iter().take(most_instances).map(instance).collect(),
            instance_count: instances.len(),
        }
    }
}
