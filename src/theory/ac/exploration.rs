//! Lists the products that equal each member, breadth first, by using the rules in both directions.
//!
//! Completion works on all products at once, and so pays for overlaps that no member has a part in.
//! An exploration starts from the members. It finds a short proof between two large products early, and
//! shows which products matter to a model.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::replacements::{Factors, PathStep, Replacement, Replacements};
use super::watches::Watches;
use crate::completion::{Budget, GroundCompletion, ProductKind};
use crate::deadline::GaveUp;

/// The most factors of all listed products together, at 16 bytes each.
const MOST_FACTORS: usize = 4_000_000;
/// The work of listing a product, beyond its factors.
const ENTRY_COST: usize = 20;

#[derive(Clone, Debug)]
struct Entry {
    factors: Range<usize>,
    hash: u64,
    /// The place of the member that it was reached from.
    origin: usize,
    /// Itself, for the member's own form.
    parent: usize,
    replacements: SmallVec<[Replacement; 2]>,
}

#[derive(Clone, Debug)]
pub struct Exploration {
    /// The age of the completion and the number of watches that it was begun with.
    begun_at: (usize, usize),
    breadth: usize,
    replacements: Replacements,
    factors: Vec<(u32, u64)>,
    entries: Vec<Entry>,
    table: HashTable<usize>,
    /// The entries before this one have had their neighbours listed.
    expanded: usize,
}

impl Exploration {
    /// The rules must be reduced, and the watches in normal form.
    pub fn new(
        kind: ProductKind,
        completion: &GroundCompletion,
        watches: &mut Watches,
        breadth: usize,
    ) -> Self {
        let mut exploration = Self {
            begun_at: (completion.age(), watches.count()),
            breadth,
            replacements: Replacements::new(kind, completion),
            factors: vec![],
            entries: vec![],
            table: HashTable::new(),
            expanded: 0,
        };
        for origin in 0..watches.count() {
            if watches.leader(origin) == origin {
                let form = watches.form(origin);
                exploration.list(
                    form,
                    FxBuildHasher.hash_one(&form[..]),
                    origin,
                    exploration.entries.len(),
                    smallvec![],
                );
            }
        }
        exploration
    }

    pub fn is_current(&self, completion: &GroundCompletion, watches: &Watches) -> bool {
        self.begun_at == (completion.age(), watches.count())
    }

    /// Whether it has nothing left to list, or has listed `breadth` products for each member.
    pub fn has_ended(&self) -> bool {
        self.expanded == self.entries.len() || self.expanded / self.begun_at.1 >= self.breadth
    }

    pub fn products(&self) -> impl Iterator<Item = &Factors> {
        self.entries.iter().map(|entry| &self.factors[entry.factors.clone()])
    }

    /// Goes on for as long as `budget` lasts, and tells `watches` of the members that meet.
    pub fn explore(&mut self, watches: &mut Watches, budget: &mut Budget) -> Result<(), GaveUp> {
        let (mut product, mut neighbour) = (vec![], vec![]);
        while !budget.is_spent() && !self.has_ended() {
            let entry = &self.entries[self.expanded];
            let (origin, parent) = (entry.origin, self.expanded);
            self.expanded += 1;
            self.factors[entry.factors.clone()].clone_into(&mut product);
            for replacements in self.replacements.from(&product, budget)? {
                neighbour.clone_from(&product);
                for &step in &replacements {
                    self.replacements.apply(step, &mut neighbour)?;
                }
                budget.spend(ENTRY_COST + 2 * neighbour.len())?;
                let hash = FxBuildHasher.hash_one(&neighbour[..]);
                let is_same = |&other: &usize| self.factors[self.entries[other].factors.clone()] == neighbour;
                match self.table.find(hash, is_same) {
                    Some(&other) => self.meet(parent, &replacements, other, watches)?,
                    None if self.factors.len() > MOST_FACTORS => return Err(too_many()),
                    None => self.list(&neighbour, hash, origin, parent, replacements),
                }
            }
        }
        Ok(())
    }

    fn list(
        &mut self,
        product: &Factors,
        hash: u64,
        origin: usize,
        parent: usize,
        replacements: SmallVec<[Replacement; 2]>,
    ) {
        let start = self.factors.len();
        self.factors.extend(product);
        self.entries.push(Entry { factors: start..self.factors.len(), hash, origin, parent, replacements });
        self.table.insert_unique(hash, self.entries.len() - 1, |&entry| self.entries[entry].hash);
    }

    /// The `replacements` lead from the entry `near` to the entry `far`.
    fn meet(
        &self,
        near: usize,
        replacements: &[Replacement],
        far: usize,
        watches: &mut Watches,
    ) -> Result<(), GaveUp> {
        let places = [near, far].map(|entry| self.entries[entry].origin);
        if watches.leader(places[0]) != watches.leader(places[1]) {
            let mut detour = self.steps_to(near, replacements)?;
            detour.extend(self.steps_to(far, &[])?.into_iter().rev().map(PathStep::reversed));
            watches.link(places, detour);
        }
        Ok(())
    }

    /// The way from a member's form to an entry, and on by `further` replacements.
    fn steps_to(&self, mut entry: usize, further: &[Replacement]) -> Result<Vec<PathStep>, GaveUp> {
        let mut stages = vec![further];
        while self.entries[entry].parent != entry {
            stages.push(&self.entries[entry].replacements);
            entry = self.entries[entry].parent;
        }
        let start = self.factors[self.entries[entry].factors.clone()].to_vec();
        self.replacements.steps(start, stages.into_iter().rev().flatten().copied())
    }
}

fn too_many() -> GaveUp {
    GaveUp::Incomplete("too many products are equal to those of the problem".into())
}
