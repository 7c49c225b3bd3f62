//! `let`, and quantifiers with their triggers.

use rustc_hash::FxHashSet;

use super::Translator;
use super::expression::{Frame, Next};
use super::lexer::Token;
use super::output::Expression;
use super::spelling::spelling;
use super::types::Type;
use crate::syntax::Span;
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};

#[derive(Clone, Copy)]
pub enum Binding {
    Of(Type),
    /// A name of a `let` whose later values are being read.
    Pending,
}

pub struct Quantifier<'t> {
    keyword: Token<'t>,
    variables: Vec<(Token<'t>, Type)>,
    /// The `:pattern` keywords, each followed by its list.
    attributes: Vec<Expression>,
    /// The terms of the trigger that is being read.
    trigger: Vec<Expression>,
}

impl<'t> Translator<'t> {
    /// Reads `x, y : int, z : real`.
    pub fn typed_names(&mut self) -> Read<Vec<(Token<'t>, Type)>> {
        let groups = self.separated(",", |this| {
            let names = this.separated(",", |this| this.lexer.labelled_name("the name of a variable"))?;
            this.lexer.expect(":")?;
            let of = this.read_type()?;
            Ok(names.into_iter().map(move |name| (name, of)))
        })?;
        Ok(groups.into_iter().flatten().collect())
    }

    pub fn sorted_variables(&mut self, variables: &[(Token, Type)]) -> Expression {
        let sorted = |&(name, of): &(Token, Type)| {
            let sort = self.output.hole(of);
            self.output.apply(&spelling(name.text), [sort])
        };
        let variables: Vec<_> = variables.iter().map(sorted).collect();
        self.output.list(variables)
    }

    pub fn bind(&mut self, variables: &[(Token<'t>, Type)]) -> Read<()> {
        let mut seen = FxHashSet::default();
        for &(name, of) in variables {
            if !seen.insert(name.text) {
                fail!(name.span, "{} is bound twice in one list", quoted(name.text));
            }
            self.variables.entry(name.text).or_default().push(Binding::Of(of));
        }
        Ok(())
    }

    pub fn unbind(&mut self, variables: &[(Token<'t>, Type)]) {
        for (name, _) in variables {
            self.variables.entry(name.text).or_default().pop();
        }
    }

    pub fn begin_binding(&mut self, start: Span, mut names: Vec<Token<'t>>) -> Read<Next> {
        names.push(self.lexer.name("a name to bind")?);
        self.lexer.expect("=").map(|()| self.wait(Frame::LetValue(start, names)))
    }

    /// No value may mention an earlier name of its `let`, so it is all one whether they take effect together.
    pub fn end_binding(&mut self, start: Span, names: Vec<Token<'t>>) -> Read<Next> {
        self.variables.entry(names[names.len() - 1].text).or_default().push(Binding::Pending);
        if self.lexer.take(",")? {
            return self.begin_binding(start, names);
        }
        self.lexer.expect("in")?;
        let types = self.values[self.values.len() - names.len()..].iter().map(|value| value.of);
        let variables: Vec<_> = names.into_iter().zip(types).collect();
        self.unbind(&variables);
        self.bind(&variables).map(|()| self.wait(Frame::LetBody(start, variables)))
    }

    pub fn end_let(&mut self, start: Span, variables: &[(Token<'t>, Type)]) -> Next {
        self.unbind(variables);
        let parts = self.pop_many(variables.len() + 1);
        let pairs = variables.iter().zip(&parts);
        let bindings =
            pairs.map(|((name, _), value)| self.output.apply(&spelling(name.text), [value.expression]));
        let (bindings, body) = (bindings.collect(), parts[variables.len()]);
        let expression = self.output.bind(bindings, body.expression);
        self.finish(expression, body.of, start)
    }

    pub fn begin_quantifier(&mut self, keyword: Token<'t>) -> Read<Next> {
        let variables = self.typed_names()?;
        self.bind(&variables)?;
        let quantifier = Box::new(Quantifier { keyword, variables, attributes: vec![], trigger: vec![] });
        if self.lexer.take("[")? {
            Ok(self.wait(Frame::Trigger(quantifier)))
        } else {
            self.after_triggers(quantifier)
        }
    }

    /// In `[a, b | c]` the triggers are `a, b` and `c`.
    pub fn end_trigger(&mut self, mut quantifier: Box<Quantifier<'t>>) -> Read<Next> {
        let [term] = self.pop();
        quantifier.trigger.push(term.expression);
        if self.lexer.next.text == "in" {
            fail!(self.lexer.next.span, "a trigger with an interval (`in`) is not supported");
        }
        if !self.lexer.take(",")? {
            let trigger = self.output.list(quantifier.trigger.drain(..));
            quantifier.attributes.extend([self.output.atom(":pattern"), trigger]);
            if !self.lexer.take("|")? {
                return self.lexer.expect("]").and_then(|()| self.after_triggers(quantifier));
            }
        }
        Ok(self.wait(Frame::Trigger(quantifier)))
    }

    fn after_triggers(&mut self, quantifier: Box<Quantifier<'t>>) -> Read<Next> {
        if self.lexer.take("{")? {
            return Ok(self.wait(Frame::Filter(quantifier)));
        }
        self.lexer.expect(".").map(|()| self.wait(Frame::QuantifierBody(quantifier)))
    }

    /// A filter only holds instances back, so it is dropped.
    pub fn end_filter(&mut self, quantifier: Box<Quantifier<'t>>) -> Read<Next> {
        self.values.pop();
        if self.lexer.take(",")? {
            return Ok(self.wait(Frame::Filter(quantifier)));
        }
        self.lexer.expect("}")?;
        self.lexer.expect(".").map(|()| self.wait(Frame::QuantifierBody(quantifier)))
    }

    pub fn end_quantifier(&mut self, quantifier: Quantifier<'t>) -> Read<Next> {
        let Quantifier { keyword, variables, attributes, .. } = quantifier;
        self.unbind(&variables);
        let [mut body] = self.pop();
        self.types.check(&body, Type::BOOL)?;
        if !attributes.is_empty() {
            body.expression = self.output.apply("!", [body.expression].into_iter().chain(attributes));
        }
        let variables = self.sorted_variables(&variables);
        let expression = self.output.apply(keyword.text, [variables, body.expression]);
        Ok(self.finish(expression, Type::BOOL, keyword.span))
    }
}
