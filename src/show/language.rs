//! Finds the sorts, symbols and terms of a claim among those of its problem.

use acx_check::format::{self, Head, Literal, Number};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use crate::script::Problem;
use crate::term::{Op, Rational, Role, Sort, SortId, SortShape, Symbol, SymbolId, TermId, Terms, Typing};

#[derive(Default)]
pub struct Language {
    sorts: Vec<SortId>,
    /// By head. A new constant is a symbol like any other here.
    symbols: Vec<Option<SymbolId>>,
    foreign: FxHashMap<(String, Role, SortId), SymbolId>,
    terms: Vec<TermId>,
    /// What each new constant stands for, in the order of the claim's terms.
    pub names: Vec<(TermId, TermId)>,
}

#[derive(PartialEq, Eq, Hash)]
enum SymbolKey {
    Declared(Box<str>, Vec<SortId>),
    OfDatatype(Role),
}

pub fn rational(number: &Number) -> Rational {
    match number {
        Number::Small(value) => (*value).into(),
        Number::Fraction { numerator, denominator } => {
            let [numerator, denominator] =
                [numerator, denominator].map(|it| BigInt::from_signed_bytes_le(it));
            if denominator.is_zero() {
                Rational::ZERO
            } else {
                BigRational::new(numerator, denominator).into()
            }
        }
    }
}

impl Language {
    pub fn import(listed: &format::Language, problem: &mut Problem) -> Option<Self> {
        let (mut language, known) = (Self::default(), symbols_by_key(problem));
        let terms = &mut problem.terms;
        language.import_sorts(&listed.sorts, terms)?;
        language.symbols = listed.heads.iter().map(|head| known.get(&language.key(head)?).copied()).collect();
        for term in &listed.terms {
            let arguments = term.arguments.iter().map(|&part| language.terms.get(part as usize).copied());
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            let head = listed.heads.get(term.head as usize)?;
            let built = match language.symbols[term.head as usize] {
                Some(symbol) => terms.apply(symbol, &arguments),
                None => language.build(head, &arguments, terms)?,
            };
            language.terms.push(built);
        }
        Some(language)
    }

    pub fn term(&self, term: format::TermId) -> TermId {
        self.terms[term as usize]
    }

    pub fn literal(&self, literal: Literal, terms: &mut Terms) -> TermId {
        let term = self.term(literal / 2);
        if literal % 2 == 1 { terms.not(term) } else { term }
    }

    pub fn symbol(&self, head: format::HeadId) -> Option<SymbolId> {
        *self.symbols.get(head as usize)?
    }

    fn sort(&self, sort: format::SortId) -> Option<SortId> {
        self.sorts.get(sort as usize).copied()
    }

    fn sort_list(&self, sorts: &[format::SortId]) -> Option<Vec<SortId>> {
        sorts.iter().map(|&sort| self.sort(sort)).collect()
    }

    /// Of several sorts with one name, the last is the one in scope.
    fn import_sorts(&mut self, listed: &[format::Sort], terms: &mut Terms) -> Option<()> {
        let key = |id| {
            let Sort { name, indices, arguments, .. } = terms.signature.sort(id).clone();
            ((name, indices, arguments), id)
        };
        let known: FxHashMap<_, _> = (0..terms.signature.sort_count()).map(SortId::at).map(key).collect();
        for sort in listed {
            let key = (sort.name.as_str().into(), sort.indices.clone(), self.sort_list(&sort.arguments)?);
            self.sorts.push(known.get(&key).copied().unwrap_or_else(|| {
                let (name, indices, arguments) = key;
                terms.signature.add_sort(Sort { name, indices, arguments, shape: SortShape::Foreign })
            }));
        }
        Some(())
    }

    fn key(&self, head: &Head) -> Option<SymbolKey> {
        Some(SymbolKey::OfDatatype(match *head {
            Head::Function { ref name, ref domain, .. } => {
                return Some(SymbolKey::Declared(name.as_str().into(), self.sort_list(domain)?));
            }
            Head::Constructor { datatype, constructor } => {
                Role::Constructor { datatype: self.sort(datatype)?, constructor }
            }
            Head::Selector { datatype, constructor, field } => {
                Role::Selector { datatype: self.sort(datatype)?, constructor, field }
            }
            Head::Tester { datatype, constructor } => {
                Role::Tester { datatype: self.sort(datatype)?, constructor }
            }
            _ => return None,
        }))
    }

    fn build(&mut self, head: &Head, arguments: &[TermId], terms: &mut Terms) -> Option<TermId> {
        let last_sort = arguments.last().map(|&last| terms.sort(last));
        let (op, sort) = match head {
            Head::True => (Op::True, SortId::BOOL),
            Head::False => (Op::False, SortId::BOOL),
            Head::Not => (Op::Not, SortId::BOOL),
            Head::And => (Op::And, SortId::BOOL),
            Head::Or => (Op::Or, SortId::BOOL),
            Head::Iff => (Op::Iff, SortId::BOOL),
            Head::Equal => (Op::Equal, SortId::BOOL),
            Head::Distinct => (Op::Distinct, SortId::BOOL),
            Head::Ite => (Op::Ite, last_sort?),
            Head::Plus => (Op::Plus, last_sort?),
            Head::Minus => (Op::Minus, last_sort?),
            Head::Times => (Op::Times, last_sort?),
            Head::Divide => (Op::Divide, SortId::REAL),
            Head::ToReal => (Op::ToReal, SortId::REAL),
            Head::Int(number) => return Some(terms.number(rational(number), SortId::INT)),
            Head::Real(number) => return Some(terms.number(rational(number), SortId::REAL)),
            Head::Forall { variables } => {
                return Some(terms.forall(self.sort_list(variables)?, *arguments.first()?));
            }
            Head::Variable { index, sort } => (Op::Variable(*index), self.sort(*sort)?),
            Head::Witness { variable } => {
                (Op::Witness(*variable), *terms.variables(*arguments.first()?).get(*variable as usize)?)
            }
            Head::Name { name } => {
                let constant = add_symbol(terms, name, Role::Declared, last_sort?);
                let constant = terms.apply(constant, &[]);
                self.names.push((constant, arguments[0]));
                return Some(constant);
            }
            Head::Standard { name, indices, range } => {
                let foreign = || Role::Foreign { indices: indices.clone() };
                let role =
                    crate::term::Interpreted::named(name, indices).map_or_else(foreign, Role::Interpreted);
                let range = self.sort(*range)?;
                let key = (name.clone(), role.clone(), range);
                let symbol = self.foreign.entry(key).or_insert_with(|| add_symbol(terms, name, role, range));
                (Op::Apply(*symbol), range)
            }
            Head::Function { .. }
            | Head::Constructor { .. }
            | Head::Selector { .. }
            | Head::Tester { .. } => {
                return None;
            }
        };
        Some(terms.make(op, sort, arguments))
    }
}

fn add_symbol(terms: &mut Terms, name: &str, role: Role, range: SortId) -> SymbolId {
    let typings = smallvec![Typing { domain: smallvec![], range }];
    terms.signature.add_symbol(Symbol { name: name.into(), role, typings })
}

fn symbols_by_key(problem: &Problem) -> FxHashMap<SymbolKey, SymbolId> {
    let (signature, mut known) = (&problem.terms.signature, FxHashMap::default());
    for id in problem.reader.declared_symbols() {
        let symbol = signature.symbol(id);
        let key = |typing: &Typing| (SymbolKey::Declared(symbol.name.clone(), typing.domain.to_vec()), id);
        known.extend(symbol.typings.iter().map(key));
    }
    for id in (0..signature.symbol_count()).map(SymbolId::at) {
        if !matches!(signature.symbol(id).role, Role::Declared | Role::Foreign { .. } | Role::Interpreted(_))
        {
            known.insert(SymbolKey::OfDatatype(signature.symbol(id).role.clone()), id);
        }
    }
    known
}
