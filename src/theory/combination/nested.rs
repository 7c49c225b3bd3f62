//! Values for the classes of datatypes, arrays, sets and bags, which are built from those of other classes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::deadline::GaveUp;
use crate::model::{Valuation, Value, ValueId};
use crate::term::{Signature, SortId, SortShape, TermId};
use crate::theory::arrays::{Graph, class_of};
use crate::theory::datatypes::constructor_place;
use crate::theory::{Context, Theories};

/// Where a class takes its value from.
enum Source {
    /// A constructor term or a definition in it.
    Term(TermId),
    /// Its reads, and the one among them that gives the default.
    Reads(Option<TermId>),
    /// A constructor of an enumeration that is no node.
    Unused(u32),
}

struct Pending {
    class: TermId,
    source: Source,
    /// How many of its parts have no value yet.
    missing: usize,
}

/// A class whose parts have no values, as they are foreign, gets none.
///
/// A class of a datatype without a constructor gets a new value, but only when nothing else can be computed.
/// Every later value then has that one inside it, and so differs from all earlier ones.
pub fn assign(
    context: &Context,
    theories: &Theories,
    graph: &Graph,
    valuation: &mut Valuation,
) -> Result<(), GaveUp> {
    let (mut pending, mut free) = sources(context, theories, graph);
    let mut users: FxHashMap<TermId, Vec<usize>> = FxHashMap::default();
    for (place, item) in pending.iter_mut().enumerate() {
        let parts: Vec<TermId> = match item.source {
            Source::Unused(_) => vec![],
            Source::Term(term) => context.terms.arguments(term).to_vec(),
            Source::Reads(_) => {
                graph.reads(item.class).iter().flat_map(|&(index, read)| [index, read]).collect()
            }
        };
        for part in parts.into_iter().filter(|&part| valuation.of_term(context.closure, part).is_none()) {
            users.entry(class_of(context.closure, part)).or_default().push(place);
            item.missing += 1;
        }
    }
    // An array may drop a part, so the sorts below it must have all their values before those above it.
    let mut ranks = FxHashMap::default();
    free.sort_by_cached_key(|&class| {
        let sort = context.terms.sort(class);
        *ranks.entry(sort).or_insert_with(|| count_sorts_below(&context.terms.signature, sort))
    });
    let mut free = free.into_iter();
    let mut ready: Vec<usize> = (0..pending.len()).filter(|&place| pending[place].missing == 0).collect();
    for step in 0usize.. {
        if step.is_multiple_of(64) {
            context.deadline.check()?;
        }
        let (class, value) = if let Some(place) = ready.pop() {
            (pending[place].class, compute(context, graph, valuation, &pending[place]))
        } else if let Some(class) = free.next() {
            (class, valuation.values.new_value(&context.terms.signature, context.terms.sort(class)).ok())
        } else {
            break;
        };
        let Some(value) = value else { continue };
        valuation.set_term(context.closure, class, value);
        for place in users.remove(&class).into_iter().flatten() {
            pending[place].missing -= 1;
            ready.extend((pending[place].missing == 0).then_some(place));
        }
    }
    Ok(())
}

/// With the classes of datatypes that have no constructor.
fn sources(context: &Context, theories: &Theories, graph: &Graph) -> (Vec<Pending>, Vec<TermId>) {
    let Context { terms, closure, .. } = context;
    let (constructors, generic) =
        (theories.datatypes.constructors(closure), theories.arrays.generic_indices(context));
    let roots = closure.nodes().filter(|&node| closure.root(node) == node).map(|root| closure.term(root));
    let place = |term| Some((terms.sort(term), constructor_place(terms, term)?));
    let used: FxHashSet<_> = constructors.values().filter_map(|&node| place(closure.term(node))).collect();
    let (mut pending, mut free, mut untried) = (vec![], vec![], FxHashMap::default());
    for class in roots.chain(graph.defined.iter().copied().filter(|&class| closure.node(class).is_none())) {
        let sort = terms.signature.sort(terms.sort(class));
        let source = match sort.shape {
            SortShape::Datatype(ref datatype) => {
                match closure.node(class).and_then(|root| constructors.get(&root)) {
                    Some(&constructed) => Some(Source::Term(closure.term(constructed))),
                    None if datatype.is_enumeration => {
                        let places =
                            untried.entry(terms.sort(class)).or_insert(0..datatype.constructors.len() as u32);
                        places.find(|&place| !used.contains(&(terms.sort(class), place))).map(Source::Unused)
                    }
                    None => None,
                }
            }
            SortShape::Set | SortShape::Bag => {
                Some(graph.source(class).map_or(Source::Reads(None), Source::Term))
            }
            SortShape::Array => Some(graph.source(class).map(Source::Term).unwrap_or_else(|| {
                let is_generic = |index| generic.get(&sort.arguments[0]) == Some(&class_of(closure, index));
                Source::Reads(graph.reads(class).iter().find(|read| is_generic(read.0)).map(|read| read.1))
            })),
            _ => continue,
        };
        match source {
            Some(source) => pending.push(Pending { class, source, missing: 0 }),
            None => free.push(class),
        }
    }
    (pending, free)
}

fn compute(context: &Context, graph: &Graph, valuation: &mut Valuation, item: &Pending) -> Option<ValueId> {
    let Context { terms, closure, .. } = context;
    match item.source {
        Source::Unused(constructor) => {
            Some(valuation.intern(Value::Constructed { constructor, fields: vec![] }))
        }
        Source::Term(term) => {
            let Some(constructor) = constructor_place(terms, term) else {
                return valuation.apply(terms, closure, term);
            };
            let fields = terms.arguments(term).iter().map(|&field| valuation.of_term(closure, field));
            let fields = fields.collect::<Option<_>>()?;
            Some(valuation.intern(Value::Constructed { constructor, fields }))
        }
        Source::Reads(generic) => {
            let (sort, value) = (terms.sort(item.class), |term| valuation.of_term(closure, term));
            let entries = graph.reads(item.class).iter().map(|&(index, read)| value(index).zip(value(read)));
            let (entries, generic) = (entries.collect::<Option<_>>()?, generic.and_then(value));
            let (_, element) = terms.signature.index_and_element(sort)?;
            let default = generic.or_else(|| valuation.values.default_of(&terms.signature, element).ok())?;
            valuation.values.map(&terms.signature, sort, default, entries).ok()
        }
    }
}

fn count_sorts_below(signature: &Signature, sort: SortId) -> usize {
    let (mut seen, mut stack) = (FxHashSet::from_iter([sort]), vec![sort]);
    while let Some(sort) = stack.pop() {
        stack.extend(signature.parts(sort).into_iter().filter(|&part| seen.insert(part)));
    }
    seen.len()
}
