//! Numerals, exact decimals, and the literals of foreign theories.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::lexer::{Lexer, Token, TokenKind};
use super::parser::{NameAt, Parser};
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::{Op, Rational, SortId, TermId};

impl Parser<'_, '_> {
    pub fn literal(&mut self, token: Token) -> Read<TermId> {
        let text = self.lexer.text_of(token);
        let sort = match token.kind {
            TokenKind::Numeral => {
                return self.number(token, text, "", self.reader.scope.logic.numeral_sort());
            }
            TokenKind::Decimal => {
                let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
                return self.number(token, whole, fraction, SortId::REAL);
            }
            TokenKind::Bits => {
                let bits_per_digit = if text.starts_with("#x") { 4 } else { 1 };
                self.bit_vector_sort(bits_per_digit * (text.len() as u64 - 2), token.span)?
            }
            TokenKind::String => self.theory_sort("String", None, vec![], token.span)?,
            _ => return Err(self.lexer.expected("a term", token)),
        };
        let name = self.reader.scope.names.intern(text);
        Ok(self.foreign_term(name, &[], &[], sort, &[]))
    }

    /// To the standard `-5` is a name. Like Z3, the reader takes it for a number unless it is declared.
    pub fn negative_literal(&mut self, word: NameAt) -> Option<Read<TermId>> {
        let is_negative = word.span.of(self.lexer.text).starts_with('-');
        if !is_negative || self.reader.scope.names[word.name].has_function() {
            return None;
        }
        let token = Lexer { offset: word.span.start + 1, ..self.lexer }.next().ok()?;
        (matches!(token.kind, TokenKind::Numeral | TokenKind::Decimal) && token.span.end == word.span.end)
            .then(|| {
                let size = self.literal(token)?;
                Ok(self.terms.make(Op::Minus, self.terms.sort(size), &[size]))
            })
    }

    fn number(&mut self, token: Token, whole: &str, fraction: &str, sort: SortId) -> Read<TermId> {
        if self.reader.scope.logic.lacks(sort) {
            let (names, name) = (&self.reader.scope.names, &self.terms.signature.sort(sort).name);
            if names.find(name).is_some_and(|name| names[name].sort.is_some()) {
                fail!(token.span, "this number has no sort here: the script has declared its own `{name}`");
            }
        }
        limits::DIGITS.check(whole.len() + fraction.len(), token.span)?;
        let fraction = fraction.trim_end_matches('0');
        let value = match whole.parse::<i64>() {
            Ok(small) if fraction.is_empty() => Rational::from(small),
            _ => {
                self.check_deadline()?;
                let digits: BigInt = [whole, fraction].concat().parse().unwrap_or_default();
                match fraction.len() as u32 {
                    0 => digits.into(),
                    places => BigRational::new(digits, BigInt::from(10).pow(places)).into(),
                }
            }
        };
        Ok(self.terms.number(value, sort))
    }
}
