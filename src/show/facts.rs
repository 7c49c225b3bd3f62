//! What each step yields, by the tables under "Derivations" in docs/certificate.md.

use std::collections::BTreeMap;

use acx_check::format::{HeadId, Premise, Rewrite, Step, StepId};
use rustc_hash::FxHashSet;

use super::language::{Language, rational};
use crate::term::{Bag, LawBook, LinearForm, Op, Rational, SortId, SymbolId, TermId, Terms};

/// How many stages of one side's rewriting are kept.
const MOST_STAGES: usize = 50;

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

struct Deriver<'a> {
    facts: Facts,
    language: &'a Language,
    laws: &'a LawBook,
    terms: &'a mut Terms,
    stages: [Vec<Product>; 2],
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
                *form = combination([(form.clone(), -&Rational::ONE)]);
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
                Fact::Clause([vec![self.terms.not(gate)], self.clausify(gate, case as usize)?].concat())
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
                let (quantifier, values) =
                    (language.term(quantifier), terms.iter().map(|&it| language.term(it)));
                Fact::Clause(vec![self.terms.not(quantifier), self.instance(quantifier, values.collect())])
            }
            Step::Skolemize { quantifier } => {
                let quantifier = language.term(quantifier);
                let variables = (0..).zip(self.terms.variables(quantifier).to_vec());
                let witnesses =
                    variables.map(|(at, sort)| self.terms.make(Op::Witness(at), sort, &[quantifier]));
                let witnesses = witnesses.collect();
                let instance = self.instance(quantifier, witnesses);
                Fact::Clause(vec![quantifier, self.terms.not(instance)])
            }
            Step::Symmetry { term, ref constants } => {
                let constants: Vec<_> = constants.iter().map(|&constant| language.term(constant)).collect();
                Fact::Clause(crate::symmetry::clause(self.terms, language.term(term), &constants).to_vec())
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

    fn instance(&mut self, quantifier: TermId, values: Vec<TermId>) -> TermId {
        self.terms.instantiate(self.terms.arguments(quantifier)[0], &values)
    }

    fn clausify(&mut self, gate: TermId, case: usize) -> Option<Vec<TermId>> {
        let terms = &mut *self.terms;
        let is_positive = terms.op(gate) != Op::Not;
        let gate = if is_positive { gate } else { terms.not(gate) };
        let part = |place: usize| terms.arguments(gate).get(place).copied();
        let size = terms.arguments(gate).len();
        // Each literal has the gate's sign, or else the opposite one.
        let literals: Vec<(TermId, bool)> = match (terms.op(gate), is_positive) {
            (Op::And, true) | (Op::Or, false) => vec![(part(case)?, true)],
            (Op::Iff, _) => vec![(part(0)?, (case == 1) == is_positive), (part(1)?, case == 0)],
            (Op::Ite, _) => vec![(part(0)?, (case == 1) == is_positive), (part(1 + case)?, true)],
            (Op::Distinct, _) => {
                let pairs = (0..size).flat_map(|first| (first + 1..size).map(move |second| (first, second)));
                let pairs = if is_positive { vec![(case / size, case % size)] } else { pairs.collect() };
                let sides = pairs.into_iter().map(|(first, second)| part(first).zip(part(second)));
                let sides = sides.collect::<Option<Vec<_>>>()?;
                sides.into_iter().map(|(left, right)| (terms.equal(left, right), false)).collect()
            }
            _ => terms.arguments(gate).iter().map(|&part| (part, true)).collect(),
        };
        Some(
            literals
                .into_iter()
                .map(|(term, agrees)| if agrees == is_positive { term } else { terms.not(term) })
                .collect(),
        )
    }

    fn solve(&mut self, premises: Vec<(Premise, Rational)>) -> Option<Fact> {
        let (mut summands, mut sort) = (vec![], SortId::INT);
        for (premise, factor) in premises {
            let fact = self.facts.premise(premise);
            let (Fact::Terms([left, right]) | Fact::Linear(_, [left, right])) = fact else { return None };
            sort = sort.max(self.terms.sort(left));
            match fact {
                Fact::Linear(form, _) => summands.push((form, factor)),
                _ => summands.extend([
                    (self.terms.linear_form(right), -&factor),
                    (self.terms.linear_form(left), factor),
                ]),
            }
        }
        let form = combination(summands);
        let sides = [false, true].map(|is_negative| self.part_of(&form, is_negative, sort));
        Some(Fact::Linear(form, sides))
    }

    /// The summands of one sign, as a sum with positive coefficients.
    fn part_of(&mut self, form: &LinearForm, is_negative: bool, sort: SortId) -> TermId {
        let atoms = form.atoms.iter().map(|(atom, factor)| (Some(*atom), factor));
        let all = atoms.chain([(None, &form.constant)]);
        let mut summands = vec![];
        for (atom, factor) in
            all.filter(|(_, factor)| !factor.is_zero() && factor.is_negative() == is_negative)
        {
            let size = if is_negative { -factor } else { factor.clone() };
            let is_one = size == Rational::ONE;
            let number = self.terms.number(size, sort);
            summands.push(match atom {
                None => number,
                Some(atom) if is_one => atom,
                Some(atom) => self.terms.make(Op::Times, sort, &[number, atom]),
            });
        }
        match summands[..] {
            [] => self.terms.number(Rational::ZERO, sort),
            [summand] => summand,
            _ => self.terms.make(Op::Plus, sort, &summands),
        }
    }

    fn products(&self, symbol: SymbolId, premise: Premise) -> Option<[Product; 2]> {
        let laws = self.laws.of(symbol);
        let product = |term| match laws.commutative {
            true => self.terms.bag(symbol, laws.unit, term).ok(),
            false => {
                Some(self.terms.word(symbol, laws.unit, term).ok()?.into_iter().map(|it| (it, 1)).collect())
            }
        };
        match self.facts.premise(premise) {
            Fact::Products(_, sides) => Some(sides),
            Fact::Terms([left, right]) => Some([product(left)?, product(right)?]),
            _ => None,
        }
    }

    fn ac_match(&mut self, symbol: HeadId, equation: Premise, rewrites: [&[Rewrite]; 2]) -> Option<Fact> {
        let symbol = self.language.symbol(symbol)?;
        let mut sides = self.products(symbol, equation)?;
        for (place, side) in sides.iter_mut().enumerate() {
            for &rewrite in rewrites[place] {
                let rewritten = self.rewrite(symbol, side, rewrite)?;
                let before = std::mem::replace(side, rewritten);
                if self.stages[place].len() < MOST_STAGES {
                    self.stages[place].push(before);
                }
            }
        }
        Some(Fact::Products(symbol, sides))
    }

    fn critical_pair(&mut self, symbol: SymbolId, rules: [Premise; 2], offset: u32) -> Option<Fact> {
        let ([mut overlap, _], [second, _]) =
            (self.products(symbol, rules[0])?, self.products(symbol, rules[1])?);
        if self.laws.of(symbol).commutative {
            overlap.extend(second);
            overlap.sort_unstable_by_key(|&(factor, count)| (factor, std::cmp::Reverse(count)));
            overlap.dedup_by_key(|&mut (factor, _)| factor);
        } else {
            overlap.extend(second.iter().skip(overlap.len().checked_sub(offset as usize)?));
        }
        let side = |rule, offset| self.rewrite(symbol, &overlap, Rewrite { rule, offset, times: 1 });
        let sides = [side(rules[0], 0)?, side(rules[1], offset)?];
        self.stages[0].push(overlap);
        Some(Fact::Products(symbol, sides))
    }

    fn rewrite(&self, symbol: SymbolId, product: &Product, rewrite: Rewrite) -> Option<Product> {
        let [left, right] = self.products(symbol, rewrite.rule)?;
        if !self.laws.of(symbol).commutative {
            let (before, rest) = product.split_at_checked(rewrite.offset as usize)?;
            return Some([before, &right, rest.get(left.len()..)?].concat());
        }
        // The final counts fit 64 bits, so arithmetic that wraps on the way still finds them.
        let mut counts: BTreeMap<TermId, u64> = product.iter().copied().collect();
        for (side, times) in [(left, rewrite.times.wrapping_neg()), (right, rewrite.times)] {
            for (factor, count) in side {
                let total = counts.entry(factor).or_default();
                *total = total.wrapping_add(count.wrapping_mul(times));
            }
        }
        Some(counts.into_iter().filter(|&(_, count)| count > 0).collect())
    }
}

fn combination(summands: impl IntoIterator<Item = (LinearForm, Rational)>) -> LinearForm {
    let (mut constant, mut atoms) = (Rational::ZERO, BTreeMap::new());
    for (form, factor) in summands {
        constant = &constant + &(&form.constant * &factor);
        for (atom, coefficient) in form.atoms {
            let total = atoms.entry(atom).or_insert(Rational::ZERO);
            *total = &*total + &(&coefficient * &factor);
        }
    }
    LinearForm { constant, atoms: atoms.into_iter().filter(|(_, total)| !total.is_zero()).collect() }
}
