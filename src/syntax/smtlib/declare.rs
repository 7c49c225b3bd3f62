//! Declarations and definitions of functions.

use std::sync::Arc;

use smallvec::SmallVec;

use super::names::{Definition, Function};
use super::parser::{NameAt, Parser};
use super::words::Builtin;
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::{Role, SortId, Symbol, SymbolId, TermId, Typing};

/// The head of a recursive definition.
struct Header {
    word: NameAt,
    symbol: SymbolId,
    parameters: Vec<(NameAt, SortId)>,
    range: SortId,
}

impl Parser<'_, '_> {
    /// Gives the axioms that the shorthands stand for.
    pub fn declare_function(&mut self, has_domain: bool) -> Read<Vec<TermId>> {
        let word = self.word("the name of a function")?;
        let domain = if has_domain { self.list(Self::sort)? } else { vec![] };
        let typing = Typing { domain: SmallVec::from_slice(&domain), range: self.sort()? };
        let symbol = self.declare(word, typing.clone())?;
        self.shorthands(word, symbol, &typing)
    }

    fn declare(&mut self, word: NameAt, typing: Typing) -> Read<SymbolId> {
        let mut symbols: SmallVec<[SymbolId; 2]> = self.reader.scope.names[word.name].symbols().into();
        if symbols.is_empty() {
            self.check_unused(word)?;
        }
        if let Some(&symbol) = symbols.iter().find(|&&symbol| self.is_typing_of(symbol, &typing)) {
            self.overload(word, symbol, typing)?;
            return Ok(symbol);
        }
        let symbol =
            Symbol { name: self.spelling(word.name).into(), role: Role::Declared, typings: [typing].into() };
        let symbol = self.terms.signature.add_symbol(symbol);
        symbols.push(symbol);
        limits::OVERLOADS.check(symbols.len(), word.span)?;
        self.reader.scope.set_function(word.name, Function::Declared(symbols));
        Ok(symbol)
    }

    pub fn check_unused(&self, word: NameAt) -> Read<()> {
        let entry = &self.reader.scope.names[word.name];
        let earlier = match entry.function {
            Function::None if matches!(entry.builtin, Some(Builtin::Core(_))) => "a symbol of SMT-LIB's core",
            Function::None => return Ok(()),
            Function::Declared(_) => "declared",
            Function::Defined(_) => "defined",
            Function::Constructor(..) => "declared as a constructor",
            Function::Selectors(_) => "declared as a selector",
        };
        fail!(word.span, "{} is already {earlier}", self.shown(word.name))
    }

    pub fn define(&mut self, word: NameAt, domain: Vec<SortId>, body: TermId) -> Read<()> {
        self.check_unused(word)?;
        self.reader.scope.set_function(word.name, Function::Defined(Arc::new(Definition { domain, body })));
        Ok(())
    }

    pub fn define_function(&mut self, has_parameters: bool) -> Read<()> {
        let word = self.word("the name of a function")?;
        let parameters = if has_parameters { self.list(Self::sorted_variable)? } else { vec![] };
        let range = self.sort()?;
        self.bind_locals(&parameters)?;
        let body = self.body(range)?;
        self.define(word, parameters.iter().map(|&(_, sort)| sort).collect(), body)
    }

    pub fn define_recursive_function(&mut self) -> Read<Vec<TermId>> {
        let header = self.header()?;
        Ok(vec![self.defining_equation(&header)?])
    }

    pub fn define_recursive_functions(&mut self) -> Read<Vec<TermId>> {
        let headers = self.list(|parser| {
            parser.lexer.open()?;
            let header = parser.header()?;
            parser.lexer.close().map(|()| header)
        })?;
        self.lexer.open()?;
        let equations = headers.iter().map(|header| self.defining_equation(header)).collect::<Read<_>>()?;
        self.lexer.close().map(|()| equations)
    }

    fn header(&mut self) -> Read<Header> {
        let word = self.word("the name of a function")?;
        self.check_unused(word)?;
        let (parameters, range) = (self.list(Self::sorted_variable)?, self.sort()?);
        let domain = parameters.iter().map(|&(_, sort)| sort).collect();
        Ok(Header { word, symbol: self.declare(word, Typing { domain, range })?, parameters, range })
    }

    fn defining_equation(&mut self, header: &Header) -> Read<TermId> {
        let locals = self.bind_locals(&header.parameters)?;
        let body = self.body(header.range)?;
        let call = self.terms.apply(header.symbol, &locals);
        let equation = self.terms.equal(call, body);
        if locals.is_empty() {
            return Ok(equation);
        }
        let sorts = header.parameters.iter().map(|&(_, sort)| sort).collect();
        self.quantify(0, sorts, equation, vec![], header.word.span)
    }

    /// Reads the body of a definition, and ends the scope of its parameters.
    fn body(&mut self, range: SortId) -> Read<TermId> {
        let (body, _) = self.term_of_sort(range, "the body of this definition")?;
        self.reader.scope.unbind(0);
        self.reader.stacks.locals.clear();
        Ok(body)
    }
}
