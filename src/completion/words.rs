//! Words: rewriting at the end of the part that has been read, and Knuth-Morris-Pratt for overlaps.

use std::cmp::Ordering;

use super::index::{CriticalPair, Occurrences, Rule, RuleIndex, check_rewrites, rank, weight};
use super::suffixes::{PrefixHashes, SuffixIndex, Word};
use super::{Budget, Product, Rewrite, RuleId};
use crate::deadline::GaveUp;

/// The most factors that a word may reach by rewriting.
const LONGEST_WORD: usize = 4_000_000;
/// The work of queueing a critical pair.
const PAIR_COST: usize = 20;

#[derive(Clone, Debug, Default)]
pub struct Words {
    suffixes: SuffixIndex,
    occurrences: Occurrences,
}

impl RuleIndex for Words {
    fn duplicate(&self) -> Box<dyn RuleIndex> {
        Box::new(self.clone())
    }

    fn resize(&mut self, generators: usize) {
        self.occurrences.resize(generators);
    }

    fn break_tie(&self, left: &Product, right: &Product) -> Ordering {
        left.cmp(right)
    }

    fn insert(&mut self, rules: &[Rule], rule: RuleId) {
        self.suffixes.insert(rule, &rules[rule.index()].left);
        self.occurrences.insert(rule, &rules[rule.index()].left);
    }

    fn remove(&mut self, rules: &[Rule], rule: RuleId) {
        self.suffixes.remove(rule, &rules[rule.index()].left);
    }

    fn forget(&mut self, rules: &[Rule], rule: RuleId) {
        self.occurrences.forget(rule, &rules[rule.index()].left);
    }

    fn definition(&self, _: &[Rule], generator: u32) -> Option<RuleId> {
        self.suffixes.rule_for_letter(generator)
    }

    fn normalize(
        &mut self,
        rules: &[Rule],
        product: &mut Product,
        rewrites: &mut Vec<Rewrite>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        // `product` holds the part that has been read, which is irreducible.
        let mut unread: Product = product.drain(..).rev().collect();
        let (earlier, mut hashes) = (rewrites.len(), PrefixHashes::default());
        while let Some(letter) = unread.pop() {
            product.push(letter);
            if let Some(rule) = self.suffixes.rule_at_end(rules, product, &mut hashes, budget)? {
                let rule = &rules[rule.index()];
                product.truncate(product.len() - rule.left.len());
                hashes.truncate(product.len());
                unread.extend(rule.right.iter().rev());
                rewrites.push(Rewrite { rule: rule.equation, offset: product.len() as u32, times: 1 });
                check_rewrites(rewrites.len() - earlier)?;
                if product.len() + unread.len() > LONGEST_WORD {
                    return Err(GaveUp::Incomplete(format!("a word has more than {LONGEST_WORD} factors")));
                }
            }
        }
        Ok(())
    }

    fn containing(
        &mut self,
        rules: &[Rule],
        part: &Product,
        budget: &mut Budget,
    ) -> Result<Vec<RuleId>, GaveUp> {
        let Some(letter) = self.occurrences.rarest(part) else { return Ok(vec![]) };
        let (pattern, mut found) = (Pattern::new(part), vec![]);
        for &rule in self.occurrences.of(rules, letter) {
            let left = &rules[rule.index()].left;
            budget.spend(left.len())?;
            if left.len() > part.len() && pattern.matched_lengths(left).any(|length| length == part.len()) {
                found.push(rule);
            }
        }
        Ok(found)
    }

    fn pairs(
        &mut self,
        rules: &[Rule],
        weights: &[u32],
        rule: RuleId,
        budget: &mut Budget,
    ) -> Result<Vec<CriticalPair>, GaveUp> {
        let left = |rule: RuleId| &rules[rule.index()].left[..];
        let mut pairs = vec![];
        let mut overlap = |first: RuleId, second: RuleId, pattern: &Pattern| {
            let (mut total, mut weighed, mut period) = (weight(weights, left(second)), 0, None);
            for length in pattern.overlaps(left(first)) {
                let offset = left(first).len() - length;
                // Shifted by several periods, a word has a third copy of itself in between.
                if first == second && period.is_some_and(|period| offset.is_multiple_of(period)) {
                    continue;
                }
                period.get_or_insert(offset);
                total += weight(weights, &left(first)[std::mem::replace(&mut weighed, offset)..offset]);
                pairs.push(CriticalPair { rank: rank(total), first, second, offset: offset as u32 });
                budget.spend(PAIR_COST)?;
            }
            budget.spend(left(first).len() + left(second).len())
        };
        let pattern = Pattern::new(left(rule));
        overlap(rule, rule, &pattern)?;
        for other in self.occurrences.neighbours(rules, rule) {
            overlap(other, rule, &pattern)?;
            overlap(rule, other, &Pattern::new(left(other)))?;
        }
        Ok(pairs)
    }

    /// Only rules that persist need their pairs. An overlap with a third left side strictly inside
    /// it is connected through two shorter overlaps (Kapur, Musser and Narendran).
    fn reducts(
        &mut self,
        rules: &[Rule],
        _: &[u32],
        pair: CriticalPair,
        budget: &mut Budget,
    ) -> Result<Option<(Product, Product)>, GaveUp> {
        let (first, second) = (&rules[pair.first.index()], &rules[pair.second.index()]);
        if !first.is_live || !second.is_live {
            return Ok(None);
        }
        let before = &first.left[..pair.offset as usize];
        let overlap = [before, &second.left].concat();
        budget.spend(overlap.len())?;
        let mut hashes = PrefixHashes::default();
        for end in first.left.len() + 1..overlap.len() {
            if self.suffixes.rule_at_end(rules, &overlap[..end], &mut hashes, budget)?.is_some() {
                return Ok(None);
            }
        }
        let after = &overlap[first.left.len()..];
        Ok(Some(([&first.right, after].concat(), [before, &second.right].concat())))
    }
}

/// A word that is not empty, prepared for searching.
struct Pattern<'a> {
    word: &'a Word,
    /// For each length of a prefix, the length of its longest proper suffix that is also a prefix.
    borders: Vec<usize>,
}

impl<'a> Pattern<'a> {
    fn new(word: &'a Word) -> Self {
        let mut pattern = Self { word, borders: vec![0; word.len() + 1] };
        for (length, &(letter, _)) in word.iter().enumerate().skip(1) {
            pattern.borders[length + 1] = pattern.advance(pattern.borders[length], letter);
        }
        pattern
    }

    fn advance(&self, mut matched: usize, letter: u32) -> usize {
        loop {
            match self.word.get(matched) {
                Some(&(next, _)) if next == letter => return matched + 1,
                _ if matched == 0 => return 0,
                _ => matched = self.borders[matched],
            }
        }
    }

    /// After each letter of `text`, the length of the longest prefix of the pattern that ends there.
    fn matched_lengths(&self, text: &Word) -> impl Iterator<Item = usize> {
        text.iter().scan(0, |matched, &(letter, _)| {
            *matched = self.advance(*matched, letter);
            Some(*matched)
        })
    }

    /// The lengths of the proper suffixes of `text` that begin the pattern.
    fn overlaps(&self, text: &Word) -> impl Iterator<Item = usize> {
        let longest = self.matched_lengths(&text[1..]).last();
        std::iter::successors(longest, |&length| Some(self.borders[length])).take_while(|&length| length > 0)
    }
}
