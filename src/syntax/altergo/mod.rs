//! Translates Alt-Ergo's native language into SMT-LIB.
//!
//! A certificate embeds the result, so this module is trusted. It checks types itself, because they
//! decide the translation, and so that errors speak of the user's text.

mod binders;
mod cases;
mod datatypes;
mod declarations;
mod definitions;
mod expression;
mod functions;
mod instances;
mod labels;
mod lexer;
mod numbers;
mod operators;
mod output;
mod records;
mod spelling;
mod types;
mod value;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::labels::Question;
use self::lexer::{Lexer, TokenKind};
use super::error::Read;
use super::{ReadError, Span, limits};
use crate::deadline::Deadline;

/// An SMT-LIB script with one check for each goal.
#[derive(Debug)]
pub struct Translation {
    pub text: String,
    /// One for each check.
    pub questions: Vec<Question>,
    /// Where each declaration's commands end in `text`, and its place in the Alt-Ergo text.
    origins: Vec<(usize, Span)>,
}

impl Translation {
    /// The declaration from which this part of the script comes.
    pub fn origin(&self, span: Span) -> Span {
        let place = self.origins.partition_point(|&(end, _)| end <= span.start);
        self.origins.get(place).or(self.origins.last()).map_or_else(Span::default, |&(_, origin)| origin)
    }
}

pub fn translate_alt_ergo(text: &str, deadline: &Deadline) -> Result<Translation, ReadError> {
    limits::TEXT.check(text.len(), Span::default())?;
    let mut translator = Translator::new(Lexer::new(text)?, deadline);
    let (mut origins, mut questions) = (vec![], vec![]);
    translator.output.line("(set-logic ALL)");
    while translator.lexer.next.kind != TokenKind::End {
        let start = translator.lexer.next.span;
        if let keyword @ ("goal" | "check_sat") = translator.lexer.next.text {
            questions.push(Question { is_goal: keyword == "goal", label: None, start: start.start });
        }
        translator.declaration()?;
        translator.step()?;
        translator.output.forget_expressions();
        origins.push((translator.output.text.len(), translator.lexer.since(start)));
    }
    if questions.is_empty() {
        translator.instantiate_axioms()?;
    }
    labels::label(&mut questions, text)?;
    Ok(Translation { text: translator.output.text, questions, origins })
}

struct Translator<'t> {
    lexer: Lexer<'t>,
    output: output::Output,
    types: types::Types<'t>,
    /// The number of parameters of each declared type.
    arities: FxHashMap<&'t str, usize>,
    /// For each label, its constructor and its place there.
    fields: FxHashMap<&'t str, (Rc<datatypes::Constructor<'t>>, usize)>,
    functions: FxHashMap<&'t str, Rc<functions::Function<'t>>>,
    instances: instances::Instances<'t>,
    /// A name's open bindings, the innermost last.
    variables: FxHashMap<&'t str, Vec<binders::Binding>>,
    /// The functions of the last definition, and whether its bodies call them.
    defining: FxHashSet<&'t str>,
    is_recursive: bool,
    frames: Vec<expression::Frame<'t>>,
    values: Vec<value::Value>,
    deadline: Deadline,
    steps: u32,
}

impl<'t> Translator<'t> {
    fn new(lexer: Lexer<'t>, deadline: &Deadline) -> Self {
        Self {
            lexer,
            output: output::Output::default(),
            types: types::Types::default(),
            functions: FxHashMap::default(),
            variables: FxHashMap::default(),
            arities: [(types::ARRAY, 2)].into_iter().collect(),
            fields: FxHashMap::default(),
            instances: instances::Instances::default(),
            defining: FxHashSet::default(),
            is_recursive: false,
            frames: vec![],
            values: vec![],
            deadline: deadline.clone(),
            steps: 0,
        }
    }

    fn step(&mut self) -> Read<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(256) {
            self.deadline.check().map_err(|_| ReadError::Timeout)?;
        }
        limits::TRANSLATION.check(self.output.size(), self.lexer.next.span)
    }

    /// One or more items with `separator` between them.
    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.lexer.take(separator)? {
            self.step()?;
            items.push(item(self)?);
        }
        Ok(items)
    }
}
