//! What the names of functions mean.

use crate::Result;
use crate::kernel::sort::{Sort, Sorts};
use crate::kernel::table::Scoped;
use crate::kernel::{limits, work};

/// One declaration of a function. A *symbol* is known by the first of its typings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(super) u32);

pub struct Typing<'a> {
    pub name: &'a str,
    pub domain: Vec<Sort>,
    pub range: Sort,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Declared(Symbol),
    /// An index into the reader's definitions.
    Defined(u32),
    Constructor {
        datatype: u32,
        index: u32,
    },
    Selector {
        datatype: u32,
        index: u32,
        field: u32,
    },
}

#[derive(Default)]
pub struct Signature<'a> {
    pub sorts: Sorts<'a>,
    pub names: Scoped<'a, Meaning>,
    /// Never shrinks, so a name that is declared again after a `pop` is another symbol.
    typings: Vec<Typing<'a>>,
}

impl<'a> Signature<'a> {
    pub fn typing(&self, symbol: Symbol) -> &Typing<'a> {
        &self.typings[symbol.0 as usize]
    }

    /// The typings of `name` that are in force, latest first.
    pub fn typings_named(&self, name: &str) -> impl Iterator<Item = Symbol> + use<'_, 'a> {
        work::note(name.len() / 2);
        let typings = self.names.all(name).filter_map(|meaning| match meaning {
            Meaning::Declared(typing) => Some(typing),
            _ => None,
        });
        typings.inspect(|&typing| work::note(10 + 2 * self.typing(typing).domain.len()))
    }

    /// All typings of the symbol to which `typing` belongs, latest first.
    pub fn typings_of(&self, typing: Symbol) -> impl Iterator<Item = Symbol> {
        let Typing { name, domain, .. } = self.typing(typing);
        self.typings_named(name).filter(move |&other| {
            self.sorts.same_kinds(domain, &self.typing(other).domain)
                && self.result(other) == self.result(typing)
        })
    }

    fn result(&self, typing: Symbol) -> Sort {
        self.sorts.kind(self.typing(typing).range)
    }

    pub fn symbol_of(&self, typing: Symbol) -> Symbol {
        self.typings_of(typing).last().unwrap_or(typing)
    }

    pub fn name(&mut self, name: &'a str, meaning: Meaning) -> Result<()> {
        const CORE: [&str; 10] = ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite"];
        ensure!(!CORE.contains(&name), "`{name}` is built in and cannot be declared");
        let may_share = |earlier| match (earlier, meaning) {
            (Meaning::Declared(a), Meaning::Declared(b)) => {
                self.typing(a).domain != self.typing(b).domain || self.result(a) != self.result(b)
            }
            (Meaning::Selector { datatype: a, .. }, Meaning::Selector { datatype: b, .. }) => a != b,
            _ => false,
        };
        ensure!(self.names.all(name).all(may_share), "`{name}` is already declared");
        limits::OVERLOADS.check(self.names.all(name).count() + 1)?;
        self.names.push(name, meaning);
        Ok(())
    }

    pub fn declare(&mut self, typing: Typing<'a>) -> Result<Symbol> {
        let (name, symbol) = (typing.name, Symbol(self.typings.len() as u32));
        self.typings.push(typing);
        self.name(name, Meaning::Declared(symbol))?;
        self.check_sensible(symbol)?;
        Ok(symbol)
    }

    /// Only on the very same arguments may a name have results of two kinds, which `as` tells apart.
    pub(super) fn check_sensible(&self, typing: Symbol) -> Result<()> {
        let Typing { name, domain, .. } = self.typing(typing);
        let agrees = |other| {
            let others = &self.typing(other).domain;
            others == domain
                || !self.sorts.same_kinds(domain, others)
                || self.result(other) == self.result(typing)
        };
        ensure!(
            self.typings_named(name).all(agrees),
            "the signature is not sensible: two typings of `{name}` have results of different kinds"
        );
        Ok(())
    }

    /// Whether a function of this name has gone out of scope.
    pub fn was_popped(&self, name: &str) -> Result<bool> {
        work::spend(self.typings.len())?;
        Ok(self.typings.iter().filter(|typing| typing.name == name).count()
            > self.typings_named(name).count())
    }
}
