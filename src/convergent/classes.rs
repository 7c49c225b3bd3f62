//! The subterms of the equations, and their classes in the order of their least terms.
//!
//! Terms compare by size, then by head, then by the classes of their parts. All that follows is
//! computed from this order, so the order of the equations leaves no trace in the result.

use std::collections::BTreeMap;
use std::ops::Range;

use smallvec::SmallVec;

use super::canonize::TermShape;
use super::engine::Reasoner;
use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::id::id;
use crate::term::{Rational, TermId};
use crate::theory::TheoryStop;

id!(
    /// A class, by its place in the order.
    Class
);

impl Class {
    const UNRANKED: Self = Self(u32::MAX);
}

pub struct Subterm {
    pub term: TermId,
    pub node: Node,
    pub shape: TermShape,
    parts: Range<usize>,
}

/// The engine has more nodes than these: its theories add their own.
#[derive(Default)]
pub struct Subterms {
    list: Vec<Subterm>,
    parts: Vec<(Node, u64)>,
}

impl Subterms {
    /// With one selector of a term come all the others, as its value needs every field.
    pub fn gather(engine: &mut Reasoner, mut stack: Vec<TermId>) -> Result<Self, TheoryStop> {
        let (mut subterms, mut is_seen) = (Self::default(), vec![]);
        while let Some(term) = stack.pop() {
            engine.tick()?;
            is_seen.resize(engine.terms.count(), false);
            if std::mem::replace(&mut is_seen[term.index()], true) {
                continue;
            }
            let (node, first) = (engine.node(term)?, subterms.parts.len());
            let (shape, parts) = engine.open(term)?;
            for &(part, count) in &parts {
                subterms.parts.push((engine.node(part)?, count));
                stack.push(part);
            }
            if let TermShape::Selector(selector) = shape
                && let Some((_, selectors)) = engine.record(engine.terms.sort(parts[0].0))
            {
                let next = selectors[(engine.field_of(selector) + 1) % selectors.len()];
                stack.push(engine.terms.apply(next, &[parts[0].0]));
            }
            subterms.list.push(Subterm { term, node, shape, parts: first..subterms.parts.len() });
        }
        Ok(subterms)
    }

    fn parts(&self, subterm: &Subterm) -> &[(Node, u64)] {
        &self.parts[subterm.parts.clone()]
    }
}

/// How terms of one size compare.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    /// Sums, by their sort, come before symbols.
    head: (bool, u32),
    parts: SmallVec<[(Class, u64); 2]>,
    numbers: Box<[Rational]>,
}

pub struct Classes<'a> {
    subterms: &'a Subterms,
    of_node: Vec<Class>,
    /// For each class, its least term.
    pub least: Vec<&'a Subterm>,
    /// The subterms in increasing order, with one of each set of congruent applications.
    pub members: Vec<&'a Subterm>,
}

impl<'a> Classes<'a> {
    /// Knuth's generalization of Dijkstra's algorithm: a term is sized once all its parts are.
    pub fn rank(engine: &mut Reasoner, subterms: &'a Subterms) -> Result<Self, GaveUp> {
        let roots: Vec<Node> = engine.combination.closure.nodes().map(|node| engine.root(node)).collect();
        let of_node = vec![Class::UNRANKED; roots.len()];
        let mut classes = Self { subterms, of_node, least: vec![], members: vec![] };
        let mut users: Vec<SmallVec<[u32; 4]>> = vec![SmallVec::new(); roots.len()];
        let mut missing: Vec<usize> = subterms.list.iter().map(|subterm| subterm.parts.len()).collect();
        let mut by_size: BTreeMap<u64, Vec<&Subterm>> = BTreeMap::new();
        let mut sizes = vec![0u64; roots.len()];
        for (place, subterm) in (0..).zip(&subterms.list) {
            subterms
                .parts(subterm)
                .iter()
                .for_each(|(part, _)| users[roots[part.index()].index()].push(place));
            if subterm.parts.is_empty() {
                let is_product = matches!(subterm.shape, TermShape::Product(_));
                by_size.entry(1 + u64::from(is_product)).or_default().push(subterm);
            }
        }
        while let Some((size, sized)) = by_size.pop_first() {
            let mut keyed: Vec<_> =
                sized.into_iter().map(|subterm| (classes.key(engine, subterm), subterm)).collect();
            keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            keyed.dedup_by(|a, b| matches!(a.1.shape, TermShape::Free(_)) && a.0 == b.0);
            for (_, subterm) in keyed {
                engine.tick()?;
                classes.members.push(subterm);
                let root = roots[subterm.node.index()].index();
                if classes.of_node[root] != Class::UNRANKED {
                    continue;
                }
                (classes.of_node[root], sizes[root]) = (Class::at(classes.least.len()), size);
                classes.least.push(subterm);
                for &user in &users[root] {
                    missing[user as usize] -= 1;
                    if missing[user as usize] == 0 {
                        let user = &subterms.list[user as usize];
                        let size = subterms.parts(user).iter().fold(1u64, |size, &(part, count)| {
                            size.saturating_add(sizes[roots[part.index()].index()].saturating_mul(count))
                        });
                        by_size.entry(size).or_default().push(user);
                    }
                }
            }
        }
        classes.of_node = roots.iter().map(|root| classes.of_node[root.index()]).collect();
        Ok(classes)
    }

    /// While ranking, only roots know their class.
    fn key(&self, engine: &Reasoner, subterm: &Subterm) -> Key {
        let classify = |&(part, count): &(Node, u64)| (self.of(engine.root(part)), count);
        let mut parts: SmallVec<[(Class, u64); 2]> =
            self.subterms.parts(subterm).iter().map(classify).collect();
        match subterm.shape {
            TermShape::Free(symbol)
            | TermShape::Product(symbol)
            | TermShape::Constructor(symbol)
            | TermShape::Selector(symbol) => {
                if engine.laws(symbol).commutative {
                    parts.sort_unstable_by(|a, b| b.cmp(a));
                    parts.dedup_by(|later, kept| {
                        let is_same = later.0 == kept.0;
                        kept.1 = kept.1.saturating_add(if is_same { later.1 } else { 0 });
                        is_same
                    });
                }
                Key { head: (true, engine.order.rank(symbol) as u32), parts, numbers: [].into() }
            }
            TermShape::Sum(sort, ref numbers) => {
                let constant = &numbers[parts.len()];
                let mut summands: Vec<_> = parts.into_iter().zip(numbers).collect();
                summands.sort_unstable_by(|a, b| b.cmp(a));
                let numbers = summands.iter().map(|summand| summand.1).chain([constant]).cloned().collect();
                Key {
                    head: (false, sort.0),
                    parts: summands.iter().map(|summand| summand.0).collect(),
                    numbers,
                }
            }
            TermShape::Name(_) => unreachable!("the equations have no names"),
        }
    }

    pub fn count(&self) -> usize {
        self.least.len()
    }

    pub fn of(&self, node: Node) -> Class {
        self.of_node[node.index()]
    }

    pub fn parts(&self, subterm: &Subterm) -> impl Iterator<Item = (Class, u64)> {
        self.subterms.parts(subterm).iter().map(|&(part, count)| (self.of(part), count))
    }
}
