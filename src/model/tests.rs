//! Values, and the evaluation of terms that no solver has seen.

use rustc_hash::FxHashSet;

use super::{Definitions, Evaluator, Model, NoValue, Values};
use crate::syntax::tests::Script;
use crate::term::{Op, Size};

const DATATYPES: &str = "(declare-datatypes ((Maybe 0) (Both 0) (Tree 0))
    (((some (it Bool)) (none)) ((both (one Maybe) (other Maybe))) ((fork (left Tree) (right Tree)) (leaf))))";

/// In the model that gives each free symbol its default.
fn holds(formula: &str) -> Result<bool, NoValue> {
    let mut script = Script::new(DATATYPES);
    let formula = script.term(formula);
    Evaluator::new(&script.terms, &Model::default()).holds(&mut script.terms, formula)
}

#[test]
fn the_numbers_below_the_size_of_a_sort_give_each_value_once() {
    let mut script = Script::new(DATATYPES);
    for text in ["Bool", "Maybe", "Both", "(Array Maybe Maybe)", "(Set Both)", "(Array (Set Bool) Bool)"] {
        let (sort, mut values) = (script.sort(text), Values::default());
        let signature = &script.terms.signature;
        let Size::Finite(size) = signature.size(sort) else { panic!("{text} is not finite") };
        let all: FxHashSet<_> =
            (0..size).map(|number| values.nth(signature, sort, number).unwrap()).collect();
        assert_eq!(all.len() as u64, size, "{text}");
    }
}

#[test]
fn only_an_infinite_sort_always_has_a_new_value() {
    let (mut script, mut values) = (Script::new(DATATYPES), Values::default());
    let mut seen = FxHashSet::default();
    for text in ["Int", "Real", "S", "Tree", "(Array Int Bool)", "(Array Bool Tree)", "(Set S)", "(Bag Bool)"]
    {
        let sort = script.sort(text);
        assert!(
            (0..20).all(|_| seen.insert(values.new_value(&script.terms.signature, sort).unwrap())),
            "{text}"
        );
    }
    let finite = script.sort("Both");
    assert!(values.new_value(&script.terms.signature, finite).is_err());
}

#[test]
fn arrays_over_a_finite_sort_have_one_value_exactly_if_they_agree_at_each_index() {
    let mut script = Script::new(DATATYPES);
    let indices = ["none", "(some true)", "(some false)"];
    let mut arrays = vec![];
    // The digits are the default, and what is stored at each index. A 3 stores nothing.
    for digits in (0..256).map(|number| [0, 2, 4, 6].map(|shift| number >> shift & 3)) {
        let (mut text, mut table) = (format!("((as const (Array Maybe Int)) {})", digits[3]), [digits[3]; 3]);
        for place in (0..3).filter(|&place| digits[place] < 3) {
            (text, table[place]) =
                (format!("(store {text} {} {})", indices[place], digits[place]), digits[place]);
        }
        arrays.push((script.term(&text), table));
    }
    let mut evaluator = Evaluator::new(&script.terms, &Model::default());
    let values: Vec<_> = arrays
        .iter()
        .map(|&(term, table)| (evaluator.evaluate(&mut script.terms, term).unwrap(), table))
        .collect();
    for (value, table) in &values {
        assert!(values.iter().all(|other| (other.0 == *value) == (other.1 == *table)), "{table:?}");
    }
}

#[test]
fn bags_are_combined_count_by_count() {
    let counts = [("union_disjoint", 7), ("union_max", 5), ("inter_min", 2), ("difference_subtract", 0)];
    for (operation, count) in counts {
        assert_eq!(holds(&format!("(= (bag.{operation} (bag 1 2) (bag 1 5)) (bag 1 {count}))")), Ok(true));
    }
    assert_eq!(holds("(= (bag 1 (- 2)) (bag 2 0))"), Ok(true));
    assert_eq!(holds("(bag.subbag (bag 1 3) (bag 1 2))"), Ok(false));
}

#[test]
fn a_part_without_a_value_matters_only_if_the_others_leave_the_result_open() {
    let open = "(forall ((y S)) (= (f y) y))";
    assert_eq!(holds(&format!("(or {open} (< 0 1))")), Ok(true));
    assert_eq!(holds(&format!("(and {open} (< 1 0))")), Ok(false));
    assert_eq!(holds(&format!("(and {open} (< 0 1))")), Err(NoValue::Quantifier));
}

#[test]
fn unfolding_a_definition_captures_no_variable() {
    let mut script = Script::new("(declare-fun is_image (S) Bool)");
    let body = |argument: &str| format!("(exists ((w S)) (= (f w) {argument}))");
    let [head, definition] =
        ["(is_image a)", &format!("(forall ((y S)) {})", body("y"))].map(|it| script.term(it));
    let Op::Apply(symbol) = script.terms.op(head) else { panic!("no application") };
    let mut definitions = Definitions::default();
    definitions.bodies.insert(symbol, script.terms.arguments(definition)[0]);
    let folded = script.term("(forall ((z S)) (is_image (u z a)))");
    let unfolded = script.term(&format!("(forall ((z S)) {})", body("(u z a)")));
    assert_eq!(definitions.unfold(&mut script.terms, folded), Some(unfolded));
}
