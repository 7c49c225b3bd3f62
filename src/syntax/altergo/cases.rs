//! `match`, and the test `x ? C`.

use std::rc::Rc;

use super::Translator;
use super::expression::{Frame, Next};
use super::functions::{Function, Meaning};
use super::lexer::Token;
use super::output::Expression;
use super::spelling::spelling;
use super::types::Type;
use super::value::Value;
use crate::syntax::Span;
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};

/// A `match` whose cases are being read.
pub struct Match {
    start: Span,
    subject: Value,
    /// The type of the first case's result.
    of: Option<Type>,
    cases: Vec<Expression>,
}

/// The case whose result is being read.
pub struct Case<'t> {
    pattern: Expression,
    variables: Vec<(Token<'t>, Type)>,
}

impl<'t> Translator<'t> {
    fn constructor_named(&self, name: Token) -> Option<Rc<Function<'t>>> {
        self.functions.get(name.text).filter(|function| function.meaning == Meaning::Constructor).cloned()
    }

    pub fn test(&mut self) -> Read<Next> {
        let (name, [subject]) = (self.lexer.name("a constructor")?, self.pop());
        let Some(constructor) = self.constructor_named(name) else {
            fail!(name.span, "{} is not a constructor", quoted(name.text));
        };
        let typing = self.new_typing(&constructor)?;
        self.types.check(&subject, typing.range)?;
        let tester = format!("(_ is {})", constructor.spelling);
        Ok(self.finish_application(&tester, Type::BOOL, subject.span, &[subject]))
    }

    pub fn begin_cases(&mut self, start: Span) -> Read<Next> {
        self.lexer.expect("with")?;
        self.lexer.take("|")?;
        let [subject] = self.pop();
        self.begin_case(Box::new(Match { start, subject, of: None, cases: vec![] }))
    }

    fn begin_case(&mut self, state: Box<Match>) -> Read<Next> {
        let (head, mut names) = (self.lexer.name("a pattern")?, vec![]);
        if self.lexer.take("(")? {
            names = self.separated(",", |this| this.lexer.name("a variable"))?;
            self.lexer.expect(")")?;
        }
        self.lexer.expect("->")?;
        let mut case = match self.constructor_named(head) {
            Some(constructor) => self.constructor_case(head, &constructor, names, &state.subject)?,
            None if names.is_empty() => Case {
                pattern: self.output.atom(&spelling(head.text)),
                variables: vec![(head, state.subject.of)],
            },
            None => fail!(head.span, "{} is not a constructor", quoted(head.text)),
        };
        case.variables.retain(|(name, _)| name.text != "_");
        self.bind(&case.variables)?;
        Ok(self.wait(Frame::Case(state, Box::new(case))))
    }

    fn constructor_case(
        &mut self,
        head: Token,
        constructor: &Function,
        names: Vec<Token<'t>>,
        subject: &Value,
    ) -> Read<Case<'t>> {
        let typing = self.new_typing(constructor)?;
        self.types.check(subject, typing.range)?;
        if names.len() != typing.domain.len() {
            let (name, count) = (quoted(head.text), typing.domain.len());
            fail!(head.span, "the pattern must have as many variables as {name} has fields: {count}");
        }
        let variable = |(place, name): (usize, &Token)| match name.text {
            "_" => self.output.atom(&format!("_!{place}")),
            name => self.output.atom(&spelling(name)),
        };
        let variables: Vec<_> = names.iter().enumerate().map(variable).collect();
        let pattern = self.output.apply(&constructor.spelling, variables);
        Ok(Case { pattern, variables: names.into_iter().zip(typing.domain).collect() })
    }

    pub fn end_case(&mut self, mut state: Box<Match>, case: &Case<'t>) -> Read<Next> {
        self.unbind(&case.variables);
        let [result] = self.pop();
        let of = *state.of.get_or_insert(result.of);
        self.types.check(&result, of)?;
        state.cases.push(self.output.list([case.pattern, result.expression]));
        if self.lexer.take("|")? {
            return self.begin_case(state);
        }
        self.lexer.expect("end")?;
        let cases = self.output.list(state.cases);
        let expression = self.output.apply("match", [state.subject.expression, cases]);
        Ok(self.finish(expression, of, state.start))
    }
}
