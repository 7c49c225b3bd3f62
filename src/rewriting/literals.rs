//! Sorts the literals of an implicant into axioms, hypotheses and goals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{DerivedEquation, Literals};
use super::axiom::{equations_of, is_disequation, read_sides, sides_of};
use super::budget::Spent;
use super::flat::Flat;
use super::store::{Bindings, Equation, EquationId, EquationOrigin, Store};
use crate::proof::Formula;
use crate::term::{Op, SortId, SortShape, TermId, Terms};

#[derive(Default)]
pub struct LiteralReader {
    equations: FxHashMap<Formula, Vec<EquationId>>,
    literals: Vec<Formula>,
    /// The equations that the search has been given for these literals.
    told: FxHashSet<[Flat; 2]>,
}

impl LiteralReader {
    /// Terms of the user's own sorts are shared only if it `shares_all`: they matter to instantiation alone.
    pub fn read(
        &mut self,
        store: &mut Store,
        terms: &Terms,
        literals: &[Formula],
        shares_all: bool,
    ) -> Result<Literals, Spent> {
        if self.literals != literals {
            self.told.clear();
            self.literals = literals.to_vec();
        }
        read_units(store, terms);
        let (mut read, mut seen) = (Literals::default(), FxHashSet::default());
        for &literal in literals {
            store.flats.budget.spend(1)?;
            if let Op::Forall(_) = terms.op(literal.term()) {
                read.axioms.extend(self.equations_of(store, terms, literal));
                continue;
            }
            let Ok([left, right]) = read_sides(&mut store.flats, terms, literal, &[]) else { continue };
            if is_disequation(terms, literal) {
                let sides = sides_of(terms, literal);
                read.goals.push([(sides[0], left), (sides[1], right)]);
            } else {
                read.hypotheses.extend(self.equations_of(store, terms, literal));
            }
            for &argument in terms.arguments(literal.term()) {
                let is_own_sort = terms.signature.sort(terms.sort(argument)).shape == SortShape::Declared;
                let shared = shared_parts(terms, argument)
                    .into_iter()
                    .filter(|&it| (shares_all || !is_own_sort) && seen.insert(it));
                read.shared.extend(shared.filter_map(|term| Some((term, store.flats.known(term)?))));
            }
        }
        Ok(read)
    }

    fn equations_of(&mut self, store: &mut Store, terms: &Terms, literal: Formula) -> &[EquationId] {
        self.equations.entry(literal).or_insert_with(|| equations_in(store, terms, literal, false).0)
    }

    pub fn is_news(&mut self, finding: &DerivedEquation) -> bool {
        self.told.insert(finding.sides.map(|side| side.1))
    }
}

/// Normalisation finds a unit among the terms that have been read.
pub fn read_units(store: &mut Store, terms: &Terms) {
    for unit in store.flats.laws.symbols().into_iter().filter_map(|(_, laws)| laws.unit) {
        _ = store.flats.read(terms, unit, &[]);
    }
}

/// The equations of a true quantifier, equality or predicate, and whether they say all that it does.
pub fn equations_in(
    store: &mut Store,
    terms: &Terms,
    literal: Formula,
    is_directed: bool,
) -> (Vec<EquationId>, bool) {
    let (equations, is_whole) = match (terms.op(literal.term()), literal.is_negated()) {
        (Op::Forall(_), false) => {
            // An axiom is read once, so the budget must not cut it short.
            let budget = &mut store.flats.budget;
            let limit = std::mem::replace(&mut budget.limit, budget.spent + 100_000);
            let read = equations_of(&mut store.flats, terms, literal.term(), is_directed);
            store.flats.budget.limit = limit;
            read
        }
        (Op::Equal, false) | (Op::Apply(_), _) => {
            let (variables, origin) = (Bindings::new(), EquationOrigin::Hypothesis(literal));
            let sides = read_sides(&mut store.flats, terms, literal, &[]).ok();
            (
                sides
                    .map(|sides| Equation { sides, variables, conditions: vec![], origin })
                    .into_iter()
                    .collect(),
                sides.is_some(),
            )
        }
        _ => (vec![], false),
    };
    (equations.into_iter().map(|equation| store.add_equation(equation)).collect(), is_whole)
}

/// The atoms of a sum, or else the term itself, unless it is a formula.
fn shared_parts(terms: &Terms, term: TermId) -> Vec<TermId> {
    match terms.is_linear(term) {
        true => terms
            .linear_form_above(term, |_| false)
            .map_or(vec![], |it| it.atoms.iter().map(|it| it.0).collect()),
        false if terms.sort(term) == SortId::BOOL => vec![],
        false => vec![term],
    }
}
