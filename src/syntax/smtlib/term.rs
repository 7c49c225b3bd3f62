//! The grammar of terms, on explicit stacks, so that depth costs no call stack.

use smallvec::SmallVec;

use super::binders::{Attributes, Quantifier};
use super::datatype_terms::Match;
use super::lexer::{Lexer, Token, TokenKind};
use super::names::NameId;
use super::parser::{NameAt, Parser};
use crate::syntax::error::{Read, fail};
use crate::syntax::reserved::Reserved;
use crate::syntax::{Span, limits};
use crate::term::{SortId, TermId};

/// A term that has begun, and waits for the part that is being read.
pub enum Frame {
    /// The arguments so far are the values from `first` on. So too in the next variants.
    Application {
        word: NameAt,
        first: u32,
    },
    QualifiedApplication {
        head: Box<Identifier>,
        first: u32,
    },
    Pattern {
        annotated: TermId,
        first: u32,
        /// The state of the scope before the pattern.
        mark: usize,
        /// The pattern is one term, without a list around it.
        is_bare: bool,
    },
    /// The bindings so far are the pending ones from `first` on.
    LetValue {
        word: NameAt,
        first: u32,
    },
    LetBody {
        first_binding: u32,
    },
    Quantifier(Box<Quantifier>),
    Annotated,
    Subject(Span),
    Case(Box<Match>),
}

/// A function's name with what `_` and `as` add to it.
pub struct Identifier {
    pub word: NameAt,
    pub indices: SmallVec<[u32; 2]>,
    /// If so, `word` is the constructor.
    pub is_tester: bool,
    pub sort: Option<SortId>,
}

#[derive(Default)]
pub struct Stacks {
    pub frames: Vec<Frame>,
    pub values: Vec<TermId>,
    /// The bindings of a `let` take effect together, after the last.
    pub pending: Vec<(NameAt, TermId)>,
    /// The sort of each `Op::Local` in scope.
    pub locals: Vec<SortId>,
    /// Those of each open quantifier.
    pub attributes: Vec<Attributes>,
    /// The last `:named` of the last term, with the part that it names.
    pub last_named: Option<(NameId, TermId)>,
}

impl Parser<'_, '_> {
    pub fn term(&mut self) -> Read<TermId> {
        self.reader.scope.has_read_term = true;
        self.reader.stacks.last_named = None;
        loop {
            let mut finished = match self.read_plain_part() {
                None => self.begin_term()?,
                term => term,
            };
            while let Some(term) = finished {
                if self.reader.stacks.frames.is_empty() {
                    return Ok(term);
                }
                finished = self.resume(term)?;
            }
        }
    }

    /// Reads a term without parts, or else pushes a frame.
    fn begin_term(&mut self) -> Read<Option<TermId>> {
        if self.lexer.take(b'(') {
            self.step()?;
            return self.begin_list();
        }
        let word = match self.lexer.next()? {
            token if token.is_symbol() => self.word_of(token, "a term")?,
            token => return self.literal(token).map(Some),
        };
        let entry = &self.reader.scope.names[word.name];
        match entry.bound.map(|(value, _)| value).or(entry.constant) {
            Some(term) => Ok(Some(term)),
            None => self.constant(word).map(Some),
        }
    }

    fn begin_application(&mut self, word: NameAt) -> Read<Option<TermId>> {
        let stacks = &mut self.reader.stacks;
        limits::NESTING.check(stacks.frames.len(), word.span)?;
        if self.lexer.take(b')') {
            return self.apply_to_nothing(word).map(Some);
        }
        stacks.frames.push(Frame::Application { word, first: stacks.values.len() as u32 });
        Ok(None)
    }

    fn begin_list(&mut self) -> Read<Option<TermId>> {
        let head = self.lexer.next()?;
        limits::NESTING.check(self.reader.stacks.frames.len(), head.span)?;
        if !head.is_symbol() {
            return self.begin_qualified_application(head).map(|()| None);
        }
        let word = NameAt { name: self.reader.scope.names.intern(self.lexer.name_of(head)), span: head.span };
        match word.name.as_reserved() {
            Some(reserved) if head.kind == TokenKind::Symbol => self.begin_special(reserved, head),
            _ => self.begin_application(word),
        }
    }

    fn begin_special(&mut self, reserved: Reserved, head: Token) -> Read<Option<TermId>> {
        match reserved {
            Reserved::Let => self.begin_let()?,
            Reserved::Forall | Reserved::Exists => {
                self.begin_quantifier(reserved == Reserved::Exists, head.span)?
            }
            Reserved::Annotation => self.reader.stacks.frames.push(Frame::Annotated),
            Reserved::Match => self.reader.stacks.frames.push(Frame::Subject(head.span)),
            Reserved::Indexed | Reserved::As => {
                let identifier = if reserved == Reserved::As { self.qualified()? } else { self.indexed()? };
                return self.apply_qualified(&identifier, &[]).map(Some);
            }
            Reserved::Par => return Err(self.lexer.expected("a term", head)),
        }
        Ok(None)
    }

    fn begin_qualified_application(&mut self, token: Token) -> Read<()> {
        let head = match token.kind {
            TokenKind::Open if self.lexer.take_word("as") => self.qualified()?,
            TokenKind::Open if self.lexer.take_word("_") => self.indexed()?,
            _ => return Err(self.lexer.expected("a function", token)),
        };
        let stacks = &mut self.reader.stacks;
        stacks
            .frames
            .push(Frame::QualifiedApplication { head: Box::new(head), first: stacks.values.len() as u32 });
        Ok(())
    }

    /// What follows `(_`.
    fn indexed(&mut self) -> Read<Identifier> {
        if self.lexer.take_word("is") {
            // Z3 may print the constructor with its sorts: `(_ is (cons (Int List) List))`.
            let has_sorts = self.lexer.take(b'(');
            let word = self.word("a constructor")?;
            if has_sorts {
                self.lexer.skip_list()?;
            }
            self.lexer.close()?;
            return Ok(Identifier { word, indices: SmallVec::new(), is_tester: true, sort: None });
        }
        let word = self.word("an indexed function")?;
        let index = if self.spelling(word.name) == "char" { Lexer::code } else { Lexer::small_numeral };
        let indices = self.until_close(|parser| index(&mut parser.lexer))?;
        if indices.is_empty() {
            fail!(word.span, "`_` needs an index after {}", self.shown(word.name));
        }
        Ok(Identifier { word, indices: indices.into(), is_tester: false, sort: None })
    }

    /// What follows `(as`.
    fn qualified(&mut self) -> Read<Identifier> {
        let token = self.lexer.next()?;
        let mut identifier = if token.kind == TokenKind::Open && self.lexer.take_word("_") {
            self.indexed()?
        } else {
            let word = self.word_of(token, "a name after `as`")?;
            Identifier { word, indices: SmallVec::new(), is_tester: false, sort: None }
        };
        identifier.sort = Some(self.sort()?);
        self.lexer.close().map(|()| identifier)
    }

    /// Hands a part to the innermost frame. Gives that frame's term if the part was its last.
    #[inline]
    fn resume(&mut self, part: TermId) -> Read<Option<TermId>> {
        let stacks = &mut self.reader.stacks;
        let Some(&Frame::Application { word, first }) = stacks.frames.last() else {
            return self.resume_special(part);
        };
        stacks.values.push(part);
        if !self.lexer.take(b')') {
            return Ok(None);
        }
        stacks.frames.pop();
        self.with_values(first, |parser, arguments| parser.apply(word, None, arguments)).map(Some)
    }

    #[inline(never)]
    fn resume_special(&mut self, part: TermId) -> Read<Option<TermId>> {
        let Some(frame) = self.reader.stacks.frames.pop() else { return Ok(Some(part)) };
        match frame {
            Frame::Application { .. } | Frame::QualifiedApplication { .. } | Frame::Pattern { .. } => {
                self.reader.stacks.values.push(part);
                match frame {
                    Frame::QualifiedApplication { head, first } if self.lexer.take(b')') => self
                        .with_values(first, |parser, arguments| parser.apply_qualified(&head, arguments))
                        .map(Some),
                    Frame::Pattern { annotated, first, mark, is_bare }
                        if is_bare || self.lexer.take(b')') =>
                    {
                        self.end_pattern(annotated, first, mark)
                    }
                    _ => {
                        self.reader.stacks.frames.push(frame);
                        Ok(None)
                    }
                }
            }
            Frame::LetValue { word, first } => self.end_binding(word, part, first).map(|()| None),
            Frame::LetBody { first_binding } => {
                self.reader.scope.unbind(first_binding);
                self.lexer.close().map(|()| Some(part))
            }
            Frame::Quantifier(quantifier) => self.end_quantifier(&quantifier, part).map(Some),
            Frame::Annotated => self.attributes(part),
            Frame::Subject(span) => self.begin_cases(part, span).map(|()| None),
            Frame::Case(state) => self.end_case(state, part),
        }
    }

    /// Pops the values from `first` on, and builds a term from them.
    #[inline]
    fn with_values(
        &mut self,
        first: u32,
        build: impl FnOnce(&mut Self, &[TermId]) -> Read<TermId>,
    ) -> Read<TermId> {
        let mut values = std::mem::take(&mut self.reader.stacks.values);
        let term = build(self, &values[first as usize..]);
        values.truncate(first as usize);
        self.reader.stacks.values = values;
        term
    }
}
