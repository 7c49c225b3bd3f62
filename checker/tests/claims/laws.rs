//! Which assertions state a law.

use crate::notation::{NOT_EMPTY, Problem};

const SWAP: &str = "(canonize g (g a b) (g b a))";
const REGROUP: &str = "(canonize g (g a (g b c)) (g (g a b) c))";
const COMMUTATIVE: &str = "(assert (forall ((x U) (y U)) (= (g x y) (g y x))))";
const ASSOCIATIVE: &str = "(assert (forall ((z U) (x U) (y U)) (= (g (g x y) z) (g x (g y z)))))";

#[track_caller]
fn allows(commands: &str, step: &str) -> bool {
    let message = Problem::with(commands).replay(step).unwrap_err();
    assert!(message == NOT_EMPTY || message.contains("does not make the sides equal"), "{message}");
    message == NOT_EMPTY
}

#[test]
fn a_law_is_a_leaf_of_an_assertion_in_force() {
    let law = "(forall ((x U) (y U)) (= (g x y) (g y x)))";
    for formula in [
        law,
        &format!("(and p {law})"),
        &format!("(not (=> {law} q))"),
        "(not (exists ((x U) (y U)) (distinct (g x y) (g y x))))",
        "(forall ((x U)) (and (is x) (forall ((y U)) (= (g x y) (g y x)))))",
        "(forall ((x U) (y U)) (and (is x) (= (g x y) (g y x))))",
    ] {
        assert!(allows(&format!("(assert {formula})"), SWAP), "{formula}");
    }
    for formula in [
        &format!("(or p {law})"),
        &format!("(not {law})"),
        &format!("(=> p {law})"),
        &format!("(not (and p (not {law})))"),
        "(exists ((x U) (y U)) (= (g x y) (g y x)))",
        "(forall ((x U)) (exists ((y U)) (= (g x y) (g y x))))",
        "(forall ((x U) (y U)) (distinct (g x y) (g y x)))",
        "(forall ((x U)) (= (g x a) (g a x)))",
        "(forall ((x U) (y U)) (= (g x y) (g x y)))",
        "(forall ((x U) (y U)) (= (g x y) (g y y)))",
        "(forall ((x U) (y U) (z U)) (= (g x y) (g y z)))",
        "(forall ((x U) (y U)) (= (g x y) (m y x)))",
    ] {
        assert!(!allows(&format!("(assert {formula})"), SWAP), "{formula}");
    }
    assert!(!allows(&format!("(push) (assert {law}) (check-sat) (pop) (check-sat)"), SWAP));
    assert!(!allows(&format!("(check-sat) (assert {law})"), SWAP));
}

#[test]
fn associativity_may_be_shuffled_only_for_a_commutative_symbol() {
    let law = |body: &str| format!("(assert (forall ((x U) (y U) (z U)) (= {body})))");
    assert!(allows(ASSOCIATIVE, REGROUP));
    assert!(!allows(ASSOCIATIVE, SWAP));
    let shuffled = law("(g x (g y z)) (g y (g x z))");
    assert!(!allows(&shuffled, REGROUP));
    assert!(allows(&format!("{shuffled} {COMMUTATIVE}"), REGROUP));
    for body in [
        "(g x (g y z)) (g (g z y) x)",
        "(g x (g y x)) (g (g x y) x)",
        "(g x (g x y)) (g (g x x) y)",
        "(g y (g x x)) (g (g y x) x)",
        "(g x (g y a)) (g (g x y) a)",
        "(g x (g y z)) (g x (g y z))",
    ] {
        assert!(!allows(&format!("{} {COMMUTATIVE}", law(body)), REGROUP), "{body}");
    }
    let other_variable = "(assert (forall ((x U) (y U) (z U) (t U)) (= (g x (g y z)) (g (g x y) t))))";
    assert!(!allows(&format!("{other_variable} {COMMUTATIVE}"), REGROUP));
}

#[test]
fn permutations_must_generate_them_all() {
    let stated = |images: &[&str]| {
        let law = |image| format!("(assert (forall ((x U) (y U) (z U)) (= (t x y z) (t {image}))))");
        let commands = format!("(declare-fun t (U U U) Bool) {}", String::from_iter(images.iter().map(law)));
        allows(&commands, "(canonize t (t a b c) (t c b a))")
    };
    assert!(stated(&["y x z", "x z y"]));
    assert!(stated(&["y x z", "y z x"]));
    assert!(!stated(&["y x z"]));
    assert!(!stated(&["y z x"]));
    assert!(!stated(&["y x x", "x z y"]));
    let repeated = "(declare-fun t (U U U) U) (assert (forall ((x U) (y U)) (= (t x x y) (t y x x))))";
    assert!(!allows(repeated, "(canonize t (t a b c) (t c b a))"));
    let square = "(declare-fun t (U U U U) U) (assert (forall ((x U) (y U) (z U) (s U)) (= (t x y z s) (t z y x s) (t y x s z))))";
    assert!(!allows(square, "(canonize t (t a b c d) (t b a c d))"));
}

#[test]
fn idempotence_counts_only_with_both_other_laws() {
    let idempotent = "(assert (forall ((x U)) (= x (g x x))))";
    let step = "(canonize g (g a a) a)";
    assert!(allows(&format!("{idempotent} {ASSOCIATIVE} {COMMUTATIVE}"), step));
    assert!(!allows(&format!("{idempotent} {ASSOCIATIVE}"), step));
    assert!(!allows(&format!("{idempotent} {COMMUTATIVE}"), step));
    for body in ["(g x y) x", "(g y x) x", "(g x x) y"] {
        assert!(!allows(
            &format!("(assert (forall ((x U) (y U)) (= {body}))) {ASSOCIATIVE} {COMMUTATIVE}"),
            step
        ));
    }
}

#[test]
fn a_unit_holds_on_both_sides_and_the_first_counts() {
    let law = |body: &str| format!("(assert (forall ((x U)) (= {body} x))) {ASSOCIATIVE}");
    let step = "(canonize g (g e a) a)";
    assert!(allows(&format!("{} {}", law("(g x e)"), law("(g e x)")), step));
    assert!(allows(&format!("{} {COMMUTATIVE}", law("(g x e)")), step));
    assert!(!allows(&law("(g x e)"), step));
    assert!(!allows(&format!("{} {COMMUTATIVE}", law("(g e e)")), step));
    assert!(!allows(&format!("{} {}", law("(g x e)"), law("(g d x)")), step));
    assert!(!allows(&format!("{} {} {COMMUTATIVE}", law("(g x d)"), law("(g x e)")), step));
    assert!(allows(
        &format!("{} {} {} {COMMUTATIVE}", law("(g x (f x))"), law("(g x (g d d))"), law("(g x e)")),
        step
    ));
}

#[test]
fn a_law_on_a_subsort_does_not_spread() {
    assert!(allows(&format!("(declare-subsort V U) (declare-fun g (V V) V) {COMMUTATIVE}"), SWAP));
    assert!(!allows("(declare-subsort V U) (assert (forall ((x V) (y V)) (= (g x y) (g y x))))", SWAP));
    assert!(!allows("(declare-subsort V U) (declare-fun g (V V) V :ac)", SWAP));
    assert!(!allows(&format!("{COMMUTATIVE} (declare-subsort U V) (declare-fun g (V V) V)"), SWAP));
    let wide_result = "(declare-subsort U V) (declare-fun k (U U) V) (declare-fun k (V V) V :ac)";
    assert!(allows(wide_result, "(canonize k (k a (k b c)) (k (k a b) c))"));
    let small_unit =
        format!("(declare-subsort V U) {ASSOCIATIVE} {COMMUTATIVE} (assert (forall ((x V)) (= (g x e) x)))");
    assert!(!allows(&small_unit, "(canonize g (g a e) a)"));
    let wider_result =
        "(declare-sort W 0) (declare-subsort V U) (declare-subsort U W) (declare-fun g (V V) W)";
    assert!(!allows(&format!("{ASSOCIATIVE} {wider_result}"), REGROUP));
}

#[test]
fn typings_of_unrelated_sorts_do_not_share_laws() {
    let overloaded = "(declare-const t V) (declare-fun u (V V) V)";
    assert!(!allows(overloaded, "(canonize u' (u' v t) (u' t v))"));
    assert!(!allows("(declare-fun m (U U U) U)", "(canonize m' (m' a b c) (m' b a c))"));
}

#[test]
fn shorthands_are_assertions() {
    let problem = Problem::with("");
    for formula in [
        "(forall (U U U) (= (w ?2:U (w ?1:U ?0:U)) (w (w ?2:U ?1:U) ?0:U)))",
        "(forall (U U) (= (m ?1:U ?0:U) (m ?0:U ?1:U)))",
        "(forall (U) (= (set ?0:U ?0:U) ?0:U))",
        "(forall (U) (= (set ?0:U e) ?0:U))",
        "(forall (U) (= (set e ?0:U) ?0:U))",
    ] {
        problem.accepts(&format!("(assert {formula})"));
    }
    assert!(allows("(declare-fun t (U U U) U :comm)", "(canonize t (t a b c) (t c a b))"));
}

#[test]
fn associativity_ends_with_its_scope() {
    assert!(allows(&format!("(push) {ASSOCIATIVE} (check-sat) (check-sat)"), REGROUP));
    assert!(!allows(&format!("(push) {ASSOCIATIVE} (check-sat) (pop) (check-sat)"), REGROUP));
}

#[test]
fn a_unit_on_the_left_is_none_on_the_right() {
    let left_unit = format!("{ASSOCIATIVE} (assert (forall ((x U)) (= (g e x) x)))");
    assert!(!allows(&left_unit, "(canonize g (g a e) a)"));
}

#[test]
fn a_law_on_the_results_of_a_symbol_does_not_spread_to_its_arguments() {
    let on = |sort: &str| {
        let commands = format!(
            "(declare-subsort V U) (declare-fun k (U U) V)
             (assert (forall ((x {sort}) (y {sort}) (z {sort})) (= (k (k x y) z) (k x (k y z)))))"
        );
        allows(&commands, "(canonize k (k a (k b c)) (k (k a b) c))")
    };
    assert!(on("U") && !on("V"));
}

#[test]
fn an_equation_that_moves_no_argument_is_no_law() {
    assert!(!allows("(assert (forall ((x U)) (= (f x) (f x))))", "(canonize f (f a) (f a))"));
}
