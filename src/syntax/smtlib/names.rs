//! The table of names. One lookup finds all that a name means.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::foreign::foreign_functions;
use super::key::Key;
use super::sorts::FamilyId;
use super::words::{BUILTINS, Builtin};
use crate::id::id;
use crate::syntax::reserved::{RESERVED, Reserved};
use crate::term::{SortId, SymbolId, TermId};

id!(NameId);

impl NameId {
    /// The reserved words are the first names.
    #[inline]
    pub fn as_reserved(self) -> Option<Reserved> {
        RESERVED.get(self.index()).map(|&(_, reserved)| reserved)
    }
}

/// What the problem has made of a name as a function.
#[derive(Clone, Debug, Default)]
pub enum Function {
    #[default]
    None,
    /// One symbol for each list of argument kinds.
    Declared(SmallVec<[SymbolId; 2]>),
    Defined(Arc<Definition>),
    Constructor(FamilyId, u32),
    Selectors(Arc<[Selector]>),
}

/// The parameters are the `Op::Local`s of the body.
#[derive(Debug)]
pub struct Definition {
    pub domain: Vec<SortId>,
    pub body: TermId,
}

#[derive(Clone, Copy, Debug)]
pub struct Selector {
    pub datatype: FamilyId,
    pub constructor: u32,
    pub field: u32,
}

#[derive(Debug, Default)]
pub struct Name {
    start: u32,
    end: u32,
    pub builtin: Option<Builtin>,
    /// The innermost binding, as its value and its place among the open bindings.
    pub bound: Option<(TermId, u32)>,
    /// The term that `function` gives without arguments, once it has been asked for.
    pub constant: Option<TermId>,
    pub function: Function,
    pub sort: Option<FamilyId>,
}

pub struct Names {
    spellings: String,
    names: Vec<Name>,
    table: HashTable<(Key, NameId)>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names =
            Self { spellings: String::new(), names: vec![], table: HashTable::with_capacity(256) };
        for (word, _) in RESERVED {
            names.add(word);
        }
        for (word, builtin) in BUILTINS.into_iter().chain(foreign_functions()) {
            let name = names.intern(word);
            names[name].builtin = Some(builtin);
        }
        names
    }
}

impl Names {
    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.find_by_key(Key::of(spelling.as_bytes()), || spelling)
    }

    #[inline(always)]
    pub fn find_by_key<'a>(&self, key: Key, spelling: impl Fn() -> &'a str) -> Option<NameId> {
        let found = if key.is_spelling() {
            self.table.find(key.hash(), |&(known, _)| known == key)
        } else {
            self.table.find(key.hash(), |&(known, name)| known == key && self.spelling(name) == spelling())
        };
        found.map(|&(_, name)| name)
    }

    #[inline]
    pub fn intern(&mut self, spelling: &str) -> NameId {
        self.find(spelling).unwrap_or_else(|| self.add(spelling))
    }

    fn add(&mut self, spelling: &str) -> NameId {
        let (key, name) = (Key::of(spelling.as_bytes()), NameId::at(self.names.len()));
        let start = self.spellings.len() as u32;
        self.spellings.push_str(spelling);
        self.names.push(Name { start, end: self.spellings.len() as u32, ..Name::default() });
        self.table.insert_unique(key.hash(), (key, name), |&(key, _)| key.hash());
        name
    }

    #[inline]
    pub fn spelling(&self, name: NameId) -> &str {
        &self.spellings[self[name].start as usize..self[name].end as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.names.len()).map(NameId::at)
    }

    /// The spellings of the names that pass a test.
    pub fn spellings(&self, is_wanted: fn(&Name) -> bool) -> impl Iterator<Item = &str> {
        self.ids().filter(move |&name| is_wanted(&self[name])).map(|name| self.spelling(name))
    }
}

impl Name {
    pub fn has_function(&self) -> bool {
        !matches!(self.function, Function::None)
    }

    pub fn symbols(&self) -> &[SymbolId] {
        match &self.function {
            Function::Declared(symbols) => symbols,
            _ => &[],
        }
    }
}

impl Index<NameId> for Names {
    type Output = Name;

    #[inline]
    fn index(&self, name: NameId) -> &Name {
        &self.names[name.index()]
    }
}

impl IndexMut<NameId> for Names {
    #[inline]
    fn index_mut(&mut self, name: NameId) -> &mut Name {
        &mut self.names[name.index()]
    }
}
