//! Bound propagation: the atoms that follow from one bound, or from the bounds within one definition.

use super::Inequalities;
use super::atoms::AtomId;
use crate::term::Rational;
use crate::theory::arithmetic::simplex::{BoundId, Delta, Side, Variable};
use crate::theory::{Agenda, Cause};

/// Longer definitions seldom have bounds on all their variables but one.
const LONGEST_WATCHED: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Implication {
    pub atom: AtomId,
    pub side: Side,
    pub source: BoundSource,
}

#[derive(Clone, Copy, Debug)]
pub enum BoundSource {
    Bound(BoundId),
    /// The definition of this slack, with the bounds that were in force at this height.
    Definition {
        slack: Variable,
        height: u32,
    },
}

impl Inequalities {
    pub(super) fn watch_definition(&mut self, slack: Variable) {
        self.watchers.resize(slack.index() + 1, vec![]);
        if self.simplex.definition(slack).len() <= LONGEST_WATCHED {
            for (variable, _) in self.simplex.definition(slack).iter().chain([&(slack, Rational::ONE)]) {
                self.watchers[variable.index()].push(slack);
            }
        }
    }

    #[inline]
    fn imply(&mut self, agenda: &mut Agenda, atom: AtomId, side: Side, source: BoundSource) {
        agenda.implied.push((self.atoms[atom].hypothesis(side), Cause::at(self.implications.len())));
        self.implications.push(Implication { atom, side, source });
    }

    /// Implies the weaker atoms on the variable of a new bound, but for the one that has stated it.
    #[inline]
    pub(super) fn imply_weaker(&mut self, agenda: &mut Agenda, id: BoundId, stated_by: Option<AtomId>) {
        let bound = &self.simplex[id];
        let (variable, side) = (bound.variable, bound.side);
        let known = bound.previous.map(|previous| &self.simplex[previous].limit);
        for place in self.atoms.between(variable, side, &bound.limit, known) {
            let atom = self.atoms.on(variable)[place];
            if Some(atom) != stated_by {
                self.imply(agenda, atom, side, BoundSource::Bound(id));
            }
        }
        self.touched.extend(self.watchers.get(variable.index()).into_iter().flatten());
    }

    pub(super) fn imply_new_atoms(&mut self, agenda: &mut Agenda) {
        while let Some(atom) = self.new_atoms.pop() {
            let variable = self.atoms[atom].variable;
            for side in Side::BOTH {
                let bound = self.simplex.bound(variable, side);
                if let Some(bound) =
                    bound.filter(|&it| !side.excludes(self.atoms[atom].limit(side), &self.simplex[it].limit))
                {
                    self.imply(agenda, atom, side, BoundSource::Bound(bound));
                }
            }
            if self.watchers.get(variable.index()).is_some_and(|slacks| slacks.contains(&variable)) {
                self.touched.push(variable);
            }
        }
    }

    pub(super) fn imply_through_definitions(&mut self, agenda: &mut Agenda) {
        let mut touched = std::mem::take(&mut self.touched);
        touched.sort_unstable();
        touched.dedup();
        for slack in touched.drain(..) {
            for side in Side::BOTH {
                self.imply_through(agenda, slack, side);
            }
        }
        self.touched = touched;
    }

    /// The summand at a place of `definition - slack`, which is zero.
    #[inline]
    pub(super) fn summand(&self, slack: Variable, place: usize) -> (Variable, &Rational) {
        static MINUS_ONE: Rational = Rational::MINUS_ONE;
        self.simplex
            .definition(slack)
            .get(place)
            .map_or((slack, &MINUS_ONE), |(variable, factor)| (*variable, factor))
    }

    /// The bounds on one side of all summands but one bound that one on the other side.
    fn imply_through(&mut self, agenda: &mut Agenda, slack: Variable, side: Side) {
        let places = 0..self.simplex.definition(slack).len() + 1;
        let limit_at = |this: &'_ Self, place| {
            let (variable, factor) = this.summand(slack, place);
            this.simplex.bound(variable, side.flipped_if(factor.is_negative()))
        };
        let mut unbounded = places.clone().filter(|&place| limit_at(self, place).is_none());
        let targets = match (unbounded.next(), unbounded.next()) {
            (None, _) => places.clone(),
            (Some(only), None) if !self.atoms.on(self.summand(slack, only).0).is_empty() => only..only + 1,
            _ => return,
        };
        let mut total = Delta::ZERO;
        for (place, bound) in places.filter_map(|place| Some((place, limit_at(self, place)?))) {
            total.add_multiple(self.summand(slack, place).1, &self.simplex[bound].limit);
        }
        for place in targets {
            let (variable, factor) = self.summand(slack, place);
            let mut limit = total.divided_by(&-factor);
            if let Some(own) = limit_at(self, place) {
                limit.add_multiple(&Rational::ONE, &self.simplex[own].limit);
            }
            let side = side.flipped_if(!factor.is_negative());
            let known = self.simplex.limit(variable, side);
            // An atom follows if its negation is refuted, which also rounds for an integer.
            let follows =
                |&atom: &AtomId| side.excludes(&limit, self.atoms[atom].limit(side.flipped_if(true)));
            let atoms = self.atoms.on(variable);
            let strongest = match side {
                Side::Upper => atoms.get(atoms.partition_point(|atom| !follows(atom))),
                Side::Lower => atoms[..atoms.partition_point(follows)].last(),
            };
            if let Some(&atom) = strongest
                && known.is_none_or(|known| side.excludes(self.atoms[atom].limit(side), known))
            {
                self.imply(
                    agenda,
                    atom,
                    side,
                    BoundSource::Definition { slack, height: self.simplex.height() as u32 },
                );
            }
        }
    }
}
