//! Work that a few bytes ask for again and again, where it would be easy to forget its price.

use acx_check::format::{Claim, Derivation, Head, Model, Step, System};
use acx_check::verify_with_work;

use crate::limits::{naming, nested, tower};
use crate::notation::{SIGNATURE, Writer, assert_rejected, bytes, number};

/// A part of the usual allowance, so that the tests are quick.
const TINY: f64 = 0.001;

/// Each in a byte or a few, but their product is past the allowance.
const WIDTH: usize = 10_000;
const TIMES: usize = 2_000;

#[track_caller]
fn last_is_refused(problem: &str, claims: Vec<Claim>) {
    let verdict = verify_with_work(&bytes(problem, claims), None, TINY).unwrap().pop().unwrap();
    assert_rejected(verdict.map_err(|rejection| rejection.to_string()), "past the limit on work");
}

#[test]
fn a_word_that_is_too_long_is_paid_for() {
    let problem = format!(
        "{SIGNATURE} (declare-fun w (U U) U :assoc) (define-fun k () Bool (forall ((z U)) (= z {}))) {}",
        nested("(let ((a (w a a))) ", "a", 20),
        "(assert k)".repeat(2)
    );
    last_is_refused(&problem, vec![Claim::Convergent(System::default())]);
}

#[test]
fn a_text_that_is_too_long_is_paid_for() {
    let name = "a".repeat(2_000);
    let declarations = format!("(declare-sort U 0) (declare-const {name} U) (declare-fun g (U U) U)");
    let mut writer = Writer::new(&declarations);
    let term = tower(&mut writer, "g", 2, &name, 25);
    let claims = vec![Claim::Convergent(naming(writer, term)); 2];
    last_is_refused(&format!("{declarations} (check-sat) (check-sat)"), claims);
}

#[test]
fn an_overloaded_operator_is_paid_for_each_time() {
    let mut writer = Writer::new(SIGNATURE);
    let term = tower(&mut writer, "+", 2, "i", 11);
    let problem = format!("{SIGNATURE} (declare-fun + ({} U) U)", "Int ".repeat(WIDTH));
    last_is_refused(&problem, vec![Claim::Convergent(naming(writer, term))]);
}

/// Steps on a wide product, with the last of them many times over.
fn on_a_wide_product(step: impl Fn(u32) -> Vec<Step>) -> Claim {
    let mut writer = Writer::new(SIGNATURE);
    let product = tower(&mut writer, "*", WIDTH, "i", 1);
    let mut steps = step(product);
    steps.extend(vec![steps.last().unwrap().clone(); TIMES]);
    Claim::Unsat(Derivation { language: writer.language, steps })
}

#[test]
fn the_factors_of_a_wide_product_are_paid_for_each_time() {
    let step = |term| vec![Step::Polynomial { left: term, right: term, multiples: Vec::new() }];
    last_is_refused(SIGNATURE, vec![on_a_wide_product(step)]);
}

#[test]
fn a_wide_atom_is_paid_for_each_time() {
    let steps =
        |left| vec![Step::Suppose { left, right: 0 }, Step::Solve { combination: vec![(0, number("1"))] }];
    last_is_refused(SIGNATURE, vec![on_a_wide_product(steps)]);
}

#[test]
fn a_long_literal_is_paid_for_each_time() {
    let mut writer = Writer::new(SIGNATURE);
    let head = writer.head("bv1:Bits4");
    writer.language.heads[0] =
        Head::Standard { name: format!("bv{}", "1".repeat(WIDTH)), indices: vec![4], range: 0 };
    (0..TIMES).for_each(|_| _ = writer.apply(head, Vec::new()));
    last_is_refused(
        SIGNATURE,
        vec![Claim::Unsat(Derivation { language: writer.language, steps: Vec::new() })],
    );
}

#[test]
fn a_long_name_is_paid_for_each_time() {
    let mut writer = Writer::new(SIGNATURE);
    let term = tower(&mut writer, "f", 1, "a", 0);
    writer.language.heads.push(Head::Name { name: format!("@{}", "k".repeat(WIDTH)) });
    let head = writer.language.heads.len() as u32 - 1;
    (0..TIMES).for_each(|_| _ = writer.apply(head, vec![term]));
    let derivation = Derivation { language: writer.language, steps: Vec::new() };
    last_is_refused(SIGNATURE, vec![Claim::Convergent(System { derivation, ..System::default() })]);
}

#[test]
fn models_leave_no_allowance_to_a_later_claim() {
    let (mut writer, checks) = (Writer::new(SIGNATURE), 5_000);
    let steps = writer.steps(&format!("(clausify (not (distinct {})) 0)", "a ".repeat(500)));
    let mut claims = vec![Claim::Sat(Model::default()); checks];
    claims.push(Claim::Unsat(Derivation { language: writer.language, steps }));
    last_is_refused(SIGNATURE, claims[checks..].to_vec());
    last_is_refused(&format!("{SIGNATURE} {}", "(check-sat)".repeat(checks + 1)), claims);
}
