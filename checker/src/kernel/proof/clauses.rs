//! The steps that yield clauses. Each follows from the assertions and the clauses that it uses.

use super::{Clause, Equation, Proof};
use crate::Result;
use crate::format::{self, Premise, SortId, StepId, TermId};
use crate::kernel::sort::Sort;
use crate::kernel::term::{Head, Literal, Term};
use crate::theories::{datatypes, linear};

#[derive(Default)]
pub struct Assignment {
    /// By literal.
    is_true: Vec<bool>,
    trail: Vec<Literal>,
}

impl Proof<'_> {
    pub(super) fn assert(&self, term: TermId) -> Result<Clause> {
        let term = self.context.term(term)?;
        self.rest_on(self.context.assertions.serial_of(term).ok_or("the term is not an assertion in force")?);
        Ok(vec![self.context.terms.literal(term)])
    }

    pub(super) fn clausify(&mut self, gate: format::Literal, case: u64) -> Result<Clause> {
        const NO_CASE: &str = "the gate has no such case";
        let gate = self.context.literal(gate)?;
        let terms = &self.context.terms;
        let (head, arguments) = terms.view(gate.term());
        let case = usize::try_from(case).map_err(|_| NO_CASE)?;
        let plain = |term| terms.literal(term);
        // An argument with the sign of the gate.
        let signed = |term| if gate.is_negated() { !plain(term) } else { plain(term) };
        let mut clause = Vec::with_capacity(3);
        clause.push(!gate);
        match (head, gate.is_negated(), case, arguments) {
            (Head::True, true, 0, _) | (Head::False, false, 0, _) => {}
            (Head::And, false, ..) | (Head::Or, true, ..) => {
                clause.push(signed(*arguments.get(case).ok_or(NO_CASE)?))
            }
            (Head::And, true, 0, _) | (Head::Or, false, 0, _) => {
                clause.extend(arguments.iter().copied().map(signed))
            }
            (Head::Iff, _, 0, &[a, b]) => clause.extend([!plain(a), signed(b)]),
            (Head::Iff, _, 1, &[a, b]) => clause.extend([plain(a), !signed(b)]),
            (Head::Ite, _, 0, &[condition, a, _]) => clause.extend([!plain(condition), signed(a)]),
            (Head::Ite, _, 1, &[condition, _, b]) => clause.extend([plain(condition), signed(b)]),
            (Head::Distinct, false, ..) => {
                let (i, j) = (case / arguments.len(), case % arguments.len());
                ensure!(i < j, "{NO_CASE}");
                clause.push(!self.context.terms.literal_of(arguments[i], arguments[j])?);
            }
            (Head::Distinct, true, 0, _) => {
                let arguments = arguments.to_vec();
                for (i, &left) in arguments.iter().enumerate() {
                    for &right in &arguments[i + 1..] {
                        clause.push(self.context.terms.literal_of(left, right)?);
                    }
                }
            }
            _ => bail!("{NO_CASE}"),
        }
        Ok(clause)
    }

    pub(super) fn branch(&mut self, ite: TermId, holds: bool) -> Result<Clause> {
        let (ite, terms) = (self.context.term(ite)?, &self.context.terms);
        let (Head::Ite, &[condition, then, otherwise]) = terms.view(ite) else {
            bail!("the term is not an Ite")
        };
        ensure!(terms.kind(ite) != Sort::BOOL, "the Ite is Boolean");
        let condition = terms.literal(condition);
        let (excuse, branch) = if holds { (!condition, then) } else { (condition, otherwise) };
        Ok(vec![excuse, self.context.terms.literal_of(ite, branch)?])
    }

    pub(super) fn resolve(&mut self, literals: &[format::Literal], hints: &[StepId]) -> Result<Clause> {
        let mut clause = Vec::with_capacity(literals.len());
        for &literal in literals {
            clause.push(self.context.literal(literal)?);
        }
        let mut assignment = std::mem::take(&mut self.assignment);
        assignment.clear(self.context.terms.count());
        let has_conflict = self.propagate(&mut assignment, &clause, hints);
        self.assignment = assignment;
        ensure!(has_conflict?, "the hints lead to no conflict");
        Ok(clause)
    }

    /// Whether making `clause` false leads to a conflict through the hints.
    fn propagate(&self, assignment: &mut Assignment, clause: &[Literal], hints: &[StepId]) -> Result<bool> {
        for &literal in clause {
            if assignment.is_true[literal.index()] {
                return Ok(true);
            }
            assignment.make_true(!literal);
        }
        for &hint in hints {
            let literals = self.clause(hint)?.iter().copied();
            let mut open = literals.clone().filter(|&literal| !assignment.is_true[(!literal).index()]);
            let Some(first) = open.next() else { return Ok(true) };
            if open.all(|other| other == first) {
                assignment.make_true(first);
            } else {
                let is_satisfied = literals.clone().any(|literal| assignment.is_true[literal.index()]);
                ensure!(is_satisfied, "hint {hint} has two literals that are not false");
            }
        }
        Ok(false)
    }

    pub(super) fn instantiate(&mut self, quantifier: TermId, values: &[TermId]) -> Result<Clause> {
        let quantifier = self.context.term(quantifier)?;
        let instance = self.instance(quantifier, values)?;
        Ok(vec![!self.context.terms.literal(quantifier), self.context.terms.literal(instance)])
    }

    pub(super) fn axiom(&mut self, name: &str, sorts: &[SortId], values: &[TermId]) -> Result<Clause> {
        let sorts = self.context.sorts(sorts)?;
        let axiom = self.context.axioms.formula(&mut self.context.terms, name, sorts)?;
        let instance = if values.is_empty() { axiom } else { self.instance(axiom, values)? };
        let terms = &self.context.terms;
        Ok(match terms.view(instance) {
            (Head::Or, disjuncts) => disjuncts.iter().map(|&disjunct| terms.literal(disjunct)).collect(),
            _ => vec![terms.literal(instance)],
        })
    }

    fn instance(&mut self, quantifier: Term, values: &[TermId]) -> Result<Term> {
        let (values, terms) = (self.context.terms(values)?, &mut self.context.terms);
        let (variables, body) = terms.as_forall(quantifier).ok_or("the term is not a Forall")?;
        ensure!(values.len() == variables.len(), "there is not one term for each variable");
        for (&value, variable) in values.iter().zip(variables.to_vec()) {
            let sort = terms.sort(value)?;
            ensure!(
                terms.signature.sorts.is_at_or_below(sort, variable),
                "a term is not of its variable's sort"
            );
        }
        terms.substitute(body, &values)
    }

    pub(super) fn skolemize(&mut self, quantifier: TermId) -> Result<Clause> {
        let quantifier = self.context.term(quantifier)?;
        let terms = &mut self.context.terms;
        let instance = terms.counterexample(quantifier)?;
        Ok(vec![terms.literal(quantifier), !terms.literal(instance)])
    }

    pub(super) fn conclude(&mut self, equation: Premise) -> Result<Clause> {
        let (left, right) = self.between_terms(equation)?;
        Ok(vec![self.context.terms.literal_of(left, right)?])
    }

    pub(super) fn bottom(&self, equation: Premise) -> Result<Clause> {
        let is_absurd = match *self.premise(equation)?.0 {
            Equation::Terms(Term::TRUE, Term::FALSE) | Equation::Terms(Term::FALSE, Term::TRUE) => true,
            Equation::Terms(left, right) if datatypes::clash(&self.context.terms, left, right) => true,
            _ => linear::has_no_solution(self, equation)?,
        };
        ensure!(is_absurd, "the equation has a solution");
        Ok(Vec::new())
    }
}

impl Assignment {
    /// Makes no literal true, among those of so many terms.
    fn clear(&mut self, terms: usize) {
        self.trail.drain(..).for_each(|literal| self.is_true[literal.index()] = false);
        if self.is_true.len() < 2 * terms {
            // Fresh zeroed memory costs nothing until it is touched.
            self.is_true = vec![false; 4 * terms];
        }
    }

    fn make_true(&mut self, literal: Literal) {
        self.is_true[literal.index()] = true;
        self.trail.push(literal);
    }
}
