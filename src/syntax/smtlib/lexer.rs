//! The tokens of SMT-LIB, as places in the text.

use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::digit1;
use nom::combinator::{all_consuming, opt};
use nom::multi::many1_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::syntax::characters::{IN_SYMBOL, is_in_symbol, quoted, unexpected};
use crate::syntax::error::{Read, ReadError, Span, error, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    Symbol,
    /// A symbol in bars, which is never a reserved word.
    Quoted,
    Keyword,
    Numeral,
    Decimal,
    /// `#b...` or `#x...`.
    Bits,
    String,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    pub fn is_symbol(self) -> bool {
        matches!(self.kind, TokenKind::Symbol | TokenKind::Quoted)
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    pub text: &'t str,
    pub offset: usize,
}

type Lexed<'t, T> = IResult<&'t [u8], T, ()>;

#[inline]
fn ascii_word(input: &[u8]) -> Lexed<'_, &[u8]> {
    take_while(|byte: u8| IN_SYMBOL[usize::from(byte)]).parse(input)
}

fn comment(input: &[u8]) -> Lexed<'_, &[u8]> {
    take_till(|byte| byte == b'\n').parse(input)
}

fn between<'t>(quote: &'static str) -> impl Parser<&'t [u8], Output = &'t [u8], Error = ()> {
    delimited(tag(quote), take_till(move |byte| byte == quote.as_bytes()[0]), tag(quote))
}

/// A doubled quote stands for one, so a string is a run of quoted pieces.
fn string(input: &[u8]) -> Lexed<'_, usize> {
    many1_count(between("\"")).parse(input)
}

fn number_kind(word: &[u8]) -> Option<TokenKind> {
    let parsed: Lexed<'_, _> = all_consuming(preceded(digit1, opt(preceded(tag("."), digit1)))).parse(word);
    parsed.ok().map(|(_, fraction)| if fraction.is_some() { TokenKind::Decimal } else { TokenKind::Numeral })
}

fn bits_kind(word: &[u8]) -> Option<TokenKind> {
    let is_literal = match word {
        [_, _] => false,
        [_, b'b', digits @ ..] => digits.iter().all(|digit| matches!(digit, b'0' | b'1')),
        [_, b'x', digits @ ..] => digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    };
    is_literal.then_some(TokenKind::Bits)
}

impl<'t> Lexer<'t> {
    /// Skips white space and comments, and gives the first byte of the next token.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        // One blank or none is the rule, and which of them is hard to predict.
        let bytes = self.text.as_bytes();
        self.offset += usize::from(*bytes.get(self.offset)? == b' ');
        match *bytes.get(self.offset)? {
            ..=b' ' | b';' => self.skip_layout(),
            byte => Some(byte),
        }
    }

    #[inline(never)]
    fn skip_layout(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.offset)? {
                b' ' | b'\n' | b'\t' | b'\r' => self.offset += 1,
                b';' => self.offset = self.end_of(self.offset, comment).unwrap_or(self.text.len()),
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    pub fn next(&mut self) -> Read<Token> {
        let first = self.peek();
        let start = self.offset;
        let (kind, end) = match first {
            Some(b'(') => (TokenKind::Open, start + 1),
            Some(b')') => (TokenKind::Close, start + 1),
            Some(byte) if IN_SYMBOL[usize::from(byte)] && !byte.is_ascii_digit() => {
                (TokenKind::Symbol, self.end_of_word(start + 1))
            }
            _ => return self.rare_token(),
        };
        self.offset = end;
        Ok(Token { kind, span: Span { start, end } })
    }

    fn rare_token(&mut self) -> Read<Token> {
        let start = self.offset;
        let first = self.text[start..].chars().next();
        let here = Span { start, end: start + first.map_or(0, char::len_utf8) };
        let (kind, end) = match first {
            None => (TokenKind::End, start),
            Some(first @ ('0'..='9' | '#')) => {
                let span = Span { start, end: self.end_of_word(start + 1) };
                let word = span.of(self.text);
                let Some(kind) = (if first == '#' { bits_kind } else { number_kind })(word.as_bytes()) else {
                    fail!(span, "{} is not a number such as `12` or `0.5`, nor a name", quoted(word));
                };
                (kind, span.end)
            }
            Some(':') => (TokenKind::Keyword, self.end_of_word(start + 1)),
            Some('|') => match self.end_of(start, between("|")) {
                // Some solvers take that for an escape, so the text would have two meanings.
                Some(end) if self.text[..end].ends_with("\\|") => {
                    fail!(here, "this quoted symbol ends in a backslash")
                }
                Some(end) => (TokenKind::Quoted, end),
                None => fail!(here, "this `|` is never closed"),
            },
            Some('"') => match self.end_of(start, string) {
                Some(end) => (TokenKind::String, end),
                None => fail!(here, "this string is never closed by a straight `\"`"),
            },
            Some(letter) if is_in_symbol(letter) => (TokenKind::Symbol, self.end_of_word(start)),
            Some(other) => return Err(error(here, unexpected(other))),
        };
        self.offset = end;
        Ok(Token { kind, span: Span { start, end } })
    }

    #[inline]
    fn end_of(&self, start: usize, mut parser: impl Parser<&'t [u8]>) -> Option<usize> {
        let (rest, _) = parser.parse(&self.text.as_bytes()[start..]).ok()?;
        Some(self.text.len() - rest.len())
    }

    #[inline]
    fn end_of_word(&self, start: usize) -> usize {
        let end = self.end_of(start, ascii_word).unwrap_or(start);
        match self.text.as_bytes().get(end) {
            Some(0x80..) => self.end_of_foreign_word(end),
            _ => end,
        }
    }

    #[cold]
    fn end_of_foreign_word(&self, start: usize) -> usize {
        self.text[start..].find(|next| !is_in_symbol(next)).map_or(self.text.len(), |length| start + length)
    }

    pub fn text_of(&self, token: Token) -> &'t str {
        token.span.of(self.text)
    }

    /// A symbol's name, without bars.
    #[inline]
    pub fn name_of(&self, token: Token) -> &'t str {
        let bar = usize::from(token.kind == TokenKind::Quoted);
        &self.text[token.span.start + bar..token.span.end - bar]
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: usize) -> Span {
        Span { start, end: self.offset }
    }

    #[cold]
    pub fn expected(&self, wanted: &str, found: Token) -> ReadError {
        let text = if found.kind == TokenKind::End {
            "the end of the input".into()
        } else {
            quoted(self.text_of(found))
        };
        error(found.span, format!("expected {wanted}, found {text}"))
    }

    #[inline]
    pub fn expect(&mut self, kind: TokenKind, wanted: &str) -> Read<Token> {
        let token = self.next()?;
        if token.kind == kind { Ok(token) } else { Err(self.expected(wanted, token)) }
    }

    pub fn open(&mut self) -> Read<()> {
        if self.take(b'(') { Ok(()) } else { self.expect(TokenKind::Open, "`(`").map(drop) }
    }

    pub fn close(&mut self) -> Read<()> {
        if self.take(b')') { Ok(()) } else { self.expect(TokenKind::Close, "`)`").map(drop) }
    }

    /// Consumes this parenthesis if it comes next.
    #[inline]
    pub fn take(&mut self, parenthesis: u8) -> bool {
        let is_next = self.peek() == Some(parenthesis);
        self.offset += usize::from(is_next);
        is_next
    }

    /// Consumes this unquoted word if it comes next.
    pub fn take_word(&mut self, word: &str) -> bool {
        let mut ahead = *self;
        let is_next = ahead.next().is_ok_and(|token| self.text_of(token) == word);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// Skips to the end of the list whose `(` was just read. False if the text ends first.
    pub fn skip_list(&mut self) -> Read<bool> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.next()?.kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth -= 1,
                TokenKind::End => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    /// Skips a token or a list, unless a `)` comes next, and gives its text.
    pub fn value(&mut self) -> Read<&'t str> {
        if self.peek() == Some(b')') {
            return Ok("");
        }
        let first = self.next()?;
        if first.kind == TokenKind::End || (first.kind == TokenKind::Open && !self.skip_list()?) {
            fail!(self.since(self.offset), "expected `)`, found the end of the input");
        }
        Ok(self.since(first.span.start).of(self.text))
    }

    /// The index of `(_ char #x41)`.
    pub fn code(&mut self) -> Read<u32> {
        let token = self.next()?;
        let digits = self.text_of(token).strip_prefix("#x");
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        code.ok_or_else(|| self.expected("a code such as `#x41`", token))
    }

    /// An arity, an index or a number of scopes.
    pub fn small_numeral(&mut self) -> Read<u32> {
        let token = self.expect(TokenKind::Numeral, "a numeral")?;
        let Ok(value) = self.text_of(token).parse() else {
            fail!(token.span, "{} is past the limit of {} here", quoted(self.text_of(token)), u32::MAX);
        };
        Ok(value)
    }
}
