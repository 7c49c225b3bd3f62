//! Sorts and declared symbols. Each becomes a parameter of the theorem when it is first written.

use acx_check::inspect::{self, Family, Head, Sort};
use rustc_hash::FxHashMap;

use super::library::Library;
use super::text::{ARROW, Text};
use super::{Export, Result, refuse};
use crate::show::terms::sort_text;

/// A parameter or a hypothesis of the theorem, or a field of the class.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub type_text: String,
    pub is_instance: bool,
}

impl Parameter {
    pub fn new(name: &str, type_text: &impl ToString) -> Self {
        Self { name: name.into(), type_text: type_text.to_string(), is_instance: false }
    }

    pub fn binder(&self) -> String {
        let Self { name, type_text, is_instance } = self;
        if *is_instance { format!("[{name} : {type_text}]") } else { format!("({name} : {type_text})") }
    }

    /// In a statement an instance needs no name.
    pub fn argument(&self) -> String {
        if self.is_instance { format!("[{}]", self.type_text) } else { self.binder() }
    }
}

#[derive(Default)]
pub struct Signature {
    pub sorts: FxHashMap<Sort, Text>,
    pub symbols: FxHashMap<Head, String>,
    /// Whether an assertion has a divisor that is no numeral, or is zero.
    pub may_divide_by_zero: bool,
    pub by_zero: FxHashMap<String, String>,
    sort_parameters: Vec<Parameter>,
    /// Declared symbols are listed in the order of their declarations, after those of the theories.
    symbol_parameters: Vec<(Option<inspect::Symbol>, Parameter)>,
}

impl Signature {
    pub fn parameters(&self) -> Vec<Parameter> {
        let mut symbols = self.symbol_parameters.clone();
        symbols.sort_by_key(|entry| entry.0);
        self.sort_parameters.iter().cloned().chain(symbols.into_iter().map(|entry| entry.1)).collect()
    }

    /// Adds what a theory leaves open, or what it says of that.
    pub fn add(&mut self, parameter: Parameter) {
        self.symbol_parameters.push((None, parameter));
    }
}

impl Export<'_, '_> {
    /// Recurses no deeper than the checker's limit on the nesting of sorts.
    pub(super) fn sort(&mut self, sort: Sort) -> Result<Text> {
        if let Some(text) = self.signature.sorts.get(&sort) {
            return Ok(text.clone());
        }
        let (name, library) = match self.terms().signature.sorts.family(sort) {
            Family::Bool => return Ok(Text::atom("Prop")),
            Family::Int => return Ok(Text::atom("Int")),
            Family::Declared(_) => return Ok(self.declare_sort(sort)),
            Family::Datatype(_) => return self.declare_datatype(sort),
            Family::Array => ("Smt.Array", Library::Arrays),
            Family::Set => ("Smt.Set", Library::Sets),
            Family::Bag => ("Smt.Bag", Library::Bags),
            _ => return refuse(format!("the sort {}", sort_text(&self.proof.context, sort))),
        };
        self.libraries.insert(library);
        let arguments = self.terms().signature.sorts.arguments(sort).to_vec();
        Ok(Text::application(name, &self.sorts(&arguments)?))
    }

    pub(super) fn sorts(&mut self, sorts: &[Sort]) -> Result<Vec<Text>> {
        sorts.iter().map(|&sort| self.sort(sort)).collect()
    }

    /// Each instance of a sort with parameters is a type of its own, named as it is written.
    pub(super) fn sort_name(&mut self, sort: Sort) -> String {
        let (context, sorts) = (&self.proof.context, &self.proof.context.terms.signature.sorts);
        self.names.fresh(&match sorts.arguments(sort) {
            [] => inspect::sort_name(sorts, sort).0,
            _ => sort_text(context, sort)
                .strip_prefix('(')
                .and_then(|it| it.strip_suffix(')'))
                .unwrap_or("")
                .into(),
        })
    }

    fn declare_sort(&mut self, sort: Sort) -> Text {
        let (name, instance) = (self.sort_name(sort), self.lemma_name());
        let nonempty =
            Parameter { is_instance: true, ..Parameter::new(&instance, &format!("Nonempty {name}")) };
        self.signature.sort_parameters.extend([Parameter::new(&name, &"Type"), nonempty]);
        self.signature.sorts.entry(sort).or_insert(Text::atom(name)).clone()
    }

    pub(super) fn function_type(&mut self, domain: &[Sort], range: Sort) -> Result<Text> {
        Ok(Text::infix("→", ARROW, &self.sorts(&[domain, &[range]].concat())?))
    }

    pub(super) fn function(&mut self, symbol: inspect::Symbol) -> Result<String> {
        if let Some(name) = self.signature.symbols.get(&Head::Function(symbol)) {
            return Ok(name.clone());
        }
        let typing = self.terms().signature.typing(symbol);
        let (name, domain, range) = (typing.name, typing.domain.clone(), typing.range);
        let (type_text, name) = (self.function_type(&domain, range)?, self.names.fresh(name));
        self.signature.symbol_parameters.push((Some(symbol), Parameter::new(&name, &type_text)));
        self.signature.symbols.insert(Head::Function(symbol), name.clone());
        Ok(name)
    }

    /// Some value of a sort.
    pub(super) fn any(&mut self, sort: Sort) -> Result<Text> {
        Ok(Text::application("Rule.any", &[self.sort(sort)?]))
    }
}
