//! What `--explain` says that a verdict rests on.

use acx_check::format::Claim;
use acx_check::inspect::{axiom_of_laws, each_check, explain, sort_name};

use crate::notation::{Problem, SIGNATURE, bytes, parse, unsat};
use crate::sat::model;

/// The explanation of a refutation that cites the last of `steps`.
fn grounds(commands: &str, steps: &str) -> String {
    let (problem, next) = (Problem::with(&format!("{commands} (assert false)")).0, parse(steps).len());
    let steps =
        format!("{steps} (assert false) (clausify false 0) (resolve () {next} {} {})", next + 1, next - 1);
    explain(&bytes(&problem, vec![unsat(&problem, &steps)]), 1.0).remove(0)
}

#[test]
fn a_refutation_rests_on_the_theories_of_its_steps() {
    let operator = "@operator|0|1:U";
    for (steps, theories) in [
        ("(suppose a a) (suppose true false) (bottom 1)", "none"),
        ("(suppose a a) (suppose 0 1) (bottom 1)", "arithmetic"),
        ("(suppose 0 0) (suppose (make L 0) (make L 1 a list)) (bottom 1)", "datatypes"),
        ("(axiom square (Int) i)", "non-linear arithmetic"),
        (&format!("(canonize {operator} ({operator} a b) ({operator} b a))"), "products, wrapped laws"),
    ] {
        let text = grounds("", steps);
        assert!(text.starts_with(&format!("  theories: {theories}\n")), "{steps}: {text}");
    }
    assert!(grounds("(declare-subsort V U)", "(suppose a a)").starts_with("  theories: subsorts\n"));
}

#[test]
fn a_congruence_rests_on_commutativity_and_on_no_other_equation() {
    let others = "(assert (forall ((z U)) (= (m z a) z)))
        (assert (and (= (m a b) (m b a)) (forall ((z U)) (is z))))";
    let text = grounds(others, "(congruence (m a b) (m b a) _ _)");
    assert!(text.contains("assertions: 2 of") && text.contains("(declare-fun m (U U) U :comm)"), "{text}");
}

#[test]
fn a_symmetry_rests_on_every_assertion() {
    let text = grounds("(assert (or p (= \"'\" \"\\\")))(\nassert q)", "(symmetry c a b)");
    assert!(text.contains("assertions: 12 of 12"), "{text}");
    assert!(text.contains("line 11: (assert (or p (= \"'\" \"\\\")))\n    line 11: ( ...\n"), "{text}");
}

#[test]
fn a_model_rests_on_every_assertion_and_on_the_theories_of_its_symbols() {
    for (declaration, term, entries, theories) in [
        ("", "(f a)", "", "none"),
        ("", "(+ i j)", "", "arithmetic"),
        ("", "(< i j)", "", "arithmetic"),
        ("", "(fst pair)", "", "datatypes"),
        ("(declare-const t (Array U U))", "(select t a)", "", "arrays"),
        ("(declare-const t (Set U))", "(set.member a t)", "", "sets and bags"),
        ("", "#b1", "", "bit-vectors"),
        ("", "\"\"", "", "strings"),
        ("(declare-fun u (U U) U :comm)", "a", "", "products"),
        ("(declare-fun u (U U) U :assoc)", "a", "(semigroup u () () ())", "products"),
    ] {
        let problem = format!("{SIGNATURE} {declaration} (assert (= {term} {term}))");
        let text = explain(&bytes(&problem, vec![Claim::Sat(model(&problem, entries))]), 1.0).remove(0);
        assert!(text.starts_with(&format!("  theories: {theories}\n")), "{term}: {text}");
        assert!(text.contains(&format!("(assert (= {term} {term}))")), "{text}");
    }
}

#[test]
fn a_program_can_ask_for_the_name_of_a_sort_and_the_axiom_of_a_symbols_laws() {
    let certificate = bytes("", vec![unsat("", "(suppose (bvadd:Bits4 #x1:Bits4 #x1:Bits4) #x1:Bits4)")]);
    let mut answers = Vec::new();
    let verdicts = each_check(&certificate, None, 1.0, |check| {
        let context = &check.proof.context;
        let (axiom, sorts) = axiom_of_laws(&context.terms, context.heads[0]).unwrap();
        answers.push((axiom, sort_name(&context.terms.signature.sorts, sorts[0])));
    });
    assert!(verdicts.is_ok());
    assert_eq!(answers, [("bit-vector-laws", ("BitVec".into(), vec![4]))]);
}
