//! An index of left sides for many rules on few generators.
//!
//! For each generator and count there is a row of bits: the rules with more of it than that. Every
//! query is an intersection of a few rows, which compiles to vector instructions and tests hundreds
//! of rules at once.

use smallvec::SmallVec;

use super::counts::CountedBag;
use crate::completion::index::Rule;
use crate::completion::{Budget, Product, RuleId};
use crate::deadline::GaveUp;

const MOST_GENERATORS: usize = 128;
/// The rows of one generator. Larger counts are not told apart, so answers are only candidates.
const LEVELS: usize = 64;
/// A last row stays empty. It also keeps the rows of one count out of one set of the cache.
const ROWS: usize = LEVELS + 1;
const WORDS: usize = 8;
/// The rules in one block.
const WIDTH: usize = 64 * WORDS;

/// A set of the rules of one block, in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Bits([u64; WORDS]);

impl Bits {
    #[inline]
    fn zip(mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            *word = combine(*word, other);
        }
        self
    }

    fn flip(&mut self, place: usize) {
        self.0[place / 64] ^= 1 << (place % 64);
    }

    #[inline]
    fn find(&self, mut accept: impl FnMut(usize) -> bool) -> Option<usize> {
        for (word, mut bits) in self.0.into_iter().enumerate() {
            while bits != 0 {
                let place = 64 * word + bits.trailing_zeros() as usize;
                if accept(place) {
                    return Some(place);
                }
                bits &= bits - 1;
            }
        }
        None
    }
}

#[derive(Clone, Debug)]
struct Block {
    live: Bits,
    rows: Vec<Bits>,
}

impl Block {
    #[inline]
    fn union(&self, rows: &[usize]) -> Bits {
        rows.iter().fold(Bits::default(), |bits, &row| bits.zip(&self.rows[row], |x, y| x | y))
    }

    /// At least the live rules that have no more of any generator.
    #[inline]
    fn within(&self, counts: &[u64]) -> Bits {
        let beyond = self
            .rows
            .chunks_exact(ROWS)
            .zip(counts)
            .map(|(rows, &count)| &rows[count.min(LEVELS as u64) as usize]);
        let outside = beyond.fold(Bits::default(), |bits, row| bits.zip(row, |x, y| x | y));
        self.live.zip(&outside, |live, outside| live & !outside)
    }

    #[inline]
    fn intersection(&self, rows: &[usize]) -> Bits {
        rows.iter().fold(self.live, |bits, &row| bits.zip(&self.rows[row], |x, y| x & y))
    }
}

type Rows = SmallVec<[usize; 32]>;

/// The row of the rules with at least `count` of `generator`, or of some more if that is large.
fn at_least(generator: u32, count: u64) -> usize {
    generator as usize * ROWS + count.min(LEVELS as u64) as usize - 1
}

#[derive(Clone, Debug)]
pub struct DenseIndex {
    generators: usize,
    blocks: Vec<Block>,
    /// The rule of each bit, oldest first.
    slots: Vec<RuleId>,
}

impl DenseIndex {
    pub fn suits(generators: usize, rules: usize) -> bool {
        generators <= MOST_GENERATORS && rules >= 2 * generators + 32
    }

    pub fn new(generators: usize, rules: &[Rule]) -> Self {
        let mut index = Self { generators, blocks: vec![], slots: vec![] };
        for (place, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.is_live) {
            index.insert(RuleId::at(place), &rule.left);
        }
        index
    }

    /// Whether so many bits belong to collapsed rules that a new index would pay.
    pub fn is_wasteful(&self, live_rules: usize) -> bool {
        self.slots.len().is_multiple_of(WIDTH) && self.slots.len() > live_rules + live_rules / 4
    }

    /// Fails for an old rule that was not live when the index was made.
    pub fn insert(&mut self, rule: RuleId, left: &Product) -> bool {
        if self.slots.last() < Some(&rule) {
            if self.slots.len().is_multiple_of(WIDTH) {
                let rows = vec![Bits::default(); self.generators * ROWS];
                self.blocks.push(Block { live: Bits::default(), rows });
            }
            self.flip_rows(self.slots.len(), left);
            self.slots.push(rule);
        }
        self.flip_life(rule)
    }

    pub fn remove(&mut self, rule: RuleId) {
        self.flip_life(rule);
    }

    pub fn forget(&mut self, newest: RuleId, left: &Product) {
        if self.slots.pop_if(|last| *last == newest).is_some() {
            self.flip_rows(self.slots.len(), left);
            self.blocks.truncate(self.slots.len().div_ceil(WIDTH));
        }
    }

    fn flip_life(&mut self, rule: RuleId) -> bool {
        let slot = self.slots.binary_search(&rule);
        slot.map(|slot| self.blocks[slot / WIDTH].live.flip(slot % WIDTH)).is_ok()
    }

    fn flip_rows(&mut self, slot: usize, left: &Product) {
        for &(generator, count) in left {
            let rows =
                &mut self.blocks[slot / WIDTH].rows[at_least(generator, 1)..=at_least(generator, count)];
            rows.iter_mut().for_each(|row| row.flip(slot % WIDTH));
        }
    }

    /// The oldest rule from `oldest` on that `accept`s, among those whose left sides are inside these counts.
    #[inline]
    pub fn find_inside(
        &self,
        rules: &[Rule],
        counts: &[u64],
        oldest: RuleId,
        accept: impl Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<RuleId>, GaveUp> {
        let is_found = |rule: RuleId| {
            let is_inside = |&(generator, count): &(u32, u64)| counts[generator as usize] >= count;
            rule >= oldest && rules[rule.index()].left.iter().all(is_inside) && accept(rule)
        };
        for (block, slots) in self.blocks.iter().zip(self.slots.chunks(WIDTH)) {
            if slots.last() < Some(&oldest) {
                continue;
            }
            budget.spend(counts.len())?;
            if let Some(place) = block.within(counts).find(|place| is_found(slots[place])) {
                return Ok(Some(slots[place]));
            }
        }
        Ok(None)
    }

    pub fn maybe_containing(&self, part: &Product) -> Vec<RuleId> {
        let rows: Rows = part.iter().map(|&(generator, count)| at_least(generator, count)).collect();
        let mut found = vec![];
        for (block, slots) in self.blocks.iter().zip(self.slots.chunks(WIDTH)) {
            block.intersection(&rows).find(|place| {
                found.push(slots[place]);
                false
            });
        }
        found
    }

    /// The live rules before `rule` that overlap its `left` side, without most of those whose overlap
    /// contains that of another which is listed.
    pub fn nearest_neighbours(&self, rules: &[Rule], rule: RuleId, left: &CountedBag) -> Vec<RuleId> {
        let shared: Rows = left.touched().iter().map(|&generator| at_least(generator, 1)).collect();
        let blocks = &self.blocks[..self.slots.partition_point(|&other| other < rule).div_ceil(WIDTH)];
        let mut open: Vec<Bits> =
            blocks.iter().map(|block| block.live.zip(&block.union(&shared), |x, y| x & y)).collect();
        let (mut found, mut current, mut rows) = (Vec::with_capacity(64), 0, Rows::new());
        while let Some(bits) = open.get_mut(current) {
            let Some(place) = bits.find(|_| true) else {
                current += 1;
                continue;
            };
            bits.flip(place);
            let other = self.slots[current * WIDTH + place];
            if other >= rule {
                break;
            }
            found.push(other);
            let beyond =
                rules[other.index()].left.iter().filter(|factor| factor.1 > left.all()[factor.0 as usize]);
            if beyond.clone().all(|&(_, count)| count <= LEVELS as u64) {
                rows.clear();
                rows.extend(beyond.map(|&(generator, count)| at_least(generator, count)));
                for (bits, block) in open.iter_mut().zip(blocks).skip(current) {
                    *bits = bits.zip(&block.intersection(&rows), |open, farther| open & !farther);
                }
            }
        }
        found
    }
}
