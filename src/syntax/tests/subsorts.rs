use super::Script;
use crate::syntax::Printer;
use crate::term::LeastSorts;

const ORDER: &str = "(declare-sort L 0) (declare-sort M 0) (declare-subsort L S) (declare-subsort M S)
    (declare-const l L) (declare-const m M) (declare-fun g (L) L) (declare-fun f (L) L)";

#[test]
fn a_term_has_the_least_result_of_the_typings_that_apply() {
    let mut script = Script::new(ORDER);
    for (text, sort) in
        [("(f (f l))", "L"), ("(f m)", "S"), ("(ite p l m)", "S"), ("(g (ite p (f l) l))", "L")]
    {
        let term = script.term(text);
        let least = LeastSorts::default().of(&script.terms, term).unwrap();
        assert_eq!(Printer::new(&script.terms).sort(least), sort);
    }
    let (well_sorted, too_high) = (script.term("(g l)"), script.term("a"));
    let ill_sorted = script.terms.rebuild(well_sorted, &[too_high]);
    assert_eq!(LeastSorts::default().of(&script.terms, ill_sorted), None);
}

#[test]
fn errors_name_the_declarations() {
    Script::new(ORDER).refuses(&[
        ("(declare-subsort S L)", "declare-subsort S L", "`(declare-subsort S L)`, `(declare-subsort L S)`"),
        ("(declare-subsort Int Real)", "Int", "declare-sort"),
        (
            "(declare-fun g (M) Int)",
            "g",
            "not sensible: `(declare-fun g (L) L)` and `(declare-fun g (M) Int)`",
        ),
        ("(assert (= a (g a)))", "g", "`(declare-fun g (L) L)`"),
        ("(declare-fun g (S) M) (assert (= a (g l)))", "g", "no least sort"),
        ("(declare-fun v (L L) L :ac) (declare-fun v (M M) M) (check-sat)", "v", "no biggest typing"),
    ]);
}

#[test]
fn the_biggest_typing_may_come_last() {
    let declarations = "(declare-fun v (L L) L :ac) (declare-fun v (M M) M) (declare-fun v (S S) S :ac)";
    Script::new(&format!("{ORDER} {declarations} (check-sat)")).reads_as(&[("(v l m a)", "(v (v l m) a)")]);
}

#[test]
fn a_subsort_joins_symbols_only_before_any_term_and_only_for_its_scope() {
    let mut script = Script::new("(declare-sort L 0) (declare-fun f (L) L)");
    let apart = script.reader.declared_symbols();
    script.read("(push) (declare-subsort L S)").unwrap();
    assert_eq!(script.reader.declared_symbols().len(), apart.len() - 1);
    script.read("(pop) (assert p)").unwrap();
    script.refuses(&[("(declare-subsort L S)", "declare-subsort L S", "before any term")]);
    assert_eq!(script.reader.declared_symbols(), apart);
    assert_eq!(script.terms.signature.subsorts(), []);
}
