use super::Script;
use crate::syntax::{Command, Printer, Splitter};

#[test]
fn a_faulty_command_gets_its_place_and_cause() {
    Script::new("").refuses(&[
        ("(asert p)", "asert", "did you mean `assert`?"),
        ("(assert (not p)\n(check-sat)", "(", "never closed"),
        ("(assert (and (not p)\n(check-sat)", "(", "never closed"),
        ("(assert p))", ")", "closes nothing"),
        ("(assert p q)", "q", "expected `)`"),
        ("(pop 1)", "pop", "without a `push`"),
        ("(declare-const a S)", "a", "already declared"),
        ("(declare-fun f (S) S)", "f", "already declared"),
        ("(declare-const d Itn)", "Itn", "did you mean `Int`?"),
        ("(declare-const d (S Int))", "S", "arity 0"),
        ("(declare-fun g (S S) S :acc)", ":acc", "unknown law"),
        ("(declare-fun g (Int S) S :ac)", ":ac", "(declare-fun g (Int S) S)"),
        ("(declare-fun g (S S) S :unit 0)", "0", "the unit"),
        ("(set-option :global-declarations true)", "set-option", "before the first declaration"),
        ("(echo \"open)", "\"", "never closed"),
    ]);
}

#[test]
fn a_faulty_command_leaves_no_trace() {
    let mut script = Script::new("(push)");
    for faulty in
        ["(assert (let ((a b)) (and (! p :named n) 1)))", "(declare-fun n (S S) S :oops)", "(pop 1 1)"]
    {
        assert!(script.read(faulty).is_err());
    }
    script.reads_as(&[("a", "a")]);
    assert!(!script.reader.has_function("n"));
    assert_eq!(script.read("(pop)").unwrap(), [Command::Pop(1)]);
}

#[test]
fn declarations_end_with_their_scope_unless_they_are_global() {
    let mut script = Script::new("(push 2) (declare-sort T 0) (declare-const d T) (assert (= d d)) (pop 1)");
    script
        .refuses(&[("(assert (= d d))", "d", "not declared"), ("(declare-const d T)", "T", "unknown sort")]);
    script.read("(reset-assertions)").unwrap();
    assert_eq!(script.reader.declared_symbols(), []);
    script.read("(set-option :global-declarations true) (push)").unwrap();
    let commands = script.read("(declare-fun g (Int Int) Int :ac) (pop) (reset-assertions)").unwrap();
    assert!(matches!(&commands[0], Command::Declare { axioms, is_global: true } if axioms.len() == 2));
    script.reads_as(&[("(g 1 2 3)", "(g (g 1 2) 3)")]);
    script.read("(reset) (push) (declare-const d Int) (pop)").unwrap();
    assert_eq!(script.reader.declared_symbols(), []);
}

#[test]
fn only_a_name_on_the_whole_assertion_names_it() {
    let commands =
        Script::new("").read("(assert (! p :named |n 1|)) (assert (not (! q :named m))) (assert m)");
    let name = |command| if let Command::Assert { name, .. } = command { name } else { None };
    let names: Vec<_> = commands.unwrap().into_iter().map(name).collect();
    assert_eq!(names, [Some("n 1".into()), None, None]);
}

#[test]
fn a_recursive_definition_is_a_declaration_and_an_equation() {
    let script = Script::new("(define-funs-rec ((g ((y S)) Bool) (h () Bool)) ((g (f y)) (g a)))");
    let printed: Vec<_> =
        script.assertions.iter().map(|&term| Printer::new(&script.terms).term(term)).collect();
    assert_eq!(printed, ["(forall ((?x0 S)) (= (g ?x0) (g (f ?x0))))", "(= h (g a))"]);
}

#[test]
fn defined_sorts_leave_no_trace() {
    let mut script = Script::new(
        "(declare-sort P 2) (define-sort Flip (X Y) (P Y X)) (define-sort Q (Y) (Flip Y Int)) (declare-const d (Q S))",
    );
    let constant = script.term("d");
    assert_eq!(Printer::new(&script.terms).sort(script.terms.sort(constant)), "(P Int S)");
}

#[test]
fn commands_end_at_the_same_places_however_the_text_arrives() {
    let text = "(echo \")\"\"(\") ; )\n(assert |)|) stray\n)(exit";
    for piece in 1..text.len() {
        let (mut splitter, mut ends) = (Splitter::default(), vec![]);
        for length in (0..text.len()).step_by(piece).chain([text.len()]) {
            ends.extend(std::iter::from_fn(|| splitter.next_end(&text[..length])));
        }
        assert_eq!(ends, [13, 30, 36, 38]);
    }
}

#[test]
fn what_the_checker_would_refuse_or_read_otherwise_is_refused() {
    Script::new("").refuses(&[
        ("(set-info :version 1.0.3)", "1.0.3", "not a number"),
        ("(declare-const |back\\| S)", "|", "ends in a backslash"),
        ("(assert (and (! p :pattern ((! q :named n))) n))", "n", "not declared"),
        ("(declare-datatypes (T) ((T (make (item T)))))", "T", "both a parameter and a datatype"),
        ("(define-sort D (Array) (Array S S))", "Array", "takes no arguments"),
    ]);
    Script::default().refuses(&[("(push)(set-option :global-declarations true)", "set-option", "or `push`")]);
}
