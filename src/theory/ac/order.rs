//! Precedences and weights. Any will do for bags, at different costs; words may converge in only some.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::components::{MemberId, View};
use crate::closure::{Closure, Node};
use crate::theory::ac::completion::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Forward,
    Backward,
    /// Scrambled by this seed, with small weights that are scrambled too.
    Scrambled(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub precedence: Precedence,
    /// Whether a factor that equals a product outweighs it, and so is rewritten to it. Such rules
    /// overlap nothing, while the reverse ones overlap wherever two definitions share a factor.
    pub unfolds: bool,
}

impl Order {
    pub const FIRST: Self = Self { precedence: Precedence::Forward, unfolds: true };
    pub const PLAIN: Self = Self { precedence: Precedence::Forward, unfolds: false };

    /// What words try beside the first order, when that is slow to converge.
    pub const FOR_WORDS: [Self; 7] = [
        Self::PLAIN,
        Self { precedence: Precedence::Backward, unfolds: false },
        Self { precedence: Precedence::Backward, unfolds: true },
        Self { precedence: Precedence::Scrambled(1), unfolds: false },
        Self { precedence: Precedence::Scrambled(2), unfolds: false },
        Self { precedence: Precedence::Scrambled(3), unfolds: true },
        Self { precedence: Precedence::Scrambled(4), unfolds: false },
    ];

    /// Puts the smallest factor first.
    pub fn sort(self, view: View, factors: &mut [MemberId]) {
        match self.precedence {
            Precedence::Forward => factors.sort_by_key(|&factor| view.member(factor).term),
            Precedence::Backward => {
                factors.sort_by_key(|&factor| std::cmp::Reverse(view.member(factor).term))
            }
            Precedence::Scrambled(seed) => factors.sort_by_key(|&factor| scramble(seed, view.place(factor))),
        }
    }

    fn least_weight(self, place: usize) -> u32 {
        match self.precedence {
            Precedence::Forward | Precedence::Backward => 1,
            Precedence::Scrambled(seed) => 1 + (scramble(seed, place) % 3) as u32,
        }
    }

    /// Weights for new `factors`, given the new `equations` and the weights of the older factors.
    pub fn weights(
        self,
        (view, closure, kind): (View, &Closure, Kind),
        factors: &[MemberId],
        equations: &[[MemberId; 2]],
        old_weight: impl Fn(MemberId) -> Option<u32>,
    ) -> Vec<u32> {
        let least = |factor: MemberId| self.least_weight(view.place(factor));
        if !self.unfolds || factors.is_empty() || equations.is_empty() {
            return factors.iter().map(|&factor| least(factor)).collect();
        }
        // Nested definitions can unfold to exponential size, and words have no counts to absorb that.
        let heaviest = if kind == Kind::Words { 1 << 8 } else { 1 << 20 };
        let class = |member: MemberId| closure.root(view.member(member).node);
        let mut classes: FxHashMap<Node, Class> = FxHashMap::default();
        for &member in equations.as_flattened() {
            if let Some(weight) = old_weight(member) {
                classes.insert(class(member), Class::Weighed(weight));
            } else if let Some(product) = &view.member(member).factors {
                classes.entry(class(member)).or_insert(Class::Defined(product));
            }
        }
        let weight = |classes: &FxHashMap<Node, Class>, factor: MemberId| {
            old_weight(factor).unwrap_or_else(|| match classes.get(&class(factor)) {
                Some(&Class::Weighed(weight)) => weight,
                _ => least(factor),
            })
        };
        let mut stack = factors.to_vec();
        while let Some(factor) = stack.pop() {
            match classes.get(&class(factor)).copied() {
                Some(Class::Defined(product)) => {
                    classes.insert(class(factor), Class::Unfolding(product, stack.len()));
                    stack.push(factor);
                    stack.extend(product.iter().map(|&(part, _)| part));
                }
                Some(Class::Unfolding(product, height)) if height == stack.len() => {
                    let parts = product
                        .iter()
                        .map(|&(part, count)| count.saturating_mul(weight(&classes, part).into()));
                    let total = parts.fold(1, u64::saturating_add);
                    classes.insert(
                        class(factor),
                        Class::Weighed(if total <= heaviest { total as u32 } else { 1 }),
                    );
                }
                // The definition leads back to the class itself.
                Some(Class::Unfolding(..)) => _ = classes.insert(class(factor), Class::Weighed(1)),
                Some(Class::Weighed(_)) | None => {}
            }
        }
        factors.iter().map(|&factor| weight(&classes, factor)).collect()
    }
}

#[derive(Clone, Copy)]
enum Class<'a> {
    Defined(&'a [(MemberId, u64)]),
    /// The factors are being weighed, above this height of the stack.
    Unfolding(&'a [(MemberId, u64)], usize),
    Weighed(u32),
}

fn scramble(seed: u8, place: usize) -> u64 {
    FxBuildHasher.hash_one(FxBuildHasher.hash_one((seed, place as u64)))
}
