//! Finds left sides in bags with a trie, and the overlaps that have to be joined.

use std::cmp::Reverse;
use std::ops::Range;

use super::Rule;
use crate::Result;
use crate::kernel::limits::COUNT_OVERFLOWS;
use crate::kernel::table::Map;
use crate::kernel::work;
use crate::theories::products::{Entry, Product, align};

pub struct BagIndex {
    /// The left sides, entry by entry, with each node before its descendants. A left side begins with its
    /// largest generator, as the large ones are rare in what is nearly irreducible.
    trie: Vec<Node>,
    /// For each generator, the part of the trie for the left sides that begin with it.
    subtries: Vec<Range<usize>>,
    /// For each generator, the rules that have it on the left, in increasing order.
    rules_with: Vec<Vec<usize>>,
    /// Likewise those that lower its count.
    rules_lowering: Vec<Vec<usize>>,
    /// For the entries that have been asked for, a bit for each rule that has it on the left.
    holders: Map<Entry, Vec<u64>>,
    /// The bag that is being rewritten, by generator. All zero in between.
    counts: Vec<u64>,
    /// Room for the generators of that bag.
    present: Vec<u32>,
}

struct Node {
    entry: Entry,
    /// The first node that is not this one or a descendant.
    end: usize,
    /// A rule whose left side ends here.
    rule: Option<u32>,
}

impl BagIndex {
    pub fn new(generators: usize, rules: &[Rule]) -> Self {
        let mut index = Self {
            trie: Vec::new(),
            subtries: vec![0..0; generators],
            rules_with: vec![Vec::new(); generators],
            rules_lowering: vec![Vec::new(); generators],
            holders: Map::default(),
            counts: vec![0; generators],
            present: Vec::new(),
        };
        let mut keys = Vec::new();
        for (rule, [left, right]) in rules.iter().enumerate() {
            for &entry in left {
                index.rules_with[entry.0 as usize].push(rule);
                index.rules_lowering[entry.0 as usize].extend((!holds(right, &[entry])).then_some(rule));
            }
            keys.push((Vec::from_iter(left.iter().rev().copied().map(Reverse)), rule));
        }
        keys.sort_unstable();
        let mut path = Vec::new();
        keys.iter().for_each(|(key, rule)| index.insert(key, *rule, &mut path));
        index
    }

    /// Adds a rule. Keys arrive in order, none is empty, and `path` has the nodes of the last.
    fn insert(&mut self, key: &[Reverse<Entry>], rule: usize, path: &mut Vec<usize>) {
        let shared =
            key.iter().zip(&*path).take_while(|&(entry, &node)| entry.0 == self.trie[node].entry).count();
        path.truncate(shared);
        for &Reverse(entry) in &key[shared..] {
            path.push(self.trie.len());
            self.trie.push(Node { entry, end: 0, rule: None });
        }
        let (end, subtrie) = (self.trie.len(), &mut self.subtries[key[0].0.0 as usize]);
        *subtrie = if subtrie.end == 0 { path[0]..end } else { subtrie.start..end };
        path.iter().for_each(|&node| self.trie[node].end = end);
        self.trie[path[key.len() - 1]].rule = Some(rule as u32);
    }

    /// Earlier rules whose overlaps with `rule` are minimal under inclusion, one for each such overlap.
    ///
    /// The *excess* of a rule is the entries of its left side that the left side of `rule` does not hold.
    /// Another rule's overlap contains this one's exactly when its left side holds that excess.
    pub fn minimal_overlaps(&mut self, rules: &[Rule], rule: usize) -> Result<Vec<usize>> {
        let [own, right] = &rules[rule];
        // Two rules commute unless one lowers the count of a generator that they share.
        let lists = |entry| if holds(right, &[entry]) { &self.rules_lowering } else { &self.rules_with };
        let sharing = own.iter().map(|&entry| &lists(entry)[entry.0 as usize]);
        let sharing = sharing.map(|list| &list[..list.partition_point(|&other| other < rule)]);
        // One that commutes only costs time. So if many do not, it is quicker to look at all.
        if sharing.clone().map(<[usize]>::len).sum::<usize>() > rule / 8 {
            return self.minimal_among_all(rules, rule);
        }
        let mut kept: Vec<(Product, usize)> = Vec::new();
        for &earlier in sharing.flatten() {
            work::spend(5 * kept.len())?;
            if !kept.iter().any(|(excess, _)| holds(&rules[earlier][0], excess)) {
                let excess = Product::from_iter(excess(&rules[earlier][0], own));
                kept.retain(|(other, _)| !holds(other, &excess));
                kept.push((excess, earlier));
                work::spend(100 + 10 * kept.len() * rules[earlier][0].len())?;
            }
        }
        Ok(kept.into_iter().map(|(_, earlier)| earlier).collect())
    }

    /// The same, on 64 rules at a time.
    fn minimal_among_all(&mut self, rules: &[Rule], rule: usize) -> Result<Vec<usize>> {
        // A bit for each rule whose overlap contains that of no other rule that has been looked at.
        let mut open = vec![u64::MAX; rule.div_ceil(64)];
        let (mut covered, mut minimal, mut next) = (open.clone(), Vec::new(), 0);
        while let Some(earlier) = first_bit(&open, next).filter(|&earlier| earlier < rule) {
            work::spend(100 + 10 * rules[earlier][0].len())?;
            covered.fill(u64::MAX);
            for entry in excess(&rules[earlier][0], &rules[rule][0]) {
                covered
                    .iter_mut()
                    .zip(self.holders(rules, entry)?)
                    .for_each(|(bits, holders)| *bits &= holders);
            }
            open.iter_mut().zip(&covered).for_each(|(bits, covered)| *bits &= !covered);
            open[earlier / 64] |= 1 << (earlier % 64);
            minimal.push(earlier);
            next = earlier + 1;
        }
        minimal.retain(|earlier| open[earlier / 64] & 1 << (earlier % 64) != 0);
        Ok(minimal)
    }

    /// A bit for each rule whose left side holds `entry`.
    fn holders(&mut self, rules: &[Rule], entry: Entry) -> Result<&[u64]> {
        work::spend(rules.len() / 128)?;
        Ok(self.holders.entry(entry).or_insert_with(|| {
            work::note(8 * rules.len());
            let bit = |(place, [left, _]): (usize, &Rule)| u64::from(holds(left, &[entry])) << place;
            rules.chunks(64).map(|rules| rules.iter().enumerate().map(bit).sum()).collect()
        }))
    }

    /// Rewrites `bag` until it is irreducible, or so many times.
    pub fn rewrite(&mut self, rules: &[Rule], bag: &[Entry], mut times: usize) -> Result<Product> {
        work::spend(10 * bag.len())?;
        let (own, inert) = bag.split_at(bag.partition_point(|entry| (entry.0 as usize) < self.counts.len()));
        let mut present = std::mem::take(&mut self.present);
        present.extend(own.iter().rev().map(|entry| entry.0));
        own.iter().for_each(|&(generator, count)| self.counts[generator as usize] = count);
        // Goes round the generators until none of them begins a left side that the bag holds.
        let (mut place, mut in_vain) = (0, 0);
        while in_vain < present.len() && times > 0 {
            if let Some(rule) = self.rule_beginning_with(present[place])? {
                self.apply(&rules[rule], &mut present)?;
                (in_vain, times) = (0, times - 1);
                work::spend(20 + 4 * (rules[rule][0].len() + rules[rule][1].len()))?;
                // A generator is listed again each time that it vanishes and returns.
                if present.len() > 2 * self.counts.len() {
                    present.sort_unstable();
                    present.dedup();
                }
            } else if self.counts[present[place] as usize] == 0 {
                present.swap_remove(place);
                in_vain = 0;
            } else {
                (place, in_vain) = (place + 1, in_vain + 1);
            }
            place = if place < present.len() { place } else { 0 };
        }
        present.sort_unstable_by(|a, b| b.cmp(a));
        let mut result = Vec::with_capacity(present.len() + inert.len());
        while let Some(generator) = present.pop() {
            let count = std::mem::take(&mut self.counts[generator as usize]);
            result.extend((count > 0).then_some((generator, count)));
        }
        result.extend(inert);
        self.present = present;
        Ok(result)
    }

    /// A rule that applies to `counts`, and whose largest generator is this one.
    fn rule_beginning_with(&self, generator: u32) -> Result<Option<usize>> {
        let Range { start: mut node, end } = self.subtries[generator as usize];
        let (mut found, mut visits) = (None, 0);
        while node < end && found.is_none() {
            let Node { entry: (generator, count), end, rule } = self.trie[node];
            (node, found) =
                if count <= self.counts[generator as usize] { (node + 1, rule) } else { (end, None) };
            visits += 1;
        }

        work::spend(2 + visits).map(|()| found.map(|rule| rule as usize))
    }

    /// Applies a rule to `counts` as often as they hold its left side, and lists the generators that appear.
    fn apply(&mut self, [left, right]: &Rule, present: &mut Vec<u32>) -> Result<()> {
        let times =
            left.iter().map(|&(generator, count)| self.counts[generator as usize] / count).min().unwrap_or(0);
        for (generator, taken, given) in align(left, right) {
            let count = &mut self.counts[generator as usize];
            if *count == 0 {
                present.push(generator);
            }
            let added = times.checked_mul(given).and_then(|added| added.checked_add(*count - times * taken));
            *count = added.ok_or(COUNT_OVERFLOWS)?;
        }
        Ok(())
    }
}

/// The first place from `start` on whose bit is set.
fn first_bit(words: &[u64], start: usize) -> Option<usize> {
    (start / 64..words.len()).find_map(|word| {
        let bits = words[word] & u64::MAX << start.saturating_sub(64 * word);
        (bits != 0).then(|| 64 * word + bits.trailing_zeros() as usize)
    })
}

/// The entries of `bag` that `other` does not hold.
fn excess(bag: &[Entry], other: &[Entry]) -> impl Iterator<Item = Entry> {
    bag.iter().copied().filter(|&entry| !holds(other, &[entry]))
}

fn holds(bag: &[Entry], part: &[Entry]) -> bool {
    part.iter().all(|&(generator, count)| {
        bag.binary_search_by_key(&generator, |entry| entry.0).is_ok_and(|place| bag[place].1 >= count)
    })
}
