//! Unfailing Knuth-Bendix completion modulo the laws, smallest first, which can pause and go on.

mod deduce;
mod diophantine;
mod orient;
mod overlap;
pub(super) mod unify;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use orient::is_executable;

use super::budget::Spent;
use super::evaluate::collapse;
use super::flat::{Flat, FlatHead};
use super::matching::RuleMatcher;
use super::normalize::{NormalFormCache, Normalizer, RewriteError};
use super::order::PathOrder;
use super::precedence::cancellation;
use super::rules::{Rule, Rules, is_reducible};
use super::store::{EquationId, Rewritten, StepId, Store};
use super::unroll::unrollings;
use crate::term::SymbolId;

/// A critical pair that costs more to normalise is dropped.
const UNITS_PER_PAIR: u64 = 50_000;

/// Two terms that a step proves equal.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub sides: [Flat; 2],
    pub step: StepId,
    /// The equation that has just these sides, if there is one.
    stated: Option<EquationId>,
}

impl Pair {
    fn new(sides: [Flat; 2], step: StepId) -> Self {
        Self { sides, step, stated: None }
    }

    fn of(store: &mut Store, equation: EquationId) -> Self {
        Self { sides: store.equation(equation).sides, step: store.restate(equation), stated: Some(equation) }
    }
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Orient(Pair),
    /// Overlap the equation at this place with those from `next` on.
    Deduce {
        place: usize,
        next: usize,
    },
}

#[derive(Clone, Debug)]
struct Active {
    equation: EquationId,
    /// One, or two if the order does not orient it. None once it has been simplified away.
    rules: Vec<Rule>,
    /// A unit or idempotence law, which normalisation applies without a rule.
    is_built_in: bool,
    has_overlapped: bool,
}

#[derive(Debug)]
pub struct AxiomCompletion {
    rules: Rules,
    memory: NormalFormCache,
    active: Vec<Active>,
    /// Given equations and simplified rules. They come before all else, the last first.
    urgent: Vec<Pair>,
    tasks: Vec<Task>,
    /// Places in `tasks`, by weight and age.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// The abelian groups: each sum with its inverse.
    groups: Vec<(FlatHead, SymbolId)>,
    /// Equations without variables that the search may have a use for: `true = false`, and those on numbers.
    pub findings: Vec<Pair>,
    /// Whether the terms are large enough for recursions to be unrolled.
    pub unrolls: bool,
}

/// Runs `job` on a budget of its own, of `units`, unless the whole budget is spent already.
fn capped<T>(store: &mut Store, units: u64, job: impl FnOnce(&mut Store) -> T) -> Result<T, Spent> {
    let budget = &mut store.flats.budget;
    budget.spend(0)?;
    let limit = std::mem::replace(&mut budget.limit, budget.spent + units);
    let outcome = job(store);
    store.flats.budget.limit = limit;
    Ok(outcome)
}

impl AxiomCompletion {
    pub fn new(order: PathOrder) -> Self {
        Self {
            rules: Rules::default(),
            memory: NormalFormCache::new(order),
            active: vec![],
            urgent: vec![],
            tasks: vec![],
            queue: BinaryHeap::new(),
            groups: vec![],
            findings: vec![],
            unrolls: false,
        }
    }

    /// Takes equations to orient, before those that wait already.
    pub fn add(&mut self, store: &mut Store, equations: &[EquationId]) {
        let start = self.urgent.len();
        for &equation in equations.iter().rev() {
            if store.equation(equation).conditions.is_empty() {
                self.urgent.push(Pair::of(store, equation));
            } else {
                self.add_conditional(store, equation);
            }
        }
        let size = |pair: &Pair| pair.sides.map(|side| u64::from(store.flats[side].size)).iter().sum::<u64>();
        self.urgent[start..].sort_by_key(|pair| Reverse(size(pair)));
    }

    /// A conditional equation only rewrites. Its conditions may be what ends a recursion, so the order only advises.
    fn add_conditional(&mut self, store: &mut Store, equation: EquationId) {
        let rules = [false, true].map(|is_reversed| Rule::new(store, equation, is_reversed));
        let usable: Vec<Rule> = rules.into_iter().filter(|rule| is_executable(store, rule)).collect();
        let flats = &mut store.flats;
        let best = usable.into_iter().min_by_key(|rule| {
            (
                orient::has_computation(flats, rule.left),
                self.memory.order.is_greater(flats, rule.right, rule.left),
            )
        });
        best.into_iter().for_each(|rule| self.add_rule(store, rule));
    }

    /// Rules that shrink a term are tried before those that copy its parts.
    fn add_rule(&mut self, store: &Store, rule: Rule) {
        let size = |flat| i64::from(store.flats[flat].size);
        let cost = |rule: &Rule| {
            let growth =
                if rule.call.is_some() { -size(rule.left) } else { size(rule.right) - size(rule.left) };
            (rule.is_ordered, !store.flats.is_ground(rule.left), growth)
        };
        self.rules.add(&store.flats, rule, cost);
    }

    pub fn assume_apart(&mut self, pairs: Vec<[Flat; 2]>) {
        self.rules.set_apart(pairs);
    }

    /// The rules that rest on no hypothesis, and so hold under others too.
    pub fn lemmas(&self, store: &Store) -> Vec<EquationId> {
        let alive =
            self.active.iter().filter(|active| !active.rules.is_empty()).map(|active| active.equation);
        alive.filter(|&equation| !store.sources_of(equation).has_hypothesis).collect()
    }

    /// A rule that loops is dropped.
    pub fn normal_form(&mut self, store: &mut Store, term: Flat) -> Result<Rewritten, Spent> {
        loop {
            match (Normalizer { store, rules: &self.rules, memory: &mut self.memory }).normal_form(term) {
                Ok(form) => return Ok(form),
                Err(RewriteError::Spent) => return Err(Spent),
                Err(RewriteError::Loops) => match self.memory.last_rule.take() {
                    Some(equation) => self.rules.remove(store, equation),
                    None => return Ok(term.into()),
                },
            }
        }
    }

    /// Orients the given equations, and those that this simplifies.
    pub fn orient_urgent(&mut self, store: &mut Store) -> Result<(), Spent> {
        while let Some(pair) = self.urgent.pop() {
            self.orient(store, pair).inspect_err(|_| self.urgent.push(pair))?;
        }
        Ok(())
    }

    /// Goes on until there is a new rule. Returns false if there will be none.
    pub fn advance(&mut self, store: &mut Store) -> Result<bool, Spent> {
        let known = (self.active.len(), self.findings.len());
        self.orient_urgent(store)?;
        while known == (self.active.len(), self.findings.len()) {
            let Some(entry @ Reverse((_, task))) = self.queue.pop() else { return Ok(false) };
            let outcome = match self.tasks[task] {
                Task::Orient(pair) => {
                    capped(store, 10 * UNITS_PER_PAIR, |store| _ = self.orient(store, pair))
                }
                Task::Deduce { .. } => self.deduce(store, task),
            };
            outcome.inspect_err(|_| self.queue.push(entry))?;
            self.orient_urgent(store)?;
        }
        Ok(true)
    }

    fn schedule(&mut self, store: &Store, sides: [Flat; 2], task: Task) {
        let [left, right] = sides.map(|side| &store.flats[side]);
        let variables = (left.variables | right.variables).count_ones();
        let weight = left.size.saturating_add(right.size).saturating_add(2 * variables);
        self.queue.push(Reverse((weight, self.tasks.len())));
        self.tasks.push(task);
    }

    /// The pair in normal form, unless that is trivial.
    fn simplify(&mut self, store: &mut Store, pair: Pair) -> Result<Option<Pair>, Spent> {
        let (left, right) =
            (self.normal_form(store, pair.sides[0])?, self.normal_form(store, pair.sides[1])?);
        Ok(match [left.to, right.to] {
            [left, right] if left == right => None,
            sides if sides == pair.sides => Some(pair),
            sides => store.across(left, Some(pair.step), right).map(|step| Pair::new(sides, step)),
        })
    }

    fn orient(&mut self, store: &mut Store, pair: Pair) -> Result<(), Spent> {
        if let Some(equation) = pair.stated
            && let Some(side) = (0..2).find(|&side| is_law(store, pair.sides[side], pair.sides[1 - side]))
        {
            self.activate(store, equation, vec![Rule::new(store, equation, side == 1)], true);
            return Ok(());
        }
        let Some(mut pair) = self.simplify(store, pair)? else { return Ok(()) };
        for group in self.groups.clone() {
            // The moved equation is trivial if this is the very one that makes the inverse work.
            let moved = orient::symmetrize(store, &mut self.memory.order, group, pair);
            pair = moved.map_or(Ok(None), |moved| self.simplify(store, moved))?.unwrap_or(pair);
        }
        let is_numeric = store.flats[pair.sides[0]].sort.is_numeric();
        let is_ground = pair.sides.iter().all(|&side| store.flats.is_ground(side));
        let finding =
            (pair.sides.iter().all(|&side| side <= Flat::FALSE) || is_ground && is_numeric).then_some(pair);
        if is_numeric && !pair.sides.iter().any(|&side| orient::has_computation(&store.flats, side)) {
            pair = orient::solve_linear(store, &mut self.memory.order, pair).unwrap_or(pair);
        }
        let [left, right] = pair.sides;
        let is_greater =
            [(left, right), (right, left)].map(|(a, b)| self.memory.order.is_greater(&mut store.flats, a, b));
        let is_new = is_greater != [false; 2] || !self.is_subsumed(store, pair.sides);
        store.flats.budget.spend(1)?;
        self.findings.extend(finding);
        let Some(equation) = orient::to_equation(store, pair).filter(|_| is_new) else { return Ok(()) };
        let directions = (0..2).filter(|&side| !is_greater[1 - side]);
        let rules = directions
            .map(|side| Rule { is_ordered: !is_greater[side], ..Rule::new(store, equation, side == 1) });
        let recurs = |rule: &Rule| store.flats[rule.right].symbols & store.flats[rule.left].head.bit() != 0;
        let is_safe = |rule: &Rule| !(recurs(rule) && orient::has_computation(&store.flats, rule.left));
        let rules =
            rules.filter(|rule| orient::can_be_left_side(&store.flats, rule.left) && is_safe(rule)).collect();
        self.activate(store, equation, rules, false);
        Ok(())
    }

    fn activate(&mut self, store: &mut Store, equation: EquationId, rules: Vec<Rule>, is_built_in: bool) {
        for rule in rules.iter().filter(|_| !is_built_in) {
            if is_executable(store, rule) {
                self.collapse_and_compose(store, rule);
                self.add_rule(store, rule.clone());
                if self.unrolls && !rule.is_ordered {
                    unrollings(store, rule).into_iter().for_each(|unrolled| self.add_rule(store, unrolled));
                }
            }
            let group =
                cancellation(&store.flats, rule.left).filter(|group| matches!(group.0, FlatHead::Bag(_)));
            self.groups.extend(group.filter(|_| store.flats.is_ground(rule.right)));
        }
        if !rules.is_empty() {
            self.schedule(
                store,
                store.equation(equation).sides,
                Task::Deduce { place: self.active.len(), next: 0 },
            );
            self.active.push(Active { equation, rules, is_built_in, has_overlapped: false });
        }
    }

    /// Takes back each equation that the new rule rewrites.
    fn collapse_and_compose(&mut self, store: &mut Store, rule: &Rule) {
        store.flats.budget.spent += self.active.len() as u64 / 4;
        for active in self.active.iter_mut().filter(|active| !active.rules.is_empty()) {
            let mut sides = store.equation(active.equation).sides.into_iter();
            if !active.is_built_in
                && sides.any(|side| is_reducible(&mut store.flats, &mut self.memory.order, rule, side))
            {
                active.rules.clear();
                self.rules.remove(store, active.equation);
                self.urgent.push(Pair::of(store, active.equation));
            }
        }
    }

    /// Whether the sides differ only by an instance of an equation that the order does not orient.
    fn is_subsumed(&self, store: &mut Store, mut sides: [Flat; 2]) -> bool {
        let flats = &mut store.flats;
        loop {
            let mut ordered =
                self.active.iter().flat_map(|active| &active.rules).filter(|rule| rule.is_ordered);
            if ordered.any(|rule| {
                let pairs = [(rule.left, sides[0]), (rule.right, sides[1])];
                RuleMatcher::new(flats, &rule.variables, &mut |_, _| true).whole(&pairs).is_some()
            }) {
                return true;
            }
            let Some(inner) = overlap::without_context(flats, sides) else { return false };
            sides = inner;
        }
    }
}

/// Whether an equation says that a variable is left of a product with its unit, or with itself.
fn is_law(store: &mut Store, left: Flat, right: Flat) -> bool {
    store.flats[left].head.is_product()
        && store.flats[left].size == 3
        && store.flats.as_variable(right).is_some()
        && collapse(store, left).is_some_and(|collapsed| collapsed.to == right)
}
