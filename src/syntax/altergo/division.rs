//! `/` and `%` on `int`, which are Euclidean, like SMT-LIB's `div` and `mod`.
//!
//! Those are free symbols to acx. But for a small constant `k`, equations alone define the quotient `q` of
//! `n`: `n - k q` is one of `0 ... |k| - 1`. That is asserted for each closed dividend. Any other needs it
//! for all `n`, and a quantifier costs the answer `sat`, so it is stated only beside a formula that needs it.

use std::collections::BTreeSet;

use super::Translator;
use super::expression::{Next, Value};
use super::output::Expression;
use super::types::Type;
use crate::syntax::error::Read;

const LARGEST_DIVISOR: u128 = 256;

#[derive(Default)]
pub struct Divisions {
    /// The divisors whose functions are declared.
    declared: BTreeSet<i128>,
    /// The divisors of the dividends that are not closed, in this declaration and the functions it calls.
    pub open: BTreeSet<i128>,
    dividends: usize,
}

fn numeral(value: i128) -> String {
    if value < 0 { format!("(- {})", value.unsigned_abs()) } else { value.to_string() }
}

impl Translator<'_> {
    pub fn divide(&mut self, mut dividend: Value, divisor: Value, is_remainder: bool) -> Read<Next> {
        self.types.check(&dividend, Type::INT)?;
        self.types.check(&divisor, Type::INT)?;
        let (head, start) = (if is_remainder { "mod" } else { "div" }, dividend.span);
        match (dividend.integer, divisor.integer.filter(|&divisor| divisor != 0)) {
            (Some(n), Some(k)) => {
                let result = if is_remainder { n.rem_euclid(k) } else { n.div_euclid(k) };
                self.finish_application(&numeral(result), Type::INT, start, &[]);
                self.top().integer = Some(result);
                Ok(Next::Operator)
            }
            (_, Some(k)) if k.unsigned_abs() <= LARGEST_DIVISOR => {
                self.define_division(&mut dividend, k);
                Ok(self.finish_application(&format!("{head}!{k}"), Type::INT, start, &[dividend]))
            }
            _ => Ok(self.finish_application(head, Type::INT, start, &[dividend, divisor])),
        }
    }

    /// A closed dividend is replaced by a name, so that it is written once.
    fn define_division(&mut self, dividend: &mut Value, k: i128) {
        let output = &mut self.output;
        if self.divisions.declared.insert(k) {
            let cases: String =
                (0..k.abs()).map(|remainder| format!(" (= (mod!{k} n) {remainder})")).collect();
            output.line(&format!("(declare-fun div!{k} (Int) Int)"));
            output.line(&format!("(define-fun mod!{k} ((n Int)) Int (- n (* {} (div!{k} n))))", numeral(k)));
            output.line(&format!("(define-fun euclid!{k} ((n Int)) Bool (or false{cases}))"));
        }
        if dividend.is_closed {
            self.divisions.dividends += 1;
            let name = format!("dividend!{}", self.divisions.dividends);
            output.command(&format!("define-fun {name} () Int"), dividend.expression);
            output.line(&format!("(assert (euclid!{k} {name}))"));
            dividend.expression = output.atom(&name);
        } else {
            self.divisions.open.insert(k);
        }
    }

    /// Asserts a formula that has just been read, after what defines its divisions.
    pub fn assert(&mut self, formula: Expression) {
        for k in std::mem::take(&mut self.divisions.open) {
            self.output
                .line(&format!("(assert (forall ((n Int)) (! (euclid!{k} n) :pattern ((div!{k} n)))))"));
        }
        self.output.command("assert", formula);
    }
}
