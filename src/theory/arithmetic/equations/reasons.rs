//! Why a row holds, as a sum of equations that is spelt out only when someone asks.

use smallvec::SmallVec;

use crate::id::id;
use crate::proof::{Log, Premise, Record};
use crate::term::{Rational, collect_like_terms};

id!(
    /// A sum of equations, by its last summand.
    Reason
);

/// A reason with more summands becomes a step of its own, so that they are not copied again and again.
const LONGEST_COPY: usize = 4;

#[derive(Clone, Debug)]
struct Link {
    earlier: Option<Reason>,
    equation: Premise,
    factor: Rational,
}

/// Equations with their factors.
#[derive(Debug, Default)]
pub struct Sum(SmallVec<[(Premise, Rational); 8]>);

impl Sum {
    #[inline]
    pub fn add(&mut self, equation: Premise, factor: Rational) {
        let factor = if equation.is_reversed() { -&factor } else { factor };
        self.0.push((equation.fact().into(), factor));
    }

    /// `None` if everything cancels.
    pub fn equation(&mut self, log: &mut Log) -> Option<Premise> {
        collect_like_terms(&mut self.0);
        match &self.0[..] {
            [] => None,
            [(only, factor)] if factor.is_unit() => Some(only.reversed_if(factor.is_negative())),
            parts => Some(log.equation(Record::Solve(parts.into()))),
        }
    }
}

#[derive(Debug, Default)]
pub struct Reasons {
    links: Vec<Link>,
    /// How many links there were at each decision.
    levels: Vec<usize>,
}

impl Reasons {
    #[inline]
    pub fn extend(&mut self, earlier: Option<Reason>, equation: Premise, factor: Rational) -> Reason {
        self.links.push(Link { earlier, equation, factor });
        Reason::at(self.links.len() - 1)
    }

    /// Adds `factor` times the reason to `sum`.
    #[inline]
    pub fn add_to(&mut self, log: &mut Log, sum: &mut Sum, reason: Option<Reason>, factor: &Rational) {
        let Some(reason) = reason else { return };
        if self.summands(reason).nth(LONGEST_COPY).is_some() {
            self.condense(log, reason);
        }
        self.summands(reason).for_each(|link| sum.add(link.equation, &link.factor * factor));
    }

    fn summands(&self, reason: Reason) -> impl Iterator<Item = &Link> {
        let link = |reason: Reason| &self.links[reason.index()];
        std::iter::successors(Some(link(reason)), move |later| later.earlier.map(link))
    }

    fn condense(&mut self, log: &mut Log, reason: Reason) {
        let mut sum = Sum::default();
        self.summands(reason).for_each(|link| sum.add(link.equation, link.factor.clone()));
        let Some(equation) = sum.equation(log) else { return };
        if self.levels.first().is_some_and(|&base| reason.index() < base) {
            log.pin(equation.fact());
        }
        self.links[reason.index()] = Link { earlier: None, equation, factor: Rational::ONE };
    }

    pub fn push_level(&mut self) {
        self.levels.push(self.links.len());
    }

    pub fn backtrack(&mut self, level: usize) {
        self.links.truncate(self.levels[level]);
        self.levels.truncate(level);
    }
}
