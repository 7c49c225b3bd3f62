//! Multiplies out sums of sums of linear equations.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{By, Fact, Log, Premise, Record};
use crate::term::Rational;

/// How many summands are opened for one sum. More would cost more time than the shorter clauses save.
const MOST_OPENED: usize = 48;

/// A `Solve` with more summands than this, and numbers past a machine word, is slow to check.
const LONGEST_SPARSE: usize = 8;

type Summands = SmallVec<[(Premise, Rational); 8]>;

/// How many equations add up to this one, if it is a sum at all when read as a linear form.
fn count_summands(record: &Record) -> Option<usize> {
    match record {
        Record::Solve(parts) => Some(parts.len()),
        Record::Transitivity(chain) => Some(chain.len()),
        Record::Canonize { by: By::Arithmetic, from, .. } => Some(from.iter().len()),
        _ => None,
    }
}

fn for_each_summand(record: &Record, mut visit: impl FnMut(Premise, &Rational)) {
    match record {
        Record::Solve(parts) => parts.iter().for_each(|(part, factor)| visit(*part, factor)),
        Record::Transitivity(chain) => chain.iter().for_each(|&link| visit(link, &Rational::ONE)),
        Record::Canonize { from: Some(from), .. } => visit(*from, &Rational::ONE),
        _ => {}
    }
}

impl Log {
    /// Rewrites a `Solve` so that it no longer rests on hypotheses that cancel out of it. With `x = 5` and
    /// `y = z`, the rows of `x + y` and `x + z` both use the first equation, but their difference does not.
    pub fn cancel_hypotheses(&mut self, solve: Fact, mut fill_in: impl FnMut(&mut Log, Fact)) {
        if !self.mark_cancelled(solve) {
            return;
        }
        let mut opened = 0;
        let mut summands = self.multiply_out(solve, |log, fact| {
            log.is_hypothetical(fact) && opened <= MOST_OPENED && {
                fill_in(log, fact);
                count_summands(log.record(fact)).is_some_and(|count| {
                    opened += count;
                    opened <= MOST_OPENED
                })
            }
        });
        if summands.iter().any(|(part, factor)| factor.is_zero() && self.is_hypothetical(part.fact())) {
            summands.retain(|(_, factor)| !factor.is_zero());
            self.restate(solve, summands);
        }
    }

    /// Turns the steps of a dense elimination into one, which takes the checker quadratic time and not
    /// cubic. No step is opened twice, so a certificate with many such results at most doubles.
    pub(super) fn fuse_dense_steps(&mut self, solve: Fact, opened: &mut FxHashSet<Fact>) {
        let is_dense = |log: &Log, fact| match log.record(fact) {
            Record::Solve(parts) if parts.len() > LONGEST_SPARSE && !log.is_hypothetical(fact) => {
                parts.iter().any(|(_, factor)| factor.bits() > 64)
            }
            _ => false,
        };
        // An equation is a short sum of the rows of its sides.
        let is_part = |log: &Log, fact| match log.record(fact) {
            Record::Solve(parts) if !log.is_hypothetical(fact) => {
                is_dense(log, fact) || parts.iter().any(|(part, _)| is_dense(log, part.fact()))
            }
            _ => false,
        };
        if is_dense(self, solve) {
            let mut summands =
                self.multiply_out(solve, |log, fact| is_part(log, fact) && opened.insert(fact));
            summands.retain(|(_, factor)| !factor.is_zero());
            self.restate(solve, summands);
        }
    }

    fn restate(&mut self, solve: Fact, summands: Summands) {
        if !summands.is_empty() {
            *self.record_mut(solve) = Record::Solve(summands.into_boxed_slice());
        }
    }

    /// The equations, with factors that may be zero, that remain once the chosen sums are opened.
    fn multiply_out(&mut self, sum: Fact, mut may_open: impl FnMut(&mut Log, Fact) -> bool) -> Summands {
        let mut weights = FxHashMap::default();
        let (mut opened, mut closed) = (vec![], vec![]);
        let mut stack = vec![(sum, false)];
        while let Some((fact, is_finished)) = stack.pop() {
            if is_finished {
                opened.push(fact);
            } else if weights.insert(fact, Rational::ZERO).is_none() {
                if may_open(self, fact) {
                    stack.push((fact, true));
                    self.record(fact).for_each_premise(|premise| stack.push((premise, false)));
                } else {
                    closed.push(fact);
                }
            }
        }
        if opened.is_empty() {
            return Summands::new();
        }
        weights.insert(sum, Rational::ONE);
        // Each sum comes before its summands, so its weight is complete.
        for fact in opened.into_iter().rev() {
            let weight = weights[&fact].clone();
            for_each_summand(self.record(fact), |part, factor| {
                let (total, addend) = (&weights[&part.fact()], factor * &weight);
                weights
                    .insert(part.fact(), if part.is_reversed() { total - &addend } else { total + &addend });
            });
        }
        closed.into_iter().map(|fact| (fact.into(), weights[&fact].clone())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::TermId;

    #[test]
    fn a_sum_drops_the_hypothesis_that_cancels() {
        let mut log = Log::default();
        let [shared, needed] = [0, 2].map(|hypothesis| {
            log.equation(Record::Suppose { left: TermId::TRUE, right: TermId::TRUE, hypothesis })
        });
        let inner = log.equation(Record::Solve([(shared, 2.into()), (needed, 3.into())].into()));
        let outer = log.add(Record::Solve([(inner.reversed(), 2.into()), (shared, 4.into())].into()));
        log.cancel_hypotheses(outer, |_, _| {});
        let Record::Solve(summands) = log.record(outer) else { panic!("it is no longer a sum") };
        assert_eq!(summands[..], [(needed, (-6).into())]);
    }
}
