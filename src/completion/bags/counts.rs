//! Arithmetic on bags, as sorted lists and as an array with a count for each generator.

use crate::completion::Product;
use crate::deadline::GaveUp;
use crate::term::gather_counts;

type Bag = [(u32, u64)];

#[cold]
fn overflow() -> GaveUp {
    GaveUp::Incomplete("a factor occurs 2^64 times or more".into())
}

/// Makes a bag of any list of factors.
pub fn sort_bag(factors: &mut Product) -> Result<(), GaveUp> {
    if gather_counts(factors) { Ok(()) } else { Err(overflow()) }
}

fn bit(generator: u32) -> u64 {
    1 << (generator % 64)
}

/// A bag inside another has no bit that the other lacks.
pub fn mask(bag: &Bag) -> u64 {
    bag.iter().fold(0, |mask, &(generator, _)| mask | bit(generator))
}

pub fn includes(whole: &Bag, part: &Bag) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|&(generator, count)| {
        rest.find(|factor| factor.0 >= generator)
            .is_some_and(|factor| factor.0 == generator && factor.1 >= count)
    })
}

/// A bag in which a rewrite costs the size of the rule, however large the bag is.
#[derive(Clone, Debug, Default)]
pub struct CountedBag {
    counts: Vec<u64>,
    /// The generators whose counts have been positive, each once.
    touched: Vec<u32>,
    is_touched: Vec<bool>,
    mask: u64,
}

impl CountedBag {
    pub fn resize(&mut self, generators: usize) {
        self.counts.resize(generators, 0);
        self.is_touched.resize(generators, false);
    }

    pub fn generators(&self) -> usize {
        self.counts.len()
    }

    pub fn all(&self) -> &[u64] {
        &self.counts
    }

    pub fn touched(&self) -> &[u32] {
        &self.touched
    }

    /// At least the bits of the bag's [`mask`].
    pub fn mask(&self) -> u64 {
        self.mask
    }

    #[inline]
    fn entry(&mut self, generator: u32) -> &mut u64 {
        if !std::mem::replace(&mut self.is_touched[generator as usize], true) {
            self.touched.push(generator);
            self.mask |= bit(generator);
        }
        &mut self.counts[generator as usize]
    }

    /// Becomes its overlap with `bag`.
    pub fn raise_to(&mut self, bag: &Bag) {
        for &(generator, count) in bag {
            let entry = self.entry(generator);
            *entry = count.max(*entry);
        }
    }

    pub fn clear(&mut self) {
        for generator in self.touched.drain(..) {
            self.counts[generator as usize] = 0;
            self.is_touched[generator as usize] = false;
        }
        self.mask = 0;
    }

    pub fn copy_to(&mut self, bag: &mut Product) {
        self.touched.sort();
        bag.clear();
        bag.reserve(self.touched.len());
        let factors = self.touched.iter().map(|&generator| (generator, self.counts[generator as usize]));
        bag.extend(factors.filter(|&(_, count)| count > 0));
    }

    #[inline]
    pub fn includes(&self, bag: &Bag) -> bool {
        bag.iter().all(|&(generator, count)| self.counts[generator as usize] >= count)
    }

    /// What `bag` has beyond this one.
    pub fn excess(&self, bag: &Bag) -> impl Iterator<Item = (u32, u64)> {
        bag.iter().filter_map(|&(generator, count)| {
            let own = self.counts[generator as usize];
            (count > own).then(|| (generator, count - own))
        })
    }

    /// How many generators of this bag occur less often in `part`. It must not have been rewritten.
    pub fn lacking(&self, part: &Bag) -> usize {
        self.touched.len()
            - part.iter().filter(|&&(generator, count)| self.counts[generator as usize] == count).count()
    }

    /// Whether two bags inside this one cover it, given what the first is [`Self::lacking`].
    pub fn is_overlap(&self, first: &Bag, lacking: usize, second: &Bag) -> bool {
        let is_full = |&&(generator, count): &&(u32, u64)| self.counts[generator as usize] == count;
        second.iter().filter(is_full).filter(|factor| first.binary_search(factor).is_err()).count() == lacking
    }

    /// Applies a decreasing rule, which must apply, as often in a row as it can, and tells how often.
    #[inline]
    pub fn rewrite(&mut self, left: &Bag, right: &Bag) -> Result<u64, GaveUp> {
        for &(generator, count) in left {
            self.counts[generator as usize] -= count;
        }
        for &(generator, count) in right {
            let entry = self.entry(generator);
            *entry = entry.checked_add(count).ok_or_else(overflow)?;
        }
        if self.includes(left) { self.repeat(left, right).map(|times| times + 1) } else { Ok(1) }
    }

    fn repeat(&mut self, left: &Bag, right: &Bag) -> Result<u64, GaveUp> {
        let count_in = |bag: &Bag, generator: u32| {
            bag.binary_search_by_key(&generator, |factor| factor.0).map_or(0, |place| bag[place].1)
        };
        let loss = |&(generator, count): &(u32, u64)| count.saturating_sub(count_in(right, generator));
        let lasts =
            |factor: &(u32, u64)| (self.counts[factor.0 as usize] - factor.1).checked_div(loss(factor));
        let times = left.iter().filter_map(lasts).min().unwrap_or(0) + 1;
        for factor in left {
            self.counts[factor.0 as usize] -= times * loss(factor);
        }
        for &(generator, count) in right {
            let gain = count.saturating_sub(count_in(left, generator)).checked_mul(times);
            let entry = &mut self.counts[generator as usize];
            *entry = gain.and_then(|gain| entry.checked_add(gain)).ok_or_else(overflow)?;
        }
        Ok(times)
    }
}
