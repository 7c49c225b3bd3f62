//! The lemmas that only the values of a candidate model call for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arrays, Graph, class_of, is_array, own_index};
use crate::closure::Node;
use crate::model::{Valuation, Values};
use crate::term::{Interpreted, Op, Rational, Role, Size, SortId, TermId, Terms};
use crate::theory::{Context, TheoryStop};

/// For each sort. Each is read in every class whose definitions must agree.
const MOST_EXTRA_INDICES: usize = 1024;

impl Arrays {
    /// The classes that other symbols tell apart, so that no two may have one value.
    pub fn shared(&self, context: &Context) -> Vec<Node> {
        let Context { terms, closure, laws, .. } = context;
        let is_declared = |symbol| terms.signature.symbol(symbol).role == Role::Declared;
        let products =
            laws.symbols().into_iter().filter(|&(symbol, laws)| laws.associative && is_declared(symbol));
        let factor_sorts: Vec<SortId> =
            products.map(|(symbol, _)| terms.signature.symbol(symbol).typings[0].range).collect();
        let distinct: FxHashSet<TermId> = self.distinct.iter().map(|&term| class_of(closure, term)).collect();
        let tells_apart = |parent: TermId, class: TermId| {
            let Some(head) = terms.interpreted(parent).filter(|head| head.is_of_arrays()) else {
                return true;
            };
            head.index_place().is_some_and(|place| class_of(closure, terms.arguments(parent)[place]) == class)
        };
        let is_shared = |&root: &Node| {
            let class = closure.term(root);
            is_array(terms, class)
                && (factor_sorts.contains(&terms.sort(class))
                    || distinct.contains(&class)
                    || closure.parents(root).iter().any(|&parent| tells_apart(closure.term(parent), class)))
        };
        closure.nodes().filter(|&node| closure.root(node) == node).filter(is_shared).collect()
    }

    /// By sort, the class of an extra index that no `store` writes. What an array has there, it has at all
    /// indices that nothing reads.
    pub fn generic_indices(&self, context: &Context) -> FxHashMap<SortId, TermId> {
        let written = self.definitions.iter().filter_map(|&definition| own_index(context.terms, definition));
        let written: FxHashSet<TermId> = written.map(|index| class_of(context.closure, index)).collect();
        let generic = |(&sort, indices): (&SortId, &Vec<TermId>)| {
            let mut classes = indices.iter().map(|&index| class_of(context.closure, index));
            Some((sort, classes.find(|class| !written.contains(class))?))
        };
        self.extra_indices.iter().filter_map(generic).collect()
    }

    /// Asks for lemmas where the values are no model yet.
    pub fn refine(
        &mut self,
        context: &mut Context,
        graph: &Graph,
        shared: &[Node],
        valuation: &mut Valuation,
    ) -> Result<(), TheoryStop> {
        let mut lacking = vec![];
        for class in graph.constrained() {
            let value = valuation.of_term(context.closure, class);
            let mut others = graph
                .definitions(class)
                .iter()
                .map(|&it| valuation.apply(context.terms, context.closure, it));
            if value.is_some() && others.any(|other| other.is_some() && other != value) {
                lacking.push(context.terms.signature.sort(context.terms.sort(class)).arguments[0]);
            }
        }
        lacking.sort_unstable();
        lacking.dedup();
        self.doubt = None;
        for sort in lacking {
            // The first values of a sort may be indices already.
            while context.agenda.requests.is_empty()
                && self.add_extra_indices(context.terms, &mut valuation.values, sort)
            {
                self.push_up(context, graph, &mut self.done(context))?;
            }
        }
        if context.agenda.requests.is_empty() {
            let (mut holders, mut collisions) = (FxHashMap::default(), vec![]);
            for &root in shared {
                let class = context.closure.term(root);
                let Some(value) = valuation.of(context.closure, root) else { continue };
                collisions.extend(
                    holders.insert((context.terms.sort(class), value), class).map(|other| [other, class]),
                );
            }
            self.tell_apart(context, &collisions);
        }
        Ok(())
    }

    /// Two definitions of a class differ at indices that no term names. The first new index is a constant,
    /// which may differ from all others. Should that not do, the next is a number beyond all that are
    /// written, or else they are values of the sort, twice as many each time. Returns whether there is any.
    fn add_extra_indices(&mut self, terms: &mut Terms, values: &mut Values, sort: SortId) -> bool {
        let indices = self.extra_indices.entry(sort).or_default();
        let count = indices.len();
        if count == 0 {
            let anything = terms.forall(vec![sort], TermId::FALSE);
            indices.extend(terms.witnesses(anything));
        } else if sort.is_numeric() {
            let written = self.definitions.iter().filter_map(|&definition| own_index(terms, definition));
            let written = written.filter(|&index| terms.sort(index) == sort).collect();
            let beyond = Some(number_beyond(terms, written, sort));
            indices.extend(beyond.filter(|beyond| !indices.contains(beyond)));
        } else {
            let size = if let Size::Finite(size) = terms.signature.size(sort) { size } else { u64::MAX };
            let numbers = count as u64 - 1..size.min((2 * count).min(MOST_EXTRA_INDICES) as u64);
            indices.extend(numbers.map_while(|number| {
                let value = values.nth(&terms.signature, sort, number).ok()?;
                values.term(terms, value, sort)
            }));
        }
        if indices.len() == count {
            let name = terms.signature.sort(sort).short_name();
            self.doubt =
                Some(format!("an equation between arrays may hold only if the sort {name} is small"));
        }
        indices.len() > count
    }
}

/// One more than the sum of the absolute values.
fn number_beyond(terms: &mut Terms, numbers: Vec<TermId>, sort: SortId) -> TermId {
    let mut summands = vec![terms.number(Rational::ONE, sort)];
    summands
        .extend(numbers.into_iter().map(|number| terms.apply_interpreted(Interpreted::Abs, &[number], sort)));
    terms.make(Op::Plus, sort, &summands)
}
