//! Instances of hypotheses, of axioms, and of the lemmas that completion has derived.

use smallvec::SmallVec;

use super::clauses::Implied;
use super::{Certifier, Proved, Scope};
use crate::proof::{Formula, Premise, Record};
use crate::rewriting::axiom::sides_of;
use crate::rewriting::budget::deep;
use crate::rewriting::flat::Flat;
use crate::rewriting::store::{Condition, EquationId, Origin, Rewritten, Span, StepId};
use crate::term::{Op, SortId, TermId};

/// A derived equation with variables, as a quantified formula.
#[derive(Clone, Debug)]
pub(super) struct Lemma {
    quantifier: TermId,
    sides: [TermId; 2],
    implied: Implied,
}

impl Certifier<'_> {
    /// `values` are by index. The part of `pattern` that has variables is small, and binds none.
    fn substitute(&mut self, pattern: TermId, values: &[TermId]) -> TermId {
        match self.terms.op(pattern) {
            Op::Variable(index) => values[index as usize],
            _ if self.terms.free_variables(pattern) == 0 => pattern,
            op => {
                let mut arguments = SmallVec::<[TermId; 4]>::from_slice(self.terms.arguments(pattern));
                arguments.iter_mut().for_each(|argument| *argument = self.substitute(*argument, values));
                self.terms.make(op, self.terms.sort(pattern), &arguments)
            }
        }
    }

    #[inline]
    fn instantiate(&mut self, quantifier: TermId, values: &[TermId], mut implied: Implied) -> Implied {
        let terms = values.iter().rev().copied().collect();
        implied.hints.push(self.log.add(Record::Instantiate { quantifier, terms }));
        implied
    }

    pub(super) fn instance(&mut self, equation: EquationId, arguments: Span) -> Option<Proved> {
        let mut values = SmallVec::<[TermId; 6]>::new();
        for place in 0..self.store.equation(equation).variables.len() {
            values.push(self.write(self.store.arguments(arguments)[place].0.to));
        }
        let (sides, implied) = match self.store.equation(equation).origin {
            Origin::Hypothesis(literal) => (sides_of(self.terms, literal), Implied::assuming(literal)),
            Origin::Derived { step, .. } if values.is_empty() => return self.prove(step),
            Origin::Derived { .. } => {
                let Lemma { quantifier, sides, implied } = self.lemma(equation)?;
                values.resize(self.terms.variables(quantifier).len(), TermId::TRUE);
                (sides, self.instantiate(quantifier, &values, implied))
            }
            Origin::Axiom { quantifier, conclusion, ref branches } => {
                let is_plain = branches.is_empty()
                    && conclusion == Formula::of(self.terms, self.terms.arguments(quantifier)[0]);
                let implied = self.instantiate(
                    quantifier,
                    &values,
                    Implied::assuming(Formula::of(self.terms, quantifier)),
                );
                let implied = if is_plain {
                    implied
                } else {
                    self.by_conditions(equation, &values, arguments, implied)?
                };
                (sides_of(self.terms, conclusion), implied)
            }
        };
        let [left, right] = sides.map(|side| self.substitute(side, &values));
        let premise = self.suppose(left, right, implied);
        self.between(left, Some(premise), right)
    }

    /// Gets from the instance of an axiom's body to that of its conclusion, and chooses its branches.
    #[inline(never)]
    fn by_conditions(
        &mut self,
        equation: EquationId,
        values: &[TermId],
        arguments: Span,
        instance: Implied,
    ) -> Option<Implied> {
        let equation = self.store.equation(equation).clone();
        let Origin::Axiom { quantifier, conclusion, branches } = equation.origin else { return None };
        let (mut given, mut truths) = (Implied::default(), vec![]);
        for (place, condition) in equation.conditions.iter().enumerate() {
            let forms = [0, 1].map(|side| self.store.arguments(arguments)[values.len() + 2 * place + side].0);
            let (literal, implied) = self.condition(condition, values, forms)?;
            given.include(&implied);
            truths.push(literal);
        }
        for (ite, holds) in branches {
            let ite = self.substitute(ite, values);
            let [test, branch] = [0, if holds { 1 } else { 2 }].map(|place| self.terms.arguments(ite)[place]);
            let mut implied =
                self.derive(&given, &truths, test, Formula::of(self.terms, test).negated_if(!holds))?;
            implied.hints.push(self.log.add(Record::Branch { ite, condition: holds }));
            let premise = self.suppose(ite, branch, implied);
            self.branches.insert(ite, (branch, premise));
        }
        if conclusion == Formula::of(self.terms, self.terms.arguments(quantifier)[0]) {
            return Some(instance);
        }
        let body = self.terms.instantiate(quantifier, &values.iter().rev().copied().collect::<Vec<_>>());
        let goal = self.substitute(conclusion.term(), values);
        given.include(&instance);
        truths.push(Formula::of(self.terms, body));
        self.derive(&given, &truths, body, Formula::of(self.terms, goal).negated_if(conclusion.is_negated()))
    }

    /// The instance of a condition, from the normal forms of its sides.
    fn condition(
        &mut self,
        condition: &Condition,
        values: &[TermId],
        forms: [Rewritten; 2],
    ) -> Option<(Formula, Implied)> {
        let [left, right] = sides_of(self.terms, condition.literal).map(|side| self.substitute(side, values));
        let ends = forms.map(|form| self.write(form.to));
        let (to_left, to_right) =
            (self.equate(left, forms[0].step, ends[0])?, self.equate(right, forms[1].step, ends[1])?);
        if condition.are_equal {
            let premise = self.chain(&[to_left, to_right.map(Premise::reversed)]);
            let (literal, implied) = self.conclude(left, premise, right)?;
            return Some((literal, self.shorten(literal, implied)));
        }
        let equality = self.literal_of(left, right)?;
        let supposed = self.suppose(left, right, Implied::assuming(equality));
        let premise = self.chain(&[to_left.map(Premise::reversed), Some(supposed), to_right])?;
        let is_absurd = self.terms.sort(left).is_numeric() && {
            let difference = self.store.flats.minus(forms[0].to, forms[1].to);
            self.store.flats.as_number(difference).is_some()
        };
        let mut implied = self
            .discharge(premise, if is_absurd { Record::Bottom(premise) } else { Record::Conclude(premise) });
        implied.assumptions.retain(|assumption| *assumption != equality);
        if !is_absurd {
            // That the normal forms differ is a hypothesis, or else the search finds it true.
            implied.include(&Implied::assuming(!self.literal_of(ends[0], ends[1])?));
        }
        Some((!equality, self.shorten(!equality, implied)))
    }

    /// Proves the equation for the witnesses of its own quantified formula, and so proves that.
    fn lemma(&mut self, id: EquationId) -> Option<Lemma> {
        if let Some(lemma) = self.lemmas.get(&id) {
            return Some(lemma.clone());
        }
        let equation = self.store.equation(id).clone();
        let Origin::Derived { step, variables } = equation.origin else { return None };
        let outer = std::mem::take(&mut self.scope);
        let lemma = deep(|| self.generalize(equation.sides, &equation.variables, step, &variables));
        self.scope = outer;
        self.lemmas.insert(id, lemma.clone()?);
        lemma
    }

    /// `step` proves `sides`, but with the variables `in_step` for `variables`.
    fn generalize(
        &mut self,
        sides: [Flat; 2],
        variables: &[Flat],
        step: StepId,
        in_step: &[Flat],
    ) -> Option<Lemma> {
        let mut sorts = vec![];
        for (index, &variable) in (0..).zip(variables) {
            sorts.insert(0, self.store.flats[variable].sort);
            let bound = self.terms.make(Op::Variable(index), sorts[0], &[]);
            self.note_written(variable, bound);
        }
        let sides = sides.map(|side| self.write(side));
        let body = self.literal_of(sides[0], sides[1])?.to_term(self.terms);
        let (quantifier, witnesses) = loop {
            let quantifier = self.terms.forall(sorts.clone(), body);
            let mut witnesses = self.terms.witnesses(quantifier);
            // The goal may be this very formula, and its witnesses constants. An idle variable makes it another.
            if witnesses.iter().all(|&witness| self.store.flats.known(witness).is_none()) {
                witnesses.reverse();
                break (quantifier, witnesses);
            }
            sorts.insert(0, SortId::BOOL);
        };
        self.scope = Scope::default();
        in_step.iter().zip(&witnesses).for_each(|(&variable, &witness)| self.note_written(variable, witness));
        let [left, right] = sides.map(|side| self.substitute(side, &witnesses));
        let premise = self.equate(left, Some(step), right)?;
        let (_, mut implied) = self.conclude(left, premise, right)?;
        implied.hints.push(self.log.add(Record::Skolemize(quantifier)));
        Some(Lemma { quantifier, sides, implied: self.shorten(Formula::of(self.terms, quantifier), implied) })
    }
}
