use super::Script;

const LIST: &str = "(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
    (declare-const l (List Int))";

#[test]
fn a_record_has_one_constructor_and_never_mentions_itself() {
    for (declaration, is_record) in [
        ("(declare-datatype D ((mk (m Int) (n S))))", true),
        ("(declare-datatypes () ((D (mk (m E))) (E e1 e2)))", true),
        ("(declare-datatype D ((mk (m (List Int)))))", true),
        ("(declare-datatype D ((mk) (other)))", false),
        ("(declare-datatype D ((mk (m (List D)))))", false),
        ("(declare-datatypes ((D 0) (E 0)) (((mk (m E))) ((e1) (e2 (n D)))))", false),
    ] {
        let mut script = Script::new(&format!("{LIST} {declaration} (declare-const d D)"));
        let constant = script.term("d");
        let record = script.terms.signature.record(script.terms.sort(constant));
        assert_eq!(record.is_some(), is_record, "{declaration}");
    }
}

#[test]
fn parameters_are_inferred_from_arguments_or_given_by_as() {
    let mut script =
        Script::new(&format!("{LIST} (declare-datatypes (X Y) ((Pair (pair (head X) (rest Y)))))"));
    script.reads_as(&[
        ("(+ (head (pair 1 a)) (head l))", "(+ (head (pair 1 a)) (head l))"),
        ("((as pair (Pair Real S)) 1 a)", "(pair 1.0 a)"),
        ("(cons 1 (as nil (List Real)))", "(cons 1.0 nil)"),
        ("(and (is-nil l) ((_ is pair) (pair a a)))", "(and ((_ is nil) l) true)"),
    ]);
    script.refuses(&[
        ("(assert (= l nil))", "nil", "(as "),
        ("(assert (= l (cons a l)))", "cons", "argument 2"),
        ("(assert (rest l))", "rest", "the datatype `Pair`"),
        ("(declare-fun cons (S) S)", "cons", "constructor"),
        ("(declare-datatype D ((mk (m Int) (m Int))))", "m", "selector"),
    ]);
}

#[test]
fn match_tests_each_case_but_the_last() {
    let mut script = Script::new(LIST);
    script.reads_as(&[
        ("(match l ((nil 0) ((cons h t) h)))", "(ite ((_ is nil) l) 0 (head l))"),
        ("(match l (((cons h t) t) (other other) (nil (tail l))))", "(ite ((_ is cons) l) (tail l) l)"),
    ]);
    script.refuses(&[
        ("(assert (match l ((nil p))))", "match", "no case for `cons`"),
        ("(assert (match l (((cons h) p))))", "cons", "fields: 2"),
        ("(assert (match a ((y p))))", "match", "datatype"),
    ]);
}

#[test]
fn no_datatype_is_recursive_through_an_index() {
    let before = "(declare-datatype Table (par (K V) ((table (rows (Array K V))))))
        (declare-datatype Flip (par (V K) ((flip (back (Table K V))))))";
    for declaration in [
        "(declare-datatype D ((end) (more (m (Array D Bool)))))",
        "(declare-datatype D ((end) (more (m (Set (Array (Set D) Int))))))",
        "(declare-datatype D ((end) (more (m (Flip Bool D)))))",
        "(declare-datatypes () ((D end (more (m (Array E Bool)))) (E (other (n D)))))",
        "(declare-datatypes ((D 0) (E 1)) (((end) (more (m (E D)))) (par (T) ((other (n (Array T Bool)))))))",
        "(declare-datatype D (par (T) ((end) (keys (m (Array T Bool))) (more (n (D (D T)))))))",
    ] {
        Script::new(before).refuses(&[(declaration, ")", "`D` is recursive through the index of an array")]);
    }
    for declaration in [
        "(declare-datatype D ((end) (more (m (Array Int D)) (n (Set D)) (o (Bag D)))))",
        "(declare-datatype D ((end) (more (m (Flip D Bool)))))",
        "(declare-datatypes () ((D end (more (m (Array E D)))) (E stop (other (n E)))))",
    ] {
        Script::new(before).read(declaration).unwrap();
    }
}

#[test]
fn a_datatype_must_have_a_value() {
    let before = format!("{LIST} (declare-datatype Pair (par (A B) ((pair (one A) (two B)))))");
    for declaration in [
        "(declare-datatype D ((mk (m D))))",
        "(declare-datatype D ((mk (m D)) (other (n Int) (o D))))",
        "(declare-datatype D ((mk (m (Pair Int D)))))",
        "(declare-datatype D ((mk (m (Array Int D)))))",
        "(declare-datatype D (par (T) ((mk (m T) (n (D T))))))",
        "(declare-datatypes () ((F e) (D (mk (m E))) (E (other (n D) (o F)))))",
    ] {
        Script::new(&before).refuses(&[(declaration, ")", "`D` has no values")]);
    }
    for declaration in [
        "(declare-datatype D ((mk (m (Pair Int (List D))))))",
        "(declare-datatypes () ((D (mk (m E))) (E (other (n F))) (F (again (o D)) e)))",
    ] {
        Script::new(&before).read(declaration).unwrap();
    }
}
