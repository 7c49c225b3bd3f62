//! The attributes of `(! term ...)`.

use super::lexer::TokenKind;
use super::parser::{NameAt, Parser};
use super::term::Frame;
use crate::syntax::error::{Read, fail};
use crate::term::TermId;

impl Parser<'_, '_> {
    /// Gives the term after its last attribute, and none when the terms of a pattern come next.
    pub fn attributes(&mut self, annotated: TermId) -> Read<Option<TermId>> {
        while !self.lexer.take(b')') {
            let keyword = self.lexer.expect(TokenKind::Keyword, "an attribute such as `:named`")?;
            match self.lexer.text_of(keyword) {
                ":named" => self.name(annotated)?,
                ":pattern" => {
                    let is_bare = self.is_bare_pattern();
                    if !is_bare {
                        self.lexer.expect(TokenKind::Open, "a list of terms after `:pattern`")?;
                    }
                    if !self.lexer.take(b')') {
                        let (first, mark) =
                            (self.reader.stacks.values.len() as u32, self.reader.scope.mark());
                        self.reader.stacks.frames.push(Frame::Pattern { annotated, first, mark, is_bare });
                        return Ok(None);
                    }
                }
                _ if self.lexer.peek() == Some(b':') => {}
                keyword => {
                    let value = self.lexer.value()?;
                    match (keyword, self.reader.stacks.attributes.last_mut()) {
                        (":weight", Some(attributes)) => attributes.weight = value.parse().ok(),
                        (":qid", Some(attributes)) => attributes.qid = Some(value.trim_matches('|').into()),
                        _ => {}
                    }
                }
            }
        }
        Ok(Some(annotated))
    }

    /// Whether `(f x)` comes next, which Z3 takes for `((f x))`.
    fn is_bare_pattern(&mut self) -> bool {
        let mut ahead = self.lexer;
        if !ahead.take(b'(') {
            return false;
        }
        let Some(token) = ahead.next().ok().filter(|token| token.is_symbol()) else { return false };
        let word = NameAt { name: self.reader.scope.names.intern(ahead.name_of(token)), span: token.span };
        self.apply(word, None, &[]).is_err()
    }

    /// The checker does not read patterns, so a `:named` in one must leave nothing behind.
    pub fn end_pattern(&mut self, annotated: TermId, first: u32, mark: usize) -> Read<Option<TermId>> {
        self.reader.scope.undo(self.terms, mark);
        let pattern = self.reader.stacks.values.split_off(first as usize);
        if let Some(attributes) = self.reader.stacks.attributes.last_mut() {
            attributes.patterns.push(pattern);
        }
        self.attributes(annotated)
    }

    fn name(&mut self, term: TermId) -> Read<()> {
        let word = self.word("a name after `:named`")?;
        if self.terms.has_local(term) {
            fail!(word.span, "{} cannot name a term with a free variable", self.shown(word.name));
        }
        self.reader.stacks.last_named = Some((word.name, term));
        self.define(word, vec![], term)
    }
}
