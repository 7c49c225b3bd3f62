//! Datatypes: enumerations, records, and recursive, mutual and parametric ones.
//!
//! Each constructor term is equated with its fields through the selectors, so congruence makes constructors
//! injective. A merge finds two constructors in one class, and gives testers their values. Case splits and
//! the search for cycles wait for a complete assignment.

mod cycles;
mod records;
mod schemas;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Implied, Theory, TheoryStop};
use crate::closure::{Closure, Merge, Node};
use crate::deadline::GaveUp;
use crate::term::{Op, Role, Size, SortId, TermId, Terms};
use records::Records;

/// With more values, a clause of all cases for each term of an enumeration costs more than it finds.
const SMALL_ENUMERATION: usize = 16;

#[derive(Debug, Default)]
pub struct Datatypes {
    records: Records,
    /// The nodes that apply a constructor.
    constructed: Vec<Node>,
    /// Whether one of them is of a recursive datatype, or might be.
    may_have_cycles: bool,
    testers: Vec<Node>,
    /// The terms whose classes must get a constructor.
    subjects: Vec<TermId>,
    /// By large enumeration, its nodes. They are split only when their classes outnumber its values.
    enumerated: BTreeMap<SortId, Vec<Node>>,
    /// For a root that applies no constructor, a node of its class that does. Records are left out.
    gained: FxHashMap<Node, Node>,
    trail: Vec<Node>,
    levels: Vec<usize>,
}

/// The place of the constructor that a term applies.
pub fn constructor_place(terms: &Terms, term: TermId) -> Option<u32> {
    match terms.role(term)? {
        &Role::Constructor { constructor, .. } => Some(constructor),
        _ => None,
    }
}

impl Datatypes {
    /// By root, a node of the class that applies a constructor.
    pub fn constructors(&self, closure: &Closure) -> FxHashMap<Node, Node> {
        self.constructed.iter().rev().map(|&node| (closure.root(node), node)).collect()
    }

    /// A term that may differ from `nil` is split, as axioms on the other constructors then apply to it.
    pub fn note_disequality(&mut self, terms: &Terms, sides: &[TermId]) {
        let is_finite = matches!(terms.signature.size(terms.sort(sides[0])), Size::Finite(_));
        if !is_finite && sides.iter().any(|&side| terms.is_constant_constructor(side)) {
            self.subjects.extend(sides.iter().filter(|&&side| constructor_place(terms, side).is_none()));
        }
    }

    /// Asks for a constructor in every class, which a model does not need but a trigger may.
    pub fn split_all(&mut self, terms: &Terms, closure: &Closure) -> bool {
        let (constructors, count) = (self.constructors(closure), self.subjects.len());
        let roots =
            closure.nodes().filter(|&node| closure.root(node) == node && !constructors.contains_key(&node));
        let roots = roots.map(|root| closure.term(root));
        self.subjects.extend(roots.filter(|&term| has_cases(terms, terms.sort(term))));
        self.subjects.len() > count
    }

    fn constructor_of(&self, context: &Context, root: Node) -> Option<Node> {
        let is_constructed = constructor_place(context.terms, context.closure.term(root)).is_some();
        if is_constructed { Some(root) } else { self.gained.get(&root).copied() }
    }

    /// Gives a tester its value, if its argument's class has a constructor.
    fn test(&self, context: &mut Context, tester: Node) {
        let subject = context.closure.arguments(tester)[0];
        if let Some(constructed) = self.constructor_of(context, context.closure.root(subject)) {
            schemas::decide_tester(context, tester, constructed);
        }
    }

    fn split(&self, context: &mut Context) -> Result<(), GaveUp> {
        let mut served = FxHashSet::default();
        for &tester in &self.testers {
            let root = context.closure.root(context.closure.arguments(tester)[0]);
            if self.constructor_of(context, root).is_some() {
                self.test(context, tester);
            } else if context.closure.root(tester) == Node::TRUE && !context.closure.is_redundant(tester) {
                served.insert(root);
                schemas::expand(context, context.closure.term(tester));
            }
        }
        let closure = &*context.closure;
        let crowded = self.enumerated.iter().filter(|&(&sort, nodes)| {
            let classes = nodes.iter().filter(|&&node| closure.root(node) == node).count();
            Some(classes) > large_enumeration(context.terms, sort)
        });
        let crowded: Vec<_> = crowded.flat_map(|(_, nodes)| nodes).map(|&node| closure.term(node)).collect();
        for &subject in self.subjects.iter().chain(&crowded) {
            let Some(root) = context.closure.node(subject).map(|node| context.closure.root(node)) else {
                continue;
            };
            if self.constructor_of(context, root).is_none() && served.insert(root) {
                context.deadline.check()?;
                schemas::list_cases(context, subject);
            }
        }
        Ok(())
    }
}

/// Whether the sort is a datatype, and no record.
fn has_cases(terms: &Terms, sort: SortId) -> bool {
    terms.signature.datatype(sort).is_some_and(|datatype| !datatype.is_record)
}

/// The number of its constructors.
fn large_enumeration(terms: &Terms, sort: SortId) -> Option<usize> {
    let datatype = terms.signature.datatype(sort).filter(|datatype| datatype.is_enumeration)?;
    Some(datatype.constructors.len()).filter(|&count| count > SMALL_ENUMERATION)
}

/// The argument of a selector or a tester, unless that is a record.
fn subject_of(terms: &Terms, term: TermId) -> Option<TermId> {
    match *terms.role(term)? {
        Role::Selector { datatype, .. } | Role::Tester { datatype, .. } if has_cases(terms, datatype) => {
            Some(terms.arguments(term)[0])
        }
        _ => None,
    }
}

fn is_tester(terms: &Terms, term: TermId) -> bool {
    matches!(terms.role(term), Some(Role::Tester { .. }))
}

impl Theory for Datatypes {
    fn owns(&self, terms: &Terms, sort: SortId) -> bool {
        has_cases(terms, sort)
    }

    fn hears(&self, terms: &Terms, term: TermId) -> bool {
        terms.signature.datatype(terms.sort(term)).is_some() || subject_of(terms, term).is_some()
    }

    fn register(
        &mut self,
        context: &mut Context,
        node: Node,
        implied: &mut Vec<Implied>,
    ) -> Result<(), TheoryStop> {
        let term = context.closure.term(node);
        let sort = context.terms.sort(term);
        self.subjects.extend(subject_of(context.terms, term));
        if is_tester(context.terms, term) {
            self.testers.push(node);
            self.test(context, node);
            if schemas::tests_for_constant(context.terms, term) {
                schemas::expand(context, term);
            }
        }
        let is_constructed = constructor_place(context.terms, term).is_some();
        self.constructed.extend(is_constructed.then_some(node));
        if !has_cases(context.terms, sort) {
            return self.records.register(context, term, implied);
        }
        if large_enumeration(context.terms, sort).is_some() {
            self.enumerated.entry(sort).or_default().push(node);
        } else if is_constructed {
            self.may_have_cycles |= !context.terms.arguments(term).is_empty();
            schemas::project(context, term, implied);
        } else if matches!(context.terms.signature.size(sort), Size::Finite(_))
            && context.terms.op(term) != Op::Ite
        {
            self.subjects.push(term);
        }
        Ok(())
    }

    fn restore(&mut self, context: &mut Context, node: Node) -> Result<(), TheoryStop> {
        if is_tester(context.terms, context.closure.term(node)) {
            self.test(context, node);
        }
        Ok(())
    }

    fn solve(&mut self, context: &mut Context, merge: Merge) -> Result<(), TheoryStop> {
        let [of_absorbed, of_root] = [merge.absorbed, merge.root].map(|it| self.constructor_of(context, it));
        let (constructed, gainer) = match (of_absorbed, of_root) {
            (None, None) => return Ok(()),
            (Some(first), Some(second)) => {
                let Context { terms, closure, log, .. } = context;
                let is_clash = terms.op(closure.term(first)) != terms.op(closure.term(second));
                let equation = is_clash.then(|| closure.equality(log, first, second)).flatten();
                return equation.map_or(Ok(()), |equation| Err(TheoryStop::Contradiction(equation)));
            }
            (None, Some(constructed)) => (constructed, merge.absorbed),
            (Some(constructed), None) => {
                self.gained.insert(merge.root, constructed);
                self.trail.push(merge.root);
                (constructed, merge.root)
            }
        };
        for place in 0..context.closure.parents_as_root(gainer).len() {
            let parent = context.closure.parents_as_root(gainer)[place];
            if is_tester(context.terms, context.closure.term(parent)) {
                schemas::decide_tester(context, parent, constructed);
            }
        }
        Ok(())
    }

    fn final_check(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        let has_cycle = self.may_have_cycles
            && cycles::refute(context, &self.constructed, &self.constructors(context.closure));
        if !has_cycle {
            self.split(context)?;
        }
        Ok(())
    }

    fn push_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    fn backtrack(&mut self, level: usize) {
        for root in self.trail.drain(self.levels[level]..) {
            self.gained.remove(&root);
        }
        self.levels.truncate(level);
    }
}
