//! A datatype must have a value: some constructor's fields must all have one without it.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use super::sorts::{FamilyId, Origin};
use crate::syntax::Span;
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::SortId;

/// A datatype, with whether each of its arguments is known to have a value.
type Question = (FamilyId, Vec<bool>);

/// The least fixed point so far.
struct Answers {
    /// The datatypes declared before this one have values, if their arguments do.
    first_of_group: FamilyId,
    has_value: FxHashMap<Question, bool>,
    /// The questions whose answer is `false` so far.
    open: Vec<Question>,
}

impl Answers {
    fn ask(&mut self, question: Question) -> bool {
        if question.0 < self.first_of_group && !question.1.contains(&false) {
            return true;
        }
        *self.has_value.entry(question).or_insert_with_key(|question| {
            self.open.push(question.clone());
            false
        })
    }
}

impl Parser<'_, '_> {
    pub fn check_well_founded(&mut self, group: &[FamilyId]) -> Read<()> {
        let Some(&first_of_group) = group.first() else { return Ok(()) };
        let span = self.lexer.since(self.lexer.offset - 1);
        let mut answers = Answers { first_of_group, has_value: FxHashMap::default(), open: vec![] };
        let whole =
            |&family: &FamilyId| (family, vec![true; self.reader.sorts.families[family.index()].arity]);
        let questions: Vec<Question> = group.iter().map(whole).collect();
        for question in &questions {
            answers.ask(question.clone());
        }
        while self.answer_more(&mut answers, span)? {}
        if let Some((family, _)) = questions.iter().find(|&question| !answers.has_value[question]) {
            let name = self.shown(self.reader.sorts.families[family.index()].name);
            fail!(span, "the datatype {name} has no values: it needs a constructor that ends the recursion");
        }
        Ok(())
    }

    /// Tries each open question once. False if that brought no answer and no new question.
    fn answer_more(&mut self, answers: &mut Answers, span: Span) -> Read<bool> {
        let (asked, mut has_answered) = (answers.has_value.len(), false);
        limits::SORTS.check(asked, span)?;
        for question in std::mem::take(&mut answers.open).into_iter().rev() {
            self.step()?;
            let datatype = self.datatype(question.0).unwrap_or_default();
            let has_value = datatype.constructors.iter().any(|constructor| {
                constructor.fields.iter().all(|&(_, sort)| self.has_value(sort, &question.1, answers))
            });
            has_answered |= has_value;
            if has_value {
                answers.has_value.insert(question, true);
            } else {
                answers.open.push(question);
            }
        }
        Ok(has_answered || asked < answers.has_value.len())
    }

    /// The limit on the nesting of sorts bounds the recursion.
    fn has_value(&self, sort: SortId, parameters: &[bool], answers: &mut Answers) -> bool {
        let sorts = &self.reader.sorts;
        let mut arguments = (self.terms.signature.sort(sort).arguments.iter())
            .map(|&argument| self.has_value(argument, parameters, answers));
        match (sorts.family(sort), sorts.origin(sort)) {
            (_, Some(&Origin::Parameter(place))) => parameters[place],
            (Some(family), Some(Origin::Datatype(_))) => {
                let question = (family, arguments.collect());
                answers.ask(question)
            }
            _ => !sorts.is_of_theory(sort, "Array") || arguments.all(|has_value| has_value),
        }
    }
}
