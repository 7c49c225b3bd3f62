//! Numbers such as `12`, `2.`, `.5`, `1.5e-3` and `0x1.8p3`, all exact.

use nom::bytes::complete::tag;
use nom::character::complete::{digit0, digit1, hex_digit0, hex_digit1, one_of};
use nom::combinator::{opt, recognize, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use num_bigint::BigInt;

use crate::syntax::error::{Read, Span};
use crate::syntax::limits;

pub struct NumberLiteral<'t> {
    is_hexadecimal: bool,
    whole: &'t str,
    fraction: Option<&'t str>,
    exponent: Option<&'t str>,
}

fn exponent<'t>(letters: &'static str) -> impl Parser<&'t str, Output = &'t str, Error = ()> {
    preceded(one_of(letters), recognize((opt(one_of("+-")), digit1)))
}

fn decimal(text: &str) -> IResult<&str, NumberLiteral<'_>, ()> {
    let parts = (digit0, opt(preceded(tag("."), digit0)), opt(exponent("eE")));
    let literal = parts.map(|(whole, fraction, exponent)| NumberLiteral {
        is_hexadecimal: false,
        whole,
        fraction,
        exponent,
    });
    verify(literal, |it: &NumberLiteral| {
        !it.whole.is_empty() || it.fraction.is_some_and(|digits| !digits.is_empty())
    })
    .parse(text)
}

fn hexadecimal(text: &str) -> IResult<&str, NumberLiteral<'_>, ()> {
    (preceded(tag("0x"), hex_digit1), opt(preceded(tag("."), hex_digit0)), exponent("pP").map(Some))
        .map(|(whole, fraction, exponent)| NumberLiteral { is_hexadecimal: true, whole, fraction, exponent })
        .parse(text)
}

impl<'t> NumberLiteral<'t> {
    /// The literal with its length, if the text begins with one.
    pub fn at_start_of(text: &'t str) -> Option<(Self, usize)> {
        let (rest, literal) = hexadecimal.or(decimal).parse(text).ok()?;
        Some((literal, text.len() - rest.len()))
    }

    pub fn is_integer(&self) -> bool {
        self.fraction.is_none() && self.exponent.is_none()
    }

    pub fn to_smtlib(&self, span: Span) -> Read<String> {
        let fraction = self.fraction.unwrap_or("");
        let digits = [self.whole, fraction].concat();
        let exponent = self.exponent.map_or(0, |exponent| exponent.parse().unwrap_or(i32::MAX));
        limits::DIGITS.check(digits.len().saturating_add(exponent.unsigned_abs() as usize), span)?;
        if self.is_integer() {
            return Ok(without_leading_zeros(&digits).into());
        }
        if self.is_hexadecimal {
            let mantissa = BigInt::parse_bytes(digits.as_bytes(), 16).unwrap_or_default();
            return Ok(match exponent - 4 * fraction.len() as i32 {
                shift @ 0.. => format!("{}.0", mantissa << shift),
                shift => format!("(/ {mantissa}.0 {}.0)", BigInt::from(1) << -shift),
            });
        }
        let point = self.whole.len() as i32 + exponent;
        let zeros = |count: i32| "0".repeat(count.max(0) as usize);
        let padded = zeros(-point) + &digits + &zeros(point - digits.len() as i32);
        let (whole, fraction) = padded.split_at(point.max(0) as usize);
        Ok(format!("{}.{}", without_leading_zeros(whole), if fraction.is_empty() { "0" } else { fraction }))
    }
}

fn without_leading_zeros(digits: &str) -> &str {
    Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0")
}
