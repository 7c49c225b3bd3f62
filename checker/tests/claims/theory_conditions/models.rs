//! Attempts at a false `sat`.

use acx_check::Verified;
use acx_check::format::{Claim, Head};

use super::LOW;
use crate::notation::{SIGNATURE, assert_rejected, outcome};
use crate::sat::{accepts, model, rejects};

const FALSE: &str = "is false in the model";
const NO_VALUE: &str = "has no value in the model";
const SMALL_SORTS: &str =
    "(declare-datatype Unit ((unit))) (declare-datatype Option (par (T) ((none) (some (it T)))))
    (declare-datatype Two (par (S T) ((two (one S) (other T)))))";

/// Checks a model in which the table of `f` is that of a selector of `cons`.
fn with_selector(field: u32, commands: &str, entries: &str) -> Result<Verified, String> {
    let problem = format!("{SIGNATURE} {commands}");
    let mut model = model(&problem, &format!("(list (make 0)) {entries}"));
    for head in &mut model.language.heads {
        if matches!(head, Head::Function { name, .. } if name == "f") {
            *head = Head::Selector { datatype: 0, constructor: 1, field };
        }
    }
    outcome(&problem, Claim::Sat(model))
}

#[test]
fn the_table_of_a_selector_counts_only_on_other_constructors() {
    let (values, own) = ("(a #0) (b #1)", "(f (make 1 #0 (make 0)) #1)");
    let on_nil = format!("{values} (f (make 0) #1)");
    assert_eq!(with_selector(0, "(assert (= (hd nil) b))", &on_nil), Ok(Verified::Sat));
    assert_rejected(with_selector(0, "(assert (distinct (hd nil) (hd list)))", &on_nil), FALSE);
    assert_rejected(with_selector(0, "(assert (= (hd (cons a nil)) b))", &format!("{values} {own}")), FALSE);
    assert_rejected(with_selector(0, "", "(f (make 0) #0 (make 0) #1)"), "different results");
    assert_rejected(with_selector(1, "", "(f (make 0) #0)"), "does not fit");
    assert_rejected(with_selector(2, "", "(f)"), "not a declared symbol or a partial one");
}

#[test]
fn a_selector_on_another_constructor_stays_inside_a_finite_sort() {
    let problem = "(assert (distinct (hd nil) a))";
    assert_rejected(with_selector(0, problem, "(finite U 1) (a #0) (f (make 0) #1)"), "does not fit");
}

#[test]
fn a_row_for_a_divisor_other_than_zero_changes_no_number() {
    rejects("(assert (= (/ x 2.0) 7.0))", "(x 1) (/ 1 2 7)", FALSE);
    rejects("(assert (= 0.5 7.0))", "(/ 1 2 7)", FALSE);
    rejects("(assert (= (mod 1 2) 0))", "(mod:Int 1 2 0)", FALSE);
}

#[test]
fn each_division_by_zero_has_its_own_table_and_one_result() {
    rejects("(assert (= (mod 1 0) 5))", "(div:Int 1 0 5)", NO_VALUE);
    rejects("(assert (distinct (/ i 0) (/ x 0.0)))", "(i 1) (x 2/2) (/ 1 0 5)", FALSE);
    rejects("(assert (not (is_int (div 1 0))))", "(div:Real 1 0 5)", "do not fit");
    rejects("(assert (= (* 0 (div 1 0)) 1))", "", NO_VALUE);
}

#[test]
fn an_integer_is_whole_wherever_it_stands() {
    let commands =
        "(declare-const s (Set Int)) (declare-const t (Bag Real)) (declare-const n (Array Real Int))";
    accepts(commands, "(t (map 0 1/2 1)) (n (map 0 1/2 1))");
    for entry in ["(s (map false 1/2 true))", "(t (map 0 1 1/2))", "(n (map 1/2))", "(h 1/2 0)"] {
        rejects(commands, entry, "not an Int");
    }
    rejects("(assert (= (* 2 i) 1))", "(define i 1/2)", "is not of its symbol's kind");
}

/// The default changes where half of the indices are listed, so the sizes lie around that.
#[test]
fn arrays_that_agree_everywhere_are_one_value_at_every_size() {
    let laws = "(assert (forall ((t (Array U Bool)) (k U) (z Bool))
        (let ((changed (store t k z)) (same ((as const (Array U Bool)) z)))
          (and (= (= changed t) (= (select t k) z))
               (= (store changed k (select t k)) t (complement (complement t)))
               (= (= changed same) (forall ((l U)) (= (select changed l) z)))))))";
    for size in 1..=5 {
        accepts(laws, &format!("(finite U {size})"));
    }
}

#[test]
fn constant_arrays_differ_only_where_an_index_is_left() {
    let stored = |default| format!("(store (store ((as const (Array U Int)) {default}) a 5) b 5)");
    let (problem, values) = (format!("(assert (distinct {} {}))", stored(0), stored(1)), "(a #0) (b #1)");
    accepts(&problem, values);
    accepts(&problem, &format!("(finite U 3) {values}"));
    rejects(&problem, &format!("(finite U 2) {values}"), FALSE);
    rejects(&format!("{LOW} {problem}"), &format!("(finite Low 2) {values}"), FALSE);
}

#[test]
fn an_index_sort_of_unknown_size_gives_no_array_a_second_form() {
    let stored = |default| {
        format!(
            "(store ((as const (Array (Option (Array String Unit)) Int)) {default})
        (as none (Option (Array String Unit))) 5)"
        )
    };
    let problem = format!("{SMALL_SORTS} (assert (distinct {} {}))", stored(0), stored(1));
    rejects(&problem, "", "the values of a sort are not known");
}

#[test]
fn arrays_into_one_value_are_all_the_same() {
    let problem = "(declare-const s (Array Int U)) (declare-const t (Array Int U)) (assert (distinct s t))";
    rejects(problem, "(finite U 1) (s (map #0)) (t (map #0 1 #0))", FALSE);
    rejects(
        "(declare-fun u ((Array Int U) (Array Int U)) (Array Int U) :ac)",
        "(finite U 1) (semigroup u () () ())",
        "not known",
    );
}

#[test]
fn a_set_or_a_bag_has_one_form() {
    let differ =
        |sort: &str| format!("(declare-const s {sort}) (declare-const t {sort}) (assert (distinct s t))");
    rejects(&differ("(Set Int)"), "(s (map false 1 false 1 true)) (t (map false))", FALSE);
    rejects(&differ("(Set Real)"), "(s (map false 1/2 true 2/4 true)) (t (map false 3/6 true))", FALSE);
    rejects(&differ("(Bag Bool)"), "(s (map 0 true 1 true 2)) (t (map 0/5 true 2/2))", FALSE);
    let nested =
        "(s (map false (map 0 true 1) true (map 1 false 0) true)) (t (map false (map 0 true 1) true))";
    rejects(&differ("(Set (Array Bool Int))"), nested, FALSE);
    rejects(&differ("(Set Bool)"), "(s (map true)) (t (map false true true false true))", "does not fit");
}

#[test]
fn a_forall_leaves_out_no_value_of_a_finite_sort() {
    let sets = [
        "(as set.empty (Set Bool))",
        "(set.singleton true)",
        "(set.singleton false)",
        "(set.insert true (set.singleton false))",
    ];
    for (sort, values) in [
        ("(Option Bool)", &["(as none (Option Bool))", "(some false)", "(some true)"][..]),
        (
            "(Two Bool Bool)",
            &["(two false false)", "(two false true)", "(two true false)", "(two true true)"],
        ),
        ("(Set Bool)", &sets),
        (
            "(Array Unit Bool)",
            &["((as const (Array Unit Bool)) false)", "((as const (Array Unit Bool)) true)"],
        ),
        ("(Array Bool Unit)", &["((as const (Array Bool Unit)) unit)"]),
    ] {
        let all_but = |dropped| {
            let cases =
                (0..).zip(values).filter(|case| case.0 != dropped).map(|(_, value)| format!("(= z {value})"));
            format!("{SMALL_SORTS} (assert (forall ((z {sort})) (or false {})))", String::from_iter(cases))
        };
        accepts(&all_but(values.len()), "(finite)");
        (0..values.len()).for_each(|dropped| rejects(&all_but(dropped), "(finite)", FALSE));
    }
}

#[test]
fn a_forall_does_not_stop_at_the_values_that_can_be_listed() {
    for sort in [
        "(Option Int)",
        "(Option (_ BitVec 1))",
        "(Option (Bag Unit))",
        "(Option (Array Int Unit))",
        "(Option L)",
    ] {
        let problem = format!("{SMALL_SORTS} (assert (forall ((z {sort})) ((_ is none) z)))");
        rejects(&problem, "(finite U 1)", NO_VALUE);
    }
}

#[test]
fn the_size_of_one_instance_of_a_sort_is_not_that_of_another() {
    let problem = "(declare-sort Ref 1) (assert (forall ((k (Ref U)) (l (Ref U))) (= k l)))";
    accepts(problem, "(finite (Ref U) 1)");
    rejects(problem, "(finite (Ref V) 1 U 1)", NO_VALUE);
}

#[test]
fn a_collection_of_a_subsort_ranges_over_the_whole_kind() {
    let problem = format!(
        "{LOW} (assert (distinct low a))
        (assert (forall ((s (Set Low))) (set.subset s (set.singleton low))))"
    );
    rejects(&problem, "(finite Low 2) (low #0) (a #1)", FALSE);
}

#[test]
fn a_witness_lies_inside_its_finite_sort() {
    let (problem, witness) =
        ("(assert (exists ((z U)) (distinct z a)))", "(witness 0 (forall (U) (= ?0:U a)))");
    accepts(problem, &format!("(finite U 2) (a #0) (witness-of {witness} #1)"));
    rejects(problem, &format!("(finite U 1) (a #0) (witness-of {witness} #1)"), "does not fit");
}

#[test]
fn an_inner_witness_does_not_serve_every_value_of_an_outer_variable() {
    let problem = "(assert (forall ((n Int)) (exists ((k Int)) (and (= k n) (= k 0)))))";
    let inner = |n: &str| format!("(forall (Int) (not (and (= ?0:Int {n}) (= ?0:Int 0))))");
    let outer = format!("(witness 0 (forall (Int) (not {})))", inner("?1:Int"));
    let witness = format!("(finite) (witness-of (witness 0 {}) 0)", inner(&outer));
    rejects(problem, &witness, NO_VALUE);
    rejects(problem, &format!("{witness} (witness-of {outer} 0)"), NO_VALUE);
}

#[test]
fn a_witness_for_one_variable_does_not_make_a_forall_true() {
    let witness = "(finite) (witness-of (witness 0 (forall (Int Bool) (or ?0:Bool (= ?1:Int 0)))) 0)";
    rejects("(assert (forall ((n Int) (z Bool)) (or z (= n 0))))", witness, NO_VALUE);
}

#[test]
fn what_has_no_value_is_not_equal_to_another_such() {
    for formula in ["(= (ite r a b) a)", "(= (ite r a b) (ite r b a))", "(distinct a b c)", "(= r (not r))"] {
        rejects(&format!("(assert {formula})"), "", NO_VALUE);
    }
    for formula in ["(distinct #x5 (_ bv21 4))", "(distinct \"A\" \"\\u{41}\")", "(distinct (^ 2.0 2.0) 4.0)"]
    {
        assert_rejected(outcome(&format!("(assert {formula})"), Claim::Sat(model("", ""))), NO_VALUE);
    }
}

#[test]
fn a_law_that_does_not_count_is_not_true_by_the_laws() {
    let semigroup = "(e #0) (semigroup u (1) () (#0 (0)))";
    rejects("(declare-fun u (U U) U :assoc :idem)", semigroup, NO_VALUE);
    rejects("(declare-fun u (U U) U :assoc) (assert (forall ((z U)) (= (u z e) z)))", semigroup, NO_VALUE);
    let second = "(declare-fun u (U U) U :ac :unit e) (assert (forall ((z U)) (= (u z d) z)))";
    rejects(second, "(e #0) (d #1) (semigroup u (1) () (#0 () #1 (0)))", NO_VALUE);
}

#[test]
fn a_unit_that_is_defined_away_is_no_longer_the_unit() {
    let problem = "(declare-fun u (U U) U :ac :unit e) (assert (distinct (u a e) a))";
    let semigroup = "(semigroup u (1) () (#0 () #1 (0) #2 (0^2)))";
    rejects(problem, &format!("(define e a) (e #0) (a #1) {semigroup}"), NO_VALUE);
}

#[test]
fn a_definition_does_not_borrow_the_laws_of_a_table() {
    let nor = "(u #0 #0 #1 #0 #1 #0 #1 #0 #0 #1 #1 #0)";
    let problem = "(declare-fun u (U U) U :ac) (declare-fun k (U U) U :ac)";
    rejects(problem, &format!("(finite U 2) (define u a) (define k (u ?1:U ?0:U)) (a #0) {nor}"), FALSE);
}

#[test]
fn a_semigroup_does_not_redefine_a_standard_symbol() {
    let semigroup = "(semigroup @max:Int (1 1) ((0 1) (0)) (1 (0) 2 (1)))";
    rejects("(assert (= (@max 1 2) 1))", semigroup, NO_VALUE);
    rejects("(assert (= (@max 1 2) 1))", "(@max:Int 1 2 1)", "not a declared symbol or a partial one");
}

#[test]
fn one_array_in_two_forms_has_one_meaning() {
    let problem = "(declare-fun u ((Array Bool Int) (Array Bool Int)) (Array Bool Int) :ac)";
    rejects(problem, "(semigroup u (1 1) () ((map 0 true 1) (0) (map 1 false 0) (1)))", "two meanings");
}

#[test]
fn a_sort_made_of_finite_ones_takes_no_semigroup() {
    for sort in ["P", "(Set U)", "(Array U U)", "(Option P)"] {
        let problem = format!("{SMALL_SORTS} (declare-fun u ({sort} {sort}) {sort} :ac)");
        accepts(&problem, "(finite V 2) (semigroup u () () ())");
        rejects(&problem, "(finite U 2) (semigroup u () () ())", "not infinite");
    }
    rejects(
        &format!("{LOW} (declare-fun u (U U) U :ac)"),
        "(finite Low 2) (semigroup u () () ())",
        "not infinite",
    );
}

#[test]
fn a_count_in_a_model_does_not_wrap() {
    let problem = "(declare-fun u (U U) U :ac :unit e) (assert (= (u a a) e)) (assert (distinct a e))";
    let half = 1_u64 << 63;
    rejects(problem, &format!("(e #0) (a #1) (semigroup u (1) () (#0 () #1 (0^{half})))"), "64 bits");
    let rules = format!("(e #0) (a #1) (semigroup u (1 3) ((1) (0^2)) (#0 () #1 (1^{half})))");
    rejects(problem, &rules, "64 bits");
}

#[test]
fn a_long_chain_of_records_is_listed_to_its_end() {
    let length = 1_500;
    let links = (1..=length).map(|n| format!("(declare-datatype R{n} ((r{n} (in{n} R{}))))", n - 1));
    let problem = format!(
        "(declare-datatype R0 ((r0 (in0 U)))) {} (assert (forall ((k R{length}) (l R{length})) (= k l)))",
        String::from_iter(links)
    );
    accepts(&problem, "(finite U 1)");
    rejects(&problem, "(finite U 2)", FALSE);
}
