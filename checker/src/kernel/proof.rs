//! The facts of a derivation, and the one function that makes them.
//!
//! A rule is a function from a step to a clause or an equation. It reaches earlier facts only through
//! `clause` and `premise`, which note what it rests on, so no rule can forget a hypothesis or an assertion.

mod clauses;
mod equations;
mod hypotheses;
mod symmetry;

use std::cell::Cell;

use super::assertions::Serial;
use super::context::{Context, entry};
use super::term::{Literal, Term};
use super::work;
use crate::Result;
use crate::format::{Language, Premise, Step, StepId};
use crate::theories::datatypes;
use crate::theories::linear::{self, Linear};
use crate::theories::nonlinear;
use crate::theories::operators;
use crate::theories::products::{self, Monoid, Product};
use clauses::Assignment;
use hypotheses::{Hypotheses, Support};

/// What follows from the assertions up to `rests_on`, and from the hypotheses of `support`.
pub struct Fact {
    statement: Statement,
    support: Support,
    rests_on: Serial,
}

pub enum Statement {
    Clause(Box<[Literal]>),
    Equation(Equation),
}

pub type Clause = Vec<Literal>;

pub enum Equation {
    /// Two closed terms of one kind.
    Terms(Term, Term),
    Products(Box<(Monoid, [Product; 2])>),
    /// The form is zero.
    Linear(Box<Linear>),
}

#[derive(Default)]
pub struct Proof<'a> {
    pub context: Context<'a>,
    facts: Vec<Fact>,
    /// How many of the facts are those of earlier claims.
    inherited: usize,
    /// The latest assertion that the current step rests on.
    rests_on: Cell<Serial>,
    hypotheses: Hypotheses,
    /// The clauses of this claim's `Symmetry` steps, as terms.
    symmetries: Vec<Term>,
    assignment: Assignment,
}

impl Proof<'_> {
    /// Begins a claim.
    pub fn begin(&mut self, language: &Language) -> Result<()> {
        if !language.continues {
            (self.facts, self.hypotheses) = Default::default();
        }
        self.inherited = self.facts.len();
        self.symmetries.clear();
        self.context.read(language)
    }

    /// Checks a step, and adds its fact.
    pub fn infer(&mut self, step: &Step) -> Result<()> {
        self.hypotheses.begin_step();
        // Any step may use the laws.
        self.rests_on.set(self.context.assertions.last_quantified());
        let statement = self.apply_rule(step)?;
        let (support, bytes) = match &statement {
            Statement::Clause(literals) => (None, 4 * literals.len()),
            Statement::Equation(equation) => (self.hypotheses.of_step(), equation.bytes()),
        };
        work::spend(2 * bytes)?;
        self.facts.push(Fact { statement, support, rests_on: self.rests_on.get() });
        Ok(())
    }

    fn apply_rule(&mut self, step: &Step) -> Result<Statement> {
        let equation = Statement::Equation;
        let mut clause = match *step {
            Step::Assert { term } => self.assert(term)?,
            Step::Clausify { gate, case } => self.clausify(gate, case)?,
            Step::Branch { ite, condition } => self.branch(ite, condition)?,
            Step::Resolve { ref clause, ref hints } => self.resolve(clause, hints)?,
            Step::Instantiate { quantifier, ref terms } => self.instantiate(quantifier, terms)?,
            Step::Skolemize { quantifier } => self.skolemize(quantifier)?,
            Step::Axiom { ref name, ref sorts, ref terms } => self.axiom(name, sorts, terms)?,
            Step::Conclude { equation } => self.conclude(equation)?,
            Step::Bottom { equation } => self.bottom(equation)?,
            Step::Symmetry { term, ref constants } => self.symmetry(term, constants)?,
            Step::Operator { application, guard, body } => {
                operators::define(&mut self.context, application, guard, body)?
            }
            Step::Farkas { ref literals, ref equations } => linear::farkas(self, literals, equations)?,
            Step::Datatype { schema, term } => datatypes::instance(self, schema, term)?,
            Step::Cycle { ref chain } => datatypes::cycle(self, chain)?,

            Step::Suppose { left, right } => return self.suppose(left, right).map(equation),
            Step::Given { left, right, unit } => return self.given(left, right, unit).map(equation),
            Step::Transitivity { ref chain } => return self.transitivity(chain).map(equation),
            Step::Congruence { left, right, ref arguments } => {
                return self.congruence(left, right, arguments).map(equation);
            }
            Step::Canonize { left, right, theory, from } => {
                return self.canonize(left, right, theory, from).map(equation);
            }
            Step::Extension { name } => return self.extension(name).map(equation),
            Step::Solve { ref combination } => return linear::solve(self, combination).map(equation),
            Step::Polynomial { left, right, ref multiples } => {
                return nonlinear::polynomial(self, left, right, multiples).map(equation);
            }
            Step::AcMatch { symbol, equation: start, ref left, ref right } => {
                return products::ac_match(self, symbol, start, [left, right]).map(equation);
            }
            Step::CriticalPair { symbol, first, second, offset } => {
                return products::critical_pair(self, symbol, [first, second], offset).map(equation);
            }
        };
        // A clause has no hypotheses: it discharges those of the equations that it rests on.
        self.hypotheses.add_negated(&mut clause)?;
        Ok(Statement::Clause(clause.into()))
    }

    /// An earlier fact, on which the current step then rests.
    fn recall(&self, step: StepId) -> Result<&Statement> {
        let Fact { statement, support, rests_on } = entry(&self.facts, step, "step")?;
        let holds = step as usize >= self.inherited || self.context.assertions.is_in_force(*rests_on);
        ensure!(holds, "step {step} rests on an assertion that is no longer in force");
        self.rest_on(*rests_on);
        self.hypotheses.inherit(*support);
        Ok(statement)
    }

    fn rest_on(&self, assertion: Serial) {
        self.rests_on.set(self.rests_on.get().max(assertion));
    }

    pub fn clause(&self, step: StepId) -> Result<&[Literal]> {
        match self.recall(step)? {
            Statement::Clause(clause) => work::spend(clause.len()).map(|()| &**clause),
            Statement::Equation(_) => bail!("step {step} does not yield a clause"),
        }
    }

    /// An equation, and whether it is read from right to left.
    pub fn premise(&self, premise: Premise) -> Result<(&Equation, bool)> {
        match self.recall(premise / 2)? {
            Statement::Equation(equation) => Ok((equation, premise % 2 == 1)),
            Statement::Clause(_) => bail!("step {} does not yield an equation", premise / 2),
        }
    }

    /// The facts so far, those of the claims that this one continues included.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// The number of this claim's first step.
    pub fn first_step(&self) -> usize {
        self.inherited
    }

    /// Whether the last fact is the empty clause, and holds at this check.
    pub fn is_refutation(&self) -> bool {
        self.clause((self.facts.len() as u32).wrapping_sub(1)).is_ok_and(<[Literal]>::is_empty)
    }
}

impl Fact {
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Whether this rests on a `Suppose`.
    pub fn has_hypothesis(&self) -> bool {
        self.support.is_some()
    }
}

impl Equation {
    fn bytes(&self) -> usize {
        match self {
            Self::Terms(..) => 0,
            Self::Products(products) => 16 * (products.1[0].len() + products.1[1].len()),
            Self::Linear(form) => 24 * form.atoms.len(),
        }
    }
}
