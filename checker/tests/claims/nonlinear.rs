//! The rule on polynomials, and the axioms on products, minima and maxima.

use crate::notation::Problem;

#[test]
fn a_polynomial_is_multiplied_out() {
    let problem = Problem::with("");
    problem.accepts("(polynomial (* (+ i j) (- i j)) (- (* i i) (* j j)))");
    problem.accepts(
        "(polynomial (* (/ x 2.0) (to_real (* i (+ j 1)))) (* 1/2 x (+ (to_real (* j i)) (to_real i))))",
    );
    problem.rejects("(polynomial (* (+ i j) (+ i j)) (+ (* i i) (* j j)))", "polynomials differ");
    problem.rejects("(polynomial (* i i j) (* i j j))", "polynomials differ");
}

#[test]
fn rejects_a_polynomial_that_opens_a_quotient_or_an_argument() {
    let problem = Problem::with("");
    problem.rejects("(polynomial (* y (/ x y)) x)", "polynomials differ");
    problem.rejects("(polynomial (* 0.0 (/ x 0.0)) x)", "polynomials differ");
    problem.rejects("(polynomial (* j (div:Int i j)) i)", "polynomials differ");
    problem.rejects("(polynomial (h (* i j)) (h (* j i)))", "polynomials differ");
}

#[test]
fn rejects_a_polynomial_on_other_sorts() {
    let problem = Problem::with("");
    problem.rejects("(polynomial a a)", "not numeric");
    problem.rejects("(polynomial i (to_real i))", "different kinds");
    problem.rejects("(suppose i j) (polynomial i j (0 a))", "multiplier is not a number");
    problem.rejects("(suppose a b) (polynomial i j (0 i))", "not numeric");
}

#[test]
fn equations_are_multiplied_and_keep_their_hypotheses() {
    let problem = Problem::with("");
    let squares = "(suppose i j) (polynomial (* i i) (* j j)";
    problem
        .yields(&format!("{squares} (0 (+ i j))) (conclude 1)"), &["(not (= i j))", "(= (* i i) (* j j))"]);
    problem.rejects(&format!("{squares} (~0 (+ i j)))"), "polynomials differ");
    problem.rejects(&format!("{squares} (0 i))"), "polynomials differ");
}

#[test]
fn rejects_the_cancelling_of_a_factor() {
    Problem::with("")
        .rejects("(suppose (* x y) (* x x)) (polynomial y x (0 (/ 1.0 x)))", "polynomials differ");
}

#[test]
fn products_of_the_same_factors_are_equal_without_multiplying_out() {
    let sums: Vec<_> = (0..60).map(|number| format!("(+ (h {number}) 1)")).collect();
    let reversed: Vec<_> = sums.iter().rev().cloned().collect();
    Problem::with("").accepts(&format!("(polynomial (* {}) (* {}))", sums.join(" "), reversed.join(" ")));
}

#[test]
fn the_axioms_give_the_sign_of_a_product() {
    let problem = Problem::with("");
    let weak = ["(not (<=:Bool 0 i))", "(not (<=:Bool 0 j))", "(<=:Bool 0 (* i j))"];
    problem.yields("(axiom non-negative-product (Int) i j)", &weak);
    let strict = ["(not (<:Bool 0.0 x))", "(not (<:Bool 0.0 y))", "(<:Bool 0.0 (* x y))"];
    problem.yields("(axiom positive-product (Real) x y)", &strict);
    problem.yields("(axiom square (Real) x)", &["(<=:Bool 0.0 (* x x))"]);
    problem.yields("(axiom quotient () x y)", &["(= y 0.0)", "(= x (* y (/ x y)))"]);
    problem.rejects("(axiom square (U) a)", "does not fit these sorts");
}

#[test]
fn a_maximum_is_a_set_of_numbers_and_no_minimum() {
    let problem = Problem::with("");
    problem.accepts("(canonize @max:Int (@max:Int i (@max:Int j i)) (@max:Int j i))");
    problem.rejects("(canonize @max:Int (@max:Int i j) (@min:Int i j))", "does not make the sides equal");
    let cases = ["(and p (<:Bool i j))", "(and (not p) (<:Bool j i))", "(= (ite p i j) (@max:Int i j))"];
    problem.yields("(axiom maximum (Int) p i j)", &cases);
    problem.rejects("(axiom maximum (U) p a b)", "does not fit these sorts");
}
