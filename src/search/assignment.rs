//! The values of literals, and the trail on which they were assigned.

use super::ids::{ClauseId, Literal, Variable};
use crate::closure::AtomId;
use crate::theory::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A decision, or a literal of the base level, which has a unit clause instead.
    None,
    Clause(ClauseId),
    /// The closure implied this atom, and nobody has asked why.
    Atom(AtomId),
    /// So has the theory that owns the atom.
    Theory(Cause),
    /// The answer is in the variable's explanation.
    Explained,
}

#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub level: u32,
    pub reason: Reason,
}

#[derive(Debug, Default)]
pub struct Assignment {
    /// By literal.
    values: Vec<Option<bool>>,
    pub origins: Vec<Origin>,
    pub trail: Vec<Literal>,
    /// The height of the trail at each decision.
    pub decisions: Vec<usize>,
}

impl Assignment {
    pub fn add_variable(&mut self) -> Variable {
        self.values.extend([None, None]);
        self.origins.push(Origin { level: 0, reason: Reason::None });
        Variable::at(self.origins.len() - 1)
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.index()]
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.value(literal) == Some(true)
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.value(literal) == Some(false)
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    #[inline]
    pub fn origin(&self, literal: Literal) -> Origin {
        self.origins[literal.variable().index()]
    }

    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        debug_assert!(self.value(literal).is_none());
        self.values[literal.index()] = Some(true);
        self.values[(!literal).index()] = Some(false);
        self.origins[literal.variable().index()] = Origin { level: self.level(), reason };
        self.trail.push(literal);
    }

    /// Undoes all levels above `level`, of which there must be one. Unit lemmas stay, at the trail's end.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut unassigned: impl FnMut(Literal)) {
        let height = self.decisions[level as usize];
        let mut kept = height;
        for place in height..self.trail.len() {
            let literal = self.trail[place];
            if self.origin(literal).level == 0 {
                self.trail[kept] = literal;
                kept += 1;
            } else {
                self.values[literal.index()] = None;
                self.values[(!literal).index()] = None;
                unassigned(literal);
            }
        }
        self.trail.truncate(kept);
        self.decisions.truncate(level as usize);
    }
}
