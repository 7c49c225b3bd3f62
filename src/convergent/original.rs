//! Translates a system back into the original signature, by the Selection rule in section 6 of
//! Bachmair, Tiwari and Vigneron, *Abstract Congruence Closure*.
//!
//! A name is replaced by the left side of a rule that rewrites to it, once that side is free of names.
//! A name that no rule offers such a term for stays.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Reasoner;
use crate::deadline::GaveUp;
use crate::term::{Op, Role, TermId, Terms};

/// Replaces names. Unlike `Reasoner::replace`, it keeps a product that is a factor of another whole.
#[derive(Default)]
pub struct Substitution {
    /// For each term met, its image with the size of that.
    images: FxHashMap<TermId, (TermId, u64)>,
}

impl Substitution {
    /// Each name that is not yet bound becomes the term that it stands for.
    pub fn apply(&mut self, engine: &mut Reasoner, root: TermId) -> Result<TermId, GaveUp> {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            engine.tick()?;
            if self.images.contains_key(&term) {
                stack.pop();
                continue;
            }
            let (height, arguments) = (stack.len(), engine.terms.arguments(term));
            stack.extend(arguments.iter().filter(|argument| !self.images.contains_key(argument)));
            if stack.len() > height {
                continue;
            }
            let (images, sizes): (Vec<TermId>, Vec<u64>) = arguments.iter().map(|it| self.images[it]).unzip();
            let image = match engine.terms.op(term) {
                Op::Name(_) => images[0],
                Op::Apply(constructor) if engine.fields(term).is_some() => {
                    engine.construct(constructor, &images)
                }
                _ => engine.terms.rebuild(term, &images),
            };
            self.images.insert(term, (image, sizes.into_iter().fold(1, u64::saturating_add)));
        }
        Ok(self.images[&root].0)
    }

    /// Binds every name: to a left side, to a field of one, or else to itself.
    pub fn select(
        engine: &mut Reasoner,
        names: &[TermId],
        rules: &[(TermId, TermId)],
    ) -> Result<Self, GaveUp> {
        let offers = offers(engine, rules)?;
        let (mut users, mut missing) = (FxHashMap::<TermId, Vec<usize>>::default(), vec![]);
        for (place, &(_, term)) in offers.iter().enumerate() {
            let mentioned = names_in(engine.terms, [term]);
            mentioned.iter().for_each(|&name| users.entry(name).or_default().push(place));
            missing.push(mentioned.len());
        }
        let mut ready: Vec<usize> = (0..offers.len()).filter(|&place| missing[place] == 0).collect();
        let offered: FxHashSet<TermId> = offers.iter().map(|&(name, _)| name).collect();
        // Names without an offer stay at once. One of the others stays whenever all offers wait.
        let mut hopeless = names.iter().filter(|name| !offered.contains(name));
        let (mut in_order, mut queue, mut this) = (names.iter(), BinaryHeap::new(), Self::default());
        loop {
            for place in ready.drain(..) {
                let (name, term) = offers[place];
                if !this.images.contains_key(&name) {
                    this.apply(engine, term)?;
                    queue.push(Reverse((name_number(engine.terms, name), this.images[&term].1, place)));
                }
            }
            let staying = |&name: &TermId| (name, (name, 1));
            let selected = |Reverse((_, _, place)): Reverse<(_, _, usize)>| {
                (offers[place].0, this.images[&offers[place].1])
            };
            let next = hopeless.next().map(staying).or_else(|| queue.pop().map(selected));
            let Some((name, image)) = next.or_else(|| in_order.next().map(staying)) else { return Ok(this) };
            if this.images.contains_key(&name) {
                continue;
            }
            this.images.insert(name, image);
            for place in users.remove(&name).unwrap_or_default() {
                missing[place] -= 1;
                ready.extend((missing[place] == 0).then_some(place));
            }
        }
    }
}

fn name_number(terms: &Terms, term: TermId) -> Option<u32> {
    if let Op::Name(number) = terms.op(term) { Some(number) } else { None }
}

/// Names with terms that rewrite to them: left sides, and selectors on those.
fn offers(engine: &mut Reasoner, rules: &[(TermId, TermId)]) -> Result<Vec<(TermId, TermId)>, GaveUp> {
    let mut offers = vec![];
    for &rule in rules {
        let (mut stack, mut seen) = (vec![rule], FxHashSet::default());
        while let Some((term, value)) = stack.pop() {
            engine.tick()?;
            if let Op::Name(_) = engine.terms.op(value) {
                offers.push((value, term));
            } else if let Some(fields) = engine.fields(value).map(<[_]>::to_vec)
                && let Some((_, selectors)) = engine.record(engine.terms.sort(value))
                && seen.insert(value)
            {
                let select = |(selector, field)| (engine.terms.apply(selector, &[term]), field);
                stack.extend(selectors.into_iter().zip(fields).rev().map(select));
            }
        }
    }
    Ok(offers)
}

/// The subterms of these terms, each once, without looking into names.
pub fn subterms(terms: &Terms, roots: impl IntoIterator<Item = TermId>) -> impl Iterator<Item = TermId> {
    let (mut stack, mut seen): (Vec<TermId>, _) = (roots.into_iter().collect(), FxHashSet::default());
    std::iter::from_fn(move || {
        let term = std::iter::from_fn(|| stack.pop()).find(|&term| seen.insert(term))?;
        if name_number(terms, term).is_none() {
            stack.extend(terms.arguments(term));
        }
        Some(term)
    })
}

/// In the order of their numbers.
pub fn names_in(terms: &Terms, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
    let mut names: Vec<TermId> =
        subterms(terms, roots).filter(|&term| name_number(terms, term).is_some()).collect();
    names.sort_by_key(|&name| name_number(terms, name));
    names
}

/// What a reader of the translated rules must know about products and records in them.
pub fn notes(engine: &Reasoner, rules: &[(TermId, TermId)]) -> Vec<String> {
    let terms = &*engine.terms;
    let (mut nesting, mut selects) = (vec![], false);
    for term in subterms(terms, rules.iter().flat_map(|&(left, right)| [left, right])) {
        let Op::Apply(symbol) = terms.op(term) else { continue };
        let is_nested = terms.arguments(term).iter().any(|&factor| terms.op(factor) == Op::Apply(symbol));
        nesting.extend((is_nested && engine.laws(symbol).associative).then_some(symbol));
        selects |= matches!(terms.signature.symbol(symbol).role, Role::Selector { .. });
    }
    nesting.sort_unstable();
    nesting.dedup();
    let nested = nesting.into_iter().map(|symbol| {
        let name = &terms.signature.symbol(symbol).name;
        let modulo = if engine.laws(symbol).commutative {
            "only modulo a permutation of factors"
        } else {
            "only as written"
        };
        format!(
            "the rules for {name} rewrite {modulo}, not modulo associativity: a product of {name} inside \
             another is one factor, and its factors, wherever they meet, are grouped into it"
        )
    });
    let fields = "a selector in a rule is a field that the equations leave free: it is not rewritten further";
    nested.chain(selects.then(|| fields.into())).collect()
}
