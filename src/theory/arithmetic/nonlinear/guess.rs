//! Looks for a model by fixing so many variables that every monomial is linear in the others.
//!
//! Tangents only approach a curve, and may never reach a point on it.

use rustc_hash::FxHashSet;

use super::refinement::Point;
use crate::term::{Rational, TermId};

/// The variables to fix, each with a simple number near its value. Each `attempt` picks others, and later
/// ones keep more digits.
pub fn fixed_values(point: &Point, attempt: u32) -> Vec<(TermId, Rational)> {
    let mut variables: Vec<TermId> =
        point.values.keys().copied().filter(|&it| point.monomials.is_factor(it)).collect();
    variables.sort_unstable();
    let first = attempt as usize % variables.len().max(1);
    variables.rotate_left(first);
    let (scale, half) = (Rational::from(1i64 << (attempt / 2 % 12)), &Rational::ONE / &Rational::from(2));
    let (mut free, mut fixed) = (FxHashSet::default(), vec![]);
    for variable in variables {
        free.insert(variable);
        let mut monomials = point.monomials.having(variable);
        if monomials
            .any(|monomial| monomial.factors().iter().filter(|factor| free.contains(factor)).count() > 1)
        {
            free.remove(&variable);
            let value = &point.values[&variable];
            let rounded = &(&(value * &scale) + &half).floor() / &scale;
            fixed.push((variable, if value.denominator().bits() <= 8 { value.clone() } else { rounded }));
        }
    }
    fixed
}
