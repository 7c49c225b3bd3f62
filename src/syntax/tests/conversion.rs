use super::Script;
use crate::syntax::spell_out;
use crate::term::LawTable;

/// The laws that a text states, and its last assertion.
fn meaning(text: &str) -> (LawTable, String) {
    let mut script = Script::default();
    script.read(text).unwrap();
    let last =
        crate::syntax::Printer::new(&script.terms).term(script.assertions[script.assertions.len() - 1]);
    (LawTable::recognise(&script.terms, &script.assertions), last)
}

#[test]
fn shorthands_become_axioms_and_the_rest_stays() {
    let text = "(set-logic QF_UFLIA) ; sums\n(declare-fun x1 (Int Int) Int :idem :unit 0 :comm)\n(check-sat)";
    assert_eq!(
        spell_out(text).unwrap(),
        "(set-logic UFLIA) ; sums
(declare-fun x1 (Int Int) Int)
(assert (forall ((y1 Int)) (= (x1 y1 y1) y1)))
(assert (let ((y2 0)) (forall ((y1 Int)) (and (= (x1 y1 y2) y1) (= (x1 y2 y1) y1)))))
(assert (forall ((y1 Int) (y2 Int)) (= (x1 y1 y2) (x1 y2 y1))))
(check-sat)"
    );
}

#[test]
fn a_converted_script_means_the_same() {
    let text = "(declare-sort S 0) (declare-const x1 S) (declare-fun t (S S S) S :comm)
        (declare-fun |u v| (S S) S :assoc) (declare-fun w (S S) S :ac :idem :unit x1)
        (assert (= (w (|u v| x1 x1 (t x1 x1 x1) x1) x1 (w x1 x1 x1)) ((as w S) x1 (w x1 x1 x1) x1)))";
    let converted = spell_out(text).unwrap();
    assert!(!converted.contains(':'));
    assert!(converted.ends_with(
        "(= (w (w (|u v| (|u v| (|u v| x1 x1) (t x1 x1 x1)) x1) x1) (w (w x1 x1) x1)) \
         ((as w S) (w x1 (w (w x1 x1) x1)) x1)))"
    ));
    assert_eq!(meaning(&converted).1, meaning(text).1);
    let laws = |text| {
        meaning(text)
            .0
            .symbols()
            .iter()
            .map(|(_, it)| (it.associative, it.commutative, it.idempotent, it.unit.is_some()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        laws(&converted),
        [(false, true, false, false), (true, false, false, false), (true, true, true, true)]
    );
}
