//! The shapes in which an assertion states a law.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Op, Role, SymbolId, TermId, Terms};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Statement {
    /// Where each argument goes.
    Permutation(Vec<usize>),
    Associative,
    AssociativeIfCommutative,
    Idempotent,
    /// `place` is the unit's among the two arguments.
    Unit {
        unit: TermId,
        place: usize,
    },
}

/// The leaves of a formula from left to right, each once, with whether it is positive.
pub(super) fn leaves(terms: &Terms, formula: TermId) -> impl Iterator<Item = (TermId, bool)> {
    conjuncts(terms, formula, true)
}

/// The leaves, but with each quantifier whole unless it `opens_quantifiers`.
pub fn conjuncts(
    terms: &Terms,
    formula: TermId,
    opens_quantifiers: bool,
) -> impl Iterator<Item = (TermId, bool)> {
    let (mut stack, mut seen) = (vec![(formula, true)], FxHashSet::default());
    std::iter::from_fn(move || {
        loop {
            let (term, is_positive) = stack.pop()?;
            let parts = terms.arguments(term).iter().rev();
            match (terms.op(term), is_positive) {
                _ if !seen.insert((term, is_positive)) => {}
                (Op::Not, _) => stack.extend(parts.map(|&part| (part, !is_positive))),
                (Op::Forall(_), true) if !opens_quantifiers => return Some((term, true)),
                (Op::And | Op::Forall(_), true) | (Op::Or, false) => {
                    stack.extend(parts.map(|&part| (part, is_positive)));
                }
                _ => return Some((term, is_positive)),
            }
        }
    })
}

pub(super) fn equation(terms: &Terms, (term, is_positive): (TermId, bool)) -> Option<[TermId; 2]> {
    let is_equation = is_positive && matches!(terms.op(term), Op::Equal | Op::Iff);
    terms.arguments(term).try_into().ok().filter(|_| is_equation)
}

pub(super) fn statements(terms: &Terms, assertion: TermId) -> impl Iterator<Item = (SymbolId, Statement)> {
    let open_leaves = leaves(terms, assertion).filter(|&(leaf, _)| terms.free_variables(leaf) > 0);
    let equations = open_leaves.filter_map(|leaf| equation(terms, leaf));
    equations.flat_map(|[left, right]| [(left, right), (right, left)]).filter_map(|(left, right)| {
        let Op::Apply(symbol) = terms.op(left) else { return None };
        let is_declared = terms.signature.symbol(symbol).role == Role::Declared;
        is_declared
            .then(|| Subject { terms, symbol }.statement(left, right))?
            .map(|statement| (symbol, statement))
    })
}

/// The symbol at the head of an equation's left side.
struct Subject<'a> {
    terms: &'a Terms,
    symbol: SymbolId,
}

impl Subject<'_> {
    fn statement(&self, left: TermId, right: TermId) -> Option<Statement> {
        if self.is_variable(right, true) {
            return self.absorption(self.operands(left)?, right);
        }
        self.permutation(left, right).or_else(|| self.regrouping(left, right))
    }

    /// Whether the term is a variable that ranges over all the symbol's typings.
    fn is_variable(&self, term: TermId, with_results: bool) -> bool {
        matches!(self.terms.op(term), Op::Variable(_))
            && self.terms.signature.bounds_typings(self.terms.sort(term), self.symbol, with_results)
    }

    fn arguments(&self, term: TermId) -> Option<&[TermId]> {
        (self.terms.op(term) == Op::Apply(self.symbol)).then(|| self.terms.arguments(term))
    }

    fn operands(&self, term: TermId) -> Option<[TermId; 2]> {
        self.arguments(term)?.try_into().ok()
    }

    fn absorption(&self, operands: [TermId; 2], variable: TermId) -> Option<Statement> {
        let Some(place) = operands.iter().position(|&operand| operand != variable) else {
            return Some(Statement::Idempotent);
        };
        let unit = operands[place];
        let is_unit = self.terms.free_variables(unit) == 0 && self.arguments(unit).is_none();
        (is_unit && operands[1 - place] == variable).then_some(Statement::Unit { unit, place })
    }

    fn permutation(&self, left: TermId, right: TermId) -> Option<Statement> {
        let (before, after) = (self.arguments(left)?, self.arguments(right)?);
        if left == right || !before.iter().all(|&argument| self.is_variable(argument, false)) {
            return None;
        }
        let mut places: FxHashMap<TermId, usize> = after.iter().copied().zip(0..).collect();
        before
            .iter()
            .map(|variable| places.remove(variable))
            .collect::<Option<_>>()
            .map(Statement::Permutation)
    }

    /// For `f` of a variable and of `f` of two more: the three in order, and the place of the lone one.
    fn three_variables(&self, term: TermId) -> Option<([TermId; 3], usize)> {
        let [first, second] = self.operands(term)?;
        let (variables @ [x, y, z], lone) = match self.operands(first) {
            Some([x, y]) => ([x, y, second], 2),
            None => self.operands(second).map(|[y, z]| ([first, y, z], 0))?,
        };
        let are_variables = variables.iter().all(|&variable| self.is_variable(variable, true));
        (are_variables && x != y && y != z && x != z).then_some((variables, lone))
    }

    fn regrouping(&self, left: TermId, right: TermId) -> Option<Statement> {
        let (before, lone_before) = self.three_variables(left)?;
        let (after, lone_after) = self.three_variables(right)?;
        let regroups = before[lone_before] != after[lone_after] && before.iter().all(|x| after.contains(x));
        regroups.then_some(if before == after {
            Statement::Associative
        } else {
            Statement::AssociativeIfCommutative
        })
    }
}
