//! Hash tables, and the one traversal that stands in for recursion.

use std::hash::Hash;
use std::ops::Index;

use crate::Result;
use crate::kernel::work;

/// Each table has a random seed, so no certificate can aim its keys at one slot.
/// No verdict may depend on the order in which a table lists its entries.
pub type Map<K, V> = foldhash::HashMap<K, V>;
pub type Set<K> = foldhash::HashSet<K>;

/// Numbers distinct items from 0, in the order of their arrival.
pub struct Numbering<T> {
    items: Vec<T>,
    numbers: Map<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: Map::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

impl<T> Index<u32> for Numbering<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.items[number as usize]
    }
}

/// Names whose later meanings hide the earlier ones, until they are taken back.
pub struct Scoped<'a, T> {
    /// Each entry has the index of the one that it hides.
    entries: Vec<(&'a str, T, Option<u32>)>,
    latest: Map<&'a str, u32>,
}

impl<T> Default for Scoped<'_, T> {
    fn default() -> Self {
        Self { entries: Vec::new(), latest: Map::default() }
    }
}

impl<'a, T: Copy> Scoped<'a, T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, name: &'a str, meaning: T) {
        let hidden = self.latest.insert(name, self.entries.len() as u32);
        self.entries.push((name, meaning, hidden));
    }

    pub fn truncate(&mut self, length: usize) {
        for (name, _, hidden) in self.entries.drain(length..).rev() {
            match hidden {
                Some(index) => self.latest.insert(name, index),
                None => self.latest.remove(name),
            };
        }
    }

    /// The meanings of `name`, latest first.
    pub fn all(&self, name: &str) -> impl Iterator<Item = T> + Clone + use<'_, 'a, T> {
        let entry = |index: u32| &self.entries[index as usize];
        let latest = self.latest.get(name).copied().map(entry);
        std::iter::successors(latest, move |later| later.2.map(entry)).map(|entry| entry.1)
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<T> {
        if self.entries.is_empty() {
            return None;
        }
        self.latest.get(name).map(|&index| self.entries[index as usize].1)
    }

    /// Whether `name` was given a meaning since there were `length` entries.
    pub fn is_newer(&self, name: &str, length: usize) -> bool {
        self.latest.get(name).is_some_and(|&index| index as usize >= length)
    }

    /// The meanings that hide another.
    pub fn hiding(&self) -> impl Iterator<Item = T> {
        self.entries.iter().filter(|entry| entry.2.is_some()).map(|entry| entry.1)
    }
}

/// Computes a value for `root` from the values of its `parts`, theirs from their parts, and so on.
/// The graph must have no cycle. Each node is combined once and remembered in `known`.
pub fn bottom_up<C, K: Copy + Eq + Hash, V: Copy>(
    context: &mut C,
    known: &mut Map<K, V>,
    root: K,
    parts: impl Fn(&mut C, K, &mut Vec<K>) -> Result<()>,
    mut combine: impl FnMut(&mut C, K, &[V]) -> Result<V>,
) -> Result<V> {
    if let Some(&value) = known.get(&root) {
        return Ok(value);
    }
    // A node comes up twice: first to list its parts, then with the place where their values begin.
    let mut pending = vec![(root, None)];
    let mut values = Vec::new();
    let mut listed = Vec::new();
    while let Some((node, start)) = pending.pop() {
        if let Some(start) = start {
            let value = combine(context, node, &values[start..])?;
            known.insert(node, value);
            values.truncate(start);
            values.push(value);
        } else if let Some(&value) = known.get(&node) {
            values.push(value);
        } else {
            pending.push((node, Some(values.len())));
            parts(context, node, &mut listed)?;
            work::spend(50 * (1 + listed.len()))?;
            pending.extend(listed.drain(..).rev().map(|part| (part, None)));
        }
    }
    Ok(values[0])
}
