//! Turns steps on flat terms into records of the proof log.
//!
//! A flat term is *written* as one particular term of the solver. A step becomes an equation between the
//! written forms of its ends. Axioms and hypotheses are only supposed, so each result is a valid clause that
//! names all it rests on. A function gives `None` if a step has no proof that the checker would take.

mod clauses;
mod instances;
mod terms;

use rustc_hash::FxHashMap;

use super::flat::{Flat, FlatHead};
use super::store::{ArgumentRange, EquationId, Step, StepId, Store};
use crate::proof::{By, Chain, Formula, Log, Premise, Record};
use crate::stack::deep;
use crate::term::{Rational, Role, SortId, TermId, Terms};
use clauses::UnitPropagation;
use instances::Lemma;

/// A valid clause and its justification.
pub type Clause = (Vec<Formula>, Record);

/// That the written forms of two flat terms are equal. There is no premise if they are the same.
#[derive(Clone, Copy, Debug)]
struct Proved {
    from: Flat,
    to: Flat,
    premise: Option<Premise>,
}

/// A term with its flat form, and why it equals the written form of that.
type Canonical = (Flat, Option<Premise>);

/// What holds of terms with variables, while these are written as the witnesses of one lemma.
#[derive(Default)]
struct Scope {
    written: FxHashMap<Flat, TermId>,
    canonical: FxHashMap<TermId, Canonical>,
    proved: FxHashMap<usize, Proved>,
}

pub struct Certifier<'a> {
    terms: &'a mut Terms,
    log: &'a mut Log,
    store: &'a mut Store,
    scope: Scope,
    /// The same three tables for what has no variables, by flat term, term and step.
    written: Vec<Option<TermId>>,
    canonical: Vec<Option<Canonical>>,
    proved: Vec<Option<Proved>>,
    lemmas: FxHashMap<EquationId, Lemma>,
    /// The branch that an `ite` in the instance of an axiom takes.
    branches: FxHashMap<TermId, (TermId, Premise)>,
    /// Why each supposed equation holds, by the number of its hypothesis.
    supposed: Vec<UnitPropagation>,
    /// Whether the parts of bags and sums are written in an order that does not depend on their age.
    sorts_parts: bool,
}

#[inline]
fn remember<T: Clone>(table: &mut Vec<Option<T>>, index: usize, value: T) {
    if table.len() <= index {
        table.resize(index + 1024, None);
    }
    table[index] = Some(value);
}

impl<'a> Certifier<'a> {
    pub fn new(terms: &'a mut Terms, log: &'a mut Log, store: &'a mut Store) -> Self {
        let (scope, lemmas, branches) = Default::default();
        let room = store.flats.count() + 1024;
        let (written, canonical) = (Vec::with_capacity(room), Vec::with_capacity(terms.count() + room));
        let (proved, supposed) = Default::default();
        Self {
            terms,
            log,
            store,
            scope,
            written,
            canonical,
            proved,
            lemmas,
            branches,
            supposed,
            sorts_parts: false,
        }
    }

    /// Flat terms as the user is to see them: equal ones are written alike in every run.
    pub fn write_sorted(terms: &mut Terms, store: &mut Store, flats: &[Flat]) -> Vec<TermId> {
        let log = &mut Log::default();
        let mut certifier = Certifier { sorts_parts: true, ..Certifier::new(terms, log, store) };
        flats.iter().map(|&flat| certifier.write(flat)).collect()
    }

    /// The clause that equates two closed terms, given a step from the flat form of one to that of the other.
    pub fn equality(&mut self, left: TermId, step: Option<StepId>, right: TermId) -> Option<Clause> {
        let premise = self.equate(left, step, right)?;
        let (literal, implied) = self.conclude(left, premise, right)?;
        Some(implied.into_clause(literal))
    }

    fn equate(&mut self, left: TermId, step: Option<StepId>, right: TermId) -> Option<Option<Premise>> {
        let ((from, to_start), (to, to_end)) = (self.canonize(left)?, self.canonize(right)?);
        let proved = step.map_or(Some(Proved { from, to: from, premise: None }), |step| self.prove(step))?;
        let chain = [to_start, proved.premise, to_end.map(Premise::reversed)];
        ([proved.from, proved.to] == [from, to]).then(|| self.chain(&chain))
    }

    #[inline]
    fn chain(&mut self, links: &[Option<Premise>]) -> Option<Premise> {
        let chain: Chain = links.iter().flatten().copied().collect();
        if chain.len() > 1 {
            Some(self.log.equation(Record::Transitivity(chain)))
        } else {
            chain.first().copied()
        }
    }

    /// What an equation between any two terms says of their written forms.
    #[inline]
    fn between(&mut self, left: TermId, premise: Option<Premise>, right: TermId) -> Option<Proved> {
        let ((from, to_start), (to, to_end)) = (self.canonize(left)?, self.canonize(right)?);
        Some(Proved { from, to, premise: self.chain(&[to_start.map(Premise::reversed), premise, to_end]) })
    }

    fn prove(&mut self, step: StepId) -> Option<Proved> {
        let known = self.proved.get(step.index()).copied().flatten();
        let proved = match known.or_else(|| self.scope.proved.get(&step.index()).copied()) {
            Some(proved) => proved,
            None => {
                self.store.flats.budget.spend(1).ok()?;
                let proved = deep(|| self.prove_new(self.store.step(step)))?;
                if self.store.flats.is_ground(proved.from) && self.store.flats.is_ground(proved.to) {
                    remember(&mut self.proved, step.index(), proved);
                } else {
                    self.scope.proved.insert(step.index(), proved);
                }
                proved
            }
        };
        let Proved { from, to, premise } = proved;
        Some(if step.is_reversed() {
            Proved { from: to, to: from, premise: premise.map(Premise::reversed) }
        } else {
            proved
        })
    }

    fn prove_new(&mut self, step: Step) -> Option<Proved> {
        match step {
            Step::Instance { equation, arguments } => self.instance(equation, arguments),
            Step::Congruence { head, sort, arguments } => self.congruence(head, sort, arguments),
            Step::Chain(first, second) => {
                let (first, second) = (self.prove(first)?, self.prove(second)?);
                let premise = self.chain(&[first.premise, second.premise]);
                (first.to == second.from).then_some(Proved { from: first.from, to: second.to, premise })
            }
            Step::Laws { symbol, from, to } => self.drop_factors(symbol, from, to),
            Step::Solve { premise, factor, from, to } => {
                let scaled = (self.prove(premise)?.premise?, self.store.flats.number(factor).clone());
                let combination = self.combine(vec![scaled]);
                Some(self.by_theory(from, to, By::Arithmetic, combination))
            }
            Step::Evaluation { from, to } => Some(self.evaluation(from, to)),
            Step::Assumption { from, to } => {
                let (left, right) = (self.write(from), self.write(to));
                let implied = UnitPropagation::assuming(self.literal_of(left, right)?);
                Some(Proved { from, to, premise: Some(self.suppose(left, right, implied)) })
            }
        }
    }

    fn by_theory(&mut self, from: Flat, to: Flat, by: By, premise: Option<Premise>) -> Proved {
        let (left, right) = (self.write(from), self.write(to));
        Proved {
            from,
            to,
            premise: Some(self.log.equation(Record::Canonize { left, right, by, from: premise })),
        }
    }

    /// The sum of numeric equations, each times its number.
    fn combine(&mut self, equations: Vec<(Premise, Rational)>) -> Option<Premise> {
        (!equations.is_empty()).then(|| self.log.equation(Record::Solve(equations.into())))
    }

    fn congruence(&mut self, head: FlatHead, sort: SortId, arguments: ArgumentRange) -> Option<Proved> {
        let mut parts = smallvec::SmallVec::<[(Proved, u32); 3]>::new();
        for place in 0..self.store.arguments(arguments).len() {
            let (argument, count) = self.store.arguments(arguments)[place];
            let stays = Proved { from: argument.to, to: argument.to, premise: None };
            parts.push((argument.step.map_or(Some(stays), |step| self.prove(step))?, count));
        }
        self.rewrite_parts(head, sort, &parts)
    }

    /// The search decides what has no step of its own, such as a quotient of numbers.
    fn evaluation(&mut self, from: Flat, to: Flat) -> Proved {
        let (term, value) = (self.write(from), self.write(to));
        let datatype = |schema| Some(Record::Datatype { schema, term });
        let record = match self.store.flats.role(from) {
            Some(Role::Selector { .. }) => datatype(acx_check::format::Schema::Selector),
            Some(Role::Tester { .. }) => datatype(acx_check::format::Schema::Tester),
            _ if to <= Flat::FALSE => {
                let literal = Formula::of(self.terms, term).negated_if(to == Flat::FALSE);
                Some(Record::Farkas { literals: [(literal, Rational::ONE)].into(), equations: [].into() })
            }
            _ => None,
        };
        let implied = match record {
            Some(record) => UnitPropagation::by(self.log.add(record), &[]),
            None => {
                let equality = self.terms.equal(term, value);
                UnitPropagation::assuming(Formula::of(self.terms, equality))
            }
        };
        Proved { from, to, premise: Some(self.suppose(term, value, implied)) }
    }
}
