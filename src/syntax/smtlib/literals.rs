//! Numerals, exact decimals, and the literals of foreign theories.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::syntax::error::Read;
use crate::syntax::limits;
use crate::term::{Rational, SortId, TermId};

impl Parser<'_, '_> {
    pub fn literal(&mut self, token: Token) -> Read<TermId> {
        let text = self.lexer.text_of(token);
        let sort = match token.kind {
            Kind::Numeral => return self.number(token, text, "", SortId::INT),
            Kind::Decimal => {
                let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
                return self.number(token, whole, fraction, SortId::REAL);
            }
            Kind::Bits => {
                let bits_per_digit = if text.starts_with("#x") { 4 } else { 1 };
                self.bit_vector_sort(bits_per_digit * (text.len() as u64 - 2), token.span)?
            }
            Kind::String => self.theory_sort("String", None, vec![], token.span)?,
            _ => return Err(self.lexer.expected("a term", token)),
        };
        let name = self.reader.scope.names.intern(text);
        Ok(self.foreign_term(name, &[], &[], sort, &[]))
    }

    fn number(&mut self, token: Token, whole: &str, fraction: &str, sort: SortId) -> Read<TermId> {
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
