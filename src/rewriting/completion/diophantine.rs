//! The minimal solutions in natural numbers of one homogeneous linear equation.

use std::collections::BTreeSet;

use smallvec::{SmallVec, smallvec};

use crate::rewriting::budget::RewriteBudget;

pub type MinimalSolution = SmallVec<[u32; 8]>;

/// The minimal non-zero `x` with `sum of coefficients[i] * x[i] = 0`, by Clausen and Fortenbacher's
/// search. `may_grow(x, i)` can forbid to raise `x[i]`. A spent budget cuts the list short.
pub fn minimal_solutions(
    coefficients: &[i64],
    may_grow: impl Fn(&[u32], usize) -> bool,
    budget: &mut RewriteBudget,
) -> Vec<MinimalSolution> {
    let mut solutions: Vec<MinimalSolution> = vec![];
    let mut frontier: BTreeSet<(MinimalSolution, i64)> = [(smallvec![0; coefficients.len()], 0)].into();
    while !frontier.is_empty() {
        let mut next = BTreeSet::new();
        for (vector, defect) in frontier {
            if budget.spend((coefficients.len() + solutions.len() / 4) as u64).is_err() {
                return solutions;
            }
            for (place, &coefficient) in coefficients.iter().enumerate() {
                if (coefficient < 0) == (defect > 0) && may_grow(&vector, place) {
                    let mut larger = vector.clone();
                    larger[place] += 1;
                    if !solutions.iter().any(|known| known.iter().zip(&larger).all(|(a, b)| a <= b)) {
                        next.insert((larger, defect + coefficient));
                    }
                }
            }
        }
        solutions
            .extend(next.iter().filter(|candidate| candidate.1 == 0).map(|candidate| candidate.0.clone()));
        next.retain(|candidate| candidate.1 != 0);
        frontier = next;
    }
    solutions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_basis_of_stickels_example() {
        let mut budget = RewriteBudget::default();
        budget.limit = 10_000;
        let mut basis = minimal_solutions(&[2, 1, 1, -2, -1], |_, _| true, &mut budget);
        basis.sort();
        let expected = [
            [0, 0, 1, 0, 1],
            [0, 0, 2, 1, 0],
            [0, 1, 0, 0, 1],
            [0, 1, 1, 1, 0],
            [0, 2, 0, 1, 0],
            [1, 0, 0, 0, 2],
            [1, 0, 0, 1, 0],
        ];
        assert_eq!(basis, expected.map(|solution| MinimalSolution::from_slice(&solution)));
    }
}
