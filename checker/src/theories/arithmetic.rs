//! `Int` and `Real`: the typing and the values of their symbols. The rules are in `linear`.

use super::values::{Domains, Evaluated};
use super::{Application, Rank, Theory};
use crate::Result;
use crate::format::Value;
use crate::kernel::number::Number;
use crate::kernel::sort::{Sort, Sorts};
use crate::kernel::term::{Head, Term, Terms};

pub struct Arithmetic;

const ORDERS: [&str; 4] = ["partial-order", "linear-order", "tree-order", "piecewise-linear-order"];

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Compare { is_strict: bool, is_reversed: bool },
    Div,
    Mod,
    Abs,
    ToInt,
    IsInt,
}

impl Operator {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "<" | "<=" | ">" | ">=" => {
                Self::Compare { is_strict: !name.ends_with('='), is_reversed: name.starts_with('>') }
            }
            "div" => Self::Div,
            "mod" => Self::Mod,
            "abs" => Self::Abs,
            "to_int" => Self::ToInt,
            "is_int" => Self::IsInt,
            _ => return None,
        })
    }

    pub fn of(terms: &Terms, head: Head) -> Option<Self> {
        Self::named(terms.standard_name(head)?)
    }
}

impl Theory for Arithmetic {
    fn name(&self) -> &'static str {
        "arithmetic"
    }

    fn typing(&self, _: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices, arguments, .. } = application;
        let number = if arguments.contains(&Sort::REAL) { Sort::REAL } else { Sort::INT };
        Ok(match (Operator::named(name), indices) {
            (Some(Operator::Compare { .. }), []) => Some((vec![number; 2], Sort::BOOL)),
            (Some(Operator::Div | Operator::Mod), []) => Some((vec![Sort::INT; 2], Sort::INT)),
            (Some(Operator::Abs), []) => Some((vec![number], number)),
            (Some(Operator::ToInt), []) => Some((vec![Sort::REAL], Sort::INT)),
            (Some(Operator::IsInt), []) => Some((vec![Sort::REAL], Sort::BOOL)),
            // Z3's powers, and its orders on any sort, are left without a meaning.
            (None, []) if name == "^" => Some((vec![number; 2], number)),
            (None, []) if name == "**" => Some((vec![Sort::INT; 2], Sort::INT)),
            (None, [_]) if ORDERS.contains(&name) => {
                arguments.first().map(|&sort| (vec![sort; 2], Sort::BOOL))
            }
            // Only version 1 has this head, without a meaning. Later ones read it as an equation with `mod`.
            (None, [_]) if name == "divisible" => Some((vec![Sort::INT], Sort::BOOL)),
            _ => None,
        })
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &["div"]
    }

    fn axioms(&self) -> &'static str {
        include_str!("arithmetic.smt2")
    }

    fn value(
        &self,
        terms: &mut Terms,
        _: &Domains,
        value: &Value,
        sort: Sort,
        _: &[Term],
    ) -> Result<Option<Term>> {
        match value {
            Value::Number(number) if sort.is_numeric() => {
                terms.number(Number::decode(number)?, sort).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn evaluate(
        &self,
        terms: &mut Terms,
        _: &Domains,
        head: Head,
        values: &[Term],
    ) -> Result<Option<Evaluated>> {
        let divides_by_zero = values.last().and_then(|&last| terms.as_number(last)) == Some(&Number::ZERO);
        let operator = Operator::of(terms, head);
        if divides_by_zero && self.partial(terms, head)?.is_some() {
            return Ok(Some(Evaluated::Unspecified));
        }
        let value = match (head, operator) {
            // Building an operation on numbers calculates it.
            (Head::Number(..) | Head::Plus | Head::Minus | Head::Times | Head::Divide | Head::ToReal, _) => {
                terms.build(head, values)?
            }
            (Head::Standard(_, range), Some(operator)) => calculate(terms, operator, values, range)?,
            _ => return Ok(None),
        };
        Ok(Some(Evaluated::Value(value)))
    }

    fn partial(&self, terms: &mut Terms, head: Head) -> Result<Option<Rank>> {
        Ok(match Operator::of(terms, head) {
            Some(Operator::Div | Operator::Mod) => Some((vec![Sort::INT; 2], Sort::INT)),
            _ => (head == Head::Divide).then(|| (vec![Sort::REAL; 2], Sort::REAL)),
        })
    }
}

fn calculate(terms: &mut Terms, operator: Operator, values: &[Term], range: Sort) -> Result<Term> {
    let number = |place: usize| terms.as_number(values[place]).ok_or("a value is not a number");
    let magnitude =
        |number: &Number| if number.sign().is_lt() { number.negated() } else { Ok(number.clone()) };
    let first = number(0)?;
    let remainder = || {
        let divisor = magnitude(number(1)?)?;
        first.minus(&first.times(&divisor.inverse()?)?.floor()?.times(&divisor)?)
    };
    let result = match operator {
        Operator::Compare { is_strict, is_reversed } => {
            let order = first.minus(number(1)?)?.sign();
            let order = if is_reversed { order.reverse() } else { order };
            return Ok(Term::truth(if is_strict { order.is_lt() } else { order.is_le() }));
        }
        Operator::IsInt => return Ok(Term::truth(first.is_integer())),
        Operator::Div => first.minus(&remainder()?)?.times(&number(1)?.inverse()?)?,
        Operator::Mod => remainder()?,
        Operator::Abs => magnitude(first)?,
        Operator::ToInt => first.floor()?,
    };
    terms.number(result, range)
}
