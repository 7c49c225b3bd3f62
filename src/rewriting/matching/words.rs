//! Matching under a symbol that is only associative.

use super::{Goal, RuleMatcher, may_match};
use crate::rewriting::flat::{Flat, Flats, Parts};

/// A stretch of a pattern's letters against a stretch of a subject's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pattern: Flat,
    subject: Flat,
    wanted: [u32; 2],
    letters: [u32; 2],
    /// Whether letters may be left over, at the start and at the end.
    is_open: [bool; 2],
}

impl Segment {
    pub fn new(flats: &Flats, pattern: Flat, subject: Flat, start: usize, is_open: bool) -> Self {
        let length = |word| flats.parts(word).len() as u32;
        let (wanted, letters) = ([0, length(pattern)], [start as u32, length(subject)]);
        Self { pattern, subject, wanted, letters, is_open: [is_open; 2] }
    }

    /// The place of `length` items at one end of a range.
    fn at(range: [u32; 2], end: usize, length: u32) -> std::ops::Range<usize> {
        let start = if end == 0 { range[0] } else { range[1] - length };
        start as usize..(start + length) as usize
    }

    /// Without one part of the pattern and `length` letters, at one end.
    fn shortened(mut self, end: usize, length: u32) -> Self {
        if end == 0 {
            (self.wanted[0], self.letters[0]) = (self.wanted[0] + 1, self.letters[0] + length);
        } else {
            (self.wanted[1], self.letters[1]) = (self.wanted[1] - 1, self.letters[1] - length);
        }
        self
    }
}

impl RuleMatcher<'_> {
    pub(super) fn segment(&mut self, segment: Segment) -> bool {
        let Some(segment) = self.strip(segment, 0).and_then(|rest| self.strip(rest, 1)) else { return false };
        let Segment { pattern, subject, wanted, letters, is_open } = segment;
        let Some(spare) = (letters[1] - letters[0]).checked_sub(wanted[1] - wanted[0]) else { return false };
        if wanted[0] == wanted[1] {
            match is_open {
                [true, _] => self.extent.0 = letters[1] as usize,
                [_, true] => self.extent.1 = letters[0] as usize,
                _ if spare > 0 => return false,
                _ => {}
            }
            return self.solve();
        }
        let is_letter =
            |&place: &u32| self.flats.as_variable(self.flats.parts(pattern)[place as usize].0).is_none();
        if let Some(place) = (wanted[0]..wanted[1]).find(is_letter) {
            let (first, part) = (letters[0] + place - wanted[0], self.flats.parts(pattern)[place as usize].0);
            let last = if place == wanted[0] && !is_open[0] { first } else { first + spare };
            return (first..=last).any(|at| {
                let letter = self.flats.parts(subject)[at as usize].0;
                let before = Segment {
                    wanted: [wanted[0], place],
                    letters: [letters[0], at],
                    is_open: [is_open[0], false],
                    ..segment
                };
                let after = Segment {
                    wanted: [place + 1, wanted[1]],
                    letters: [at + 1, letters[1]],
                    is_open: [false, is_open[1]],
                    ..segment
                };
                self.flats.budget.spent += u64::from(at % 4 == 3);
                may_match(self.flats, part, letter)
                    && self.with([
                        Goal::Word(before),
                        Goal::Word(after),
                        Goal::Term { pattern: part, subject: letter },
                    ])
            });
        }
        if is_open == [true; 2] {
            return (letters[0]..=letters[0] + spare).any(|start| {
                self.extent.0 = start as usize;
                self.with([Goal::Word(Segment {
                    letters: [start, letters[1]],
                    is_open: [false, true],
                    ..segment
                })])
            });
        }
        self.choose_subword(segment, usize::from(is_open[0]), spare)
    }

    /// Compares the parts that are known already at one end, if that is closed.
    fn strip(&mut self, mut segment: Segment, end: usize) -> Option<Segment> {
        while !segment.is_open[end] && segment.wanted[0] < segment.wanted[1] {
            let part = self.flats.parts(segment.pattern)[Segment::at(segment.wanted, end, 1).start].0;
            let value = match self.flats.as_variable(part) {
                Some(variable) if self.is_bound(part) => self.values[variable],
                None if self.flats.is_ground(part) => part,
                _ => break,
            };
            let is_word = self.flats[value].head == self.flats[segment.pattern].head;
            let expected = if is_word { self.flats.parts(value) } else { &[(value, 1)] };
            let length = expected.len() as u32;
            let has_room = length <= segment.letters[1] - segment.letters[0];
            if !has_room
                || self.flats.parts(segment.subject)[Segment::at(segment.letters, end, length)] != *expected
            {
                return None;
            }
            self.flats.budget.spent += u64::from(length / 8);
            segment = segment.shortened(end, length);
        }
        Some(segment)
    }

    /// Gives a value to the unbound variable at a closed end of a segment that has only variables.
    fn choose_subword(&mut self, segment: Segment, end: usize, spare: u32) -> bool {
        let count = segment.wanted[1] - segment.wanted[0];
        let parts = &self.flats.parts(segment.pattern)[Segment::at(segment.wanted, end, count.min(2))];
        let part = parts[end * (parts.len() - 1)].0;
        let (is_square, variable) = (count > 1 && parts[0] == parts[1], self.flats.as_variable(part));
        let is_closed = segment.is_open == [false; 2];
        // Equal shares take a long word apart in `n log n`.
        let likeliest = if is_closed { 1 + spare / count } else { 1 };
        let others = (1..=1 + spare).filter(|&length| length != likeliest);
        let others = others.take(if is_closed && count == 1 { 0 } else { usize::MAX });
        let lengths = std::iter::once(likeliest).chain(others);
        lengths.into_iter().any(|length| {
            let rest = segment.shortened(end, length);
            let is_affordable = self.flats.budget.spend(1).is_ok();
            let letters = self.flats.parts(segment.subject);
            let subword = &letters[Segment::at(segment.letters, end, length)];
            let has_room = length <= rest.letters[1] - rest.letters[0];
            if !is_affordable
                || (is_square && !(has_room && letters[Segment::at(rest.letters, end, length)] == *subword))
            {
                return false;
            }
            let value = self.flats.remake(segment.pattern, &Parts::from_slice(subword));
            variable.is_some_and(|variable| self.bind(variable, value, |this| this.with([Goal::Word(rest)])))
        })
    }
}
