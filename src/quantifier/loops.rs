//! Finds a matching loop: an axiom whose instances keep making the terms that trigger it again.

use super::Instantiation;
use super::history::Instance;
use crate::closure::Closure;
use crate::term::TermId;

/// A shorter chain may well be the unfolding of a definition.
const SHORTEST_LOOP: usize = 5;

#[derive(Clone, Debug)]
pub struct MatchingLoop {
    /// A quantifier of the input.
    pub quantifier: TermId,
    pub instances: u64,
    /// Terms that triggered it, each of which comes from the instance for the one before.
    pub chain: Vec<TermId>,
}

impl Instantiation {
    /// Of several, the one with the most instances.
    pub fn matching_loop(&self, closure: &Closure) -> Option<MatchingLoop> {
        let mut counts = self.counts();
        counts.retain(|&(_, count)| count >= SHORTEST_LOOP as u64);
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let instances = &self.history.instances;
        let cause = |instance: &&Instance| {
            let place = self.history.origin(closure.node(instance.anchors[0])?).instance?;
            Some(&instances[place as usize])
        };
        counts.into_iter().find_map(|(quantifier, count)| {
            let is_own = |instance: &&Instance| instance.outermost == quantifier;
            let latest = instances.iter().filter(is_own).max_by_key(|instance| instance.generation);
            let ancestors = std::iter::successors(latest, cause).filter(is_own);
            let mut chain: Vec<_> =
                ancestors.map(|instance| instance.anchors[0]).filter(|&term| term != TermId::TRUE).collect();
            chain.reverse();
            (chain.len() >= SHORTEST_LOOP).then_some(MatchingLoop { quantifier, instances: count, chain })
        })
    }
}
