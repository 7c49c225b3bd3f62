//! Substitution under binders.

use rustc_hash::FxHashMap;

use super::{Op, TermId, Terms};

impl Terms {
    /// Rebuilds `root` from the leaves up. `replace` sees each subterm from the top down, with the
    /// number of variables bound above it, and ends the descent by giving the subterm's image.
    /// It may also stop the whole rewriting with an error.
    pub fn rewrite<E>(
        &mut self,
        root: TermId,
        mut replace: impl FnMut(&mut Terms, TermId, u32) -> Result<Option<TermId>, E>,
    ) -> Result<TermId, E> {
        let mut images: FxHashMap<(TermId, u32), TermId> = FxHashMap::default();
        let mut stack = vec![(root, 0, false)];
        let mut arguments = vec![];
        while let Some((term, depth, is_ready)) = stack.pop() {
            let inner = depth + self.variables(term).len() as u32;
            if is_ready {
                arguments.clear();
                arguments.extend(self.arguments(term).iter().map(|&argument| images[&(argument, inner)]));
                let image = self.rebuild(term, &arguments);
                // A quantifier that has been joined with one below it numbers its variables anew.
                let is_alike = image != term && self.op(image) == self.op(term);
                if let Some(patterns) = self.patterns_of(term).filter(|_| is_alike) {
                    let mapped =
                        |pattern: &Vec<TermId>| pattern.iter().map(|&part| images[&(part, inner)]).collect();
                    self.set_patterns(image, patterns.iter().map(mapped).collect());
                }
                images.insert((term, depth), image);
            } else if !images.contains_key(&(term, depth)) {
                if let Some(image) = replace(self, term, depth)? {
                    images.insert((term, depth), image);
                } else {
                    stack.push((term, depth, true));
                    let patterns = self.patterns_of(term).into_iter().flatten().flatten();
                    stack.extend(
                        self.arguments(term).iter().chain(patterns).map(|&part| (part, inner, false)),
                    );
                }
            }
        }
        Ok(images[&(root, 0)])
    }

    fn patterns_of(&self, term: TermId) -> Option<&Vec<Vec<TermId>>> {
        matches!(self.op(term), Op::Forall(_)).then(|| self.patterns.get(&term)).flatten()
    }

    /// Replaces the free variables of `body` by closed `values`, given in the order of binding.
    pub fn instantiate(&mut self, body: TermId, values: &[TermId]) -> TermId {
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
