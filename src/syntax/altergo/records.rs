//! Records as they are built and updated, and the fields of any datatype.

use std::rc::Rc;

use super::Translator;
use super::datatypes::Constructor;
use super::expression::{Frame, Next};
use super::lexer::{Token, TokenKind};
use super::output::Expression;
use super::types::Type;
use super::value::Value;
use crate::syntax::Span;
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};

impl<'t> Translator<'t> {
    fn field(&self, label: Token) -> Read<(Rc<Constructor<'t>>, usize)> {
        let Some(field) = self.fields.get(label.text) else {
            let advice = suggestion(label.text, self.fields.keys().copied());
            fail!(label.span, "no record has the label {}{advice}", quoted(label.text));
        };
        Ok(field.clone())
    }

    pub fn select_field(&mut self) -> Read<Next> {
        let label = self.lexer.name("a label")?;
        let ((constructor, place), [subject]) = (self.field(label)?, self.pop());
        let function = &constructor.function;
        let unknowns = self.types.renew(&function.parameters)?;
        let datatype = self.types.substitute(function.range, &unknowns)?;
        let of = self.types.substitute(function.domain[place], &unknowns)?;
        self.types.check(&subject, datatype)?;
        Ok(self.finish_application(&constructor.selector(place), of, subject.span, &[subject]))
    }

    pub fn begin_record(&mut self, start: Span) -> Read<Next> {
        if self.lexer.next.kind == TokenKind::Name && self.lexer.second()?.text == "=" {
            return self.begin_field(start, vec![], false);
        }
        Ok(self.wait(Frame::Original(start)))
    }

    pub fn begin_field(&mut self, start: Span, mut labels: Vec<Token<'t>>, is_update: bool) -> Read<Next> {
        labels.push(self.lexer.name("a label")?);
        self.lexer.expect("=").map(|()| self.wait(Frame::Field { start, labels, is_update }))
    }

    pub fn end_field(&mut self, start: Span, labels: Vec<Token<'t>>, is_update: bool) -> Read<Next> {
        if !self.ends_fields()? {
            return self.begin_field(start, labels, is_update);
        }
        let (record, _) = self.field(labels[0])?;
        if !record.is_record {
            fail!(labels[0].span, "{} is a label of a constructor, not of a record", quoted(labels[0].text));
        }
        let typing = self.new_typing(&record.function)?;
        let parts = self.pop_many(labels.len() + usize::from(is_update));
        let given = self.arrange(&record, &typing.domain, &labels, &parts[usize::from(is_update)..])?;
        let (mut bindings, mut arguments) = (vec![], vec![]);
        if is_update {
            self.types.check(&parts[0], typing.range)?;
            bindings.push(self.output.apply("old!", [parts[0].expression]));
        }
        for (place, given) in given.into_iter().enumerate() {
            self.step()?;
            arguments.push(match given {
                Some(expression) => expression,
                None if is_update => self.output.atom(&format!("({} old!)", record.selector(place))),
                None => fail!(
                    self.lexer.since(start),
                    "the label {} is missing",
                    quoted(record.labels[place].text)
                ),
            });
        }
        let built = self.applied(&record.function, &typing, arguments)?;
        let expression = self.output.bind(bindings, built);
        Ok(self.finish(expression, typing.range, start))
    }

    /// What is given for each field, in the order of the declaration.
    fn arrange(
        &mut self,
        record: &Constructor,
        domain: &[Type],
        labels: &[Token],
        values: &[Value],
    ) -> Read<Vec<Option<Expression>>> {
        let mut given = vec![None; domain.len()];
        for (&label, value) in labels.iter().zip(values) {
            let (owner, place) = self.field(label)?;
            if owner.datatype != record.datatype {
                fail!(label.span, "{} is no label of {}", quoted(label.text), quoted(record.datatype));
            }
            self.types.check(value, domain[place])?;
            if given[place].replace(value.expression).is_some() {
                fail!(label.span, "the label {} is given twice", quoted(label.text));
            }
        }
        Ok(given)
    }
}
