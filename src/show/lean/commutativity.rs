//! Any order of a commutative symbol's arguments, from the permutations that are stated.

use std::collections::VecDeque;
use std::rc::Rc;

use acx_check::inspect::{Head, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::oriented;
use super::text::{ATOM, RELATION, Text, bind, call, variables};
use super::{Export, Result};

/// A stated law that moves the argument at `places[i]` to place `i`.
struct Permutation {
    places: Vec<usize>,
    lemma: String,
}

/// For each two places, the laws that swap their arguments when they are applied in turn.
pub struct Swaps(Vec<Permutation>, FxHashMap<[usize; 2], Vec<usize>>);

impl Export<'_, '_> {
    fn permutations(&mut self, head: Head, range: Sort) -> Result<Vec<Permutation>> {
        let (parts, mut found) = (self.parts(head)?, Vec::<Permutation>::new());
        for (number, [left, right], is_reversed) in self.equations(&parts, head) {
            let (terms, before) = (self.terms(), self.arguments(left));
            let variable = |&term| {
                if let Head::Variable(index, sort) = terms.head(term) { Some((index, sort)) } else { None }
            };
            let Some((indices, sorts)) = before.iter().map(variable).collect::<Option<(Vec<_>, Vec<_>)>>()
            else {
                continue;
            };
            let place_of = |argument| before.iter().position(|other| other == argument);
            let Some(places) = terms.arguments(right).iter().map(place_of).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let is_permutation =
                terms.head(right) == head && FxHashSet::from_iter(&places).len() == before.len();
            if !is_permutation || found.iter().any(|other| other.places == places) {
                continue;
            }
            let names = variables(before.len());
            let proof = self.prove_part(&parts, number, &indices.into_iter().zip(names.clone()).collect())?;
            let sides =
                [self.apply(head, range, &names)?, self.apply(head, range, &permuted(&names, &places))?];
            let sorts = self.sorts(&sorts)?;
            let statement = bind("∀", &names, &sorts, &Text::infix("=", RELATION, &sides));
            let proof = bind("fun", &names, &sorts, &Text::atom(oriented(&proof, is_reversed)));
            found
                .push(Permutation { places, lemma: self.lemma(&statement.to_string(), &proof.to_string())? });
        }
        Ok(found)
    }

    /// Under a commutative symbol, every swap is a conjugate of a stated one.
    fn swaps(&mut self, head: Head) -> Result<Rc<Swaps>> {
        if let Some(swaps) = self.laws.swaps.get(&head) {
            return Ok(swaps.clone());
        }
        let range = match head {
            Head::Function(symbol) => self.terms().signature.typing(symbol).range,
            Head::Standard(_, range) => range,
            _ => return self.lacks_a_law(head),
        };
        let (laws, mut words, mut queue) =
            (self.permutations(head, range)?, FxHashMap::default(), VecDeque::new());
        for (number, Permutation { places, .. }) in laws.iter().enumerate() {
            if let [first, second] =
                Vec::from_iter((0..places.len()).filter(|&place| places[place] != place))[..]
            {
                queue.push_back(([first, second], vec![number]));
            }
        }
        while let Some((pair, word)) = queue.pop_front() {
            if words.contains_key(&pair) {
                continue;
            }
            for (number, Permutation { places, .. }) in laws.iter().enumerate() {
                // Each law is there in both directions.
                let undoes = |other: &Permutation| permuted(places, &other.places).is_sorted();
                let mut image = pair.map(|place| places[place]);
                image.sort_unstable();
                if image != pair
                    && let Some(inverse) = laws.iter().position(undoes)
                {
                    queue.push_back((image, [&[number], &word[..], &[inverse]].concat()));
                }
            }
            words.insert(pair, word);
        }
        Ok(self.laws.swaps.entry(head).or_insert(Rc::new(Swaps(laws, words))).clone())
    }

    /// The links of a proof that a symmetric head has one result on two orders of its arguments.
    pub(super) fn permute(&mut self, head: Head, before: &[Term], after: &[Term]) -> Result<Vec<String>> {
        let (mut order, mut links) = (before.to_vec(), Vec::new());
        while let Some(first) = (0..order.len()).find(|&place| order[place] != after[place]) {
            if let Some(operator) = self.operator(head)? {
                let function = format!("Rule.operator_comm {} rfl", operator.definition);
                return Ok(vec![call(&function, self.texts_of(before)?.iter().map(|side| side.at(ATOM)))]);
            }
            if head == Head::Equal {
                return Ok(vec![call("Rule.flip", self.texts_of(before)?.iter().map(|side| side.at(ATOM)))]);
            }
            let (swaps, second) =
                (self.swaps(head)?, (first..order.len()).find(|&place| order[place] == after[first]));
            let Some(word) = second.and_then(|second| swaps.1.get(&[first, second])) else {
                return self.lacks_a_law(head);
            };
            for Permutation { places, lemma } in word.iter().map(|&number| &swaps.0[number]) {
                links.push(call(lemma, self.texts_of(&order)?.iter().map(|text| text.at(ATOM))));
                order = permuted(&order, places);
            }
        }
        Ok(links)
    }

    /// The lemma that swaps the arguments of a binary symbol.
    pub(super) fn commutativity(&mut self, head: Head) -> Result<Option<String>> {
        Ok(self.swaps(head)?.0.iter().find(|law| law.places == [1, 0]).map(|law| law.lemma.clone()))
    }
}

fn permuted<T: Clone>(items: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| items[place].clone()).collect()
}
