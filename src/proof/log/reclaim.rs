//! Frees the records that nothing rests on, and archives those that only clauses rest on.

use std::io;
use std::mem::replace;

use super::{Log, Places};
use crate::proof::archive::{Archive, Entries, Location};
use crate::proof::{Fact, Record};
use crate::term::TermId;

/// Below this weight of the records, reclaiming is not worth a pass.
const SMALL_LOG: usize = 1_000_000;

/// Derivations are archived once they weigh so much, which is about 50 MB.
const LARGE_LOG: usize = 3_000_000;

const FREE: Record = Record::Deferred { left: TermId::TRUE, right: TermId::TRUE };

#[derive(Debug, Default)]
pub struct History {
    pub may_archive: bool,
    /// The weight of the records that the last pass has kept, and of those added since.
    kept: usize,
    pub added: usize,
    archive: Option<Archive>,
    /// While the archive is open: its entries, and the fact that stands for each.
    open: Option<(Entries, Vec<Option<Fact>>)>,
}

/// The statistics count instances, and an axiom's name is not encoded.
fn can_be_archived(record: &Record) -> bool {
    !matches!(record, Record::Instantiate { .. } | Record::Axiom { .. } | Record::Archived(_))
}

impl Log {
    /// Whoever then follows the premises of a clause must [`Log::open_archive`] and [`Log::restore`] each.
    pub fn allow_archive(&mut self) {
        self.history.may_archive = true;
    }

    pub fn is_worth_reclaiming(&self) -> bool {
        self.history.kept + self.history.added > SMALL_LOG.max(2 * self.history.kept)
    }

    /// Frees every fact that neither a pinned fact nor one of `needed` rests on.
    pub fn reclaim(&mut self, needed: Vec<Fact>) {
        let History { may_archive, kept, added, archive, .. } = &mut self.history;
        if *may_archive && *kept + *added > LARGE_LOG {
            archive.get_or_insert_default();
        }
        let is_archiving = archive.as_ref().is_some_and(|it| it.has_room_for(self.records.len()));
        let clauses = self.mark(needed, is_archiving);
        self.archive(clauses);
        self.free.clear();
        (self.history.kept, self.history.added, self.history.open) = (0, 0, None);
        for (place, record) in self.records.iter_mut().enumerate().rev() {
            if self.flags[place].visit == self.visit {
                self.history.kept += record.weight();
            } else {
                *record = FREE;
                self.free.push(Fact::at(place));
            }
        }
        self.epoch += 1;
        self.places = Places::default();
    }

    /// Marks what stays. If `is_archiving`, it does not go below a clause, and returns those that it has met.
    fn mark(&mut self, mut open: Vec<Fact>, is_archiving: bool) -> Vec<Fact> {
        self.begin_traversal();
        open.extend((0..self.records.len()).map(Fact::at).filter(|fact| self.flags[fact.index()].is_pinned));
        let mut is_new = |fact: Fact| replace(&mut self.flags[fact.index()].visit, self.visit) != self.visit;
        open.retain(|&fact| is_new(fact));
        let mut clauses = vec![];
        while let Some(fact) = open.pop() {
            let record = &self.records[fact.index()];
            if is_archiving && record.is_clause() && can_be_archived(record) {
                clauses.push(fact);
            } else {
                record.for_each_premise(|premise| open.extend(is_new(premise).then_some(premise)));
            }
        }
        clauses
    }

    /// Moves the clauses to the archive, each after what it rests on. An equation that is marked stays for good.
    fn archive(&mut self, mut stack: Vec<Fact>) {
        let Self { records, flags, visit, history: History { archive: Some(archive), .. }, .. } = self else {
            return;
        };
        while let Some(&fact) = stack.last() {
            let height = stack.len();
            records[fact.index()].for_each_premise(|premise| {
                let (record, flags) = (&records[premise.index()], &mut flags[premise.index()]);
                if can_be_archived(record) && (record.is_clause() || flags.visit != *visit) {
                    stack.push(premise);
                } else if !matches!(record, Record::Archived(_)) {
                    (flags.is_pinned, flags.visit) = (true, *visit);
                }
            });
            if stack.len() == height && stack.pop().is_some() && can_be_archived(&records[fact.index()]) {
                let record = replace(&mut records[fact.index()], FREE);
                let locate = |premise: Fact| match records[premise.index()] {
                    Record::Archived(entry) => Location::Archive(entry),
                    _ => Location::Log(premise),
                };
                let entry = archive.add(record, flags[fact.index()].is_hypothetical, locate);
                records[fact.index()] = Record::Archived(entry);
            }
        }
        archive.flush();
    }

    /// Reads the archive back, until the next [`Log::reclaim`].
    pub fn open_archive(&mut self) -> io::Result<()> {
        if let (Some(archive), None) = (&self.history.archive, &self.history.open) {
            let entries = archive.read()?;
            let mut facts = vec![None; entries.count()];
            for (place, record) in self.records.iter().enumerate() {
                if let Record::Archived(entry) = *record {
                    facts[entry as usize] = Some(Fact::at(place));
                }
            }
            self.history.open = Some((entries, facts));
        }
        Ok(())
    }

    /// Puts an archived record back in its place, and gives what stood there, for [`Log::put_back`].
    #[inline]
    pub fn restore(&mut self, fact: Fact) -> Option<u32> {
        let Record::Archived(entry) = *self.record(fact) else { return None };
        let (entries, mut facts) = self.history.open.take().expect("the archive has been opened");
        let (record, is_hypothetical) = entries.get(entry, |location| match location {
            Location::Log(premise) => premise,
            Location::Archive(entry) => *facts[entry as usize].get_or_insert_with(|| {
                let premise = self.store(Record::Archived(entry), false);
                self.flags[premise.index()].is_pinned = false;
                premise
            }),
        });
        self.records[fact.index()] = record;
        self.flags[fact.index()].is_hypothetical = is_hypothetical;
        self.history.open = Some((entries, facts));
        Some(entry)
    }

    /// Frees the memory of a record that has been restored.
    pub fn put_back(&mut self, fact: Fact, entry: u32) {
        self.records[fact.index()] = Record::Archived(entry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Premise;

    #[test]
    fn reclaims_only_what_nothing_needed_rests_on() {
        let mut log = Log::default();
        let pinned = log.add(Record::Assert(TermId::TRUE));
        log.set_above_base(true);
        let [used, unused] = [(); 2].map(|()| log.add(Record::Assert(TermId::FALSE)));
        let needed = log.add(Record::Resolve { clause: [].into(), hints: [used].into() });
        log.reclaim(vec![needed]);
        assert_eq!(log.live(), 3);
        assert!([pinned, used].iter().all(|&fact| matches!(log.record(fact), Record::Assert(_))));
        assert_eq!(log.add(Record::Assert(TermId::TRUE)), unused);
    }

    /// The derivation as a tree, without the numbers of its facts.
    fn spelt_out(log: &mut Log, fact: Fact) -> String {
        log.restore(fact);
        let (mut record, mut premises) = (log.record(fact).clone(), vec![]);
        record.rename_premises(|premise| {
            premises.push(spelt_out(log, premise));
            Fact(0)
        });
        format!("{record:?} {} {premises:?}", log.is_hypothetical(fact))
    }

    #[test]
    fn a_chain_of_derivations_takes_no_memory_and_comes_back_whole() {
        let [mut plain, mut archiving] = [(); 2].map(|()| Log::default());
        archiving.history.archive = Some(Archive::default());
        let texts = [&mut plain, &mut archiving].map(|log| {
            let supposed =
                log.equation(Record::Suppose { left: TermId::TRUE, right: TermId::FALSE, hypothesis: 4 });
            log.set_above_base(true);
            let mut last =
                log.add(Record::Axiom { name: "read", sorts: [].into_iter().collect(), terms: [].into() });
            for round in 1..8 {
                let sum: Premise = log.equation(Record::Solve([(supposed.reversed(), round.into())].into()));
                let lemma = log.add(Record::Bottom(sum));
                last = log.add(Record::Resolve { clause: [].into(), hints: [lemma, last].into() });
                log.reclaim(vec![last]);
            }
            let live = log.live();
            log.open_archive().unwrap();
            (live, spelt_out(log, last))
        });
        assert_eq!((texts[0].0, texts[1].0), (23, 3));
        assert_eq!(texts[0].1, texts[1].1);
    }
}
