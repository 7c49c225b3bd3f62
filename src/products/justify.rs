//! Writes to the log why two members are equal. Rules that no merge rests on never get there.

use super::components::View;
use super::moves::Step;
use crate::completion::{self, Completion, Proofs, Steps};
use crate::proof::{By, Premise, Record, Rewrite};
use crate::term::{SymbolId, TermId};
use crate::theory::Context;

pub struct Justifier<'a, 'c> {
    pub context: &'a mut Context<'c>,
    pub view: View<'a>,
    /// The term of each generator.
    pub generators: &'a [TermId],
}

impl Justifier<'_, '_> {
    /// The equation between two terms whose products are the ends of `path`.
    pub fn join(
        &mut self,
        completion: &Completion,
        proofs: &mut Proofs<Premise>,
        [left, right]: [TermId; 2],
        path: impl Iterator<Item = Step>,
    ) -> Premise {
        let cite = |step: Step| match step {
            Step::Rule { rewrite: completion::Rewrite { rule, offset, times }, is_upward } => {
                Rewrite { rule: proofs.prove(completion, rule, self).reversed_if(is_upward), offset, times }
            }
            Step::Idempotence { generator, is_upward } => {
                Rewrite { rule: self.idempotence(generator).reversed_if(is_upward), offset: 0, times: 1 }
            }
        };
        let rewrites: Box<[Rewrite]> = path.map(cite).collect();
        let symbol = self.view.symbol();
        let from = (!rewrites.is_empty()).then(|| {
            let equation = self.identity(left);
            self.context.log.equation(Record::AcMatch { symbol, equation, rewrites, on_left: 0 })
        });
        self.context.log.equation(Record::Canonize { left, right, by: By::Laws(symbol), from })
    }

    fn identity(&mut self, term: TermId) -> Premise {
        self.context.log.equation(Record::Canonize { left: term, right: term, by: By::Identity, from: None })
    }
}

impl Steps for Justifier<'_, '_> {
    type Premise = Premise;

    fn input(&mut self, tag: u32) -> Premise {
        let [left, right] = self.view.equations[tag as usize].map(|side| self.view.member(side));
        let why = self.context.closure.equality(self.context.log, left.node, right.node);
        why.unwrap_or_else(|| self.identity(left.term))
    }

    fn idempotence(&mut self, generator: u32) -> Premise {
        let (symbol, right) = (self.view.symbol(), self.generators[generator as usize]);
        let left = self.context.terms.apply(symbol, &[right, right]);
        self.context.log.equation(Record::Canonize { left, right, by: By::Laws(symbol), from: None })
    }

    fn critical_pair(&mut self, first: Premise, second: Premise, offset: u32) -> Premise {
        self.context.log.equation(Record::CriticalPair { symbol: self.view.symbol(), first, second, offset })
    }

    fn ac_match(
        &mut self,
        equation: Premise,
        left: Vec<completion::Rewrite<Premise>>,
        right: Vec<completion::Rewrite<Premise>>,
    ) -> Premise {
        self.context.log.equation(ac_match_record(self.view.symbol(), equation, left, right))
    }

    fn reverse(&mut self, equation: Premise) -> Premise {
        equation.reversed()
    }
}

/// The record for completion's rewrites of the two sides of an equation.
pub fn ac_match_record(
    symbol: SymbolId,
    equation: Premise,
    left: Vec<completion::Rewrite<Premise>>,
    right: Vec<completion::Rewrite<Premise>>,
) -> Record {
    let on_left = left.len() as u32;
    let convert = |completion::Rewrite { rule, offset, times }| Rewrite { rule, offset, times };
    Record::AcMatch {
        symbol,
        equation,
        rewrites: left.into_iter().chain(right).map(convert).collect(),
        on_left,
    }
}
