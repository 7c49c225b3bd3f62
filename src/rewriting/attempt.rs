//! One attempt to refute a set of literals: completion under one order, with an eye on the goals.

use rustc_hash::FxHashSet;

use super::budget::Spent;
use super::completion::AxiomCompletion;
use super::flat::Flat;
use super::order::PathOrder;
use super::precedence::{FreeSymbols, SymbolRanks};
use super::store::{EquationId, Rewritten, StepId, Store};
use super::unroll::LARGE_TERM;
use crate::term::TermId;

/// The literals of an implicant, as rewriting sees them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Literals {
    pub axioms: Vec<EquationId>,
    pub hypotheses: Vec<EquationId>,
    /// The sides of the disequations.
    pub goals: Vec<[(TermId, Flat); 2]>,
    /// The terms whose normal forms another theory may need.
    pub shared: Vec<(TermId, Flat)>,
}

/// An equation for the search. A side is a term of its own, or one that is yet to be written.
#[derive(Clone, Copy, Debug)]
pub struct DerivedEquation {
    pub sides: [(Option<TermId>, Flat); 2],
    pub step: Option<StepId>,
}

pub enum CompletionStatus {
    /// An equation that contradicts a literal.
    Refuted(DerivedEquation),
    /// All is oriented and normalised, and the critical pairs come next.
    Normalized,
    Saturated,
}

#[derive(Debug)]
pub struct Refutation {
    free_symbols: FreeSymbols,
    literals: Literals,
    pub completion: AxiomCompletion,
    /// How far the sides of each goal have been rewritten, and the shared terms.
    goals: Vec<[Rewritten; 2]>,
    shared: Vec<Rewritten>,
    is_normalized: bool,
    /// The goals are normalised again only when other work has cost as much.
    next_look: u64,
    pub is_saturated: bool,
    pub spent: u64,
}

impl Refutation {
    pub fn new(free_symbols: FreeSymbols) -> Self {
        Self {
            free_symbols,
            literals: Literals::default(),
            completion: AxiomCompletion::new(PathOrder::default()),
            goals: vec![],
            shared: vec![],
            is_normalized: false,
            next_look: 0,
            is_saturated: false,
            spent: 0,
        }
    }

    /// Goes on if the literals include the old ones. Otherwise only the lemmas of the axioms are kept.
    pub fn take(&mut self, store: &mut Store, literals: &Literals) {
        if *literals == self.literals {
            return;
        }
        let old: FxHashSet<EquationId> = self.literals.hypotheses.iter().copied().collect();
        let new: Vec<EquationId> =
            literals.hypotheses.iter().copied().filter(|it| !old.contains(it)).collect();
        let has_same_axioms = literals.axioms == self.literals.axioms;
        if has_same_axioms && new.len() + old.len() == literals.hypotheses.len() {
            self.completion.add(store, &new);
        } else {
            let lemmas = if has_same_axioms { self.completion.lemmas(store) } else { vec![] };
            let sides: Vec<_> = literals.axioms.iter().map(|&axiom| store.equation(axiom).sides).collect();
            let precedence = SymbolRanks::choose(&store.flats, &sides, self.free_symbols);
            store.flats.budget.spent += 20 * sides.len() as u64;
            self.completion = AxiomCompletion::new(PathOrder::new(precedence));
            let inputs = literals.goals.iter().flatten().chain(&literals.shared).map(|input| input.1);
            let stated = literals.hypotheses.iter().flat_map(|&it| store.equation(it).sides);
            self.completion.unrolls = inputs.chain(stated).any(|input| store.flats[input].size > LARGE_TERM);
            [&literals.hypotheses, &literals.axioms, &lemmas]
                .into_iter()
                .for_each(|it| self.completion.add(store, it));
        }
        self.goals = literals.goals.iter().map(|goal| goal.map(|side| side.1.into())).collect();
        self.shared = literals.shared.iter().map(|shared| shared.1.into()).collect();
        (self.literals, self.is_normalized, self.is_saturated) = (literals.clone(), false, false);
    }

    pub fn is_normalized(&self) -> bool {
        self.is_normalized
    }

    pub fn run(&mut self, store: &mut Store) -> Result<CompletionStatus, Spent> {
        if !self.is_normalized {
            self.completion.assume_apart(self.goals.iter().map(|goal| goal.map(|side| side.to)).collect());
            self.completion.orient_urgent(store)?;
            let refutation = self.look_at_goals(store)?;
            self.is_normalized = refutation.is_none();
            return Ok(refutation.map_or(CompletionStatus::Normalized, CompletionStatus::Refuted));
        }
        loop {
            let has_more = self.completion.advance(store)?;
            if (!has_more || store.flats.budget.spent >= self.next_look)
                && let Some(refutation) = self.look_at_goals(store)?
            {
                return Ok(CompletionStatus::Refuted(refutation));
            } else if !has_more {
                self.is_saturated = true;
                return Ok(CompletionStatus::Saturated);
            }
        }
    }

    fn rewrite_further(
        completion: &mut AxiomCompletion,
        store: &mut Store,
        form: &mut Rewritten,
    ) -> Result<(), Spent> {
        let next = completion.normal_form(store, form.to)?;
        *form = Rewritten { to: next.to, step: store.chain(form.step, next.step) };
        Ok(())
    }

    fn look_at_goals(&mut self, store: &mut Store) -> Result<Option<DerivedEquation>, Spent> {
        if let Some(pair) = self.completion.findings.iter().find(|pair| pair.sides[0] <= Flat::FALSE) {
            return Ok(Some(DerivedEquation {
                sides: pair.sides.map(|side| (None, side)),
                step: Some(pair.step),
            }));
        }
        let start = store.flats.budget.spent;
        for (forms, goal) in self.goals.iter_mut().zip(&self.literals.goals) {
            forms.iter_mut().try_for_each(|form| Self::rewrite_further(&mut self.completion, store, form))?;
            if forms[0].to == forms[1].to {
                let sides = goal.map(|(term, flat)| (Some(term), flat));
                let step = store.chain(forms[0].step, forms[1].step.map(|step| step.reversed_if(true)));
                return Ok(Some(DerivedEquation { sides, step }));
            }
        }
        self.completion.assume_apart(self.goals.iter().map(|goal| goal.map(|side| side.to)).collect());
        let spent = store.flats.budget.spent;
        self.next_look = if self.is_normalized { 2 * spent - start } else { spent };
        Ok(None)
    }

    /// What the axioms say of the shared terms and of numbers, beyond what this has given before.
    pub fn findings(&mut self, store: &mut Store) -> Result<Vec<DerivedEquation>, Spent> {
        let mut findings = vec![];
        for (form, &(term, flat)) in self.shared.iter_mut().zip(&self.literals.shared) {
            Self::rewrite_further(&mut self.completion, store, form)?;
            findings.push(DerivedEquation { sides: [(Some(term), flat), (None, form.to)], step: form.step });
        }
        let pairs = self.completion.findings.iter();
        findings.extend(pairs.map(|pair| DerivedEquation {
            sides: pair.sides.map(|side| (None, side)),
            step: Some(pair.step),
        }));
        findings.retain(|finding| finding.step.is_some_and(|step| store.sources(step).has_axiom));
        Ok(findings)
    }
}
