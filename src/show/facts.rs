//! What each step yields, by the tables under "Derivations" in docs/certificate.md.

use std::collections::BTreeMap;

use acx_check::format::{Premise, Step, StepId};
use rustc_hash::FxHashSet;

use super::language::{Language, rational};
use crate::proof::{Formula, gates};
use crate::term::{Bag, LawBook, LinearForm, Rational, SymbolId, TermId, Terms};

/// In a word every count is 1.
pub type Product = Bag;

#[derive(Clone)]
pub enum Fact {
    Clause(Vec<TermId>),
    Terms([TermId; 2]),
    Products(SymbolId, [Product; 2]),
    /// It is zero. The sides are its positive and its negative part.
    Linear(LinearForm, [TermId; 2]),
}

pub struct Derived {
    pub fact: Fact,
    pub premises: Vec<StepId>,
    /// For `AcMatch` each side on its way, and for `CriticalPair` the overlap.
    pub stages: [Vec<Product>; 2],
    /// The literal of a `Suppose`.
    hypothesis: Option<TermId>,
    pub is_hypothetical: bool,
}

pub struct Facts(pub Vec<Derived>);

pub struct Deriver<'a> {
    pub facts: Facts,
    pub language: &'a Language,
    pub laws: &'a LawBook,
    pub terms: &'a mut Terms,
    pub stages: [Vec<Product>; 2],
}

impl Facts {
    pub fn derive(steps: &[Step], language: &Language, laws: &LawBook, terms: &mut Terms) -> Option<Self> {
        let mut deriver = Deriver { facts: Self(vec![]), language, laws, terms, stages: Default::default() };
        for step in steps {
            let (fact, premises) = (deriver.fact(step)?, premises(step));
            let hypothesis = match (step, &fact) {
                (Step::Suppose { .. }, &Fact::Terms(sides)) => Some(deriver.literal_of(sides)),
                _ => None,
            };
            let inherits = premises.iter().any(|&premise| deriver.facts.0[premise as usize].is_hypothetical);
            let is_hypothetical = hypothesis.is_some() || (inherits && !matches!(fact, Fact::Clause(_)));
            let stages = std::mem::take(&mut deriver.stages);
            deriver.facts.0.push(Derived { fact, premises, stages, hypothesis, is_hypothetical });
        }
        Some(deriver.facts)
    }

    pub fn premise(&self, premise: Premise) -> Fact {
        let mut fact = self.0[premise as usize / 2].fact.clone();
        match &mut fact {
            _ if premise.is_multiple_of(2) => {}
            Fact::Clause(_) => {}
            Fact::Terms(sides) => sides.reverse(),
            Fact::Products(_, sides) => sides.reverse(),
            Fact::Linear(form, sides) => {
                sides.reverse();
                *form = LinearForm::combination([(form.clone(), -&Rational::ONE)]);
            }
        }
        fact
    }

    pub fn sides(&self, premise: Premise) -> Option<[TermId; 2]> {
        if let Fact::Terms(sides) = self.premise(premise) { Some(sides) } else { None }
    }

    /// The literals that an equation supposes, in the order of their steps.
    fn hypotheses(&self, equation: Premise) -> Vec<TermId> {
        let (mut stack, mut seen, mut found) = (vec![equation / 2], FxHashSet::default(), BTreeMap::new());
        while let Some(step) = stack.pop() {
            let derived = &self.0[step as usize];
            if derived.is_hypothetical && seen.insert(step) {
                stack.extend(&derived.premises);
                found.extend(derived.hypothesis.map(|literal| (step, literal)));
            }
        }
        found.into_values().collect()
    }
}

fn premises(step: &Step) -> Vec<StepId> {
    let equations: Vec<Premise> = match step {
        Step::Resolve { hints, .. } => return hints.clone(),
        Step::Given { unit, .. } => return vec![*unit],
        Step::Conclude { equation } | Step::Bottom { equation } => vec![*equation],
        Step::Transitivity { chain } => chain.clone(),
        Step::Congruence { arguments, .. } => arguments.iter().flatten().copied().collect(),
        Step::Canonize { from, .. } => from.iter().copied().collect(),
        Step::Solve { combination } => combination.iter().map(|&(premise, _)| premise).collect(),
        Step::AcMatch { equation, left, right, .. } => {
            [*equation].into_iter().chain(left.iter().chain(right).map(|rewrite| rewrite.rule)).collect()
        }
        Step::CriticalPair { first, second, .. } => vec![*first, *second],
        Step::Assert { .. }
        | Step::Clausify { .. }
        | Step::Branch { .. }
        | Step::Instantiate { .. }
        | Step::Skolemize { .. }
        | Step::Suppose { .. }
        | Step::Symmetry { .. }
        | Step::Farkas { .. }
        | Step::Axiom { .. }
        | Step::Datatype { .. }
        | Step::Cycle { .. }
        | Step::Extension { .. } => vec![],
    };
    let mut seen = FxHashSet::default();
    equations.into_iter().map(|premise| premise / 2).filter(|&step| seen.insert(step)).collect()
}

impl Deriver<'_> {
    fn fact(&mut self, step: &Step) -> Option<Fact> {
        let language = self.language;
        Some(match *step {
            Step::Assert { term } => Fact::Clause(vec![language.term(term)]),
            Step::Clausify { gate, case } => {
                let gate = language.literal(gate, self.terms);
                let gate = Formula::of(self.terms, gate);
                let literals = [!gate].into_iter().chain(gates::clause(self.terms, gate, case));
                Fact::Clause(literals.map(|literal| literal.to_term(self.terms)).collect())
            }
            Step::Branch { ite, condition } => {
                let ite = language.term(ite);
                let [test, then, otherwise] = self.terms.arguments(ite).try_into().ok()?;
                let (test, branch) = if condition { (self.terms.not(test), then) } else { (test, otherwise) };
                Fact::Clause(vec![test, self.terms.equal(ite, branch)])
            }
            Step::Resolve { ref clause, .. } => {
                Fact::Clause(clause.iter().map(|&literal| language.literal(literal, self.terms)).collect())
            }
            Step::Instantiate { quantifier, ref terms } => {
                let values: Vec<_> = terms.iter().map(|&value| language.term(value)).collect();
                let instance = self.terms.instantiate(language.term(quantifier), &values);
                Fact::Clause(vec![self.terms.not(language.term(quantifier)), instance])
            }
            Step::Skolemize { quantifier } => {
                let witnesses = self.terms.witnesses(language.term(quantifier));
                let instance = self.terms.instantiate(language.term(quantifier), &witnesses);
                Fact::Clause(vec![language.term(quantifier), self.terms.not(instance)])
            }
            Step::Farkas { .. } | Step::Axiom { .. } | Step::Datatype { .. } | Step::Cycle { .. } => {
                Fact::Clause(vec![])
            }
            Step::Symmetry { term, ref constants } => {
                let constants: Vec<_> = constants.iter().map(|&constant| language.term(constant)).collect();
                Fact::Clause(
                    crate::solver::symmetry::clause(self.terms, language.term(term), &constants).to_vec(),
                )
            }
            Step::Conclude { equation } => {
                let conclusion = self.literal_of(self.facts.sides(equation)?);
                Fact::Clause([self.negated_hypotheses(equation), vec![conclusion]].concat())
            }
            Step::Bottom { equation } => Fact::Clause(self.negated_hypotheses(equation)),
            Step::Suppose { left, right }
            | Step::Given { left, right, .. }
            | Step::Congruence { left, right, .. }
            | Step::Canonize { left, right, .. } => Fact::Terms([language.term(left), language.term(right)]),
            Step::Transitivity { ref chain } => {
                Fact::Terms([self.facts.sides(*chain.first()?)?[0], self.facts.sides(*chain.last()?)?[1]])
            }
            Step::Solve { ref combination } => self
                .solve(combination.iter().map(|(premise, number)| (*premise, rational(number))).collect())?,
            Step::AcMatch { symbol, equation, ref left, ref right } => {
                self.ac_match(symbol, equation, [left, right])?
            }
            Step::CriticalPair { symbol, first, second, offset } => {
                self.critical_pair(language.symbol(symbol)?, [first, second], offset)?
            }
            Step::Extension { name } => {
                // The new constants were made in the order of this list.
                let place =
                    language.names.binary_search_by_key(&language.term(name), |&(name, _)| name).ok()?;
                Fact::Terms(language.names[place].into())
            }
        })
    }

    fn literal_of(&mut self, [left, right]: [TermId; 2]) -> TermId {
        match right {
            TermId::TRUE => left,
            TermId::FALSE => self.terms.not(left),
            _ => self.terms.equal(left, right),
        }
    }

    fn negated_hypotheses(&mut self, equation: Premise) -> Vec<TermId> {
        let mut seen = FxHashSet::default();
        let hypotheses = self.facts.hypotheses(equation).into_iter().filter(|&literal| seen.insert(literal));
        hypotheses.map(|literal| self.terms.not(literal)).collect()
    }
}
