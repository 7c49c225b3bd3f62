//! Attempts at a false `convergent`, and at a text that says other rules than the verified ones.

use acx_check::Verified;

use crate::convergent::claim;
use crate::notation::{assert_rejected, outcome};

const APART: &str = "different normal forms";

fn check(commands: &str, equations: &[&str], steps: &str, entries: &str) -> Result<Verified, String> {
    let (problem, claim) = claim(commands, equations, steps, entries);
    outcome(&problem, claim)
}

#[track_caller]
fn text(outcome: Result<Verified, String>) -> Option<String> {
    let Ok(Verified::Convergent(rules)) = outcome else { panic!("{outcome:?}") };
    rules.text().map(String::from)
}

#[test]
fn an_axiom_or_an_operator_gives_a_system_no_rule() {
    let by_axiom = "(axiom abs (Int) i) (given (abs:Int i) (ite (<:Bool i 0) (- i) i) 0)";
    assert_rejected(check("", &[], by_axiom, ""), "not an equation of the problem");
    let by_operator = "(ac-match @operator|0|1:U 1 () ())";
    assert_rejected(check("", &["b a"], by_operator, "(rules 2)"), "has no precedence");
    assert_rejected(check("", &[], "", "(@max:Int ())"), "not that of a declared symbol");
}

#[test]
fn an_equation_of_a_scope_that_has_ended_gives_no_rule() {
    let steps = "(assert (= a b)) (given b a 0)";
    let commands = "(push) (assert (= a b)) (check-sat) (pop) (check-sat)";
    assert_rejected(check(commands, &[], steps, "(rules 1)"), "not an assertion in force");
}

#[test]
fn a_hypothesis_reaches_no_rule_through_a_theory() {
    let by_polynomial = "(suppose j i) (polynomial j i (0 1))";
    assert_rejected(check("", &[], by_polynomial, "(rules 1)"), "rests on a hypothesis");
    let by_products = "(suppose (u a a) a) (ac-match u 0 () ())";
    let commands = "(declare-fun u (U U) U :ac)";
    assert_rejected(check(commands, &[], by_products, "(rules 1) (u (a))"), "rests on a hypothesis");
}

#[test]
fn a_reducible_constant_hides_in_no_value() {
    for equations in [["(h (* 0 j)) 1", "j i"], ["x (to_real j)", "j i"], ["pair (make P 0 a b)", "b a"]] {
        assert_rejected(check("", &equations, "", "(rules 1 3)"), "must be a value");
    }
    let commands = "(declare-fun u (U U) U :ac)";
    assert_rejected(check(commands, &["(u b b) a", "b a"], "", "(rules 1 3) (u (a b))"), "must be a value");
}

#[test]
fn two_sums_of_one_value_are_not_two_factors() {
    let (commands, equations) = ("(declare-fun u (Int Int) Int :ac)", ["(u j (+ i 1)) 0", "(u 2 (+ 1 i)) 1"]);
    let entries = "(rules 1 3) (u (0 1 2 j (+ i 1) (+ 1 i)))";
    assert_rejected(check(commands, &equations, "", entries), "one canonical form");
    let with_unit = "(declare-fun u (Int Int) Int :ac :unit 0)";
    let entries = "(rules 1) (u (1 j (- i i)) 2)";
    let verdict = check(with_unit, &["(u j (- i i)) 1"], "(canonize identity 0 0)", entries);
    assert_rejected(verdict, "the value of a unit is a factor");
}

#[test]
fn an_equation_on_integers_is_not_solved_with_a_fraction() {
    assert_rejected(check("", &["(* 2 i) j"], "", ""), APART);
    let halved = "(solve (1 1/2)) (canonize arithmetic (to_real i) (* 1/2 (to_real j)) 2)";
    assert_rejected(check("", &["(* 2 i) j"], halved, "(rules 3)"), "no constant or application");
    assert_rejected(check("", &[], "", "(joins i (to_real i))"), APART);
}

#[test]
fn the_laws_of_a_symbol_overlap_with_its_rules() {
    let entries = "(rules 1) (u (a b c))";
    assert!(check("(declare-fun u (U U) U :ac)", &["(u b c) a"], "", entries).is_ok());
    assert_rejected(check("(declare-fun u (U U) U :ac :idem)", &["(u b c) a"], "", entries), "does not join");
    assert_rejected(check("(declare-fun u (U U) U :assoc)", &["(u b b) a"], "", entries), "does not join");
}

#[test]
fn a_normal_form_uses_no_law_that_does_not_count() {
    for (laws, sides) in [
        (":assoc", "(u a b) (u b a)"),
        (":comm", "(u a (u b c)) (u (u a b) c)"),
        (":ac", "(u a a) a"),
        (":assoc :idem", "(u a (u b a)) (u a b)"),
    ] {
        let commands = format!("(declare-fun u (U U) U {laws})");
        assert_rejected(check(&commands, &[], "", &format!("(joins {sides})")), APART);
    }
}

#[test]
fn a_record_is_reassembled_from_one_term_only() {
    let mixed = "(joins (make P 0 (select-field P 0 0 pair) (select-field P 0 1 other)) pair)";
    assert_rejected(check("(declare-const other P)", &[], "", mixed), APART);
    let commands = "(declare-datatype W ((wrap (inner U)))) (declare-const s W) (declare-fun open (W) U)";
    assert_rejected(check(commands, &[], "", "(joins (make W 0 (open s)) s)"), APART);
}

#[test]
fn a_system_says_nothing_of_a_selector_on_a_list_or_of_a_division_by_zero() {
    for term in ["(select-field L 1 0 list)", "(/ x 0.0)", "(/ x y)", "(div:Int i 2)", "(* i j)"] {
        assert_rejected(check("", &[], "", &format!("(joins {term} {term})")), "not plain");
    }
}

/// The rule on `U` would be printed as `s -> t`, and so would the one on `V`, which is false.
#[test]
fn a_name_that_only_its_result_tells_apart_is_not_printed() {
    let commands = "(declare-const s U) (declare-const s V) (declare-const t U) (declare-const t V)
        (assert (= (as s U) (as t U)))";
    assert_eq!(text(check(commands, &[], "(assert (= s t)) (given s t 0)", "(rules 1)")), None);
}

/// The text would say that `(open (wrap 1))` is 1, which is false of the functions in force.
#[test]
fn a_record_whose_scope_has_ended_is_not_printed() {
    let commands = "(push) (declare-datatype Old ((wrap (open Int)))) (pop)
        (declare-fun wrap (Int) Int) (declare-fun open (Int) Int)";
    let field = "(select-field Old 0 0 (make Old 0 1))";
    let steps = format!("(extension (name @k {field})) (canonize records {field} 1) (transitivity 0 1)");
    assert_eq!(text(check(commands, &[], &steps, "(rules 2)")), None);
}
