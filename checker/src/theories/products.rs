//! Products under an associative symbol: bags and words, and the rules on their equations.

use std::borrow::Cow;
use std::collections::BinaryHeap;

use crate::Result;
use crate::format::{HeadId, Premise, Rewrite};
use crate::kernel::limits::{self, COUNT_OVERFLOWS};
use crate::kernel::proof::{Equation, Proof};
use crate::kernel::sort::Sort;
use crate::kernel::table::Map;
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;

/// A factor with its count. Factors are the numbers of terms, or generators.
pub type Entry = (u32, u64);

/// A bag lists its factors in increasing order, with positive counts. In a word every count is 1.
pub type Product = Vec<Entry>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Bag,
    Word,
}

/// An associative symbol with its other laws.
#[derive(Clone, Copy, PartialEq)]
pub struct Monoid {
    pub symbol: Head,
    pub kind: Sort,
    pub shape: Shape,
    pub is_idempotent: bool,
    pub unit: Option<Term>,
}

impl Monoid {
    /// The maximal subterms of `term` that do not apply the symbol, without the unit term.
    pub fn product(self, terms: &Terms, term: Term) -> Result<Product> {
        ensure!(terms.kind(term) == self.kind, "a term is not of the associative symbol's kind");
        let mut product = match self.shape {
            _ if terms.head(term) != self.symbol => vec![(term.0, 1)],
            Shape::Bag => self.bag(terms, term)?,
            Shape::Word => self.word(terms, term)?,
        };
        product.retain(|&(factor, _)| Some(Term(factor)) != self.unit);
        Ok(product)
    }

    /// Opens the largest term first, so a shared subterm is opened once, with its whole count.
    fn bag(self, terms: &Terms, root: Term) -> Result<Product> {
        let (mut pending, mut factors) = (BinaryHeap::<(Term, u64)>::new(), Vec::with_capacity(64));
        // A term that is the only one to open stays out of the heap.
        let mut only = Some((root, 1));
        while let Some((term, mut count)) = only.take().or_else(|| pending.pop()) {
            while let Some(&(_, more)) = pending.peek().filter(|next| next.0 == term) {
                count = self.add_counts(count, more)?;
                pending.pop();
            }
            let arguments = terms.arguments(term);
            work::spend(15 * arguments.len())?;
            for &argument in arguments {
                if !terms.have_one_head(argument, root) {
                    factors.push((argument.0, count));
                } else if only.is_none() && pending.is_empty() {
                    only = Some((argument, count));
                } else {
                    pending.extend(only.take().into_iter().chain([(argument, count)]));
                }
            }
        }
        self.gather(factors)
    }

    /// Makes a bag of entries that are in any order, and may repeat a factor.
    fn gather(self, mut entries: Vec<Entry>) -> Result<Product> {
        // This sort profits from runs that are in order already.
        entries.sort_by_key(|entry| entry.0);
        let mut bag: Product = Vec::with_capacity(entries.len());
        for (factor, count) in entries {
            match bag.last_mut() {
                Some(last) if last.0 == factor => last.1 = self.add_counts(last.1, count)?,
                _ => bag.push((factor, count)),
            }
        }
        Ok(bag)
    }

    /// Under idempotence all positive counts are equal, so the largest will do for any beyond it.
    fn add_counts(self, left: u64, right: u64) -> Result<u64> {
        Ok(left.checked_add(right).or(self.is_idempotent.then_some(u64::MAX)).ok_or(COUNT_OVERFLOWS)?)
    }

    fn word(self, terms: &Terms, root: Term) -> Result<Product> {
        let (mut pending, mut word) = (vec![root], Vec::new());
        while let Some(term) = pending.pop() {
            if terms.head(term) == self.symbol {
                pending.extend(terms.arguments(term).iter().rev());
            } else {
                work::spend(8)?;
                word.push((term.0, 1));
                limits::WORD.check(word.len())?;
            }
        }
        Ok(word)
    }

    /// The product of each of `parts` as often as it counts, with every count 1 under idempotence.
    pub fn multiply<'p>(self, parts: impl Iterator<Item = (&'p [Entry], u64)>) -> Result<Product> {
        let mut entries = Vec::new();
        for (part, times) in parts {
            for &(factor, count) in part {
                let count = if self.is_idempotent { Some(1) } else { count.checked_mul(times) };
                entries.push((factor, count.ok_or(COUNT_OVERFLOWS)?));
            }
            work::spend(32 * part.len())?;
            if self.shape == Shape::Word {
                limits::WORD.check(entries.len())?;
            }
        }
        let mut product = if self.shape == Shape::Bag { self.gather(entries)? } else { entries };
        if self.is_idempotent {
            product.iter_mut().for_each(|entry| entry.1 = 1);
        }
        Ok(product)
    }
}

/// Each factor of either bag, in increasing order, with its count in both.
pub fn align<'p>(
    mut left: &'p [Entry],
    mut right: &'p [Entry],
) -> impl Iterator<Item = (u32, u64, u64)> + 'p {
    std::iter::from_fn(move || {
        let factor = match (left.first(), right.first()) {
            (Some(a), Some(b)) => a.0.min(b.0),
            (a, b) => a.or(b)?.0,
        };
        let take = |bag: &mut &'p [Entry]| match **bag {
            [(first, count), ref rest @ ..] if first == factor => {
                *bag = rest;
                count
            }
            _ => 0,
        };
        Some((factor, take(&mut left), take(&mut right)))
    })
}

const ABSENT: &str = "the rule does not apply to the product";

impl Shape {
    /// The overlap of two rules' left sides, rewritten by the first and by the second.
    pub fn critical_pair(
        self,
        [l1, r1]: [&[Entry]; 2],
        [l2, r2]: [&[Entry]; 2],
        offset: usize,
    ) -> Result<[Product; 2]> {
        work::spend(10 * (l1.len() + r1.len() + l2.len() + r2.len()))?;
        if self == Self::Bag {
            ensure!(offset == 0, "bags overlap at offset 0");
            return Ok([reduct(l1, r1, l2)?, reduct(l2, r2, l1)?]);
        }
        let (before, shared) = l1.split_at_checked(offset).ok_or("the offset lies beyond the word")?;
        let common = shared.len().min(l2.len());
        ensure!(shared[..common] == l2[..common], "{ABSENT}");
        Ok([[r1, &l2[common..]].concat(), [before, r2, &shared[common..]].concat()])
    }
}

/// The overlap of two bags `left` and `other`, with `right` in place of `left`.
fn reduct(left: &[Entry], right: &[Entry], other: &[Entry]) -> Result<Product> {
    let (mut excess, mut reduct) =
        (Vec::with_capacity(other.len()), Vec::with_capacity(other.len() + right.len()));
    excess.extend(align(other, left).filter(|(_, a, b)| a > b).map(|(factor, a, b)| (factor, a - b)));
    for (factor, a, b) in align(&excess, right) {
        reduct.push((factor, a.checked_add(b).ok_or(COUNT_OVERFLOWS)?));
    }
    Ok(reduct)
}

pub fn rewrite(proof: &Proof, monoid: Monoid, product: &[Entry], rewrites: &[Rewrite]) -> Result<Product> {
    match monoid.shape {
        _ if rewrites.is_empty() => Ok(product.to_vec()),
        Shape::Bag => rewrite_bag(proof, monoid, product, rewrites),
        Shape::Word => rewrite_word(proof, monoid, product, rewrites),
    }
}

/// Applies each rule `times` in a row. The counts are in a table, so a rewrite costs the size of its rule.
fn rewrite_bag(proof: &Proof, monoid: Monoid, bag: &[Entry], rewrites: &[Rewrite]) -> Result<Product> {
    let mut counts = Map::from_iter(bag.iter().copied());
    for &Rewrite { rule, offset, times } in rewrites {
        ensure!(offset == 0 && times >= 1, "a rule applies to a bag at offset 0, and at least once");
        let [left, right] = sides(proof, rule, monoid)?;
        counts.reserve(right.len());
        for (factor, taken, given) in align(&left, &right) {
            let count = counts.entry(factor).or_default();
            let [held, taken, given, times] = [*count, taken, given, times].map(u128::from);
            ensure!(held >= taken + (times - 1) * taken.saturating_sub(given), "{ABSENT}");
            *count = u64::try_from(held + times * given - times * taken).map_err(|_| COUNT_OVERFLOWS)?;
        }
    }
    monoid.gather(counts.into_iter().filter(|&(_, count)| count > 0).collect())
}

/// Applies each rule at its offset. The word is cut at the last one, so a rewrite nearby costs little.
fn rewrite_word(proof: &Proof, monoid: Monoid, word: &[Entry], rewrites: &[Rewrite]) -> Result<Product> {
    let (mut before, mut after_reversed) = (word.to_vec(), Vec::new());
    for &Rewrite { rule, offset, times } in rewrites {
        ensure!(times == 1, "a rule applies to a word once at a time");
        let [left, right] = sides(proof, rule, monoid)?;
        let end = offset as usize + left.len();
        work::spend(4 * before.len().abs_diff(end))?;
        after_reversed.extend(before.drain(end.min(before.len())..).rev());
        while before.len() < end {
            before.push(after_reversed.pop().ok_or(ABSENT)?);
        }
        ensure!(before.ends_with(&left), "{ABSENT}");
        before.splice(offset as usize.., right.iter().copied());
        limits::WORD.check(before.len() + after_reversed.len())?;
    }
    Ok(before.into_iter().chain(after_reversed.into_iter().rev()).collect())
}

/// The sides of a premise, as products under `monoid`.
pub fn sides<'p>(proof: &'p Proof, premise: Premise, monoid: Monoid) -> Result<[Cow<'p, [Entry]>; 2]> {
    let (equation, is_reversed) = proof.premise(premise)?;
    let product = |side| monoid.product(&proof.context.terms, side).map(Cow::Owned);
    let [left, right] = match *equation {
        Equation::Terms(left, right) => [product(left)?, product(right)?],
        // Under other laws, as at an earlier check, the same entries would be other products.
        Equation::Products(ref products) if products.0 == monoid => products.1.each_ref().map(Cow::from),
        _ => bail!("step {} is not an equation between products of this symbol", premise / 2),
    };
    work::spend(10 * (left.len() + right.len()))?;
    Ok(if is_reversed { [right, left] } else { [left, right] })
}

/// Whether two terms have the products of a premise.
pub fn equate(proof: &Proof, symbol: HeadId, [left, right]: [Term; 2], premise: Premise) -> Result<bool> {
    let (monoid, terms) = (proof.context.monoid(symbol)?, &proof.context.terms);
    Ok(sides(proof, premise, monoid)? == [monoid.product(terms, left)?, monoid.product(terms, right)?])
}

pub fn ac_match(
    proof: &Proof,
    symbol: HeadId,
    equation: Premise,
    rewrites: [&[Rewrite]; 2],
) -> Result<Equation> {
    let monoid = proof.context.monoid(symbol)?;
    let [left, right] = sides(proof, equation, monoid)?;
    let products =
        [rewrite(proof, monoid, &left, rewrites[0])?, rewrite(proof, monoid, &right, rewrites[1])?];
    Ok(Equation::Products(Box::new((monoid, products))))
}

pub fn critical_pair(
    proof: &Proof,
    symbol: HeadId,
    [first, second]: [Premise; 2],
    offset: u32,
) -> Result<Equation> {
    let monoid = proof.context.monoid(symbol)?;
    let ([l1, r1], [l2, r2]) = (sides(proof, first, monoid)?, sides(proof, second, monoid)?);
    let products = monoid.shape.critical_pair([&l1, &r1], [&l2, &r2], offset as usize)?;
    Ok(Equation::Products(Box::new((monoid, products))))
}
