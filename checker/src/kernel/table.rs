//! Hash tables, and the one traversal that stands in for recursion.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::ops::Index;
use std::sync::LazyLock;

use crate::Result;
use crate::kernel::work;

/// No verdict may depend on the order in which a table lists its entries.
pub type Map<K, V> = HashMap<K, V, Mixer>;
pub type Set<K> = HashSet<K, Mixer>;

/// One multiplication for each word. It starts from a random one, so no certificate can aim its keys at one slot.
#[derive(Clone, Copy)]
pub struct Mixer(u64);

impl Default for Mixer {
    fn default() -> Self {
        static SEED: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(0));
        Self(*SEED)
    }
}

impl BuildHasher for Mixer {
    type Hasher = Self;

    fn build_hasher(&self) -> Self {
        *self
    }
}

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.write_u64(u64::from_le_bytes(word)));
        self.write_u64(pack(rest));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Up to seven bytes as a number that no others have, below 2^57.
fn pack(bytes: &[u8]) -> u64 {
    bytes.iter().fold(1, |word, &byte| word << 8 | u64::from(byte))
}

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
    entries: Vec<Binding<'a, T>>,
    /// The latest entry of each name, by open addressing. The length is a power of two, and about half or more is `NONE`.
    /// Slots are filled in the order of the entries and emptied in reverse, so no search meets a gap.
    slots: Vec<u32>,
    hasher: Mixer,
}

struct Binding<'a, T> {
    name: &'a str,
    key: u64,
    meaning: T,
    /// The index of the entry that this one hides, or `NONE`.
    hidden: u32,
}

const NONE: u32 = u32::MAX;

impl<T> Default for Scoped<'_, T> {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: vec![NONE; 512], hasher: Default::default() }
    }
}

impl<'a, T: Copy> Scoped<'a, T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// A number that tells a short name from all others. For a longer one, its hash with the top bit set.
    #[inline(always)]
    fn key(&self, name: &str) -> u64 {
        match name.len() {
            ..8 => pack(name.as_bytes()),
            _ => self.hasher.hash_one(name) | 1 << 63,
        }
    }

    /// The slot that has the name, or else the empty one for it.
    #[inline(always)]
    fn slot(&self, name: &str) -> usize {
        let (key, mask) = (self.key(name), self.slots.len() - 1);
        let mut slot = (self.hasher.hash_one(key) >> 32) as usize & mask;
        while let Some(entry) = self.entry(self.slots[slot])
            && !(entry.key == key && (name.len() < 8 || entry.name == name))
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn entry(&self, index: u32) -> Option<&Binding<'a, T>> {
        self.entries.get(index as usize)
    }

    pub fn push(&mut self, name: &'a str, meaning: T) {
        if 2 * self.len() >= self.slots.len() {
            self.slots = vec![NONE; 4 * self.slots.len()];
            for index in 0..self.len() {
                let slot = self.slot(self.entries[index].name);
                self.slots[slot] = index as u32;
            }
        }
        let slot = self.slot(name);
        self.entries.push(Binding { name, key: self.key(name), meaning, hidden: self.slots[slot] });
        self.slots[slot] = self.len() as u32 - 1;
    }

    pub fn truncate(&mut self, length: usize) {
        for index in (length..self.len()).rev() {
            let slot = self.slot(self.entries[index].name);
            self.slots[slot] = self.entries[index].hidden;
        }
        self.entries.truncate(length);
    }

    /// The meanings of `name`, latest first.
    pub fn all(&self, name: &str) -> impl Iterator<Item = T> + Clone + use<'_, 'a, T> {
        let latest = self.entry(self.slots[self.slot(name)]);
        std::iter::successors(latest, |later| self.entry(later.hidden)).map(|entry| entry.meaning)
    }

    #[inline(always)]
    pub fn get(&self, name: &str) -> Option<T> {
        if self.entries.is_empty() {
            return None;
        }
        self.entry(self.slots[self.slot(name)]).map(|entry| entry.meaning)
    }

    /// Whether `name` was given a meaning since there were `length` entries.
    pub fn is_newer(&self, name: &str, length: usize) -> bool {
        (length..self.len()).contains(&(self.slots[self.slot(name)] as usize))
    }

    /// The meanings that hide another.
    pub fn hiding(&self) -> impl Iterator<Item = T> {
        self.entries.iter().filter(|entry| entry.hidden != NONE).map(|entry| entry.meaning)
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
    let (mut pending, mut values, mut listed) = (Vec::with_capacity(16), Vec::with_capacity(16), Vec::new());
    pending.push((root, None));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scoped_names_agree_with_a_list_through_growth_and_truncation() {
        let spell = |n: usize| format!("{}{}", ["", "\0", "prefix", "a longer prefix"][n % 4], n / 4);
        let names = Vec::from_iter((0..900).map(spell).chain([String::new(), "\0".into()]));
        let (mut scoped, mut list) = (Scoped::default(), Vec::new());
        for length in [200, 100, 1500, 250, 1100, 0] {
            list.truncate(length);
            scoped.truncate(list.len());
            for meaning in list.len()..length {
                let name = &names[(7 * meaning + length) % names.len()][..];
                scoped.push(name, meaning);
                list.push((name, meaning));
            }
            for name in &names {
                let meanings = list.iter().rev().filter(|entry| entry.0 == name).map(|entry| entry.1);
                assert!(scoped.all(name).eq(meanings), "{name:?} among {length}");
            }
        }
    }
}
