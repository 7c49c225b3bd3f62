use std::time::Duration;

use super::Script;
use crate::deadline::Deadline;
use crate::syntax::{Printer, ReadError};

fn nested(open: &str, core: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), ")".repeat(depth))
}

#[test]
fn deep_terms_are_read_expanded_and_printed() {
    let mut script = Script::new(&format!("(define-fun deep ((y S)) S {})", nested("(f ", "y", 200_000)));
    let term = script.term(&nested("(let ((a (f a))) ", "a", 200_000));
    assert_eq!(script.term("(deep a)"), term);
    assert_eq!(Printer::new(&script.terms).term(term), nested("(f ", "a", 200_000));
}

#[test]
fn the_text_of_a_shared_term_is_cut_off() {
    let mut script = Script::new("");
    let term = script.term(&nested("(let ((a (u a a))) ", "a", 100));
    assert_eq!(Printer::new(&script.terms).at_most(10).term(term), "(u (u (u (u ...");
}

#[test]
fn each_limit_is_named() {
    let digits = "7".repeat(100_001);
    let doubling: String =
        (0..20).map(|at| format!("(define-sort D{} () (Array D{at} D{at}))", at + 1)).collect();
    let squaring: String = (0..30)
        .map(|at| format!("(define-fun e{} ((y S)) Bool (e{at} (ite (e{at} y) a y)))", at + 1))
        .collect();
    let overloads: String =
        (0..1_001).map(|at| format!("(declare-sort T{at} 0)(declare-fun g (T{at}) S)")).collect();
    Script::new("(define-sort D0 () S)").refuses(&[
        (&format!("(assert {})", nested("(not ", "p", 2_000_002)), "not", "2000000 levels"),
        (
            &format!("(assert {})", nested("(exists ((y S)) ", "p", 1_001)),
            "exists",
            "1000 nested quantifiers",
        ),
        (&format!("(declare-const d {})", nested("(Array S ", "S", 1_001)), "Array", "1000 levels"),
        (&doubling, "Array", "100000 nodes"),
        (&format!("(assert (= i {digits}))"), &digits, "100000 digits"),
        (&format!("(assert (let ((i 2)) {}))", nested("(let ((i (* i i))) ", "p", 30)), "*", "4000000 bits"),
        (
            &format!("(define-fun e0 ((y S)) Bool (and {})){squaring}", "(= y a) ".repeat(1_000)),
            "e13",
            "20000000 steps",
        ),
        (&overloads, "g", "1000 declarations of one name"),
        (&"(declare-subsort T0 S)".repeat(2_001), "declare-subsort", "2000 subsort declarations"),
        ("(push 4000000000)", "push", "1000000 open scopes"),
    ]);
}

#[test]
fn a_long_expansion_stops_at_the_deadline() {
    let mut script = Script::new(&format!("(define-fun deep ((y S)) S {})", nested("(f ", "y", 10_000)));
    script.reader.deadline = Deadline::after(Some(Duration::ZERO));
    assert_eq!(script.read("(assert (= a (deep a)))"), Err(ReadError::Timeout));
}

#[test]
fn a_printer_cuts_a_long_name_too() {
    let name = "é".repeat(1_000);
    let mut script = Script::new(&format!("(declare-sort {name} 0) (declare-const {name} {name})"));
    let term = script.term(&name);
    let (printer, start) = (Printer::new(&script.terms).at_most(21), format!("{} ...", "é".repeat(50)));
    assert_eq!([printer.term(term), printer.sort(script.terms.sort(term))], [start.clone(), start]);
}
