//! What a name means where it is applied: a variable, a function, or one of Alt-Ergo's own.

use std::rc::Rc;

use super::Translator;
use super::binders::Binding;
use super::expression::Next;
use super::lexer::Token;
use super::output::Expression;
use super::spelling::spelling;
use super::types::{Type, TypeHead};
use super::value::Value;
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};

pub struct Function<'t> {
    pub spelling: String,
    pub meaning: Meaning<'t>,
    /// The type variables of `domain` and `range`.
    pub parameters: Vec<Type>,
    pub domain: Rc<[Type]>,
    pub range: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning<'t> {
    /// Declared or defined under this name.
    Named(&'t str),
    Constructor,
}

/// A function at the types of one place in a formula.
pub struct Typing {
    pub values: Vec<Type>,
    pub domain: Vec<Type>,
    pub range: Type,
}

/// The functions that need no declaration, over the arguments `a!` and `b!`.
const PREDEFINED: [(&str, &[Type], Type, &str); 10] = [
    ("abs_int", &[Type::INT], Type::INT, "(abs a!)"),
    ("abs_real", &[Type::REAL], Type::REAL, "(ite (< a! 0.0) (- a!) a!)"),
    ("real_of_int", &[Type::INT], Type::REAL, "(to_real a!)"),
    ("real_is_int", &[Type::REAL], Type::BOOL, "(is_int a!)"),
    ("int_floor", &[Type::REAL], Type::INT, "(to_int a!)"),
    ("int_ceil", &[Type::REAL], Type::INT, "(- (to_int (- a!)))"),
    ("min_int", &[Type::INT; 2], Type::INT, "(ite (<= a! b!) a! b!)"),
    ("max_int", &[Type::INT; 2], Type::INT, "(ite (<= a! b!) b! a!)"),
    ("min_real", &[Type::REAL; 2], Type::REAL, "(ite (<= a! b!) a! b!)"),
    ("max_real", &[Type::REAL; 2], Type::REAL, "(ite (<= a! b!) b! a!)"),
];

const UNSUPPORTED: &str = "float float32 float32d float64 float64d integer_log2 integer_round \
    is_theory_constant linear_dependency not_theory_constant sqrt_real sqrt_real_default sqrt_real_excess";

impl<'t> Translator<'t> {
    pub fn add_function(&mut self, name: Token<'t>, function: Rc<Function<'t>>) -> Read<()> {
        if self.functions.insert(name.text, function).is_some() {
            fail!(name.span, "{} is already declared", quoted(name.text));
        }
        Ok(())
    }

    pub fn call(&mut self, name: Token<'t>, arguments: &[Value]) -> Read<Next> {
        if name.text == "distinct" {
            return self.distinct(name, arguments);
        }
        let shown = || quoted(name.text);
        match self.variables.get(name.text).and_then(|bindings| bindings.last()) {
            Some(Binding::Pending) => fail!(
                name.span,
                "Alt-Ergo's front ends disagree on whether this is the {} of the same `let`: \
                 write two `let`s, or use another name",
                shown()
            ),
            Some(_) if !arguments.is_empty() => {
                fail!(name.span, "{} is a variable here, and takes no arguments", shown())
            }
            Some(&Binding::Of(of)) => {
                return Ok(self.finish_application(&spelling(name.text), of, name.span, &[]));
            }
            None => {}
        }
        let Some(function) = self.functions.get(name.text).cloned() else {
            return self.call_predefined(name, arguments);
        };
        let typing = self.new_typing(&function)?;
        self.check_arguments(name, arguments, &typing.domain)?;
        self.is_recursive |= self.defining.contains(name.text);
        let expression = self.applied(&function, &typing, arguments.iter().map(|it| it.expression))?;
        Ok(self.finish(expression, typing.range, name.span))
    }

    fn call_predefined(&mut self, name: Token<'t>, arguments: &[Value]) -> Read<Next> {
        if let Some((_, domain, range, body)) = PREDEFINED.into_iter().find(|&(known, ..)| known == name.text)
        {
            self.check_arguments(name, arguments, domain)?;
            let named = ["a!", "b!"].into_iter().zip(arguments);
            let bindings = named.map(|(name, value)| self.output.apply(name, [value.expression])).collect();
            let body = self.output.atom(body);
            let expression = self.output.bind(bindings, body);
            return Ok(self.finish(expression, range, name.span));
        }
        if name.text == "void" {
            let unit = self.check_arguments(name, arguments, &[]).and_then(|()| self.unit_type())?;
            return Ok(self.finish_application("void!", unit, name.span, &[]));
        }
        if UNSUPPORTED.split(' ').any(|known| known == name.text) {
            fail!(name.span, "Alt-Ergo's own {} is not supported", quoted(name.text));
        }
        let advice = suggestion(name.text, self.functions.keys().copied());
        fail!(name.span, "{} is not declared{advice}", quoted(name.text))
    }

    fn check_arguments(&mut self, name: Token, arguments: &[Value], domain: &[Type]) -> Read<()> {
        let (arity, count) = (domain.len(), arguments.len());
        if arity != count {
            let plural = if arity == 1 { "" } else { "s" };
            fail!(name.span, "{} takes {arity} argument{plural}, not {count}", quoted(name.text));
        }
        arguments.iter().zip(domain).try_for_each(|(value, &of)| self.types.check(value, of))
    }

    /// The function at types that are still to be inferred.
    pub fn new_typing(&mut self, function: &Function) -> Read<Typing> {
        let unknowns = self.types.renew(&function.parameters)?;
        let domain = function.domain.iter().map(|&of| self.types.substitute(of, &unknowns));
        Ok(Typing {
            domain: domain.collect::<Read<_>>()?,
            range: self.types.substitute(function.range, &unknowns)?,
            values: unknowns.into_iter().map(|(_, unknown)| unknown).collect(),
        })
    }

    pub fn applied(
        &mut self,
        function: &Function<'t>,
        typing: &Typing,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Read<Expression> {
        let head = match function.meaning {
            _ if function.parameters.is_empty() => self.output.atom(&function.spelling),
            Meaning::Named(name) => {
                self.output.hole(self.types.make(TypeHead::Instance(name), typing.values.clone())?)
            }
            Meaning::Constructor => {
                let sort = self.output.hole(typing.range);
                self.output.apply(&format!("as {}", function.spelling), [sort])
            }
        };
        Ok(self.output.apply_to(head, arguments))
    }
}
