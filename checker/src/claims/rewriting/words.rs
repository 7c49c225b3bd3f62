//! Finds left sides in words, and their overlaps, with the automaton of Aho and Corasick.

use super::Rule;
use crate::Result;
use crate::kernel::table::Map;
use crate::kernel::{limits, work};
use crate::theories::products::{Entry, Product};

/// The state of the empty prefix.
const START: usize = 0;

/// After any word, the automaton is in the state of the word's longest suffix that begins a left side.
pub struct WordIndex {
    states: Vec<State>,
    edges: Map<(usize, u32), usize>,
}

/// A prefix of some left sides.
#[derive(Default)]
struct State {
    length: usize,
    /// The state of the longest proper suffix that has one.
    fallback: usize,
    /// The rules whose left sides begin with the prefix.
    rules: Vec<usize>,
    is_left_side: bool,
}

impl WordIndex {
    pub fn new(rules: &[Rule]) -> Result<Self> {
        let mut index = Self { states: vec![State::default()], edges: Map::default() };
        // All left sides advance by one letter in turn, so the shorter states are there to fall back on.
        let mut unfinished = Vec::from_iter((0..rules.len()).map(|rule| (rule, START)));
        while !unfinished.is_empty() {
            for (rule, state) in &mut unfinished {
                *state = index.extend(*state, *rule, &rules[*rule][0]);
            }
            unfinished.retain(|&(rule, state)| index.states[state].length < rules[rule][0].len());
        }
        for state in &index.states {
            let begins_another = state.is_left_side && state.rules.len() > 1;
            let ends_in_another = index.states[state.fallback].is_left_side;
            ensure!(!begins_another && !ends_in_another, "a left side lies inside another");
        }
        Ok(index)
    }

    /// The state for one more letter of a rule's left side.
    fn extend(&mut self, prefix: usize, rule: usize, left: &[Entry]) -> usize {
        let State { length, fallback, .. } = self.states[prefix];
        let letter = left[length].0;
        let fallback = if prefix == START { START } else { self.next(fallback, letter) };
        let state = *self.edges.entry((prefix, letter)).or_insert_with(|| {
            self.states.push(State { length: length + 1, fallback, ..State::default() });
            self.states.len() - 1
        });
        self.states[state].rules.push(rule);
        self.states[state].is_left_side |= length + 1 == left.len();
        state
    }

    fn next(&self, mut state: usize, letter: u32) -> usize {
        loop {
            match self.edges.get(&(state, letter)) {
                Some(&next) => return next,
                None if state == START => return START,
                None => state = self.states[state].fallback,
            }
            work::note(5);
        }
    }

    /// Each rule whose left side begins with a proper suffix of `left`, with the place of that suffix.
    pub fn overlaps(&self, left: &[Entry]) -> Result<Vec<(usize, usize)>> {
        let mut overlaps = Vec::new();
        let mut suffix = left[1..].iter().fold(START, |state, letter| self.next(state, letter.0));
        while suffix != START {
            let State { length, fallback, ref rules, .. } = self.states[suffix];
            overlaps.extend(rules.iter().map(|&rule| (rule, left.len() - length)));
            work::spend(32 * rules.len())?;
            suffix = fallback;
        }
        Ok(overlaps)
    }

    /// What has been read is irreducible. No left side lies inside another, so the state shows one that ends it.
    pub fn normalize(&self, rules: &[Rule], word: &[Entry]) -> Result<Product> {
        let mut unread = Vec::from_iter(word.iter().rev().copied());
        let mut read: Vec<(Entry, usize)> = Vec::new();
        while let Some(letter) = unread.pop() {
            let state = self.next(read.last().map_or(START, |last| last.1), letter.0);
            read.push((letter, state));
            work::spend(5)?;
            if self.states[state].is_left_side {
                let [left, right] = &rules[self.states[state].rules[0]];
                read.truncate(read.len() - left.len());
                unread.extend(right.iter().rev());
                work::spend(20)?;
                limits::WORD.check(unread.len() + read.len())?;
            }
        }
        Ok(read.into_iter().map(|(letter, _)| letter).collect())
    }
}
