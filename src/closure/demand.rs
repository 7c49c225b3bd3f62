//! Counts how often explanations connect two nodes that have no atom between them.

use rustc_hash::FxHashMap;

use super::Node;

const CONNECTIONS_FOR_AN_ATOM: u32 = 30;

/// The counts start afresh at this size, so that memory does not grow with time.
const MOST_PAIRS: usize = 100_000;

#[derive(Debug, Default)]
pub struct Demand {
    counts: FxHashMap<(Node, Node), u32>,
    /// The pairs that are worth an atom. The search drains this.
    pub wanted: Vec<(Node, Node)>,
}

impl Demand {
    #[inline]
    pub fn note(&mut self, first: Node, second: Node) {
        if self.counts.len() >= MOST_PAIRS {
            self.counts.clear();
            self.wanted.truncate(MOST_PAIRS);
        }
        let pair = (first.min(second), first.max(second));
        let count = self.counts.entry(pair).or_default();
        *count = count.saturating_add(1);
        if *count == CONNECTIONS_FOR_AN_ATOM {
            self.wanted.push(pair);
        }
    }
}
