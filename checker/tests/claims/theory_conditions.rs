//! Attempts at a false verdict, each against one side condition of a theory or of a claim.
//!
//! This file has those on steps.

mod axioms;
mod models;
mod systems;
mod unpaid;

use acx_check::format::{Claim, Head};

use crate::notation::{Problem, SIGNATURE, assert_rejected, outcome, unsat};

const UNEQUAL: &str = "does not make the sides equal";
const MISFIT: &str = "does not fit these sorts";
const OTHER_SORT: &str = "not of its variable's sort";
const SOLVABLE: &str = "has a solution";
const LOW: &str = "(declare-sort Low 0) (declare-subsort Low U) (declare-const low Low)";

#[test]
fn a_parameter_takes_only_the_sorts_that_its_file_names() {
    for step in [
        "abs (Bool)",
        "abs (Bits4)",
        "trichotomy (String)",
        "trichotomy ((Set Int))",
        "positive-product (Bits4)",
        "non-negative-product (Bool)",
        "minimum (Bool)",
        "extremum-laws (U)",
        "bit-vector-laws (Int)",
        "bit-vector-laws (Bool)",
        "sequence-laws ((Set U))",
        "sequence-laws (U)",
    ] {
        Problem::with("").rejects(&format!("(axiom {step})"), MISFIT);
    }
}

#[test]
fn a_declared_operator_makes_no_axiom_fit_another_sort() {
    let problem = Problem::with("(declare-fun < (U U) Bool) (declare-fun seq.++ (U U) U)");
    problem.rejects("(axiom trichotomy (U) a b)", MISFIT);
    problem.rejects("(axiom sequence-laws (U))", MISFIT);
}

#[test]
fn a_declared_sort_does_not_capture_that_of_an_axiom() {
    let problem = Problem::with("(declare-sort N 0) (declare-sort String 0) (declare-const s String)");
    problem.yields("(axiom square (Int) i)", &["(<=:Bool 0 (* i i))"]);
    problem.rejects("(axiom string-laws () s s s)", OTHER_SORT);
    let own = Problem("(set-logic QF_UF) (declare-sort Int 0) (declare-const k Int)".into());
    own.rejects("(axiom remainder-lower () k k)", OTHER_SORT);
    own.rejects("(axiom trichotomy (Int) k k)", MISFIT);
}

#[test]
fn the_names_of_the_problem_return_after_an_axiom_that_does_not_fit() {
    let problem = Problem::with("(check-sat) (assert (is a)) (check-sat)");
    problem.rejects("(assert (is a)) (axiom square (U) a)", MISFIT);
}

#[test]
fn the_axioms_of_integers_take_no_real_and_those_of_reals_no_integer() {
    for step in ["division () x y", "remainder-positive () i y", "quotient () i j", "floor-lower () i"] {
        Problem::with("").rejects(&format!("(axiom {step})"), OTHER_SORT);
    }
}

#[test]
fn an_axiom_without_terms_stays_quantified() {
    let law = "(forall (Int) (<=:Bool 0 (* ?0:Int ?0:Int)))";
    Problem::with("").yields("(axiom square (Int))", &[law]);
    Problem::with("").rejects("(axiom square (Int) ?0:Int)", "not bound");
}

#[test]
fn a_quotient_by_zero_is_an_atom_of_its_own() {
    let problem = Problem::with("");
    for sides in [
        "(/ (+ x y) 0.0) (+ (/ x 0.0) (/ y 0.0))",
        "(/ 2.0 0.0) (* 2.0 (/ 1.0 0.0))",
        "(/ 0.0 y) 0.0",
        "(/ 1.0 y) y",
        "(mod:Int i 0) i",
        "(div:Int i 0) 0",
    ] {
        problem.rejects(&format!("(canonize arithmetic {sides})"), UNEQUAL);
        problem.rejects(&format!("(polynomial {sides})"), "polynomials differ");
    }
}

#[test]
fn a_real_atom_is_not_rounded_though_it_is_made_of_integers() {
    let problem = Problem::with("");
    for atom in ["(/ (to_real i) (to_real j))", "(* x (to_real i))", "(abs:Real x)", "(/ (to_real i) 0.0)"] {
        problem.rejects(&format!("(suppose {atom} 1/2) (bottom 0)"), SOLVABLE);
        let branch = format!("(farkas (((<=:Bool {atom} 0.0) 1) ((>=:Bool {atom} 1.0) 1)))");
        problem.rejects(&branch, "true inequality");
    }
}

#[test]
fn fractions_of_integers_have_a_fraction_as_their_step() {
    let (problem, sum) = (Problem::with(""), "(+ (/ (to_real i) 2.0) (/ (to_real j) -3.0))");
    problem.rejects(&format!("(suppose {sum} 1/6) (bottom 0)"), SOLVABLE);
    problem.accepts(&format!("(suppose {sum} 1/12) (bottom 0)"));
    let gap = |upper| format!("(farkas (((<=:Bool {sum} 0.0) 1) ((>=:Bool {sum} {upper}) 1)))");
    problem.accepts(&gap("1/6"));
    problem.rejects(&gap("1/3"), "true inequality");
}

/// Each bound that is rounded is compared with the integers themselves.
#[test]
fn rounding_loses_no_integer_and_keeps_no_gap() {
    let problem = Problem("(declare-const i Int)".into());
    for factor in [-3, 2] {
        for (low, width) in (-4..3).flat_map(|low| (0..4).map(move |width| (low, width))) {
            let (term, high) = (format!("(* {factor} i)"), low + width);
            for (below, above, margin) in [("<=", ">=", 1), ("<", ">", 0)] {
                let step =
                    format!("(farkas ((({below}:Bool {term} {low}) 1) (({above}:Bool {term} {high}) 1)))");
                if (low + margin..=high - margin).any(|between| between % factor == 0) {
                    problem.rejects(&step, "true inequality");
                } else {
                    problem.accepts(&step);
                }
            }
        }
    }
}

#[test]
fn an_order_of_z3_is_no_comparison() {
    let mut claim = unsat(SIGNATURE, "(farkas (((<=:Bool i i) 1)))");
    let Claim::Unsat(derivation) = &mut claim else { unreachable!() };
    for head in &mut derivation.language.heads {
        if let Head::Standard { name, indices, .. } = head {
            (*name, *indices) = ("linear-order".into(), vec![0]);
        }
    }
    assert_rejected(outcome(SIGNATURE, claim), "not an inequality");
}

#[test]
fn a_factor_that_is_zero_does_not_become_an_atom() {
    let problem = Problem::with("");
    problem.accepts("(polynomial (* (- i i) j) 0)");
    problem.rejects("(polynomial (* (- i i) j) j)", "polynomials differ");
    problem.rejects("(polynomial (* 1 i j) (* 2 i j))", "polynomials differ");
}

#[test]
fn a_field_from_outside_its_sort_gives_no_term_of_a_subsort() {
    let problem = Problem::with(&format!(
        "{LOW} (declare-datatype Box ((box (in Low)))) (declare-fun open (Box) Low)
         (declare-const boxes (Array Box Low)) (declare-const lows (Set Low))"
    ));
    for term in
        ["(open (make Box 0 a))", "(select:Low boxes (make Box 0 a))", "(ite p low (open (make Box 0 a)))"]
    {
        problem.rejects(&format!("(axiom set.empty (Low) {term})"), "no least sort");
    }
    problem.rejects("(axiom set.empty (Box) (make Box 0 a))", "no least sort");
    problem.rejects("(axiom set.union (U) lows lows a)", OTHER_SORT);
}

#[test]
fn the_witness_of_extensionality_is_of_the_index_sort() {
    let problem = Problem::with(&format!("{LOW} (declare-const s (Set Low)) (declare-const t (Set Low))"));
    let differ = |sort| {
        format!("(not (forall ({sort}) (iff (set.member:Bool ?0:{sort} s) (set.member:Bool ?0:{sort} t))))")
    };
    let step = "(axiom set-extensionality (Low) s t)";
    problem.yields(step, &["(= s t)", &differ("Low")]);
    problem.rejects(&format!("{step} (resolve ((= s t) {}) 0)", differ("U")), "no conflict");
}

#[test]
fn an_operator_of_a_subsort_has_no_unit_from_above_it() {
    let problem = Problem::with(&format!("{LOW} (declare-fun k (Low Low) Low :ac :unit a)"));
    assert_rejected(problem.replay(""), "does not have the sort");
}

#[test]
fn a_wider_typing_ends_a_law_that_an_earlier_check_had() {
    let (law, swap) = (format!("{LOW} (declare-fun k (Low Low) Low :comm)"), "(canonize k (k a b) (k b a))");
    Problem::with(&format!("{law} (check-sat) (check-sat)")).accepts(swap);
    Problem::with(&format!("{law} (check-sat) (declare-fun k (U U) U) (check-sat)")).rejects(swap, UNEQUAL);
}

#[test]
fn a_symbol_that_is_declared_again_inherits_no_law() {
    let problem = Problem::with(
        "(push) (declare-fun k (U U) U :ac) (check-sat) (pop) (declare-fun k (U U) U) (check-sat)",
    );
    problem.rejects("(canonize k (k a b) (k b a))", UNEQUAL);
}

#[test]
fn a_law_ends_with_its_scope_though_another_quantifier_takes_its_place() {
    let problem = Problem::with(
        "(push) (assert (forall ((s U) (t U)) (= (g s t) (g t s)))) (check-sat) (pop)
         (assert (forall ((s U)) (is s))) (check-sat)",
    );
    problem.rejects("(canonize g (g a b) (g b a))", UNEQUAL);
}

#[test]
fn the_empty_collection_is_the_unit_of_unions_only() {
    let problem = Problem::with("(declare-const s (Set U)) (declare-const t (Bag U))");
    let with_empty = |name: &str| {
        let (whole, term) = if name.starts_with("set") { ("(Set U)", "s") } else { ("(Bag U)", "t") };
        let empty = format!("(standard {}.empty {whole})", &name[..3]);
        format!("(canonize (standard {name} {whole}) (standard {name} {whole} {term} {empty}) {term})")
    };
    for name in ["set.union", "bag.union_max", "bag.union_disjoint"] {
        problem.accepts(&with_empty(name));
    }
    for name in ["set.inter", "bag.inter_min"] {
        problem.rejects(&with_empty(name), UNEQUAL);
    }
}

#[test]
fn a_difference_or_a_concatenation_does_not_commute() {
    for (name, sort) in [
        ("set.minus", "(Set U)"),
        ("bag.difference_subtract", "(Bag U)"),
        ("bag.difference_remove", "(Bag U)"),
        ("setminus", "(Array U Bool)"),
        ("seq.++", "(Seq U)"),
        ("re.++", "RegLan"),
        ("bvnand", "(_ BitVec 4)"),
    ] {
        let (problem, head) = (
            Problem::with(&format!("(declare-const s {sort}) (declare-const t {sort})")),
            format!("standard {name} {sort}"),
        );
        problem.rejects(&format!("(canonize ({head}) ({head} s t) ({head} t s))"), UNEQUAL);
        problem
            .rejects(&format!("(congruence ({head} s t) ({head} t s) _ _)"), "not those of the right side");
    }
}

#[test]
fn two_spellings_of_a_literal_are_not_taken_for_two_values() {
    let problem = Problem::with("");
    for sides in ["\"A\":String \"\\u{41}\":String", "#x5:Bits4 bv21:Bits4"] {
        problem.rejects(&format!("(suppose {sides}) (bottom 0)"), "not numeric");
    }
}

#[test]
fn an_operator_is_idempotent_only_if_its_clause_demands_that() {
    let operator = "@operator|0|3:U";
    Problem::with("").rejects(&format!("(canonize {operator} ({operator} a a) a)"), UNEQUAL);
    for lawless in ["@operator|1:U", "@operator|0|1|1:U"] {
        Problem::with("").rejects(&format!("(canonize {lawless} ({lawless} a b) ({lawless} b a))"), UNEQUAL);
        Problem::with("").rejects(&format!("(operator ({lawless} a b) true a)"), "applies no operator");
    }
}

#[test]
fn a_name_hides_no_operator_in_a_definition() {
    let application = "(@operator|0|1:U a b)";
    let step = format!("(operator {application} true (f (name @k {application})))");
    Problem::with("").rejects(&step, "holds an operator");
}

#[test]
fn a_datatype_that_holds_itself_in_a_set_is_no_record() {
    let problem = Problem::with(
        "(declare-datatype T ((node (below (Set T))))) (declare-const t T) (declare-const s (Set T))",
    );
    problem.rejects("(canonize records (select-field T 0 0 (make T 0 s)) s)", UNEQUAL);
    problem.rejects("(suppose t (make T 0 (standard set.singleton (Set T) t))) (cycle 0)", "does not end at");
}

#[test]
fn a_link_of_a_cycle_is_a_field_and_no_part_of_one() {
    let problem = Problem::with("(declare-fun rest (L) L)");
    problem.rejects("(suppose list (make L 1 a (rest list))) (cycle 0)", "does not end at");
    problem.rejects("(suppose list (make L 1 a (select-field L 1 1 list))) (cycle 0)", "does not end at");
}
