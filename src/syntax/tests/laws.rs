use super::Script;
use crate::syntax::Printer;
use crate::term::LawTable;

const ASSOCIATIVE: &str = "(= (u x (u y z)) (u (u x y) z))";
const COMMUTATIVE: &str = "(= (u x y) (u y x))";

fn axiom(leaves: &[&str]) -> String {
    format!("(assert (forall ((x S) (y S) (z S)) (and {})))", leaves.join(" "))
}

/// Each symbol with the initials of its laws, and its unit.
fn laws(text: &str) -> String {
    let script = Script::new(text);
    let printer = Printer::new(&script.terms);
    let lines =
        LawTable::recognise(&script.terms, &script.assertions).symbols().into_iter().map(|(symbol, laws)| {
            let flags = [(laws.associative, 'A'), (laws.commutative, 'C'), (laws.idempotent, 'I')];
            let initials: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
            format!(
                "{} {initials} {}",
                printer.symbol(symbol),
                laws.unit.map_or("-".into(), |unit| printer.term(unit))
            )
        });
    lines.collect::<Vec<_>>().join(", ")
}

#[test]
fn laws_count_only_in_the_combinations_that_are_decided() {
    for (leaves, expected) in [
        (&["(= (u (u z x) y) (u z (u x y)))"][..], "u A -"),
        (&["(= (u x (u y z)) (u y (u x z)))"], ""),
        (&["(= (u x (u y z)) (u y (u x z)))", COMMUTATIVE], "u AC -"),
        (&["(= (u x (u y z)) (u (u z y) x))", COMMUTATIVE], "u C -"),
        (&["(= (u x (u x z)) (u (u x x) z))"], ""),
        (&[ASSOCIATIVE, "(= x (u x x))"], "u A -"),
        (&[ASSOCIATIVE, COMMUTATIVE, "(= x (u x x))", "(= (u b y) y)", "(= (u y a) y)"], "u ACI b"),
        (&[ASSOCIATIVE, "(= (u x a) x)"], "u A -"),
        (&[ASSOCIATIVE, "(= (u x b) x)", "(= (u x a) x)", "(= (u a x) x)"], "u A a"),
        (&[ASSOCIATIVE, COMMUTATIVE, "(= (u x y) x)", "(= (u x (u a a)) x)"], "u AC -"),
        (&[COMMUTATIVE, "(= (u x a) x)"], "u C -"),
    ] {
        assert_eq!(laws(&axiom(leaves)), expected, "{leaves:?}");
    }
}

#[test]
fn a_law_must_be_asserted_outright() {
    assert_eq!(laws("(assert (not (or p (exists ((x S) (y S)) (distinct (u x y) (u y x))))))"), "u C -");
    assert_eq!(laws(&format!("(assert (or p (forall ((x S) (y S)) {COMMUTATIVE})))")), "");
    assert_eq!(laws(&format!("(assert (exists ((x S) (y S)) {COMMUTATIVE}))")), "");
}

#[test]
fn commutativity_needs_every_permutation() {
    let of = |leaves: &[&str]| laws(&format!("(declare-fun t (S S S) Bool) {}", axiom(leaves)));
    let (swap, rotation) = ("(= (t x y z) (t y x z))", "(= (t x y z) (t y z x))");
    assert_eq!([of(&[swap]), of(&[rotation]), of(&[swap, rotation])], ["", "", "t C -"]);
}

#[test]
fn shorthands_state_their_laws() {
    let declarations =
        "(declare-fun v (S S) S :ac :idem :unit (f a)) (declare-fun w (Real Real) Real :assoc :unit 0)
        (declare-fun t (S S S S) Int :comm)";
    assert_eq!(laws(declarations), "v ACI (f a), w A 0.0, t C -");
}

#[test]
fn a_law_on_a_subsort_does_not_spread() {
    assert_eq!(laws("(declare-sort L 0) (declare-subsort L S) (declare-fun u (L L) L :ac)"), "");
}

#[test]
fn the_laws_cover_just_the_equations_that_follow_by_normalising() {
    let mut script = Script::new("(declare-fun v (S S) S :ac :unit a) (declare-fun w (S S) S :assoc)");
    let book = LawTable::recognise(&script.terms, &script.assertions);
    assert!(script.assertions.iter().all(|&assertion| book.covers(&script.terms, assertion)));
    for (equation, is_covered) in [
        ("(= (v x y a x) (v y x x))", true),
        ("(= (v x x) x)", false),
        ("(= (w x y (w x y)) (w x y x y))", true),
        ("(= (w x y) (w y x))", false),
        ("(not (= (v x y) (v y x)))", false),
    ] {
        let formula = script.term(&format!("(forall ((x S) (y S)) {equation})"));
        assert_eq!(book.covers(&script.terms, formula), is_covered, "{equation}");
    }
}
