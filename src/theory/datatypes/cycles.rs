//! No term is inside itself.

use rustc_hash::FxHashMap;

use crate::closure::Node;
use crate::proof::{Formula, Record};
use crate::theory::Context;

/// A constructor term on the path, with how many of its fields have been tried.
type Step = (Node, usize);

/// Asks for a lemma against a cycle among the classes, if there is one. `constructors` are by root.
pub fn refute(context: &mut Context, constructed: &[Node], constructors: &FxHashMap<Node, Node>) -> bool {
    // For each constructor term that has been entered, its place on the path until it is left.
    let mut places: FxHashMap<Node, Option<usize>> = FxHashMap::default();
    let (closure, mut path) = (&*context.closure, Vec::<Step>::new());
    for &start in constructed {
        let mut next = Some(start);
        while next.is_some() || !path.is_empty() {
            if let Some(&inner) = next.take().and_then(|node| constructors.get(&closure.root(node))) {
                match places.get(&inner) {
                    Some(&Some(place)) => {
                        forbid(context, &path[place..]);
                        return true;
                    }
                    Some(None) => {}
                    None => {
                        places.insert(inner, Some(path.len()));
                        path.push((inner, 0));
                    }
                }
            } else if let Some((node, tried)) = path.last_mut() {
                next = closure.arguments(*node).get(*tried).copied();
                *tried += 1;
                if next.is_none() {
                    places.insert(*node, None);
                    path.pop();
                }
            }
        }
    }
    false
}

fn forbid(context: &mut Context, cycle: &[Step]) {
    let Context { terms, closure, log, .. } = context;
    let (mut clause, before) = (vec![], cycle.iter().cycle().skip(cycle.len() - 1));
    let links = before.zip(cycle).map(|(&(outer, tried), &(inner, _))| {
        let (left, right) = (closure.term(closure.arguments(outer)[tried - 1]), closure.term(inner));
        if left == right {
            return log.identity(left);
        }
        let equation = terms.equal(left, right);
        clause.push(!Formula::of(terms, equation));
        // The search never reads this hypothesis: the step that rests on it is a clause.
        log.equation(Record::Suppose { left, right, hypothesis: 0 })
    });
    let cycle = Record::Cycle(links.collect());
    context.lemma(&clause, cycle);
}
