//! Finds what an applied name means, and checks the arguments against it.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::names::{Definition, Function};
use super::parser::{NameAt, Parser};
use super::plain::is_plain_fit;
use super::refused;
use super::term::Identifier;
use super::words::{ArithmeticWord, Builtin, Core};
use crate::syntax::ReadError;
use crate::syntax::characters::suggestion;
use crate::syntax::error::{Read, error, fail};
use crate::term::{Op, SortId, SymbolId, TermId};

pub type Arguments = SmallVec<[TermId; 4]>;

impl Parser<'_, '_> {
    /// A name that stands alone, and is not bound.
    pub fn constant(&mut self, word: NameAt) -> Read<TermId> {
        if let Some(number) = self.negative_literal(word) {
            return number;
        }
        let term = self.apply(word, None, &[])?;
        self.reader.scope.names[word.name].constant = Some(term);
        Ok(term)
    }

    pub fn apply_to_nothing(&mut self, word: NameAt) -> Read<TermId> {
        let term = self.apply(word, None, &[])?;
        if !matches!(self.reader.scope.names[word.name].builtin, Some(Builtin::Core(Core::And | Core::Or))) {
            fail!(word.span, "{} has no arguments: write it without parentheses", self.shown(word.name));
        }
        Ok(term)
    }

    /// `sort` is what `as` has given.
    #[inline(always)]
    pub fn apply(&mut self, word: NameAt, sort: Option<SortId>, arguments: &[TermId]) -> Read<TermId> {
        let entry = &self.reader.scope.names[word.name];
        match (entry.bound, &entry.function, entry.builtin) {
            (None, Function::None, Some(builtin)) => self.apply_builtin(word, builtin, sort, arguments),
            (None, Function::Declared(symbols), _) if is_plain_fit(self.terms, symbols, arguments) => {
                Ok(self.terms.apply(symbols[0], arguments))
            }
            _ => self.resolve(word, sort, arguments),
        }
    }

    #[inline(never)]
    fn resolve(&mut self, word: NameAt, sort: Option<SortId>, arguments: &[TermId]) -> Read<TermId> {
        let entry = &self.reader.scope.names[word.name];
        let (builtin, conversions) = (entry.builtin, self.reader.conversions);
        let result = match (entry.bound, entry.function.clone()) {
            (Some((value, _)), _) if arguments.is_empty() => return Ok(value),
            (Some(_), _) => {
                fail!(word.span, "{} is a variable here, and takes no arguments", self.shown(word.name))
            }
            (None, Function::Declared(mut symbols)) => {
                let signature = &self.terms.signature;
                let gives = |symbol: SymbolId| {
                    sort.map(|sort| signature.kind(sort))
                        == Some(signature.kind(signature.symbol(symbol).typings[0].range))
                };
                if symbols.iter().any(|&symbol| gives(symbol)) {
                    symbols.retain(|symbol| gives(*symbol));
                }
                self.apply_declared(word, &symbols, arguments)
            }
            (None, Function::Defined(definition)) => match self.fit(word, &definition.domain, arguments) {
                Ok(fitted) => Ok(self.expand(word, &definition, &fitted)?),
                Err(misfit) => Err(misfit),
            },
            (None, Function::Constructor(family, place)) => {
                self.construct(word, (family, place), sort, arguments)
            }
            (None, Function::Selectors(selectors)) => self.select(word, &selectors, arguments),
            (None, Function::None) => match self.tested_by(word.name) {
                Some(name) => self.test(NameAt { name, ..word }, arguments),
                None => Err(self.undeclared(word)),
            },
        };
        match (result, builtin) {
            (Err(misfit @ ReadError::Syntax(_)), Some(builtin)) if !self.is_flat_use(word, arguments) => {
                self.apply_builtin(word, builtin, sort, arguments).map_err(|_| misfit)
            }
            (Ok(term), _) => self.check_conversions(word, sort, arguments, conversions).map(|()| term),
            (Err(misfit), _) => Err(misfit),
        }
    }

    /// Refuses the script's own symbol if it has taken an `Int` for a `Real` since there were `before`
    /// conversions, and a theory's symbol of that name takes the arguments as they are. Solvers differ there.
    fn check_conversions(
        &mut self,
        word: NameAt,
        sort: Option<SortId>,
        arguments: &[TermId],
        before: u64,
    ) -> Read<()> {
        let after = self.reader.conversions;
        let Some(builtin) = self.reader.scope.names[word.name].builtin.filter(|_| after > before) else {
            return Ok(());
        };
        let takes_integers =
            matches!(builtin, Builtin::Arithmetic(ArithmeticWord::Divide | ArithmeticWord::ToReal));
        if self.apply_builtin(word, builtin, sort, arguments).is_ok()
            && (takes_integers || self.reader.conversions == after)
        {
            let name = self.shown(word.name);
            fail!(
                word.span,
                "{name} is ambiguous: a theory has it on `Int`, and the script on `Real`: rename it"
            );
        }
        Ok(())
    }

    pub fn apply_qualified(&mut self, head: &Identifier, arguments: &[TermId]) -> Read<TermId> {
        let term = if head.is_tester {
            self.test(head.word, arguments)?
        } else if head.indices.is_empty() {
            self.apply(head.word, head.sort, arguments)?
        } else {
            self.apply_with_indices(head.word, &head.indices, arguments)?
        };
        let found = self.sort_of(term);
        if let Some(given) = head.sort.filter(|&given| !self.terms.signature.is_at_or_below(found, given)) {
            let (name, found) = (self.shown(head.word.name), self.shown_sort(found));
            fail!(head.word.span, "{name} has sort {found} here, not {}", self.shown_sort(given));
        }
        Ok(term)
    }

    /// Z3 prints a recursive function `f` as `(_ f 0)`. To the standard that is another symbol than `f`.
    fn apply_with_indices(&mut self, word: NameAt, indices: &[u32], arguments: &[TermId]) -> Read<TermId> {
        let indexed = self
            .apply_indexed_dialect(word, indices, arguments)
            .unwrap_or_else(|| self.apply_indexed(word, indices, arguments));
        if indices != [0] || self.reader.scope.names[word.name].symbols().is_empty() {
            return indexed;
        } else if indexed.is_ok() {
            let name = self.shown(word.name);
            fail!(word.span, "{name} with the index 0 is ambiguous: a theory has it, and {name} is declared");
        }
        self.apply(word, None, arguments)
    }

    fn undeclared(&self, word: NameAt) -> ReadError {
        let (names, spelling) = (&self.reader.scope.names, self.spelling(word.name));
        let advice = match (names[word.name].sort.is_some(), refused::construct_of(spelling)) {
            (true, _) => ": it is a sort".into(),
            (_, Some(construct)) => format!(": acx does not read {construct}"),
            _ => suggestion(
                spelling,
                names.spellings(|name| name.has_function() || name.bound.is_some() || name.builtin.is_some()),
            ),
        };
        error(word.span, format!("{} is not declared{advice}", self.shown(word.name)))
    }

    fn expand(&mut self, word: NameAt, definition: &Definition, arguments: &[TermId]) -> Read<TermId> {
        if arguments.is_empty() {
            return Ok(definition.body);
        }
        self.replace_locals(definition.body, word.span, |_, local, _, _| {
            arguments.get(local as usize).copied()
        })
    }

    fn apply_declared(&mut self, word: NameAt, symbols: &[SymbolId], arguments: &[TermId]) -> Read<TermId> {
        if let Some(term) = self.apply_typing(word, symbols, arguments)? {
            return Ok(term);
        }
        if !self.is_flat_use(word, arguments) {
            return Err(self.no_typing(word, symbols, arguments));
        }
        self.check_deadline()?;
        let mut product = arguments[0];
        for &factor in &arguments[1..] {
            self.step()?;
            let conversions = self.reader.conversions;
            let Some(term) = self.apply_typing(word, symbols, &[product, factor])? else {
                return Err(self.no_typing(word, symbols, &[product, factor]));
            };
            if !matches!(self.terms.op(term), Op::Apply(symbol) if self.reader.scope.is_associative(self.terms, symbol))
            {
                let (name, count) = (self.shown(word.name), arguments.len());
                fail!(
                    word.span,
                    "{name} takes 2 arguments, not {count}, unless it is first stated to be associative"
                );
            }
            self.check_conversions(word, None, &[product, factor], conversions)?;
            product = term;
        }
        if let Some(applications) = &mut self.reader.flat_applications {
            applications.push((word.span.start, arguments.len()));
        }
        Ok(product)
    }

    /// Whether there are more than two arguments, and a typing of the name takes the first two.
    fn is_flat_use(&mut self, word: NameAt, arguments: &[TermId]) -> bool {
        let symbols = self.reader.scope.names[word.name].symbols().to_vec();
        arguments.len() > 2 && matches!(self.apply_typing(word, &symbols, &arguments[..2]), Ok(Some(_)))
    }

    /// The application, if a typing applies: as it is, or else with an `Int` for a `Real`.
    fn apply_typing(
        &mut self,
        word: NameAt,
        symbols: &[SymbolId],
        arguments: &[TermId],
    ) -> Read<Option<TermId>> {
        let sorts = self.sorts_of(arguments);
        let signature = &self.terms.signature;
        let takes = |symbol: SymbolId, may_widen: bool| {
            signature.symbol(symbol).typings.iter().find(|typing| {
                let fits = |(&found, &wanted): (&SortId, &SortId)| {
                    signature.is_at_or_below(found, wanted)
                        || (may_widen && (found, wanted) == (SortId::INT, SortId::REAL))
                };
                typing.domain.len() == sorts.len() && sorts.iter().zip(&typing.domain).all(fits)
            })
        };
        let fitting =
            |may_widen| symbols.iter().filter_map(move |&symbol| Some((symbol, takes(symbol, may_widen)?)));
        let may_widen = fitting(false).next().is_none();
        let mut candidates = fitting(may_widen);
        let Some((symbol, typing)) = candidates.next() else { return Ok(None) };
        if let Some((_, other)) = candidates.next() {
            let [first, second] = [typing, other].map(|typing| self.shown_declaration(word.name, typing));
            let advice = if may_widen { "use `to_real` on an argument" } else { "write `(as NAME SORT)`" };
            fail!(word.span, "both {first} and {second} could be meant: {advice}");
        }
        let domain = typing.domain.clone();
        let arguments = self.fit(word, &domain, arguments)?;
        let sorts = self.sorts_of(&arguments);
        if self.terms.signature.least_result(symbol, &sorts).is_none() {
            let (sorts, typings) = (self.shown_sorts(&sorts), self.shown_typings(word, &[symbol]));
            fail!(word.span, "this term has no least sort: on {sorts}, no result is the least in {typings}");
        }
        Ok(Some(self.terms.apply(symbol, &arguments)))
    }

    fn shown_typings(&self, word: NameAt, symbols: &[SymbolId]) -> String {
        let typings = symbols.iter().flat_map(|&symbol| &self.terms.signature.symbol(symbol).typings);
        typings
            .take(12)
            .map(|typing| self.shown_declaration(word.name, typing))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn no_typing(&mut self, word: NameAt, symbols: &[SymbolId], arguments: &[TermId]) -> ReadError {
        let (typings, sorts) = (self.shown_typings(word, symbols), self.sorts_of(arguments));
        if symbols.len() == 1
            && self.terms.signature.symbol(symbols[0]).typings.len() == 1
            && let Err(ReadError::Syntax(misfit)) = self.apply_exactly(word, symbols[0], arguments)
        {
            return error(word.span, format!("{misfit}, by {typings}"));
        }
        let (name, sorts) = (self.shown(word.name), self.shown_sorts(&sorts));
        error(
            word.span,
            format!("no declaration of {name} takes arguments of sorts {sorts}: there are {typings}"),
        )
    }

    /// Applies a symbol that has one typing.
    pub fn apply_exactly(&mut self, word: NameAt, symbol: SymbolId, arguments: &[TermId]) -> Read<TermId> {
        let domain = self.terms.signature.symbol(symbol).typings[0].domain.clone();
        let arguments = self.fit(word, &domain, arguments)?;
        Ok(self.terms.apply(symbol, &arguments))
    }

    /// The arguments, each made to stand where its sort in `domain` is wanted.
    pub fn fit(&mut self, word: NameAt, domain: &[SortId], arguments: &[TermId]) -> Read<Arguments> {
        self.check_arity(word, arguments, domain.len()..=domain.len())?;
        (0..domain.len()).map(|place| self.argument(word, arguments, place, domain[place])).collect()
    }

    pub fn argument(
        &mut self,
        word: NameAt,
        arguments: &[TermId],
        place: usize,
        wanted: SortId,
    ) -> Read<TermId> {
        self.coerce(arguments[place], wanted).ok_or_else(|| {
            let wanted = self.shown_sort(wanted);
            self.wrong_argument(word, arguments, place, &wanted)
        })
    }

    #[cold]
    pub fn wrong_argument(
        &mut self,
        word: NameAt,
        arguments: &[TermId],
        place: usize,
        wanted: &str,
    ) -> ReadError {
        let found = self.sort_of(arguments[place]);
        let (name, found) = (self.shown(word.name), self.shown_sort(found));
        error(word.span, format!("argument {} of {name} has sort {found} instead of {wanted}", place + 1))
    }

    #[inline]
    pub fn check_arity(
        &self,
        word: NameAt,
        arguments: &[TermId],
        allowed: RangeInclusive<usize>,
    ) -> Read<()> {
        if allowed.contains(&arguments.len()) {
            Ok(())
        } else {
            Err(self.wrong_arity(word, arguments.len(), allowed))
        }
    }

    #[cold]
    fn wrong_arity(&self, word: NameAt, found: usize, allowed: RangeInclusive<usize>) -> ReadError {
        let (name, least) = (self.shown(word.name), *allowed.start());
        let bound = if least == *allowed.end() { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        error(word.span, format!("{name} takes {bound}{least} argument{plural}, not {found}"))
    }
}
