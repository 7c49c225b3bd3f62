//! Products as Lean has them: bracketed, as a term and as a `Rule.Product`.

use acx_check::inspect::products::Entry;
use acx_check::inspect::{Head, Monoid, Term};
use rustc_hash::FxHashSet;

use super::library::Library;
use super::linear::Atoms;
use super::text::{Text, call};
use super::{DEEPEST, Export, Result, refuse};

/// A factor that occurs more often is written as a power, and a rule that applies more often is doubled.
pub const MOST_COPIES: u64 = 4;

/// A term with more factors than this is gathered by lemmas of its own, if it has them through sharing.
const MOST_FACTORS: usize = 64;

/// A product as it is bracketed.
#[derive(Clone)]
pub enum Tree {
    Factor(Term),
    Power(Term, u64),
    Node(Box<[Tree; 2]>),
}

/// Balanced, so the depth is logarithmic. The empty product is the unit.
pub fn bracket(monoid: Monoid, product: &[Entry]) -> Result<Tree> {
    let halves = match *product {
        [] => return monoid.unit.map_or_else(|| refuse("an empty product"), |unit| Ok(Tree::Factor(unit))),
        [(factor, 1)] => return Ok(Tree::Factor(Term(factor))),
        [(factor, count)] if count > MOST_COPIES => return Ok(Tree::Power(Term(factor), count - 1)),
        [(factor, count)] => [&[(factor, 1)][..], &[(factor, count - 1)]].map(|half| bracket(monoid, half)),
        _ => <[_; 2]>::from(product.split_at(product.len() / 2)).map(|half| bracket(monoid, half)),
    };
    let [left, right] = halves;
    Ok(Tree::Node(Box::new([left?, right?])))
}

/// Number 0 is the unit.
pub fn reify(monoid: Monoid, tree: &Tree, factors: &mut Atoms) -> String {
    let mut place = |factor| if Some(factor) == monoid.unit { 0 } else { factors.place(factor) + 1 };
    match tree {
        &Tree::Factor(factor) => format!("(.factor {})", place(factor)),
        &Tree::Power(factor, more) => format!("(.power {} {more})", place(factor)),
        Tree::Node(halves) => call(".mul", halves.each_ref().map(|half| reify(monoid, half, factors))),
    }
}

impl Export<'_, '_> {
    pub(super) fn product_text(&mut self, monoid: Monoid, product: &[Entry]) -> Result<Text> {
        self.libraries.insert(Library::Products);
        self.tree_text(monoid, &bracket(monoid, product)?)
    }

    pub(super) fn tree_text(&mut self, monoid: Monoid, tree: &Tree) -> Result<Text> {
        match tree {
            &Tree::Factor(factor) => self.term(factor),
            &Tree::Power(factor, more) => {
                let arguments = [self.operation(monoid)?, self.term(factor)?, Text::atom(more.to_string())];
                Ok(Text::application("Rule.power", &arguments))
            }
            Tree::Node(halves) => {
                let halves = [self.tree_text(monoid, &halves[0])?, self.tree_text(monoid, &halves[1])?];
                self.apply(monoid.symbol, monoid.kind, &halves)
            }
        }
    }

    /// Whether a term is best unfolded: it is not deep, and sharing has not made it long.
    pub(super) fn is_modest(&self, head: Head, root: Term) -> bool {
        let (mut pending, mut seen, mut visits) = (vec![(root, 0)], FxHashSet::default(), 0);
        while let Some((term, depth)) = pending.pop() {
            seen.insert(term);
            visits += 1;
            if visits > 2 * MOST_FACTORS + 4 * seen.len() || depth > DEEPEST {
                return false;
            }
            if self.terms().head(term) == head {
                pending.extend(self.terms().arguments(term).iter().map(|&part| (part, depth + 1)));
            }
        }
        true
    }

    /// Recurses no deeper than a modest term is.
    pub(super) fn unfold(&self, head: Head, term: Term) -> Tree {
        match self.terms().view(term) {
            (own, &[left, right]) if own == head => {
                Tree::Node(Box::new([left, right].map(|it| self.unfold(head, it))))
            }
            _ => Tree::Factor(term),
        }
    }
}
