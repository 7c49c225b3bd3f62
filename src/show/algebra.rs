//! What the steps on linear forms and on products yield.

use std::collections::BTreeMap;

use acx_check::format::{HeadId, Premise, Rewrite};

use super::facts::{Deriver, Fact, Product};
use crate::term::{LinearForm, Op, Rational, SortId, SymbolId, TermId};

/// How many stages of one side's rewriting are kept.
const MOST_STAGES: usize = 50;

impl Deriver<'_> {
    pub fn solve(&mut self, premises: Vec<(Premise, Rational)>) -> Option<Fact> {
        let (mut summands, mut sort) = (vec![], SortId::INT);
        for (premise, factor) in premises {
            let fact = self.facts.premise(premise);
            let (Fact::Terms([left, right]) | Fact::Linear(_, [left, right])) = fact else { return None };
            sort = sort.max(self.terms.sort(left));
            match fact {
                Fact::Linear(form, _) => summands.push((form, factor)),
                _ => summands.extend([
                    (self.terms.linear_form(right), -&factor),
                    (self.terms.linear_form(left), factor),
                ]),
            }
        }
        let form = LinearForm::combination(summands);
        let sides = [false, true].map(|is_negative| self.part_of(&form, is_negative, sort));
        Some(Fact::Linear(form, sides))
    }

    /// The summands of one sign, as a sum with positive coefficients.
    fn part_of(&mut self, form: &LinearForm, is_negative: bool, sort: SortId) -> TermId {
        let atoms = form.atoms.iter().map(|(atom, factor)| (Some(*atom), factor));
        let all = atoms.chain([(None, &form.constant)]);
        let mut summands = vec![];
        for (atom, factor) in
            all.filter(|(_, factor)| !factor.is_zero() && factor.is_negative() == is_negative)
        {
            let size = if is_negative { -factor } else { factor.clone() };
            let is_one = size == Rational::ONE;
            let number = self.terms.number(size, sort);
            summands.push(match atom {
                None => number,
                Some(atom) if is_one => atom,
                Some(atom) => self.terms.make(Op::Times, sort, &[number, atom]),
            });
        }
        match summands[..] {
            [] => self.terms.number(Rational::ZERO, sort),
            [summand] => summand,
            _ => self.terms.make(Op::Plus, sort, &summands),
        }
    }

    fn products(&self, symbol: SymbolId, premise: Premise) -> Option<[Product; 2]> {
        let product = |term| self.laws.factors(self.terms, symbol, term).ok();
        match self.facts.premise(premise) {
            Fact::Products(_, sides) => Some(sides),
            Fact::Terms([left, right]) => Some([product(left)?, product(right)?]),
            _ => None,
        }
    }

    pub fn ac_match(&mut self, symbol: HeadId, equation: Premise, rewrites: [&[Rewrite]; 2]) -> Option<Fact> {
        let symbol = self.language.symbol(symbol)?;
        let mut sides = self.products(symbol, equation)?;
        for (place, side) in sides.iter_mut().enumerate() {
            for &rewrite in rewrites[place] {
                let rewritten = self.rewrite(symbol, side, rewrite)?;
                let before = std::mem::replace(side, rewritten);
                if self.stages[place].len() < MOST_STAGES {
                    self.stages[place].push(before);
                }
            }
        }
        Some(Fact::Products(symbol, sides))
    }

    pub fn critical_pair(&mut self, symbol: SymbolId, rules: [Premise; 2], offset: u32) -> Option<Fact> {
        let ([mut overlap, _], [second, _]) =
            (self.products(symbol, rules[0])?, self.products(symbol, rules[1])?);
        if self.laws.of(symbol).commutative {
            overlap.extend(second);
            overlap.sort_unstable_by_key(|&(factor, count)| (factor, std::cmp::Reverse(count)));
            overlap.dedup_by_key(|&mut (factor, _)| factor);
        } else {
            overlap.extend(second.iter().skip(overlap.len().checked_sub(offset as usize)?));
        }
        let side = |rule, offset| self.rewrite(symbol, &overlap, Rewrite { rule, offset, times: 1 });
        let sides = [side(rules[0], 0)?, side(rules[1], offset)?];
        self.stages[0].push(overlap);
        Some(Fact::Products(symbol, sides))
    }

    fn rewrite(&self, symbol: SymbolId, product: &Product, rewrite: Rewrite) -> Option<Product> {
        let [left, right] = self.products(symbol, rewrite.rule)?;
        if !self.laws.of(symbol).commutative {
            let (before, rest) = product.split_at_checked(rewrite.offset as usize)?;
            return Some([before, &right, rest.get(left.len()..)?].concat());
        }
        // The final counts fit 64 bits, so arithmetic that wraps on the way still finds them.
        let mut counts: BTreeMap<TermId, u64> = product.iter().copied().collect();
        for (side, times) in [(left, rewrite.times.wrapping_neg()), (right, rewrite.times)] {
            for (factor, count) in side {
                let total = counts.entry(factor).or_default();
                *total = total.wrapping_add(count.wrapping_mul(times));
            }
        }
        Some(counts.into_iter().filter(|&(_, count)| count > 0).collect())
    }
}
