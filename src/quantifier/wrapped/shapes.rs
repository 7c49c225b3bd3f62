//! Guesses which laws an axiom states, however they are wrapped. A wrong guess costs only time.

use rustc_hash::FxHashSet;

use crate::term::{Op, Role, SortId, SymbolId, TermId, Terms, conjuncts};

/// A larger side of an axiom states no law.
const LARGEST_SIDE: usize = 40;

/// By the index of a variable, the term for it.
pub type Bindings = Vec<Option<TermId>>;

/// An application with variables, two of which are its operands. The others are parameters, such as types.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub term: TermId,
    pub operands: [u32; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Guess {
    /// `body` is the pattern with what wraps it where it is an operand. `guards` are on its first operand.
    Associative {
        pattern: Pattern,
        body: TermId,
        guards: Vec<TermId>,
    },
    Commutative,
    Idempotent,
    /// As `insert(x, insert(y, b)) = insert(y, insert(x, b))`. The pattern is one side, and its argument at
    /// `tail` applies the symbol again.
    LeftCommutative {
        pattern: Pattern,
        tail: usize,
    },
}

/// Matches syntactically. It recurses no deeper than the pattern, which is small.
pub fn bind(terms: &Terms, pattern: TermId, term: TermId, bindings: &mut Bindings) -> bool {
    match terms.op(pattern) {
        _ if terms.free_variables(pattern) == 0 => pattern == term,
        Op::Variable(index) => {
            bindings.resize(bindings.len().max(index as usize + 1), None);
            terms.sort(pattern) == terms.sort(term) && *bindings[index as usize].get_or_insert(term) == term
        }
        op => {
            let (parts, others) = (terms.arguments(pattern), terms.arguments(term));
            op == terms.op(term)
                && parts.len() == others.len()
                && parts.iter().zip(others).all(|(&part, &other)| bind(terms, part, other, bindings))
        }
    }
}

/// The subterms from left to right, unless they are too many or one is a quantifier.
fn subterms(terms: &Terms, root: TermId) -> Option<Vec<TermId>> {
    let (mut found, mut stack) = (vec![], vec![root]);
    while let Some(term) = stack.pop().filter(|_| found.len() <= LARGEST_SIDE) {
        found.push(term);
        stack.extend(terms.arguments(term).iter().rev().filter(|&&part| terms.free_variables(part) > 0));
    }
    (found.len() <= LARGEST_SIDE && !terms.has_quantifier(root)).then_some(found)
}

/// The indices of the variables of a small term, in the order of their first occurrence.
fn variables(terms: &Terms, term: TermId) -> Option<Vec<u32>> {
    let mut seen = FxHashSet::default();
    let indices = subterms(terms, term)?.into_iter().filter_map(|part| match terms.op(part) {
        Op::Variable(index) => Some(index),
        _ => None,
    });
    Some(indices.filter(|&index| seen.insert(index)).collect())
}

/// If `term` is an instance of `pattern`: the variables that it replaces, with their terms.
fn replaced(terms: &Terms, pattern: TermId, term: TermId) -> Option<Vec<(u32, TermId)>> {
    let (variables, mut bindings) = (variables(terms, pattern)?, Bindings::new());
    bind(terms, pattern, term, &mut bindings).then_some(())?;
    let bound = variables.into_iter().filter_map(|index| Some((index, bindings[index as usize]?)));
    Some(bound.filter(|&(index, image)| terms.op(image) != Op::Variable(index)).collect())
}

/// If `side` applies a pattern to a variable and to itself, perhaps wrapped: the pattern, and that operand.
fn nesting(terms: &Terms, side: TermId) -> Option<(Pattern, TermId)> {
    let inner = subterms(terms, side)?.into_iter().skip(1).find(|&part| terms.op(part) == terms.op(side))?;
    let [(first, one), (second, other)] = replaced(terms, inner, side)?[..] else { return None };
    let is_variable = |term| matches!(terms.op(term), Op::Variable(_));
    let body = if is_variable(one) { other } else { is_variable(other).then_some(one)? };
    let is_operation =
        terms.sort(one) == terms.sort(other) && variables(terms, body) == variables(terms, inner);
    let is_wrapped = subterms(terms, body)?.contains(&inner);
    (is_operation && is_wrapped).then_some((Pattern { term: inner, operands: [first, second] }, body))
}

/// The law whose sides these might be. `premises` are the formulas under which it is stated.
fn shape(terms: &Terms, [left, right]: [TermId; 2], premises: &[TermId]) -> Option<Guess> {
    let (on_left, on_right) = (variables(terms, left)?, variables(terms, right)?);
    let is_swap = |[(x, for_x), (y, for_y)]: [(u32, TermId); 2]| {
        (terms.op(for_x), terms.op(for_y)) == (Op::Variable(y), Op::Variable(x))
    };
    let swap = replaced(terms, left, right).and_then(|it| it.try_into().ok()).filter(|&swap| is_swap(swap));
    let tail = terms.arguments(left).iter().position(|&part| terms.op(part) == terms.op(left));
    if let (Some((pattern, body)), Some(_)) = (nesting(terms, left), nesting(terms, right))
        && on_left.iter().all(|index| on_right.contains(index))
    {
        let parameters = variables(terms, body)?;
        let [first, second] = pattern.operands;
        let is_guard = |&premise: &TermId| {
            variables(terms, premise).is_some_and(|own| {
                own.contains(&first) && own.iter().all(|index| *index != second && parameters.contains(index))
            })
        };
        // Without commutativity, the sides of a left-commutative law would look like those of this one.
        if swap.is_none() || on_left.first() == on_right.last() || tail.is_none() {
            return Some(Guess::Associative {
                guards: premises.iter().copied().filter(is_guard).collect(),
                pattern,
                body,
            });
        }
    }
    if let Some([(first, _), (second, _)]) = swap {
        let pattern = Pattern { term: left, operands: [first, second] };
        return Some(tail.map_or(Guess::Commutative, |tail| Guess::LeftCommutative { pattern, tail }));
    }
    let occurrences = subterms(terms, left)?.into_iter().filter(|&part| part == right).count();
    (matches!(terms.op(right), Op::Variable(_)) && occurrences == 2 && tail.is_none())
        .then_some(Guess::Idempotent)
}

/// The laws that a closed quantifier seems to state of declared symbols.
pub fn shapes(terms: &mut Terms, quantifier: TermId) -> Vec<(SymbolId, Guess)> {
    let denial = terms.not(terms.arguments(quantifier)[0]);
    let leaves: Vec<_> = conjuncts(terms, denial, false).take(LARGEST_SIDE).collect();
    let premises = leaves.iter().map(|&(leaf, is_true)| if is_true { leaf } else { terms.not(leaf) });
    let premises: Vec<_> = premises.collect();
    let conclusions =
        leaves.iter().filter(|leaf| !leaf.1).flat_map(|&(leaf, _)| conjuncts(terms, leaf, false));
    let mut found = vec![];
    for (atom, _) in conclusions.filter(|&(_, is_true)| is_true).take(LARGEST_SIDE) {
        let is_declared = |symbol| terms.signature.symbol(symbol).role == Role::Declared;
        let is_relation =
            matches!(terms.op(atom), Op::Apply(symbol) if is_declared(symbol)) || terms.op(atom) == Op::Equal;
        // A relation may have type arguments before its sides.
        let (true, &[.., one, other]) = (is_relation, terms.arguments(atom)) else { continue };
        found.extend([[one, other], [other, one]].into_iter().find_map(|sides| {
            let Op::Apply(symbol) = terms.op(sides[0]) else { return None };
            (is_declared(symbol) && terms.sort(sides[0]) != SortId::BOOL).then_some(())?;
            Some((symbol, shape(terms, sides, &premises)?))
        }));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Reader;

    fn guess(body: &str) -> Vec<String> {
        let text =
            "(declare-sort S 0) (declare-sort B 0) (declare-fun f (S S) S) (declare-fun typed (B S S) S)
            (declare-fun box (S) B) (declare-fun mix (B B) S) (declare-fun put (B S) S)
            (declare-fun ok (S) Bool) (declare-fun same (S S) Bool)";
        let (mut reader, mut terms, mut offset) = (Reader::default(), Terms::default(), 0);
        while reader.read(&mut terms, text, &mut offset).unwrap().is_some() {}
        let axiom = format!("(forall ((x S) (y S) (z S) (t B) (u B) (v B)) {body})");
        let axiom = reader.read_term(&mut terms, &axiom).unwrap();
        let name = |(_, shape)| match shape {
            Guess::Associative { guards, body, pattern } => {
                format!("associative, {} guards, wrapped: {}", guards.len(), body != pattern.term)
            }
            Guess::LeftCommutative { tail, .. } => format!("left-commutative in {tail}"),
            other => format!("{other:?}"),
        };
        shapes(&mut terms, axiom).into_iter().map(name).collect()
    }

    #[test]
    fn sees_associativity_through_each_wrapping() {
        let plain = ["associative, 0 guards, wrapped: false"];
        assert_eq!(guess("(= (typed t (typed t x y) z) (typed t x (typed t y z)))"), plain);
        assert_eq!(guess("(same (f x (f y z)) (f (f x y) z))"), plain);
        assert_eq!(
            guess("(= (mix (box (mix (box x) (box y))) (box z)) (mix (box x) (box (mix (box y) (box z)))))"),
            plain
        );
        assert_eq!(guess("(=> (distinct x z) (= (f (f x y) z) (f x (f y z))))"), plain);
        let boxed = "(= (mix (box (mix t u)) v) (mix t (box (mix u v))))";
        assert_eq!(guess(boxed), ["associative, 0 guards, wrapped: true"]);
        let guarded =
            "(=> (and (ok x) (ok y) (ok z)) (and (= (f (f x y) z) (f x (f y z))) (= (f x y) (f y x))))";
        assert_eq!(guess(guarded), ["associative, 1 guards, wrapped: false", "Commutative"]);
    }

    #[test]
    fn tells_the_other_laws_apart() {
        assert_eq!(guess("(= (typed t x x) x)"), ["Idempotent"]);
        assert_eq!(guess("(= (put t (put u x)) (put u (put t x)))"), ["left-commutative in 1"]);
        assert_eq!(guess("(= (f x (f y z)) (f y (f x z)))"), ["left-commutative in 1"]);
        assert!(guess("(= (f x (f y z)) (f x y))").is_empty());
        assert!(guess("(not (= (f x y) (f y x)))").is_empty());
    }
}
