//! Which symbol a name means for given arguments, and the term that the application is.

use super::sexp::{Class, Sexp};
use super::{KEPT_INTEGER, Reader};
use crate::Result;
use crate::kernel::signature::{Meaning, Symbol};
use crate::kernel::sort::{Constructor, Family, Sort};
use crate::kernel::table::Set;
use crate::kernel::term::{Head, Term};

impl<'a> Reader<'a> {
    /// Applies a name, an indexed name `(_ ...)`, or either one with its result's sort `(as ...)`.
    pub(super) fn apply(&mut self, function: Sexp<'_, 'a>, arguments: &mut [Term]) -> Result<Term> {
        self.position = function.position();
        let Some(items) = function.after("as") else {
            return self.apply_identifier(function, arguments, None);
        };
        let [identifier, sort] = items.exactly()?;
        let wanted = self.sort(sort)?;
        let term = self.apply_identifier(identifier, arguments, Some(wanted))?;
        ensure!(self.fits(term, wanted, false)?, "the term does not have the sort that `as` gives it");
        Ok(term)
    }

    fn apply_identifier(
        &mut self,
        function: Sexp<'_, 'a>,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Term> {
        let Some(mut items) = function.after("_") else {
            return self.apply_named(function.symbol()?, arguments, wanted);
        };
        let (name, indices) = (items.expect()?.symbol()?, Vec::from_iter(items));
        match (name, &indices[..]) {
            // Z3 may print a constructor with its sorts, and a recursive function with an index.
            ("is", &[constructor]) => {
                let name = constructor.items().map_or(Ok(constructor), |mut items| items.expect())?;
                self.apply_tester(name.symbol()?, arguments)
            }
            (_, [index])
                if index.text() == "0"
                    && !self.is_version_1
                    && self.terms.signature.typings_named(name).next().is_some() =>
            {
                let is_standard_too =
                    self.apply_standard(name, &[0], &mut arguments.to_vec(), wanted).is_ok();
                ensure!(
                    !is_standard_too,
                    "`(_ {name} 0)` is ambiguous: a theory has it, and `{name}` is declared"
                );
                self.apply_named(name, arguments, None)
            }
            ("char", &[code]) if code.class() == Class::Bits && arguments.is_empty() => {
                let code = code.text().strip_prefix("#x").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                self.apply_standard(name, &[code.ok_or("expected a hexadecimal code")?], &mut [], None)
            }
            (_, []) => bail!("expected an index"),
            ("char", _) if arguments.is_empty() => {
                bail!("`char` takes a code like #x41, and is not for these arguments")
            }
            _ => {
                let indices = indices.into_iter().map(Sexp::numeral).collect::<Result<Vec<_>>>()?;
                self.apply_standard(name, &indices, arguments, wanted)
            }
        }
    }

    #[inline(always)]
    pub(super) fn apply_named(
        &mut self,
        name: &'a str,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Term> {
        if let Some((term, variables)) = self.bound.get(name) {
            ensure!(arguments.is_empty(), "the bound name `{name}` takes no arguments");
            return self.terms.shift(term, self.variables - variables);
        }
        let Some(meaning) = self.terms.signature.names.get(name) else {
            return self.apply_undeclared(name, arguments, wanted);
        };
        // The usual case: without subsorts and overloading, a typing with the very sorts of the arguments is the symbol.
        if let Meaning::Declared(typing) = meaning
            && !self.has_overloaded
            && self.terms.signature.sorts.subsort_count() == 0
            && let Some(term) = self.terms.apply(typing, arguments)?
        {
            return Ok(term);
        }
        self.resolve(name, meaning, arguments, wanted)
    }

    /// Tries the meanings of a name, then nesting to the left, and last a theory's symbol of that name.
    #[inline(never)]
    fn resolve(
        &mut self,
        name: &str,
        meaning: Meaning,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Term> {
        if let Some(term) = self.apply_if_unambiguous(name, meaning, arguments, wanted)? {
            return Ok(term);
        }
        if arguments.len() > 2 && matches!(meaning, Meaning::Declared(_)) {
            let mut nested = Some(arguments[0]);
            for &next in &arguments[1..] {
                let Some(left) = nested else { break };
                nested = self.apply_if_unambiguous(name, meaning, &mut [left, next], None)?;
            }
            if let Some(term) = nested {
                return Ok(term);
            }
        }
        self.apply_undeclared(name, arguments, wanted)
            .map_err(|_| format!("`{name}` does not take these arguments"))
    }

    /// Refuses a meaning that needs an `Int` for a `Real`, if a theory's symbol takes the arguments as they are.
    fn apply_if_unambiguous(
        &mut self,
        name: &str,
        meaning: Meaning,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Option<Term>> {
        let written = arguments.to_vec();
        let term = self.apply_declared(name, meaning, arguments, wanted)?;
        if arguments != written && !self.is_version_1 {
            let mut again = written.clone();
            let fits_a_theory = self.apply_undeclared(name, &mut again, wanted).is_ok() && again == written;
            ensure!(
                !fits_a_theory,
                "`{name}` is ambiguous: a theory has it on Int, and it is declared on Real"
            );
        }
        Ok(term)
    }

    /// Nothing if the arguments do not fit; they are then unchanged.
    fn apply_declared(
        &mut self,
        name: &str,
        meaning: Meaning,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Option<Term>> {
        let head = match meaning {
            Meaning::Declared(latest) => return self.apply_function(latest, arguments, wanted),
            Meaning::Defined(index) => {
                let definition = &self.definitions[index as usize];
                let (parameters, body) = (definition.parameters.clone(), definition.body);
                let fit = self.convert_all(arguments, &parameters)?;
                return fit.then(|| self.terms.substitute(body, arguments)).transpose();
            }
            Meaning::Constructor { datatype, index } => {
                let Some(sort) = self.constructed_sort(datatype, index, arguments, wanted)? else {
                    return Ok(None);
                };
                let fields = self.sorts().fields(Constructor { sort, index })?;
                self.convert_all(arguments, &fields)?
                    .then_some(Head::Constructor(Constructor { sort, index }))
            }
            Meaning::Selector { .. } => {
                let &mut [argument] = arguments else { return Ok(None) };
                let sort = self.terms.kind(argument);
                let family = self.terms.signature.sorts.family(sort);
                self.terms.signature.names.all(name).find_map(|meaning| match meaning {
                    Meaning::Selector { datatype, index, field } if family == Family::Datatype(datatype) => {
                        Some(Head::Selector(Constructor { sort, index }, field))
                    }
                    _ => None,
                })
            }
        };
        head.map(|head| self.terms.build(head, arguments)).transpose()
    }

    fn apply_function(
        &mut self,
        latest: Symbol,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Option<Term>> {
        let signature = &self.terms.signature;
        let mut typings = Vec::from_iter(signature.typings_named(signature.typing(latest).name));
        if let Some(wanted) = wanted {
            typings
                .retain(|&typing| signature.sorts.same_kinds(&[wanted], &[signature.typing(typing).range]));
        }
        for int_as_real in [false, true] {
            let mut chosen: Option<(Symbol, Vec<Sort>)> = None;
            for &typing in &typings {
                let domain = self.terms.signature.typing(typing).domain.clone();
                if self.all_fit(arguments, &domain, int_as_real)? {
                    let symbol = self.terms.signature.symbol_of(typing);
                    ensure!(chosen.is_none_or(|(other, _)| other == symbol), "the application is ambiguous");
                    chosen = Some((symbol, domain));
                }
            }
            if let Some((symbol, domain)) = chosen {
                let may_differ = self.keeps_integers
                    && self.has_real_numerals
                    && typings.len() > 1
                    && domain.contains(&Sort::INT);
                ensure!(!may_differ, "{KEPT_INTEGER}");
                self.convert_all(arguments, &domain)?;
                let term = self.terms.build(Head::Function(symbol), arguments)?;
                return self.terms.sort(term).map(|_| Some(term));
            }
        }
        Ok(None)
    }

    /// The instance of a datatype that a constructor builds: the wanted one, or the one its arguments imply.
    fn constructed_sort(
        &mut self,
        datatype: u32,
        index: u32,
        arguments: &[Term],
        wanted: Option<Sort>,
    ) -> Result<Option<Sort>> {
        if let Some(sort) = wanted {
            return Ok((self.sorts().family(sort) == Family::Datatype(datatype)).then_some(sort));
        }
        let actual = arguments.iter().map(|&term| self.terms.sort(term)).collect::<Result<Vec<_>>>()?;
        let sorts = self.sorts();
        let declared = &sorts.datatypes[datatype as usize];
        let mut parameters: Vec<Option<Sort>> = vec![None; declared.parameters];
        let mut pending = Vec::from_iter(declared.constructors[index as usize].fields.iter().zip(&actual));
        let mut seen = Set::default();
        while let Some((&template, &sort)) = pending.pop() {
            if !seen.insert((template, sort)) {
                continue;
            }
            let Family::Parameter(parameter) = sorts.family(template) else {
                pending.extend(sorts.arguments(template).iter().zip(sorts.arguments(sort)));
                continue;
            };
            let parameter = &mut parameters[parameter as usize];
            *parameter = match *parameter {
                Some(other) if other != sort && other.is_numeric() => Some(Sort::REAL),
                Some(other) => sorts.least_above(other, sort).or(Some(other)),
                None => Some(sort),
            };
        }
        let parameters = parameters.into_iter().collect::<Option<_>>();
        parameters.map(|parameters| sorts.build(Family::Datatype(datatype), parameters)).transpose()
    }

    fn apply_tester(&mut self, name: &str, arguments: &[Term]) -> Result<Term> {
        let &[term] = arguments else { bail!("a tester takes one argument") };
        let constructor = self.constructor_named(name, self.terms.kind(term));
        self.test(constructor.ok_or_else(|| format!("`{name}` is not a constructor of this sort"))?, term)
    }

    fn apply_undeclared(&mut self, name: &str, arguments: &mut [Term], wanted: Option<Sort>) -> Result<Term> {
        // A quoted symbol is not the literal that it spells.
        ensure!(!name.starts_with(['#', '"']), "`{name}` is not declared");
        match name.strip_prefix("is-") {
            Some(constructor) => self.apply_tester(constructor, arguments),
            None => self.apply_theory(name, arguments, wanted),
        }
    }

    fn fits(&mut self, term: Term, wanted: Sort, int_as_real: bool) -> Result<bool> {
        let sort = self.terms.sort(term)?;
        Ok(self.sorts().is_at_or_below(sort, wanted)
            || (int_as_real && (sort, wanted) == (Sort::INT, Sort::REAL)))
    }

    fn all_fit(&mut self, terms: &[Term], domain: &[Sort], int_as_real: bool) -> Result<bool> {
        let mut all_fit = terms.len() == domain.len();
        for (&term, &wanted) in terms.iter().zip(domain) {
            all_fit = all_fit && self.fits(term, wanted, int_as_real)?;
        }
        Ok(all_fit)
    }

    /// `term` in a place that wants this sort.
    pub(super) fn convert(&mut self, term: Term, wanted: Sort) -> Result<Term> {
        if self.fits(term, wanted, false)? {
            return Ok(term);
        }
        ensure!(self.fits(term, wanted, true)?, "a term does not have the sort that its place requires");
        self.terms.build(Head::ToReal, &[term])
    }

    /// Converts all of `terms` if they fit `domain`, and says whether they do.
    pub(super) fn convert_all(&mut self, terms: &mut [Term], domain: &[Sort]) -> Result<bool> {
        if !self.all_fit(terms, domain, true)? {
            return Ok(false);
        }
        for (term, &wanted) in terms.iter_mut().zip(domain) {
            *term = self.convert(*term, wanted)?;
        }
        Ok(true)
    }
}
