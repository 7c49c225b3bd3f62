//! The steps that yield clauses. Each is a proof of `False` from the opposites of its literals.

use acx_check::format::{Premise, Step, StepId};
use acx_check::inspect::{self, Equation, Head, Literal, Sort, Term};
use rustc_hash::FxHashSet;

use super::text::{ATOM, call, nest};
use super::{Export, Result, hypothesis, refuse};

impl Export<'_, '_> {
    pub(super) fn prove_clause(
        &mut self,
        number: StepId,
        step: &Step,
        opposites: &[Literal],
    ) -> Result<String> {
        let context = &self.proof.context;
        match *step {
            Step::Assert { term } => {
                let formula = context.term(term)?;
                Ok(format!("{} {}", self.deny(formula), self.assertion(formula)?))
            }
            Step::Clausify { gate, case } => self.clausify(context.literal(gate)?, case as usize),
            Step::Branch { ite, condition } => {
                let ite = context.term(ite)?;
                let (branch, equation) = self.branch(ite, condition)?;
                self.contradict(ite, branch, &equation)
            }
            Step::Resolve { ref hints, .. } => self.resolve(opposites, hints),
            Step::Instantiate { quantifier, ref terms } => {
                let quantifier = context.term(quantifier)?;
                let (instance, proof) = self.instantiate(quantifier, &self.affirm(quantifier), terms)?;
                Ok(format!("{} {proof}", self.deny(instance)))
            }
            Step::Axiom { ref name, ref sorts, ref terms } => {
                let (axiom, lemma) = self.listed_axiom(name, sorts)?;
                let (instance, proof) =
                    if terms.is_empty() { (axiom, lemma) } else { self.instantiate(axiom, &lemma, terms)? };
                Ok(match self.terms().view(instance) {
                    (Head::Or, disjuncts) => format!("{} {proof}", self.deny_all(disjuncts)),
                    _ => format!("{} {proof}", self.deny(instance)),
                })
            }
            Step::Skolemize { quantifier } => self.skolemize(context.term(quantifier)?),
            Step::Conclude { equation } => {
                let (left, right) = self.proof.between_terms(equation)?;
                self.contradict(left, right, &self.premise(equation))
            }
            Step::Bottom { equation } => self.bottom(equation),
            Step::Farkas { ref literals, ref equations } => self.farkas(literals, equations),
            Step::Datatype { schema, term } => self.datatype_axiom(schema, context.term(term)?),
            Step::Operator { application, .. } => self.define_operator(number, application),
            Step::Cycle { ref chain } => self.cycle(chain),
            _ => refuse(format!("the step {}", inspect::rule(step).0)),
        }
    }

    /// A proof of a formula whose literal is a hypothesis.
    pub(super) fn affirm(&self, formula: Term) -> String {
        hypothesis(self.terms().literal(formula))
    }

    /// A proof of the negation of a formula whose opposite literal is a hypothesis.
    pub(super) fn deny(&self, formula: Term) -> String {
        let literal = self.terms().literal(formula);
        if literal.is_negated() { call("Rule.twice", [hypothesis(!literal)]) } else { hypothesis(!literal) }
    }

    /// Likewise for their disjunction.
    pub(super) fn deny_all(&self, disjuncts: &[Term]) -> String {
        let Some((&last, others)) = disjuncts.split_last() else { return "False.elim".into() };
        nest("Rule.neither", others.iter().map(|&other| self.deny(other)), &self.deny(last))
    }

    /// A proof of `literal`, from a step whose other literals are false.
    pub(super) fn propagate(&self, literal: Literal, step: StepId) -> String {
        let refutation = format!("(fun {} => {})", hypothesis(!literal), self.cite(step));
        if literal.is_negated() { refutation } else { call("Rule.contra", [refutation]) }
    }

    fn resolve(&self, opposites: &[Literal], hints: &[StepId]) -> Result<String> {
        let (mut known, mut proof) = (FxHashSet::from_iter(opposites.iter().copied()), String::new());
        if let Some(&negative) = opposites.iter().find(|&&it| it.is_negated() && known.contains(&!it)) {
            return Ok(format!("{} {}", hypothesis(negative), hypothesis(!negative)));
        }
        for &hint in hints {
            let needed = &self.citations[&hint].hypotheses;
            let mut missing = needed.iter().filter(|&literal| !known.contains(literal));
            match (missing.next(), missing.next()) {
                (None, _) => return Ok(proof + &self.cite(hint)),
                (Some(&opposite), None) if known.insert(!opposite) => {
                    proof += &format!(
                        "have {} := {};\n  ",
                        hypothesis(!opposite),
                        self.propagate(!opposite, hint)
                    );
                }
                _ => {}
            }
        }
        refuse("hints that lead to no conflict")
    }

    fn clausify(&mut self, gate: Literal, case: usize) -> Result<String> {
        let (head, parts, given) =
            (self.terms().head(gate.term()), self.arguments(gate.term()), hypothesis(gate));
        let (yes, no) = (|place: usize| self.affirm(parts[place]), |place: usize| self.deny(parts[place]));
        Ok(match (head, gate.is_negated(), case) {
            (Head::True | Head::And, true, _) => {
                let last = parts.last().map_or("True.intro".into(), |&last| self.affirm(last));
                format!("{given} {}", nest("And.intro", (0..parts.len().saturating_sub(1)).map(yes), &last))
            }
            (Head::False | Head::Or, false, _) => format!("{} {given}", self.deny_all(&parts)),
            (Head::And, false, _) => {
                format!("{} {}", no(case), component(["And.left", "And.right"], case, parts.len(), &given))
            }
            (Head::Or, true, _) => {
                format!(
                    "{} {}",
                    component(["Rule.not_left", "Rule.not_right"], case, parts.len(), &given),
                    yes(case)
                )
            }
            (Head::Iff, false, 0) => format!("{} (Iff.mp {given} {})", no(1), yes(0)),
            (Head::Iff, false, _) => format!("{} (Iff.mpr {given} {})", no(0), yes(1)),
            (Head::Iff, true, 0) => format!("{given} (iff_of_true {} {})", yes(0), yes(1)),
            (Head::Iff, true, _) => format!("{given} (iff_of_false {} {})", no(0), no(1)),
            (Head::Ite, is_negated, _) => {
                let (branch, equation) = self.branch(gate.term(), case == 0)?;
                match is_negated {
                    true => format!("{given} (Eq.mpr {equation} {})", self.affirm(branch)),
                    false => format!("{} (Eq.mp {equation} {given})", self.deny(branch)),
                }
            }
            (_, false, _) => self.differ(&parts, case / parts.len(), case % parts.len(), &given)?,
            (_, true, _) => format!("{given} {}", self.all_differ(&parts)?),
        })
    }

    /// One branch of an `Ite`, and the proof that it is the whole.
    fn branch(&mut self, ite: Term, holds: bool) -> Result<(Term, String)> {
        let parts = self.arguments(ite);
        let [then, otherwise] = [self.term(parts[1])?.at(ATOM), self.term(parts[2])?.at(ATOM)];
        Ok(match holds {
            true => (parts[1], call("Rule.ite_true", [then, otherwise, self.affirm(parts[0])])),
            false => (parts[2], call("Rule.ite_false", [then, otherwise, self.deny(parts[0])])),
        })
    }

    /// Contradicts the equation of two members of a `Distinct` that is `given`.
    fn differ(&mut self, members: &[Term], first: usize, second: usize, given: &str) -> Result<String> {
        let rest = nest("Rule.distinct_tail", vec![String::new(); first], given);
        let is_later = nest(".tail", vec!["_".to_owned(); second - first - 1], "(.head _)");
        let (literal, is_reversed) = self.equality(members[first], members[second])?;
        Ok(format!("Rule.distinct_head {rest} {is_later} {}", oriented(&hypothesis(literal), is_reversed)))
    }

    fn all_differ(&mut self, members: &[Term]) -> Result<String> {
        let mut rows = Vec::new();
        for (place, &first) in members.iter().enumerate() {
            let mut row = Vec::new();
            for &second in &members[place + 1..] {
                let (literal, is_reversed) = self.equality(first, second)?;
                let denial = hypothesis(!literal);
                row.push(if is_reversed { call("Rule.unequal", [denial]) } else { denial });
            }
            rows.push(nest("Rule.apart_cons", row, "Rule.apart_nil"));
        }
        Ok(nest("Rule.distinct_cons", rows, "Rule.distinct_nil"))
    }

    /// The literal of `left = right`, and whether it is written the other way round.
    pub(super) fn equality(&mut self, left: Term, right: Term) -> Result<(Literal, bool)> {
        let literal = self.proof.context.terms.literal_of(left, right)?;
        Ok((literal, self.terms().kind(left) != Sort::BOOL && self.arguments(literal.term())[0] != left))
    }

    /// `False`, from a proof of `left = right` and the opposite of its literal.
    pub(super) fn contradict(&mut self, left: Term, right: Term, proof: &str) -> Result<String> {
        let (literal, is_reversed) = self.equality(left, right)?;
        Ok(match right {
            _ if self.terms().kind(left) != Sort::BOOL => {
                format!("{} {}", hypothesis(!literal), oriented(proof, is_reversed))
            }
            Term::TRUE => format!("{} (of_eq_true {proof})", self.deny(left)),
            _ => format!("of_eq_false {proof} {}", self.affirm(left)),
        })
    }

    /// Likewise with the opposite of the formula that equates them, which on `Bool` is an `Iff`.
    pub(super) fn contradict_equation(&mut self, left: Term, right: Term, proof: &str) -> Result<String> {
        if self.terms().kind(left) != Sort::BOOL {
            return self.contradict(left, right, proof);
        }
        let equivalence = self.proof.context.terms.equation(left, right)?;
        Ok(format!("{} (Iff.of_eq {proof})", self.deny(equivalence)))
    }

    fn bottom(&mut self, equation: Premise) -> Result<String> {
        let &Equation::Terms(left, right) = self.proof.premise(equation)?.0 else {
            return self.unsolvable(equation);
        };
        let proof = self.cite(equation / 2);
        match self.terms().head(left) {
            _ if right == Term::TRUE => Ok(format!("of_eq_true {proof}")),
            Head::True => Ok(format!("Eq.mp {proof} True.intro")),
            Head::Constructor(of) => {
                Ok(format!("Eq.mp (congrArg {} {proof} :) True.intro", self.tester(of)?))
            }
            _ => self.unsolvable(equation),
        }
    }
}

pub fn oriented(proof: &str, is_reversed: bool) -> String {
    if is_reversed { call("Eq.symm", [proof]) } else { proof.into() }
}

/// Takes one of `count` parts from a proof about their nesting to the right.
pub fn component([left, right]: [&str; 2], place: usize, count: usize, whole: &str) -> String {
    let rest = format!("({right} ").repeat(place) + whole + &")".repeat(place);
    if place + 1 == count { rest } else { call(left, [rest]) }
}
