//! The declarations of datatypes, in the syntax of SMT-LIB 2.6 and in the older one.

use std::collections::BTreeMap;

use super::declaration::Variables;
use super::sexp::{Class, Items, Sexp};
use super::{Assertion, Reader};
use crate::Result;
use crate::kernel::signature::Meaning;
use crate::kernel::sort::{ConstructorDeclaration, Datatype, Family, Sort, SortName, Sorts};
use crate::kernel::table::Set;
use crate::kernel::term::Head;
use crate::kernel::work;

/// The parts of a datatype's declaration, in either syntax.
pub struct DatatypeText<'t, 'a> {
    name: &'a str,
    parameters: Option<Sexp<'t, 'a>>,
    constructors: Items<'t, 'a>,
    is_old_style: bool,
}

impl<'t, 'a> DatatypeText<'t, 'a> {
    pub fn new(name: Sexp<'t, 'a>, body: Sexp<'t, 'a>) -> Result<Self> {
        let (parameters, constructors) = match body.after("par").map(Items::exactly).transpose()? {
            Some([parameters, constructors]) => (Some(parameters), constructors),
            None => (None, body),
        };
        Ok(Self {
            name: name.symbol()?,
            parameters,
            constructors: constructors.items()?,
            is_old_style: false,
        })
    }

    pub fn group(headers: Sexp<'t, 'a>, bodies: Sexp<'t, 'a>) -> Result<Vec<Self>> {
        let mut group = Vec::new();
        if headers.items()?.all(|header| header.class() != Class::List) {
            for body in bodies.items()? {
                let mut constructors = body.items()?;
                let name = constructors.expect()?.symbol()?;
                group.push(Self { name, parameters: Some(headers), constructors, is_old_style: true });
            }
            return Ok(group);
        }
        ensure!(
            headers.items()?.count() == bodies.items()?.count(),
            "there is not one body for each datatype"
        );
        for (header, body) in headers.items()?.zip(bodies.items()?) {
            let [name, arity] = header.items()?.exactly()?;
            let text = Self::new(name, body)?;
            ensure!(text.arity()? == arity.numeral()? as usize, "`{}` has another arity", text.name);
            group.push(text);
        }
        Ok(group)
    }

    fn arity(&self) -> Result<usize> {
        self.parameters.map_or(Ok(0), |list| Ok(list.items()?.count()))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn declare_datatypes(&mut self, group: Vec<DatatypeText<'_, 'a>>) -> Result<()> {
        let first = self.sorts().datatypes.len() as u32;
        for (datatype, text) in (first..).zip(&group) {
            self.declare_sort(text.name, SortName::Family(Family::Datatype(datatype)), text.arity()?)?;
        }
        for (datatype, text) in (first..).zip(&group) {
            let constructors = self.with_sort_parameters(text.parameters, |reader| {
                if text.is_old_style {
                    reader.allow_bare_names(first, &group)?;
                }
                let constructors = (0..).zip(text.constructors.clone());
                constructors.map(|(index, text)| reader.constructor(datatype, index, text)).collect()
            })?;
            let declared = Datatype { parameters: text.arity()?, constructors, is_record: false };
            ensure!(!declared.constructors.is_empty(), "`{}` has no constructor", text.name);
            self.sorts().datatypes.push(declared);
        }
        let sorts = self.sorts();
        for index in first..sorts.datatypes.len() as u32 {
            let has_one_constructor = sorts.datatypes[index as usize].constructors.len() == 1;
            sorts.datatypes[index as usize].is_record =
                has_one_constructor && !sorts.leads_to(index, index, first)?;
        }
        check_well_founded(sorts, first)?;
        if self.recurs_through_an_index(first)? {
            ensure!(self.is_version_1, "a datatype is recursive through the index of an array");
            // The refutations of version 1 still hold. An assertion without a value rules out its models.
            let unknown = Head::Free(self.terms.spellings.number(Default::default()), Sort::BOOL);
            self.assertions.push((Assertion::Defining(self.terms.build(unknown, &[])?), self.latest_command));
        }
        Ok(())
    }

    /// Whether a datatype from `first` on does. It would have a value for each set of its values.
    fn recurs_through_an_index(&mut self, first: u32) -> Result<bool> {
        let (sorts, indexing, mut known) = (&self.terms.signature.sorts, &mut self.index_parameters, None);
        indexing.insert((Family::Array, 0));
        while known.replace(indexing.len()) != Some(indexing.len()) {
            for (datatype, declared) in (first..).zip(&sorts.datatypes[first as usize..]) {
                let fields = declared.constructors.iter().flat_map(|constructor| &constructor.fields);
                let (mut pending, mut seen) =
                    (Vec::from_iter(fields.map(|&sort| (sort, false))), Set::default());
                while let Some((sort, is_in_index)) = pending.pop() {
                    work::spend(20)?;
                    match sorts.family(sort) {
                        _ if !seen.insert((sort, is_in_index)) => continue,
                        Family::Parameter(place) if is_in_index => {
                            indexing.insert((Family::Datatype(datatype), place as usize));
                        }
                        Family::Datatype(other)
                            if is_in_index && other >= first && sorts.leads_to(other, datatype, first)? =>
                        {
                            return Ok(true);
                        }
                        _ => {}
                    }
                    for (place, &argument) in sorts.arguments(sort).iter().enumerate() {
                        pending
                            .push((argument, is_in_index || indexing.contains(&(sorts.family(sort), place))));
                    }
                }
            }
        }
        Ok(false)
    }

    /// In the older syntax, the bare name of a datatype stands for it with the group's parameters.
    fn allow_bare_names(&mut self, first: u32, group: &[DatatypeText<'_, 'a>]) -> Result<()> {
        let sorts = self.sorts();
        for (datatype, text) in (first..).zip(group) {
            let arity = text.arity()?;
            work::spend(30 * (1 + arity))?;
            let parameters = (0..arity as u32).map(|index| sorts.build(Family::Parameter(index), Vec::new()));
            let parameters = parameters.collect::<Result<_>>()?;
            let sort = sorts.build(Family::Datatype(datatype), parameters)?;
            sorts.names.push(text.name, (SortName::Defined(sort), 0));
        }
        Ok(())
    }

    fn constructor(
        &mut self,
        datatype: u32,
        index: u32,
        text: Sexp<'_, 'a>,
    ) -> Result<ConstructorDeclaration<'a>> {
        let (name, fields): (_, Variables) = match text.items() {
            Ok(mut items) => {
                (items.expect()?, items.map(|field| self.variable(field)).collect::<Result<_>>()?)
            }
            Err(_) => (text, Vec::new()),
        };
        self.position = text.position();
        let name = name.symbol()?;
        self.terms.signature.name(name, Meaning::Constructor { datatype, index })?;
        for (field, &(selector, _)) in (0..).zip(&fields) {
            self.terms.signature.name(selector, Meaning::Selector { datatype, index, field })?;
        }
        let (selectors, fields) = fields.into_iter().unzip();
        Ok(ConstructorDeclaration { name, selectors, fields })
    }
}

/// For a datatype, and for whether each of its arguments has a value: whether it is known to have one.
type Inhabited = BTreeMap<(u32, Vec<bool>), bool>;

/// Demands that each datatype from `first` on has a value, by a least fixed point.
fn check_well_founded(sorts: &Sorts, first: u32) -> Result<()> {
    let whole = |index: u32| (index, vec![true; sorts.datatypes[index as usize].parameters]);
    let group = first..sorts.datatypes.len() as u32;
    let (mut known, mut before) = (Inhabited::default(), Inhabited::default());
    known.extend(group.clone().map(|index| (whole(index), false)));
    while known != before {
        before = known.clone();
        for ((index, arguments), &was_known) in &before {
            let mut is_known = was_known || (*index < first && !arguments.contains(&false));
            for constructor in &sorts.datatypes[*index as usize].constructors {
                let mut fields = constructor.fields.iter();
                is_known = is_known
                    || fields.try_fold(true, |all, &field| {
                        has_value(sorts, field, arguments, &mut known).map(|has_value| all && has_value)
                    })?;
                work::spend(20)?;
            }
            known.insert((*index, arguments.clone()), is_known);
        }
    }
    ensure!(group.into_iter().all(|index| known[&whole(index)]), "a datatype has no values");
    Ok(())
}

/// The limit on a sort's nesting bounds the recursion.
fn has_value(sorts: &Sorts, sort: Sort, parameters: &[bool], known: &mut Inhabited) -> Result<bool> {
    work::spend(50)?;
    let mut arguments = Vec::new();
    for &argument in sorts.arguments(sort) {
        arguments.push(has_value(sorts, argument, parameters, known)?);
    }
    Ok(match sorts.family(sort) {
        Family::Parameter(index) => parameters[index as usize],
        Family::Datatype(index) => *known.entry((index, arguments)).or_default(),
        family => family != Family::Array || !arguments.contains(&false),
    })
}
