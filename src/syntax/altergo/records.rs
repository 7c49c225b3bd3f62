//! Records. The type `t` with the label `a` gets the constructor `make!t` and the selector `t/a`.

use std::rc::Rc;

use super::Translator;
use super::expression::{Frame, Next, Value};
use super::lexer::{Kind, Token};
use super::output::Expression;
use super::types::Type;
use crate::syntax::characters::{quoted, suggestion};
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, symbol_text};

pub struct Record<'t> {
    name: &'t str,
    of: Type,
    fields: Vec<(Token<'t>, Type)>,
}

impl Record<'_> {
    fn constructor(&self) -> String {
        symbol_text(&format!("make!{}", self.name)).into()
    }

    fn selector(&self, place: usize) -> String {
        symbol_text(&format!("{}/{}", self.name, self.fields[place].0.text)).into()
    }
}

impl<'t> Translator<'t> {
    /// Reads what follows the `{`.
    pub fn declare_record(&mut self, name: Token<'t>) -> Read<()> {
        let mut fields = vec![];
        while fields.is_empty() || !self.ends_fields()? {
            let label = self.lexer.name("a label")?;
            self.lexer.expect(":")?;
            fields.push((label, self.read_type()?));
        }
        if self.types.has_instance(name.text) {
            fail!(name.span, "a recursive record such as {} is not supported", quoted(name.text));
        }
        let record = Rc::new(Record { name: name.text, of: self.types.instance(name, vec![])?, fields });
        let mut selectors = vec![];
        for (place, &(label, of)) in record.fields.iter().enumerate() {
            if self.types.fields.insert(label.text, (record.clone(), place)).is_some() {
                fail!(label.span, "the label {} is already declared", quoted(label.text));
            }
            let sort = self.output.atom(self.types.sort(of));
            selectors.push(self.output.apply(&record.selector(place), [sort]));
            self.step()?;
        }
        let constructor = self.output.apply(&record.constructor(), selectors);
        let constructors = self.output.list([constructor]);
        self.output.command(&format!("declare-datatype {}", self.types.sort(record.of)), constructors);
        Ok(())
    }

    /// Reads the `;` or `}` after a field, or both.
    fn ends_fields(&mut self) -> Read<bool> {
        match (self.lexer.take(";")?, self.lexer.take("}")?) {
            (false, false) => Err(self.lexer.expected("`;` or `}`")),
            (_, is_end) => Ok(is_end),
        }
    }

    fn field(&self, label: Token) -> Read<(Rc<Record<'t>>, usize)> {
        let Some(field) = self.types.fields.get(label.text) else {
            let advice = suggestion(label.text, self.types.fields.keys().copied());
            fail!(label.span, "no record has the label {}{advice}", quoted(label.text));
        };
        Ok(field.clone())
    }

    pub fn select_field(&mut self) -> Read<Next> {
        let label = self.lexer.name("a label")?;
        let ((record, place), [subject]) = (self.field(label)?, self.pop());
        self.types.check(&subject, record.of)?;
        Ok(self.finish_application(&record.selector(place), record.fields[place].1, subject.span, &[subject]))
    }

    pub fn begin_record(&mut self, start: Span) -> Read<Next> {
        if self.lexer.next.kind == Kind::Name && self.lexer.second()?.text == "=" {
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
        let parts = self.pop_many(labels.len() + usize::from(is_update));
        let given = self.arrange(&record, &labels, &parts[usize::from(is_update)..])?;
        let (mut bindings, mut arguments) = (vec![], vec![]);
        if is_update {
            self.types.check(&parts[0], record.of)?;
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
                    quoted(record.fields[place].0.text)
                ),
            });
        }
        let built = self.output.apply(&record.constructor(), arguments);
        let expression = self.output.bind(bindings, built);
        Ok(self.finish(expression, record.of, start, &parts))
    }

    /// What is given for each field, in the order of the declaration.
    fn arrange(&self, record: &Record, labels: &[Token], values: &[Value]) -> Read<Vec<Option<Expression>>> {
        let mut given = vec![None; record.fields.len()];
        for (&label, value) in labels.iter().zip(values) {
            let (owner, place) = self.field(label)?;
            if owner.of != record.of {
                fail!(label.span, "{} is no label of {}", quoted(label.text), quoted(record.name));
            }
            self.types.check(value, record.fields[place].1)?;
            if given[place].replace(value.expression).is_some() {
                fail!(label.span, "the label {} is given twice", quoted(label.text));
            }
        }
        Ok(given)
    }
}
