//! Declarations of datatypes, in the syntax of SMT-LIB 2.6 and in the older one.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::names::{Function, NameId, Selector};
use super::parser::{NameAt, Parser};
use super::sorts::{FamilyId, Parameters, SortOrigin};
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::{self, SortId};

#[derive(Clone, Debug, Default)]
pub struct Datatype {
    pub constructors: Vec<Constructor>,
    pub is_record: bool,
    is_nested: bool,
    /// The places of the parameters that it puts into the index of an array.
    pub(super) index_parameters: FxHashSet<usize>,
}

impl Datatype {
    pub(super) fn field_sorts(&self) -> impl Iterator<Item = SortId> {
        self.constructors.iter().flat_map(|constructor| &constructor.fields).map(|&(_, sort)| sort)
    }
}

/// The sorts of the fields are over the datatype's parameters.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: NameId,
    pub fields: Vec<(NameId, SortId)>,
}

impl Parser<'_, '_> {
    pub fn declare_datatype(&mut self) -> Read<()> {
        let word = self.word("the name of a datatype")?;
        let start = self.lexer;
        self.lexer.open()?;
        let arity = if self.lexer.take_word("par") { self.sort_parameters()?.len() } else { 0 };
        self.lexer = start;
        let family = self.announce(word, arity)?;
        self.datatype_body(word, family)?;
        self.classify_datatypes(&[family])
    }

    pub fn declare_datatypes(&mut self) -> Read<()> {
        let mut ahead = self.lexer;
        if !(ahead.take(b'(') && ahead.take(b'(')) {
            return self.declare_old_datatypes();
        }
        let group = self.list(|parser| {
            parser.lexer.open()?;
            let (word, arity) = (parser.word("the name of a datatype")?, parser.lexer.small_numeral()?);
            parser.lexer.close()?;
            Ok((word, parser.announce(word, arity as usize)?))
        })?;
        self.lexer.open()?;
        group.iter().try_for_each(|&(word, family)| self.datatype_body(word, family))?;
        self.lexer.close()?;
        self.classify_datatypes(&group.iter().map(|&(_, family)| family).collect::<Vec<_>>())
    }

    /// All datatypes have the same parameters here, and a bare name is applied to them.
    fn declare_old_datatypes(&mut self) -> Read<()> {
        let mut parameters = self.sort_parameters()?;
        let (arity, start) = (parameters.len(), self.lexer);
        let group = self.list(|parser| {
            parser.lexer.open()?;
            let word = parser.word("the name of a datatype")?;
            let family = parser.announce(word, arity)?;
            let arguments = parser.reader.sorts.placeholders[..arity].to_vec();
            let applied = parser.sort_instance(family, None, arguments, word.span)?;
            if parameters.insert(word.name, applied).is_some() {
                fail!(word.span, "{} is both a parameter and a datatype", parser.shown(word.name));
            }
            parser.lexer.skip_list().map(|_| family)
        })?;
        self.lexer = start;
        self.lexer.open()?;
        for &family in &group {
            self.lexer.open()?;
            let word = self.word("the name of a datatype")?;
            self.constructors(word, family, &parameters)?;
        }
        self.lexer.close()?;
        self.classify_datatypes(&group)
    }

    fn announce(&mut self, word: NameAt, arity: usize) -> Read<FamilyId> {
        self.declare_family(word, arity, SortOrigin::Datatype(Arc::default()))
    }

    fn datatype_body(&mut self, word: NameAt, family: FamilyId) -> Read<()> {
        self.lexer.open()?;
        let has_parameters = self.lexer.take_word("par");
        let parameters = if has_parameters { self.sort_parameters()? } else { Parameters::default() };
        let (arity, count) = (self.reader.sorts.families[family.index()].arity, parameters.len());
        if count != arity {
            fail!(
                word.span,
                "{} has arity {arity}, but its `par` lists {count} parameters",
                self.shown(word.name)
            );
        }
        if has_parameters {
            self.lexer.open()?;
        }
        self.constructors(word, family, &parameters)?;
        if has_parameters { self.lexer.close() } else { Ok(()) }
    }

    fn constructors(&mut self, word: NameAt, family: FamilyId, parameters: &Parameters) -> Read<()> {
        let mut places = 0..;
        let constructors =
            self.until_close(|parser| parser.constructor(family, places.next().unwrap_or(0), parameters))?;
        if constructors.is_empty() {
            fail!(word.span, "the datatype {} has no constructor", self.shown(word.name));
        }
        let datatype = Datatype { constructors, ..Datatype::default() };
        self.reader.sorts.families[family.index()].origin = SortOrigin::Datatype(Arc::new(datatype));
        Ok(())
    }

    fn constructor(
        &mut self,
        datatype: FamilyId,
        constructor: u32,
        parameters: &Parameters,
    ) -> Read<Constructor> {
        let is_list = self.lexer.take(b'(');
        let word = self.word("a constructor")?;
        self.check_unused(word)?;
        self.reader.scope.set_function(word.name, Function::Constructor(datatype, constructor));
        let mut fields = vec![];
        while is_list && !self.lexer.take(b')') {
            self.lexer.open()?;
            let selector = self.word("a selector")?;
            self.declare_selector(selector, Selector { datatype, constructor, field: fields.len() as u32 })?;
            fields.push((selector.name, self.sort_over(parameters, 1)?));
            self.lexer.close()?;
        }
        Ok(Constructor { name: word.name, fields })
    }

    fn declare_selector(&mut self, word: NameAt, selector: Selector) -> Read<()> {
        let others = match &self.reader.scope.names[word.name].function {
            Function::Selectors(others) if others.iter().all(|other| other.datatype != selector.datatype) => {
                others
            }
            _ => self.check_unused(word).map(|()| &[][..])?,
        };
        limits::OVERLOADS.check(others.len() + 1, word.span)?;
        let selectors = others.iter().copied().chain([selector]).collect();
        self.reader.scope.set_function(word.name, Function::Selectors(selectors));
        Ok(())
    }

    pub fn datatype(&self, family: FamilyId) -> Option<Arc<Datatype>> {
        match &self.reader.sorts.families[family.index()].origin {
            SortOrigin::Datatype(datatype) => Some(datatype.clone()),
            _ => None,
        }
    }

    fn classify_datatypes(&mut self, group: &[FamilyId]) -> Read<()> {
        self.check_well_founded(group)?;
        self.check_indices(group)?;
        let is_nested = self.is_nested(group);
        for &family in group {
            self.check_deadline()?;
            let is_record = self.datatype(family).is_some_and(|datatype| datatype.constructors.len() == 1)
                && !self.leads_to(family, family, group[0]);
            if let SortOrigin::Datatype(datatype) = &mut self.reader.sorts.families[family.index()].origin {
                let datatype = Arc::make_mut(datatype);
                (datatype.is_record, datatype.is_nested) = (is_record, is_nested);
            }
        }
        self.shape_datatypes()
    }

    /// Whether the fields of `start` lead to `goal`, which no datatype from before `first_of_group` mentions.
    pub(super) fn leads_to(&self, start: FamilyId, goal: FamilyId, first_of_group: FamilyId) -> bool {
        let push_fields = |family, stack: &mut Vec<SortId>| {
            stack.extend(self.datatype(family).iter().flat_map(|datatype| datatype.field_sorts()));
        };
        let (mut stack, mut seen) = (vec![], FxHashSet::default());
        push_fields(start, &mut stack);
        while let Some(sort) = stack.pop() {
            match self.reader.sorts.family(sort) {
                _ if !seen.insert(sort) => continue,
                Some(mentioned) if mentioned == goal => return true,
                Some(mentioned) if mentioned >= first_of_group => push_fields(mentioned, &mut stack),
                _ => {}
            }
            stack.extend(&self.terms.signature.sort(sort).arguments);
        }
        false
    }

    /// Whether the group applies one of its datatypes to more than parameters and closed sorts. An instance
    /// then rests on ever larger ones, and stays foreign.
    fn is_nested(&self, group: &[FamilyId]) -> bool {
        let (sorts, datatypes) = (&self.reader.sorts, group.iter().filter_map(|&it| self.datatype(it)));
        let (mut stack, mut seen) = (vec![], FxHashSet::default());
        datatypes.for_each(|datatype| stack.extend(datatype.field_sorts()));
        while let Some(sort) = stack.pop() {
            let arguments = &self.terms.signature.sort(sort).arguments;
            let grows = |&argument: &SortId| {
                sorts.has_parameter(argument)
                    && !matches!(sorts.origin(argument), Some(SortOrigin::Parameter(_)))
            };
            if sorts.family(sort).is_some_and(|it| group.binary_search(&it).is_ok())
                && arguments.iter().any(grows)
            {
                return true;
            }
            stack.extend(arguments.iter().filter(|&&argument| seen.insert(argument)));
        }
        false
    }

    /// Gives each new instance of a datatype its symbols, whose sorts may be new instances in turn.
    pub fn shape_datatypes(&mut self) -> Read<()> {
        let (mut group, mut next) = (vec![], 0);
        while let Some(&sort) = self.reader.sorts.unshaped.get(next) {
            next += 1;
            if let Some(datatype) = self.datatype_of(sort).filter(|it| it.is_record || !it.is_nested) {
                let places = 0..datatype.constructors.len() as u32;
                let constructors = places.map(|place| self.constructor_symbols(sort, &datatype, place));
                group.push((sort, constructors.collect::<Read<_>>()?, datatype.is_record));
            }
        }
        if next > 0 {
            self.reader.sorts.unshaped.clear();
            self.terms.signature.define_datatypes(group);
        }
        Ok(())
    }

    fn constructor_symbols(
        &mut self,
        sort: SortId,
        datatype: &Datatype,
        place: u32,
    ) -> Read<term::Constructor> {
        let (span, fields) =
            (self.lexer.since(self.lexer.offset), &datatype.constructors[place as usize].fields);
        let symbol = self.constructor_symbol(sort, datatype, place, span)?;
        let selectors =
            (0..fields.len() as u32).map(|field| self.selector_symbol(sort, datatype, place, field, span));
        let selectors = selectors.collect::<Read<_>>()?;
        let mut parameters = vec![None; self.terms.signature.sort(sort).arguments.len()];
        fields.iter().for_each(|&(_, field)| self.infer_parameters(field, field, &mut parameters));
        let tester = self.tester_symbol(sort, datatype, place);
        Ok(term::Constructor { symbol, tester, selectors, is_ambiguous: parameters.contains(&None) })
    }
}
