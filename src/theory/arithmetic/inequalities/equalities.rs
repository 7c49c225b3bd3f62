//! Equality atoms between numbers, tied by lemmas to the two bounds that they amount to.

use super::Inequalities;
use super::variables::Difference;
use crate::deadline::GaveUp;
use crate::proof::{Fact, Formula, Record};
use crate::term::{Interpreted, Rational, SortId, TermId, Terms};
use crate::theory::Context;
use crate::theory::arithmetic::simplex::{Side, Variable};

/// From so many equalities of one variable with numbers beyond its bounds, all get their lemmas at once.
const MANY_NUMBERS: usize = 32;

#[derive(Clone, Debug)]
pub struct Equality {
    pub atom: TermId,
    pub hypothesis: u32,
    /// An atom of the input gets its lemmas at once, and any other only when a model would break them.
    is_input: bool,
    /// By sign, true first: whether a clause holds it, and whether it has its lemmas.
    pub is_required: [bool; 2],
    pub has_lemmas: [bool; 2],
}

/// A literal that bounds the difference of two sides by zero, and the multiple of its negation that is
/// exactly that difference or its opposite.
type Half = (Formula, Rational);

impl Inequalities {
    pub fn add_equality(&mut self, terms: &Terms, atom: TermId, hypothesis: u32, is_input: bool) {
        let equality =
            Equality { atom, hypothesis, is_input, is_required: [false; 2], has_lemmas: [false; 2] };
        self.equalities.insert(hypothesis / 2, equality);
        self.equalities_of_terms.insert(atom, hypothesis / 2);
        // Were the search to try each of many, the closure would refute all the others every time.
        if let Some(variable) = self.excluding_variable(terms, terms.arguments(atom)) {
            let excluded = self.excluded_numbers.entry(variable).or_default();
            excluded.push(hypothesis);
            if excluded.len() == MANY_NUMBERS {
                self.untied.extend(excluded.iter());
            } else if excluded.len() > MANY_NUMBERS {
                self.untied.push(hypothesis);
            }
        }
    }

    /// The variable of one side, if the other is a number that its bounds exclude.
    fn excluding_variable(&self, terms: &Terms, sides: &[TermId]) -> Option<Variable> {
        let number = sides.iter().find_map(|&side| terms.as_number(side))?.clone().into();
        let variable = sides.iter().find_map(|&side| self.variables.of_term(side))?;
        let excludes = |side: Side| {
            self.simplex.limit(variable, side).is_some_and(|limit| side.excludes(limit, &number))
        };
        Side::BOTH.into_iter().any(excludes).then_some(variable)
    }

    pub fn require(&mut self, hypothesis: u32) {
        if let Some(equality) = self.equalities.get_mut(&(hypothesis / 2)) {
            equality.is_required[usize::from(hypothesis != equality.hypothesis)] = true;
            self.untied.extend(equality.is_input.then_some(hypothesis));
        }
    }

    pub(super) fn tie_input_equalities(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        while let Some(hypothesis) = self.untied.pop() {
            context.deadline.check()?;
            self.tie(context, hypothesis)?;
        }
        Ok(())
    }

    /// Gives the lemmas by which this literal of an equality implies, or denies, its two bounds.
    pub(super) fn tie(&mut self, context: &mut Context, hypothesis: u32) -> Result<(), GaveUp> {
        let Some(equality) = self.equalities.get_mut(&(hypothesis / 2)) else { return Ok(()) };
        let (atom, is_negated, positive) =
            (equality.atom, hypothesis != equality.hypothesis, equality.hypothesis);
        if std::mem::replace(&mut equality.has_lemmas[usize::from(is_negated)], true) {
            return Ok(());
        }
        let &[left, right] = context.terms.arguments(atom) else { return Ok(()) };
        let (equal, halves) = (Formula::of(context.terms, atom), self.halves(context, left, right)?);
        if is_negated {
            let hints = trichotomy(context, (left, right), &halves);
            let clause = [equal, !halves[0].0, !halves[1].0];
            context.lemma(&clause, Record::Resolve { clause: clause.into(), hints });
        } else {
            let supposed = context.log.equation(Record::Suppose { left, right, hypothesis: positive });
            for (half, sign) in halves.into_iter().zip([Rational::ONE, Rational::MINUS_ONE]) {
                let clause = [!equal, half.0];
                context.lemma(
                    &clause,
                    Record::Farkas { literals: [half].into(), equations: [(supposed, sign)].into() },
                );
            }
        }
        Ok(())
    }

    /// `left <= right` and `left >= right`, by atoms that are known already where there are such.
    fn halves(&mut self, context: &mut Context, left: TermId, right: TermId) -> Result<[Half; 2], GaveUp> {
        let difference = self.difference(context.terms, left, right)?;
        Ok([(Interpreted::AtMost, Side::Upper), (Interpreted::AtLeast, Side::Lower)].map(|(head, side)| {
            if let Difference::Scaled { scale, variable, zero_at } = &difference
                && let Some(atom) =
                    self.atoms.find(*variable, side.flipped_if(scale.is_negative()), &zero_at.clone().into())
            {
                let atom = &self.atoms[atom];
                return (atom.formula(side.flipped_if(scale.is_negative())), &scale.abs() / &atom.scale);
            }
            let comparison = context.terms.apply_interpreted(head, &[left, right], SortId::BOOL);
            (Formula::of(context.terms, comparison), Rational::ONE)
        }))
    }
}

/// The clauses which refute that both halves hold of sides that differ.
fn trichotomy(context: &mut Context, (left, right): (TermId, TermId), halves: &[Half; 2]) -> Box<[Fact]> {
    let mut hints = vec![];
    for ((half, multiple), sides) in halves.iter().zip([[right, left], [left, right]]) {
        let less = context.terms.apply_interpreted(Interpreted::Less, &sides, SortId::BOOL);
        let literals =
            [(!*half, multiple.clone()), (!Formula::of(context.terms, less), Rational::ONE)].into();
        hints.push(context.log.add(Record::Farkas { literals, equations: [].into() }));
    }
    hints.push(context.log.add(trichotomy_axiom(context.terms, left, right)));
    hints.into()
}

/// The clause that two numbers are equal, or one is the smaller.
pub fn trichotomy_axiom(terms: &Terms, left: TermId, right: TermId) -> Record {
    Record::Axiom { name: "trichotomy", sorts: [terms.sort(left)][..].into(), terms: [left, right].into() }
}
