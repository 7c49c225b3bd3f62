//! Substitution under binders.

use rustc_hash::FxHashMap;

use super::{Op, TermId, Terms};

/// The images of one rewriting, by term and depth. The first of each term stands in a vector, which is
/// much faster than hashing and is kept, empty, for the next rewriting.
#[derive(Debug, Default)]
pub(super) struct Images {
    first: Vec<Option<(u32, TermId)>>,
    filled: Vec<TermId>,
    others: FxHashMap<(TermId, u32), TermId>,
}

impl Images {
    fn get(&self, term: TermId, depth: u32) -> Option<TermId> {
        let (known, image) = (*self.first.get(term.index())?)?;
        if known == depth { Some(image) } else { self.others.get(&(term, depth)).copied() }
    }

    /// The image of a term that has been visited.
    fn of(&self, term: TermId, depth: u32) -> TermId {
        self.get(term, depth).expect("parts are rewritten before the whole")
    }

    fn insert(&mut self, term: TermId, depth: u32, image: TermId) {
        if self.first.len() <= term.index() {
            self.first.resize(term.index() + 1, None);
        }
        if self.first[term.index()].is_some() {
            self.others.insert((term, depth), image);
        } else {
            self.first[term.index()] = Some((depth, image));
            self.filled.push(term);
        }
    }

    fn emptied(mut self) -> Self {
        self.filled.drain(..).for_each(|term| self.first[term.index()] = None);
        Self { others: FxHashMap::default(), ..self }
    }
}

impl Terms {
    /// Rebuilds `root` from the leaves up. `replace` sees each subterm from the top down, with the
    /// number of variables bound above it, and ends the descent by giving the subterm's image.
    /// It may also stop the whole rewriting with an error.
    pub fn rewrite<E>(
        &mut self,
        root: TermId,
        mut replace: impl FnMut(&mut Terms, TermId, u32) -> Result<Option<TermId>, E>,
    ) -> Result<TermId, E> {
        let mut images = std::mem::take(&mut self.images);
        let mut stack = vec![(root, 0, false)];
        let mut arguments = vec![];
        while let Some((term, depth, is_ready)) = stack.pop() {
            let inner = depth + self.variables(term).len() as u32;
            if is_ready {
                arguments.clear();
                arguments.extend(self.arguments(term).iter().map(|&argument| images.of(argument, inner)));
                let image = self.rebuild(term, &arguments);
                // A quantifier that has been joined with one below it numbers its variables anew.
                let is_alike = image != term && self.op(image) == self.op(term);
                if let Some(patterns) = self.patterns_of(term).filter(|_| is_alike) {
                    let mapped =
                        |pattern: &Vec<TermId>| pattern.iter().map(|&part| images.of(part, inner)).collect();
                    self.set_patterns(image, patterns.iter().map(mapped).collect());
                }
                images.insert(term, depth, image);
            } else if images.get(term, depth).is_none() {
                if let Some(image) = replace(self, term, depth)? {
                    images.insert(term, depth, image);
                } else {
                    stack.push((term, depth, true));
                    let patterns = self.patterns_of(term).into_iter().flatten().flatten();
                    stack.extend(
                        self.arguments(term).iter().chain(patterns).map(|&part| (part, inner, false)),
                    );
                }
            }
        }
        let image = images.of(root, 0);
        self.images = images.emptied();
        Ok(image)
    }

    fn patterns_of(&self, term: TermId) -> Option<&Vec<Vec<TermId>>> {
        matches!(self.op(term), Op::Forall(_)).then(|| self.patterns.get(&term)).flatten()
    }

    /// The Skolem constants of a closed quantifier, in the order of binding.
    pub fn witnesses(&mut self, quantifier: TermId) -> Vec<TermId> {
        let variables = (0..).zip(self.variables(quantifier).to_vec());
        variables.map(|(place, sort)| self.make(Op::Witness(place), sort, &[quantifier])).collect()
    }

    /// The body of a closed quantifier with closed `values` for its variables, in the order of binding.
    pub fn instantiate(&mut self, quantifier: TermId, values: &[TermId]) -> TermId {
        let body = self.arguments(quantifier)[0];
        let Ok(instance) = self.rewrite::<std::convert::Infallible>(body, |terms, term, depth| {
            Ok(match terms.op(term) {
                _ if terms.free_variables(term) <= depth => Some(term),
                Op::Variable(index) => Some(values[values.len() - 1 - (index - depth) as usize]),
                _ => None,
            })
        });
        instance
    }
}
