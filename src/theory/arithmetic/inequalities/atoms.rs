//! Comparisons as bounds on one variable each, kept in order.

use super::Inequalities;
use super::variables::Difference;
use crate::deadline::GaveUp;
use crate::id::id;
use crate::proof::{Formula, Record};
use crate::term::{Interpreted, Rational, TermId, Terms};
use crate::theory::Context;
use crate::theory::arithmetic::simplex::{Delta, Side, Variable};

id!(AtomId);

#[derive(Clone, Debug)]
pub struct Atom {
    pub variable: Variable,
    /// By side: the bound that the atom or its negation states. No value lies between the two.
    pub limits: [Delta; 2],
    /// The literal that states the upper bound, as a formula and as the search knows it.
    upper: (Formula, u32),
    /// How often the variable occurs in the comparison. It is positive.
    pub scale: Rational,
    /// Whether it was made to be split on.
    pub is_split: bool,
}

impl Atom {
    #[inline]
    pub fn formula(&self, side: Side) -> Formula {
        self.upper.0.negated_if(side == Side::Lower)
    }

    #[inline]
    pub fn hypothesis(&self, side: Side) -> u32 {
        self.upper.1 ^ u32::from(side == Side::Lower)
    }

    #[inline]
    pub fn limit(&self, side: Side) -> &Delta {
        &self.limits[side as usize]
    }
}

#[derive(Debug, Default)]
pub struct Atoms {
    all: Vec<Atom>,
    /// By half the hypothesis.
    of_hypotheses: Vec<Option<AtomId>>,
    /// By variable, in the order of their limits.
    of_variables: Vec<Vec<AtomId>>,
}

impl std::ops::Index<AtomId> for Atoms {
    type Output = Atom;

    #[inline]
    fn index(&self, atom: AtomId) -> &Atom {
        &self.all[atom.index()]
    }
}

impl Atoms {
    pub fn add_variable(&mut self) {
        self.of_variables.push(vec![]);
    }

    /// The atom of a literal, and the side on which the literal bounds its variable.
    #[inline]
    pub fn of(&self, hypothesis: u32) -> Option<(AtomId, Side)> {
        let atom = (*self.of_hypotheses.get(hypothesis as usize / 2)?)?;
        Some((atom, Side::Upper.flipped_if(self[atom].upper.1 != hypothesis)))
    }

    #[inline]
    pub fn on(&self, variable: Variable) -> &[AtomId] {
        &self.of_variables[variable.index()]
    }

    /// The places among a variable's atoms of those whose literals on this side follow from a bound at
    /// `limit`, but not from one at `known`.
    #[inline]
    pub fn between(
        &self,
        variable: Variable,
        side: Side,
        limit: &Delta,
        known: Option<&Delta>,
    ) -> std::ops::Range<usize> {
        let atoms = self.on(variable);
        let border = |limit: &Delta| {
            atoms.partition_point(|&atom| {
                side.excludes(self[atom].limit(side), limit) == (side == Side::Upper)
            })
        };
        match side {
            Side::Upper => border(limit)..known.map_or(atoms.len(), border),
            Side::Lower => known.map_or(0, border)..border(limit),
        }
    }

    /// An atom with a literal that states exactly this bound.
    pub fn find(&self, variable: Variable, side: Side, limit: &Delta) -> Option<AtomId> {
        let atoms = self.on(variable);
        let place = atoms.binary_search_by(|&atom| self[atom].limit(side).cmp(limit)).ok()?;
        Some(atoms[place])
    }

    fn add(&mut self, atom: Atom) -> AtomId {
        let (id, slot) = (AtomId::at(self.all.len()), atom.upper.1 as usize / 2);
        let place = self.on(atom.variable).partition_point(|&other| self[other].limits <= atom.limits);
        self.of_variables[atom.variable.index()].insert(place, id);
        self.of_hypotheses.resize(self.of_hypotheses.len().max(slot + 1), None);
        self.of_hypotheses[slot] = Some(id);
        self.all.push(atom);
        id
    }
}

/// The smaller side, the larger one, and whether they must differ.
pub fn sides(terms: &Terms, comparison: TermId) -> Option<(TermId, TermId, bool)> {
    match (terms.interpreted(comparison)?, terms.arguments(comparison)) {
        (Interpreted::Less, &[small, large]) | (Interpreted::Greater, &[large, small]) => {
            Some((small, large, true))
        }
        (Interpreted::AtMost, &[small, large]) | (Interpreted::AtLeast, &[large, small]) => {
            Some((small, large, false))
        }
        _ => None,
    }
}

impl Inequalities {
    pub fn add_comparison(
        &mut self,
        context: &mut Context,
        term: TermId,
        hypothesis: u32,
    ) -> Result<(), GaveUp> {
        let Some((small, large, is_strict)) = sides(context.terms, term) else { return Ok(()) };
        let formula = Formula::of(context.terms, term);
        let (scale, variable, zero_at) = match self.difference(context.terms, small, large)? {
            Difference::Scaled { scale, variable, zero_at } => (scale, variable, zero_at),
            Difference::Number(number) => {
                let truth = formula.negated_if(!(number.is_negative() || (number.is_zero() && !is_strict)));
                let literals = [(truth, Rational::ONE)].into();
                context.lemma(&[truth], Record::Farkas { literals, equations: [].into() });
                return Ok(());
            }
        };
        self.is_active = true;
        // With a negative scale it is the negation that bounds the variable from above.
        let is_flipped = scale.is_negative();
        let epsilon = if is_strict == is_flipped { Rational::ZERO } else { Rational::MINUS_ONE };
        let upper = Delta { real: zero_at, epsilon };
        let limits = if self.is_int(variable) {
            [(&upper.floor() + &Rational::ONE).into(), upper.floor().into()]
        } else {
            [Delta { real: upper.real.clone(), epsilon: &upper.epsilon + &Rational::ONE }, upper]
        };
        let upper = (formula.negated_if(is_flipped), hypothesis ^ u32::from(is_flipped));
        let atom = self.atoms.add(Atom {
            variable,
            limits,
            upper,
            scale: scale.abs(),
            is_split: self.integers.splits.remove(&term),
        });
        self.new_atoms.push(atom);
        Ok(())
    }
}
