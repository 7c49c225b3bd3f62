//! The library, used and misused.

mod terms;
mod theories;

use std::time::Duration;

use acx::{Answer, Completion, Error, Law, Operator, Solver, Sort, Term, Verified};

const AC: [Law; 2] = [Law::Associative, Law::Commutative];

fn assert_text(solver: &mut Solver, text: &str) {
    let formula = solver.parse_term(text).unwrap();
    solver.assert(formula).unwrap();
}

fn verified(solver: &mut Solver) -> String {
    solver.certificate().unwrap().verify().unwrap().to_string()
}

#[test]
fn handles_and_laws_outlive_their_scope() {
    let mut solver = Solver::new();
    solver.push().unwrap();
    let set = solver.declare_sort("a set").unwrap();
    let [empty, a] = ["empty", "let"].map(|name| solver.declare_constant(name, set).unwrap());
    let laws = [Law::Associative, Law::Commutative, Law::Idempotent, Law::Unit(empty)];
    let union = solver.declare_function("∪", &[set, set], set, &laws).unwrap();
    let product = solver.apply(union, &[a, empty, a]).unwrap();
    let differs = solver.build(Operator::Distinct, &[product, a]).unwrap();
    solver.assert(differs).unwrap();
    solver.pop().unwrap();
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
    assert_eq!(solver.value(product), solver.value(a));
    solver.assert(differs).unwrap();
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Unsat, "unsat".into()));
}

#[test]
fn terms_built_alike_are_equal_and_print_in_full() {
    let mut solver = Solver::new();
    let (x, minus_two) = (solver.declare_constant("x", Sort::REAL).unwrap(), solver.integer(-2));
    let product = solver.build(Operator::Multiply, &[minus_two, x]).unwrap();
    let sum = solver.build(Operator::Add, &[product, x]).unwrap();
    assert_eq!(solver.parse_term("(+ (* (- 2) x) x) ; the same"), Ok(sum));
    assert_eq!(solver.text(sum).unwrap(), "(+ (* (- 2.0) x) x)");
}

#[test]
fn a_name_cannot_smuggle_a_command_or_replace_a_symbol() {
    let mut solver = Solver::new();
    solver.declare_constant("x", Sort::INT).unwrap();
    for name in ["x", "", "@t1", "+", "true", "a| Int) (assert false) (declare-const |b", "a\rb"] {
        assert_eq!(solver.declare_constant(name, Sort::INT), Err(Error::Name(name.into())));
    }
    assert_eq!(solver.declare_sort("Int"), Err(Error::Name("Int".into())));
    assert!(matches!(solver.parse_term("true) (assert false"), Err(Error::Text { line: 1, column: 5, .. })));
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
}

#[test]
fn misuse_is_an_error_that_changes_nothing() {
    let mut solver = Solver::new();
    let sort = solver.declare_sort("S").unwrap();
    let (a, one) = (solver.declare_constant("a", sort).unwrap(), solver.integer(1));
    let div = solver.declare_function("div", &[sort, sort], sort, &[]).unwrap();
    let is_ill_sorted = |result: Result<Term, Error>| matches!(result, Err(Error::IllSorted(_)));
    for arguments in [&[][..], &[a], &[a, one], &[a, a, a], &[one, one]] {
        assert!(is_ill_sorted(solver.apply(div, arguments)), "{arguments:?}");
    }
    assert!(
        is_ill_sorted(solver.build(Operator::Not, &[]))
            && is_ill_sorted(solver.build(Operator::Add, &[a, a]))
    );
    assert!(matches!(solver.assert(a), Err(Error::IllSorted(_))));
    assert!(matches!(solver.declare_function("g", &[sort], sort, &AC), Err(Error::IllSorted(_))));
    assert!(solver.declare_function("g", &[sort, sort], sort, &AC).is_ok());
    assert!(matches!(solver.value(a), Err(Error::NoValue(_))));
    assert_eq!(solver.certificate(), Err(Error::NoCertificate));
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
}

#[test]
fn a_handle_of_another_solver_is_refused() {
    let (mut first, mut second) = (Solver::new(), Solver::new());
    let sort = first.declare_sort("S").unwrap();
    let function = first.declare_function("f", &[], sort, &[]).unwrap();
    let term = first.declare_constant("p", Sort::BOOL).unwrap();
    second.declare_constant("q", Sort::BOOL).unwrap();
    assert_eq!(second.declare_constant("a", sort), Err(Error::OtherSolver));
    assert_eq!(second.apply(function, &[]), Err(Error::OtherSolver));
    assert_eq!(second.assert(term), Err(Error::OtherSolver));
    assert_eq!(second.value(term), Err(Error::OtherSolver));
    assert_eq!(second.text(term), Err(Error::OtherSolver));
    assert_eq!(second.normalize(&[term]), Err(Error::OtherSolver));
}

#[test]
fn a_certificate_ends_with_the_assertions_that_it_is_about() {
    let mut solver = Solver::new();
    solver.check();
    let x = solver.declare_constant("x", Sort::INT).unwrap();
    assert_eq!(verified(&mut solver), "sat");
    assert_eq!(solver.certificate(), solver.certificate());
    assert_text(&mut solver, "(= x 1)");
    assert_eq!(solver.certificate(), Err(Error::NoCertificate));
    assert!(matches!(solver.value(x), Err(Error::NoValue(_))));
}

#[test]
fn reading_takes_a_whole_file_and_places_its_errors() {
    let mut solver = Solver::new();
    let file = "(set-logic ALL)\r\n(declare-sort A 0) (declare-sort B 0) (declare-subsort A B)
        (declare-fun f (B) B) (declare-fun f (A) A) (declare-fun p (A) Bool) (declare-const a A)
        (check-sat) (get-model) (exit) (assert false)";
    solver.read(file).unwrap();
    assert_text(&mut solver, "(p (f a))");
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
    assert!(matches!(solver.read("(assert true)\n(assert zz)"), Err(Error::Text { line: 2, column: 9, .. })));
    assert!(matches!(solver.read("(assert true)\n (reset)"), Err(Error::Text { line: 2, column: 2, .. })));
    assert!(matches!(solver.read("(assert"), Err(Error::Text { .. })));
}

#[test]
fn reading_passes_over_every_kind_of_check_and_query() {
    let mut solver = Solver::new();
    solver.read("(assert false) (check-sat-using smt) (check-sat) (eval nothing) (get-model)").unwrap();
    assert_eq!(solver.statistics(), Solver::new().statistics());
    assert_eq!(solver.check(), Answer::Unsat);
    assert_eq!(verified(&mut solver), "unsat");
}

#[test]
fn an_interrupt_stops_reading_and_a_time_out_does_not() {
    let (mut solver, text) = (Solver::new(), "(assert (not false))".repeat(1_000));
    solver.set_timeout(Some(Duration::ZERO));
    solver.interrupt().raise();
    assert_eq!(solver.read(&text), Err(Error::Unknown("interrupted".into())));
    solver.interrupt().clear();
    assert_eq!(solver.read(&text), Ok(()));
}

#[test]
fn a_reason_names_a_symbol_of_the_problem_and_is_short() {
    let reason = |text: &str| {
        let mut solver = Solver::new();
        solver.read(text).unwrap();
        let Answer::Unknown(reason) = solver.check() else { panic!("decided {text:.100}") };
        reason
    };
    let words = reason(
        "(declare-const s String) (declare-const t String) (assert (distinct (str.++ s t) (str.++ t s)))",
    );
    assert!(words.contains("no theory for the symbol str.++"), "{words}");
    let literal = reason(&format!("(assert (= #x{} #x{}))", "f".repeat(1_000), "e".repeat(1_000)));
    assert!(literal.contains("no theory for the symbol #x") && literal.len() < 200, "{literal}");
}

#[test]
fn completion_and_checks_take_turns() {
    let mut solver = Solver::new();
    solver.read("(declare-fun u (Int Int) Int :ac) (declare-const x Int) (assert (= (u x 1) 2))").unwrap();
    assert_text(&mut solver, "(distinct x 5)");
    let Completion::Convergent(system) = solver.complete() else { panic!("the equation is consistent") };
    let Ok(Verified::Convergent(rules)) = solver.certificate().unwrap().verify() else {
        panic!("not verified")
    };
    assert_eq!((rules.text(), system.left_aside()), (Some(&*system.to_string()), 1));
    let [term, formula] = ["(+ 1 (u 1 x))", "(= x 1)"].map(|text| solver.parse_term(text).unwrap());
    assert_eq!(solver.normalize(&[term]).unwrap(), ["3"]);
    assert!(matches!(solver.normalize(&[formula]), Err(Error::NoNormalForm(_))));
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
    assert_text(&mut solver, "(= (u 1 x) 3)");
    assert!(matches!(solver.complete(), Completion::Unsat));
    assert_eq!(verified(&mut solver), "unsat");
}

#[test]
fn a_time_out_spoils_one_check_only() {
    let mut solver = Solver::new();
    solver.set_timeout(Some(Duration::ZERO));
    assert_eq!(solver.check(), Answer::Unknown("timeout".into()));
    assert_eq!(solver.certificate(), Err(Error::NoCertificate));
    solver.set_timeout(Some(Duration::MAX));
    assert_eq!(solver.check(), Answer::Sat);
}

#[test]
fn a_term_nested_200000_deep_is_built_proved_and_dropped_on_another_thread() {
    let mut solver = Solver::new();
    let f = solver.declare_function("f", &[Sort::INT], Sort::INT, &[]).unwrap();
    let zero = solver.integer(0);
    let deep = (0..200_000).fold(zero, |term, _| solver.apply(f, &[term]).unwrap());
    let differs = solver.build(Operator::Distinct, &[deep, zero]).unwrap();
    solver.assert(differs).unwrap();
    assert_text(&mut solver, "(= (f 0) 0)");
    let answer = std::thread::spawn(move || (solver.check(), verified(&mut solver))).join().unwrap();
    assert_eq!(answer, (Answer::Unsat, "unsat".into()));
}
