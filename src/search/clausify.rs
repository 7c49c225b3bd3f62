//! Turns formulas into clauses over variables.
//!
//! A gate gets the clauses of a polarity only once a clause holds it in that polarity. At its first use
//! it gets no variable if it can be opened in place, so input that is in clausal form stays so.

use smallvec::{SmallVec, smallvec};

use super::ids::{Literal, Variable};
use super::{Meaning, Search, SearchStop};
use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::proof::gates::{self, Disjunction, LONGEST_NEGATED_DISTINCT};
use crate::proof::{Fact, Formula, Record};
use crate::term::{Op, SortId, TermId, Terms};
use crate::theory::combination::Workspace;

#[derive(Clone, Debug)]
pub(super) enum Task {
    Add(Disjunction, Fact),
    /// Give the literal the clauses by which it implies its formula.
    Define(Literal),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    variable: Option<Variable>,
    /// By polarity.
    is_opened: [bool; 2],
}

impl Search {
    pub fn assert(&mut self, workspace: &mut Workspace, assertions: &[TermId]) -> Result<(), SearchStop> {
        self.backtrack(0);
        let (terms, laws) = (&*workspace.terms, &self.combination.laws);
        self.combination.has_axioms |=
            assertions.iter().any(|&it| terms.has_quantifier(it) && !laws.covers(terms, it));
        self.combination.expect_input(workspace.terms, assertions.len());
        self.combination.is_taking_input = true;
        let outcome = assertions.iter().try_for_each(|&assertion| {
            self.add(workspace, &[Formula::of(workspace.terms, assertion)], Record::Assert(assertion))
                .map(drop)
        });
        self.combination.is_taking_input = false;
        outcome?;
        self.settle(workspace)
    }

    /// Adds a clause that is no part of the input, and so not worth probing.
    pub fn add_lemma(
        &mut self,
        workspace: &mut Workspace,
        clause: &[Formula],
        why: Record,
    ) -> Result<Fact, SearchStop> {
        let probes = std::mem::take(&mut self.probes);
        let outcome = self.add(workspace, clause, why);
        self.probes = probes;
        outcome
    }

    /// Makes a node of a term that no clause mentions.
    pub fn introduce(&mut self, workspace: &mut Workspace, term: TermId) -> Result<(), SearchStop> {
        self.node(workspace, term)?;
        self.settle(workspace)
    }

    fn add(
        &mut self,
        workspace: &mut Workspace,
        clause: &[Formula],
        why: Record,
    ) -> Result<Fact, SearchStop> {
        let fact = self.combination.log.add(why);
        self.add_clause(workspace, Disjunction::from_slice(clause), fact)?;
        self.settle(workspace).map(|()| fact)
    }

    #[inline]
    pub(super) fn has_pending_clauses(&self) -> bool {
        !(self.tasks.is_empty()
            && self.combination.to_split.is_empty()
            && self.combination.agenda.requests.is_empty())
    }

    /// Adds all clauses that are due. At the base level it also does the cheap propagation.
    pub(super) fn settle(&mut self, workspace: &mut Workspace) -> Result<(), SearchStop> {
        loop {
            self.tick(workspace)?;
            if let Some(node) = self.combination.to_split.pop() {
                self.split(workspace, node)?;
                continue;
            }
            if self.assignment.level() == 0 {
                self.propagate_at_base(workspace, None)?;
            }
            match self.tasks.pop() {
                Some(Task::Add(clause, fact)) => self.add_clause(workspace, clause, fact)?,
                Some(Task::Define(literal)) => self.define(workspace, literal)?,
                None => match self.combination.agenda.requests.pop() {
                    Some(request) => self.serve(workspace, request)?,
                    None => return Ok(()),
                },
            }
        }
    }

    #[inline]
    pub(super) fn known_literal(&self, formula: Formula) -> Option<Literal> {
        let variable = self.uses.get(formula.term()).variable?;
        Some(Literal::new(variable, formula.is_negated()))
    }

    /// Whether a gate may be replaced by its clauses. It may once, which keeps shared gates linear.
    fn may_open(&mut self, terms: &Terms, gate: Formula) -> bool {
        // Its clause may be true early on, but a model needs values for all its terms.
        if gate.is_negated() && terms.op(gate.term()) == Op::Distinct {
            return false;
        }
        let is_leaf = terms.arguments(gate.term()).is_empty();
        let known = self.uses.get_mut(gate.term());
        let was_opened = std::mem::replace(&mut known.is_opened[usize::from(gate.is_negated())], true);
        is_leaf || (!was_opened && known.variable.is_none())
    }

    pub(super) fn add_clause(
        &mut self,
        workspace: &mut Workspace,
        clause: Disjunction,
        fact: Fact,
    ) -> Result<(), SearchStop> {
        let Some((clause, fact)) = self.flatten(workspace.terms, clause, fact) else { return Ok(()) };
        match clause[..] {
            [] => return Err(SearchStop::Refuted(fact)),
            [only] if self.is_new_equation(workspace.terms, only) => return self.give(workspace, only, fact),
            [gate] if self.distribute(workspace.terms, None, gate, fact) => return Ok(()),
            [guard, gate]
                if workspace.terms.op(guard.term()) != Op::Equal
                    && self.known_literal(guard).is_some()
                    && self.distribute(workspace.terms, Some(guard), gate, fact) =>
            {
                return Ok(());
            }
            _ => {}
        }
        let mut literals = SmallVec::<[Literal; 8]>::new();
        for formula in clause {
            literals.push(self.require(workspace, formula)?);
        }
        literals.sort_unstable();
        literals.dedup();
        if literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(());
        }
        if literals.len() > 1 && self.assignment.level() == 0 {
            self.probes.consider(&literals);
        }
        self.insert(&mut literals, fact)
    }

    /// Opens nested disjunctions and drops false literals. A clause that is true already yields `None`.
    #[inline]
    fn flatten(
        &mut self,
        terms: &mut Terms,
        mut open: Disjunction,
        fact: Fact,
    ) -> Option<(Disjunction, Fact)> {
        let (mut flat, mut hints): (Disjunction, SmallVec<[Fact; 8]>) = (smallvec![], smallvec![fact]);
        open.reverse();
        while let Some(formula) = open.pop() {
            let known = self.known_literal(formula);
            match (known.and_then(|literal| self.lasting_value(literal)), gates::count_cases(terms, formula))
            {
                (Some(true), _) | (_, Some(0)) => return None,
                (Some(false), _) => hints.extend(known.map(|literal| self.unit(literal))),
                (None, Some(1)) if self.may_open(terms, formula) => {
                    let (case, parts) = gates::case(terms, formula, 0);
                    hints.push(self.combination.log.add(Record::Clausify { gate: formula, case }));
                    open.extend(parts.into_iter().rev());
                }
                (None, _) => flat.push(formula),
            }
        }
        if hints.len() == 1 {
            return Some((flat, fact));
        }
        let resolve = Record::Resolve { clause: flat[..].into(), hints: hints.into_iter().rev().collect() };
        Some((flat, self.combination.log.add(resolve)))
    }

    /// Replaces a clause by one for each case of its last formula, if that is a gate to open.
    fn distribute(&mut self, terms: &mut Terms, guard: Option<Formula>, gate: Formula, fact: Fact) -> bool {
        let Some(count) = gates::count_cases(terms, gate).filter(|_| self.may_open(terms, gate)) else {
            return false;
        };
        for place in (0..count).rev() {
            let (case, parts) = gates::case(terms, gate, place);
            let clause: Disjunction = guard.into_iter().chain(parts).collect();
            let hints = [fact, self.combination.log.add(Record::Clausify { gate, case })].into();
            let fact = self.combination.log.add(Record::Resolve { clause: clause[..].into(), hints });
            self.tasks.push(Task::Add(clause, fact));
        }
        true
    }

    fn is_new_equation(&self, terms: &Terms, formula: Formula) -> bool {
        !formula.is_negated()
            && terms.op(formula.term()) == Op::Equal
            && self.known_literal(formula).is_none()
    }

    /// An equation that simply holds needs no variable.
    fn give(&mut self, workspace: &mut Workspace, equation: Formula, unit: Fact) -> Result<(), SearchStop> {
        let sides = workspace.terms.arguments(equation.term());
        let (left, right) = (sides[0], sides[1]);
        let given = self.combination.log.equation(Record::Given { left, right, unit });
        self.combination.give(workspace, equation.term(), given).map_err(|stop| self.end_at_base(stop))
    }

    pub(super) fn node(&mut self, workspace: &mut Workspace, term: TermId) -> Result<Node, SearchStop> {
        self.combination.internalize(workspace, term).map_err(|stop| self.end_at_base(stop))
    }

    #[inline]
    pub(super) fn literal(
        &mut self,
        workspace: &mut Workspace,
        formula: Formula,
    ) -> Result<Literal, SearchStop> {
        match self.known_literal(formula) {
            Some(literal) => Ok(literal),
            None => Ok(Literal::new(self.add_variable(workspace, formula.term())?, formula.is_negated())),
        }
    }

    /// The literal of a formula, which from now on implies the formula.
    pub(super) fn require(
        &mut self,
        workspace: &mut Workspace,
        formula: Formula,
    ) -> Result<Literal, SearchStop> {
        let literal = self.literal(workspace, formula)?;
        let Meaning { is_required, owner, .. } = &mut self.meanings[literal.variable().index()];
        if !std::mem::replace(&mut is_required[usize::from(formula.is_negated())], true) {
            if let Some(owner) = *owner {
                self.combination.require(owner, literal.0);
                self.activity.insert(literal.variable());
            } else if formula.is_negated() && workspace.terms.op(formula.term()) == Op::Equal {
                self.combination.theories.note_disequality(workspace.terms, formula.term());
            } else if !matches!(workspace.terms.op(formula.term()), Op::Equal | Op::Apply(_) | Op::Witness(_))
            {
                self.tasks.push(Task::Define(literal));
            }
        }
        Ok(literal)
    }

    fn add_variable(&mut self, workspace: &mut Workspace, term: TermId) -> Result<Variable, SearchStop> {
        let variable = self.assignment.add_variable();
        self.uses.get_mut(term).variable = Some(variable);
        self.clauses.add_variable();
        self.activity.add_variable(variable);
        self.analysis.add_variable();
        let formula = Formula::of(workspace.terms, term);
        self.meanings.push(Meaning { formula, unit: None, is_required: [false; 2], owner: None });
        self.first_atoms.push(None);
        let literal = Literal::new(variable, false);
        let owner = self.combination.add_theory_atom(workspace, term, literal.0);
        let owner = owner.map_err(|stop| self.end_at_base(stop))?;
        self.meanings[variable.index()].owner = owner;
        match (workspace.terms.op(term), workspace.terms.arguments(term)) {
            (Op::Equal, &[left, right]) => {
                let (left, right) = (self.node(workspace, left)?, self.node(workspace, right)?);
                self.add_atom(workspace, (left, right), literal)?;
            }
            (Op::Distinct, parts) => {
                for part in SmallVec::<[TermId; 8]>::from_slice(parts) {
                    self.node(workspace, part)?;
                }
            }
            // A Boolean constant stays out of the closure until it is an argument.
            (Op::Apply(_), [_, ..]) if owner.is_none() => drop(self.node(workspace, term)?),
            _ => {}
        }
        Ok(variable)
    }

    fn define(&mut self, workspace: &mut Workspace, literal: Literal) -> Result<(), SearchStop> {
        let gate = self.formula(literal);
        if let Some(count) = gates::count_cases(workspace.terms, gate) {
            for place in (0..count).rev() {
                let (case, parts) = gates::case(workspace.terms, gate, place);
                // The clause of a false constant is a true one, which `add_clause` would drop.
                if parts.is_empty() {
                    let unit = self.combination.log.add(Record::Clausify { gate, case });
                    self.insert(&mut [!literal], unit)?;
                } else {
                    self.add_case(gate, (case, parts));
                }
            }
            return Ok(());
        }
        match (workspace.terms.op(gate.term()), gate.is_negated()) {
            (Op::Distinct, true) => {
                let limit =
                    format!("a negated distinct is past the limit of {LONGEST_NEGATED_DISTINCT} terms");
                return Err(GaveUp::Incomplete(limit).into());
            }
            (Op::Distinct, false) => {
                self.long_distincts.push(literal);
                self.combination.products.note_distinct(workspace.terms.arguments(gate.term()));
                self.combination.theories.note_disequality(workspace.terms, gate.term());
                let parts = workspace.terms.arguments(gate.term()).iter().copied();
                self.combination.theories.arithmetic.share(workspace.terms, parts);
            }
            (_, true) => self.skolemize(workspace.terms, gate.term()),
            (_, false) if self.combination.laws.covers(workspace.terms, gate.term()) => {}
            (_, false) => self.quantifiers.push(literal),
        }
        Ok(())
    }

    pub(super) fn add_case(&mut self, gate: Formula, (case, mut clause): (u64, Disjunction)) {
        clause.insert(0, !gate);
        self.tasks.push(Task::Add(clause, self.combination.log.add(Record::Clausify { gate, case })));
    }

    fn skolemize(&mut self, terms: &mut Terms, quantifier: TermId) {
        let witnesses = terms.witnesses(quantifier);
        let body = terms.instantiate(quantifier, &witnesses);
        let clause = smallvec![Formula::of(terms, quantifier), !Formula::of(terms, body)];
        self.tasks.push(Task::Add(clause, self.combination.log.add(Record::Skolemize(quantifier))));
    }

    /// Gives a Boolean node its two values, and an `ite` its two branches.
    fn split(&mut self, workspace: &mut Workspace, node: Node) -> Result<(), SearchStop> {
        let term = self.combination.closure.term(node);
        if workspace.terms.sort(term) == SortId::BOOL {
            let formula = Formula::of(workspace.terms, term);
            self.require(workspace, !formula)?;
            let literal = self.require(workspace, formula)?;
            self.add_atom(workspace, (node, Node::TRUE), literal)?;
        } else if let &[test, then, otherwise] = workspace.terms.arguments(term) {
            for (condition, branch) in [(false, otherwise), (true, then)] {
                let equation = workspace.terms.equal(term, branch);
                let [test, equation] = [test, equation].map(|part| Formula::of(workspace.terms, part));
                let fact = self.combination.log.add(Record::Branch { ite: term, condition });
                self.tasks.push(Task::Add(smallvec![test.negated_if(condition), equation], fact));
            }
        }
        Ok(())
    }
}
