//! Weighs a match without building its instance: is that true, false or open, and how much would it add?

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::axiom::{Axiom, Choice, Shape, ShapeHead, ShapeId, Trigger};
use super::history::{Bindings, InstanceHistory};
use super::matching::Match;
use super::units::Units;
use super::value::{Value, ValueList};
use super::value_table::{NewTerm, ValueTable};
use crate::closure::Node;
use crate::term::{SortId, TermId, Terms};

/// A quantifier that the search may make true.
#[derive(Clone, Debug)]
pub struct Quantifier {
    pub axiom: Axiom,
    /// That of the instance which holds it.
    pub generation: u32,
    /// What its instances add to the generation.
    pub weight: u32,
    /// The quantifier of the input that this one is, or lies in.
    pub outermost: TermId,
    /// Places in the history.
    pub instances: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    /// The quantifier's place.
    pub quantifier: usize,
    pub outermost: TermId,
    /// The first part of its trigger.
    pub trigger: Option<ShapeId>,
    /// Each value with the term that it was matched in, if there is one.
    pub bindings: SmallVec<[(Value, Option<TermId>); 4]>,
    /// The youngest node of the match.
    pub anchor: Option<Node>,
    pub generation: u32,
    pub choice: Choice,
    /// Whether its match takes a product apart.
    pub is_split: bool,
    /// Whether its trigger is of the first choice, and lies in no other.
    pub is_direct: bool,
    /// Whether it puts the matched term under a function that no listed term has.
    pub is_remote: bool,
    pub is_conflict: bool,
    /// Whether it adds no term.
    pub is_closed: bool,
    /// Grows with the generation, and with the terms that the instance would add.
    pub cost: u32,
}

/// An instance that exists but is not relevant, with the youngest node of a new match.
pub type Revival = (u32, Option<Node>);

pub struct Candidates<'a> {
    pub all: Vec<Candidate>,
    pub revived: Vec<Revival>,
    pub has_conflict: bool,
    history: &'a InstanceHistory,
    units: Units<'a>,
    /// By instance. Without it, all count as relevant.
    is_active: Option<&'a [bool]>,
    /// The bindings of the present quantifier's active instances and matches, once it has a match.
    seen: FxHashSet<ValueList>,
    present: Option<usize>,
    values: Vec<Value>,
}

/// What became of a match.
pub struct MatchEffect {
    /// Whether its very instance exists, so that it needs no second look.
    pub is_settled: bool,
    pub steps: usize,
}

impl<'a> Candidates<'a> {
    pub fn new(history: &'a InstanceHistory, units: Units<'a>, is_active: Option<&'a [bool]>) -> Self {
        let (all, revived, seen, present, values) = Default::default();
        Self { all, revived, has_conflict: false, history, units, is_active, seen, present, values }
    }

    fn is_active(&self, instance: u32) -> bool {
        self.is_active.is_none_or(|is_active| is_active[instance as usize])
    }

    /// Keeps a match, unless its instance is true already or has been made with equal terms.
    pub fn consider(
        &mut self,
        terms: &Terms,
        table: &mut ValueTable,
        (place, quantifier, trigger): (usize, &Quantifier, &Trigger),
        found: &Match,
    ) -> MatchEffect {
        let axiom = &quantifier.axiom;
        let bindings = matched_terms(table, axiom, found);
        let nodes = found.nodes.iter().map(|&(_, node)| node).chain(found.sources.iter().copied());
        let anchor = nodes.max_by_key(|&node| self.history.age(node));
        let exact: Option<Bindings> = bindings.iter().map(|&(_, term)| term).collect();
        if let Some(known) = exact.and_then(|exact| self.history.find(axiom.quantifier, &exact)) {
            self.revived.extend((!self.is_active(known)).then_some((known, anchor)));
            return MatchEffect { is_settled: true, steps: 4 };
        }
        let mut verdict = MatchEffect { is_settled: false, steps: 6 };
        if self.present.replace(place) != Some(place) {
            self.recall(table, quantifier);
        }
        if !self.seen.insert(bindings.iter().map(|&(value, _)| value).collect()) {
            return verdict;
        }
        let (truth, novelty) = self.evaluate(terms, table, axiom, found);
        verdict.steps += 2 * self.values.len();
        if truth != Value::TRUE {
            let behind = anchor.map_or(0, |anchor| self.history.origin(anchor).generation);
            let generation = behind.max(quantifier.generation).saturating_add(quantifier.weight);
            let is_product = |&(id, _): &(_, Value)| matches!(axiom.shape(id).head, ShapeHead::Product(..));
            // A long definition is no less useful than a short one.
            let growth = if novelty < 4 { novelty } else { 2 + novelty.ilog2() };
            let is_idle = self.truth_in_model(terms, table, axiom) == Some(true);
            let is_remote =
                trigger.enclosing.is_some_and(|outer| is_unused_function(table, axiom.shape(outer)));
            let doubt = found.guesses
                + u32::from(trigger.choice > Choice::First)
                + u32::from(trigger.enclosing.is_some())
                + 2 * u32::from(is_remote)
                + 2 * u32::from(is_idle);
            self.has_conflict |= truth == Value::FALSE;
            self.all.push(Candidate {
                quantifier: place,
                outermost: quantifier.outermost,
                bindings,
                anchor,
                generation,
                choice: trigger.choice,
                is_split: found.matched.iter().any(is_product),
                is_direct: trigger.choice <= Choice::First && trigger.enclosing.is_none(),
                is_remote,
                is_conflict: truth == Value::FALSE,
                is_closed: novelty == 0,
                trigger: trigger.parts.first().copied(),
                cost: generation.saturating_add(growth + doubt),
            });
        }
        verdict
    }

    /// The value that the candidate model gives the instance which has just been evaluated.
    fn truth_in_model(&mut self, terms: &Terms, table: &ValueTable, axiom: &Axiom) -> Option<bool> {
        for id in axiom.body_shapes() {
            let shape = axiom.shape(id);
            if self.values[id.index()] == table.unknown() && shape.variables & !axiom.own_variables() == 0 {
                let parts: ValueList = shape.parts.iter().map(|part| self.values[part.index()]).collect();
                self.values[id.index()] = table.evaluate_in_model(terms, shape, &parts);
            }
        }
        self.values[axiom.body.index()].truth()
    }

    fn recall(&mut self, table: &ValueTable, quantifier: &Quantifier) {
        let active = quantifier.instances.iter().filter(|&&place| self.is_active(place));
        let class = |&term: &TermId| Some(table.class(table.closure.node(term)?));
        let values =
            |&place: &u32| self.history.instances[place as usize].bindings.iter().map(class).collect();
        self.seen = active.filter_map(values).collect();
    }

    /// The value of the instance, and a measure of the terms in it that are new.
    fn evaluate(
        &mut self,
        terms: &Terms,
        table: &mut ValueTable,
        axiom: &Axiom,
        found: &Match,
    ) -> (Value, u32) {
        let (own, mut total) = (axiom.own_variables(), 0u32);
        self.values.clear();
        for id in axiom.body_shapes() {
            let shape = axiom.shape(id);
            if shape.variables & !own != 0 {
                total += u32::from(matches!(shape.head, ShapeHead::Forall));
                self.values.push(table.unknown());
                continue;
            }
            let parts: ValueList = shape.parts.iter().map(|part| self.values[part.index()]).collect();
            let value = match (&shape.head, found.matched.iter().find(|&&(matched, _)| matched == id)) {
                (&ShapeHead::Variable(variable), _) => found.bindings[variable],
                (_, Some(&(_, value))) => value,
                _ => table.evaluate(terms, shape, &parts),
            };
            let is_variable =
                |place: &usize| matches!(axiom.shape(shape.parts[*place]).head, ShapeHead::Variable(_));
            let bound = (0..parts.len()).filter(is_variable).map(|place| parts[place]);
            total += match shape.head {
                // A part of a product becomes no term, but the unit there rarely says anything new.
                ShapeHead::Product(symbol, _) => {
                    let unit = table.products[table.place_of(symbol)].unit;
                    novelty(table, value) + 2 * bound.filter(|&part| Some(part) == unit).count() as u32
                }
                ShapeHead::Variable(_)
                | ShapeHead::Closed(_)
                | ShapeHead::Sum(..)
                | ShapeHead::Comparison { .. } => 0,
                _ => novelty(table, value) + bound.map(|part| novelty(table, part)).sum::<u32>(),
            };
            let by_unit = match shape.head {
                ShapeHead::Application(application)
                    if shape.sort == SortId::BOOL && table.is_new(value) && axiom.unit.is_none() =>
                {
                    self.units.value(terms, table, application.head, &parts)
                }
                _ => None,
            };
            self.values.push(by_unit.unwrap_or(value));
        }
        (self.values[axiom.body.index()], total)
    }
}

/// An instance on the very arguments of the matched terms adds no copies of these, and serves every branch of
/// the search in which they are relevant.
fn matched_terms(table: &ValueTable, axiom: &Axiom, found: &Match) -> SmallVec<[(Value, Option<TermId>); 4]> {
    let closure = table.closure;
    let mut nodes: SmallVec<[Option<Node>; 8]> = SmallVec::from_elem(None, axiom.sorts.len());
    for &(id, node) in &found.nodes {
        for (&part, &argument) in axiom.shape(id).parts.iter().zip(closure.arguments(node)) {
            if let ShapeHead::Variable(variable) = axiom.shape(part).head
                && let Some(known) = nodes.get_mut(variable)
                && table.class(argument) == found.bindings[variable]
            {
                *known = Some(known.map_or(argument, |known| known.min(argument)));
            }
        }
    }
    let term = |value: Value, node: Option<Node>| node.or(table.eldest(value)).map(|node| closure.term(node));
    found.bindings.iter().zip(nodes).map(|(&value, node)| (value, term(value, node))).collect()
}

fn is_unused_function(table: &ValueTable, shape: &Shape) -> bool {
    let ShapeHead::Application(application) = shape.head else { return false };
    shape.sort != SortId::BOOL && table.index.with_head(application.head).is_empty()
}

fn novelty(table: &ValueTable, value: Value) -> u32 {
    match table.new_term(value) {
        None | Some(NewTerm::Unknown) => 0,
        Some(NewTerm::Product(_, factors)) => {
            factors.iter().fold(1u64, |size, &(_, count)| size.saturating_add(count)).ilog2()
        }
        Some(_) => 1,
    }
}
