//! Reads the equations in a quantified formula or a literal.
//!
//! Implications and `ite`s become conditions, tested in the order of evaluation, so that a recursive
//! definition is unfolded only where its guards are decided.

use rustc_hash::FxHashSet;

use super::flat::{Flat, Flats, MOST_VARIABLES, Unreadable};
use super::store::{Bindings, Condition, Equation, EquationOrigin};
use crate::proof::Formula;
use crate::term::{Op, Role, SortId, TermId, Terms};

/// The part of a body that has variables is walked as a tree.
pub const LARGEST_BODY: usize = 1_000;
const MOST_CASES: usize = 64;

/// Literals that decide a formula, and the value that they give it.
type Case = (Vec<Formula>, bool);

/// The two terms that a literal equates: the sides of an equality, or a predicate and its truth value.
pub fn sides_of(terms: &Terms, literal: Formula) -> [TermId; 2] {
    match terms.op(literal.term()) {
        Op::Equal => terms.sides_as_written(literal.term()),
        _ => [literal.term(), if literal.is_negated() { TermId::FALSE } else { TermId::TRUE }],
    }
}

pub fn is_disequation(terms: &Terms, literal: Formula) -> bool {
    literal.is_negated() && terms.op(literal.term()) == Op::Equal
}

pub fn read_sides(
    flats: &mut Flats,
    terms: &Terms,
    literal: Formula,
    branches: &[(TermId, bool)],
) -> Result<[Flat; 2], Unreadable> {
    let [left, right] = sides_of(terms, literal);
    Ok([flats.read(terms, left, branches)?, flats.read(terms, right, branches)?])
}

/// Equations that follow from a closed quantifier, and whether they say all that it does. If it `is_directed`,
/// an equivalence defines its left side.
pub fn equations_of(
    flats: &mut Flats,
    terms: &Terms,
    quantifier: TermId,
    is_directed: bool,
) -> (Vec<Equation>, bool) {
    let (sorts, body) = (terms.variables(quantifier), terms.arguments(quantifier)[0]);
    if sorts.len() > MOST_VARIABLES as usize / 2 || !is_small(flats, terms, body) {
        return (vec![], false);
    }
    let variables =
        sorts.iter().rev().enumerate().map(|(index, &sort)| flats.variable(index, sort)).collect();
    let mut reader = Reader {
        flats,
        terms,
        quantifier,
        is_directed,
        variables,
        equations: vec![],
        seen: FxHashSet::default(),
    };
    let is_whole = reader.consequences(Formula::of(terms, body), &[]).is_some();
    (reader.equations, is_whole)
}

fn is_small(flats: &mut Flats, terms: &Terms, body: TermId) -> bool {
    let (mut stack, mut size) = (vec![body], 0);
    while let Some(term) = stack.pop().filter(|_| size <= LARGEST_BODY) {
        size += 1;
        stack.extend(terms.arguments(term).iter().filter(|_| terms.free_variables(term) > 0));
    }
    flats.budget.spent += size as u64;
    size <= LARGEST_BODY
}

struct Reader<'a> {
    flats: &'a mut Flats,
    terms: &'a Terms,
    quantifier: TermId,
    is_directed: bool,
    variables: Bindings,
    equations: Vec<Equation>,
    seen: FxHashSet<(Formula, Vec<Formula>)>,
}

impl Reader<'_> {
    fn parts(&self, formula: Formula) -> Vec<Formula> {
        self.terms.arguments(formula.term()).iter().map(|&part| Formula::of(self.terms, part)).collect()
    }

    /// Adds the equations that hold if `formula` and the `conditions` do. `None` if some part gives none.
    fn consequences(&mut self, formula: Formula, conditions: &[Formula]) -> Option<()> {
        let is_closed_gate = self.terms.free_variables(formula.term()) == 0 && !self.is_atom(formula);
        if is_closed_gate || self.seen.len() > 4 * MOST_CASES {
            return None;
        } else if !self.seen.insert((formula, conditions.to_vec())) {
            return Some(());
        }
        let (parts, is_negated) = (self.parts(formula), formula.is_negated());
        let mut implied: Vec<(Formula, Vec<Formula>)> = vec![];
        match (self.terms.op(formula.term()), is_negated) {
            (Op::And, false) | (Op::Or, true) => {
                implied.extend(parts.iter().map(|it| (it.negated_if(is_negated), vec![])))
            }
            (Op::Or, false) | (Op::And, true) => {
                let (last, others) = parts.split_last()?;
                let unsettled =
                    self.cases_of_all(others, is_negated, 0)?.into_iter().filter(|case| case.1 == is_negated);
                implied.extend(unsettled.map(|case| (last.negated_if(is_negated), case.0)));
            }
            (Op::Ite, _) => {
                let branch = |holds: bool| parts[if holds { 1 } else { 2 }].negated_if(is_negated);
                implied.extend(self.cases(parts[0], 0)?.into_iter().map(|case| (branch(case.1), case.0)));
            }
            (Op::Iff, _) => {
                let weight = |it: &Formula| self.defined_size(*it);
                let [first, second] = [parts[0], parts[1]].map(|it| (weight(&it), it));
                let (defined, body) = if self.is_directed || first.0 >= second.0 {
                    (first.1, second.1)
                } else {
                    (second.1, first.1)
                };
                let cases = self.cases(body, 0)?.into_iter();
                implied.extend(
                    cases.map(|(literals, value)| (defined.negated_if(value == is_negated), literals)),
                );
            }
            (Op::Equal, false) | (Op::Apply(_), _) => return self.conclude(formula, conditions, &[]),
            _ => return None,
        }
        let outcomes =
            implied.into_iter().map(|(next, more)| self.consequences(next, &[conditions, &more].concat()));
        outcomes.fold(Some(()), Option::and)
    }

    /// How well an atom would do as the left side of an equivalence.
    fn defined_size(&self, atom: Formula) -> Option<usize> {
        let Op::Apply(symbol) = self.terms.op(atom.term()) else { return None };
        let arguments = self.terms.arguments(atom.term()).iter();
        let compound = arguments.filter(|&&argument| !self.terms.arguments(argument).is_empty());
        (self.terms.signature.symbol(symbol).role == Role::Declared).then(|| compound.count())
    }

    fn is_atom(&self, formula: Formula) -> bool {
        matches!(self.terms.op(formula.term()), Op::Equal | Op::Apply(_) | Op::Variable(_))
    }

    /// The leaves of a decision tree for the formula.
    fn cases(&mut self, formula: Formula, depth: usize) -> Option<Vec<Case>> {
        self.flats.budget.spent += 4;
        let parts = if self.is_atom(formula) { vec![] } else { self.parts(formula) };
        let mut cases = match self.terms.op(formula.term()) {
            _ if depth > MOST_CASES || self.flats.budget.spend(0).is_err() => return None,
            _ if self.is_atom(formula) => return Some(vec![(vec![formula], true), (vec![!formula], false)]),
            op @ (Op::True | Op::False) => vec![(vec![], op == Op::True)],
            op @ (Op::And | Op::Or) => self.cases_of_all(&parts, op == Op::And, depth)?,
            op @ (Op::Ite | Op::Iff) => {
                let branches = if op == Op::Ite { [parts[2], parts[1]] } else { [!parts[1], parts[1]] };
                let first = self.cases(parts[0], depth + 1)?;
                self.continued(first, |value| Some(branches[usize::from(value)]), depth)?
            }
            _ => return None,
        };
        cases.iter_mut().for_each(|case| case.1 ^= formula.is_negated());
        Some(cases)
    }

    /// Evaluates the parts in turn, for as long as they have the value `neutral`.
    fn cases_of_all(&mut self, parts: &[Formula], neutral: bool, depth: usize) -> Option<Vec<Case>> {
        parts.iter().try_fold(vec![(vec![], neutral)], |cases, &part| {
            self.continued(cases, |value| (value == neutral).then_some(part), depth)
        })
    }

    /// Goes on in each case with the formula that `next` picks for its value, if any.
    fn continued(
        &mut self,
        cases: Vec<Case>,
        next: impl Fn(bool) -> Option<Formula>,
        depth: usize,
    ) -> Option<Vec<Case>> {
        let mut all = vec![];
        for (literals, value) in cases {
            let more = next(value).map_or(Some(vec![(vec![], value)]), |next| self.cases(next, depth + 1))?;
            all.extend(more.into_iter().map(|(more, value)| ([&literals[..], &more].concat(), value)));
        }
        (all.len() <= MOST_CASES).then_some(all)
    }

    fn conclude(
        &mut self,
        conclusion: Formula,
        literals: &[Formula],
        branches: &[(TermId, bool)],
    ) -> Option<()> {
        let sides = match read_sides(self.flats, self.terms, conclusion, branches) {
            Ok(sides) if self.equations.len() < MOST_CASES => sides,
            Err(Unreadable::Undecided(ite))
                if self.terms.sort(ite) != SortId::BOOL && self.equations.len() < MOST_CASES =>
            {
                let arguments = self.terms.arguments(ite);
                return self.cases(Formula::of(self.terms, arguments[0]), 0)?.into_iter().try_for_each(
                    |case| {
                        let chosen = [branches, &[(ite, case.1)]].concat();
                        self.conclude(conclusion, &[literals, &case.0].concat(), &chosen)
                    },
                );
            }
            _ => return None,
        };
        let conditions = literals.iter().map(|&literal| {
            let sides = read_sides(self.flats, self.terms, literal, &[]).ok()?;
            Some(Condition { sides, are_equal: !is_disequation(self.terms, literal), literal })
        });
        let conditions = conditions.collect::<Option<_>>()?;
        let origin =
            EquationOrigin::Axiom { quantifier: self.quantifier, conclusion, branches: branches.to_vec() };
        self.equations.push(Equation { sides, variables: self.variables.clone(), conditions, origin });
        Some(())
    }
}
