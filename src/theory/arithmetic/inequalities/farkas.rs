//! Conflicts and propagations, as weighted sums of bounds.

use super::propagation::{BoundSource, Implication};
use super::{Inequalities, Why};
use crate::closure::Closure;
use crate::proof::{Fact, Formula, Log, Premise, Record};
use crate::term::Rational;
use crate::theory::Cause;
use crate::theory::arithmetic::simplex::{BoundId, Side};

/// A `Farkas` step in the making.
#[derive(Default)]
pub struct Farkas {
    pub literals: Vec<(Formula, Rational)>,
    equations: Vec<(Premise, Rational)>,
}

impl Farkas {
    /// Begins with the negation of a literal that the clause concludes.
    pub fn concluding(literal: Formula, multiple: Rational) -> Self {
        Self { literals: vec![(literal, multiple)], equations: vec![] }
    }

    pub fn record(self) -> Record {
        Record::Farkas { literals: self.literals.into(), equations: self.equations.into() }
    }
}

impl Inequalities {
    /// Adds positive multiples of bounds to a step, and appends the hypotheses on which they rest.
    pub(super) fn add_bounds(
        &self,
        (closure, log): (&mut Closure, &mut Log),
        step: &mut Farkas,
        bounds: impl IntoIterator<Item = (BoundId, Rational)>,
        hypotheses: &mut Vec<u32>,
    ) {
        for (bound, multiple) in bounds {
            let side = self.simplex[bound].side;
            match &self.simplex[bound].why {
                &Why::Atom(atom) => {
                    let atom = &self.atoms[atom];
                    hypotheses.push(atom.hypothesis(side));
                    step.literals.push((!atom.formula(side), &multiple / &atom.scale));
                }
                Why::Equation { source, scale } => {
                    let Some(equation) = source.equation(closure, log) else { continue };
                    closure.collect_hypotheses(log, equation, hypotheses);
                    let multiple = &multiple / scale;
                    step.equations.push((equation, if side == Side::Upper { multiple } else { -&multiple }));
                }
                Why::Trial(_) => unreachable!("a trial is undone before anything is explained"),
            }
        }
    }

    pub fn explain(
        &self,
        closure: &mut Closure,
        log: &mut Log,
        cause: Cause,
        hypotheses: &mut Vec<u32>,
    ) -> Fact {
        let Implication { atom, side, source } = self.implications[cause.index()];
        let atom = &self.atoms[atom];
        let (weight, bounds) = match source {
            BoundSource::Bound(bound) => (Rational::ONE, vec![(bound, Rational::ONE)]),
            BoundSource::Definition { slack, height } => {
                let summands =
                    (0..=self.simplex.definition(slack).len()).map(|place| self.summand(slack, place));
                let own = summands.clone().find(|&(variable, _)| variable == atom.variable);
                let own = own.map_or(Rational::ONE, |(_, factor)| factor.clone());
                let others = summands.filter(|&(variable, _)| variable != atom.variable);
                let bounds = others.filter_map(|(variable, factor)| {
                    let side = side.flipped_if(factor.is_negative() == own.is_negative());
                    Some((self.simplex.bound_before(variable, side, height as usize)?, factor.abs()))
                });
                (own.abs(), bounds.collect())
            }
        };
        let mut step = Farkas::concluding(atom.formula(side), &weight / &atom.scale);
        self.add_bounds((closure, log), &mut step, bounds, hypotheses);
        log.add(step.record())
    }
}
