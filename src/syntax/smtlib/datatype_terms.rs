//! Constructors, selectors, testers and `match`.

use std::sync::Arc;

use super::datatypes::Datatype;
use super::lexer::TokenKind;
use super::names::{Function, NameId, Selector};
use super::parser::{NameAt, Parser};
use super::sorts::{FamilyId, SortOrigin};
use super::term::Frame;
use crate::syntax::Span;
use crate::syntax::error::{Read, fail};
use crate::term::{Role, SortId, SymbolId, TermId, Typing};

/// A `match` whose cases are being read.
pub struct Match {
    span: Span,
    subject: TermId,
    datatype: Arc<Datatype>,
    first_binding: u32,
    /// The constructor of each case, or none for a variable.
    patterns: Vec<Option<u32>>,
    bodies: Vec<TermId>,
}

impl Parser<'_, '_> {
    pub fn datatype_of(&self, sort: SortId) -> Option<Arc<Datatype>> {
        self.datatype(self.reader.sorts.family(sort)?)
    }

    fn field_sort(&mut self, sort: SortId, declared: SortId, span: Span) -> Read<SortId> {
        let values = self.terms.signature.sort(sort).arguments.clone();
        self.substitute_sort(declared, &values, span)
    }

    pub fn constructor_symbol(
        &mut self,
        sort: SortId,
        datatype: &Datatype,
        place: u32,
        span: Span,
    ) -> Read<SymbolId> {
        let declared = &datatype.constructors[place as usize];
        let domain = declared.fields.iter().map(|&(_, field)| self.field_sort(sort, field, span));
        let typing = Typing { domain: domain.collect::<Read<_>>()?, range: sort };
        Ok(self.instance(declared.name, Role::Constructor { datatype: sort, constructor: place }, typing))
    }

    pub fn selector_symbol(
        &mut self,
        sort: SortId,
        datatype: &Datatype,
        constructor: u32,
        field: u32,
        span: Span,
    ) -> Read<SymbolId> {
        let (name, declared) = datatype.constructors[constructor as usize].fields[field as usize];
        let typing = Typing { domain: [sort][..].into(), range: self.field_sort(sort, declared, span)? };
        Ok(self.instance(name, Role::Selector { datatype: sort, constructor, field }, typing))
    }

    /// Without `as`, the arguments must fix the parameters.
    pub fn construct(
        &mut self,
        word: NameAt,
        (family, place): (FamilyId, u32),
        given: Option<SortId>,
        arguments: &[TermId],
    ) -> Read<TermId> {
        let datatype = self.datatype(family).unwrap_or_default();
        let fields = &datatype.constructors[place as usize].fields;
        self.check_arity(word, arguments, fields.len()..=fields.len())?;
        let sort = match given.filter(|&sort| self.reader.sorts.family(sort) == Some(family)) {
            Some(sort) => sort,
            None => {
                let mut values = vec![None; self.reader.sorts.families[family.index()].arity];
                for (&(_, field), sort) in fields.iter().zip(self.sorts_of(arguments)) {
                    self.infer_parameters(field, sort, &mut values);
                }
                let Some(values) = values.into_iter().collect() else {
                    let name = self.shown(word.name);
                    fail!(
                        word.span,
                        "the arguments do not fix the sort of {name}: write `(as CONSTRUCTOR SORT)`"
                    );
                };
                self.sort_instance(family, None, values, word.span)?
            }
        };
        let symbol = self.constructor_symbol(sort, &datatype, place, word.span)?;
        self.shape_datatypes()?;
        self.apply_exactly(word, symbol, arguments)
    }

    pub fn infer_parameters(&self, declared: SortId, found: SortId, values: &mut [Option<SortId>]) {
        let (sorts, signature) = (&self.reader.sorts, &self.terms.signature);
        if let Some(&SortOrigin::Parameter(place)) = sorts.origin(declared) {
            let widens = |known| {
                (known, found) == (SortId::INT, SortId::REAL) || signature.is_at_or_below(known, found)
            };
            if values[place].is_none_or(widens) {
                values[place] = Some(found);
            }
        } else if !values.is_empty() && sorts.family(declared) == sorts.family(found) {
            for (&declared, &found) in
                signature.sort(declared).arguments.iter().zip(&signature.sort(found).arguments)
            {
                self.infer_parameters(declared, found, values);
            }
        }
    }

    pub fn select(&mut self, word: NameAt, selectors: &[Selector], arguments: &[TermId]) -> Read<TermId> {
        self.check_arity(word, arguments, 1..=1)?;
        let family = self.reader.sorts.family(self.terms.sort(arguments[0]));
        let selector =
            selectors.iter().find(|selector| Some(selector.datatype) == family).unwrap_or(&selectors[0]);
        let datatype = self.datatype_argument(word, selector.datatype, arguments[0])?;
        self.field(arguments[0], &datatype, selector.constructor, selector.field, word.span)
    }

    fn field(
        &mut self,
        subject: TermId,
        datatype: &Datatype,
        constructor: u32,
        field: u32,
        span: Span,
    ) -> Read<TermId> {
        let symbol = self.selector_symbol(self.terms.sort(subject), datatype, constructor, field, span)?;
        self.shape_datatypes()?;
        Ok(self.terms.apply(symbol, &[subject]))
    }

    fn datatype_argument(&mut self, word: NameAt, family: FamilyId, argument: TermId) -> Read<Arc<Datatype>> {
        let sort = self.sort_of(argument);
        if self.reader.sorts.family(sort) != Some(family) {
            let wanted = self.shown(self.reader.sorts.families[family.index()].name);
            let (name, found) = (self.shown(word.name), self.shown_sort(sort));
            fail!(word.span, "the argument of {name} has sort {found}, but must be of the datatype {wanted}");
        }
        Ok(self.datatype(family).unwrap_or_default())
    }

    /// The constructor that a name of the form `is-c` tests for.
    pub fn tested_by(&self, name: NameId) -> Option<NameId> {
        let constructor = self.reader.scope.names.find(self.spelling(name).strip_prefix("is-")?)?;
        matches!(self.reader.scope.names[constructor].function, Function::Constructor(..))
            .then_some(constructor)
    }

    pub fn test(&mut self, constructor: NameAt, arguments: &[TermId]) -> Read<TermId> {
        let Function::Constructor(family, place) = self.reader.scope.names[constructor.name].function else {
            fail!(constructor.span, "{} is not a constructor", self.shown(constructor.name));
        };
        self.check_arity(constructor, arguments, 1..=1)?;
        let datatype = self.datatype_argument(constructor, family, arguments[0])?;
        Ok(self.tester(arguments[0], &datatype, place))
    }

    fn tester(&mut self, subject: TermId, datatype: &Datatype, constructor: u32) -> TermId {
        if datatype.is_record {
            return TermId::TRUE;
        }
        let symbol = self.tester_symbol(self.terms.sort(subject), datatype, constructor);
        self.terms.apply(symbol, &[subject])
    }

    pub fn tester_symbol(&mut self, sort: SortId, datatype: &Datatype, constructor: u32) -> SymbolId {
        let name = datatype.constructors[constructor as usize].name;
        let typing = Typing { domain: [sort][..].into(), range: SortId::BOOL };
        self.instance(name, Role::Tester { datatype: sort, constructor }, typing)
    }

    pub fn begin_cases(&mut self, subject: TermId, span: Span) -> Read<()> {
        let sort = self.sort_of(subject);
        let Some(datatype) = self.datatype_of(sort) else {
            fail!(span, "`match` needs a term of a datatype, not one of sort {}", self.shown_sort(sort));
        };
        self.lexer.open()?;
        let first_binding = self.reader.scope.binding_count();
        self.begin_case(Box::new(Match {
            span,
            subject,
            datatype,
            first_binding,
            patterns: vec![],
            bodies: vec![],
        }))
    }

    fn begin_case(&mut self, mut state: Box<Match>) -> Read<()> {
        self.lexer.expect(TokenKind::Open, "a case of `match`")?;
        let is_list = self.lexer.take(b'(');
        let head = self.pattern_word()?;
        let variables = if is_list { self.until_close(Self::pattern_word)? } else { vec![] };
        let family = self.reader.sorts.family(self.terms.sort(state.subject));
        let constructor = head.and_then(|word| match self.reader.scope.names[word.name].function {
            Function::Constructor(datatype, place) if Some(datatype) == family => Some(place),
            _ => None,
        });
        let span = head.map_or(state.span, |word| word.span);
        if let Some(place) = constructor {
            let declared = &state.datatype.constructors[place as usize];
            if declared.fields.len() != variables.len() {
                let (name, count) = (self.shown(declared.name), declared.fields.len());
                fail!(span, "the pattern must have as many variables as {name} has fields: {count}");
            }
            for (field, variable) in (0..).zip(variables) {
                let value = self.field(state.subject, &state.datatype, place, field, span)?;
                variable.map_or(Ok(()), |word| self.bind(word, value, state.first_binding))?;
            }
        } else if is_list {
            fail!(span, "expected a constructor of {}", self.shown_sort(self.terms.sort(state.subject)));
        } else if let Some(word) = head {
            self.bind(word, state.subject, state.first_binding)?;
        }
        state.patterns.push(constructor);
        self.reader.stacks.frames.push(Frame::Case(state));
        Ok(())
    }

    /// A name, or none for `_`.
    fn pattern_word(&mut self) -> Read<Option<NameAt>> {
        if self.lexer.take_word("_") { Ok(None) } else { self.word("a pattern").map(Some) }
    }

    /// Gives the whole term after the last case.
    pub fn end_case(&mut self, mut state: Box<Match>, body: TermId) -> Read<Option<TermId>> {
        self.reader.scope.unbind(state.first_binding);
        state.bodies.push(body);
        self.lexer.close()?;
        if !self.lexer.take(b')') {
            return self.begin_case(state).map(|()| None);
        }
        self.lexer.close()?;
        let tested: Vec<u32> = state.patterns.iter().map_while(|&pattern| pattern).collect();
        if tested.len() == state.patterns.len() {
            let mut is_covered = vec![false; state.datatype.constructors.len()];
            tested.iter().for_each(|&place| is_covered[place as usize] = true);
            if let Some(missing) = is_covered.iter().position(|&is_covered| !is_covered) {
                let name = self.shown(state.datatype.constructors[missing].name);
                fail!(state.span, "this `match` has no case for {name}");
            }
        }
        let last = tested.len().min(state.patterns.len() - 1);
        let mut term = state.bodies[last];
        for case in (0..last).rev() {
            let condition = self.tester(state.subject, &state.datatype, tested[case]);
            term = self.if_then_else(condition, state.bodies[case], term, state.span)?;
        }
        Ok(Some(term))
    }
}
