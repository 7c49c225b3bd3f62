//! Writes completion's inferences to the log. Rules that no answer rests on never get there.

use super::replacements::PathStep;
use crate::completion::{GroundCompletion, Proofs, Steps};
use crate::proof::{By, Log, Premise, Record, Rewrite};
use crate::term::{SymbolId, TermId, Terms};

pub struct Justifier<'a> {
    pub terms: &'a mut Terms,
    pub log: &'a mut Log,
    pub symbol: SymbolId,
    /// The term of each generator.
    pub generators: &'a [TermId],
    /// Gives the equation that was added with a tag.
    pub input: &'a dyn Fn(&mut Log, u32) -> Premise,
}

impl Justifier<'_> {
    /// The equation between two terms whose products are the ends of `path`.
    pub(super) fn join(
        &mut self,
        completion: &GroundCompletion,
        proofs: &mut Proofs<Premise>,
        [left, right]: [TermId; 2],
        path: impl Iterator<Item = PathStep>,
    ) -> Premise {
        let cite = |step: PathStep| match step {
            PathStep::Rule { rewrite: Rewrite { rule, offset, times }, is_upward } => {
                Rewrite { rule: proofs.prove(completion, rule, self).reversed_if(is_upward), offset, times }
            }
            PathStep::Idempotence { generator, is_upward } => {
                Rewrite { rule: self.idempotence(generator).reversed_if(is_upward), offset: 0, times: 1 }
            }
        };
        let rewrites: Vec<Rewrite> = path.map(cite).collect();
        let from = (!rewrites.is_empty()).then(|| {
            let identity = self.log.identity(left);
            self.ac_match(identity, vec![], rewrites)
        });
        self.log.equation(Record::Canonize { left, right, by: By::Laws(self.symbol), from })
    }
}

impl Steps for Justifier<'_> {
    type Premise = Premise;

    fn input(&mut self, tag: u32) -> Premise {
        (self.input)(self.log, tag)
    }

    fn idempotence(&mut self, generator: u32) -> Premise {
        let right = self.generators[generator as usize];
        let left = self.terms.apply(self.symbol, &[right, right]);
        self.log.equation(Record::Canonize { left, right, by: By::Laws(self.symbol), from: None })
    }

    fn critical_pair(&mut self, first: Premise, second: Premise, offset: u32) -> Premise {
        self.log.equation(Record::CriticalPair { symbol: self.symbol, first, second, offset })
    }

    fn ac_match(&mut self, equation: Premise, left: Vec<Rewrite>, right: Vec<Rewrite>) -> Premise {
        self.log.equation(Record::ac_match(self.symbol, equation, left, right))
    }

    fn reverse(&mut self, equation: Premise) -> Premise {
        equation.reversed()
    }
}
