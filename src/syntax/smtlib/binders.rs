//! `let` and the quantifiers.
//!
//! A variable is an `Op::Local` while its scope is open, so a term can move under a binder, by `let`
//! or `define-fun`, without being renumbered or captured.

use std::sync::Arc;

use super::lexer::TokenKind;
use super::parser::{NameAt, Parser};
use super::term::Frame;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, limits};
use crate::term::{Op, SortId, TermId};

pub struct Quantifier {
    span: Span,
    is_existential: bool,
    first_binding: u32,
    first_local: usize,
}

/// What `!` says about a quantifier.
#[derive(Default)]
pub struct Attributes {
    pub patterns: Vec<Vec<TermId>>,
    pub weight: Option<u32>,
    pub qid: Option<Arc<str>>,
}

impl Parser<'_, '_> {
    pub fn bind(&mut self, word: NameAt, value: TermId, first_binding: u32) -> Read<()> {
        if !self.reader.scope.bind(word.name, value, first_binding) {
            fail!(word.span, "{} is bound twice in one list", self.shown(word.name));
        }
        Ok(())
    }

    pub fn begin_let(&mut self) -> Read<()> {
        self.lexer.open()?;
        self.begin_binding(self.reader.stacks.pending.len() as u32)
    }

    fn begin_binding(&mut self, first: u32) -> Read<()> {
        self.lexer.expect(TokenKind::Open, "a binding `(NAME TERM)`")?;
        let word = self.word("a name to bind")?;
        self.reader.stacks.frames.push(Frame::LetValue { word, first });
        Ok(())
    }

    pub fn end_binding(&mut self, word: NameAt, value: TermId, first: u32) -> Read<()> {
        self.lexer.close()?;
        self.reader.stacks.pending.push((word, value));
        if !self.lexer.take(b')') {
            return self.begin_binding(first);
        }
        let first_binding = self.reader.scope.binding_count();
        for place in first as usize..self.reader.stacks.pending.len() {
            let (word, value) = self.reader.stacks.pending[place];
            self.bind(word, value, first_binding)?;
        }
        self.reader.stacks.pending.truncate(first as usize);
        self.reader.stacks.frames.push(Frame::LetBody { first_binding });
        Ok(())
    }

    pub fn sorted_variable(&mut self) -> Read<(NameAt, SortId)> {
        self.lexer.expect(TokenKind::Open, "a variable `(NAME SORT)`")?;
        let variable = (self.word("the name of a variable")?, self.sort()?);
        self.lexer.close().map(|()| variable)
    }

    /// The names must differ.
    pub fn bind_locals(&mut self, variables: &[(NameAt, SortId)]) -> Read<Vec<TermId>> {
        let first_binding = self.reader.scope.binding_count();
        let bind = |&(word, sort): &(NameAt, SortId)| {
            let local = self.terms.make(Op::Local(self.reader.stacks.locals.len() as u32), sort, &[]);
            self.reader.stacks.locals.push(sort);
            self.bind(word, local, first_binding).map(|()| local)
        };
        variables.iter().map(bind).collect()
    }

    pub fn begin_quantifier(&mut self, is_existential: bool, span: Span) -> Read<()> {
        self.reader.stacks.attributes.push(Attributes::default());
        limits::QUANTIFIERS.check(self.reader.stacks.attributes.len(), span)?;
        let variables = self.list(Self::sorted_variable)?;
        if variables.is_empty() {
            fail!(span, "a quantifier needs at least one variable");
        }
        let (first_binding, first_local) =
            (self.reader.scope.binding_count(), self.reader.stacks.locals.len());
        // One at a time: as in Z3 and cvc5, the last of two with one name hides the other.
        for variable in variables {
            self.bind_locals(&[variable])?;
        }
        let quantifier = Quantifier { span, is_existential, first_binding, first_local };
        self.reader.stacks.frames.push(Frame::Quantifier(Box::new(quantifier)));
        Ok(())
    }

    pub fn end_quantifier(&mut self, quantifier: &Quantifier, body: TermId) -> Read<TermId> {
        let &Quantifier { span, is_existential, first_binding, first_local } = quantifier;
        self.lexer.close()?;
        let sort = self.sort_of(body);
        if sort != SortId::BOOL {
            fail!(
                span,
                "the body of a quantifier must have sort `Bool`, but has sort {}",
                self.shown_sort(sort)
            );
        }
        self.reader.scope.unbind(first_binding);
        let sorts = self.reader.stacks.locals.split_off(first_local);
        let Attributes { patterns, weight, qid } = self.reader.stacks.attributes.pop().unwrap_or_default();
        let body = if is_existential { self.terms.not(body) } else { body };
        let universal = self.quantify(first_local as u32, sorts, body, patterns, span)?;
        self.terms.weights.extend(weight.map(|weight| (universal, weight)));
        self.terms.qids.extend(qid.map(|qid| (universal, qid)));
        Ok(if is_existential { self.terms.not(universal) } else { universal })
    }

    /// Closes `body` universally over the locals from `first_local` on, which have these sorts.
    pub fn quantify(
        &mut self,
        first_local: u32,
        sorts: Vec<SortId>,
        body: TermId,
        mut patterns: Vec<Vec<TermId>>,
        span: Span,
    ) -> Read<TermId> {
        let locals = first_local..first_local + sorts.len() as u32;
        let close = |parser: &mut Self, term, shift: u32| {
            parser.replace_locals(term, span, |terms, local, sort, depth| {
                let index = || shift + depth + (locals.end - 1 - local);
                locals.contains(&local).then(|| terms.make(Op::Variable(index()), sort, &[]))
            })
        };
        let body = close(self, body, 0)?;
        // A quantifier directly inside this one joins it, and its variables come last.
        let joined = self.terms.variables(body).len() as u32;
        for part in patterns.iter_mut().flatten() {
            *part = close(self, *part, joined)?;
        }
        let quantifier = self.terms.forall(sorts, body);
        if !patterns.is_empty() {
            let inner =
                self.terms.patterns.get(&body).and_then(|inner| inner.first()).cloned().unwrap_or_default();
            patterns.iter_mut().for_each(|pattern| pattern.extend(&inner));
            self.terms.set_patterns(quantifier, patterns);
        }
        Ok(quantifier)
    }
}
