//! Recognises the laws of symbols among the assertions, as "Laws and products" in docs/certificate.md says.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::statement::{Statement, equation, leaves, statements};
use super::{Bag, Op, SymbolId, TermId, Terms};

/// The laws of a symbol that are built in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laws {
    pub associative: bool,
    pub commutative: bool,
    pub idempotent: bool,
    pub unit: Option<TermId>,
}

#[derive(Clone, Debug, Default)]
pub struct LawTable {
    laws: FxHashMap<SymbolId, Laws>,
    /// The symbols whose laws the assertions state, in the order of declaration.
    stated: Vec<SymbolId>,
    /// The symbols that have laws by their meaning, among the first `symbols_read` undeclared ones.
    standard: Vec<SymbolId>,
    symbols_read: usize,
}

/// The laws of the standard symbols are the same in every book, whether or not it has come across them.
impl PartialEq for LawTable {
    fn eq(&self, other: &Self) -> bool {
        self.stated == other.stated && self.stated.iter().all(|&symbol| self.of(symbol) == other.of(symbol))
    }
}

impl Eq for LawTable {}

impl LawTable {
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
                book.set(symbol, laws);
                book.stated.push(symbol);
            }
        }
        book
    }

    fn set(&mut self, symbol: SymbolId, laws: Laws) {
        self.laws.insert(symbol, laws);
    }

    /// Adds the laws of the standard symbols that have been made since the last call.
    #[inline]
    pub fn add_standard(&mut self, terms: &mut Terms) {
        while let Some(&symbol) = terms.signature.undeclared().get(self.symbols_read) {
            self.symbols_read += 1;
            if let Some(laws) = terms.standard_laws(symbol) {
                self.set(symbol, laws);
                self.standard.push(symbol);
            }
        }
    }

    /// The book without the standard symbols, whose values in a model come from their theories.
    pub fn stated(&self) -> Self {
        let mut book = Self { stated: self.stated.clone(), ..Self::default() };
        self.stated.iter().for_each(|&symbol| book.set(symbol, self.of(symbol)));
        book
    }

    #[inline]
    pub fn of(&self, symbol: SymbolId) -> Laws {
        self.laws.get(&symbol).copied().unwrap_or_default()
    }

    /// The declared symbols that have a law, in the order of declaration, and then the standard ones.
    pub fn symbols(&self) -> Vec<(SymbolId, Laws)> {
        self.stated.iter().chain(&self.standard).map(|&symbol| (symbol, self.of(symbol))).collect()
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
        let by_head_of = |side| {
            let Op::Apply(symbol) = terms.op(side) else { return false };
            let [left, right] = sides.map(|side| self.canonical_parts(terms, symbol, side));
            left.is_some() && left == right
        };
        sides[0] == sides[1] || sides.into_iter().any(by_head_of)
    }

    /// What the laws of `symbol` leave of `term`, unless they say nothing of it.
    fn canonical_parts(&self, terms: &Terms, symbol: SymbolId, term: TermId) -> Option<Bag> {
        let laws = self.of(symbol);
        if laws.associative {
            let mut factors = self.factors(terms, symbol, term).ok()?;
            factors.iter_mut().filter(|_| laws.idempotent).for_each(|(_, count)| *count = 1);
            return Some(factors);
        }
        let mut arguments: Bag = terms.arguments(term).iter().map(|&argument| (argument, 1)).collect();
        arguments.sort_unstable();
        (laws.commutative && terms.op(term) == Op::Apply(symbol)).then_some(arguments)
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
