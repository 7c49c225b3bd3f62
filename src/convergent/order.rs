//! A total order on canonical terms. It reads their structure and the precedence, and never their
//! ids, which depend on the order of the equations.

use std::cmp::Ordering;

use crate::term::{Op, Rational, SymbolId, TermId, Terms};

pub struct TermOrder {
    ranks: Vec<usize>,
}

impl TermOrder {
    /// The symbols of datatypes are above those of the precedence.
    pub fn new(terms: &Terms, precedence: &[SymbolId]) -> Self {
        let mut ranks: Vec<usize> = (precedence.len()..).take(terms.signature.symbol_count()).collect();
        for (rank, symbol) in precedence.iter().enumerate() {
            ranks[symbol.index()] = rank;
        }
        Self { ranks }
    }

    pub fn rank(&self, symbol: SymbolId) -> usize {
        self.ranks[symbol.index()]
    }

    /// Numbers, then constants, names and applications. A sum stands where its largest atom does.
    pub fn compare(&self, terms: &Terms, mut left: TermId, mut right: TermId) -> Ordering {
        // Terms are shared, so the first arguments that differ decide.
        while left != right {
            let (lefts, rights) = (&[left], &[right]);
            if terms.is_linear(left) || terms.is_linear(right) {
                let (lefts, rights) = (summands(terms, lefts), summands(terms, rights));
                let mut pairs =
                    lefts.iter().zip(rights).map(|(&a, &b)| (monomial(terms, a), monomial(terms, b)));
                (left, right) = match pairs.find(|(first, second)| first != second) {
                    Some(((Some(first), _), (Some(second), _))) if first != second => (first, second),
                    Some(((first, a), (second, b))) => {
                        return (first.is_some(), a).cmp(&(second.is_some(), b));
                    }
                    None => return lefts.len().cmp(&rights.len()),
                };
            } else {
                let by_head = self.head(terms, left).cmp(&self.head(terms, right));
                let mut pairs = terms.arguments(left).iter().zip(terms.arguments(right));
                (left, right) = match pairs.find(|(first, second)| first != second) {
                    Some((&first, &second)) if by_head.is_eq() => (first, second),
                    _ => return by_head,
                };
            }
        }
        Ordering::Equal
    }

    fn head(&self, terms: &Terms, term: TermId) -> (u8, usize) {
        match terms.op(term) {
            Op::Apply(symbol) if terms.arguments(term).is_empty() => (0, self.rank(symbol)),
            Op::Name(number) => (1, number as usize),
            Op::Apply(symbol) => (2, self.rank(symbol)),
            _ => unreachable!("a plain term that is not linear is a name or an application"),
        }
    }
}

fn summands<'a>(terms: &'a Terms, term: &'a [TermId; 1]) -> &'a [TermId] {
    if terms.op(term[0]) == Op::Plus { terms.arguments(term[0]) } else { term }
}

/// The atom of a canonical summand, unless it is a number, and its coefficient.
fn monomial(terms: &Terms, summand: TermId) -> (Option<TermId>, Rational) {
    let number = |term| terms.as_number(term).cloned().unwrap_or(Rational::ONE);
    let (atom, coefficient) = match (terms.op(summand), terms.arguments(summand)) {
        (Op::Number(_), _) => return (None, number(summand)),
        (Op::Minus, &[atom]) => (atom, Rational::MINUS_ONE),
        (Op::Times, &[factor, atom]) => (atom, number(factor)),
        _ => (summand, Rational::ONE),
    };
    (Some(if terms.op(atom) == Op::ToReal { terms.arguments(atom)[0] } else { atom }), coefficient)
}
