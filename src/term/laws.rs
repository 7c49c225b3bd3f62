//! Recognises the laws of symbols among the assertions, as "Laws" in docs/certificate.md says.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::statement::{Statement, equation, leaves, statements};
use super::{Op, SymbolId, TermId, Terms};

/// The laws of a symbol that are built in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laws {
    pub associative: bool,
    pub commutative: bool,
    pub idempotent: bool,
    pub unit: Option<TermId>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LawBook {
    /// By symbol, up to the last one with a law.
    laws: Vec<Laws>,
}

impl LawBook {
    /// The assertions come in the order in which they were stated.
    pub fn recognise(terms: &Terms, assertions: &[TermId]) -> Self {
        let mut stated: BTreeMap<SymbolId, Vec<Statement>> = BTreeMap::new();
        for &assertion in assertions.iter().filter(|&&assertion| terms.has_quantifier(assertion)) {
            for (symbol, statement) in statements(terms, assertion) {
                stated.entry(symbol).or_default().push(statement);
            }
        }
        let mut book = Self::default();
        for (symbol, statements) in stated {
            let laws = Laws::from_statements(&statements);
            if laws != Laws::default() {
                book.laws.resize(symbol.index(), Laws::default());
                book.laws.push(laws);
            }
        }
        book
    }

    #[inline]
    pub fn of(&self, symbol: SymbolId) -> Laws {
        self.laws.get(symbol.index()).copied().unwrap_or_default()
    }

    /// The symbols that have a law, in the order of declaration.
    pub fn symbols(&self) -> Vec<(SymbolId, Laws)> {
        let all = (0..).map(SymbolId).zip(self.laws.iter().copied());
        all.filter(|&(_, laws)| laws != Laws::default()).collect()
    }

    /// Whether every leaf of `formula` is an equation that holds by the built-in laws alone.
    pub fn covers(&self, terms: &Terms, formula: TermId) -> bool {
        leaves(terms, formula)
            .all(|leaf| equation(terms, leaf).is_some_and(|sides| self.equates(terms, sides)))
    }

    /// Whether a leaf of `assertion` states a law of `symbol`.
    pub fn is_source(&self, terms: &Terms, symbol: SymbolId, assertion: TermId) -> bool {
        terms.has_quantifier(assertion) && statements(terms, assertion).any(|(subject, _)| subject == symbol)
    }

    fn equates(&self, terms: &Terms, sides: [TermId; 2]) -> bool {
        sides.into_iter().any(|side| {
            let Op::Apply(symbol) = terms.op(side) else { return false };
            let laws = self.of(symbol);
            let [left, right] = sides.map(|side| match laws {
                Laws { associative: true, commutative: true, .. } => bag(terms, symbol, laws, side),
                Laws { associative: true, .. } => word(terms, symbol, laws, side),
                Laws { commutative: true, .. } if terms.op(side) == Op::Apply(symbol) => {
                    let mut arguments: Vec<_> =
                        terms.arguments(side).iter().map(|&argument| (argument, 1)).collect();
                    arguments.sort_unstable();
                    Some(arguments)
                }
                _ => None,
            });
            left.is_some() && left == right
        })
    }
}

impl Laws {
    fn from_statements(statements: &[Statement]) -> Self {
        let commutative = is_commutative(statements);
        let associative = statements.contains(&Statement::Associative)
            || (commutative && statements.contains(&Statement::AssociativeIfCommutative));
        let units = statements.iter().filter_map(|statement| match *statement {
            Statement::Unit { unit, place } if associative => Some((unit, place)),
            _ => None,
        });
        let stated: FxHashSet<_> = units.clone().collect();
        let mut counting = units.filter(|&(unit, place)| commutative || stated.contains(&(unit, 1 - place)));
        Self {
            associative,
            commutative,
            idempotent: associative && commutative && statements.contains(&Statement::Idempotent),
            unit: counting.next().map(|(unit, _)| unit),
        }
    }
}

/// Whether the stated swaps and their conjugates connect all argument places.
fn is_commutative(statements: &[Statement]) -> bool {
    let permutations: Vec<&[usize]> = statements
        .iter()
        .filter_map(
            |statement| if let Statement::Permutation(images) = statement { Some(&images[..]) } else { None },
        )
        .collect();
    let Some(arity) = permutations.first().map(|images| images.len()) else { return false };
    let mut swaps: Vec<[usize; 2]> = permutations
        .iter()
        .filter_map(|images| {
            (0..arity).filter(|&place| images[place] != place).collect::<Vec<_>>().try_into().ok()
        })
        .collect();
    let (mut classes, mut joined): (Vec<usize>, usize) = ((0..arity).collect(), 1);
    // A swap within a class is a product of those that joined the class, and so are its conjugates.
    while let Some([first, second]) = swaps.pop() {
        let (from, to) = (classes[first], classes[second]);
        if from != to {
            classes.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
            joined += 1;
            swaps.extend(permutations.iter().map(|images| [images[first], images[second]]));
        }
    }
    joined == arity
}

/// The factors with their counts, unless a count overflows. Products are shared, so each is opened
/// once, after all that contain it.
fn bag(terms: &Terms, symbol: SymbolId, laws: Laws, product: TermId) -> Option<Vec<(TermId, u64)>> {
    let (mut open, mut factors) = (BTreeMap::from([(product, 1u64)]), vec![]);
    while let Some((term, count)) = open.pop_last() {
        let count = if laws.idempotent { 1 } else { count };
        if terms.op(term) == Op::Apply(symbol) {
            for &argument in terms.arguments(term) {
                let total = open.entry(argument).or_default();
                *total = total.checked_add(count)?;
            }
        } else if Some(term) != laws.unit {
            factors.push((term, count));
        }
    }
    Some(factors)
}

/// The factors in order, unless there are too many to list.
fn word(terms: &Terms, symbol: SymbolId, laws: Laws, product: TermId) -> Option<Vec<(TermId, u64)>> {
    const MOST_STEPS: usize = 1 << 20;
    let (mut open, mut factors) = (vec![product], vec![]);
    for _ in 0..MOST_STEPS {
        match open.pop() {
            None => return Some(factors),
            Some(term) if terms.op(term) == Op::Apply(symbol) => open.extend(terms.arguments(term)),
            Some(term) => factors.extend((Some(term) != laws.unit).then_some((term, 1))),
        }
    }
    None
}
