//! Matches a trigger against the classes, by backtracking over a stack of goals.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::axiom::{Axiom, ShapeHead, ShapeId, Trigger, VariableSet, bit};
use super::index::Listed;
use super::splitting::Split;
use super::value::{Value, ValueList};
use super::value_table::ValueTable;
use crate::closure::{Application, Node};
use crate::term::Terms;

/// A commutative symbol with more arguments is matched in the order written only.
const MOST_PERMUTED: usize = 5;

/// To narrow down fewer candidates than this costs more than to try them.
const FEW_CANDIDATES: usize = 4;

#[derive(Clone)]
pub(super) enum Goal {
    /// Any term of this shape.
    Find(ShapeId),
    Match(ShapeId, Value),
    /// The arguments from this place on, against these values in any order.
    Permute(ShapeId, usize, ValueList),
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

#[derive(Default)]
pub struct Match {
    pub bindings: Vec<Value>,
    /// The values that the trigger's shapes were matched with.
    pub matched: Vec<(ShapeId, Value)>,
    /// The nodes that its applications were matched with.
    pub nodes: Vec<(ShapeId, Node)>,
    /// The terms that were found for the trigger's parts, or the classes that were enumerated.
    pub sources: Vec<Node>,
    /// How many variables got a value that nothing suggested.
    pub guesses: u32,
}

/// Takes a match, and tells how many steps that took.
pub type Report<'a, 'u> = &'a mut dyn FnMut(&mut ValueTable<'u>, &Match) -> usize;

/// It reports every match, some more than once.
pub struct Matcher<'a, 'u> {
    pub(super) terms: &'a Terms,
    pub(super) table: &'a mut ValueTable<'u>,
    pub(super) axiom: &'a Axiom,
    pub(super) trigger: &'a Trigger,
    pub(super) limits: Limits,
    pub(super) found: Match,
    pub(super) bound: VariableSet,
    pub(super) report: Report<'a, 'u>,
    goals: Vec<Goal>,
    pub steps: u64,
    /// The step at which the work on the current term ends.
    last_step: u64,
    /// Whether a limit may have kept a match from being found.
    pub is_cut: bool,
}

impl<'a, 'u> Matcher<'a, 'u> {
    pub fn new(
        terms: &'a Terms,
        table: &'a mut ValueTable<'u>,
        (axiom, trigger): (&'a Axiom, &'a Trigger),
        limits: Limits,
        report: Report<'a, 'u>,
    ) -> Self {
        let found = Match { bindings: vec![table.unknown(); axiom.variable_count], ..Match::default() };
        let (bound, goals, steps, last_step, is_cut) = (0, vec![], 0, limits.steps, false);
        Self { terms, table, axiom, trigger, limits, found, bound, report, goals, steps, last_step, is_cut }
    }

    pub fn find_all(&mut self) {
        self.run_with(self.trigger.parts.iter().rev().map(|&part| Goal::Find(part)));
    }

    /// Finds the matches in which this part of the trigger, an application, is one of the `seeds`. Returns the
    /// seeds for which a limit cut that short, and the first that it did not come to.
    pub fn find_from(&mut self, part: ShapeId, seeds: &[Node]) -> (Vec<Node>, Option<Node>) {
        let ShapeHead::Application(application) = self.axiom.shape(part).head else { return (vec![], None) };
        let mut others: SmallVec<[ShapeId; 4]> =
            self.trigger.parts.iter().copied().filter(|&other| other != part).collect();
        let mut bound = self.axiom.shape(part).variables;
        // A part that shares a variable with the earlier ones is found through the index.
        while !others.is_empty() {
            let next = others.iter().position(|&other| self.axiom.shape(other).variables & bound != 0);
            let next = others.remove(next.unwrap_or(0));
            bound |= self.axiom.shape(next).variables;
            self.goals.insert(0, Goal::Find(next));
        }
        let (mut unfinished, mut untried) = (vec![], None);
        for (place, &seed) in seeds.iter().enumerate() {
            let was_cut = std::mem::take(&mut self.is_cut);
            if !self.try_source(seed, |matcher| matcher.match_node(part, application, seed)) {
                unfinished.extend(&seeds[place..]);
                untried = Some(seed);
                break;
            }
            unfinished.extend(self.is_cut.then_some(seed));
            self.is_cut |= was_cut;
        }
        self.goals.clear();
        (unfinished, untried)
    }

    /// Returns whether there is work left to spend.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps as u64;
        self.is_cut |= self.steps >= self.last_step;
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

    #[inline]
    pub(super) fn bind(&mut self, variable: usize, value: Value) {
        (self.found.bindings[variable], self.bound) = (value, self.bound | bit(variable));
    }

    /// Of a shape whose variables are bound.
    pub(super) fn value(&mut self, id: ShapeId) -> Value {
        let shape = self.axiom.shape(id);
        match shape.head {
            ShapeHead::Variable(variable) => self.found.bindings[variable],
            ShapeHead::Closed(term) => self.table.closed(self.terms, term),
            _ => {
                self.steps += 2;
                let parts: ValueList = shape.parts.iter().map(|&part| self.value(part)).collect();
                self.table.evaluate(self.terms, shape, &parts)
            }
        }
    }

    /// Runs `attempt` on one term for a part of the trigger. Returns whether to go on with the next.
    #[inline]
    pub(super) fn try_source(&mut self, source: Node, attempt: impl FnOnce(&mut Self)) -> bool {
        let last_step = self.last_step;
        if !self.spend(1) {
            return false;
        } else if self.found.sources.is_empty() {
            self.last_step = last_step.min(self.steps + self.limits.steps_per_term);
        }
        self.found.sources.push(source);
        attempt(self);
        self.found.sources.pop();
        self.last_step = last_step;
        true
    }

    fn find(&mut self, id: ShapeId) {
        match self.axiom.shape(id).head {
            ShapeHead::Product(symbol, _) => self.find_product(id, self.table.place_of(symbol)),
            ShapeHead::Application(application) => {
                let all = self.candidates(id);
                // The steps may run out, and the oldest and the youngest terms are the most promising.
                for place in
                    (0..all.len()).map(|turn| if turn % 2 == 0 { turn / 2 } else { all.len() - 1 - turn / 2 })
                {
                    let node = all[place].1;
                    if !self.try_source(node, |matcher| matcher.match_node(id, application, node)) {
                        break;
                    }
                }
            }
            _ => {}
        }
    }

    /// The applications that may match a shape: the shortest list that leads up from one of its bound parts.
    pub fn candidates(&mut self, id: ShapeId) -> Cow<'u, [Listed]> {
        let (shape, index, closure) = (self.axiom.shape(id), self.table.index, self.table.closure);
        let ShapeHead::Application(Application { head, .. }) = shape.head else { return Cow::Borrowed(&[]) };
        let mut best = index.with_head(head);
        for &part in &shape.parts {
            if best.len() > FEW_CANDIDATES
                && self.is_bound(part)
                && !matches!(self.axiom.shape(part).head, ShapeHead::Product(..))
            {
                let value = self.value(part);
                let parents = self.table.root(value).map_or(&[][..], |root| index.parents(root, head));
                best = if parents.len() < best.len() { parents } else { best };
            }
        }
        for &part in &shape.parts {
            if best.len() > FEW_CANDIDATES
                && !self.is_bound(part)
                && matches!(self.axiom.shape(part).head, ShapeHead::Application(_))
            {
                let inner = self.candidates(part);
                if 2 * inner.len() < best.len() {
                    let mut above: Vec<Listed> = inner
                        .iter()
                        .flat_map(|&(_, node)| index.parents(closure.root(node), head))
                        .copied()
                        .take(best.len())
                        .collect();
                    self.steps += (inner.len() + above.len() / 4) as u64;
                    if above.len() < best.len() {
                        above.sort_unstable();
                        above.dedup();
                        return Cow::Owned(above);
                    }
                }
            }
        }
        Cow::Borrowed(best)
    }

    fn match_node(&mut self, id: ShapeId, application: Application, node: Node) {
        let (arguments, parts) = (self.table.closure.arguments(node), &self.axiom.shape(id).parts);
        if arguments.len() != parts.len() {
            return;
        }
        let (height, bound) = (self.goals.len(), self.bound);
        let is_possible = if application.is_commutative && parts.len() <= MOST_PERMUTED {
            let values = arguments.iter().map(|&argument| self.table.class(argument)).collect();
            self.goals.push(Goal::Permute(id, 0, values));
            true
        } else {
            parts.iter().zip(arguments).all(|(&part, &argument)| self.begin_argument(part, argument, height))
        };
        if is_possible {
            self.found.matched.push((id, self.table.class(node)));
            self.found.nodes.push((id, node));
            self.run();
            self.found.nodes.pop();
            self.found.matched.pop();
        }
        self.goals.truncate(height);
        self.bound = bound;
    }

    /// Matches a leaf at once, and leaves a goal for any other part. Returns whether there may be a match.
    #[inline]
    fn begin_argument(&mut self, part: ShapeId, argument: Node, height: usize) -> bool {
        let value = self.table.class(argument);
        match self.axiom.shape(part).head {
            ShapeHead::Variable(variable) if self.bound & bit(variable) == 0 => self.bind(variable, value),
            ShapeHead::Variable(variable) => return self.found.bindings[variable] == value,
            ShapeHead::Closed(term) => return self.table.closed(self.terms, term) == value,
            ShapeHead::Application(inner) if !self.table.index.may_have_member(Node(value.0), inner.head) => {
                return false;
            }
            ShapeHead::Application(_) => self.goals.push(Goal::Match(part, value)),
            // Products and sums go last: what the others bind makes them cheap.
            _ => self.goals.insert(height, Goal::Match(part, value)),
        }
        true
    }

    fn permute(&mut self, id: ShapeId, place: usize, values: &ValueList) {
        let Some(&part) = self.axiom.shape(id).parts.get(place) else { return self.run() };
        for chosen in (0..values.len()).filter(|&chosen| !values[..chosen].contains(&values[chosen])) {
            let mut others = values.clone();
            let value = others.remove(chosen);
            self.run_with([Goal::Permute(id, place + 1, others), Goal::Match(part, value)]);
        }
    }

    pub(super) fn match_shape(&mut self, id: ShapeId, value: Value) {
        if self.is_bound(id) && self.value(id) == value {
            return self.run();
        }
        match self.axiom.shape(id).head {
            ShapeHead::Product(symbol, _) => self.match_product(id, self.table.place_of(symbol), value),
            _ if self.is_bound(id) => {}
            ShapeHead::Variable(variable) => {
                self.bind(variable, value);
                self.run();
                self.bound &= !bit(variable);
            }
            ShapeHead::Application(application) => {
                let index = self.table.index;
                let members =
                    self.table.root(value).map_or(&[][..], |root| index.members(root, application.head));
                for &(_, member) in members {
                    self.match_node(id, application, member);
                    if !self.spend(1) {
                        break;
                    }
                }
            }
            ShapeHead::Sum(..) => {
                self.goals.insert(0, Goal::Solve(id, value));
                self.run();
                self.goals.remove(0);
            }
            ShapeHead::Closed(_)
            | ShapeHead::Comparison { .. }
            | ShapeHead::Connective(_)
            | ShapeHead::Forall
            | ShapeHead::Opaque => {}
        }
    }
}
