//! The classes of arrays under the present assignment, with their definitions and their reads.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Arrays, operands, own_index, read_parts};
use crate::closure::Closure;
use crate::term::TermId;
use crate::theory::Context;

/// A class goes by the term of its root. A term that is no node is a class of its own.
pub fn class_of(closure: &Closure, term: TermId) -> TermId {
    closure.node(term).map_or(term, |node| closure.term(closure.root(node)))
}

#[derive(Default)]
pub struct Graph {
    /// The classes that have a definition.
    pub defined: Vec<TermId>,
    definitions: FxHashMap<TermId, SmallVec<[TermId; 2]>>,
    /// Each index with the read at it.
    reads: FxHashMap<TermId, Vec<(TermId, TermId)>>,
    /// At least one class of each cycle of definitions.
    cyclic: FxHashSet<TermId>,
}

fn is_redundant(closure: &Closure, term: TermId) -> bool {
    closure.node(term).is_some_and(|node| closure.is_redundant(node))
}

impl Graph {
    /// Has only the definitions, until it is completed.
    pub(super) fn new(context: &Context, arrays: &Arrays) -> Self {
        let mut graph = Self::default();
        for &definition in arrays.definitions.iter().filter(|&&term| !is_redundant(context.closure, term)) {
            let class = class_of(context.closure, definition);
            let definitions = graph.definitions.entry(class).or_default();
            graph.defined.extend(definitions.is_empty().then_some(class));
            definitions.push(definition);
        }
        graph
    }

    pub fn of(context: &Context, arrays: &Arrays) -> Self {
        let mut graph = Self::new(context, arrays);
        graph.complete(context, arrays);
        graph
    }

    pub(super) fn complete(&mut self, context: &Context, arrays: &Arrays) {
        for &read in arrays.reads.iter().filter(|&&term| !is_redundant(context.closure, term)) {
            if let Some((array, index)) = read_parts(context.terms, read) {
                self.reads.entry(class_of(context.closure, array)).or_default().push((index, read));
            }
        }
        // For each class that has been entered, whether it is still on the path.
        let (mut is_open, mut cyclic) = (FxHashMap::default(), FxHashSet::default());
        let mut stack: Vec<_> = self.defined.iter().map(|&class| (class, true)).collect();
        while let Some((class, is_entering)) = stack.pop() {
            match is_open.get(&class) {
                _ if !is_entering => drop(is_open.insert(class, false)),
                Some(true) => drop(cyclic.insert(class)),
                Some(false) => {}
                None => {
                    is_open.insert(class, true);
                    stack.push((class, false));
                    stack.extend(self.below(context, class).map(|below| (below, true)));
                }
            }
        }
        self.cyclic = cyclic;
    }

    pub fn definitions(&self, class: TermId) -> &[TermId] {
        self.definitions.get(&class).map_or(&[], |definitions| definitions)
    }

    pub fn reads(&self, class: TermId) -> &[(TermId, TermId)] {
        self.reads.get(&class).map_or(&[], |reads| reads)
    }

    /// The definition that gives a class its value. Without one, its reads do.
    pub fn source(&self, class: TermId) -> Option<TermId> {
        self.definitions(class).first().copied().filter(|_| !self.cyclic.contains(&class))
    }

    /// The classes that have a definition other than their source.
    pub fn constrained(&self) -> impl Iterator<Item = TermId> {
        let is_constrained =
            |class: &TermId| self.definitions(*class).len() > 1 || self.cyclic.contains(class);
        self.defined.iter().copied().filter(is_constrained)
    }

    fn below(&self, context: &Context, class: TermId) -> impl Iterator<Item = TermId> {
        let all = self.definitions(class).iter().flat_map(|&definition| operands(context.terms, definition));
        all.map(|&operand| class_of(context.closure, operand))
    }

    /// One term of each class of indices at which this class, or one below it, is read or written.
    pub fn indices_below(&self, context: &Context, top: TermId) -> Vec<TermId> {
        let (mut indices, mut places) = (vec![], FxHashSet::default());
        let (mut stack, mut seen) = (vec![top], FxHashSet::from_iter([top]));
        while let Some(class) = stack.pop() {
            let written = self.definitions(class).iter().filter_map(|&it| own_index(context.terms, it));
            let all = written.chain(self.reads(class).iter().map(|&(index, _)| index));
            indices.extend(all.filter(|&index| places.insert(class_of(context.closure, index))));
            stack.extend(self.below(context, class).filter(|&below| seen.insert(below)));
        }
        indices
    }
}
