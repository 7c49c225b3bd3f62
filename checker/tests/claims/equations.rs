//! The steps that yield equations.

use crate::notation::Problem;

const NOT_EQUAL: &str = "the theory does not make the sides equal";
const ABSENT: &str = "the rule does not apply";

#[test]
fn suppose_and_given_need_a_literal() {
    let problem = Problem::with("(assert (= a b)) (assert (not p)) (assert (or (= c d) q))");
    problem.yields("(assert (= a b)) (given b a 0) (conclude 1)", &["(= a b)"]);
    problem.yields("(assert (not p)) (given p false 0) (conclude 1)", &["(not p)"]);
    problem.accepts("(assert (= a b)) (resolve ((= a b) (= b a)) 0) (given a b 1)");
    problem.rejects("(assert (= a b)) (given a c 0)", "not a clause of just this equation");
    problem.rejects("(assert (not p)) (given p true 0)", "not a clause of just this equation");
    problem.rejects(
        "(assert (= a b)) (resolve ((= a b) q) 0) (given a b 1)",
        "not a clause of just this equation",
    );
    problem.rejects("(suppose a b) (given a b 0)", "does not yield a clause");
    Problem::with("(assert false)")
        .rejects("(assert false) (clausify false 0) (resolve () 0 1) (given a b 2)", "just this equation");
    problem.rejects("(suppose p q)", "has no literal");
    problem.rejects("(suppose a v)", "different kinds");
    problem.rejects("(suppose ?0:U a)", "not bound");
}

#[test]
fn transitivity_needs_a_chain_that_connects() {
    let problem = Problem::with("");
    problem.rejects("(transitivity)", "the chain is empty");
    problem.rejects("(transitivity 0)", "no earlier step 0");
    problem.rejects("(suppose a b) (suppose c b) (transitivity 0 1)", "step 1 does not begin");
    problem.rejects("(suppose i j) (solve (0 1)) (transitivity 1)", "not an equation between terms");
}

#[test]
fn congruence_replaces_each_argument() {
    let problem = Problem::with("");
    problem.yields(
        "(suppose b a) (congruence (g a c) (g b c) ~0 _) (conclude 1)",
        &["(not (= a b))", "(= (g a c) (g b c))"],
    );
    problem.accepts("(suppose a b) (congruence (m a c) (m c b) 0 _) (congruence (u a c) (u c b) 0 _)");
    problem.accepts("(suppose a d) (congruence (= a c) (= c d) 0 _)");
    problem.accepts("(suppose a b) (suppose a c) (congruence (= a b) (= b c) 1 _)");
    problem.accepts("(suppose i j) (congruence (<:Bool i 1) (<:Bool j 1) 0 _)");
    for sides in ["(g a c) (g c b)", "(w a c) (w c b)", "(g a c) (g b d)", "(m a c) (m b b)"] {
        problem.rejects(&format!("(suppose a b) (congruence {sides} 0 _)"), "not those of the right side");
    }
    problem.rejects("(congruence (and p) (and p q) _)", "not those of the right side");
    problem.rejects("(congruence (f a) (f b))", "not one entry for each argument");
    problem.rejects("(suppose a b) (congruence (f c) (f b) 0)", "does not begin");
    for sides in ["a b", "1 2", "(g a b) (m a b)", "(<:Bool i j) (>:Bool i j)"] {
        problem.rejects(&format!("(congruence {sides})"), "different heads");
    }
    for term in ["(forall (U) p)", "(witness 0 (forall (U) p))", "(name @k a)"] {
        problem.rejects(&format!("(congruence {term} {term} _)"), "not a function");
    }
}

#[test]
fn standard_symbols_of_different_ranges_differ() {
    let problem =
        Problem::with("(declare-subsort V U) (declare-const s (Array U U)) (declare-const t (Array U V))");
    problem.rejects("(congruence (select:U s a) (select:V t a) _ _)", "different heads");
}

#[test]
fn canonize_by_identity_and_extension() {
    let problem = Problem::with("");
    problem.yields("(canonize identity a a) (conclude 0)", &["(= a a)"]);
    problem.rejects("(canonize identity a b)", NOT_EQUAL);
    problem.rejects("(suppose a a) (canonize identity a a 0)", "takes no premise");
    problem.yields("(extension (name @k (f a))) (conclude 0)", &["(= (name @k (f a)) (f a))"]);
    problem.rejects("(extension (f a))", "not a Name");
    problem.rejects("(extension (name @k a)) (extension (name @k b)) (transitivity ~0 1)", "does not begin");
}

#[test]
fn canonize_by_arithmetic_compares_linear_forms() {
    let problem = Problem::with("");
    for sides in [
        "(+ i j i) (+ j (* 2 i))",
        "(- i j 1) (+ (- j) (- i 1))",
        "(* 2 (+ i 1) 3) (+ (* i 6) 6)",
        "(/ (+ x 1.0) 2.0) (+ (* 1/2 x) 1/2)",
        "(to_real (+ i 1)) (+ (to_real i) 1.0)",
        "(* 0 (* i j)) 0",
        "(* 9223372036854775807 (* 2 i)) (* 18446744073709551614 i)",
        "(- (+ i -9223372036854775808)) (- 9223372036854775808 i)",
    ] {
        problem.accepts(&format!("(canonize arithmetic {sides})"));
    }
    for sides in [
        "(* 2 (+ i 1)) (+ (* 2 i) 1)",
        "(- i j) (- j i)",
        "(- i) i",
        "(* i j) (* j i)",
        "(* i i) (* 2 i)",
        "(/ x 0.0) 0.0",
        "(/ 0.0 0.0) 0.0",
        "(/ x x) 1.0",
        "(* 4294967296 (* 4294967296 i)) 0",
        "(+ 9223372036854775807 i 1) (+ i -9223372036854775808)",
    ] {
        problem.rejects(&format!("(canonize arithmetic {sides})"), NOT_EQUAL);
    }
    problem.rejects("(canonize arithmetic a a)", "not numeric");
}

#[test]
fn solve_scales_and_adds_whole_equations() {
    let problem = Problem::with("");
    let sum = "(suppose (+ x y) 3.0) (suppose (- x y) 1.0) (solve (0 1/2) (~1 -1/2))";
    problem.yields(
        &format!("{sum} (canonize arithmetic x 2.0 2) (conclude 3)"),
        &["(not (= (+ x y) 3.0))", "(not (= (- x y) 1.0))", "(= x 2.0)"],
    );
    problem.accepts(&format!(
        "{sum} (canonize arithmetic 2.0 x ~2) (solve (2 3)) (canonize arithmetic (* 3.0 x) 6.0 4)"
    ));
    problem.rejects(&format!("{sum} (canonize arithmetic x 4.0 2)"), NOT_EQUAL);
    problem.rejects(&format!("{sum} (canonize arithmetic 2.0 x 2)"), NOT_EQUAL);
    problem.rejects(&format!("{sum} (solve (2 3)) (canonize arithmetic (* 3.0 x) 2.0 3)"), NOT_EQUAL);
    problem.rejects("(solve)", "the combination is empty");
    problem.rejects("(suppose a b) (solve (0 1))", "not numeric");
    problem.rejects("(suppose a b) (ac-match u 0 () ()) (solve (1 1))", "has no linear form");
}

#[test]
fn canonize_by_records_knows_records_only() {
    let problem =
        Problem::with("(declare-datatype One ((one))) (declare-const o One) (declare-const other P)");
    let (first, second) = ("(select-field P 0 0 pair)", "(select-field P 0 1 pair)");
    problem.accepts(
        "(canonize records (select-field P 0 1 (make P 0 a b)) b) (canonize records o (make One 0))",
    );
    problem.accepts(&format!("(canonize records pair (make P 0 {first} {second}))"));
    for sides in [
        "(select-field P 0 1 (make P 0 a b)) a",
        &format!("pair (make P 0 {second} {first})"),
        &format!("pair (make P 0 {first} (select-field P 0 1 other))"),
        &format!("other (make P 0 {first} {second})"),
        "list (make L 0)",
        "list (make L 1 (select-field L 1 0 list) (select-field L 1 1 list))",
        "(select-field L 1 0 (make L 1 a list)) a",
    ] {
        problem.rejects(&format!("(canonize records {sides})"), NOT_EQUAL);
    }
}

#[test]
fn canonize_by_laws_compares_products() {
    let problem = Problem::with("");
    for step in [
        "u (u a (u b a)) (u (u a a) b)",
        "w (w a (w b c)) (w (w a b) c)",
        "m (m a b) (m b a)",
        "set (set a (set e (set b a))) (set b a)",
        "set (set e e) e",
    ] {
        problem.accepts(&format!("(canonize {step})"));
    }
    for step in [
        "u (u a (u b a)) (u a b)",
        "u (u a (u b b)) (u a (u a b))",
        "u (u a e) a",
        "u (w a b) (w b a)",
        "w (w a b) (w b a)",
        "m (m a (m b c)) (m (m a b) c)",
        "m (g a b) (g b a)",
        "m (m a b) (g b a)",
        "m (g a b) (m b a)",
        "g (g a b) (g b a)",
        "set (set a b) a",
    ] {
        problem.rejects(&format!("(canonize {step})"), NOT_EQUAL);
    }
    problem.rejects("(canonize u v v)", "not of the associative symbol's kind");
    problem.rejects("(suppose a b) (canonize m a b 0)", "not associative");
}

#[test]
fn ac_match_rewrites_bags() {
    let problem = Problem::with("");
    let start = "(suppose (u a b) c) (suppose (u (u a b) (u a (u b d))) e)";
    problem.yields(
        &format!("{start} (ac-match u 1 ((0 0 2)) ()) (canonize u e (u c (u d c)) ~2) (conclude 3)"),
        &["(not (= (u a b) c))", "(not (= (u (u a b) (u a (u b d))) e))", "(= e (u c (u d c)))"],
    );
    problem.accepts(&format!("{start} (ac-match u ~1 () (0 0 ~0)) (canonize u e (u (u a b) (u c d)) 2)"));
    problem.rejects(&format!("{start} (ac-match u 1 (0 0) ()) (canonize u (u c d) e 2)"), NOT_EQUAL);
    problem.rejects(&format!("{start} (ac-match u 1 ((0 0 3)) ())"), ABSENT);
    problem.rejects(&format!("{start} (ac-match u 1 () (0))"), ABSENT);
    problem.rejects(&format!("{start} (ac-match u 1 ((0 0 0)) ())"), "at least once");
    problem.rejects(&format!("{start} (ac-match u 1 ((0 1 1)) ())"), "at offset 0");
    problem.rejects(&format!("{start} (ac-match m 1 () ())"), "not associative");
    problem
        .rejects(&format!("{start} (ac-match u 1 () ()) (ac-match set 2 () ())"), "products of this symbol");
    problem.rejects("(suppose (u a a) b) (suppose (u a c) d) (ac-match u 1 (0) ())", ABSENT);
}

#[test]
fn a_rule_that_gives_back_its_factor_applies_again_until_a_count_overflows() {
    let problem = Problem::with("");
    let start = "(suppose a (u a b)) (canonize identity a a) (canonize identity c c)";
    problem.accepts(&format!("{start} (ac-match u 1 () ((0 0 2))) (canonize u a (u b (u a b)) 3)"));
    problem.rejects(&format!("{start} (ac-match u 2 () ((0 0 2)))"), ABSENT);
    problem.accepts(&format!("{start} (ac-match u 1 () ((0 0 18446744073709551615)))"));
    problem.rejects(&format!("{start} (ac-match u 1 () ((0 0 18446744073709551615) 0))"), "64 bits");
}

#[test]
fn ac_match_rewrites_words_in_place() {
    let problem = Problem::with("");
    let start = "(suppose (w a b) c) (suppose (w (w b a) (w b d)) e)";
    problem.accepts(&format!("{start} (ac-match w 1 ((0 1 1)) ()) (canonize w (w b (w c d)) e 2)"));
    for offset in [0, 2, 4, 5] {
        problem.rejects(&format!("{start} (ac-match w 1 ((0 {offset} 1)) ())"), ABSENT);
    }
    problem.rejects(&format!("{start} (ac-match w 1 ((0 1 2)) ())"), "once at a time");
}

#[test]
fn critical_pair_of_bags_takes_the_larger_counts() {
    let problem = Problem::with("");
    let start = "(suppose (u a (u a b)) d) (suppose (u a c) e)";
    problem.yields(
        &format!("{start} (critical-pair u 0 1 0) (canonize u (u d c) (u e (u a b)) 2) (conclude 3)"),
        &["(not (= (u a (u a b)) d))", "(not (= (u a c) e))", "(= (u d c) (u e (u a b)))"],
    );
    problem.rejects(&format!("{start} (critical-pair u 0 1 0) (canonize u (u d c) (u e b) 2)"), NOT_EQUAL);
    problem.rejects(&format!("{start} (critical-pair u 0 1 1)"), "at offset 0");
    problem.rejects(&format!("{start} (critical-pair g 0 1 0)"), "not associative");
}

#[test]
fn critical_pair_of_words_needs_them_to_agree() {
    let problem = Problem::with("");
    let start = "(suppose (w a (w b c)) d) (suppose (w c a) e) (suppose b e)";
    problem.accepts(&format!("{start} (critical-pair w 0 1 2) (canonize w (w d a) (w a (w b e)) 3)"));
    problem.accepts(&format!("{start} (critical-pair w 0 2 1) (canonize w d (w a (w e c)) 3)"));
    problem.accepts(&format!(
        "{start} (critical-pair w 0 1 3) (canonize w (w d (w c a)) (w (w a b) (w c e)) 3)"
    ));
    problem.rejects(&format!("{start} (critical-pair w 0 1 1)"), ABSENT);
    problem.rejects(&format!("{start} (critical-pair w 0 1 4)"), "beyond the word");
}
