//! Unification modulo the laws: Stickel's algorithm for bags, and Plotkin's, cut off, for words.

use smallvec::SmallVec;

use super::diophantine::{MinimalSolution, minimal_solutions};
use crate::rewriting::flat::{Flat, FlatHead, Flats, MOST_VARIABLES, Part, Parts, difference};
use crate::rewriting::store::Bindings;
use crate::stack::deep;
use crate::term::SortId;

const MOST_UNIFIERS: usize = 256;
/// Substitution walks a term as a tree, and each binding may double it.
const LARGEST_VALUE: u32 = 2_000;
/// Words can have infinitely many most general unifiers, so a unifier splits only so many variables.
const MOST_SPLITS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub struct UnificationProblem {
    pub sides: [Flat; 2],
    /// The head under which the sides are products, where one may have `leftovers`.
    pub product: Option<FlatHead>,
    /// Whether each side may keep factors that the other does not have: in a word, at its end.
    pub leftovers: [bool; 2],
}

impl UnificationProblem {
    pub fn exact(left: Flat, right: Flat) -> Self {
        Self { sides: [left, right], product: None, leftovers: [false; 2] }
    }
}

#[derive(Clone)]
struct State {
    problems: SmallVec<[UnificationProblem; 4]>,
    /// Every variable so far, by index.
    variables: Bindings,
    /// The value of each variable of the question.
    values: Bindings,
    splits: u32,
}

/// Values for `variables`, which are all that occur, listed by index. A spent budget cuts the list short.
pub fn unifiers(flats: &mut Flats, problem: UnificationProblem, variables: &[Flat]) -> Vec<Bindings> {
    let state = State {
        problems: [problem][..].into(),
        variables: variables.into(),
        values: variables.into(),
        splits: 0,
    };
    let mut unifier = Unifier { flats, found: vec![] };
    unifier.solve(state);
    let Unifier { flats, mut found } = unifier;
    found
        .retain(|values| values.iter().zip(variables).all(|(&value, &it)| flats.fits(value, flats[it].sort)));
    found
}

/// A quick test that all unifiable terms pass.
fn may_unify(flats: &Flats, left: Flat, right: Flat) -> bool {
    let is_variable = |flat| flats.as_variable(flat).is_some();
    let are_ground = flats.is_ground(left) && flats.is_ground(right);
    left == right
        || is_variable(left)
        || is_variable(right)
        || (!are_ground && flats[left].head == flats[right].head)
}

struct Unifier<'a> {
    flats: &'a mut Flats,
    found: Vec<Bindings>,
}

/// An unknown of a bag's equation: a factor, or what a side has left over.
type Column = Option<Flat>;

impl Unifier<'_> {
    fn is_done(&mut self) -> bool {
        self.found.len() >= MOST_UNIFIERS || self.flats.budget.spend(2).is_err()
    }

    fn solve(&mut self, mut state: State) {
        while !self.is_done() {
            // Products branch, so they wait until the other problems have narrowed them.
            let is_product = |it: &UnificationProblem| {
                it.product.is_some() || it.sides.iter().all(|&it| self.flats[it].head.is_product())
            };
            let Some(last) = state.problems.len().checked_sub(1) else {
                return self.found.extend((!self.found.contains(&state.values)).then_some(state.values));
            };
            let problem =
                state.problems.remove(state.problems.iter().rposition(|it| !is_product(it)).unwrap_or(last));
            let [left, right] = problem.sides;
            let is_going_on = match problem.product.unwrap_or(self.flats[left].head) {
                _ if left == right => true,
                _ if problem.product.is_none() && !may_unify(self.flats, left, right) => false,
                _ if problem.product.is_none() && self.flats.as_variable(right).is_some() => {
                    self.bind(&mut state, right, left)
                }
                FlatHead::Variable(_) => self.bind(&mut state, left, right),
                head @ FlatHead::Bag(_) => return deep(|| self.bags(state, head, problem)),
                head @ FlatHead::Word(_) => return deep(|| self.words(state, head, problem)),
                head => {
                    let [ours, mut theirs] =
                        problem.sides.map(|side| Parts::from_slice(self.flats.parts(side)));
                    let are_alike =
                        ours.len() == theirs.len() && ours.iter().zip(&theirs).all(|(a, b)| a.1 == b.1);
                    let pairs = |theirs: Parts| {
                        ours.iter().zip(theirs).map(|(a, b)| UnificationProblem::exact(a.0, b.0))
                    };
                    if let FlatHead::Commutative(_) = head {
                        let mut other = state.clone();
                        other.problems.extend(pairs(theirs.clone()));
                        deep(|| self.solve(other));
                        theirs.reverse();
                    }
                    state.problems.extend(pairs(theirs));
                    are_alike
                }
            };
            if !is_going_on {
                return;
            }
        }
    }

    fn bind(&mut self, state: &mut State, mut variable: Flat, mut value: Flat) -> bool {
        if self.flats.has_variables_of(value, variable) {
            return false;
        } else if self.flats.as_variable(value).is_some()
            && !self.flats.fits(value, self.flats[variable].sort)
        {
            (variable, value) = (value, variable);
        }
        let replaced = |&other: &Flat| if other == variable { value } else { other };
        let values: Bindings = state.variables.iter().map(replaced).collect();
        for flat in state.problems.iter_mut().flat_map(|it| &mut it.sides).chain(&mut state.values) {
            if self.flats.has_variables_of(*flat, variable) {
                *flat = self.flats.substitute(*flat, &values);
                if self.flats[*flat].size > LARGEST_VALUE && !self.flats.is_ground(*flat) {
                    return false;
                }
            }
        }
        true
    }

    fn new_variable(&mut self, state: &mut State, sort: SortId) -> Option<Flat> {
        let index = state.variables.len();
        (index < MOST_VARIABLES as usize).then(|| state.variables.push(self.flats.variable(index, sort)))?;
        Some(state.variables[index])
    }

    fn words(&mut self, state: State, head: FlatHead, problem: UnificationProblem) {
        let sort = self.flats[problem.sides[0]].sort;
        let words = problem.sides.map(|side| self.flats.factors(head, side));
        let firsts = [words[0][0].0, words[1][0].0];
        let mut next = state.clone();
        match [words[0].len() > 1, words[1].len() > 1] {
            [true, true] => {
                let sides = words.each_ref().map(|word| self.flats.make(head, sort, &word[1..]));
                next.problems.push(UnificationProblem { sides, product: Some(head), ..problem });
            }
            [ours, theirs] if (ours && !problem.leftovers[0]) || (theirs && !problem.leftovers[1]) => {
                next.problems.push(UnificationProblem::exact(Flat::TRUE, Flat::FALSE));
            }
            _ => {}
        }
        next.problems.push(UnificationProblem::exact(firsts[0], firsts[1]));
        self.solve(next);
        for (side, variable) in firsts.into_iter().enumerate() {
            let (letter, mut next) = (firsts[1 - side], state.clone());
            let may_go_on = words[1 - side].len() > 1 || problem.leftovers[side];
            if self.flats.as_variable(variable).is_none() || variable == letter || !may_go_on {
                continue;
            }
            // The variable takes the other side's first letter, and more. On a closed word that ends by itself.
            next.splits += u32::from(!self.flats.is_ground(problem.sides[1 - side]));
            let Some(rest) = self.new_variable(&mut next, self.flats[variable].sort) else { continue };
            let value = self.flats.make(head, sort, &[(letter, 1), (rest, 1)]);
            next.problems.push(UnificationProblem { product: Some(head), ..problem });
            if next.splits <= MOST_SPLITS && self.bind(&mut next, variable, value) {
                self.solve(next);
            }
        }
    }

    fn bags(&mut self, state: State, head: FlatHead, problem: UnificationProblem) {
        let [ours, theirs] = problem.sides.map(|side| self.flats.factors(head, side));
        let (mut columns, mut coefficients): (Vec<Column>, Vec<i64>) = (vec![], vec![]);
        for (side, (bag, other, sign)) in [(&ours, &theirs, 1), (&theirs, &ours, -1)].into_iter().enumerate()
        {
            let extension = problem.leftovers[1 - side].then_some((None, 1));
            for (column, count) in difference(bag, other).iter().map(|it| (Some(it.0), it.1)).chain(extension)
            {
                columns.push(column);
                coefficients.push(sign * i64::from(count));
            }
        }
        let flats = &mut *self.flats;
        let rigid: Vec<Column> =
            columns.iter().map(|it| it.filter(|&it| flats.as_variable(it).is_none())).collect();
        let mut budget = flats.budget.clone();
        // A factor that is no variable takes one copy of one new unknown, with factors that are like it.
        let may_grow = |vector: &[u32], place: usize| {
            let others = rigid.iter().zip(vector).filter_map(|(other, &count)| other.filter(|_| count > 0));
            rigid[place].is_none_or(|factor| {
                vector[place] == 0 && others.into_iter().all(|it| may_unify(flats, factor, it))
            })
        };
        let mut basis = minimal_solutions(&coefficients, may_grow, &mut budget);
        flats.budget = budget;
        basis.retain(|solution| {
            solution.iter().zip(&columns).any(|(&count, column)| count > 0 && column.is_some())
        });
        // Solutions that stay inside both sides come first, and are taken first.
        basis.sort_by_key(|solution| {
            solution.iter().zip(&columns).any(|(&count, it)| count > 0 && it.is_none())
        });
        let sort = flats[problem.sides[0]].sort;
        self.subsets(&Equation { head, sort, columns, rigid, basis, state }, &mut vec![], 0);
    }

    /// Tries each subset of the basis that gives every variable something, and every other factor one thing.
    fn subsets(&mut self, equation: &Equation, chosen: &mut Vec<usize>, next: usize) {
        let Equation { columns, rigid, basis, .. } = equation;
        let is_given = |place: usize| chosen.iter().any(|&solution| basis[solution][place] > 0);
        let can_be_given = |place: usize| is_given(place) || basis[next..].iter().any(|it| it[place] > 0);
        self.flats.budget.spent += columns.len() as u64 / 2;
        if self.is_done() || !(0..columns.len()).all(|place| columns[place].is_none() || can_be_given(place))
        {
            return;
        }
        let Some(solution) = basis.get(next) else {
            return self.narrowed(equation, chosen).into_iter().for_each(|state| self.solve(state));
        };
        let is_allowed =
            !(0..columns.len()).any(|place| rigid[place].is_some() && solution[place] > 0 && is_given(place));
        deep(|| self.subsets(equation, chosen, next + 1));
        if is_allowed {
            chosen.push(next);
            deep(|| self.subsets(equation, chosen, next + 1));
            chosen.pop();
        }
    }

    fn narrowed(&mut self, equation: &Equation, chosen: &[usize]) -> Option<State> {
        let Equation { head, sort, ref columns, ref rigid, ref basis, .. } = *equation;
        let (mut state, mut shares) = (equation.state.clone(), vec![Vec::<Part>::new(); columns.len()]);
        for solution in chosen.iter().map(|&place| &basis[place]) {
            let first = |columns: &[Column]| {
                columns.iter().zip(solution).find_map(|(it, &count)| it.filter(|_| count > 0))
            };
            let value = match first(rigid) {
                Some(factor) => factor,
                None => self.new_variable(&mut state, self.flats[first(columns)?].sort)?,
            };
            shares.iter_mut().zip(solution).for_each(|(share, &count)| share.push((value, count)));
        }
        for (column, share) in columns.iter().zip(shares) {
            state
                .problems
                .extend(column.map(|it| UnificationProblem::exact(self.flats.make(head, sort, &share), it)));
        }
        Some(state)
    }
}

/// Two bags that are to be equal, as an equation between the numbers of copies of any one factor.
struct Equation {
    head: FlatHead,
    sort: SortId,
    columns: Vec<Column>,
    /// The columns that are factors other than variables.
    rigid: Vec<Column>,
    basis: Vec<MinimalSolution>,
    state: State,
}
