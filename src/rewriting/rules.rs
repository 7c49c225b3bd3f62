//! Rewrite rules, indexed by their heads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{Flat, FlatHead, Flats, Parts};
use super::matching::{Accept, RuleMatcher};
use super::order::PathOrder;
use super::store::{Bindings, EquationId, Rewritten, Store};

/// An equation, used in one direction.
#[derive(Clone, Debug)]
pub struct Rule {
    pub equation: EquationId,
    pub is_reversed: bool,
    pub left: Flat,
    pub right: Flat,
    pub variables: Bindings,
    /// Whether it applies only to those instances that the order makes smaller.
    pub is_ordered: bool,
    /// Of an unrolled rule: the term whose normal form is the value of the last variable.
    pub call: Option<Flat>,
}

impl Rule {
    pub fn new(store: &Store, equation: EquationId, is_reversed: bool) -> Self {
        let (sides, variables) = (store.equation(equation).sides, store.equation(equation).variables.clone());
        let (left, right) = (sides[usize::from(is_reversed)], sides[usize::from(!is_reversed)]);
        Self { equation, is_reversed, left, right, variables, is_ordered: false, call: None }
    }

    #[inline]
    pub fn apply(&self, store: &mut Store, values: &[Flat], tested: &[Rewritten]) -> Rewritten {
        let step = store.instance(self.equation, values, tested).reversed_if(self.is_reversed);
        Rewritten { to: store.flats.substitute(self.right, values), step: Some(step) }
    }
}

#[derive(Debug, Default)]
pub struct Rules {
    /// By the head of the left side, in the order in which they are tried.
    by_head: FxHashMap<FlatHead, Vec<Rule>>,
    /// Pairs of terms that are assumed to differ, the smaller first.
    apart: Vec<[Flat; 2]>,
    /// Counts the changes, after each of which the cache is out of date.
    version: u32,
}

impl Rules {
    #[inline]
    pub fn with_head(&self, head: FlatHead) -> &[Rule] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }

    /// Never zero.
    #[inline]
    pub fn version(&self) -> u32 {
        self.version + 1
    }

    pub fn are_apart(&self, left: Flat, right: Flat) -> bool {
        self.apart.binary_search(&[left.min(right), left.max(right)]).is_ok()
    }

    /// The rule is tried after those of its head with a `cost` that is no greater.
    pub fn add<Cost: Ord>(&mut self, flats: &Flats, rule: Rule, cost: impl Fn(&Rule) -> Cost) {
        let rules = self.by_head.entry(flats[rule.left].head).or_default();
        rules.insert(rules.partition_point(|other| cost(other) <= cost(&rule)), rule);
        self.version += 1;
    }

    pub fn set_apart(&mut self, mut pairs: Vec<[Flat; 2]>) {
        pairs.iter_mut().for_each(|pair| pair.sort_unstable());
        pairs.sort_unstable();
        self.version += u32::from(pairs != self.apart);
        self.apart = pairs;
    }

    pub fn remove(&mut self, store: &Store, equation: EquationId) {
        for side in store.equation(equation).sides {
            if let Some(rules) = self.by_head.get_mut(&store.flats[side].head) {
                // An unrolled rule may stem from this one, and is never needed.
                rules.retain(|rule| rule.equation != equation && rule.call.is_none());
            }
        }
        self.version += 1;
    }
}

/// Whether the order makes this instance of the rule smaller.
pub fn decreases(flats: &mut Flats, order: &mut PathOrder, rule: &Rule, values: &[Flat]) -> bool {
    let [left, right] = [rule.left, rule.right].map(|side| flats.substitute(side, values));
    order.is_greater(flats, left, right)
}

/// Whether an unconditional rule applies somewhere in `term`.
pub fn is_reducible(flats: &mut Flats, order: &mut PathOrder, rule: &Rule, term: Flat) -> bool {
    let (mut stack, mut seen) = (vec![term], FxHashSet::default());
    while let Some(term) = stack.pop() {
        if flats[rule.left].symbols & !flats[term].symbols != 0 || flats.budget.spend(1).is_err() {
            continue;
        }
        let (head, parts) = (flats[term].head, Parts::from_slice(flats.parts(term)));
        if head == flats[rule.left].head {
            let accept: Accept =
                &mut |flats, values| !rule.is_ordered || decreases(flats, order, rule, values);
            let matcher = RuleMatcher::new(flats, &rule.variables, accept);
            let is_found = match head {
                FlatHead::Bag(_) => matcher.in_bag(rule.left, &mut parts.to_vec(), &mut 0).is_some(),
                FlatHead::Word(_) => matcher.in_word(rule.left, term, 0).is_some(),
                _ => matcher.whole(&[(rule.left, term)]).is_some(),
            };
            if is_found {
                return true;
            }
        }
        stack.extend(parts.into_iter().map(|it| it.0).filter(|&it| flats[it].size < 8 || seen.insert(it)));
    }
    false
}
