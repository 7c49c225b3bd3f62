//! Declarations of datatypes, in the syntax of SMT-LIB 2.6 and in the older one.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::names::{Function, NameId, Selector};
use super::parser::{Parser, Word};
use super::sorts::{FamilyId, Origin, Parameters};
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::{SortId, SortShape};

#[derive(Clone, Debug, Default)]
pub struct Datatype {
    pub constructors: Vec<Constructor>,
    pub is_record: bool,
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
        self.find_records(&[family])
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
        self.find_records(&group.iter().map(|&(_, family)| family).collect::<Vec<_>>())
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
        self.find_records(&group)
    }

    fn announce(&mut self, word: Word, arity: usize) -> Read<FamilyId> {
        self.declare_family(word, arity, Origin::Datatype(Arc::default()))
    }

    fn datatype_body(&mut self, word: Word, family: FamilyId) -> Read<()> {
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

    fn constructors(&mut self, word: Word, family: FamilyId, parameters: &Parameters) -> Read<()> {
        let mut places = 0..;
        let constructors =
            self.until_close(|parser| parser.constructor(family, places.next().unwrap_or(0), parameters))?;
        if constructors.is_empty() {
            fail!(word.span, "the datatype {} has no constructor", self.shown(word.name));
        }
        let datatype = Datatype { constructors, is_record: false };
        self.reader.sorts.families[family.index()].origin = Origin::Datatype(Arc::new(datatype));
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

    fn declare_selector(&mut self, word: Word, selector: Selector) -> Read<()> {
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
            Origin::Datatype(datatype) => Some(datatype.clone()),
            _ => None,
        }
    }

    fn find_records(&mut self, group: &[FamilyId]) -> Read<()> {
        self.check_well_founded(group)?;
        for &family in group {
            self.check_deadline()?;
            let is_record = self.datatype(family).is_some_and(|datatype| datatype.constructors.len() == 1)
                && !self.is_recursive(family, group[0]);
            if let Origin::Datatype(datatype) = &mut self.reader.sorts.families[family.index()].origin {
                Arc::make_mut(datatype).is_record = is_record;
            }
        }
        self.shape_records()
    }

    /// The fields of a datatype from before `first_of_group` cannot mention this one.
    fn is_recursive(&self, family: FamilyId, first_of_group: FamilyId) -> bool {
        let push_fields = |family, stack: &mut Vec<SortId>| {
            for constructor in self.datatype(family).iter().flat_map(|datatype| &datatype.constructors) {
                stack.extend(constructor.fields.iter().map(|&(_, sort)| sort));
            }
        };
        let (mut stack, mut seen) = (vec![], FxHashSet::default());
        push_fields(family, &mut stack);
        while let Some(sort) = stack.pop() {
            match self.reader.sorts.family(sort) {
                _ if !seen.insert(sort) => continue,
                Some(mentioned) if mentioned == family => return true,
                Some(mentioned) if mentioned >= first_of_group => push_fields(mentioned, &mut stack),
                _ => {}
            }
            stack.extend(&self.terms.signature.sort(sort).arguments);
        }
        false
    }

    /// Gives each new instance of a record its symbols, whose sorts may be new instances in turn.
    pub fn shape_records(&mut self) -> Read<()> {
        while let Some(&sort) = self.reader.sorts.unshaped.last() {
            let place = self.reader.sorts.unshaped.len() - 1;
            if let Some(record) = self.datatype_of(sort).filter(|datatype| datatype.is_record) {
                let span = self.lexer.since(self.lexer.offset);
                let constructor = self.constructor_symbol(sort, &record, 0, span)?;
                let fields = 0..record.constructors[0].fields.len() as u32;
                let selectors = fields.map(|field| self.selector_symbol(sort, &record, 0, field, span));
                let shape = SortShape::Record { constructor, selectors: selectors.collect::<Read<_>>()? };
                self.terms.signature.sort_mut(sort).shape = shape;
            }
            self.reader.sorts.unshaped.swap_remove(place);
        }
        Ok(())
    }
}
