//! Turns the justifications that an answer rests on, and no others, into steps.

use std::mem::take;
use std::sync::atomic::{AtomicU64, Ordering};

use acx_check::format::{self, Derivation, EncodedClaim, Precedence, Step, StepWriter, Theory};
use rustc_hash::FxHashSet;

use super::in_force::{InForce, Serial, THIS_CHECK};
use super::log::Places;
use super::{By, Fact, Formula, LanguageWriter, Log, Premise, Record, Rewrite, number};
use crate::term::{TermId, Terms};

const UNWRITTEN: u32 = u32::MAX;

/// A fact is visited before its premises, and again after them.
#[derive(Clone, Copy)]
enum Visit {
    First,
    Last { archived: Option<u32> },
}

/// Writes one claim after another. A later one cites the terms and steps of the earlier ones where it may.
pub struct Exporter {
    pub language: LanguageWriter,
    pub in_force: InForce,
    /// Those of the present claim.
    steps: StepWriter,
    /// For each step of all claims, the latest assertion that it rests on.
    rests_on: Vec<Serial>,
    /// Tells this exporter's places in a log from those of another.
    identity: u64,
    exports: usize,
    /// The log's places, during an export.
    written: Vec<format::Premise>,
    fused: FxHashSet<Fact>,
}

impl Default for Exporter {
    fn default() -> Self {
        static EXPORTERS: AtomicU64 = AtomicU64::new(1);
        Self {
            language: LanguageWriter::default(),
            in_force: InForce::default(),
            steps: StepWriter::default(),
            rests_on: vec![],
            identity: EXPORTERS.fetch_add(1, Ordering::Relaxed),
            exports: 0,
            written: vec![],
            fused: FxHashSet::default(),
        }
    }
}

impl Exporter {
    /// Ends a claim whose last step is the empty clause.
    pub fn finish_unsat(&mut self) -> EncodedClaim {
        self.fused.clear();
        take(&mut self.steps).into_unsat(&self.language.finish())
    }

    /// Ends a claim with the empty clause, which an earlier one may have derived.
    pub fn finish_with(&mut self, empty_clause: format::Premise) -> EncodedClaim {
        if self.steps.count() == 0 {
            self.steps.push(&Step::Resolve { clause: vec![], hints: vec![empty_clause / 2] });
            self.rests_on.push(THIS_CHECK);
        }
        self.finish_unsat()
    }

    pub fn finish_convergent(
        mut self,
        rules: Vec<format::Premise>,
        precedences: Vec<Precedence>,
        joins: Vec<(format::TermId, format::TermId)>,
    ) -> EncodedClaim {
        let derivation = Derivation { language: self.language.finish(), steps: vec![] };
        self.steps.into_convergent(&format::System { derivation, rules, precedences, joins })
    }

    /// Whether the last export was from this very log, and not from a copy, and it has reclaimed nothing since.
    pub fn has_last_read(&self, log: &Log) -> bool {
        (log.places.exporter, log.places.exports) == (self.identity, self.exports)
    }

    /// Writes `goal` after all that it rests on. `fill_in` replaces a `Deferred` record.
    pub fn export(
        &mut self,
        terms: &Terms,
        log: &mut Log,
        goal: Premise,
        mut fill_in: impl FnMut(&mut Log, Fact),
    ) -> format::Premise {
        let places = take(&mut log.places);
        self.written = if places.exporter == self.identity { places.of_facts } else { vec![] };
        let mut stack = vec![(goal.fact(), Visit::First)];
        while let Some((fact, visit)) = stack.pop() {
            if let Visit::Last { archived } = visit {
                self.written[fact.index()] = self.write(terms, log.record(fact));
                archived.into_iter().for_each(|entry| log.put_back(fact, entry));
            } else if !self.can_cite(log, fact) {
                let archived = log.restore(fact);
                match log.record(fact) {
                    Record::Deferred { .. } => fill_in(log, fact),
                    Record::Solve(_) => log.fuse_dense_steps(fact, &mut self.fused),
                    _ => {}
                }
                self.written.resize(log.capacity(), UNWRITTEN);
                stack.push((fact, Visit::Last { archived }));
                let height = stack.len();
                log.record(fact).for_each_premise(|premise| {
                    if !self.can_cite(log, premise) {
                        stack.push((premise, Visit::First));
                    }
                });
                stack[height..].reverse();
            }
        }
        let goal = self.premise(goal);
        self.exports += 1;
        log.places =
            Places { exporter: self.identity, exports: self.exports, of_facts: take(&mut self.written) };
        goal
    }

    /// An equation under hypotheses is not cited by a later claim: the log may have dropped some of them since.
    #[inline]
    fn can_cite(&self, log: &Log, fact: Fact) -> bool {
        let Some(&place) = self.written.get(fact.index()).filter(|&&place| place != UNWRITTEN) else {
            return false;
        };
        let step = place as usize / 2;
        step + self.steps.count() >= self.rests_on.len()
            || (!log.is_hypothetical(fact) && self.in_force.holds(self.rests_on[step]))
    }

    fn write(&mut self, terms: &Terms, record: &Record) -> format::Premise {
        let mut rests_on = match *record {
            Record::Transitivity(ref chain) if chain.len() == 1 => return self.premise(chain[0]),
            Record::Assert(assertion) => self.in_force.serial_of(assertion),
            Record::Symmetry { .. } => THIS_CHECK,
            _ => 0,
        };
        record.for_each_premise(|premise| {
            rests_on = rests_on.max(self.rests_on[self.clause(premise) as usize])
        });
        let step = self.step(terms, record);
        self.steps.push(&step);
        self.rests_on.push(rests_on.max(self.in_force.last_quantified()));
        2 * (self.rests_on.len() as u32 - 1)
    }

    fn premise(&self, premise: Premise) -> format::Premise {
        self.written[premise.fact().index()] ^ u32::from(premise.is_reversed())
    }

    fn clause(&self, fact: Fact) -> format::StepId {
        self.written[fact.index()] / 2
    }

    fn literal(&mut self, terms: &Terms, formula: Formula) -> format::Literal {
        2 * self.language.term(terms, formula.term()) + u32::from(formula.is_negated())
    }

    fn rewrites(&self, rewrites: &[Rewrite]) -> Vec<format::Rewrite> {
        let write =
            |&Rewrite { rule, offset, times }| format::Rewrite { rule: self.premise(rule), offset, times };
        rewrites.iter().map(write).collect()
    }

    fn step(&mut self, terms: &Terms, record: &Record) -> Step {
        let mut term = |term: TermId| self.language.term(terms, term);
        match *record {
            Record::Assert(assertion) => Step::Assert { term: term(assertion) },
            Record::Clausify { gate, case } => Step::Clausify { gate: self.literal(terms, gate), case },
            Record::Branch { ite, condition } => Step::Branch { ite: term(ite), condition },
            Record::Resolve { ref clause, ref hints } => Step::Resolve {
                clause: clause.iter().map(|&formula| self.literal(terms, formula)).collect(),
                hints: hints.iter().map(|&hint| self.clause(hint)).collect(),
            },
            Record::Instantiate { quantifier, terms: ref values } => Step::Instantiate {
                quantifier: term(quantifier),
                terms: values.iter().copied().map(term).collect(),
            },
            Record::Skolemize(quantifier) => Step::Skolemize { quantifier: term(quantifier) },
            Record::Conclude(equation) => Step::Conclude { equation: self.premise(equation) },
            Record::Bottom(equation) => Step::Bottom { equation: self.premise(equation) },
            Record::Suppose { left, right, .. } => Step::Suppose { left: term(left), right: term(right) },
            Record::Given { left, right, unit } => {
                Step::Given { left: term(left), right: term(right), unit: self.clause(unit) }
            }
            Record::Transitivity(ref chain) => {
                Step::Transitivity { chain: chain.iter().map(|&link| self.premise(link)).collect() }
            }
            Record::Congruence { left, right, ref arguments } => Step::Congruence {
                left: term(left),
                right: term(right),
                arguments: arguments
                    .iter()
                    .map(|argument| argument.map(|known| self.premise(known)))
                    .collect(),
            },
            Record::Canonize { left, right, by, from } => Step::Canonize {
                left: term(left),
                right: term(right),
                theory: match by {
                    By::Identity => Theory::Identity,
                    By::Arithmetic => Theory::Arithmetic,
                    By::Records => Theory::Records,
                    By::Laws(symbol) => Theory::Laws { symbol: self.language.symbol(terms, symbol) },
                },
                from: from.map(|from| self.premise(from)),
            },
            Record::Solve(ref parts) => Step::Solve {
                combination: parts
                    .iter()
                    .map(|(part, factor)| (self.premise(*part), number(factor)))
                    .collect(),
            },
            Record::AcMatch { symbol, equation, ref rewrites, on_left } => Step::AcMatch {
                symbol: self.language.symbol(terms, symbol),
                equation: self.premise(equation),
                left: self.rewrites(&rewrites[..on_left as usize]),
                right: self.rewrites(&rewrites[on_left as usize..]),
            },
            Record::CriticalPair { symbol, first, second, offset } => Step::CriticalPair {
                symbol: self.language.symbol(terms, symbol),
                first: self.premise(first),
                second: self.premise(second),
                offset,
            },
            Record::Extension(name) => Step::Extension { name: term(name) },
            Record::Symmetry { term: subject, ref constants, .. } => Step::Symmetry {
                term: term(subject),
                constants: constants.iter().copied().map(term).collect(),
            },
            Record::Farkas { ref literals, ref equations } => Step::Farkas {
                literals: literals
                    .iter()
                    .map(|(part, factor)| (self.literal(terms, *part), number(factor)))
                    .collect(),
                equations: equations
                    .iter()
                    .map(|(part, factor)| (self.premise(*part), number(factor)))
                    .collect(),
            },
            Record::Axiom { name, ref sorts, terms: ref values } => Step::Axiom {
                name: name.into(),
                terms: values.iter().copied().map(term).collect(),
                sorts: self.language.sorts(terms, sorts),
            },
            Record::Datatype { schema, term: subject } => Step::Datatype { schema, term: term(subject) },
            Record::Cycle(ref chain) => {
                Step::Cycle { chain: chain.iter().map(|&link| self.premise(link)).collect() }
            }
            Record::Polynomial { left, right, ref multiples } => Step::Polynomial {
                left: term(left),
                right: term(right),
                multiples: multiples
                    .iter()
                    .map(|&(part, by)| (self.premise(part), self.language.term(terms, by)))
                    .collect(),
            },
            Record::Operator { application, guard, body } => {
                Step::Operator { application: term(application), guard: term(guard), body: term(body) }
            }
            Record::Deferred { .. } | Record::Archived(_) => unreachable!("`export` fills it in first"),
        }
    }
}
