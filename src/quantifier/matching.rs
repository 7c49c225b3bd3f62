//! Matches a trigger against the classes, by backtracking over a stack of goals.

use std::rc::Rc;

use super::axiom::{Axiom, Head, ShapeId, Variables, bit};
use super::presentations::Factors;
use super::splitting::Split;
use super::universe::{Universe, Value, Values};
use crate::closure::{Application, Node};
use crate::term::{Rational, SortId, Terms};

/// A commutative symbol with more arguments is matched in the order written only.
const MOST_PERMUTED: usize = 5;

#[derive(Clone)]
pub(super) enum Goal {
    /// Any term of this shape.
    Find(ShapeId),
    Match(ShapeId, Value),
    /// The arguments from this place on, against these values in any order.
    Permute(ShapeId, usize, Values),
    /// A sum against this value, once its other parts have had their chance to be bound.
    Solve(ShapeId, Value),
    Split(Split),
}

/// Bounds on the work for one trigger in one round.
#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u64,
    /// For each term that the trigger's first part is tried on.
    pub steps_per_term: u64,
    /// The most factors in a part of a product that is no class, the part that is left over aside.
    pub width: u64,
    /// How many bindings are enumerated for variables that the trigger leaves open.
    pub enumerated: usize,
}

pub struct Match<'a> {
    pub bindings: &'a [Value],
    /// The values that the trigger's shapes were matched with.
    pub matched: &'a [(ShapeId, Value)],
    /// The terms that were found for the trigger's parts, or the classes that were enumerated.
    pub sources: &'a [Node],
}

pub struct Matcher<'a, 'u> {
    pub(super) terms: &'a Terms,
    pub(super) universe: &'a mut Universe<'u>,
    pub(super) axiom: &'a Axiom,
    pub(super) limits: Limits,
    pub(super) matched: Vec<(ShapeId, Value)>,
    pub(super) sources: Vec<Node>,
    report: &'a mut dyn FnMut(&mut Universe<'u>, Match),
    goals: Vec<Goal>,
    bindings: Vec<Value>,
    bound: Variables,
    steps: u64,
    /// The step at which the work on the current term ends.
    last_step: u64,
}

/// Reports every match, some more than once. Returns the number of steps.
pub fn find_all<'u>(
    terms: &Terms,
    universe: &mut Universe<'u>,
    (axiom, trigger): (&Axiom, &[ShapeId]),
    limits: Limits,
    report: &mut dyn FnMut(&mut Universe<'u>, Match),
) -> u64 {
    let goals = trigger.iter().rev().map(|&part| Goal::Find(part)).collect();
    let bindings = vec![universe.unknown(); axiom.sorts.len()];
    let (matched, sources, bound, steps, last_step) = (vec![], vec![], 0, 0, limits.steps);
    let mut matcher = Matcher {
        terms,
        universe,
        axiom,
        limits,
        matched,
        sources,
        report,
        goals,
        bindings,
        bound,
        steps,
        last_step,
    };
    matcher.run();
    matcher.steps
}

impl Matcher<'_, '_> {
    /// Returns whether there is work left to spend.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps as u64;
        self.steps < self.last_step
    }

    /// Meets all the goals in every way, and leaves them as they were.
    fn run(&mut self) {
        if !self.spend(1) {
            return;
        }
        let Some(goal) = self.goals.pop() else { return self.enumerate() };
        match &goal {
            Goal::Find(shape) => self.find(*shape),
            Goal::Match(shape, value) => self.match_shape(*shape, *value),
            Goal::Permute(shape, place, values) => self.permute(*shape, *place, values),
            Goal::Solve(shape, value) => self.solve(*shape, *value),
            Goal::Split(split) => self.split(split),
        }
        self.goals.push(goal);
    }

    /// The last of the new goals is met first.
    #[inline]
    pub(super) fn run_with(&mut self, goals: impl IntoIterator<Item = Goal>) {
        let height = self.goals.len();
        self.goals.extend(goals);
        self.run();
        self.goals.truncate(height);
    }

    #[inline]
    pub(super) fn is_bound(&self, shape: ShapeId) -> bool {
        self.axiom.shape(shape).variables & !self.bound == 0
    }

    /// Of a shape whose variables are bound.
    pub(super) fn value(&mut self, id: ShapeId) -> Value {
        let shape = self.axiom.shape(id);
        if let Head::Variable(variable) = shape.head {
            return self.bindings[variable];
        }
        let parts: Values = shape.parts.iter().map(|&part| self.value(part)).collect();
        self.universe.evaluate(self.terms, shape, &parts)
    }

    /// Runs `attempt` on one term for a part of the trigger. Returns whether to go on with the next.
    pub(super) fn try_source(&mut self, source: Node, attempt: impl FnOnce(&mut Self)) -> bool {
        let last_step = self.last_step;
        if self.sources.is_empty() {
            self.last_step = last_step.min(self.steps + self.limits.steps_per_term);
        }
        self.sources.push(source);
        attempt(self);
        self.sources.pop();
        self.last_step = last_step;
        self.spend(1)
    }

    fn find(&mut self, id: ShapeId) {
        let shape = self.axiom.shape(id);
        let application = match shape.head {
            Head::Product(symbol, _) => return self.find_product(id, self.universe.place_of(symbol)),
            Head::Application(application) => application,
            _ => return,
        };
        let closure = self.universe.closure;
        let candidates = match shape.parts.iter().find(|&&part| self.is_bound(part)) {
            Some(&part) => {
                let value = self.value(part);
                self.universe.root(value).map_or(vec![], |root| closure.parents(root).to_vec())
            }
            None => self.universe.applications.get(&application.head).cloned().unwrap_or_default(),
        };
        for node in candidates {
            if !self.try_source(node, |matcher| matcher.match_node(id, application, node)) {
                break;
            }
        }
    }

    fn match_node(&mut self, id: ShapeId, application: Application, node: Node) {
        let (closure, parts) = (self.universe.closure, &self.axiom.shape(id).parts);
        let arguments = closure.arguments(node);
        if closure.application(node) != Some(application)
            || closure.is_redundant(node)
            || arguments.len() != parts.len()
        {
            return;
        }
        let values: Values = arguments.iter().map(|&argument| self.universe.class(argument)).collect();
        self.matched.push((id, self.universe.class(node)));
        if application.is_commutative && parts.len() <= MOST_PERMUTED {
            self.run_with([Goal::Permute(id, 0, values)]);
        } else {
            // Variables and applications go first: what they bind makes products and sums cheap.
            let is_costly =
                |part: ShapeId| matches!(self.axiom.shape(part).head, Head::Product(..) | Head::Sum(..));
            let mut pairs: smallvec::SmallVec<[_; 4]> = parts.iter().copied().zip(values).collect();
            pairs.sort_by_key(|&(part, _)| is_costly(part));
            self.run_with(pairs.into_iter().rev().map(|(part, value)| Goal::Match(part, value)));
        }
        self.matched.pop();
    }

    fn permute(&mut self, id: ShapeId, place: usize, values: &Values) {
        let Some(&part) = self.axiom.shape(id).parts.get(place) else { return self.run() };
        for chosen in (0..values.len()).filter(|&chosen| !values[..chosen].contains(&values[chosen])) {
            let mut others = values.clone();
            let value = others.remove(chosen);
            self.run_with([Goal::Permute(id, place + 1, others), Goal::Match(part, value)]);
        }
    }

    fn match_shape(&mut self, id: ShapeId, value: Value) {
        if self.is_bound(id) && self.value(id) == value {
            return self.run();
        }
        match self.axiom.shape(id).head {
            Head::Product(symbol, _) => self.match_product(id, self.universe.place_of(symbol), value),
            _ if self.is_bound(id) => {}
            Head::Variable(variable) => {
                (self.bindings[variable], self.bound) = (value, self.bound | bit(variable));
                self.run();
                (self.bindings[variable], self.bound) =
                    (self.universe.unknown(), self.bound & !bit(variable));
            }
            Head::Application(application) => {
                let closure = self.universe.closure;
                for member in self.universe.root(value).into_iter().flat_map(|root| closure.members(root)) {
                    self.match_node(id, application, member);
                    if !self.spend(1) {
                        break;
                    }
                }
            }
            Head::Sum(..) => {
                self.goals.insert(0, Goal::Solve(id, value));
                self.run();
                self.goals.remove(0);
            }
            Head::Closed(_) | Head::Connective(_) | Head::Opaque => {}
        }
    }

    /// Solves `sum = value` for the one part that is open. Of several, all but one range over the classes.
    fn solve(&mut self, id: ShapeId, value: Value) {
        let shape = self.axiom.shape(id);
        let Head::Sum(constant, coefficients) = &shape.head else { return };
        let open: Vec<_> =
            (0..shape.parts.len()).filter(|&place| !self.is_bound(shape.parts[place])).collect();
        let place = match open[..] {
            [] => return self.match_shape(id, value),
            [only] => only,
            [first, ..] => return self.guess(shape.parts[first], Goal::Solve(id, value)),
        };
        let (part, scale) = (shape.parts[place], &Rational::ONE / &coefficients[place]);
        let mut summands = vec![(value, scale.clone())];
        for other in (0..shape.parts.len()).filter(|&other| other != place) {
            summands.push((self.value(shape.parts[other]), -&(&coefficients[other] * &scale)));
        }
        let (constant, sort) = (-&(constant * &scale), self.axiom.shape(part).sort);
        let form = self.universe.form_of_sum(&constant, &summands);
        let solution = if sort == SortId::REAL || (shape.sort == SortId::INT && scale.is_integer()) {
            Some(self.universe.sum(sort, constant, summands))
        } else if form.is_integral() && (shape.sort == SortId::INT || form.is_number()) {
            Some(self.universe.sum_of_form(sort, &form))
        } else {
            self.universe.find_sum(sort, &form)
        };
        if let Some(solution) = solution {
            self.matched.push((id, value));
            self.run_with([Goal::Match(part, solution)]);
            self.matched.pop();
        }
    }

    fn guess(&mut self, part: ShapeId, then: Goal) {
        let classes = self.universe.classes.get(&self.axiom.shape(part).sort).into_iter().flatten();
        for class in classes.copied().take(self.limits.enumerated).collect::<Vec<_>>() {
            self.run_with([then.clone(), Goal::Match(part, class)]);
        }
    }

    /// Reports the match, for each choice of old classes for the variables that are still open.
    fn enumerate(&mut self) {
        let used = self.axiom.shape(self.axiom.body).variables;
        let open: Vec<_> =
            (0..self.bindings.len()).filter(|&variable| self.bound & bit(variable) == 0).collect();
        let varied = open.iter().filter(|&&variable| used & bit(variable) != 0).count().max(1);
        let choices = (self.limits.enumerated as f64).powf(1.0 / varied as f64).ceil() as usize;
        let ranges: Vec<Vec<Value>> = open
            .iter()
            .map(|&variable| {
                let classes =
                    self.universe.classes.get(&self.terms.signature.kind(self.axiom.sorts[variable]));
                let count = if used & bit(variable) == 0 { 1 } else { choices };
                classes.into_iter().flatten().copied().take(count).collect()
            })
            .collect();
        let total = ranges.iter().fold(1usize, |total, range| total.saturating_mul(range.len().max(1)));
        let height = self.sources.len();
        for mut number in 0..total.min(4 * self.limits.enumerated) {
            for (&variable, range) in open.iter().zip(&ranges).filter(|(_, range)| !range.is_empty()) {
                self.bindings[variable] = range[number % range.len()];
                self.sources.push(self.universe.eldest[self.bindings[variable].index()]);
                number /= range.len();
            }
            (self.report)(
                self.universe,
                Match { bindings: &self.bindings, matched: &self.matched, sources: &self.sources },
            );
            self.sources.truncate(height);
            if !self.spend(self.axiom.body.index()) {
                break;
            }
        }
        open.iter().for_each(|&variable| self.bindings[variable] = self.universe.unknown());
    }

    /// The factors that a value may stand for in a product: itself, or any of its presentations.
    pub(super) fn readings(&self, place: usize, value: Value) -> Vec<Rc<Factors>> {
        let presentations = &self.universe.products[place];
        let own = match self.universe.recipe(value) {
            Some(super::universe::Recipe::Product(inner, factors)) if *inner == place => factors.clone(),
            _ if Some(value) == presentations.unit => Rc::default(),
            _ => Rc::new(vec![(value, 1)]),
        };
        let others = presentations.of(value).iter().map(|&other| presentations.all[other].factors.clone());
        std::iter::once(own).chain(others).collect()
    }
}
