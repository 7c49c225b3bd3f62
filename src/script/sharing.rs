//! Names for long terms that occur several times, so that a text is no larger than its graph.

use rustc_hash::FxHashMap;

use crate::term::{Op, TermId, Terms};

/// About how many characters a term may have and still be written out each time.
const LONGEST_REPEATED: usize = 48;

pub struct Sharing {
    /// What each `Op::Name`, from 1, stands for. Each mentions only earlier ones.
    pub named: Vec<TermId>,
    images: FxHashMap<TermId, TermId>,
}

impl Sharing {
    /// Skolem constants are always named, as they have no text of their own.
    pub fn new(terms: &mut Terms, mut stack: Vec<TermId>) -> Self {
        let mut is_shared = FxHashMap::<TermId, bool>::default();
        while let Some(term) = stack.pop() {
            if !*is_shared.entry(term).and_modify(|is_shared| *is_shared = true).or_default() {
                stack.extend(terms.arguments(term));
            }
        }
        let mut inner_first: Vec<(TermId, bool)> = is_shared.into_iter().collect();
        inner_first.sort_unstable();
        let mut sharing = Self { named: vec![], images: FxHashMap::default() };
        let mut lengths = FxHashMap::<TermId, usize>::default();
        for (term, is_shared) in inner_first {
            let parts = terms.arguments(term);
            let length =
                parts.iter().fold(head_length(terms, term), |sum, part| sum.saturating_add(lengths[part]));
            let is_long = length > LONGEST_REPEATED && !parts.is_empty() && terms.free_variables(term) == 0;
            let is_named = (is_shared && is_long) || matches!(terms.op(term), Op::Witness(_));
            let images: Vec<TermId> = parts.iter().map(|&part| sharing.image(part)).collect();
            let mut image = if images == parts { term } else { terms.rebuild(term, &images) };
            if is_named {
                sharing.named.push(image);
                image = terms.make(Op::Name(sharing.named.len() as u32), terms.sort(term), &[term]);
            }
            lengths.insert(term, if is_named { "@t10 ".len() } else { length });
            sharing.images.extend((image != term).then_some((term, image)));
        }
        sharing
    }

    /// The term with names in it.
    pub fn image(&self, term: TermId) -> TermId {
        self.images.get(&term).copied().unwrap_or(term)
    }
}

/// With the brackets and the space that come with it.
fn head_length(terms: &Terms, term: TermId) -> usize {
    let brackets = if terms.arguments(term).is_empty() { 1 } else { 3 };
    match terms.op(term) {
        Op::Apply(symbol) => terms.signature.symbol(symbol).name.len() + brackets,
        Op::Forall(_) => "forall ()".len() + "(?x0 S) ".len() * terms.variables(term).len() + brackets,
        _ => 2 + brackets,
    }
}
