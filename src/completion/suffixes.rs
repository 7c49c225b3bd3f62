//! Finds the rule whose left side ends a word.
//!
//! A trie holds the left sides, read backwards. Following a long one letter by letter would make a periodic
//! word take quadratic time, so past a depth the rest is compared by its hash.

use rustc_hash::FxHashMap;

use super::index::Rule;
use super::{Budget, RuleId};
use crate::deadline::GaveUp;

const DEPTH: usize = 32;
const HASH_BASE: u64 = 0x9e37_79b9_7f4a_7c15;

pub type Word = [(u32, u64)];

fn extend_hash(hash: u64, letter: u32) -> u64 {
    hash.wrapping_mul(HASH_BASE).wrapping_add(u64::from(letter) + 1)
}

/// The hashes of the prefixes of one word, by length, as far as they have been needed.
#[derive(Default)]
pub struct PrefixHashes(Vec<u64>);

impl PrefixHashes {
    /// The word has changed past this length.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length + 1);
    }

    fn cover(&mut self, word: &Word) {
        for length in self.0.len()..=word.len() {
            self.0.push(self.0.last().map_or(0, |&shorter| extend_hash(shorter, word[length - 1].0)));
        }
    }
}

#[derive(Clone, Debug)]
struct LongSide {
    rule: RuleId,
    length: usize,
    hash: u64,
    /// What the hash of the letters before it is multiplied by.
    shift: u64,
}

#[derive(Clone, Debug, Default)]
pub struct SuffixIndex {
    /// From a node and a letter to a node, and the rule that ends there. The root is 0.
    edges: FxHashMap<(u32, u32), (u32, Option<RuleId>)>,
    /// By the node of their last [`DEPTH`] letters.
    long_sides: FxHashMap<u32, Vec<LongSide>>,
}

impl SuffixIndex {
    pub fn insert(&mut self, rule: RuleId, left: &Word) {
        let node = self.label(left, Some(rule));
        if left.len() > DEPTH {
            let hash = left.iter().fold(0, |hash, &(letter, _)| extend_hash(hash, letter));
            let shift = HASH_BASE.wrapping_pow(left.len() as u32);
            self.long_sides.entry(node).or_default().push(LongSide { rule, length: left.len(), hash, shift });
        }
    }

    pub fn remove(&mut self, rule: RuleId, left: &Word) {
        let node = self.label(left, None);
        self.long_sides.entry(node).and_modify(|sides| sides.retain(|side| side.rule != rule));
    }

    /// Labels the end of a short left side, and returns the last node on the way.
    fn label(&mut self, left: &Word, rule: Option<RuleId>) -> u32 {
        let mut node = 0;
        for (place, &(letter, _)) in left.iter().enumerate().rev().take(DEPTH) {
            let fresh = self.edges.len() as u32 + 1;
            let edge = self.edges.entry((node, letter)).or_insert((fresh, None));
            node = edge.0;
            if place == 0 {
                edge.1 = rule;
            }
        }
        node
    }

    /// The rule whose left side is this letter alone.
    pub fn rule_for_letter(&self, letter: u32) -> Option<RuleId> {
        self.edges.get(&(0, letter))?.1
    }

    pub fn rule_at_end(
        &self,
        rules: &[Rule],
        word: &Word,
        hashes: &mut PrefixHashes,
        budget: &mut Budget,
    ) -> Result<Option<RuleId>, GaveUp> {
        let mut node = 0;
        for &(letter, _) in word.iter().rev().take(DEPTH) {
            budget.spend(1)?;
            match self.edges.get(&(node, letter)) {
                Some(&(next, None)) => node = next,
                Some(&(_, rule)) => return Ok(rule),
                None => return Ok(None),
            }
        }
        let Some(sides) = self.long_sides.get(&node) else { return Ok(None) };
        budget.spend(sides.len())?;
        hashes.cover(word);
        for side in sides.iter().filter(|side| side.length <= word.len()) {
            let before = hashes.0[word.len() - side.length].wrapping_mul(side.shift);
            if hashes.0[word.len()].wrapping_sub(before) == side.hash {
                budget.spend(side.length)?;
                if word.ends_with(&rules[side.rule.index()].left) {
                    return Ok(Some(side.rule));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{GroundCompletion, Product, ProductKind};
    use super::*;
    use crate::deadline::Deadline;

    /// The normal form of `word` under `left -> c`, and the work of completing and rewriting.
    fn normal_form(left: &str, word: &str) -> (Product, u64) {
        let letters =
            |text: &str| text.bytes().map(|letter| (u32::from(letter - b'a'), 1)).collect::<Product>();
        let (mut completion, deadline, mut word) =
            (GroundCompletion::new(ProductKind::Words, [1; 3]), Deadline::default(), letters(word));
        let budget = &mut Budget::unlimited(&deadline);
        completion.add_equation(letters(left), letters("c"), 0);
        completion.orient_all(budget, None).unwrap();
        completion.normalize(&mut word, &mut vec![], budget).unwrap();
        (word, budget.spent())
    }

    #[test]
    fn a_long_side_must_match_past_the_depth_of_the_trie() {
        let run = "a".repeat(2 * DEPTH);
        assert_eq!(
            normal_form(&format!("b{run}"), &format!("ab{run}b{run}b")).0,
            [0, 2, 2, 1].map(|letter| (letter, 1))
        );
        assert_eq!(normal_form(&format!("b{run}"), &format!("c{run}")).0.len(), 2 * DEPTH + 1);
    }

    #[test]
    fn a_periodic_word_takes_linear_work() {
        let work = |length: usize| normal_form(&"a".repeat(length), &"a".repeat(length + 1)).1;
        assert!(work(4000) < 5 * work(1000));
    }
}
