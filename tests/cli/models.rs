//! `get-value` and `get-model`.

use crate::harness::{Folder, deep_term};

/// The values of formulas, in a model of `commands`.
#[track_caller]
fn assert_values(commands: &str, expected: &[(&str, &str)]) {
    let queries: String = expected.iter().map(|(term, _)| format!("(get-value ({term}))")).collect();
    let responses: String = expected.iter().map(|(term, value)| format!("(({term} {value}))\n")).collect();
    let folder = Folder::with(&format!("{commands} (check-sat) {queries}"));
    folder.acx("prove p.smt2 --check").exits(0).prints(&format!("sat\n{responses}"));
}

#[test]
fn products_that_the_problem_never_mentions_obey_the_laws_and_the_equations() {
    assert_values(
        "(assert (= (u a b) c)) (assert (= (u a d) e)) (assert (distinct a b c d e))",
        &[
            ("(= (u a b) c)", "true"),
            ("(= (u c d) (u b e))", "true"),
            ("(= (u (f a) (u e (f c))) (u (u (f c) a) (u d (f a))))", "true"),
            ("(= a b)", "false"),
        ],
    );
}

#[test]
fn units_idempotence_words_and_symmetry_hold_for_new_terms() {
    assert_values(
        "(declare-fun j (S S) S :ac :idem :unit e) (declare-fun w (S S) S :assoc :unit d)
         (declare-fun r (S S S) Int :comm) (assert (= (r a b c) 7)) (assert (distinct (w a b) (w b a)))",
        &[
            ("(= (j (j a b) (j e a)) (j b a))", "true"),
            ("(= (w (w c d) (w a b)) (w (w c a) b))", "true"),
            ("(= (w a b) (w b a))", "false"),
            ("(r c a b)", "7"),
        ],
    );
}

#[test]
fn an_operation_on_numbers_obeys_its_laws() {
    assert_values(
        "(declare-fun m (Int Int) Int :ac) (assert (= (m 1 2) 5))",
        &[("(m 2 1)", "5"), ("(= (m 5 (+ 4 5)) (m 1 (m 9 2)))", "true")],
    );
}

#[test]
fn a_quantifier_is_true_by_the_laws_or_false_by_its_witnesses() {
    let constant = "(forall ((x S)) (= (f x) a))";
    let commutative = "(forall ((x S) (y S)) (= (u x y) (u y x)))";
    assert_values(&format!("(assert (not {constant}))"), &[(constant, "false"), (commutative, "true")]);
}

#[test]
fn numbers_and_records_are_exact() {
    assert_values(
        "(declare-datatype P ((mk (x Real) (y Bool)))) (declare-const p P)
         (assert (= (* 3 (x p)) (- 2))) (assert (y p))",
        &[("p", "(mk (- (/ 2.0 3.0)) true)"), ("(+ (x p) 1)", "(/ 1.0 3.0)")],
    );
}

#[test]
fn a_term_outside_the_theories_gets_an_error() {
    let folder = Folder::with("(check-sat) (get-value ((str.len \"a\"))) (echo \"on\")");
    folder.acx("prove p.smt2").exits(0).shows("sat\n(error ").shows("has no value").shows("\n\"on\"\n");
}

#[test]
fn a_model_satisfies_the_assertions_when_it_is_read_back() {
    let assertions = "(and (= (g (+ x 1) p) 4) (= (g x (not p)) (+ y 1)) (distinct x y 3) (= (+ x y) 9) p)";
    let folder = Folder::new();
    let names =
        "(declare-const x Int) (declare-const y Int) (declare-const p Bool) (declare-fun g (Int Bool) Int)";
    folder.write("p.smt2", format!("{names} (assert {assertions}) (check-sat) (get-model)"));
    let run = folder.acx("prove p.smt2").exits(0);
    let model = run.out.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n")).unwrap();
    folder.write("q.smt2", format!("{model} (assert (not {assertions})) (check-sat)"));
    folder.acx("prove q.smt2").exits(0).prints("unsat\n");
}

#[test]
fn a_model_lists_the_symbols_that_are_in_scope_at_the_query() {
    let folder = Folder::with(
        "(push 1) (declare-const early Int) (check-sat) (get-model) (pop 1) (declare-const late Int)",
    );
    let run = folder.acx("prove p.smt2").exits(0).shows("(define-fun early () Int");
    assert!(!run.out.contains("late"), "{}", run.out);
}

#[test]
fn a_term_nested_200000_deep_has_a_value() {
    let term = format!("(= {} a)", deep_term(200_000));
    assert_values("(assert (= (f a) b)) (assert (= (f b) a))", &[(&term, "true")]);
}

#[test]
fn values_of_nested_sorts_can_be_read_back() {
    assert_values(
        "(declare-datatype P (par (T) ((mk) (with (it T))))) (declare-const p (P Real)) (assert ((_ is mk) p))
         (declare-const m (Array Bool (Set Int))) (declare-const n (Bag (P Real)))
         (assert (= (select m true) (select m false) (set.insert 2 (set.singleton 1))))
         (assert (= n (bag (with 0.5) 3)))",
        &[
            ("p", "(as mk (P Real))"),
            ("m", "((as const (Array Bool (Set Int))) (set.union (set.singleton 1) (set.singleton 2)))"),
            ("n", "(bag (with (/ 1.0 2.0)) 3)"),
            ("(bag.difference_subtract n n)", "(as bag.empty (Bag (P Real)))"),
            ("(store ((as const (Array Int Int)) 0) 4 5)", "(store ((as const (Array Int Int)) 0) 4 5)"),
        ],
    );
}

#[test]
fn partial_functions_have_the_values_that_the_assertions_give_them() {
    assert_values(
        "(declare-datatype L ((nil) (cons (head Int)))) (assert (= (head nil) (div 1 0) 7))
         (assert (= (/ 1.0 0.0) 2.0))",
        &[("(head nil)", "7"), ("(div (- 3 2) 0)", "7"), ("(/ 1.0 0.0)", "2.0"), ("(mod (- 7) 2)", "1")],
    );
}
