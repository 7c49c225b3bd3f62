//! Critical pairs: the two ways to rewrite a most general term to which two rules apply.

use super::unify::{UnificationProblem, unifiers};
use crate::rewriting::flat::{Flat, FlatHead, Flats, MOST_VARIABLES, Parts, count_in, difference};
use crate::rewriting::rules::Rule;
use crate::rewriting::store::{Bindings, Rewritten, Store};

/// Where the left side of an inner rule meets that of an outer rule, and with what values.
#[derive(Clone, Debug)]
pub struct Overlap {
    /// From the outer left side down: each term, and the place of the next among its parts.
    path: Vec<(Flat, usize)>,
    subterm: Flat,
    /// In a word, the letters before the inner rule's.
    offset: usize,
    /// For the variables of the outer rule and of the inner rule.
    pub values: [Bindings; 2],
}

/// Overlaps at the top are symmetric but for words, so they are left out if `is_mirrored`.
pub fn overlaps(flats: &mut Flats, outer: &Rule, inner: &Rule, is_mirrored: bool) -> Vec<Overlap> {
    let (head, count) = (flats[inner.left].head, outer.variables.len());
    if flats[outer.left].symbols & head.bit() == 0 || count + inner.variables.len() >= MOST_VARIABLES as usize
    {
        return vec![];
    }
    let renamed =
        inner.variables.iter().enumerate().map(|(index, &it)| flats.variable(count + index, flats[it].sort));
    let variables: Bindings = outer.variables.iter().copied().chain(renamed).collect();
    let pattern = flats.substitute(inner.left, &variables[count..]);
    let (mut found, mut stack) = (vec![], vec![(vec![], outer.left)]);
    while let Some((path, subterm)) = stack.pop() {
        let is_top = path.is_empty();
        let mut add = |offset, values: &[Flat]| {
            let values = [values[..count].into(), values[count..count + inner.variables.len()].into()];
            found.push(Overlap { path: path.clone(), subterm, offset, values });
        };
        match flats[subterm].head {
            other if other != head => {}
            FlatHead::Word(_) => in_word(flats, [subterm, pattern], is_top, &variables, add),
            _ if is_top && is_mirrored => {}
            _ => {
                // A variable that can take any factors stands for the rule's extension, except against itself.
                let is_own = outer.equation == inner.equation;
                let leftovers = [is_own || !absorbs(flats, pattern), is_top && !absorbs(flats, subterm)];
                let problem = UnificationProblem {
                    sides: [subterm, pattern],
                    product: head.is_product().then_some(head),
                    leftovers,
                };
                unifiers(flats, problem, &variables).iter().for_each(|values| add(0, values));
            }
        }
        // A closed subterm is irreducible, and so unifies with no left side.
        for (place, &(part, _)) in flats.parts(subterm).iter().enumerate() {
            if !flats.is_ground(part)
                && flats[part].head.symbol().is_some()
                && flats[part].symbols & head.bit() != 0
            {
                stack.push(([&path[..], &[(subterm, place)]].concat(), part));
            }
        }
    }
    found
}

/// Whether a factor of the bag is a variable that occurs nowhere else in it.
fn absorbs(flats: &Flats, bag: Flat) -> bool {
    let parts = flats.parts(bag);
    let is_alone =
        |variable| parts.iter().filter(|part| flats.has_variables_of(part.0, variable)).count() == 1;
    parts.iter().any(|&(part, count)| count == 1 && flats.as_variable(part).is_some() && is_alone(part))
}

/// Lets `pattern` begin at each letter of `word`, and inside each variable. At the top it may stick out.
fn in_word(
    flats: &mut Flats,
    [word, pattern]: [Flat; 2],
    is_top: bool,
    variables: &[Flat],
    mut add: impl FnMut(usize, &[Flat]),
) {
    let (letters, head) = (Parts::from_slice(flats.parts(word)), flats[word].head);
    for (place, &(letter, _)) in letters.iter().enumerate() {
        let mut starts = vec![(Bindings::from_slice(variables), None)];
        if let Some(index) = flats.as_variable(letter) {
            let (front, mut split) =
                (flats.variable(variables.len(), flats[letter].sort), Bindings::from_slice(variables));
            split[index] = flats.remake(word, &[(front, 1), (letter, 1)]);
            starts.push((split, Some(front)));
        }
        for (split, front) in starts {
            let mut parts: Parts = letters.iter().map(|part| (flats.substitute(part.0, &split), 1)).collect();
            parts[place].0 = letter;
            let problem = UnificationProblem {
                sides: [flats.remake(word, &parts[place..]), pattern],
                product: Some(head),
                leftovers: [true, is_top],
            };
            let unknowns: Bindings = variables.iter().copied().chain(front).collect();
            for unifier in unifiers(flats, problem, &unknowns) {
                let mut length = |part| {
                    let instance = flats.substitute(part, &unifier);
                    flats.factors(head, instance).len()
                };
                let offset = parts[..place].iter().map(|part| part.0).chain(front).map(&mut length).sum();
                add(
                    offset,
                    &split.iter().map(|&value| flats.substitute(value, &unifier)).collect::<Bindings>(),
                );
            }
        }
    }
}

impl Overlap {
    /// The overlap as each rule rewrites it, unless the two redexes turn out not to meet.
    pub fn rewrites(&self, store: &mut Store, outer: &Rule, inner: &Rule) -> Option<[Rewritten; 2]> {
        let flats = &mut store.flats;
        let (subterm, redex) =
            (flats.substitute(self.subterm, &self.values[0]), flats.substitute(inner.left, &self.values[1]));
        let (ours, theirs) = (flats.parts(subterm), flats.parts(redex));
        let [before, after, beyond]: [Parts; 3] = match flats[subterm].head {
            FlatHead::Bag(_) if theirs.iter().all(|part| count_in(ours, part.0) == 0) => return None,
            FlatHead::Bag(_) => [Parts::new(), difference(ours, theirs), difference(theirs, ours)],
            FlatHead::Word(_) => {
                let shared = theirs.len().min(ours.len().checked_sub(self.offset)?);
                let is_overlap = ours[self.offset..][..shared] == theirs[..shared];
                is_overlap.then(|| {
                    [&ours[..self.offset], &ours[self.offset + shared..], &theirs[shared..]].map(Parts::from)
                })?
            }
            _ => (subterm == redex).then(Default::default)?,
        };
        let [mut by_outer, mut by_inner] =
            [(outer, 0), (inner, 1)].map(|(rule, at)| rule.apply(store, &self.values[at], &[]));
        if store.flats[subterm].head.is_product() {
            (beyond.is_empty() || self.path.is_empty()).then_some(())?;
            by_outer = store.in_context(subterm, &[], (by_outer, 1), &beyond);
            by_inner = store.in_context(subterm, &before, (by_inner, 1), &after);
        }
        for &(parent, place) in self.path.iter().rev() {
            let mut parts = Parts::from_slice(store.flats.parts(parent));
            parts.iter_mut().for_each(|part| part.0 = store.flats.substitute(part.0, &self.values[0]));
            // Of several copies one is rewritten, and the others stay.
            parts[place].1 -= 1;
            let after = &parts[place + usize::from(parts[place].1 == 0)..];
            by_inner = store.in_context(parent, &parts[..place], (by_inner, 1), after);
        }
        Some([by_outer, by_inner])
    }
}

/// Two different terms without one layer of what they have in common, if they have any.
pub fn without_context(flats: &mut Flats, sides: [Flat; 2]) -> Option<[Flat; 2]> {
    let (head, [ours, theirs]) = (flats[sides[0]].head, sides.map(|side| flats.parts(side)));
    let rests: [Parts; 2] = match head {
        _ if head != flats[sides[1]].head => return None,
        FlatHead::Bag(_) => [difference(ours, theirs), difference(theirs, ours)],
        FlatHead::Word(_) if ours[0] == theirs[0] => [ours, theirs].map(|word| word[1..].into()),
        FlatHead::Word(_) if ours.last() == theirs.last() => {
            [ours, theirs].map(|word| word[..word.len() - 1].into())
        }
        FlatHead::Word(_) => return None,
        _ => {
            let mut differing = ours.iter().zip(theirs).filter(|(a, b)| a != b).map(|(a, b)| [a.0, b.0]);
            return differing.next().filter(|_| differing.next().is_none() && ours.len() == theirs.len());
        }
    };
    let is_smaller = rests.iter().all(|rest| !rest.is_empty()) && rests[0][..] != *ours;
    is_smaller.then(|| rests.map(|rest| flats.remake(sides[0], &rest)))
}
