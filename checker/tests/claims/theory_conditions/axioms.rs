//! An `unsat` rests on the axioms, and a `sat` on the evaluation. A fault in either makes the two disagree.

use acx_check::Verified;
use acx_check::format::Claim;

use crate::notation::{Tree, assert_rejected, outcome, parse};
use crate::sat::model;

const FILES: [&str; 4] = [
    include_str!("../../../src/theories/arithmetic.smt2"),
    include_str!("../../../src/theories/nonlinear.smt2"),
    include_str!("../../../src/theories/arrays.smt2"),
    include_str!("../../../src/theories/collections.smt2"),
];

fn text(tree: &Tree) -> String {
    match tree {
        Tree::Word(word) => word.clone(),
        Tree::List(items) => format!("({})", Vec::from_iter(items.iter().map(text)).join(" ")),
    }
}

/// Some values of an infinite sort. The checker lists those of the others.
fn samples(sort: &str, number: &str) -> &'static [&'static str] {
    match if sort == "N" { number } else { sort } {
        "Int" => &["(- 7)", "(- 2)", "0", "1", "3"],
        "Real" => &["(- 2.0)", "(- 0.5)", "0.0", "1.5"],
        "(Bag E)" => &["(bag one 0)", "(bag one 2)", "(bag.union_disjoint (bag one 1) (bag two 3))"],
        _ => &[],
    }
}

/// Evaluates a `forall`, with `Int` or `Real` for `N`, three indices and two elements.
fn evaluate(formula: &Tree, number: &str) -> Result<Verified, String> {
    let [variables, body] = formula.rest() else { panic!("an axiom is a forall") };
    let bind = |body: String, variable: &Tree| match samples(&text(&variable.rest()[0]), number) {
        [] => format!("(forall ({}) {body})", text(variable)),
        values => {
            let case = |value| format!("(let (({} {value})) {body})", variable.word());
            format!("(and {})", String::from_iter(values.iter().map(case)))
        }
    };
    let problem = format!(
        "(declare-sort I 0) (declare-datatype E ((one) (two))) (define-sort N () {number})
        (define-fun @max ((a N) (b N)) N (ite (< a b) b a)) (define-fun @min ((a N) (b N)) N (ite (< a b) a b))
        (assert {})",
        variables.items().iter().fold(text(body), bind)
    );
    outcome(&problem, Claim::Sat(model("", "(finite I 3)")))
}

#[test]
fn each_axiom_is_true_as_a_model_evaluates_it() {
    let lines = FILES.iter().flat_map(|file| file.lines()).filter(|line| !line.starts_with(';'));
    let axioms = parse(&Vec::from_iter(lines).join(" "));
    assert!(axioms.len() > 40);
    for axiom in axioms {
        let [name, parameters, formula] = axiom.rest() else { panic!("an axiom has three parts") };
        let numbers: &[_] = if text(parameters) == "(N)" { &["Int", "Real"] } else { &["Int"] };
        for number in numbers {
            assert_eq!(evaluate(formula, number), Ok(Verified::Sat), "{} at {number}", name.word());
        }
    }
}

#[test]
fn an_axiom_without_its_condition_is_false_as_a_model_evaluates_it() {
    for formula in [
        "(forall ((a Int) (b Int)) (or (= b 0) (< (mod a b) b)))",
        "(forall ((a N) (b N)) (=> (<= 0 a) (< 0 b) (< 0 (* a b))))",
        "(forall ((x Real)) (< (to_real (to_int x)) x))",
        "(forall ((a (Array I E)) (i I) (v E) (j I)) (= (select (store a i v) j) (select a j)))",
        "(forall ((a (Set E)) (b (Set E))) (= (set.subset a b) (= (set.union a b) a)))",
        "(forall ((y E) (n Int)) (= (bag.count y (bag y n)) n))",
        "(forall ((a (Bag E))) (= (bag.union_disjoint a a) a))",
    ] {
        assert_rejected(evaluate(&parse(formula)[0], "Int"), "is false");
    }
}
