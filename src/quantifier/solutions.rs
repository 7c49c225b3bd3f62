//! The values that the body's own equations and bounds suggest for a variable.
//!
//! In `x = f(y) => P(x)` only `f(y)` is worth trying for `x`. In `l <= i < u => P(i)`, `l` and `u - 1` are.

use smallvec::SmallVec;

use super::axiom::{Axiom, MOST_VARIABLES, ShapeHead, ShapeId, Solution, VariableSet, bit};
use crate::term::{Op, Rational, SortId, collect_like_terms};

const MOST_SOLUTIONS: usize = 48;

/// A linear form over shapes.
type Summands = SmallVec<[(ShapeId, Rational); 4]>;

pub fn find(axiom: &mut Axiom) -> Vec<Solution> {
    let disjuncts = axiom.junctions((axiom.body, true), false);
    let mut found = vec![];
    let polarities = axiom.polarities();
    let both = axiom.body_shapes().flat_map(|id| [(id, false), (id, true)]);
    for (id, is_positive) in
        both.filter(|&(id, is_positive)| polarities[id.index()][usize::from(is_positive)])
    {
        let shape = axiom.shape(id);
        let &[left, right] = &shape.parts[..] else { continue };
        let is_only = !is_positive && disjuncts.contains(&(id, false));
        // The difference between the sides at which the literal only just fails.
        let (offset, is_only): (i64, _) = match (&shape.head, is_positive) {
            _ if found.len() >= MOST_SOLUTIONS => break,
            (ShapeHead::Connective(Op::Equal), false) => (0, is_only),
            (ShapeHead::Connective(Op::Equal), true) => (1, false),
            (ShapeHead::Comparison { is_strict: false }, false)
            | (ShapeHead::Comparison { is_strict: true }, true) => (0, false),
            (ShapeHead::Comparison { .. }, false) => (-1, false),
            (ShapeHead::Comparison { .. }, true) => (1, false),
            _ => continue,
        };
        if axiom.shape(left).sort.is_numeric() {
            let solved = solve(axiom, [left, right], &Rational::from(offset));
            found.extend(solved.into_iter().map(|(variable, value)| Solution { variable, value, is_only }));
        } else if !is_positive {
            for (side, value) in [(left, right), (right, left)] {
                let variable =
                    own_variable(axiom, side).filter(|&variable| can_define(axiom, variable, value));
                found.extend(variable.map(|variable| Solution { variable, value, is_only }));
            }
        }
    }
    found
}

/// These variables, and those that they determine.
pub fn determined(axiom: &Axiom, mut bound: VariableSet) -> VariableSet {
    while let Some(next) =
        axiom.solutions.iter().find(|solution| solution.is_only && solution.is_ready(axiom, bound))
    {
        bound |= bit(next.variable);
    }
    bound
}

impl Solution {
    /// Whether its variable is open, and those of its value are bound.
    pub fn is_ready(&self, axiom: &Axiom, bound: VariableSet) -> bool {
        bound & bit(self.variable) == 0 && axiom.shape(self.value).variables & !bound == 0
    }
}

fn own_variable(axiom: &Axiom, id: ShapeId) -> Option<usize> {
    match axiom.shape(id).head {
        ShapeHead::Variable(variable) if variable < axiom.sorts.len().min(MOST_VARIABLES) => Some(variable),
        _ => None,
    }
}

fn can_define(axiom: &Axiom, variable: usize, value: ShapeId) -> bool {
    let shape = axiom.shape(value);
    shape.size.is_some() && shape.variables & (bit(variable) | !axiom.own_variables()) == 0
}

/// Solves `left - right = offset` for each variable that can be isolated.
fn solve(axiom: &mut Axiom, [left, right]: [ShapeId; 2], offset: &Rational) -> Vec<(usize, ShapeId)> {
    let (mut constant, mut summands) = (-offset, Summands::new());
    for (side, sign) in [(left, Rational::ONE), (right, Rational::MINUS_ONE)] {
        let shape = axiom.shape(side);
        if let ShapeHead::Sum(inner, coefficients) = &shape.head {
            constant = &constant + &(inner * &sign);
            summands
                .extend(shape.parts.iter().zip(coefficients).map(|(&part, factor)| (part, factor * &sign)));
        } else {
            summands.push((side, sign));
        }
    }
    collect_like_terms(&mut summands);
    let (sort, mut solved) = (axiom.shape(left).sort, vec![]);
    for (id, coefficient) in summands.iter().take(MOST_SOLUTIONS) {
        let others = summands.iter().filter(|(other, _)| other != id);
        let Some(variable) = own_variable(axiom, *id) else { continue };
        if axiom.shape(*id).sort == sort
            && (sort == SortId::REAL || coefficient.is_unit())
            && others.clone().all(|&(other, _)| can_define(axiom, variable, other))
        {
            let scale = &Rational::MINUS_ONE / coefficient;
            let (parts, factors) = others.map(|(other, factor)| (*other, factor * &scale)).unzip();
            solved
                .push((variable, axiom.add_shape(ShapeHead::Sum(&constant * &scale, factors), sort, parts)));
        }
    }
    solved
}
