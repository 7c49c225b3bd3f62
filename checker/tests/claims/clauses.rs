//! The steps that yield clauses.

use acx_check::format::{Claim, Head, Step};

use crate::notation::{NOT_EMPTY, Problem, assert_rejected, outcome, unsat};

#[test]
fn a_refutation_must_end_in_the_empty_clause() {
    let problem = Problem::with("(assert p) (assert (not p))");
    problem.is_refuted_by("(assert p) (assert (not p)) (resolve () 0 1)");
    for steps in
        ["", "(assert p)", "(assert p) (assert (not p)) (resolve () 0 1) (assert p)", "(suppose true false)"]
    {
        assert_rejected(problem.replay(steps), NOT_EMPTY);
    }
}

#[test]
fn a_contradiction_under_a_hypothesis_is_not_the_empty_clause() {
    let problem = Problem::with("");
    problem.yields("(suppose i (+ i 1)) (bottom 0)", &["(not (= i (+ i 1)))"]);
    problem.accepts("(suppose i (+ i 1)) (bottom 0)");
}

#[test]
fn a_hypothesis_does_not_pass_to_a_step_that_makes_no_use_of_it() {
    Problem::with("").yields("(suppose a b) (suppose i (+ i 1)) (bottom 1)", &["(not (= i (+ i 1)))"]);
}

#[test]
fn assert_takes_only_assertions_in_force() {
    let problem = Problem::with("(assert (and p q)) (push) (assert r) (pop) (check-sat) (assert (not p))");
    problem.yields("(assert (and p q))", &["(and p q)"]);
    for term in ["p", "r", "(not p)", "(not (and p q))", "false", "a"] {
        problem.rejects(&format!("(assert {term})"), "not an assertion in force");
    }
}

#[test]
fn clausify_yields_the_clauses_of_the_table() {
    let table: [(&str, u64, &[&str]); 17] = [
        ("(not true)", 0, &["true"]),
        ("false", 0, &["(not false)"]),
        ("(and p q)", 1, &["(not (and p q))", "q"]),
        ("(not (and p (not q)))", 0, &["(and p (not q))", "(not p)", "q"]),
        ("(or p q)", 0, &["(not (or p q))", "p", "q"]),
        ("(not (or p q))", 1, &["(or p q)", "(not q)"]),
        ("(iff p q)", 0, &["(not (iff p q))", "(not p)", "q"]),
        ("(iff p q)", 1, &["(not (iff p q))", "p", "(not q)"]),
        ("(not (iff p q))", 0, &["(iff p q)", "(not p)", "(not q)"]),
        ("(not (iff p q))", 1, &["(iff p q)", "p", "q"]),
        ("(ite p q r)", 0, &["(not (ite p q r))", "(not p)", "q"]),
        ("(ite p q r)", 1, &["(not (ite p q r))", "p", "r"]),
        ("(not (ite p q r))", 0, &["(ite p q r)", "(not p)", "(not q)"]),
        ("(not (ite p q r))", 1, &["(ite p q r)", "p", "(not r)"]),
        ("(distinct a b c)", 5, &["(not (distinct a b c))", "(not (= c b))"]),
        ("(not (distinct a b c))", 0, &["(distinct a b c)", "(= a b)", "(= a c)", "(= b c)"]),
        ("(not (and))", 0, &["(and)"]),
    ];
    for (gate, case, clause) in table {
        Problem::with("").yields(&format!("(clausify {gate} {case})"), clause);
    }
}

#[test]
fn clausify_rejects_cases_outside_the_table() {
    let problem = Problem::with("");
    for gate_and_case in [
        "true 0",
        "(not false) 0",
        "false 1",
        "p 0",
        "(= a b) 0",
        "(and p q) 2",
        "(and p q) 4294967296",
        "(not (and p q)) 1",
        "(or p q) 1",
        "(not (or p q)) 2",
        "(iff p q) 2",
        "(ite p q r) 2",
        "(distinct a b c) 4",
        "(distinct a b c) 3",
        "(distinct a b c) 11",
        "(not (distinct a b c)) 1",
    ] {
        problem.rejects(&format!("(clausify {gate_and_case})"), "no such case");
    }
    problem.rejects("(clausify (ite p a b) 0)", "not Boolean");
    problem.rejects("(clausify (and ?0:Bool p) 0)", "not bound");
}

#[test]
fn branch_equates_an_ite_with_the_branch_that_its_condition_picks() {
    let problem = Problem::with("");
    problem.yields("(branch (ite p a b) true)", &["(not p)", "(= (ite p a b) a)"]);
    problem.yields("(branch (ite (not p) a b) false)", &["(not p)", "(= (ite (not p) a b) b)"]);
    problem.rejects("(branch (ite p true q) true)", "is Boolean");
    problem.rejects("(branch (g a b) true)", "not an Ite");
}

#[test]
fn resolve_propagates_units_until_a_conflict() {
    let problem = Problem::with("(assert (or p q)) (assert (not q)) (assert (or r r))");
    let start = "(assert (or p q)) (clausify (or p q) 0) (assert (not q))";
    problem.yields(&format!("{start} (resolve (p) 0 2 1)"), &["p"]);
    problem.accepts(&format!("{start} (resolve (p) 0 0 1 2)"));
    problem.accepts(&format!("{start} (resolve (p (not p)))"));
    problem.accepts(
        "(assert (or r r)) (clausify (or r r) 0) (clausify (not (and r)) 0) (resolve ((and r)) 0 1 2)",
    );
    problem.rejects("(resolve ())", "no conflict");
    problem.rejects("(resolve (p p))", "no conflict");
    problem.rejects(&format!("{start} (resolve () 0 2 1)"), "no conflict");
    problem.rejects(&format!("{start} (resolve () 0 1 2)"), "hint 1 has two literals");
    problem.rejects(&format!("{start} (resolve (p) 3)"), "no earlier step 3");
    problem.rejects("(suppose p true) (resolve (p) 0)", "does not yield a clause");
    problem.rejects("(resolve (a (not a)))", "not Boolean");
}

#[test]
fn resolve_skips_a_satisfied_hint_and_forgets_its_assignment() {
    let problem = Problem::with("(assert p)");
    problem
        .accepts("(assert p) (clausify (or p q r) 0) (clausify (not (and p)) 0) (resolve ((and p)) 0 1 2)");
    problem.rejects("(assert p) (resolve (p) 0) (resolve () 0)", "no conflict");
}

#[test]
fn instantiate_substitutes_in_the_order_of_binding() {
    let all = "(forall (U U) (= (g ?1:U ?0:U) ?1:U))";
    let problem = Problem::with("");
    problem.yields(&format!("(instantiate {all} a b)"), &[&format!("(not {all})"), "(= (g a b) a)"]);
    problem.rejects(&format!("(instantiate {all} a)"), "not one term for each variable");
    problem.rejects(&format!("(instantiate {all} a b c)"), "not one term for each variable");
    problem.rejects(&format!("(instantiate {all} a v)"), "not of its variable's sort");
    problem.rejects(&format!("(instantiate (not {all}) a b)"), "not a Forall");
    problem.rejects("(instantiate (forall (Int) (= ?0:Int i)) 1/2)", "not of its variable's sort");
    problem.rejects("(instantiate (forall (Real) (= ?0:Real x)) i)", "not of its variable's sort");
    problem.rejects("(instantiate (forall (U) (= ?0:V ?0:V)) a)", "a variable has two sorts");
}

#[test]
fn instantiate_simplifies_and_captures_nothing() {
    let problem = Problem::with("");
    let doubled = "(forall (Int) (= (h (* 2 ?0:Int)) i))";
    problem.yields(&format!("(instantiate {doubled} 3)"), &[&format!("(not {doubled})"), "(= (h 6) i)"]);
    let nested = "(forall (U) (not (forall (U) (= ?1:U ?0:U))))";
    problem.yields(
        &format!("(instantiate {nested} a)"),
        &[&format!("(not {nested})"), "(not (forall (U) (= a ?0:U)))"],
    );
    problem.rejects(&format!("(instantiate {nested} ?0:U)"), "not bound");
    problem.rejects("(instantiate (forall (U) (= ?1:U ?0:U)) a)", "not bound");
}

#[test]
fn instantiate_respects_subsorts() {
    let problem = Problem::with(
        "(declare-subsort V U) (declare-fun k (V) V) (declare-fun n (U) U) (declare-fun n (V) V)
         (declare-datatype B ((box (small V))))",
    );
    let small = "(forall (V) (is ?0:V))";
    for term in [
        "v",
        "(k v)",
        "(n v)",
        "(ite p v (k v))",
        "(name @k v)",
        "(name @k (k v))",
        "(name @k (n v))",
        &format!("(witness 0 {small})"),
    ] {
        problem.accepts(&format!("(instantiate {small} {term})"));
    }
    problem.accepts("(instantiate (forall (U) (is ?0:U)) v)");
    problem.accepts(&format!("(instantiate {small} (select-field B 0 0 (make B 0 v)))"));
    problem.accepts(&format!("(instantiate {small} (witness 0 (forall (V) (is (k a)))))"));
    for term in [
        "a",
        "(n a)",
        "(n' a)",
        "(ite p v a)",
        "(name @k a)",
        "(name @k (n a))",
        "(name @k (ite p v a))",
        "(witness 0 (forall (U) (is ?0:V)))",
    ] {
        problem.rejects(&format!("(instantiate {small} {term})"), "not of its variable's sort");
    }
    for term in ["(k a)", "(k (k a))", "(select-field B 0 0 (make B 0 a))"] {
        problem.rejects(&format!("(instantiate {small} {term})"), "no least sort");
    }
}

#[test]
fn skolemize_has_one_polarity_and_a_witness_for_each_quantifier() {
    let (all, other) = ("(forall (U U) (= ?1:U (f ?0:U)))", "(forall (U) (is ?0:U))");
    let problem = Problem::with("");
    problem.yields(
        &format!("(skolemize {all})"),
        &[all, &format!("(not (= (witness 0 {all}) (f (witness 1 {all}))))")],
    );
    problem.rejects(&format!("(skolemize (not {all}))"), "not a Forall");
    let reused = format!("(skolemize {other}) (resolve ({other} (not (is (witness 0 {all})))) 0)");
    problem.rejects(&reused, "no conflict");
    problem.rejects(&format!("(canonize identity (witness 0 {all}) (witness 1 {all}))"), "does not make");
}

#[test]
fn conclude_discharges_every_hypothesis() {
    let problem = Problem::with("");
    problem.yields(
        "(suppose a b) (suppose c b) (transitivity 0 ~1) (conclude 2)",
        &["(not (= a b))", "(not (= b c))", "(= a c)"],
    );
    problem.yields(
        "(suppose a b) (suppose (is b) false) (congruence (is a) (is b) 0) (transitivity 2 1) (conclude 3) (conclude 3)",
        &["(not (= a b))", "(is b)", "(not (is a))"],
    );
    problem.rejects("(suppose a b) (congruence (is a) (is b) 0) (conclude 1)", "has no literal");
    problem.rejects("(suppose i j) (solve (0 1)) (conclude 1)", "not an equation between terms");
    problem.rejects("(clausify false 0) (conclude 0)", "does not yield an equation");
}

#[test]
fn bottom_needs_an_equation_without_a_solution() {
    let problem = Problem::with("");
    problem.yields("(suppose true false) (bottom ~0)", &["true"]);
    for absurd in [
        "1 2",
        "x (+ x 1/2)",
        "(* 2 i) (+ (* 4 j) 1)",
        "(to_real i) 1/2",
        "(* 2/3 (to_real i)) (+ (* 4/3 (to_real j)) 1.0)",
        "(+ (* 1/2 (to_real i)) (* 1/3 (to_real j))) 1/12",
    ] {
        problem.yields(&format!("(suppose {absurd}) (bottom 0)"), &[&format!("(not (= {absurd}))")]);
    }
    for solvable in [
        "i i",
        "(* 2 i) (+ (* 3 j) 1)",
        "(* 2.0 x) 1.0",
        "(* 2.0 (to_real i)) (+ (* 2.0 x) 1.0)",
        "(* 1/2 (to_real i)) 3/2",
        "(+ (* 1/2 (to_real i)) (* 1/3 (to_real j))) 1/6",
    ] {
        problem.rejects(&format!("(suppose {solvable}) (bottom 0)"), "has a solution");
    }
    problem.rejects("(suppose a b) (bottom 0)", "not numeric");
    problem.rejects("(suppose p false) (bottom 0)", "not numeric");
    problem.rejects("(canonize identity true true) (bottom 0)", "not numeric");
}

#[test]
fn the_language_must_be_well_formed() {
    for term in [
        "(f a b)",
        "(f v)",
        "(f)",
        "(= a v)",
        "(= p q)",
        "(= i x)",
        "(iff a b)",
        "(distinct a b)",
        "(distinct p q r)",
        "(not p q)",
        "(and p a)",
        "(true p)",
        "(ite a b c)",
        "(ite p a v)",
        "(+ i x)",
        "(+ a a)",
        "(+)",
        "(/ i j)",
        "(to_real x)",
        "(1 a)",
        "(forall (U) a)",
        "(make P 0 a)",
        "(select-field P 0 2 pair)",
        "(select-field P 0 0 list)",
        "(test L 0 pair)",
        "(witness 1 (forall (U) p))",
        "(witness 0 p)",
        "(witness 0 (forall (U) (is ?1:U)))",
        "(name @k ?0:U)",
    ] {
        assert_rejected(Problem::with("").replay(&format!("(assert {term})")), "the arguments do not fit");
    }
    for (term, reason) in [
        ("(make P 1)", "no such constructor"),
        ("(make U 0)", "not a datatype"),
        ("(forall () p)", "binds no variable"),
        ("?0:W", "`W` is not declared"),
        ("?4294967295:U", "index is too large"),
        ("1/0", "denominator zero"),
    ] {
        assert_rejected(Problem::with("").replay(&format!("(assert {term})")), reason);
    }
}

#[test]
fn the_language_refers_only_to_earlier_entries_and_to_declarations() {
    let problem = "(declare-const p Bool) (assert p)";
    let changed = |change: fn(&mut acx_check::format::Derivation)| {
        let Claim::Unsat(mut derivation) = unsat(problem, "(assert p)") else { unreachable!() };
        change(&mut derivation);
        outcome(problem, Claim::Unsat(derivation))
    };
    assert_rejected(changed(|proof| proof.language.terms.extend([0, 1, 1])), "no earlier term 1");
    assert_rejected(changed(|proof| proof.language.terms[0] = 1), "no earlier head 1");
    assert_rejected(changed(|proof| proof.language.sorts[0].arguments.push(0)), "no earlier sort 0");
    assert_rejected(
        changed(|proof| proof.language.sorts[0].name = "Int".into()),
        "not declared with these sorts",
    );
    assert_rejected(
        changed(|proof| proof.steps.push(Step::Assert { term: 1 })),
        "step 1: there is no earlier term 1",
    );
    assert_rejected(
        changed(|proof| proof.language.heads.push(Head::Int(crate::notation::number("1/2")))),
        "not an Int",
    );
}

#[test]
fn symmetry_picks_one_of_some_interchangeable_constants() {
    let problem = Problem::with("(assert (or (= d a) (or (= d c) (= b d)))) (assert (distinct a b c))");
    problem.yields("(symmetry d a b c)", &["(= d a)", "(and (not (= d b)) (not (= d c)))"]);
    problem.accepts("(symmetry d a b c) (symmetry (f a) b c)");
    Problem::with("(assert (or (is a) (is a) (is b)))").accepts("(symmetry d a b)");
    problem.rejects("(symmetry (f (name @k d)) a b)", "a Witness or a Name");
    problem.rejects("(symmetry r p q)", "do not fit");
    problem.rejects("(symmetry v a b)", "do not fit");
    problem.rejects("(symmetry d a b c) (symmetry d b a c)", "changes the assertions or an earlier Symmetry");
    problem.rejects("(symmetry (f a) a b)", "changes the term");
    problem.rejects("(symmetry (f c) a b c)", "changes the term");
    problem.rejects("(symmetry (witness 0 (forall (U) (is ?0:U))) a b)", "a Witness or a Name");
    problem.rejects("(symmetry d a)", "fewer than two");
    problem.rejects("(symmetry d a b a)", "listed twice");
    problem.rejects("(symmetry i 1 2)", "no declared constant");
    problem.rejects("(symmetry d (f a) (f b))", "no declared constant");
    problem.rejects("(symmetry d a e)", "changes the assertions");
}

#[test]
fn symmetry_needs_the_swap_the_rotation_and_one_sort() {
    for commands in [
        "(assert (= d c))",
        "(assert (and (= (f a) b) (= (f b) c) (= (f c) a)))",
        "(assert (or (is a) (and (is b) (is c))))",
        "(assert (and (is (g a b)) (is (g a c)) (is (g b c))))",
        "(assert (and (is a) (is b) (not (is c))))",
        "(assert (forall ((z U)) (= (g z a) z)))",
        "(define-fun-rec k () U a)",
        "(check-sat-assuming ((is a)))",
        "(declare-fun k (U U) U :unit a)",
    ] {
        Problem::with(commands).rejects("(symmetry d a b c)", "changes the assertions");
    }
    Problem::with("(declare-subsort V U)").rejects("(symmetry d v a)", "differ in sort");
}

#[test]
fn a_law_that_holds_on_a_whole_kind_gives_no_instance_outside_its_sort() {
    // `k(a, z)` is `z` once `k` is extended to `U`, but it must not pass for a `V` in general.
    let problem = Problem::with(
        "(declare-subsort V U) (declare-fun k (V V) V :ac :unit v) (declare-datatype B ((box (small V))))",
    );
    problem.accepts("(canonize k (k a v) a) (canonize records (select-field B 0 0 (make B 0 a)) a)");
    problem.rejects("(instantiate (forall (V) (is ?0:V)) (k a v))", "no least sort");
    problem.rejects("(instantiate (forall (B) (= ?0:B ?0:B)) (make B 0 a))", "no least sort");
    problem.rejects("(instantiate (forall (V) (is ?0:V)) (name @k (k a v)))", "no least sort");
}

#[test]
fn resolve_takes_literals_that_later_steps_make() {
    for count in 3..40 {
        let numbers = String::from_iter((0..count).map(|number| format!("{number} ")));
        let (gate, last_pair) = (format!("(distinct {numbers})"), count * (count - 1) - 1);
        let steps = format!(
            "(resolve (p (not p))) (clausify (not {gate}) 0) (clausify {gate} {last_pair}) (resolve ((not {gate})) 2)"
        );
        Problem::with("").rejects(&steps, "no conflict");
    }
}

#[test]
fn a_language_makes_up_no_function() {
    let claim = unsat("(declare-const k Bool)", "(suppose k true)");
    assert_rejected(outcome(&Problem::with("").0, claim), "`k` is not declared");
}

#[test]
fn a_literal_that_is_no_formula_is_named_by_its_term() {
    Problem::with("").rejects("(suppose b c) (resolve (d))", "term 2 is not Boolean");
}
