//! The clauses, in one arena, and unit propagation over two watched literals.

use super::assignment::{Assignment, Reason};
use super::ids::{ClauseId, Literal};
use crate::proof::Fact;

const HEADER: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Details {
    pub fact: Fact,
    /// How many levels a learnt clause spans; 0 for a clause of the input.
    pub glue: u32,
    /// The last conflict that the clause took part in.
    pub last_use: u64,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Literal,
    /// Twice the clause, plus one if it has just two literals.
    tagged: u32,
}

#[derive(Debug, Default)]
pub struct Clauses {
    arena: Vec<Literal>,
    all: Vec<(ClauseId, Details)>,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([vec![], vec![]]);
    }

    /// The first two literals are watched.
    pub fn add(&mut self, literals: &[Literal], details: Details) -> ClauseId {
        let clause = ClauseId::at(self.arena.len());
        self.arena.extend([Literal(literals.len() as u32), Literal(self.all.len() as u32), Literal(0)]);
        self.arena.extend_from_slice(literals);
        self.all.push((clause, details));
        let tagged = clause.0 << 1 | u32::from(literals.len() == 2);
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], tagged });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], tagged });
        clause
    }

    /// Whether one more clause of any length is sure to get an id.
    pub fn has_room(&self) -> bool {
        self.arena.len() < 1 << 30
    }

    #[inline]
    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        &self.arena[clause.index() + HEADER..][..self.arena[clause.index()].index()]
    }

    #[inline]
    pub fn details(&mut self, clause: ClauseId) -> &mut Details {
        &mut self.all[self.arena[clause.index() + 1].index()].1
    }

    pub fn all(&self) -> &[(ClauseId, Details)] {
        &self.all
    }

    /// Moves all clauses out, and leaves the watch lists empty but allocated.
    pub fn take(&mut self) -> Self {
        self.watches.iter_mut().for_each(Vec::clear);
        let arena = Vec::with_capacity(self.arena.len());
        Self {
            arena: std::mem::replace(&mut self.arena, arena),
            all: std::mem::take(&mut self.all),
            watches: vec![],
        }
    }

    /// Assigns what follows from `falsified` being false, or finds a clause that is false.
    #[inline]
    pub fn propagate(&mut self, assignment: &mut Assignment, falsified: Literal) -> Result<(), ClauseId> {
        if self.watches[falsified.index()].is_empty() {
            return Ok(());
        }
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let (mut read, mut kept, mut outcome) = (0, 0, Ok(()));
        while let Some(&(mut watch)) = watches.get(read) {
            read += 1;
            if !assignment.is_true(watch.blocker) {
                if watch.tagged & 1 == 0 && self.move_watch(assignment, &mut watch, falsified) {
                    continue;
                }
                let clause = ClauseId(watch.tagged >> 1);
                match assignment.value(watch.blocker) {
                    Some(true) => {}
                    None => assignment.assign(watch.blocker, Reason::Clause(clause)),
                    Some(false) => {
                        (read, outcome) = (read - 1, Err(clause));
                        break;
                    }
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        watches.drain(kept..read);
        self.watches[falsified.index()] = watches;
        outcome
    }

    /// If the watch stays, its blocker is true or the only literal that may still be.
    #[inline]
    fn move_watch(&mut self, assignment: &Assignment, watch: &mut Watch, falsified: Literal) -> bool {
        let start = (watch.tagged >> 1) as usize;
        let length = self.arena[start].index();
        let (header, literals) = self.arena[start..][..HEADER + length].split_at_mut(HEADER);
        let (watched, rest) = literals.split_at_mut(2);
        watch.blocker = Literal(watched[0].0 ^ watched[1].0 ^ falsified.0);
        if assignment.is_true(watch.blocker) {
            return false;
        }
        // Going round from the last stop keeps the work on a long clause linear along a branch.
        let (stop, is_free) = (header[2].index(), |&literal: &Literal| !assignment.is_false(literal));
        let later = rest[stop..].iter().position(is_free).map(|place| stop + place);
        let Some(place) = later.or_else(|| rest[..stop].iter().position(is_free)) else { return false };
        header[2] = Literal(place as u32);
        let free = &mut rest[place];
        if assignment.is_true(*free) {
            watch.blocker = *free;
            return false;
        }
        (watched[0], watched[1]) = (watch.blocker, std::mem::replace(free, falsified));
        self.watches[watched[1].index()].push(*watch);
        true
    }
}
