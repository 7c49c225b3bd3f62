//! Finds left sides in bags with a trie, and the overlaps that have to be joined.

use super::Rule;
use crate::Result;
use crate::kernel::limits::COUNT_OVERFLOWS;
use crate::kernel::table::Map;
use crate::kernel::work;
use crate::theories::products::{Entry, Product, align};

pub struct BagIndex {
    /// The left sides, entry by entry. Node `g` is the root for those that begin with the generator `g`.
    /// A bag begins with its largest generator, as the large ones are rare in what is nearly irreducible.
    trie: Vec<Node>,
    /// For each generator, the rules that have it on the left, in increasing order.
    rules_with: Vec<Vec<usize>>,
    /// Likewise those that lower its count.
    rules_lowering: Vec<Vec<usize>>,
    /// For the entries that have been asked for, a bit for each rule that has it on the left.
    holders: Map<Entry, Vec<u64>>,
    /// The bag that is being rewritten, by generator. All zero in between.
    counts: Vec<u64>,
    pending: Vec<u32>,
}

#[derive(Clone, Default)]
struct Node {
    children: Vec<(Entry, u32)>,
    /// A rule whose left side ends here.
    rule: Option<usize>,
}

impl BagIndex {
    pub fn new(generators: usize, rules: &[Rule]) -> Self {
        let mut index = Self {
            trie: vec![Node::default(); generators],
            rules_with: vec![Vec::new(); generators],
            rules_lowering: vec![Vec::new(); generators],
            counts: vec![0; generators],
            pending: Vec::new(),
            holders: Map::default(),
        };
        let mut keys = Vec::new();
        for (rule, [left, right]) in rules.iter().enumerate() {
            for &entry in left {
                index.rules_with[entry.0 as usize].push(rule);
                index.rules_lowering[entry.0 as usize].extend((!holds(right, &[entry])).then_some(rule));
            }
            keys.push((Product::from_iter(left.iter().rev().copied()), rule));
        }
        keys.sort_unstable();
        keys.iter().for_each(|(key, rule)| index.insert(key, *rule));
        index
    }

    /// Adds a rule to the trie. Rules arrive in increasing order of their keys, none of which is empty.
    fn insert(&mut self, key: &[Entry], rule: usize) {
        let mut node = key[0].0 as usize;
        for &entry in key {
            node = match self.trie[node].children.last() {
                Some(&(last, child)) if last == entry => child as usize,
                _ => {
                    let child = self.trie.len();
                    self.trie[node].children.push((entry, child as u32));
                    self.trie.push(Node::default());
                    child
                }
            };
        }
        self.trie[node].rule = Some(rule);
    }

    /// Earlier rules whose overlaps with `rule` are minimal under inclusion, one for each such overlap.
    pub fn minimal_overlaps(&mut self, rules: &[Rule], rule: usize) -> Result<Vec<usize>> {
        let [own, right] = &rules[rule];
        // With each rule, the entries of its left side that exceed `own`. Another rule's overlap contains
        // this one's exactly when its left side holds these entries.
        let mut kept: Vec<(Product, usize)> = Vec::new();
        let keep = |kept: &mut Vec<(Product, usize)>, earlier: usize| {
            let excess =
                Product::from_iter(rules[earlier][0].iter().copied().filter(|&it| !holds(own, &[it])));
            kept.retain(|(other, _)| !holds(other, &excess));
            kept.push((excess, earlier));
            work::spend(100 + 10 * kept.len() * rules[earlier][0].len())
        };
        // Two rules commute unless one lowers the count of a generator that they share.
        let lists = |entry| if holds(right, &[entry]) { &self.rules_lowering } else { &self.rules_with };
        let sharing = own.iter().map(|&entry| &lists(entry)[entry.0 as usize]);
        let sharing = sharing.map(|list| &list[..list.partition_point(|&other| other < rule)]);
        // One that commutes only costs time. So if few do not, look at those alone.
        if sharing.clone().map(<[usize]>::len).sum::<usize>() <= rule / 8 {
            for &earlier in sharing.flatten() {
                work::spend(5 * kept.len())?;
                if !kept.iter().any(|(excess, _)| holds(&rules[earlier][0], excess)) {
                    keep(&mut kept, earlier)?;
                }
            }
        } else {
            // A bit for each rule whose overlap contains that of no rule kept so far.
            let mut open = vec![u64::MAX; rule.div_ceil(64)];
            while let Some(word) = open.iter().position(|&bits| bits != 0)
                && let earlier = 64 * word + open[word].trailing_zeros() as usize
                && earlier < rule
            {
                keep(&mut kept, earlier)?;
                let mut covered = open[word..].to_vec();
                for &entry in &kept[kept.len() - 1].0 {
                    covered.iter_mut().zip(&self.holders(rules, entry)?[word..]).for_each(|(a, b)| *a &= b);
                }
                open[word..].iter_mut().zip(covered).for_each(|(bits, covered)| *bits &= !covered);
            }
        }
        Ok(kept.into_iter().map(|(_, earlier)| earlier).collect())
    }

    /// A bit for each rule whose left side holds `entry`.
    fn holders(&mut self, rules: &[Rule], entry: Entry) -> Result<&[u64]> {
        let cost = if self.holders.contains_key(&entry) { rules.len() / 128 } else { 8 * rules.len() };
        work::spend(cost)?;
        Ok(self.holders.entry(entry).or_insert_with(|| {
            let bit = |(place, [left, _]): (usize, &Rule)| u64::from(holds(left, &[entry])) << place;
            rules.chunks(64).map(|rules| rules.iter().enumerate().map(bit).sum()).collect()
        }))
    }

    /// Rewrites `bag` until it is irreducible, or so many times.
    pub fn rewrite(&mut self, rules: &[Rule], bag: &[Entry], mut times: usize) -> Result<Product> {
        work::spend(10 * bag.len())?;
        let (own, inert) = bag.split_at(bag.partition_point(|entry| (entry.0 as usize) < self.counts.len()));
        let mut present = Vec::from_iter(own.iter().rev().map(|entry| entry.0));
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
        present.sort_unstable();
        present.dedup();
        let take = |generator: u32| (generator, std::mem::take(&mut self.counts[generator as usize]));
        Ok(present.into_iter().map(take).filter(|entry| entry.1 > 0).chain(inert.iter().copied()).collect())
    }

    /// A rule that applies to `counts`, and whose largest generator is this one.
    fn rule_beginning_with(&mut self, generator: u32) -> Result<Option<usize>> {
        self.pending.clear();
        self.pending.push(generator);
        while let Some(node) = self.pending.pop() {
            let node = &self.trie[node as usize];
            if node.rule.is_some() {
                return Ok(node.rule);
            }
            work::spend(2 + node.children.len())?;
            for &((generator, count), child) in &node.children {
                if count <= self.counts[generator as usize] {
                    self.pending.push(child);
                }
            }
        }
        Ok(None)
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

fn holds(bag: &[Entry], part: &[Entry]) -> bool {
    part.iter().all(|&(generator, count)| {
        bag.binary_search_by_key(&generator, |entry| entry.0).is_ok_and(|place| bag[place].1 >= count)
    })
}
