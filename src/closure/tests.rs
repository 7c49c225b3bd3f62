//! The closure against a twin that recomputes all classes from the merges in force.

use quickcheck::{Arbitrary, Gen};

use super::{Application, Closure, Node};
use crate::proof::Log;
use crate::replay::Replay;
use crate::term::TermId;

/// Whether each two nodes are equal, by a fixpoint over all pairs.
fn naive_classes(closure: &Closure, merges: &[Vec<(Node, Node)>]) -> Vec<usize> {
    let mut classes: Vec<usize> = (0..closure.node_count()).collect();
    let mut queue: Vec<(Node, Node)> = merges.concat();
    loop {
        for (left, right) in queue.drain(..) {
            let (from, to) = (classes[left.index()], classes[right.index()]);
            classes.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
        }
        let signature = |node: Node| {
            let application = closure.application(node)?;
            let mut arguments: Vec<_> =
                closure.arguments(node).iter().map(|it| classes[it.index()]).collect();
            if application.is_commutative {
                arguments.sort_unstable();
            }
            Some((application, arguments))
        };
        let pairs = closure.nodes().flat_map(|left| closure.nodes().map(move |right| (left, right)));
        queue.extend(pairs.filter(|&(left, right)| {
            classes[left.index()] != classes[right.index()]
                && signature(left).is_some_and(|it| Some(it) == signature(right))
        }));
        if queue.is_empty() {
            return classes;
        }
    }
}

#[test]
fn classes_match_the_naive_twin_when_nodes_come_at_any_level() {
    let mut congruences = 0;
    for seed in 0..200 {
        let mut random = Gen::from_size_and_seed(1, seed);
        let mut below = |limit: usize| u32::arbitrary(&mut random) as usize % limit;
        let (mut closure, mut log, mut late) = (Closure::default(), Log::default(), Replay::default());
        let mut merges = vec![vec![]];
        (2..6).for_each(|term| _ = closure.add_leaf(TermId(term)));
        for _ in 0..40 {
            let sides = [(); 2].map(|()| Node::at(2 + below(closure.node_count() - 2)));
            match below(8) {
                0..4 => {
                    let head = below(3);
                    let application = Application { head: head as u32, is_commutative: head == 2 };
                    let term = TermId::at(closure.node_count());
                    let node =
                        closure.add_application(&mut log, term, application, &sides[..head.clamp(1, 2)]);
                    late.record(node, closure.level());
                }
                4..7 => {
                    closure.push_level();
                    merges.push(vec![(sides[0], sides[1])]);
                    closure.merge(sides[0], sides[1], log.identity(TermId::TRUE));
                }
                _ if closure.level() > 0 => {
                    let level = below(closure.level());
                    closure.backtrack(level);
                    merges.truncate(level + 1);
                    late.backtrack(level);
                    std::iter::from_fn(|| late.next(level))
                        .for_each(|node| closure.attach_node(&mut log, node));
                }
                _ => {}
            }
            closure.propagate(&mut log).unwrap();
            let classes = naive_classes(&closure, &merges);
            for (left, right) in
                closure.nodes().flat_map(|left| closure.nodes().map(move |right| (left, right)))
            {
                let are_equal = classes[left.index()] == classes[right.index()];
                assert_eq!(closure.root(left) == closure.root(right), are_equal, "seed {seed}");
            }
            congruences += closure.nodes().filter(|&node| closure.is_redundant(node)).count();
        }
    }
    assert!(congruences > 1_000, "only {congruences} congruences were seen");
}
