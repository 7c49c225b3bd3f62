//! Subsorts and overloading, with the conditions that make it sound to solve without sorts.

use smallvec::SmallVec;

use super::names::{Function, NameId};
use super::parser::{NameAt, Parser};
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, limits};
use crate::term::{SortId, SortShape, SymbolId, Typing};

impl Parser<'_, '_> {
    pub fn declare_subsort(&mut self, command: Span) -> Read<()> {
        let (lower, upper) = (self.orderable_sort()?, self.orderable_sort()?);
        let span = self.lexer.since(command.start);
        self.check_deadline()?;
        limits::SUBSORTS.check(self.terms.signature.subsorts().len() + 1, command)?;
        if self.terms.signature.is_at_or_below(upper, lower) {
            fail!(span, "a cycle of subsorts: {}", self.cycle(lower, upper));
        }
        let joins_kinds = self.terms.signature.kind(lower) != self.terms.signature.kind(upper);
        self.reader.scope.add_subsort(self.terms, lower, upper);
        for name in self.reader.scope.names.ids().filter(|_| joins_kinds) {
            if self.reader.scope.names[name].symbols().len() > 1 {
                self.join_symbols(NameAt { name, span })?;
            }
        }
        Ok(())
    }

    fn orderable_sort(&mut self) -> Read<SortId> {
        self.lexer.peek();
        let start = self.lexer.offset;
        let sort = self.sort()?;
        let entry = self.terms.signature.sort(sort);
        if entry.shape != SortShape::Declared || !entry.arguments.is_empty() {
            let sort = self.shown_sort(sort);
            fail!(
                self.lexer.since(start),
                "`declare-subsort` takes sorts from `declare-sort` of arity 0, not {sort}"
            );
        }
        Ok(sort)
    }

    /// The new declaration, and those that lead from its upper sort back to its lower one.
    fn cycle(&self, lower: SortId, upper: SortId) -> String {
        let signature = &self.terms.signature;
        let step = |&(_, reached): &(SortId, SortId)| {
            let leads_on =
                |&(from, to): &(SortId, SortId)| from == reached && signature.is_at_or_below(to, lower);
            signature.subsorts().iter().copied().find(leads_on)
        };
        let shown = |(lower, upper)| {
            quoted(&format!(
                "(declare-subsort {} {})",
                self.printer().sort(lower),
                self.printer().sort(upper)
            ))
        };
        std::iter::successors(Some((lower, upper)), step).take(20).map(shown).collect::<Vec<_>>().join(", ")
    }

    /// Makes one symbol of those of a name whose arguments now have the same kinds.
    fn join_symbols(&mut self, word: NameAt) -> Read<()> {
        let mut kept: SmallVec<[SymbolId; 2]> = SmallVec::new();
        for symbol in self.reader.scope.names[word.name].symbols().to_vec() {
            let typings = self.terms.signature.symbol(symbol).typings.clone();
            let Some(&earlier) = kept.iter().find(|&&earlier| self.is_typing_of(earlier, &typings[0])) else {
                kept.push(symbol);
                continue;
            };
            if self.reader.scope.has_read_term {
                let [first, second] = [&self.terms.signature.symbol(earlier).typings[0], &typings[0]]
                    .map(|typing| self.shown_declaration(word.name, typing));
                fail!(word.span, "this would join {first} and {second}: it must come before any term or law");
            }
            typings.into_iter().try_for_each(|typing| self.overload(word, earlier, typing))?;
        }
        self.reader.scope.set_function(word.name, Function::Declared(kept));
        Ok(())
    }

    /// Whether the arguments have the same kinds. The very same arguments with a result of another kind
    /// make another symbol, which `as` selects.
    pub fn is_typing_of(&self, symbol: SymbolId, typing: &Typing) -> bool {
        let signature = &self.terms.signature;
        let (kind, typings) = (|&sort: &SortId| signature.kind(sort), &signature.symbol(symbol).typings);
        let is_told_apart =
            |known: &Typing| known.domain == typing.domain && kind(&known.range) != kind(&typing.range);
        typings[0].domain.iter().map(kind).eq(typing.domain.iter().map(kind))
            && !typings.iter().all(is_told_apart)
    }

    /// Gives a symbol another typing on the same kinds.
    pub fn overload(&mut self, word: NameAt, symbol: SymbolId, typing: Typing) -> Read<()> {
        let signature = &self.terms.signature;
        let typings = &signature.symbol(symbol).typings;
        limits::OVERLOADS.check(typings.len() + 1, word.span)?;
        let shown = |typing| self.shown_declaration(word.name, typing);
        if let Some(earlier) = typings.iter().find(|earlier| earlier.domain == typing.domain) {
            fail!(word.span, "{} is already declared, by {}", self.shown(word.name), shown(earlier));
        }
        if signature.kind(typings[0].range) != signature.kind(typing.range) {
            fail!(
                word.span,
                "the signature is not sensible: {} and {} have connected argument sorts, but unconnected results",
                shown(&typings[0]),
                shown(&typing)
            );
        }
        self.reader.scope.add_typing(self.terms, symbol, typing);
        self.reader.scope.doubts.push((word.name, word.span));
        Ok(())
    }

    /// The biggest typing may be declared last, so this waits until the signature is used.
    #[inline]
    pub fn check_biggest_typings(&mut self) -> Read<()> {
        while let Some(&(name, span)) = self.reader.scope.doubts.last() {
            self.check_biggest_typing(name, span)?;
            self.reader.scope.doubts.pop();
        }
        Ok(())
    }

    fn check_biggest_typing(&self, name: NameId, span: Span) -> Read<()> {
        let (scope, signature) = (&self.reader.scope, &self.terms.signature);
        for &symbol in scope.names[name].symbols().iter().filter(|symbol| scope.associative.contains(symbol))
        {
            let typings = &signature.symbol(symbol).typings;
            if typings.iter().any(|typing| signature.bounds_typings(typing.range, symbol, true)) {
                continue;
            }
            let shown: Vec<_> =
                typings.iter().take(12).map(|typing| self.shown_declaration(name, typing)).collect();
            // A caller that reads piece by piece may no longer have the declaration's text.
            let is_there = self.lexer.text.get(span.start..span.end).is_some();
            fail!(
                if is_there { span } else { self.lexer.since(self.lexer.offset) },
                "the associative symbol {} has no biggest typing among {}: declare it on a sort above them all",
                self.shown(name),
                shown.join(", ")
            );
        }
        Ok(())
    }
}
