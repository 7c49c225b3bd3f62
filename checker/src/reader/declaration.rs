//! The commands that declare and define sorts, functions and datatypes.

use super::datatype::DatatypeText;
use super::sexp::{Items, Sexp};
use super::shorthand::Shorthand;
use super::{Assertion, Definition, Reader};
use crate::Result;
use crate::kernel::limits;
use crate::kernel::signature::{Meaning, Symbol, Typing};
use crate::kernel::sort::{Family, Sort, SortName, Sorts};
use crate::kernel::term::{Head, Term};

pub type Variables<'a> = Vec<(&'a str, Sort)>;

impl<'a> Reader<'a> {
    pub(super) fn sorts(&mut self) -> &mut Sorts<'a> {
        &mut self.terms.signature.sorts
    }

    pub(super) fn declaration(&mut self, command: &str, mut items: Items<'_, 'a>) -> Result<()> {
        match command {
            "declare-const" => {
                let [name, range] = items.exactly()?;
                self.declare(name, Vec::new(), range).map(drop)
            }
            "declare-fun" => {
                let (name, domain, range) = (items.expect()?, items.expect()?, items.expect()?);
                let domain = domain.items()?.map(|sort| self.sort(sort)).collect::<Result<_>>()?;
                let typing = self.declare(name, domain, range)?;
                self.shorthands(typing, items)
            }
            "define-const" => {
                let [name, range, body] = items.exactly()?;
                self.define_function(name, &[], range, body)
            }
            "define-fun" => {
                let [name, parameters, range, body] = items.exactly()?;
                let parameters = self.variables(parameters)?;
                self.define_function(name, &parameters, range, body)
            }
            "define-fun-rec" => {
                let [name, parameters, range, body] = items.exactly()?;
                self.define_recursively(&[[name, parameters, range]], &[body])
            }
            "define-funs-rec" => {
                let [headers, bodies] = items.exactly()?;
                let headers = headers.items()?.map(|header| header.items()?.exactly());
                self.define_recursively(
                    &headers.collect::<Result<Vec<_>>>()?,
                    &Vec::from_iter(bodies.items()?),
                )
            }
            "declare-sort" => {
                let name = items.expect()?.symbol()?;
                let arity = items.next().map_or(Ok(0), Sexp::numeral)?;
                let ([], family) = (items.exactly()?, self.sorts().new_family());
                self.declare_sort(name, SortName::Family(family), arity as usize)
            }
            "define-sort" => {
                let [name, parameters, body] = items.exactly()?;
                let body = self.with_sort_parameters(Some(parameters), |reader| reader.sort(body))?;
                self.declare_sort(name.symbol()?, SortName::Defined(body), parameters.items()?.count())
            }
            "declare-subsort" => {
                let [lower, upper] = items.exactly()?;
                let (lower, upper) = (self.sort(lower)?, self.sort(upper)?);
                let joins_symbols = self.terms.signature.declare_subsort(lower, upper)?;
                ensure!(!(joins_symbols && self.has_read_a_term), "this subsort joins two symbols too late");
                self.terms.forget_least_sorts();
                self.unchanged = 0;
                Ok(())
            }
            "declare-datatype" => {
                let [name, body] = items.exactly()?;
                self.declare_datatypes(vec![DatatypeText::new(name, body)?])
            }
            "declare-datatypes" => {
                let [headers, bodies] = items.exactly()?;
                self.declare_datatypes(DatatypeText::group(headers, bodies)?)
            }
            _ => bail!("`{command}` is not a command"),
        }
    }

    pub(super) fn sort(&mut self, sort: Sexp<'_, 'a>) -> Result<Sort> {
        self.nested_sort(sort, 0)
    }

    fn nested_sort(&mut self, sort: Sexp<'_, 'a>, depth: usize) -> Result<Sort> {
        limits::SORT_NESTING.check(depth)?;
        self.position = sort.position();
        if let Some(mut items) = sort.after("_") {
            let name = items.expect()?.symbol()?;
            let indices = items.map(Sexp::numeral).collect::<Result<Vec<_>>>()?;
            ensure!(!indices.is_empty(), "expected an index");
            return self.sorts().resolve(name, &indices, Vec::new());
        }
        let (mut name, mut arguments) = (sort, Vec::new());
        if let Ok(mut items) = sort.items() {
            name = items.expect()?;
            for argument in items {
                arguments.push(self.nested_sort(argument, depth + 1)?);
            }
        }
        let sort = self.sorts().resolve(name.symbol()?, &[], arguments)?;
        self.has_real_numerals &= sort != Sort::INT;
        Ok(sort)
    }

    /// `Int` and `Real` are free names only in a logic whose name lacks their initial.
    pub(super) fn declare_sort(&mut self, name: &'a str, meaning: SortName, arity: usize) -> Result<()> {
        let is_free =
            || self.logic.is_some_and(|logic| !logic.contains(&name[..1]) && !logic.contains("ALL"));
        ensure!(!matches!(name, "Int" | "Real") || is_free(), "the sort `{name}` is already declared");
        self.sorts().declare(name, meaning, arity)
    }

    pub(super) fn with_sort_parameters<T>(
        &mut self,
        parameters: Option<Sexp<'_, 'a>>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outside = self.sorts().names.len();
        for (index, name) in (0..).zip(parameters.map(Sexp::items).transpose()?.into_iter().flatten()) {
            let name = name.symbol()?;
            ensure!(!self.sorts().names.is_newer(name, outside), "`{name}` is bound twice");
            self.sorts().names.push(name, (SortName::Family(Family::Parameter(index)), 0));
        }
        let result = read(self);
        self.sorts().names.truncate(outside);
        result
    }

    /// Reads a list of names with their sorts.
    pub(super) fn variables(&mut self, list: Sexp<'_, 'a>) -> Result<Variables<'a>> {
        list.items()?.map(|pair| self.variable(pair)).collect()
    }

    pub(super) fn variable(&mut self, pair: Sexp<'_, 'a>) -> Result<(&'a str, Sort)> {
        let [name, sort] = pair.items()?.exactly()?;
        Ok((name.symbol()?, self.sort(sort)?))
    }

    fn declare(&mut self, name: Sexp<'_, 'a>, domain: Vec<Sort>, range: Sexp<'_, 'a>) -> Result<Symbol> {
        let range = self.sort(range)?;
        self.position = name.position();
        self.terms.forget_least_sorts();
        self.has_overloaded |= self.terms.signature.names.get(name.symbol()?).is_some();
        self.terms.signature.declare(Typing { name: name.symbol()?, domain, range })
    }

    fn shorthands(&mut self, typing: Symbol, mut items: Items<'_, 'a>) -> Result<()> {
        while let Some(keyword) = items.next() {
            let Typing { domain, range, .. } = self.terms.signature.typing(typing);
            let operand = *domain.first().unwrap_or(range);
            let is_uniform = domain.len() >= 2 && domain.iter().all(|&sort| sort == operand);
            let is_closed = domain.len() == 2 && self.terms.signature.sorts.is_at_or_below(*range, operand);
            self.position = keyword.position();
            let fits = is_uniform && (is_closed || keyword.text() == ":comm");
            ensure!(fits, "the sorts of this function do not allow `{}`", keyword.text());
            let laws = match keyword.text() {
                ":ac" => vec![Shorthand::Associative, Shorthand::Commutative],
                ":assoc" => vec![Shorthand::Associative],
                ":comm" => vec![Shorthand::Commutative],
                ":idem" => vec![Shorthand::Idempotent],
                ":unit" => {
                    let unit = self.term(items.expect()?)?;
                    vec![Shorthand::Unit(self.convert(unit, operand)?)]
                }
                other => bail!("`{other}` is not a law"),
            };
            self.assertions
                .extend(laws.into_iter().map(|law| (Assertion::Shorthand(typing, law), self.latest_command)));
        }
        Ok(())
    }

    /// Reads a function's body, in which the parameters are loose variables.
    fn body(&mut self, parameters: &[(&'a str, Sort)], range: Sort, body: Sexp<'_, 'a>) -> Result<Term> {
        self.bind_variables(parameters)?;
        let term = self.term(body)?;
        self.unbind_variables(parameters.len());
        self.position = body.position();
        self.convert(term, range)
    }

    fn define_function(
        &mut self,
        name: Sexp<'_, 'a>,
        parameters: &[(&'a str, Sort)],
        range: Sexp<'_, 'a>,
        body: Sexp<'_, 'a>,
    ) -> Result<()> {
        let range = self.sort(range)?;
        let body = self.body(parameters, range, body)?;
        self.define(name, sorts_of(parameters), body)
    }

    pub(super) fn define(&mut self, name: Sexp<'_, 'a>, parameters: Vec<Sort>, body: Term) -> Result<()> {
        self.position = name.position();
        self.definitions.push(Definition { parameters, body });
        self.terms.signature.name(name.symbol()?, Meaning::Defined(self.definitions.len() as u32 - 1))
    }

    fn define_recursively(&mut self, headers: &[[Sexp<'_, 'a>; 3]], bodies: &[Sexp<'_, 'a>]) -> Result<()> {
        ensure!(headers.len() == bodies.len(), "there is not one body for each function");
        let mut functions = Vec::new();
        for &[name, parameters, range] in headers {
            let parameters = self.variables(parameters)?;
            functions.push((self.declare(name, sorts_of(&parameters), range)?, parameters));
        }
        for ((typing, parameters), &body) in functions.into_iter().zip(bodies) {
            let body = self.body(&parameters, self.terms.signature.typing(typing).range, body)?;
            let (symbol, sorts) = (self.terms.signature.symbol_of(typing), sorts_of(&parameters));
            let variables = self.terms.variables(&sorts)?;
            let call = self.terms.build(Head::Function(symbol), &variables)?;
            let equation = self.terms.equation(call, body)?;
            let formula = if sorts.is_empty() { equation } else { self.terms.forall(sorts, equation)? };
            self.assertions.push((Assertion::Defining(formula), self.latest_command));
        }
        Ok(())
    }
}

pub fn sorts_of(variables: &[(&str, Sort)]) -> Vec<Sort> {
    variables.iter().map(|&(_, sort)| sort).collect()
}
