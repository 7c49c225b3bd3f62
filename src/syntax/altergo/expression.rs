//! The grammar of terms and formulas, by operator precedence on explicit stacks.

use super::Translator;
use super::binders::Quantifier;
use super::cases::{Case, Match};
use super::lexer::{Token, TokenKind};
use super::numbers::NumberLiteral;
use super::operators::BindingPower;
use super::output::Expression;
use super::types::Type;
use super::value::Value;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, limits};

/// An expression that has begun. The parts so far are on the stack of values.
pub enum Frame<'t> {
    Infix(Token<'t>, BindingPower),
    /// `not`, `-`, or the `if` of a last branch.
    Prefix(Token<'t>, BindingPower),
    LetBody(Span, Vec<(Token<'t>, Type)>),
    QuantifierBody(Box<Quantifier<'t>>),
    Parenthesis(Span),
    /// With the number of arguments before this one.
    Argument(Token<'t>, usize),
    Condition(Token<'t>),
    FirstBranch(Token<'t>),
    LetValue(Span, Vec<Token<'t>>),
    Trigger(Box<Quantifier<'t>>),
    Filter(Box<Quantifier<'t>>),
    /// What stands between `{` and `with`.
    Original(Span),
    Field {
        start: Span,
        labels: Vec<Token<'t>>,
        is_update: bool,
    },
    Subject(Span),
    Case(Box<Match>, Box<Case<'t>>),
    Index,
    Element,
}

/// What the next token begins.
#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    Operand,
    /// What may follow a complete operand.
    Operator,
    End,
}

impl<'t> Translator<'t> {
    pub fn expression(&mut self, wanted: Type) -> Read<Expression> {
        let mut next = Next::Operand;
        while next != Next::End {
            self.step()?;
            limits::NESTING.check(self.frames.len(), self.lexer.next.span)?;
            next = if next == Next::Operand { self.operand()? } else { self.after_operand()? };
        }
        let [value] = self.pop();
        self.types.check(&value, wanted).map(|()| value.expression)
    }

    /// Waits in `frame` for another operand.
    pub fn wait(&mut self, frame: Frame<'t>) -> Next {
        self.frames.push(frame);
        Next::Operand
    }

    /// Pushes a value that reaches from `start` to the last token.
    pub fn finish(&mut self, expression: Expression, of: Type, start: Span) -> Next {
        let (of, span) = (self.types.solved(of), self.lexer.since(start));
        self.values.push(Value { expression, of, span, compares_formulas: false, integer: None });
        Next::Operator
    }

    pub fn finish_application(&mut self, head: &str, of: Type, start: Span, arguments: &[Value]) -> Next {
        let expression = self.output.apply(head, arguments.iter().map(|argument| argument.expression));
        self.finish(expression, of, start)
    }

    /// The value that was finished last.
    pub fn top(&mut self) -> &mut Value {
        let last = self.values.len() - 1;
        &mut self.values[last]
    }

    pub fn pop<const COUNT: usize>(&mut self) -> [Value; COUNT] {
        let first = self.values.len() - COUNT;
        let values = std::array::from_fn(|place| self.values[first + place]);
        self.values.truncate(first);
        values
    }

    pub fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    fn operand(&mut self) -> Read<Next> {
        let rest: fn(&mut Self, Token<'t>) -> Read<Next> = match (self.lexer.next.kind, self.lexer.next.text)
        {
            (TokenKind::Name, _) | (_, "distinct") => Self::named,
            (TokenKind::Number, _) => Self::number,
            (TokenKind::String, _) => |this, _label| this.lexer.expect(":").map(|()| Next::Operand),
            (_, "true" | "false") => {
                |this, it| Ok(this.finish_application(it.text, Type::BOOL, it.span, &[]))
            }
            (_, "(") => |this, it| Ok(this.wait(Frame::Parenthesis(it.span))),
            (_, "not") => |this, it| Ok(this.wait(Frame::Prefix(it, BindingPower::Not))),
            (_, "-") => |this, it| Ok(this.wait(Frame::Prefix(it, BindingPower::Negation))),
            (_, "if") => |this, it| Ok(this.wait(Frame::Condition(it))),
            (_, "match") => |this, it| Ok(this.wait(Frame::Subject(it.span))),
            (_, "let") => |this, it| this.begin_binding(it.span, vec![]),
            (_, "forall" | "exists") => Self::begin_quantifier,
            (_, "{") => |this, it| this.begin_record(it.span),
            (_, "[") => fail!(self.lexer.next.span, "the theory of bit-vectors (`[|`) is not supported"),
            _ => return Err(self.lexer.expected("a term or formula")),
        };
        let token = self.lexer.advance()?;
        rest(self, token)
    }

    fn number(&mut self, token: Token<'t>) -> Read<Next> {
        let Some((literal, _)) = NumberLiteral::at_start_of(token.text) else {
            fail!(token.span, "expected a number")
        };
        let of = if literal.is_integer() { Type::INT } else { Type::REAL };
        self.finish_application(&literal.to_smtlib(token.span)?, of, token.span, &[]);
        self.top().integer = token.text.parse().ok();
        Ok(Next::Operator)
    }

    fn named(&mut self, name: Token<'t>) -> Read<Next> {
        if self.lexer.take("(")? && !self.lexer.take(")")? {
            return Ok(self.wait(Frame::Argument(name, 0)));
        }
        self.call(name, &[])
    }

    fn after_operand(&mut self) -> Read<Next> {
        let token = self.lexer.next;
        let joins_definition =
            token.text == "and" && matches!(self.lexer.second()?.text, "function" | "predicate");
        if let Some(level) = BindingPower::of_infix(token.text).filter(|_| !joins_definition) {
            self.reduce_before(Some((token, level)))?;
            return self.lexer.advance().map(|_| self.wait(Frame::Infix(token, level)));
        }
        if self.lexer.take(".")? || self.lexer.take("#")? {
            return self.select_field();
        }
        if self.lexer.take("?")? {
            return self.test();
        }
        if self.lexer.take("[")? {
            return Ok(self.wait(Frame::Index));
        }
        if self.lexer.take(":")? {
            let (wanted, value) = (self.read_type()?, *self.top());
            return self.types.check(&value, wanted).map(|()| Next::Operator);
        }
        if matches!(token.text, "**" | "@" | "^" | "|->") {
            return Err(self.lexer.expected("an operator"));
        }
        self.reduce_before(None)?;
        self.frames.pop().map_or(Ok(Next::End), |frame| self.resume(frame))
    }

    /// Goes on with a frame whose part has ended.
    pub fn resume(&mut self, frame: Frame<'t>) -> Read<Next> {
        match frame {
            Frame::Infix(operator, _) => self.end_infix(operator),
            Frame::Prefix(operator, _) => self.end_prefix(operator),
            Frame::LetBody(start, names) => Ok(self.end_let(start, &names)),
            Frame::QuantifierBody(quantifier) => self.end_quantifier(*quantifier),
            Frame::Parenthesis(start) => {
                self.close_parenthesis(start, "`)`")?;
                self.top().span = self.lexer.since(start);
                Ok(Next::Operator)
            }
            Frame::Argument(name, before) if self.lexer.take(",")? => {
                Ok(self.wait(Frame::Argument(name, before + 1)))
            }
            Frame::Argument(name, before) => {
                self.close_parenthesis(name.span, "`,` or `)`")?;
                let arguments = self.pop_many(before + 1);
                self.call(name, &arguments)
            }
            Frame::Condition(start) => {
                self.lexer.expect("then").map(|()| self.wait(Frame::FirstBranch(start)))
            }
            Frame::FirstBranch(start) => {
                self.lexer.expect("else").map(|()| self.wait(Frame::Prefix(start, BindingPower::Else)))
            }
            Frame::LetValue(start, names) => self.end_binding(start, names),
            Frame::Trigger(quantifier) => self.end_trigger(quantifier),
            Frame::Filter(quantifier) => self.end_filter(quantifier),
            Frame::Original(start) => {
                self.lexer.expect("with").and_then(|()| self.begin_field(start, vec![], true))
            }
            Frame::Field { start, labels, is_update } => self.end_field(start, labels, is_update),
            Frame::Subject(start) => self.begin_cases(start),
            Frame::Case(state, case) => self.end_case(state, &case),
            Frame::Index if self.lexer.take("<-")? => Ok(self.wait(Frame::Element)),
            Frame::Index => self.lexer.expect("]").and_then(|()| self.access_array(false)),
            Frame::Element if self.lexer.take(",")? => {
                self.access_array(true).map(|_| self.wait(Frame::Index))
            }
            Frame::Element => self.lexer.expect("]").and_then(|()| self.access_array(true)),
        }
    }

    /// A missing `)` shows only at the next declaration or at the end, but the user must look where it began.
    fn close_parenthesis(&mut self, start: Span, wanted: &str) -> Read<()> {
        match self.lexer.next.text {
            ")" => self.lexer.advance().map(drop),
            _ if self.lexer.next.begins_declaration() => {
                fail!(start, "the `(` here is never closed: a `)` is missing")
            }
            _ => Err(self.lexer.expected(wanted)),
        }
    }
}
