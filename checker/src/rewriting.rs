//! Rules on products of numbered generators: normal forms, and the check that they are convergent.

use std::cmp::Ordering;

use crate::Result;
use crate::limits::{self, COUNT_OVERFLOWS};
use crate::product::{Entry, Monoid, Product, Shape, align};

/// A convergent system: `new` returns no other. Generators beyond its own are never rewritten.
pub struct Rewriting {
    shape: Shape,
    rules: Vec<[Product; 2]>,
    /// The left sides, entry by entry. Node `g` is the root for those that begin with the generator `g`.
    /// A bag begins with its largest generator, as the large ones are rare in what is nearly irreducible.
    trie: Vec<Node>,
    /// The bag that is being rewritten, by generator. All zero in between.
    counts: Vec<u64>,
    pending: Vec<u32>,
}

#[derive(Clone, Default)]
struct Node {
    /// In increasing order.
    children: Vec<(Entry, u32)>,
    /// The rules whose left side ends here.
    rules: Vec<usize>,
}

/// Demands that `product` is a bag or a word of these generators, as the symbol requires.
pub fn check_product(monoid: Monoid, generators: usize, product: &[Entry]) -> Result<()> {
    ensure!(
        product.iter().all(|entry| (entry.0 as usize) < generators),
        "a product has an unknown generator"
    );
    ensure!(!product.is_empty() || monoid.unit.is_some(), "a product is empty, but the symbol has no unit");
    let is_well_formed = match monoid.shape {
        Shape::Bag => product.is_sorted_by(|a, b| a.0 < b.0) && product.iter().all(|entry| entry.1 > 0),
        Shape::Word => product.iter().all(|entry| entry.1 == 1),
    };
    ensure!(is_well_formed, "a product is not in the form of a bag or a word");
    Ok(())
}

fn compare(shape: Shape, weights: &[u32], left: &[Entry], right: &[Entry]) -> Ordering {
    let weigh = |&(generator, count): &Entry| u128::from(weights[generator as usize]) * u128::from(count);
    let weight = |product: &[Entry]| product.iter().map(weigh).sum::<u128>();
    weight(left).cmp(&weight(right)).then_with(|| match shape {
        Shape::Bag => left.iter().rev().cmp(right.iter().rev()),
        Shape::Word => left.cmp(right),
    })
}

impl Rewriting {
    pub fn new(monoid: Monoid, weights: &[u32], given: Vec<[Product; 2]>) -> Result<Self> {
        ensure!(weights.iter().all(|&weight| weight >= 1), "a generator has the weight 0");
        for (number, [left, right]) in given.iter().enumerate() {
            check_product(monoid, weights.len(), left)?;
            check_product(monoid, weights.len(), right)?;
            ensure!(
                compare(monoid.shape, weights, left, right).is_gt(),
                "product rule {number} does not decrease"
            );
        }
        let idempotent = if monoid.is_idempotent { 0..weights.len() as u32 } else { 0..0 };
        let mut system = Self {
            shape: monoid.shape,
            rules: idempotent
                .map(|generator| [vec![(generator, 2)], vec![(generator, 1)]])
                .chain(given)
                .collect(),
            trie: vec![Node::default(); weights.len()],
            counts: vec![0; weights.len()],
            pending: Vec::new(),
        };
        // Any order will do, but with small rules first there are fewer pairs to join.
        system.rules.sort_by(|a, b| compare(monoid.shape, weights, &a[0], &b[0]));
        let mut keys = Vec::from_iter(system.rules.iter().map(|[left, _]| left.clone()).zip(0..));
        if monoid.shape == Shape::Bag {
            keys.iter_mut().for_each(|(key, _)| key.reverse());
        }
        keys.sort_unstable();
        keys.iter().for_each(|(key, rule)| system.index(key, *rule));
        match monoid.shape {
            Shape::Bag => system.join_bags()?,
            Shape::Word => system.join_words()?,
        }
        Ok(system)
    }

    /// Adds a rule to the trie. Rules arrive in increasing order of their keys, none of which is empty.
    fn index(&mut self, key: &[Entry], rule: usize) {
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
        self.trie[node].rules.push(rule);
    }

    fn join(&mut self, first: usize, second: usize, offset: usize) -> Result<()> {
        let rule = |index: usize| self.rules[index].each_ref().map(Vec::as_slice);
        let [left, right] = self.shape.critical_pair(rule(first), rule(second), offset)?;
        ensure!(self.normalize(&left)? == self.normalize(&right)?, "a critical pair does not join");
        Ok(())
    }

    /// Joins each rule with the earlier ones whose overlap with it is minimal.
    fn join_bags(&mut self) -> Result<()> {
        let mut rules_with = vec![Vec::<usize>::new(); self.counts.len()];
        for rule in 0..self.rules.len() {
            let own = &self.rules[rule][0];
            let mut minimal = MinimalOverlaps { own, kept: Vec::new() };
            let mut offer = |earlier: usize| minimal.offer(&self.rules[earlier][0], earlier);
            // To offer a rule twice, or one that is disjoint, only costs time. So take the shorter list.
            let sharing = own.iter().map(|entry| &rules_with[entry.0 as usize]);
            if sharing.clone().map(Vec::len).sum::<usize>() < rule {
                sharing.flatten().copied().for_each(&mut offer);
            } else {
                (0..rule).for_each(&mut offer);
            }
            own.iter().for_each(|entry| rules_with[entry.0 as usize].push(rule));
            minimal.kept.into_iter().try_for_each(|(_, earlier)| self.join(rule, earlier, 0))?;
        }
        Ok(())
    }

    /// Joins each rule with those whose left side begins within its own.
    fn join_words(&mut self) -> Result<()> {
        for rule in 0..self.rules.len() {
            for offset in 0..self.rules[rule][0].len() {
                let suffix = &self.rules[rule][0][offset..];
                let mut nodes = Vec::from_iter(self.path(suffix.iter().copied()));
                // If the whole suffix is on the path, every left side that goes on from there overlaps it.
                let mut next = suffix.len() - 1;
                while let Some(&node) = nodes.get(next) {
                    nodes.extend(node.children.iter().map(|&(_, child)| &self.trie[child as usize]));
                    next += 1;
                }
                let others = Vec::from_iter(nodes.iter().flat_map(|node| &node.rules).copied());
                others.into_iter().try_for_each(|other| self.join(rule, other, offset))?;
            }
        }
        Ok(())
    }

    /// The nodes of the trie for the prefixes of `word`, as far as there are any.
    fn path(&self, word: impl Iterator<Item = Entry> + Clone) -> impl Iterator<Item = &Node> {
        let first = word.clone().next().map(|entry| entry.0 as usize);
        let mut node = first.and_then(|generator| self.trie[..self.counts.len()].get(generator));
        word.map_while(move |letter| {
            let children = &node?.children;
            let place = children.binary_search_by_key(&letter, |child| child.0).ok()?;
            node = self.trie.get(children[place].1 as usize);
            node
        })
    }

    pub fn normalize(&mut self, product: &[Entry]) -> Result<Product> {
        match self.shape {
            Shape::Bag => self.normalize_bag(product),
            Shape::Word => self.normalize_word(product),
        }
    }

    /// Reads the word from its end, so a left side can only begin at the letter that was read last.
    fn normalize_word(&self, word: &[Entry]) -> Result<Product> {
        let (mut unread, mut reversed, mut rewrites) = (word.to_vec(), Vec::new(), 0);
        while let Some(letter) = unread.pop() {
            reversed.push(letter);
            let rule = self.path(reversed.iter().rev().copied()).find_map(|node| node.rules.first());
            if let Some([left, right]) = rule.map(|&rule| &self.rules[rule]) {
                reversed.truncate(reversed.len() - left.len());
                unread.extend(right);
                rewrites += 1;
                limits::REWRITES.check(rewrites)?;
                limits::WORD.check(unread.len() + reversed.len())?;
            }
        }
        reversed.reverse();
        Ok(reversed)
    }

    fn normalize_bag(&mut self, bag: &[Entry]) -> Result<Product> {
        let (own, inert) = bag.split_at(bag.partition_point(|entry| (entry.0 as usize) < self.counts.len()));
        let mut present = Vec::from_iter(own.iter().rev().map(|entry| entry.0));
        own.iter().for_each(|&(generator, count)| self.counts[generator as usize] = count);
        // Goes round the generators until none of them begins a left side that the bag holds.
        let (mut place, mut in_vain, mut rewrites) = (0, 0, 0);
        while in_vain < present.len() {
            if let Some(rule) = self.rule_beginning_with(present[place]) {
                self.apply(rule, &mut present)?;
                (in_vain, rewrites) = (0, rewrites + 1);
                limits::REWRITES.check(rewrites)?;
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
        Ok(present.into_iter().map(take).chain(inert.iter().copied()).collect())
    }

    /// A rule that applies to `counts`, and whose largest generator is this one.
    fn rule_beginning_with(&mut self, generator: u32) -> Option<usize> {
        self.pending.clear();
        self.pending.push(generator);
        while let Some(node) = self.pending.pop() {
            let node = &self.trie[node as usize];
            if let Some(&rule) = node.rules.first() {
                return Some(rule);
            }
            for &((generator, count), child) in &node.children {
                if count <= self.counts[generator as usize] {
                    self.pending.push(child);
                }
            }
        }
        None
    }

    /// Applies a rule to `counts` as often as they hold its left side, and lists the generators that appear.
    fn apply(&mut self, rule: usize, present: &mut Vec<u32>) -> Result<()> {
        let [left, right] = &self.rules[rule];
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

/// Earlier rules whose overlaps with one rule are minimal under inclusion, one for each overlap.
struct MinimalOverlaps<'r> {
    /// The left side of the one rule.
    own: &'r [Entry],
    /// With each rule, the entries of its left side that exceed `own`. Another rule's overlap contains
    /// this one's exactly when its left side holds these entries.
    kept: Vec<(Product, usize)>,
}

impl MinimalOverlaps<'_> {
    fn offer(&mut self, left: &[Entry], earlier: usize) {
        if let Some(place) = self.kept.iter().position(|(excess, _)| holds(left, excess)) {
            // The next rule is likely to be like this one.
            return self.kept.swap(0, place);
        }
        let excess = Vec::from_iter(left.iter().copied().filter(|&entry| !holds(self.own, &[entry])));
        self.kept.retain(|(other, _)| !holds(other, &excess));
        self.kept.push((excess, earlier));
    }
}

fn holds(bag: &[Entry], part: &[Entry]) -> bool {
    part.iter().all(|&(generator, count)| {
        // A scan is faster on short bags.
        let found = match bag.len() {
            ..32 => bag.iter().rfind(|entry| entry.0 <= generator),
            _ => bag[..bag.partition_point(|entry| entry.0 <= generator)].last(),
        };
        found.is_some_and(|entry| entry.0 == generator && entry.1 >= count)
    })
}
