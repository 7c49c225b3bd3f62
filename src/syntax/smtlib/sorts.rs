//! Sorts as they are written, declared and defined.
//!
//! The limit on their nesting is what bounds the recursion here.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::datatypes::Datatype;
use super::lexer::TokenKind;
use super::names::NameId;
use super::parser::{NameAt, Parser};
use crate::id::id;
use crate::syntax::error::{Read, fail};
use crate::syntax::{Span, limits};
use crate::term::{Sort, SortId, SortShape};

id!(
    /// One declaration of a sort symbol. Its instances are sorts.
    FamilyId
);

#[derive(Clone, Debug)]
pub struct Family {
    pub name: NameId,
    pub arity: usize,
    pub origin: SortOrigin,
}

#[derive(Clone, Debug)]
pub enum SortOrigin {
    Declared,
    Theory,
    /// A definition, over the parameters.
    Defined(SortId),
    /// The parameter at this place, in any definition or datatype.
    Parameter(usize),
    Datatype(Arc<Datatype>),
}

#[derive(Clone, Copy, Debug)]
struct Facts {
    family: Option<FamilyId>,
    depth: usize,
    size: usize,
    has_parameter: bool,
}

#[derive(Default)]
pub struct SortTable {
    pub families: Vec<Family>,
    theories: FxHashMap<&'static str, FamilyId>,
    instances: FxHashMap<(FamilyId, Indices, Vec<SortId>), SortId>,
    facts: FxHashMap<SortId, Facts>,
    /// The sort that stands for the parameter at each place.
    pub placeholders: Vec<SortId>,
    /// Instances of datatypes whose shape has not been filled in.
    pub unshaped: Vec<SortId>,
}

/// The numerals in `(_ BitVec 8)` or `(_ FloatingPoint 8 24)`.
type Indices = Option<(u32, Option<u32>)>;

/// The names that mean something only inside one definition or datatype.
pub type Parameters = FxHashMap<NameId, SortId>;

impl SortTable {
    pub fn add_family(&mut self, family: Family) -> FamilyId {
        self.families.push(family);
        FamilyId::at(self.families.len() - 1)
    }

    fn facts(&self, sort: SortId) -> Facts {
        self.facts.get(&sort).copied().unwrap_or(Facts {
            family: None,
            depth: 1,
            size: 1,
            has_parameter: false,
        })
    }

    pub fn family(&self, sort: SortId) -> Option<FamilyId> {
        self.facts(sort).family
    }

    pub fn has_parameter(&self, sort: SortId) -> bool {
        self.facts(sort).has_parameter
    }

    pub fn origin(&self, sort: SortId) -> Option<&SortOrigin> {
        self.family(sort).map(|family| &self.families[family.index()].origin)
    }

    pub fn is_of_theory(&self, sort: SortId, name: &str) -> bool {
        self.family(sort).is_some_and(|family| self.theories.get(name) == Some(&family))
    }
}

fn builtin_sort(name: &str) -> Option<SortId> {
    match name {
        "Bool" => Some(SortId::BOOL),
        "Int" => Some(SortId::INT),
        "Real" => Some(SortId::REAL),
        _ => None,
    }
}

impl Parser<'_, '_> {
    pub fn sort(&mut self) -> Read<SortId> {
        let sort = self.sort_over(&Parameters::default(), 1)?;
        self.shape_datatypes()?;
        Ok(sort)
    }

    pub fn sort_over(&mut self, parameters: &Parameters, depth: usize) -> Read<SortId> {
        let token = self.lexer.next()?;
        if token.kind != TokenKind::Open {
            let word = self.word_of(token, "a sort")?;
            let known = parameters.get(&word.name).copied();
            return known.map_or_else(|| self.named_sort(word, vec![]), Ok);
        }
        if self.lexer.take_word("_") {
            return self.indexed_sort();
        }
        let word = self.word("a sort")?;
        if self.lexer.take(b')') {
            // Z3 reads `(S)` as `S`.
            return parameters.get(&word.name).copied().map_or_else(|| self.named_sort(word, vec![]), Ok);
        }
        limits::SORT_NESTING.check(depth, word.span)?;
        if parameters
            .get(&word.name)
            .is_some_and(|&sort| matches!(self.reader.sorts.origin(sort), Some(SortOrigin::Parameter(_))))
        {
            fail!(word.span, "the parameter {} takes no arguments", self.shown(word.name));
        }
        let mut arguments = vec![self.sort_over(parameters, depth + 1)?];
        while !self.lexer.take(b')') {
            arguments.push(self.sort_over(parameters, depth + 1)?);
        }
        self.named_sort(word, arguments)
    }

    fn named_sort(&mut self, word: NameAt, arguments: Vec<SortId>) -> Read<SortId> {
        let names = &self.reader.scope.names;
        let (declared, spelling) = (names[word.name].sort, names.spelling(word.name));
        if let Some(family) = declared {
            self.check_sort_arity(word, &arguments, self.reader.sorts.families[family.index()].arity)?;
            return self.sort_instance(family, None, arguments, word.span);
        }
        if let Some(sort) = builtin_sort(spelling) {
            self.check_sort_arity(word, &arguments, 0)?;
            self.reader.scope.logic.note_use(sort);
            return Ok(sort);
        }
        self.named_theory_sort(word, arguments)
    }

    pub fn check_sort_arity(&self, word: NameAt, arguments: &[SortId], arity: usize) -> Read<()> {
        match arguments.len() {
            count if count == arity => Ok(()),
            count => fail!(word.span, "the sort {} has arity {arity}, not {count}", self.shown(word.name)),
        }
    }

    pub fn theory_sort(
        &mut self,
        spelling: &'static str,
        index: Indices,
        arguments: Vec<SortId>,
        span: Span,
    ) -> Read<SortId> {
        let (name, sorts) = (self.reader.scope.names.intern(spelling), &mut self.reader.sorts);
        let known = sorts.theories.get(spelling).copied();
        let family = known.unwrap_or_else(|| {
            sorts.add_family(Family { name, arity: arguments.len(), origin: SortOrigin::Theory })
        });
        sorts.theories.insert(spelling, family);
        self.sort_instance(family, index, arguments, span)
    }

    pub fn sort_instance(
        &mut self,
        family: FamilyId,
        index: Indices,
        arguments: Vec<SortId>,
        span: Span,
    ) -> Read<SortId> {
        let key = (family, index, arguments);
        if let Some(&sort) = self.reader.sorts.instances.get(&key) {
            return Ok(sort);
        }
        let sort = match self.reader.sorts.families[family.index()].origin {
            SortOrigin::Defined(body) => self.substitute_sort(body, &key.2, span)?,
            _ => self.new_sort(family, index, &key.2, span)?,
        };
        self.reader.sorts.instances.insert(key, sort);
        Ok(sort)
    }

    fn new_sort(
        &mut self,
        family: FamilyId,
        index: Indices,
        arguments: &[SortId],
        span: Span,
    ) -> Read<SortId> {
        let sorts = &mut self.reader.sorts;
        let Family { name, origin, .. } = &sorts.families[family.index()];
        let has_parameter = matches!(origin, SortOrigin::Parameter(_));
        let mut facts = Facts { family: Some(family), depth: 1, size: 1, has_parameter };
        for below in arguments.iter().map(|&argument| sorts.facts(argument)) {
            facts.depth = facts.depth.max(below.depth + 1);
            facts.size = facts.size.saturating_add(below.size);
            facts.has_parameter |= below.has_parameter;
        }
        limits::SORT_NESTING.check(facts.depth, span)?;
        limits::SORT_SIZE.check(facts.size, span)?;
        limits::SORTS.check(sorts.facts.len(), span)?;
        let sort = self.terms.signature.add_sort(Sort {
            name: self.reader.scope.names.spelling(*name).into(),
            indices: index.into_iter().flat_map(|(first, second)| [Some(first), second]).flatten().collect(),
            arguments: arguments.to_vec(),
            shape: match (origin, self.reader.scope.names.spelling(*name)) {
                (SortOrigin::Declared, _) => SortShape::Declared,
                (SortOrigin::Theory, "Array") => SortShape::Array,
                (SortOrigin::Theory, "Set") => SortShape::Set,
                (SortOrigin::Theory, "Bag") => SortShape::Bag,
                _ => SortShape::Foreign,
            },
        });
        if matches!(origin, SortOrigin::Datatype(_)) && !facts.has_parameter {
            sorts.unshaped.push(sort);
        }
        sorts.facts.insert(sort, facts);
        Ok(sort)
    }

    /// Puts `values` for the parameters in `body`.
    pub fn substitute_sort(&mut self, body: SortId, values: &[SortId], span: Span) -> Read<SortId> {
        self.step()?;
        let Facts { family: Some(family), has_parameter: true, .. } = self.reader.sorts.facts(body) else {
            return Ok(body);
        };
        if let SortOrigin::Parameter(place) = self.reader.sorts.families[family.index()].origin {
            return Ok(values[place]);
        }
        let mut arguments = self.terms.signature.sort(body).arguments.clone();
        for argument in &mut arguments {
            *argument = self.substitute_sort(*argument, values, span)?;
        }
        self.sort_instance(family, None, arguments, span)
    }

    /// Reads a list of names for sort parameters.
    pub fn sort_parameters(&mut self) -> Read<Parameters> {
        let mut parameters = Parameters::default();
        for (place, word) in self.list(|parser| parser.word("a sort parameter"))?.into_iter().enumerate() {
            if place == self.reader.sorts.placeholders.len() {
                let family = Family { name: word.name, arity: 0, origin: SortOrigin::Parameter(place) };
                let family = self.reader.sorts.add_family(family);
                let placeholder = self.sort_instance(family, None, vec![], word.span)?;
                self.reader.sorts.placeholders.push(placeholder);
            }
            if parameters.insert(word.name, self.reader.sorts.placeholders[place]).is_some() {
                fail!(word.span, "the parameter {} is listed twice", self.shown(word.name));
            }
        }
        Ok(parameters)
    }

    pub fn declare_family(&mut self, word: NameAt, arity: usize, origin: SortOrigin) -> Read<FamilyId> {
        if self.reader.scope.names[word.name].sort.is_some()
            || builtin_sort(self.spelling(word.name)).is_some_and(|sort| !self.reader.scope.logic.lacks(sort))
        {
            fail!(word.span, "the sort {} is already declared", self.shown(word.name));
        }
        let family = self.reader.sorts.add_family(Family { name: word.name, arity, origin });
        self.reader.scope.set_sort(word.name, family);
        Ok(family)
    }

    pub fn declare_sort(&mut self) -> Read<()> {
        let word = self.word("the name of a sort")?;
        let arity = if self.lexer.peek() == Some(b')') { 0 } else { self.lexer.small_numeral()? };
        self.declare_family(word, arity as usize, SortOrigin::Declared).map(drop)
    }

    pub fn define_sort(&mut self) -> Read<()> {
        let (word, parameters) = (self.word("the name of a sort")?, self.sort_parameters()?);
        let body = self.sort_over(&parameters, 1)?;
        self.declare_family(word, parameters.len(), SortOrigin::Defined(body)).map(drop)
    }
}
