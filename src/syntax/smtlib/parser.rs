//! The state of one read, and the small steps that every part of the grammar takes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Reader;
use super::lexer::{Lexer, Token, TokenKind};
use super::names::NameId;
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Printer, ReadError, Span, limits, symbol_text};
use crate::term::{Op, Role, SortId, Symbol, SymbolId, TermId, Terms, Typing};

pub struct Parser<'t, 'r> {
    pub lexer: Lexer<'t>,
    pub terms: &'r mut Terms,
    pub reader: &'r mut Reader,
}

/// A name where it was written.
#[derive(Clone, Copy, Debug)]
pub struct NameAt {
    pub name: NameId,
    pub span: Span,
}

/// The symbols of datatypes and foreign theories, one for each typing that has been used.
pub type SymbolInstances = FxHashMap<(NameId, Role, Typing), SymbolId>;

/// How long a sort or a term may be in a message.
const SHOWN: usize = 200;

/// How often the clock is read.
pub const STEPS_PER_LOOK: u32 = 256;

impl<'t> Parser<'t, '_> {
    /// A name that is being declared, bound or referred to.
    pub fn word(&mut self, wanted: &str) -> Read<NameAt> {
        let token = self.lexer.next()?;
        self.word_of(token, wanted)
    }

    #[inline]
    pub fn word_of(&mut self, token: Token, wanted: &str) -> Read<NameAt> {
        if !token.is_symbol() {
            return Err(self.lexer.expected(wanted, token));
        }
        let name = self.reader.scope.names.intern(self.lexer.name_of(token));
        if token.kind == TokenKind::Symbol && name.as_reserved().is_some() {
            fail!(token.span, "expected {wanted}, found the reserved word `{}`", self.lexer.text_of(token));
        }
        Ok(NameAt { name, span: token.span })
    }

    /// The items up to the next `)`, which is consumed.
    pub fn until_close<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![];
        while !self.lexer.take(b')') {
            self.step()?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.lexer.open()?;
        self.until_close(item)
    }

    #[inline]
    pub fn step(&mut self) -> Read<()> {
        self.reader.steps = self.reader.steps.wrapping_add(1);
        if self.reader.steps.is_multiple_of(STEPS_PER_LOOK) { self.check_deadline() } else { Ok(()) }
    }

    pub fn check_deadline(&self) -> Read<()> {
        self.reader.deadline.check().map_err(|_| ReadError::Timeout)
    }

    pub fn spelling(&self, name: NameId) -> &str {
        self.reader.scope.names.spelling(name)
    }

    pub fn shown(&self, name: NameId) -> String {
        quoted(&symbol_text(self.spelling(name)))
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.terms).at_most(SHOWN)
    }

    pub fn shown_sort(&self, sort: SortId) -> String {
        quoted(&self.printer().sort(sort))
    }

    /// A list of sorts as `declare-fun` has it.
    pub fn shown_sorts(&self, sorts: &[SortId]) -> String {
        let names: Vec<_> = sorts.iter().take(12).map(|&sort| self.printer().sort(sort)).collect();
        format!("({}{})", names.join(" "), if sorts.len() > names.len() { " ..." } else { "" })
    }

    pub fn shown_declaration(&self, name: NameId, typing: &Typing) -> String {
        let (domain, range) = (self.shown_sorts(&typing.domain), self.printer().sort(typing.range));
        quoted(&format!("(declare-fun {} {domain} {range})", symbol_text(self.spelling(name))))
    }

    /// The least sort of a term that has been read.
    #[inline]
    pub fn sort_of(&mut self, term: TermId) -> SortId {
        if self.terms.signature.subsorts().is_empty() {
            return self.terms.sort(term);
        }
        self.reader.scope.least_sorts.of(self.terms, term).unwrap_or(self.terms.sort(term))
    }

    pub fn sorts_of(&mut self, terms: &[TermId]) -> SmallVec<[SortId; 4]> {
        terms.iter().map(|&term| self.sort_of(term)).collect()
    }

    /// The term where one of sort `wanted` must stand, if it may.
    pub fn coerce(&mut self, term: TermId, wanted: SortId) -> Option<TermId> {
        match self.sort_of(term) {
            SortId::INT if wanted == SortId::REAL => {
                self.reader.conversions += 1;
                Some(self.terms.make(Op::ToReal, wanted, &[term]))
            }
            sort => self.terms.signature.is_at_or_below(sort, wanted).then_some(term),
        }
    }

    /// Reads a term that must have this sort.
    pub fn term_of_sort(&mut self, wanted: SortId, what: &str) -> Read<(TermId, Span)> {
        self.lexer.peek();
        let start = self.lexer.offset;
        let term = self.term()?;
        let span = self.lexer.since(start);
        if let Some(term) = self.coerce(term, wanted) {
            return Ok((term, span));
        }
        let found = self.sort_of(term);
        fail!(
            span,
            "{what} must have sort {}, but this has sort {}",
            self.shown_sort(wanted),
            self.shown_sort(found)
        )
    }

    pub fn instance(&mut self, name: NameId, role: Role, typing: Typing) -> SymbolId {
        let Reader { instances, scope, .. } = &mut *self.reader;
        *instances.entry((name, role, typing)).or_insert_with_key(|(_, role, typing)| {
            let (name, typings) = (scope.names.spelling(name).into(), [typing.clone()].into());
            self.terms.signature.add_symbol(Symbol { name, role: role.clone(), typings })
        })
    }

    /// Replaces each `Op::Local` that `image` has a term for. It gets the local's number and sort, and
    /// the number of variables bound around it.
    pub fn replace_locals(
        &mut self,
        body: TermId,
        span: Span,
        image: impl Fn(&mut Terms, u32, SortId, u32) -> Option<TermId>,
    ) -> Read<TermId> {
        let (reader, allowance) =
            (&mut *self.reader, limits::EXPANSION_PER_BYTE.saturating_mul(self.lexer.offset));
        let before = reader.expanded;
        let result = self.terms.rewrite(body, |terms, term, depth| {
            reader.steps = reader.steps.wrapping_add(1);
            if reader.steps.is_multiple_of(STEPS_PER_LOOK) {
                reader.deadline.check().map_err(|_| ReadError::Timeout)?;
            }
            if terms.has_local(term) {
                reader.expanded += 1 + terms.arguments(term).len();
                limits::EXPANSION.check(reader.expanded.saturating_sub(allowance), span)?;
            }
            Ok(match terms.op(term) {
                _ if !terms.has_local(term) => Some(term),
                Op::Local(number) => Some(image(terms, number, terms.sort(term), depth).unwrap_or(term)),
                _ => None,
            })
        });
        let result = result.inspect_err(|_| reader.expanded = before)?;
        self.check_numbers(span)?;
        Ok(result)
    }

    pub fn check_numbers(&mut self, span: Span) -> Read<()> {
        match self.terms.take_number_overflow() {
            Some(limit) => fail!(span, "past the limit of {limit}"),
            None => Ok(()),
        }
    }
}
