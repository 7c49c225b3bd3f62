//! The steps that yield equations.

use acx_check::format::{Premise, Step, StepId, TermId, Theory};
use acx_check::inspect::{self, Equation, Head, Sort, Term};

use super::clauses::oriented;
use super::text::{ATOM, RELATION, Text, balance, bind, call, inferred};
use super::{Citation, Export, Result, hypothesis, refuse};

/// An argument in a congruence.
pub enum Argument {
    Kept(Text),
    /// Its sort, and the proof that it equals the new one.
    Replaced(Sort, String),
}

impl Export<'_, '_> {
    pub(super) fn equation_text(&mut self, step: StepId) -> Result<String> {
        let sides = match self.proof.premise(2 * step)?.0 {
            &Equation::Terms(left, right) => self.texts_of(&[left, right])?,
            Equation::Linear(_) => vec![self.form_text(2 * step)?, Text::numeral(&0)],
            Equation::Products(products) => {
                let (monoid, [left, right]) = (**products).clone();
                vec![self.product_text(monoid, &left)?, self.product_text(monoid, &right)?]
            }
        };
        Ok(Text::infix("=", RELATION, &sides).to_string())
    }

    pub(super) fn prove_equation(&mut self, number: StepId, step: &Step) -> Result<String> {
        let sides = self.proof.between_terms(2 * number);
        match *step {
            Step::Given { unit, .. } => {
                let (left, right) = sides?;
                let literal = self.equality(left, right)?.0;
                self.equation_from(left, right, &self.propagate(literal, unit))
            }
            Step::Transitivity { ref chain } => {
                let links = Vec::from_iter(chain.iter().map(|&link| self.premise(link)));
                Ok(balance("Eq.trans", &links).unwrap_or_default())
            }
            Step::Congruence { ref arguments, .. } => self.congruence_step(sides?, arguments),
            Step::Extension { .. } => Ok("Eq.refl _".into()),
            Step::Canonize { theory: Theory::Records, .. } => self.record_law(sides?),
            Step::Canonize { theory: Theory::Arithmetic, from, .. } => self.same_form(sides?, from),
            Step::Canonize { theory: Theory::Laws { symbol }, from, .. } => {
                self.by_laws(self.proof.context.head(symbol)?, sides?, from)
            }
            Step::Solve { ref combination } => self.solve(2 * number, combination),
            Step::Polynomial { ref multiples, .. } => self.polynomial(sides?, multiples),
            Step::AcMatch { equation, ref left, ref right, .. } => {
                self.ac_match(number, equation, [left, right])
            }
            Step::CriticalPair { first, second, offset, .. } => {
                self.critical_pair(number, [first, second], offset)
            }
            _ => refuse(format!("the step {}", inspect::rule(step).0)),
        }
    }

    /// A proof of an earlier equation, in the direction in which it is read.
    pub(super) fn premise(&self, premise: Premise) -> String {
        oriented(&self.cite(premise / 2), premise % 2 == 1)
    }

    /// A `Suppose` needs no theorem.
    pub(super) fn supposition(&mut self, left: TermId, right: TermId) -> Result<Citation> {
        let (left, right) = self.proof.context.sides(left, right)?;
        let literal = self.equality(left, right)?.0;
        Ok(Citation {
            proof: self.equation_from(left, right, &hypothesis(literal))?,
            hypotheses: vec![literal],
        })
    }

    /// A proof of `left = right` from one of its literal.
    fn equation_from(&mut self, left: Term, right: Term, proof: &str) -> Result<String> {
        let (literal, is_reversed) = self.equality(left, right)?;
        Ok(match right {
            _ if self.terms().kind(left) != Sort::BOOL => oriented(proof, is_reversed),
            Term::TRUE => call("eq_true", [proof]),
            _ if literal.is_negated() => call("eq_false", [proof]),
            _ => call("eq_false", [call("Rule.twice", [proof])]),
        })
    }

    fn congruence_step(
        &mut self,
        (left, right): (Term, Term),
        premises: &[Option<Premise>],
    ) -> Result<String> {
        let (head, range, before) = (self.terms().head(left), self.terms().kind(left), self.arguments(left));
        let mut premises = premises.to_vec();
        if before != self.terms().arguments(left) {
            premises.reverse();
        }
        let (mut arguments, mut replaced) = (Vec::new(), Vec::new());
        for (&argument, premise) in before.iter().zip(premises) {
            replaced
                .push(premise.map_or(Ok(argument), |it| self.proof.between_terms(it).map(|sides| sides.1))?);
            arguments.push(match premise {
                Some(premise) => Argument::Replaced(self.terms().kind(argument), self.premise(premise)),
                None => Argument::Kept(self.term(argument)?),
            });
        }
        let mut links = Vec::from_iter(self.congruence(head, range, arguments)?);
        links.extend(self.permute(head, &replaced, &self.arguments(right))?);
        Ok(balance("Eq.trans", &links).unwrap_or("Eq.refl _".into()))
    }

    /// A proof whose type Lean can infer. `None` if no argument is replaced.
    pub(super) fn congruence(
        &mut self,
        head: Head,
        range: Sort,
        arguments: Vec<Argument>,
    ) -> Result<Option<String>> {
        let (mut texts, mut holes, mut sorts, mut proofs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for argument in arguments {
            match argument {
                Argument::Kept(text) => texts.push(text),
                Argument::Replaced(sort, proof) => {
                    let hole = Text::atom(format!("arg{}", holes.len()));
                    texts.push(hole.clone());
                    holes.push(hole);
                    sorts.push(self.sort(sort)?);
                    proofs.push(proof);
                }
            }
        }
        let Some((first, others)) = proofs.split_first() else { return Ok(None) };
        let function = bind("fun", &holes, &sorts, &self.apply(head, range, &texts)?).at(ATOM);
        let closings: String = others.iter().map(|proof| format!(" {proof})")).collect();
        Ok(Some(inferred(
            &("(congr ".repeat(others.len()) + &call("congrArg", [&function, first]) + &closings),
        )))
    }
}
