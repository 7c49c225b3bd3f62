//! Replays the steps of a derivation, in one forward pass.

mod clauses;
mod equations;
mod hypotheses;
mod symmetry;

use crate::context::{Context, entry};
use crate::format::{Derivation, Premise, Step, StepId};
use crate::linear::Linear;
use crate::product::Product;
use crate::signature::Symbol;
use crate::table::Set;
use crate::term::{Literal, Term, Terms};
use crate::{Rejection, Result, limits};
use hypotheses::{Hypotheses, Support};

enum Fact {
    Clause(Box<[Literal]>),
    Equation(Equation, Support),
}

enum Equation {
    /// Two closed terms of one kind.
    Terms(Term, Term),
    Products(Symbol, Box<[Product; 2]>),
    /// The form is zero.
    Linear(Box<Linear>),
}

pub struct Replay<'c, 'a> {
    pub context: Context<'c, 'a>,
    assertions: Set<Term>,
    /// The clauses of the `Symmetry` steps so far, as terms.
    symmetries: Vec<Term>,
    facts: Vec<Fact>,
    hypotheses: Hypotheses,
    /// For each literal, whether it is true. All are false between steps.
    is_true: Vec<bool>,
    trail: Vec<Literal>,
}

/// Checks an `Unsat` claim.
pub fn refute(terms: &mut Terms, assertions: &[Term], derivation: &Derivation) -> Result<(), Rejection> {
    match Replay::run(terms, assertions, derivation)?.facts.last() {
        Some(Fact::Clause(clause)) if clause.is_empty() => Ok(()),
        _ => Err(Rejection::of_claim("the last step does not yield the empty clause".to_owned())),
    }
}

impl<'c, 'a> Replay<'c, 'a> {
    pub fn run(
        terms: &'c mut Terms<'a>,
        assertions: &'c [Term],
        derivation: &Derivation,
    ) -> Result<Self, Rejection> {
        let Derivation { language, steps } = derivation;
        let mut replay = Self {
            assertions: assertions.iter().copied().collect(),
            context: Context::new(terms, assertions, language).map_err(Rejection::of_claim)?,
            symmetries: Vec::new(),
            facts: Vec::with_capacity(steps.len()),
            hypotheses: Hypotheses::default(),
            is_true: Vec::new(),
            trail: Vec::new(),
        };
        let mut items = 0_usize;
        for (number, step) in steps.iter().enumerate() {
            let at_step = |reason| Rejection::Invalid { step: Some(number), reason };
            let fact = replay.step(step).map_err(at_step)?;
            items = (items + fact.items()).saturating_sub(64);
            limits::FACTS.check(items).map_err(at_step)?;
            replay.facts.push(fact);
        }
        Ok(replay)
    }

    fn step(&mut self, step: &Step) -> Result<Fact> {
        let clause = |literals: Vec<Literal>| Fact::Clause(literals.into());
        self.hypotheses.begin_step();
        let equation = match *step {
            Step::Assert { term } => return self.assert(term).map(clause),
            Step::Clausify { gate, case } => return self.clausify(gate, case).map(clause),
            Step::Branch { ite, condition } => return self.branch(ite, condition).map(clause),
            Step::Resolve { clause: ref literals, ref hints } => {
                return self.resolve(literals, hints).map(clause);
            }
            Step::Instantiate { quantifier, ref terms } => {
                return self.instantiate(quantifier, terms).map(clause);
            }
            Step::Skolemize { quantifier } => return self.skolemize(quantifier).map(clause),
            Step::Conclude { equation } => return self.conclude(equation).map(clause),
            Step::Bottom { equation } => return self.bottom(equation).map(clause),
            Step::Symmetry { term, ref constants } => return self.symmetry(term, constants).map(clause),
            Step::Farkas { .. } | Step::Axiom { .. } | Step::Datatype { .. } | Step::Cycle { .. } => {
                bail!("version 1 has no such step")
            }
            Step::Suppose { left, right } => self.suppose(left, right)?,
            Step::Given { left, right, unit } => self.given(left, right, unit)?,
            Step::Transitivity { ref chain } => self.transitivity(chain)?,
            Step::Congruence { left, right, ref arguments } => self.congruence(left, right, arguments)?,
            Step::Canonize { left, right, theory, from } => self.canonize(left, right, theory, from)?,
            Step::Solve { ref combination } => self.solve(combination)?,
            Step::AcMatch { symbol, equation, ref left, ref right } => {
                self.ac_match(symbol, equation, [left, right])?
            }
            Step::CriticalPair { symbol, first, second, offset } => {
                self.critical_pair(symbol, first, second, offset)?
            }
            Step::Extension { name } => self.extension(name)?,
        };
        Ok(Fact::Equation(equation, self.hypotheses.of_step()))
    }

    fn clause(&self, step: StepId) -> Result<&[Literal]> {
        match entry(&self.facts, step, "step")? {
            Fact::Clause(clause) => Ok(clause),
            Fact::Equation(..) => bail!("step {step} does not yield a clause"),
        }
    }

    /// An equation, and whether it is read from right to left. This is the only way to an equation,
    /// and it makes the current step inherit the hypotheses, so none can be forgotten.
    fn premise(&self, premise: Premise) -> Result<(&Equation, bool)> {
        let Fact::Equation(equation, support) = entry(&self.facts, premise / 2, "step")? else {
            bail!("step {} does not yield an equation", premise / 2);
        };
        self.hypotheses.inherit(*support);
        Ok((equation, premise % 2 == 1))
    }

    /// Whether any of `premises` rests on a `Suppose`.
    pub fn has_hypothesis(&mut self, premises: impl IntoIterator<Item = Premise>) -> Result<bool> {
        self.hypotheses.begin_step();
        premises.into_iter().try_for_each(|premise| self.premise(premise).map(drop))?;
        Ok(!self.hypotheses.negated().is_empty())
    }
}

impl Fact {
    fn items(&self) -> usize {
        match self {
            Self::Clause(literals) => literals.len(),
            Self::Equation(Equation::Terms(..), _) => 2,
            Self::Equation(Equation::Products(_, sides), _) => sides[0].len() + sides[1].len(),
            Self::Equation(Equation::Linear(form), _) => {
                form.constant.words() + form.atoms.iter().map(|atom| 1 + atom.1.words()).sum::<usize>()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Number;

    #[test]
    fn a_fact_counts_its_atoms_and_the_words_of_its_numbers() {
        let number = |text: &str| Number::parse(text).unwrap();
        let atoms = vec![(Term::TRUE, number("7")), (Term::FALSE, number("0.5"))];
        let form = Linear { constant: number(&"9".repeat(100)), atoms };
        let fact = Fact::Equation(Equation::Linear(form.into()), Hypotheses::default().of_step());
        assert_eq!(fact.items(), (6 + 5) + 1 + (1 + 6));
    }
}
