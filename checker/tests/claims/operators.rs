//! The laws of standard operators, and the operators that a certificate makes up.

use acx_check::format::{Claim, Head};
use num_bigint::BigUint;

use crate::notation::{NOT_EMPTY, Problem, assert_rejected, outcome, unsat};
use crate::sat::accepts;

const UNEQUAL: &str = "does not make the sides equal";

fn words() -> Problem {
    Problem::with(
        "(declare-const k (_ BitVec 4)) (declare-const n (_ BitVec 4)) (declare-const s String) (declare-const t String)",
    )
}

#[test]
fn bit_vector_operators_have_their_own_laws_and_units() {
    for (symbol, unit, other, is_idempotent) in [
        ("bvadd", "#x0", "#x1", false),
        ("bvmul", "#b0001", "#x0", false),
        ("bvxor", "#b0000", "#xf", false),
        ("bvor", "#x0", "#xF", true),
        ("bvand", "#xF", "#x7", true),
    ] {
        let f = format!("{symbol}:Bits4");
        words().accepts(&format!("(canonize {f} ({f} n ({f} {unit}:Bits4 k)) ({f} k n))"));
        words().rejects(&format!("(canonize {f} ({f} k {other}:Bits4) k)"), UNEQUAL);
        let absorbs = format!("(canonize {f} ({f} k k) k)");
        if is_idempotent { words().accepts(&absorbs) } else { words().rejects(&absorbs, UNEQUAL) }
    }
    words().rejects("(canonize bvsub:Bits4 (bvsub:Bits4 k n) (bvsub:Bits4 n k))", UNEQUAL);
}

#[test]
fn literals_are_one_term_exactly_if_they_have_one_value() {
    words().accepts("(canonize identity #xA:Bits4 #b1010:Bits4)");
    words().rejects("(canonize identity #xA:Bits4 #b1011:Bits4)", UNEQUAL);
    assert_rejected(words().replay("(canonize identity #x0A:Bits4 #xA:Bits4)"), "do not fit");
}

#[test]
fn concatenation_is_associative_and_not_commutative() {
    let f = "str.++:String";
    words().accepts(&format!("(canonize {f} ({f} ({f} s t) ({f} \"\":String s)) ({f} s ({f} t s)))"));
    words().rejects(&format!("(canonize {f} ({f} s t) ({f} t s))"), UNEQUAL);
}

const WORDS: &str = "@operator|0|0:U";
const BAGS: &str = "@operator|0|1:U";
const BODY: &str = "(g ?1:U ?0:U)";

#[test]
fn an_operator_has_the_laws_that_its_index_says() {
    let problem = Problem::with("");
    problem.accepts(&format!("(canonize {BAGS} ({BAGS} a b) ({BAGS} b a))"));
    problem.rejects(&format!("(canonize {WORDS} ({WORDS} a b) ({WORDS} b a))"), UNEQUAL);
    problem.rejects(&format!("(canonize {BAGS} ({BAGS} a a) a)"), UNEQUAL);
}

#[test]
fn an_operator_is_its_body_only_if_that_has_the_laws_and_keeps_the_guard() {
    let associates = "(= (g (g ?2:U ?1:U) ?0:U) (g ?2:U (g ?1:U ?0:U)))";
    let (commutes, absorbs) = ("(= (g ?2:U ?1:U) (g ?1:U ?2:U))", "(= (g ?2:U ?2:U) ?2:U)");
    for (operator, laws) in [
        (WORDS, associates.to_owned()),
        (BAGS, format!("{associates} {commutes}")),
        ("@operator|0|2:U", format!("{associates} {commutes} {absorbs}")),
    ] {
        let cases =
            format!("(not (is ?2:U)) (not (is ?1:U)) (not (is ?0:U)) (and (is (g ?2:U ?1:U)) {laws})");
        let (denial, equation) =
            (format!("(not (forall (U U U) (or {cases})))"), format!("(= ({operator} a b) (g a b))"));
        let step = format!("(operator ({operator} a b) (is ?0:U) {BODY})");
        Problem::with("").yields(&step, &[&denial, "(not (is a))", "(not (is b))", &equation]);
    }
}

#[test]
fn rejects_a_second_definition_of_an_operator() {
    let (problem, first) = (Problem::with(""), format!("(operator ({BAGS} a b) true {BODY})"));
    problem.accepts(&format!("{first} (operator ({BAGS} c d) true {BODY})"));
    problem.rejects(&format!("{first} (operator ({BAGS} a b) true (u ?1:U ?0:U))"), "another definition");
    problem.rejects(&format!("{first} (operator ({BAGS} a b) (is ?0:U) {BODY})"), "another definition");
}

#[test]
fn rejects_a_definition_that_could_depend_on_itself() {
    let problem = Problem::with("");
    let hidden = format!("(witness 0 (forall (U) (is ({WORDS} ?0:U a))))");
    for (guard, body) in
        [("true".into(), format!("(f ({BAGS} ?1:U ?0:U))")), (format!("(is {hidden})"), BODY.into())]
    {
        problem.rejects(&format!("(operator ({BAGS} a b) {guard} {body})"), "holds an operator");
    }
}

#[test]
fn rejects_a_definition_of_another_symbol_or_with_other_variables() {
    let problem = Problem::with("");
    problem.rejects(&format!("(operator (u a b) true {BODY})"), "applies no operator");
    problem.rejects(&format!("(operator ({BAGS} a b) true v)"), "another sort");
    problem.rejects(&format!("(operator ({BAGS} a b) a {BODY})"), "another sort");
    problem.rejects(&format!("(operator ({BAGS} a b) true (g ?2:U ?0:U))"), "not bound");
    problem.rejects(&format!("(operator ({BAGS} a b) (is ?1:U) {BODY})"), "not bound");
    problem.rejects(&format!("(operator ({BAGS} a b) (= ?0:V v) {BODY})"), "two sorts");
    problem.rejects(&format!("(operator ({BAGS} ?0:U b) true {BODY})"), "not bound");
}

#[test]
fn rejects_an_operator_among_subsorts() {
    let problem = Problem::with("(declare-sort W 0) (declare-subsort W U)");
    assert_rejected(problem.replay(&format!("(operator ({BAGS} a b) true {BODY})")), "after a subsort");
}

#[test]
fn rejects_a_symmetry_on_an_operator() {
    Problem::with("").rejects(&format!("(symmetry ({BAGS} c d) a b)"), "holds an operator");
}

#[test]
fn a_literal_has_the_width_that_it_spells() {
    let declared = "(declare-const k (_ BitVec 12))";
    accepts(
        &format!("{declared} (assert (= (_ bv005 12) #x005)) (assert (= (bvor k #x005) (bvor k #x005)))"),
        "",
    );
    assert_rejected(words().replay("(suppose k #b01:Bits4)"), "do not fit");
    let with_index = |width| {
        let Claim::Unsat(mut derivation) = unsat("", "(suppose bv5:Bits4 #x5:Bits4)") else { unreachable!() };
        let Head::Standard { indices, .. } = &mut derivation.language.heads[0] else { unreachable!() };
        indices.push(width);
        outcome("", Claim::Unsat(derivation))
    };
    assert_rejected(with_index(4), NOT_EMPTY);
    assert_rejected(with_index(8), "do not fit");
}

#[test]
fn the_literal_of_all_ones_is_spelt_out_up_to_4096_bits() {
    let spelling = |width: u32| {
        let (sort, value) = (format!("(_ BitVec {width})"), BigUint::from(2_u8).pow(width) - 1_u8);
        format!("(canonize identity (standard @ones {sort}) (standard bv{value} {sort}))")
    };
    words().accepts(&spelling(4096));
    words().rejects(&spelling(4097), UNEQUAL);
}
