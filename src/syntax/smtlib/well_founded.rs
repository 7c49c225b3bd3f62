//! A datatype must have a value: some constructor's fields must all have one without it. And it must not have
//! too many: one that is recursive through the index of an array would have a value for each set of its values.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::Parser;
use super::sorts::{FamilyId, SortOrigin};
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

    pub fn check_indices(&mut self, group: &[FamilyId]) -> Read<()> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &family in group {
                let places = self.index_parameters(family, group[0])?;
                if let SortOrigin::Datatype(datatype) = &mut self.reader.sorts.families[family.index()].origin
                    && datatype.index_parameters != places
                {
                    (Arc::make_mut(datatype).index_parameters, has_grown) = (places, true);
                }
            }
        }
        Ok(())
    }

    /// The parameters that a datatype is known to put into an index. An error if it is there itself.
    fn index_parameters(&mut self, family: FamilyId, first_of_group: FamilyId) -> Read<FxHashSet<usize>> {
        let datatype = self.datatype(family).unwrap_or_default();
        let mut stack: Vec<_> = datatype.field_sorts().map(|sort| (sort, false)).collect();
        let (mut seen, mut places) = (FxHashSet::default(), FxHashSet::default());
        while let Some((sort, is_in_index)) = stack.pop() {
            self.step()?;
            let sorts = &self.reader.sorts;
            match (sorts.family(sort), sorts.origin(sort)) {
                _ if !seen.insert((sort, is_in_index)) => continue,
                (_, Some(&SortOrigin::Parameter(place))) if is_in_index => places.extend([place]),
                (Some(other), _)
                    if is_in_index
                        && other >= first_of_group
                        && self.leads_to(other, family, first_of_group) =>
                {
                    let name = self.shown(sorts.families[family.index()].name);
                    let span = self.lexer.since(self.lexer.offset - 1);
                    fail!(
                        span,
                        "the datatype {name} is recursive through the index of an array; a finite `Set` may hold it"
                    );
                }
                _ => {}
            }
            let is_index = |place| match sorts.origin(sort) {
                Some(SortOrigin::Datatype(applied)) => applied.index_parameters.contains(&place),
                _ => place == 0 && sorts.is_of_theory(sort, "Array"),
            };
            let arguments = self.terms.signature.sort(sort).arguments.iter().enumerate();
            stack.extend(arguments.map(|(place, &argument)| (argument, is_in_index || is_index(place))));
        }
        Ok(places)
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
            (_, Some(&SortOrigin::Parameter(place))) => parameters[place],
            (Some(family), Some(SortOrigin::Datatype(_))) => {
                let question = (family, arguments.collect());
                answers.ask(question)
            }
            _ => !sorts.is_of_theory(sort, "Array") || arguments.all(|has_value| has_value),
        }
    }
}
