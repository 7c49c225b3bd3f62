//! How tightly operators bind, what they take, and what they become.

use super::Translator;
use super::expression::{Frame, Next};
use super::lexer::Token;
use super::types::{ARRAY, Type, TypeHead};
use super::value::Value;
use crate::syntax::error::{Read, fail};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum BindingPower {
    /// The body of a quantifier or a `let`.
    Body,
    Implication,
    Or,
    And,
    Else,
    Relation,
    Sum,
    Product,
    Negation,
    Not,
}

impl BindingPower {
    pub fn of_infix(operator: &str) -> Option<Self> {
        Some(match operator {
            "->" | "<->" | "xor" => Self::Implication,
            "or" => Self::Or,
            "and" => Self::And,
            "=" | "<>" | "<" | "<=" | ">" | ">=" => Self::Relation,
            "+" | "-" => Self::Sum,
            "*" | "/" | "%" => Self::Product,
            _ => return None,
        })
    }
}

/// Whether `a left b right c` is translated as a whole.
fn is_chain(left: &str, right: &str) -> bool {
    [left, right].map(BindingPower::of_infix) == [Some(BindingPower::Relation); 2]
        || (left == right && matches!(left, "->" | "or" | "and" | "+" | "-" | "*"))
}

impl<'t> Translator<'t> {
    /// Applies the waiting operators that take the last operand before the `incoming` one can.
    pub fn reduce_before(&mut self, incoming: Option<(Token, BindingPower)>) -> Read<()> {
        loop {
            let is_formula = self.top().of == Type::BOOL;
            let waiting = match self.frames.last() {
                Some(Frame::Infix(left, _))
                    if incoming.is_some_and(|(it, _)| is_chain(left.text, it.text)) =>
                {
                    return Ok(());
                }
                // `not a = b` would be ill-typed if `not` bound as tightly as it does before a formula.
                Some(Frame::Prefix(_, BindingPower::Not)) if !is_formula => BindingPower::Else,
                Some(Frame::Infix(_, level) | Frame::Prefix(_, level)) => *level,
                Some(Frame::LetBody(..) | Frame::QuantifierBody(_)) => BindingPower::Body,
                _ => return Ok(()),
            };
            let goes_right =
                |level| level > waiting || (level == waiting && level == BindingPower::Implication);
            if incoming.is_some_and(|(_, level)| goes_right(level)) {
                return Ok(());
            }
            self.step()?;
            if let Some(frame) = self.frames.pop() {
                self.resume(frame)?;
            }
        }
    }

    pub fn end_prefix(&mut self, operator: Token) -> Read<Next> {
        if operator.text == "if" {
            let parts @ [condition, then, otherwise] = self.pop();
            self.types.check(&condition, Type::BOOL)?;
            self.types.check(&otherwise, then.of)?;
            return Ok(self.finish_application("ite", then.of, operator.span, &parts));
        }
        let [operand] = self.pop();
        let of = if operator.text == "not" { self.formulas(&[operand])? } else { self.numbers(&[operand])? };
        self.finish_application(operator.text, of, operator.span, &[operand]);
        self.top().integer = operand.integer.map(|integer| -integer);
        Ok(Next::Operator)
    }

    pub fn end_infix(&mut self, last: Token<'t>) -> Read<Next> {
        let mut operators = vec![last.text];
        while let Some(Frame::Infix(earlier, _)) = self.frames.last()
            && is_chain(earlier.text, last.text)
        {
            operators.push(earlier.text);
            self.frames.pop();
        }
        operators.reverse();
        let operands = self.pop_many(operators.len() + 1);
        let (head, of) = match last.text {
            "->" => ("=>", self.formulas(&operands)?),
            "<->" => ("=", self.formulas(&operands)?),
            "and" | "or" | "xor" => (last.text, self.formulas(&operands)?),
            "/" if self.numbers(&operands)? == Type::REAL => ("/", Type::REAL),
            "/" | "%" => return self.divide([operands[0], operands[1]], last.text == "%"),
            "+" | "-" | "*" => (last.text, self.numbers(&operands)?),
            _ => return self.compare(&operators, &operands),
        };
        Ok(self.finish_application(head, of, operands[0].span, &operands))
    }

    /// On `int`, `/` and `%` are Euclidean, like `div` and `mod`. On two literals they give a literal.
    fn divide(&mut self, operands: [Value; 2], is_remainder: bool) -> Read<Next> {
        operands.iter().try_for_each(|operand| self.types.check(operand, Type::INT))?;
        let (head, operation): (_, fn(i128, i128) -> _) =
            if is_remainder { ("mod", i128::checked_rem_euclid) } else { ("div", i128::checked_div_euclid) };
        let result = operands[0].integer.zip(operands[1].integer).and_then(|(a, b)| operation(a, b));
        let start = operands[0].span;
        match result {
            Some(result @ 0..) => self.finish_application(&result.to_string(), Type::INT, start, &[]),
            Some(result) => self.finish_application(&format!("(- {})", -result), Type::INT, start, &[]),
            None => self.finish_application(head, Type::INT, start, &operands),
        };
        self.top().integer = result;
        Ok(Next::Operator)
    }

    /// `a < b <= c` is `a < b and b <= c`. A `let` keeps `b` from being written twice.
    fn compare(&mut self, relations: &[&str], operands: &[Value]) -> Read<Next> {
        let is_equality = relations.iter().all(|&relation| matches!(relation, "=" | "<>"));
        let of = if is_equality { self.one_type(operands)? } else { self.numbers(operands)? };
        let span = self.lexer.since(operands[0].span);
        if operands[0].compares_formulas {
            fail!(
                span,
                "Alt-Ergo reads `(a = b) = c` as `a = b and b = c`, in spite of the parentheses: \
                 write that, or `(a <-> b) <-> c`"
            );
        }
        if of == Type::BOOL && relations.len() > 1 && relations.contains(&"<>") {
            fail!(
                span,
                "Alt-Ergo's front ends disagree on a chain of formulas with `<>`: \
                 write `a <> b and b <> c`, or use `<->` and `xor`"
            );
        }
        let mut sides: Vec<_> = operands.iter().map(|operand| operand.expression).collect();
        let mut bindings = vec![];
        for (place, side) in sides.iter_mut().enumerate().take(relations.len()).skip(1) {
            if !self.output.is_atom(*side) {
                let name = format!("side!{place}");
                bindings.push(self.output.apply(&name, [*side]));
                *side = self.output.atom(&name);
            }
        }
        let link = |(&relation, pair): (&&str, &[_])| {
            self.output.apply(if relation == "<>" { "distinct" } else { relation }, pair.iter().copied())
        };
        let links: Vec<_> = relations.iter().zip(sides.windows(2)).map(link).collect();
        let all = if let [only] = links[..] { only } else { self.output.apply("and", links) };
        let expression = self.output.bind(bindings, all);
        self.finish(expression, Type::BOOL, span);
        self.top().compares_formulas = of == Type::BOOL;
        Ok(Next::Operator)
    }

    pub fn distinct(&mut self, keyword: Token, arguments: &[Value]) -> Read<Next> {
        if arguments.len() < 2 {
            fail!(keyword.span, "`distinct` takes at least 2 arguments, not {}", arguments.len());
        }
        self.one_type(arguments)?;
        Ok(self.finish_application("distinct", Type::BOOL, keyword.span, arguments))
    }

    /// `a[i]`, or `a[i <- v]`.
    pub fn access_array(&mut self, is_store: bool) -> Read<Next> {
        let parts = self.pop_many(2 + usize::from(is_store));
        let types = [self.types.unknown()?, self.types.unknown()?];
        let array = self.types.make(TypeHead::Named(ARRAY), types.into())?;
        if self.types.check(&parts[0], array).is_err() {
            fail!(parts[0].span, "this has type {}, and is no array", self.types.shown(parts[0].of));
        }
        parts[1..].iter().zip(types).try_for_each(|(part, of)| self.types.check(part, of))?;
        let (head, of) = if is_store { ("store", parts[0].of) } else { ("select", types[1]) };
        Ok(self.finish_application(head, of, parts[0].span, &parts))
    }

    fn formulas(&mut self, operands: &[Value]) -> Read<Type> {
        operands.iter().try_for_each(|operand| self.types.check(operand, Type::BOOL)).map(|()| Type::BOOL)
    }

    fn numbers(&mut self, operands: &[Value]) -> Read<Type> {
        let mut is_known = false;
        for operand in operands {
            match self.types.solved(operand.of) {
                Type::INT | Type::REAL => is_known = true,
                of if matches!(self.types.entry(of).head, TypeHead::Unknown(_)) => {}
                of => {
                    fail!(operand.span, "this has type {} instead of `int` or `real`", self.types.shown(of))
                }
            }
        }
        if !is_known {
            fail!(
                operands[0].span,
                "nothing says whether this is an `int` or a `real`: write `(term : type)`"
            );
        }
        self.one_type(operands)
    }

    /// Where `int` and `real` meet, the `int` is blamed.
    fn one_type(&mut self, operands: &[Value]) -> Read<Type> {
        let has_real = operands.iter().any(|operand| operand.of == Type::REAL);
        let of = if has_real && operands[0].of == Type::INT { Type::REAL } else { operands[0].of };
        operands.iter().try_for_each(|operand| self.types.check(operand, of))?;
        Ok(self.types.solved(of))
    }
}
