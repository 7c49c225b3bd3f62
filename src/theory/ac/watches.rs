//! The normal form of every member of a component, and which of them have met.

use std::hash::BuildHasher;
use std::mem::replace;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::replacements::PathStep;
use crate::completion::{Budget, GroundCompletion, Product, Rewrite};
use crate::deadline::GaveUp;

#[derive(Clone, Debug)]
struct Watch {
    form: Product,
    hash: u64,
    /// The way from the member's own product to `form`.
    rewrites: Vec<Rewrite>,
    /// Itself, until it meets another watch, which then stands for both.
    successor: u32,
}

/// Two members, by their places, that were found equal.
#[derive(Clone, Debug)]
pub struct Meeting {
    pub places: [usize; 2],
    /// How many rewrites it took each.
    lengths: [usize; 2],
    /// The way from where the first then was to where the second was.
    detour: Vec<PathStep>,
}

/// A watch as it was before a change.
#[derive(Clone, Debug)]
struct Earlier {
    place: u32,
    form: Product,
    hash: u64,
    rewrites: usize,
    successor: u32,
}

#[derive(Clone, Copy, Debug)]
struct Mark {
    updated: (usize, usize),
    meetings: usize,
    resumed: usize,
    trail: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Watches {
    watches: Vec<Watch>,
    /// The watches that stand for themselves, by form.
    table: HashTable<u32>,
    /// For each generator, at least the watches in the table that have it.
    having: Vec<SmallVec<[u32; 4]>>,
    /// How many watches have been normalized, and the age of the completion at that time.
    updated: (usize, usize),
    pub meetings: Vec<Meeting>,
    /// The watches whose normal forms were put off. Those past the first `resumed` still are.
    suspended: Vec<u32>,
    resumed: usize,
    marks: Vec<Mark>,
    trail: Vec<Earlier>,
}

impl Watches {
    /// Watches the member at the next place: at once, or only after [`Self::resume`].
    pub fn add(&mut self, form: Product, is_suspended: bool) {
        self.suspended.extend(is_suspended.then_some(self.watches.len() as u32));
        self.watches.push(Watch { form, hash: 0, rewrites: vec![], successor: self.watches.len() as u32 });
    }

    pub fn reserve(&mut self, members: usize) {
        self.watches.reserve(members);
    }

    pub fn count(&self) -> usize {
        self.watches.len()
    }

    /// The watch that stands for this one.
    pub fn leader(&mut self, mut place: usize) -> usize {
        loop {
            let successor = self.watches[place].successor as usize;
            if successor == place {
                return place;
            }
            let next = self.watches[successor].successor;
            if next as usize != successor {
                self.follow(place, next);
            }
            place = successor;
        }
    }

    pub fn form(&mut self, place: usize) -> &Product {
        let leader = self.leader(place);
        &self.watches[leader].form
    }

    /// The way from the first member's own product to the second's.
    pub fn path<'a>(&'a self, meeting: &'a Meeting) -> impl Iterator<Item = PathStep> + 'a {
        let [mut down, mut up] =
            [0, 1].map(|side| &self.watches[meeting.places[side]].rewrites[..meeting.lengths[side]]);
        // Where both end alike they had met before, and the rest would only add hypotheses.
        while let ([down_before @ .., last], [up_before @ .., other]) = (down, up)
            && last == other
            && meeting.detour.is_empty()
        {
            (down, up) = (down_before, up_before);
        }
        let step = |&rewrite: &Rewrite| PathStep::Rule { rewrite, is_upward: false };
        let up = up.iter().rev().map(step).map(PathStep::reversed);
        down.iter().map(step).chain(meeting.detour.iter().copied()).chain(up)
    }

    /// Records that `detour` leads from the form of one watch to that of another with a different leader.
    pub fn link(&mut self, places: [usize; 2], detour: Vec<PathStep>) {
        let lengths = places.map(|place| self.watches[place].rewrites.len());
        self.meetings.push(Meeting { places, lengths, detour });
        let [place, other] = places.map(|place| self.leader(place));
        self.unfile(place as u32);
        self.follow(place, other as u32);
    }

    fn follow(&mut self, place: usize, successor: u32) {
        self.change(place, self.watches[place].rewrites.len(), successor, vec![]);
    }

    fn unfile(&mut self, place: u32) {
        if let Ok(entry) = self.table.find_entry(self.watches[place as usize].hash, |&other| other == place) {
            entry.remove();
        }
    }

    /// Normalizes the new watches, and those that a new rule may rewrite.
    pub fn update(&mut self, completion: &mut GroundCompletion, budget: &mut Budget) -> Result<(), GaveUp> {
        let (known, age) = replace(&mut self.updated, (self.watches.len(), completion.age()));
        self.having.resize(completion.weights().len(), SmallVec::new());
        self.table.reserve(self.watches.len() - known, |&place| self.watches[place as usize].hash);
        for place in self.affected(completion, age, known) {
            if self.renormalize(place, completion, budget)? {
                self.file(place);
            }
        }
        let new = self.suspended.iter().rev().take_while(|&&place| place as usize >= known);
        let mut suspended: Vec<u32> = new.copied().collect();
        for place in known..self.watches.len() {
            if suspended.pop_if(|next| *next as usize == place).is_none() {
                let watch = &mut self.watches[place];
                completion.normalize(&mut watch.form, &mut watch.rewrites, budget)?;
                self.file(place as u32);
            }
        }
        Ok(())
    }

    /// Tells whether the form has changed, in which case the watch is no longer filed.
    fn renormalize(
        &mut self,
        place: u32,
        completion: &mut GroundCompletion,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let watch = &mut self.watches[place as usize];
        let (before, mut form) = (watch.rewrites.len(), watch.form.clone());
        completion.normalize(&mut form, &mut watch.rewrites, budget)?;
        let has_changed = watch.rewrites.len() > before;
        if has_changed {
            self.unfile(place);
            self.change(place as usize, before, place, form);
        }
        Ok(has_changed)
    }

    pub fn has_suspended(&self) -> bool {
        self.resumed < self.suspended.len()
    }

    pub fn suspended(&self) -> impl Iterator<Item = usize> {
        self.suspended[self.resumed..].iter().map(|&place| place as usize)
    }

    /// After an `update`, normalizes suspended watches for as long as `budget` lasts, by increasing `priority`.
    pub fn resume<Priority: Ord>(
        &mut self,
        completion: &mut GroundCompletion,
        priority: impl Fn(usize) -> Priority,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if !self.has_suspended() || budget.is_spent() {
            return Ok(());
        }
        self.suspended[self.resumed..].sort_by_cached_key(|&place| priority(place as usize));
        let allowed = budget.spent() + (self.suspended.len() - self.resumed) as u64;
        while self.has_suspended() && (!budget.is_spent() || budget.spent() < allowed) {
            let place = self.suspended[self.resumed];
            self.resumed += 1;
            if self.watches[place as usize].successor == place {
                self.renormalize(place, completion, budget)?;
                self.unfile(place);
                self.file(place);
            }
            budget.spend(1)?;
        }
        Ok(())
    }

    fn affected(&mut self, completion: &GroundCompletion, age: usize, known: usize) -> Vec<u32> {
        if self.table.is_empty() {
            return vec![];
        }
        let rarest = |left: &Product| {
            left.iter()
                .map(|&(generator, _)| generator as usize)
                .min_by_key(|&generator| self.having[generator].len())
        };
        let mut generators: Vec<usize> = completion.left_sides_since(age).filter_map(rarest).collect();
        generators.sort_unstable();
        generators.dedup();
        let mut places = vec![];
        for generator in generators {
            let having = &mut self.having[generator];
            having.sort_unstable();
            having.dedup();
            having.retain(|place| (*place as usize) < known);
            let is_leader = |place: &u32| self.watches[*place as usize].successor == *place;
            if self.marks.is_empty() {
                having.retain(|place| is_leader(place));
            }
            places.extend(having.iter().copied().filter(is_leader));
        }
        places.sort_unstable();
        places.dedup();
        places
    }

    fn file(&mut self, place: u32) {
        let watch = &self.watches[place as usize];
        let hash = FxBuildHasher.hash_one(&watch.form);
        if let Some(&other) = self.table.find(hash, |&other| self.watches[other as usize].form == watch.form)
        {
            return self.link([place as usize, other as usize], vec![]);
        }
        for &(generator, _) in &watch.form {
            let having = &mut self.having[generator as usize];
            // What an undo leaves behind must not pile up.
            if having.len() == having.capacity() && !self.marks.is_empty() {
                having.sort_unstable();
                having.dedup();
                having.reserve(having.len());
            }
            if having.last() != Some(&place) {
                having.push(place);
            }
        }
        self.enter(place, hash);
    }

    fn enter(&mut self, place: u32, hash: u64) {
        self.watches[place as usize].hash = hash;
        self.table.insert_unique(hash, place, |&place| self.watches[place as usize].hash);
    }

    /// Gives a watch, which has had `rewrites` rewrites so far, a new successor and form.
    fn change(&mut self, place: usize, rewrites: usize, successor: u32, form: Product) {
        let watch = &mut self.watches[place];
        let (successor, form) = (replace(&mut watch.successor, successor), replace(&mut watch.form, form));
        if self.marks.last().is_some_and(|mark| place < mark.updated.0) {
            self.trail.push(Earlier { place: place as u32, form, hash: watch.hash, rewrites, successor });
        }
    }

    /// Every watch must have been updated.
    pub fn mark(&mut self) {
        self.marks.push(Mark {
            updated: self.updated,
            meetings: self.meetings.len(),
            resumed: self.resumed,
            trail: self.trail.len(),
        });
    }

    pub fn forget_marks(&mut self) {
        self.marks.clear();
        self.trail.clear();
    }

    /// Goes back to the last mark, and removes it.
    pub fn undo(&mut self) {
        let Some(Mark { updated, meetings, resumed, trail }) = self.marks.pop() else { return };
        (updated.0..self.watches.len()).for_each(|place| self.unfile(place as u32));
        let has_lost_watches = self.watches.len() > updated.0;
        self.watches.truncate(updated.0);
        while self.trail.len() > trail
            && let Some(Earlier { place, form, hash, rewrites, successor }) = self.trail.pop()
        {
            self.unfile(place);
            let watch = &mut self.watches[place as usize];
            (watch.form, watch.successor) = (form, successor);
            watch.rewrites.truncate(rewrites);
            if successor == place {
                self.enter(place, hash);
            }
        }
        for turn in resumed..self.resumed {
            if (self.suspended[turn] as usize) < updated.0 {
                self.unfile(self.suspended[turn]);
            }
        }
        if has_lost_watches {
            self.suspended.retain(|&place| (place as usize) < updated.0);
        }
        (self.updated, self.resumed) = (updated, resumed);
        self.meetings.truncate(meetings);
    }
}
