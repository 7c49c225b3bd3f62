//! Words: a trie of left sides for rewriting, and Knuth-Morris-Pratt for overlaps.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::shape::{CriticalPair, Occurrences, Rule, Shape, check_rewrites, rank, weight};
use super::{Budget, Product, Rewrite, RuleId};
use crate::deadline::GaveUp;

/// The most factors that a word may reach by rewriting.
const LONGEST_WORD: usize = 4_000_000;

type Word = [(u32, u64)];

#[derive(Clone, Debug, Default)]
pub struct Words {
    /// The trie of the left sides read backwards, from a node and a letter to a node. The root is 0.
    edges: FxHashMap<(u32, u32), (u32, Option<RuleId>)>,
    occurrences: Occurrences,
}

impl Words {
    fn label(&mut self, left: &Word, rule: Option<RuleId>) {
        let mut node = 0;
        for (place, &(letter, _)) in left.iter().enumerate().rev() {
            let fresh = self.edges.len() as u32 + 1;
            let edge = self.edges.entry((node, letter)).or_insert((fresh, None));
            node = edge.0;
            if place == 0 {
                edge.1 = rule;
            }
        }
    }

    /// The rule whose left side ends `word`.
    fn rule_at_end(&self, word: &Word, budget: &mut Budget) -> Result<Option<RuleId>, GaveUp> {
        let mut node = 0;
        for &(letter, _) in word.iter().rev() {
            budget.spend(1)?;
            match self.edges.get(&(node, letter)) {
                Some(&(next, None)) => node = next,
                Some(&(_, rule)) => return Ok(rule),
                None => break,
            }
        }
        Ok(None)
    }
}

impl Shape for Words {
    fn duplicate(&self) -> Box<dyn Shape> {
        Box::new(self.clone())
    }

    fn resize(&mut self, generators: usize) {
        self.occurrences.resize(generators);
    }

    fn break_tie(&self, left: &Product, right: &Product) -> Ordering {
        left.cmp(right)
    }

    fn insert(&mut self, rules: &[Rule], rule: RuleId) {
        self.label(&rules[rule.index()].left, Some(rule));
        self.occurrences.insert(rule, &rules[rule.index()].left);
    }

    fn remove(&mut self, rules: &[Rule], rule: RuleId) {
        self.label(&rules[rule.index()].left, None);
    }

    fn forget(&mut self, rules: &[Rule], rule: RuleId) {
        self.occurrences.forget(rule, &rules[rule.index()].left);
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
        let earlier = rewrites.len();
        while let Some(letter) = unread.pop() {
            product.push(letter);
            if let Some(rule) = self.rule_at_end(product, budget)? {
                let rule = &rules[rule.index()];
                product.truncate(product.len() - rule.left.len());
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
            for length in pattern.overlaps(left(first)) {
                let offset = left(first).len() - length;
                budget.spend(offset + left(second).len())?;
                let total = weight(weights, &left(first)[..offset]) + weight(weights, left(second));
                pairs.push(CriticalPair { rank: rank(total), first, second, offset: offset as u32 });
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
        for end in first.left.len() + 1..overlap.len() {
            if self.rule_at_end(&overlap[..end], budget)?.is_some() {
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
