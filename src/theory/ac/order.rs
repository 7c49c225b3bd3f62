//! Precedences and weights. Any will do for bags, at different costs; words may converge in only some.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::members::{MemberId, View};
use crate::closure::{Closure, Node};
use crate::completion::ProductKind;

/// Definitions that unfold to more than this weight are folded where they can be, into pieces of about the next.
pub const LONG_CHAIN: u32 = 1024;
const FOLDED_WEIGHT: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Forward,
    Backward,
    /// Scrambled by this seed, with small weights that are scrambled too.
    Scrambled(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProductOrder {
    pub precedence: Precedence,
    /// Whether a factor that equals a product outweighs it, and so is rewritten to it. Such rules
    /// overlap nothing, while the reverse ones overlap wherever two definitions share a factor.
    pub unfolds: bool,
    /// Whether a long chain of definitions is folded after all where they share no factor. Then no normal
    /// form is long.
    pub folds_chains: bool,
}

impl ProductOrder {
    pub const FIRST: Self = Self { folds_chains: true, ..Self::UNFOLDED };
    pub const UNFOLDED: Self = Self::new(Precedence::Forward, true);
    pub const PLAIN: Self = Self::new(Precedence::Forward, false);

    /// What words try beside the first order, when that is slow to converge.
    pub const FOR_WORDS: [Self; 7] = [
        Self::PLAIN,
        Self::new(Precedence::Backward, false),
        Self::new(Precedence::Backward, true),
        Self::new(Precedence::Scrambled(1), false),
        Self::new(Precedence::Scrambled(2), false),
        Self::new(Precedence::Scrambled(3), true),
        Self::new(Precedence::Scrambled(4), false),
    ];

    const fn new(precedence: Precedence, unfolds: bool) -> Self {
        Self { precedence, unfolds, folds_chains: false }
    }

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
        (view, closure, kind): (View, &Closure, ProductKind),
        factors: &[MemberId],
        equations: &[[MemberId; 2]],
        old_weight: impl Fn(MemberId) -> Option<u32>,
    ) -> Vec<u32> {
        let least = |factor: MemberId| self.least_weight(view.place(factor));
        if !self.unfolds || factors.is_empty() || equations.is_empty() {
            return factors.iter().map(|&factor| least(factor)).collect();
        }
        let unfolded = self.weigh((view, closure, kind), factors, equations, &old_weight, None);
        if !self.folds_chains
            || kind != ProductKind::Bags
            || unfolded.iter().all(|&weight| weight <= LONG_CHAIN)
        {
            return unfolded;
        }
        let mut uses = FxHashMap::<Node, usize>::default();
        let mut products: Vec<_> = view.equations.as_flattened().to_vec();
        products.sort_unstable();
        products.dedup();
        for &(factor, _) in products.iter().flat_map(|&product| view.member(product).factors.iter().flatten())
        {
            *uses.entry(closure.root(view.member(factor).node)).or_default() += 1;
        }
        self.weigh((view, closure, kind), factors, equations, &old_weight, Some(&uses))
    }

    /// With the number of equations in which each class is a factor, it folds the definitions that share none.
    fn weigh(
        self,
        (view, closure, kind): (View, &Closure, ProductKind),
        factors: &[MemberId],
        equations: &[[MemberId; 2]],
        old_weight: &impl Fn(MemberId) -> Option<u32>,
        uses: Option<&FxHashMap<Node, usize>>,
    ) -> Vec<u32> {
        let least = |factor: MemberId| self.least_weight(view.place(factor));
        let mut shares_a_factor = FxHashSet::default();
        // Nested definitions can unfold to exponential size, and words have no counts to absorb that.
        let heaviest = if kind == ProductKind::Words { 1 << 8 } else { 1 << 20 };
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
                    let is_private = |uses: &FxHashMap<Node, usize>| {
                        product.iter().all(|&(part, _)| {
                            uses[&class(part)] == 1 && !shares_a_factor.contains(&class(part))
                        })
                    };
                    let may_fold = uses.is_some_and(is_private);
                    if uses.is_some() && !may_fold {
                        shares_a_factor.insert(class(factor));
                    }
                    let is_folded = total > heaviest || (may_fold && total > FOLDED_WEIGHT);
                    classes.insert(class(factor), Class::Weighed(if is_folded { 1 } else { total as u32 }));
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
