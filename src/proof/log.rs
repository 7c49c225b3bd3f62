//! The arena of justifications.
//!
//! A fact made at the base level, before any decision, lives for ever. One made above it may be
//! reclaimed once the search is back at the base, unless a clause rests on it. So whoever caches such
//! a fact past a backtrack must [`Log::pin`] it, or drop it when [`Log::epoch`] changes.
//!
//! In a long search, reclaiming also moves the derivations of clauses to an archive. Only the certificate and
//! the unsatisfiable core read them again.

mod reclaim;

use rustc_hash::FxHashMap;

use super::{By, Fact, Premise, Record};
use crate::term::TermId;

#[derive(Clone, Copy, Debug)]
struct Flags {
    /// May rest on a `Suppose`.
    is_hypothetical: bool,
    is_pinned: bool,
    is_cancelled: bool,
    /// The last traversal that came by.
    visit: u32,
}

/// Where a certificate has the facts.
#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    pub exporter: u64,
    /// How many exports it had made.
    pub exports: usize,
    pub of_facts: Vec<u32>,
}

#[derive(Debug, Default)]
pub struct Log {
    records: Vec<Record>,
    flags: Vec<Flags>,
    free: Vec<Fact>,
    is_above_base: bool,
    visit: u32,
    epoch: u64,
    history: reclaim::History,
    pub(super) places: Places,
}

impl Log {
    #[inline]
    pub fn add(&mut self, record: Record) -> Fact {
        let mut is_hypothetical = matches!(record, Record::Suppose { .. });
        if !record.is_clause() {
            record.for_each_premise(|premise| is_hypothetical |= self.is_hypothetical(premise));
        }
        self.store(record, is_hypothetical)
    }

    pub fn expect(&mut self, records: usize) {
        self.records.reserve(records);
        self.flags.reserve(records);
    }

    /// Adds an equation, read from left to right.
    #[inline]
    pub fn equation(&mut self, record: Record) -> Premise {
        self.add(record).into()
    }

    /// The equation of a term with itself.
    pub fn identity(&mut self, term: TermId) -> Premise {
        self.equation(Record::Canonize { left: term, right: term, by: By::Identity, from: None })
    }

    #[inline]
    pub fn defer(&mut self, left: TermId, right: TermId, is_hypothetical: bool) -> Premise {
        self.store(Record::Deferred { left, right }, is_hypothetical).into()
    }

    #[inline]
    fn store(&mut self, record: Record, is_hypothetical: bool) -> Fact {
        self.history.added += record.weight();
        let flags = Flags { is_hypothetical, is_pinned: !self.is_above_base, is_cancelled: false, visit: 0 };
        if let Some(fact) = self.free.pop() {
            self.records[fact.index()] = record;
            self.flags[fact.index()] = flags;
            return fact;
        }
        self.records.push(record);
        self.flags.push(flags);
        Fact::at(self.records.len() - 1)
    }

    #[inline]
    pub fn record(&self, fact: Fact) -> &Record {
        &self.records[fact.index()]
    }

    /// Returns whether this is the first time.
    pub(super) fn mark_cancelled(&mut self, fact: Fact) -> bool {
        !std::mem::replace(&mut self.flags[fact.index()].is_cancelled, true)
    }

    pub(super) fn record_mut(&mut self, fact: Fact) -> &mut Record {
        &mut self.records[fact.index()]
    }

    #[inline]
    pub fn fill_in(&mut self, deferred: Fact, record: Record) {
        debug_assert!(matches!(self.record(deferred), Record::Deferred { .. }));
        self.records[deferred.index()] = record;
    }

    #[inline]
    pub fn is_hypothetical(&self, fact: Fact) -> bool {
        self.flags[fact.index()].is_hypothetical
    }

    pub fn pin(&mut self, fact: Fact) {
        self.flags[fact.index()].is_pinned = true;
    }

    /// Changes whenever facts are reclaimed.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    pub fn set_above_base(&mut self, is_above_base: bool) {
        self.is_above_base = is_above_base;
    }

    /// One more than the largest fact.
    pub fn capacity(&self) -> usize {
        self.records.len()
    }

    pub fn live(&self) -> usize {
        self.records.len() - self.free.len()
    }

    /// The number of `Instantiate` records of each quantifier.
    pub fn instances(&self) -> FxHashMap<TermId, u64> {
        let mut counts = FxHashMap::default();
        for record in &self.records {
            if let Record::Instantiate { quantifier, .. } = record {
                *counts.entry(*quantifier).or_default() += 1;
            }
        }
        counts
    }

    pub fn begin_traversal(&mut self) {
        if self.visit == u32::MAX {
            self.flags.iter_mut().for_each(|flags| flags.visit = 0);
            self.visit = 0;
        }
        self.visit += 1;
    }

    /// Pushes those premises of `fact` that may rest on a `Suppose` and are new to this traversal.
    #[inline]
    pub fn push_hypothetical_premises(&mut self, fact: Fact, stack: &mut Vec<Fact>) {
        self.records[fact.index()].for_each_premise(|premise| {
            let flags = &mut self.flags[premise.index()];
            if flags.is_hypothetical && flags.visit != self.visit {
                flags.visit = self.visit;
                stack.push(premise);
            }
        });
    }
}
