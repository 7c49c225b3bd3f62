//! What is declared and bound, and how to take it back at a `pop` or after an error.

use super::logic::Logic;
use super::names::{Function, NameId, Names};
use super::sorts::FamilyId;
use crate::syntax::Span;
use crate::term::{LawTable, LeastSorts, SortId, SymbolId, TermId, Terms, Typing};

/// A change, with the state before it.
enum Change {
    Function(NameId, Function),
    Sort(NameId, Option<FamilyId>),
    Typings(SymbolId, usize),
    Subsorts(usize),
    /// An entry of `Scope::associative`.
    Associative,
}

struct Level {
    changes: usize,
    axioms: usize,
}

/// The state before a command that may fail.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    mark: usize,
    has_read_term: bool,
    logic: Logic,
}

#[derive(Default)]
pub struct Scope {
    pub logic: Logic,
    pub names: Names,
    pub is_global: bool,
    pub has_read_term: bool,
    pub least_sorts: LeastSorts,
    /// The symbols with a shorthand for associativity.
    pub associative: Vec<SymbolId>,
    /// Declarations since the last assertion that may have left such a symbol without a biggest typing.
    pub doubts: Vec<(NameId, Span)>,
    /// The open bindings, each with the one that it hides.
    bindings: Vec<(NameId, Option<(TermId, u32)>)>,
    changes: Vec<Change>,
    levels: Vec<Level>,
    /// The quantified assertions in force, each with whether it outlives its scope.
    axioms: Vec<(TermId, bool)>,
    /// The laws of some of the `axioms`.
    laws: LawTable,
}

impl Scope {
    pub fn set_function(&mut self, name: NameId, function: Function) {
        let entry = &mut self.names[name];
        entry.constant = None;
        self.changes.push(Change::Function(name, std::mem::replace(&mut entry.function, function)));
    }

    pub fn set_sort(&mut self, name: NameId, family: FamilyId) {
        self.changes.push(Change::Sort(name, self.names[name].sort.replace(family)));
    }

    pub fn add_typing(&mut self, terms: &mut Terms, symbol: SymbolId, typing: Typing) {
        let typings = &mut terms.signature.symbol_mut(symbol).typings;
        self.changes.push(Change::Typings(symbol, typings.len()));
        typings.push(typing);
        self.least_sorts = LeastSorts::default();
    }

    pub fn add_subsort(&mut self, terms: &mut Terms, lower: SortId, upper: SortId) {
        self.changes.push(Change::Subsorts(terms.signature.subsorts().len()));
        terms.signature.add_subsort(lower, upper);
        self.least_sorts = LeastSorts::default();
    }

    pub fn add_associative(&mut self, symbol: SymbolId) {
        self.changes.push(Change::Associative);
        self.associative.push(symbol);
    }

    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { mark: self.mark(), has_read_term: self.has_read_term, logic: self.logic }
    }

    pub fn restore(&mut self, terms: &mut Terms, before: Checkpoint) {
        self.undo(terms, before.mark);
        (self.has_read_term, self.logic) = (before.has_read_term, before.logic);
    }

    pub fn undo(&mut self, terms: &mut Terms, mark: usize) {
        if mark < self.changes.len() {
            self.least_sorts = LeastSorts::default();
        }
        for change in self.changes.drain(mark..).rev() {
            match change {
                Change::Function(name, function) => {
                    self.names[name].function = function;
                    self.names[name].constant = None;
                }
                Change::Sort(name, family) => self.names[name].sort = family,
                Change::Typings(symbol, count) => terms.signature.symbol_mut(symbol).typings.truncate(count),
                Change::Subsorts(count) => terms.signature.truncate_subsorts(count),
                Change::Associative => drop(self.associative.pop()),
            }
        }
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn push(&mut self) {
        self.levels.push(Level { changes: self.changes.len(), axioms: self.axioms.len() });
    }

    /// Closes scopes until `depth` are open.
    pub fn pop_to(&mut self, terms: &mut Terms, depth: usize) {
        let outermost = self.levels.drain(depth..).next();
        if let Some(level) = outermost {
            self.return_to(terms, &level);
        }
    }

    pub fn reset_assertions(&mut self, terms: &mut Terms) {
        self.levels.clear();
        self.return_to(terms, &Level { changes: 0, axioms: 0 });
    }

    pub fn reset(&mut self, terms: &mut Terms) {
        (self.is_global, self.has_read_term, self.logic) = (false, false, Logic::default());
        self.axioms.clear();
        self.reset_assertions(terms);
    }

    fn return_to(&mut self, terms: &mut Terms, level: &Level) {
        if !self.is_global {
            self.undo(terms, level.changes);
        }
        let ended = self.axioms.split_off(level.axioms);
        self.axioms.extend(ended.into_iter().filter(|&(_, is_global)| is_global));
        self.laws = LawTable::default();
    }

    #[inline]
    pub fn note_assertion(&mut self, terms: &Terms, assertion: TermId, is_global: bool) {
        if terms.has_quantifier(assertion) {
            self.axioms.push((assertion, is_global));
        }
    }

    /// The laws that the assertions so far state.
    pub fn laws(&mut self, terms: &Terms) -> &LawTable {
        let axioms: Vec<_> = self.axioms.iter().map(|&(axiom, _)| axiom).collect();
        self.laws = LawTable::recognise(terms, &axioms);
        &self.laws
    }

    pub fn is_associative(&mut self, terms: &Terms, symbol: SymbolId) -> bool {
        self.laws.of(symbol).associative
            || self.associative.contains(&symbol)
            || self.laws(terms).of(symbol).associative
    }

    pub fn binding_count(&self) -> u32 {
        self.bindings.len() as u32
    }

    /// Binds a name. False if it is bound already by the list that began at `first`.
    pub fn bind(&mut self, name: NameId, value: TermId, first: u32) -> bool {
        let place = self.binding_count();
        let hidden = self.names[name].bound.replace((value, place));
        self.bindings.push((name, hidden));
        hidden.is_none_or(|(_, place)| place < first)
    }

    pub fn unbind(&mut self, first: u32) {
        for (name, hidden) in self.bindings.drain(first as usize..).rev() {
            self.names[name].bound = hidden;
        }
    }
}
