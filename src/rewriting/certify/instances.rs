//! Instances of hypotheses, of axioms, and of the lemmas that completion has derived.

use smallvec::SmallVec;

use super::clauses::UnitPropagation;
use super::{Certifier, Proved, Scope};
use crate::proof::{Formula, Premise, Record};
use crate::rewriting::axiom::sides_of;
use crate::rewriting::flat::Flat;
use crate::rewriting::store::{
    ArgumentRange, Condition, Equation, EquationId, EquationOrigin, Rewritten, StepId,
};
use crate::stack::deep;
use crate::term::{Op, SortId, TermId};

/// A derived equation with variables, as a quantified formula.
#[derive(Clone, Debug)]
pub(super) struct Lemma {
    quantifier: TermId,
    sides: [TermId; 2],
    implied: UnitPropagation,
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
    fn instantiate(
        &mut self,
        quantifier: TermId,
        values: &[TermId],
        mut implied: UnitPropagation,
    ) -> UnitPropagation {
        let terms = values.iter().rev().copied().collect();
        implied.hints.push(self.log.add(Record::Instantiate { quantifier, terms }));
        implied
    }

    pub(super) fn instance(&mut self, equation: EquationId, arguments: ArgumentRange) -> Option<Proved> {
        let mut values = SmallVec::<[TermId; 6]>::new();
        for place in 0..self.store.equation(equation).variables.len() {
            values.push(self.write(self.store.arguments(arguments)[place].0.to));
        }
        let (sides, implied) = match self.store.equation(equation).origin {
            EquationOrigin::Hypothesis(literal) => {
                (sides_of(self.terms, literal), UnitPropagation::assuming(literal))
            }
            EquationOrigin::Derived { step, .. } if values.is_empty() => return self.prove(step),
            EquationOrigin::Derived { .. } => {
                let Lemma { quantifier, sides, implied } = self.lemma(equation)?;
                values.resize(self.terms.variables(quantifier).len(), TermId::TRUE);
                (sides, self.instantiate(quantifier, &values, implied))
            }
            EquationOrigin::Unrolled { .. } => {
                let Lemma { quantifier, sides, implied } = self.lemma(equation)?;
                let instance = self.instantiate(quantifier, &values, implied);
                return self.by_call(quantifier, sides, &values, arguments, instance);
            }
            EquationOrigin::Axiom { quantifier, conclusion, ref branches } => {
                let is_plain = branches.is_empty()
                    && conclusion == Formula::of(self.terms, self.terms.arguments(quantifier)[0]);
                let implied = self.instantiate(
                    quantifier,
                    &values,
                    UnitPropagation::assuming(Formula::of(self.terms, quantifier)),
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

    /// The side of an unrolled rule's condition that is no variable.
    fn call_of(&self, quantifier: TermId) -> TermId {
        let excuse = self.terms.arguments(self.terms.arguments(quantifier)[0])[0];
        let sides = sides_of(self.terms, !Formula::of(self.terms, excuse));
        sides[usize::from(matches!(self.terms.op(sides[0]), Op::Variable(_)))]
    }

    /// The instance of an unrolled rule, whose last argument is the normal form of its call.
    fn by_call(
        &mut self,
        quantifier: TermId,
        sides: [TermId; 2],
        values: &[TermId],
        arguments: ArgumentRange,
        instance: UnitPropagation,
    ) -> Option<Proved> {
        let form = self.store.arguments(arguments).last()?.0;
        let call = form
            .step
            .map_or(Some(Proved { from: form.to, to: form.to, premise: None }), |it| self.prove(it))?;
        let (from, to) = (self.substitute(self.call_of(quantifier), values), self.write(call.to));
        let (flat, to_written) = self.canonize(from)?;
        let premise = (flat == call.from).then(|| self.chain(&[to_written, call.premise]))?;
        let (condition, implied) = self.conclude(from, premise, to)?;
        let mut implied = self.shorten(condition, implied);
        let [left, right] = sides.map(|side| self.substitute(side, values));
        let parts = [!condition, self.literal_of(left, right)?].map(|literal| literal.to_term(self.terms));
        let body = self.terms.make(Op::Or, SortId::BOOL, &parts);
        implied.include(&instance);
        implied.hints.push(self.log.add(Record::Clausify { gate: Formula::of(self.terms, body), case: 0 }));
        let premise = self.suppose(left, right, implied);
        (self.terms.variables(quantifier).len() == values.len())
            .then(|| self.between(left, Some(premise), right))?
    }

    /// Gets from the instance of an axiom's body to that of its conclusion, and chooses its branches.
    #[inline(never)]
    fn by_conditions(
        &mut self,
        equation: EquationId,
        values: &[TermId],
        arguments: ArgumentRange,
        instance: UnitPropagation,
    ) -> Option<UnitPropagation> {
        let equation = self.store.equation(equation).clone();
        let EquationOrigin::Axiom { quantifier, conclusion, branches } = equation.origin else { return None };
        let (mut given, mut truths) = (UnitPropagation::default(), vec![]);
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
    ) -> Option<(Formula, UnitPropagation)> {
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
        let supposed = self.suppose(left, right, UnitPropagation::assuming(equality));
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
            implied.include(&UnitPropagation::assuming(!self.literal_of(ends[0], ends[1])?));
        }
        Some((!equality, self.shorten(!equality, implied)))
    }

    /// Proves the equation for the witnesses of its own quantified formula, and so proves that.
    fn lemma(&mut self, id: EquationId) -> Option<Lemma> {
        if let Some(lemma) = self.lemmas.get(&id) {
            return Some(lemma.clone());
        }
        let equation = self.store.equation(id).clone();
        let outer = std::mem::take(&mut self.scope);
        let lemma = deep(|| match equation.origin {
            EquationOrigin::Derived { step, ref variables } => {
                self.generalize(&equation, step, variables, None)
            }
            EquationOrigin::Unrolled { step, call } => {
                self.generalize(&equation, step, &equation.variables, Some(call))
            }
            _ => None,
        });
        self.scope = outer;
        self.lemmas.insert(id, lemma.clone()?);
        lemma
    }

    /// `step` proves the equation with the variables `in_step` for its own. It may assume that `call` equals
    /// the last of them, which then is a condition of the lemma.
    fn generalize(
        &mut self,
        equation: &Equation,
        step: StepId,
        in_step: &[Flat],
        call: Option<Flat>,
    ) -> Option<Lemma> {
        let mut sorts = vec![];
        for (index, &variable) in (0..).zip(&equation.variables) {
            sorts.insert(0, self.store.flats[variable].sort);
            let bound = self.terms.make(Op::Variable(index), sorts[0], &[]);
            self.note_written(variable, bound);
        }
        let sides = equation.sides.map(|side| self.write(side));
        let mut body = self.literal_of(sides[0], sides[1])?.to_term(self.terms);
        if let Some(call) = call {
            let (call, result) = (self.write(call), self.write(*equation.variables.last()?));
            let excuse = (!self.literal_of(call, result)?).to_term(self.terms);
            body = self.terms.make(Op::Or, SortId::BOOL, &[excuse, body]);
        }
        let (quantifier, witnesses) = self.quantify(sorts, body);
        self.scope = Scope::default();
        in_step.iter().zip(&witnesses).for_each(|(&variable, &witness)| self.note_written(variable, witness));
        let [left, right] = sides.map(|side| self.substitute(side, &witnesses));
        let premise = self.equate(left, Some(step), right)?;
        let mut implied = UnitPropagation::by(self.log.add(Record::Skolemize(quantifier)), &[]);
        let (_, mut proof) = self.conclude(left, premise, right)?;
        if call.is_some() {
            let counterexample = self.substitute(body, &witnesses);
            let gate = !Formula::of(self.terms, counterexample);
            implied.hints.extend([0, 1].map(|case| self.log.add(Record::Clausify { gate, case })));
            let condition = !Formula::of(self.terms, self.terms.arguments(counterexample)[0]);
            proof.assumptions.retain(|assumption| *assumption != condition);
        }
        implied.include(&proof);
        Some(Lemma { quantifier, sides, implied: self.shorten(Formula::of(self.terms, quantifier), implied) })
    }

    /// The closed formula, and its witnesses by index. The goal may be this very formula, with the witnesses
    /// among its constants: an idle variable then makes it another.
    fn quantify(&mut self, mut sorts: Vec<SortId>, body: TermId) -> (TermId, Vec<TermId>) {
        loop {
            let quantifier = self.terms.forall(sorts.clone(), body);
            let witnesses = self.terms.witnesses(quantifier);
            if witnesses.iter().all(|&witness| self.store.flats.known(witness).is_none()) {
                return (quantifier, witnesses.into_iter().rev().collect());
            }
            sorts.insert(0, SortId::BOOL);
        }
    }
}
