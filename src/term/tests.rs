//! The algorithms on shared terms, against the same on trees.

use quickcheck::{Arbitrary, Gen};

use super::{LawTable, LeastSorts, Op, Rational, Size, SortId, TermId, Terms, flatten, gather_counts};
use crate::syntax::tests::Script;

/// Adds terms that `make` builds of two earlier ones, so that they share much.
fn grow(pool: &mut Vec<TermId>, seed: u64, mut make: impl FnMut(usize, [TermId; 2]) -> TermId) {
    let mut random = Gen::from_size_and_seed(1, seed);
    let mut roll = || usize::from(u16::arbitrary(&mut random));
    for _ in 0..12 {
        let parts = [(); 2].map(|()| pool[roll() % pool.len()]);
        pool.push(make(roll(), parts));
    }
}

fn leaves(terms: &Terms, head: Op, term: TermId) -> Vec<(TermId, u64)> {
    if terms.op(term) != head {
        return vec![(term, 1)];
    }
    terms.arguments(term).iter().flat_map(|&part| leaves(terms, head, part)).collect()
}

#[test]
fn a_shared_product_has_the_factors_of_its_tree() {
    let mut script = Script::new("");
    let [product, a, b] = ["(u a b)", "a", "(f b)"].map(|text| script.term(text));
    let (head, sort, terms) = (script.terms.op(product), script.terms.sort(a), &mut script.terms);
    for seed in 0..50 {
        let mut pool = vec![a, b];
        grow(&mut pool, seed, |_, parts| terms.make(head, sort, &parts));
        for term in pool {
            let mut expected = leaves(terms, head, term);
            gather_counts(&mut expected);
            assert_eq!(flatten(terms, head, term), (expected, true), "seed {seed}");
        }
    }
}

#[test]
fn a_count_past_64_bits_is_refused_unless_the_symbol_is_idempotent() {
    for (laws, fits) in [("", false), ("(assert (forall ((y S)) (= (v y y) y)))", true)] {
        let mut script = Script::new(&format!("(declare-fun v (S S) S :ac) {laws}"));
        let square = script.term("(v a a)");
        let (table, terms) = (LawTable::recognise(&script.terms, &script.assertions), &mut script.terms);
        let Op::Apply(symbol) = terms.op(square) else { panic!("no application") };
        let largest = (1..63).fold(square, |term, _| terms.apply(symbol, &[term, term]));
        assert_eq!(table.factors(terms, symbol, largest).unwrap()[0].1, 1 << 63);
        let too_large = terms.apply(symbol, &[largest, largest]);
        assert_eq!(table.factors(terms, symbol, too_large).is_ok(), fits);
    }
}

/// With each atom as its own id.
fn value(terms: &Terms, term: TermId) -> Rational {
    let values: Vec<_> = terms.arguments(term).iter().map(|&part| value(terms, part)).collect();
    match (terms.op(term), &values[..]) {
        (Op::Plus, [left, right]) => left + right,
        (Op::Minus, [left, right]) => left - right,
        (Op::Minus, [only]) => -only,
        (Op::Times, [left, right]) => left * right,
        (Op::Divide, [left, right]) => left / right,
        _ => terms.as_number(term).cloned().unwrap_or(i64::from(term.0).into()),
    }
}

#[test]
fn a_linear_form_has_the_value_of_its_term() {
    let mut script = Script::new("(declare-const y Real)");
    let [x, y, three] = ["x", "y", "3.0"].map(|text| script.term(text));
    let terms = &mut script.terms;
    for seed in 0..50 {
        let mut pool = vec![x, y, three];
        grow(&mut pool, seed, |roll, [left, right]| {
            let (op, arguments) = match roll % 5 {
                0 => (Op::Plus, vec![left, right]),
                1 => (Op::Minus, vec![left, right]),
                2 => (Op::Minus, vec![left]),
                3 => (Op::Times, vec![three, left]),
                _ => (Op::Divide, vec![left, three]),
            };
            terms.make(op, SortId::REAL, &arguments)
        });
        for term in pool {
            let form = terms.linear_form(term);
            assert!(form.atoms.iter().all(|(atom, factor)| [x, y].contains(atom) && !factor.is_zero()));
            let summands = form.atoms.iter().map(|(atom, factor)| factor * &value(terms, *atom));
            assert_eq!(summands.fold(form.constant.clone(), |sum, it| &sum + &it), value(terms, term));
        }
    }
}

#[test]
fn an_instance_leaves_the_variables_of_inner_quantifiers_alone() {
    // `(f z)` and `(f y)` are one term, which must be replaced at one depth and kept at the other.
    let body = |y: &str, z: &str| format!("(or (= (f {z}) {y}) (forall ((w S)) (= (f w) (u {y} {z}))))");
    let mut script = Script::new("");
    let quantifier = script.term(&format!("(forall ((y S) (z S)) {})", body("y", "z")));
    let values = ["b", "(f c)"].map(|text| script.term(text));
    assert_eq!(script.terms.instantiate(quantifier, &values), script.term(&body("b", "(f c)")));
}

#[test]
fn a_term_has_the_least_sort_that_some_typing_gives_it() {
    let mut script =
        Script::new("(declare-sort T 0) (declare-subsort T S) (declare-const t T) (declare-fun u (T T) T)");
    let mut least = |text| {
        let term = script.term(text);
        let sort = LeastSorts::default().of(&script.terms, term).unwrap();
        script.terms.signature.sort(sort).name.to_string()
    };
    assert_eq!(
        ["(u t (u t t))", "(u t (u t a))", "(ite p t t)", "(ite p t a)"].map(&mut least),
        ["T", "S", "T", "S"]
    );
}

#[test]
fn a_sort_is_as_large_as_its_parts_make_it() {
    let mut script = Script::new(
        "(declare-datatypes ((Maybe 0) (Both 0) (Even 0) (Odd 0))
            (((none) (some (it Bool))) ((both (one Maybe) (other Maybe))) ((zero) (up (odd Odd))) ((next (even Even)))))",
    );
    let sizes = [
        ("Both", Size::Finite(9)),
        ("(Array Maybe Bool)", Size::Finite(8)),
        ("(Array Bool Maybe)", Size::Finite(9)),
        ("(Array (Array Both Bool) Bool)", Size::Finite(u64::MAX)),
        ("Odd", Size::Infinite),
    ];
    for (sort, size) in sizes {
        let sort_id = script.sort(sort);
        assert_eq!(script.terms.signature.size(sort_id), size, "{sort}");
    }
}
