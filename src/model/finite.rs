//! What makes a quantifier true in a model: sorts with few elements, and symbols with a definition.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::stack::deep;
use crate::term::{Op, SortId, SymbolId, TermId, Terms};

/// Definitions in terms of others can unfold to exponentially many terms.
const MOST_UNFOLDED: usize = 2_000_000;

/// An instance counts as one more for so many variables and arguments in the body.
const PARTS_PER_INSTANCE: u64 = 32;

#[derive(Clone, Debug, Default)]
pub struct Finite {
    /// For each declared kind that is finite, a constant for each element. The model lists these as witnesses.
    pub elements: Vec<(SortId, Vec<TermId>)>,
    pub definitions: Definitions,
}

impl Finite {
    pub fn new(
        terms: &mut Terms,
        sizes: impl Iterator<Item = (SortId, u32)>,
        definitions: Definitions,
    ) -> Self {
        let constants = |(kind, size): (SortId, u32)| {
            // The witnesses of a formula that no input has.
            let body = terms.make(Op::Distinct, SortId::BOOL, &[TermId::TRUE]);
            let quantifier = terms.forall(vec![kind; size as usize], body);
            (kind, terms.witnesses(quantifier))
        };
        Self { elements: sizes.map(constants).collect(), definitions }
    }

    pub fn is_element(&self, term: TermId) -> bool {
        self.elements.iter().any(|(_, elements)| elements.contains(&term))
    }

    /// A term for each value of `Bool`, of a finite declared sort, or of an enumeration.
    pub fn values(&self, terms: &mut Terms, sort: SortId) -> Option<Vec<TermId>> {
        if sort == SortId::BOOL {
            return Some(vec![TermId::FALSE, TermId::TRUE]);
        } else if let Some((_, elements)) = self.elements.iter().find(|it| it.0 == terms.signature.kind(sort))
        {
            return Some(elements.clone());
        }
        let enumeration = terms.signature.datatype(sort).filter(|it| it.is_enumeration)?.clone();
        Some(enumeration.constructors.iter().map(|it| terms.apply(it.symbol, &[])).collect())
    }

    /// The terms at which a closed quantifier is evaluated, unless they are over `most`. A variable whose values
    /// are not listed takes its witness, which has no value: the body must be true whatever that is.
    pub fn rows(&self, terms: &mut Terms, quantifier: TermId, most: u64) -> Option<Vec<Vec<TermId>>> {
        let witnesses = terms.witnesses(quantifier);
        let column = |witness| self.values(terms, terms.sort(witness)).unwrap_or_else(|| vec![witness]);
        Self::product(&witnesses.into_iter().map(column).collect::<Vec<_>>(), most)
    }

    /// For how many instances of a small quantifier one instance of this one counts.
    pub fn instance_weight(terms: &Terms, quantifier: TermId) -> u64 {
        let (mut seen, mut stack) = (FxHashSet::default(), terms.arguments(quantifier).to_vec());
        let mut parts = terms.variables(quantifier).len() as u64;
        while let Some(term) = stack.pop() {
            if terms.free_variables(term) > 0 && seen.insert(term) {
                parts += terms.arguments(term).len() as u64;
                stack.extend(terms.arguments(term));
            }
        }
        1 + parts / PARTS_PER_INSTANCE
    }

    /// Each choice of one term from each column, unless they are over `most`.
    pub fn product(columns: &[Vec<TermId>], most: u64) -> Option<Vec<Vec<TermId>>> {
        let count = columns.iter().fold(1u64, |count, column| count.saturating_mul(column.len() as u64));
        let row = |mut number: usize| {
            let digit = |column: &Vec<TermId>| {
                let rest = number / column.len();
                column[std::mem::replace(&mut number, rest) % column.len()]
            };
            columns.iter().map(digit).collect()
        };
        (count <= most).then(|| (0..count as usize).map(row).collect())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Definitions {
    /// Over the parameters, of which the last has the index 0. No body has a defined symbol.
    pub bodies: BTreeMap<SymbolId, TermId>,
    unfolded: FxHashMap<TermId, TermId>,
    /// How many terms the unfolding has made.
    made: usize,
}

impl Definitions {
    /// The term with each defined symbol replaced by its body, unless that grows too large. A symbol must be
    /// defined before a term that has it is unfolded.
    pub fn unfold(&mut self, terms: &mut Terms, term: TermId) -> Option<TermId> {
        if self.bodies.is_empty()
            || terms.arguments(term).is_empty()
            || matches!(terms.op(term), Op::Witness(_))
        {
            return Some(term);
        } else if let Some(&unfolded) = self.unfolded.get(&term) {
            return Some(unfolded);
        }
        let arguments = terms.arguments(term).to_vec().into_iter();
        let arguments =
            deep(|| arguments.map(|argument| self.unfold(terms, argument)).collect::<Option<Vec<_>>>())?;
        let body = if let Op::Apply(symbol) = terms.op(term) { self.bodies.get(&symbol) } else { None };
        let before = terms.count();
        let unfolded = match body {
            None => terms.rebuild(term, &arguments),
            Some(&body) => replace_loose(terms, body, &mut |terms, index, _, depth| {
                let argument = arguments[arguments.len() - 1 - index as usize];
                if depth == 0 {
                    return Some(argument);
                }
                replace_loose(terms, argument, &mut |terms, index, sort, inner| {
                    Some(terms.make(Op::Variable(index + inner + depth), sort, &[]))
                })
            })?,
        };
        self.made += terms.count() - before;
        self.unfolded.insert(term, unfolded);
        (self.made <= MOST_UNFOLDED).then_some(unfolded)
    }
}

type Replace<'a> = &'a mut dyn FnMut(&mut Terms, u32, SortId, u32) -> Option<TermId>;

/// Replaces each variable that is not bound in `root`. `replace` gets its index as seen from the root, its sort,
/// and the number of variables that are bound around it.
pub fn replace_loose(terms: &mut Terms, root: TermId, replace: Replace) -> Option<TermId> {
    fn visit(
        terms: &mut Terms,
        key: (TermId, u32),
        known: &mut FxHashMap<(TermId, u32), TermId>,
        replace: Replace,
    ) -> Option<TermId> {
        let (term, depth) = key;
        if terms.free_variables(term) <= depth {
            return Some(term);
        } else if let Op::Variable(index) = terms.op(term) {
            return replace(terms, index - depth, terms.sort(term), depth);
        } else if let Some(&image) = known.get(&key) {
            return Some(image);
        }
        let (inner, arguments) =
            (depth + terms.variables(term).len() as u32, terms.arguments(term).to_vec().into_iter());
        let arguments = deep(|| {
            arguments.map(|it| visit(terms, (it, inner), known, replace)).collect::<Option<Vec<_>>>()
        })?;
        Some(*known.entry(key).or_insert(terms.rebuild(term, &arguments)))
    }
    visit(terms, (root, 0), &mut FxHashMap::default(), replace)
}
