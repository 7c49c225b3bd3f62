//! The tokens of Alt-Ergo's language.

use super::numbers::NumberLiteral;
use crate::syntax::characters::{is_foreign_letter, quoted, unexpected};
use crate::syntax::error::{Read, ReadError, Span, error, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// A keyword or punctuation.
    Fixed,
    Number,
    String,
    TypeVariable,
    End,
}

/// No two kinds have a text in common.
#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
    pub span: Span,
}

impl Token<'_> {
    /// The end of the input does too.
    pub fn begins_declaration(self) -> bool {
        matches!(
            self.text,
            "" | "type" | "logic" | "function" | "predicate" | "axiom" | "rewriting" | "goal" | "check_sat"
        )
    }
}

fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "ac" | "and"
            | "axiom"
            | "bitv"
            | "bool"
            | "case_split"
            | "check"
            | "check_sat"
            | "cut"
            | "distinct"
            | "else"
            | "end"
            | "exists"
            | "extends"
            | "false"
            | "forall"
            | "function"
            | "goal"
            | "if"
            | "in"
            | "int"
            | "let"
            | "logic"
            | "match"
            | "not"
            | "of"
            | "or"
            | "predicate"
            | "prop"
            | "real"
            | "rewriting"
            | "then"
            | "theory"
            | "true"
            | "type"
            | "unit"
            | "with"
            | "xor"
    )
}

/// Each comes before its own prefixes.
const PUNCTUATION: [&str; 31] = [
    "(", ")", ",", ":", "=", ".", "+", "->", "-", "<->", "<-", "<=", "<>", "<", ">=", ">", "**", "*", "/",
    "%", ";", "[", "]", "{", "}", "|->", "|", "@", "^", "#", "?",
];

#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    text: &'t str,
    /// The end of the last token that was consumed.
    end: usize,
    pub next: Token<'t>,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Read<Self> {
        Ok(Self { text, end: 0, next: token_from(text, 0)? })
    }

    pub fn advance(&mut self) -> Read<Token<'t>> {
        self.end = self.next.span.end;
        Ok(std::mem::replace(&mut self.next, token_from(self.text, self.end)?))
    }

    /// The token after the next.
    pub fn second(&self) -> Read<Token<'t>> {
        token_from(self.text, self.next.span.end)
    }

    /// Consumes this keyword or punctuation if it comes next.
    pub fn take(&mut self, fixed: &str) -> Read<bool> {
        if self.next.text == fixed { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, fixed: &str) -> Read<()> {
        if self.take(fixed)? { Ok(()) } else { Err(self.expected(&quoted(fixed))) }
    }

    pub fn name(&mut self, wanted: &str) -> Read<Token<'t>> {
        if self.next.kind == TokenKind::Name { self.advance() } else { Err(self.expected(wanted)) }
    }

    /// A name that is being declared or bound. The label that may follow means nothing.
    pub fn labelled_name(&mut self, wanted: &str) -> Read<Token<'t>> {
        let name = self.name(wanted)?;
        if self.next.kind == TokenKind::String {
            self.advance()?;
        }
        Ok(name)
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.end }
    }

    /// The error for a next token that cannot stand here.
    pub fn expected(&self, wanted: &str) -> ReadError {
        let Token { kind, text, span } = self.next;
        let unsupported = match (kind, text) {
            (TokenKind::End, _) => {
                return error(span, format!("expected {wanted}, found the end of the input"));
            }
            (_, "bitv" | "@" | "^") => "the theory of bit-vectors",
            (_, "theory" | "case_split" | "|->") => "the extension of a theory",
            (_, "cut" | "check") => "an intermediate goal",
            (_, "**") => "exponentiation",
            _ => return error(span, format!("expected {wanted}, found {}", quoted(text))),
        };
        error(span, format!("{unsupported} ({}) is not supported", quoted(text)))
    }
}

fn token_from(text: &str, offset: usize) -> Read<Token<'_>> {
    let start = skip_blanks(text, offset, drop)?;
    let rest = &text[start..];
    let token =
        |kind, length| Ok(Token { kind, text: &rest[..length], span: Span { start, end: start + length } });
    let Some(first) = rest.chars().next() else { return token(TokenKind::End, 0) };
    let here = Span { start, end: start + first.len_utf8() };
    if first.is_ascii_alphabetic() || first == '_' || is_foreign_letter(first) {
        let length = word_length(rest);
        return token(if is_keyword(&rest[..length]) { TokenKind::Fixed } else { TokenKind::Name }, length);
    }
    if matches!(first, '0'..='9' | '.')
        && let Some((_, length)) = NumberLiteral::at_start_of(rest)
    {
        return token(TokenKind::Number, length);
    }
    match (first, PUNCTUATION.iter().find(|&mark| mark.starts_with(first) && rest.starts_with(mark))) {
        (_, Some(mark)) => token(TokenKind::Fixed, mark.len()),
        ('\'', _) => token(TokenKind::TypeVariable, word_length(rest)),
        ('"', _) => match string_length(rest) {
            Some(length) => token(TokenKind::String, length),
            None => fail!(here, "this string is never closed by a straight `\"`"),
        },
        _ => Err(error(here, unexpected(first))),
    }
}

fn word_length(text: &str) -> usize {
    let continues =
        |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '?' | '\'') || is_foreign_letter(c);
    text.find(|next| !continues(next)).unwrap_or(text.len())
}

fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

/// The comments that are not inside another.
pub fn comments(text: &str) -> Read<Vec<Span>> {
    let (mut comments, mut offset) = (vec![], 0);
    while offset < text.len() {
        offset = token_from(text, skip_blanks(text, offset, |comment| comments.push(comment))?)?.span.end;
    }
    Ok(comments)
}

/// Skips white space and comments, which nest.
fn skip_blanks(text: &str, mut offset: usize, mut on_comment: impl FnMut(Span)) -> Read<usize> {
    let (mut depth, mut opening) = (0usize, offset);
    loop {
        match text.as_bytes()[offset..] {
            [b'(', b'*', ..] => {
                opening = if depth == 0 { offset } else { opening };
                (depth, offset) = (depth + 1, offset + 2);
            }
            [b'*', b')', ..] if depth > 0 => {
                (depth, offset) = (depth - 1, offset + 2);
                if depth == 0 {
                    on_comment(Span { start: opening, end: offset });
                }
            }
            [byte, ..] if depth > 0 || byte.is_ascii_whitespace() => offset += 1,
            [] if depth > 0 => {
                fail!(Span { start: opening, end: opening + 2 }, "this comment is never closed")
            }
            _ => return Ok(offset),
        }
    }
}
