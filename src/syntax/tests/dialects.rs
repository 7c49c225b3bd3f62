use super::Script;
use crate::syntax::Command;
use crate::term::SortId;

#[test]
fn z3s_own_symbols_are_short_for_standard_terms() {
    Script::new("(declare-const m (Array S Int Bool)) (define-fun-rec g ((n Int)) Int ((_ g 0) n))")
        .reads_as(&[
            ("(implies p (iff q r))", "(or (not p) (= q r))"),
            ("(if and a b)", "(ite true a b)"),
            ("(rem i i)", "(ite (>= i 0) (mod i i) (- (mod i i)))"),
            ("(distinct a)", "true"),
            ("(select m a i)", "(select (select m a) i)"),
            ("(store m a i p)", "(store m a (store (select m a) i p))"),
            ("((_ g 0) i)", "(g i)"),
            ("((_ at-most 1) p q)", "(<= (+ (ite p 1 0) (ite q 1 0)) 1)"),
            ("((_ pbge 3 2 5) p q)", "(>= (+ (ite p 2 0) (ite q 5 0)) 3)"),
            ("((_ partial-order 0) a b)", "((_ partial-order 0) a b)"),
        ]);
}

#[test]
fn a_negative_number_is_a_name_only_if_it_is_declared_or_quoted() {
    let mut script = Script::new("(declare-const -2 S)");
    script.reads_as(&[("-1", "(- 1)"), ("(+ -0.5 1)", "(/ 1.0 2.0)"), ("(f -2)", "(f -2)")]);
    script.refuses(&[("(assert (= i |-1|))", "|-1|", "not declared")]);
}

#[test]
fn a_numeral_is_real_in_a_logic_of_reals_until_the_script_writes_int() {
    for (text, sort) in [
        ("(set-logic QF_LRA)", SortId::REAL),
        ("(set-logic QF_RDL) (push) (pop) (reset-assertions)", SortId::REAL),
        ("(set-logic UFNRA) (get-value ((exists ((n Int)) true)))", SortId::REAL),
        ("(set-logic QF_LIRA)", SortId::INT),
        ("(set-logic QF_LRA) (declare-const n Int)", SortId::INT),
        ("(set-logic QF_LRA) (reset)", SortId::INT),
    ] {
        let mut script = Script::new(text);
        assert!(script.read("(declare-fun g (Int) Unknown)").is_err());
        let numeral = script.term("1");
        assert_eq!(script.terms.sort(numeral), sort, "{text}");
    }
}

#[test]
fn a_script_may_name_a_sort_int_only_in_a_logic_without_integers() {
    let own = "(declare-sort Int 0)";
    Script::new("").refuses(&[(own, "Int", "already declared")]);
    Script::new("(set-logic QF_UFLIA)").refuses(&[(own, "Int", "already declared")]);
    let mut script = Script::new(&format!("(set-logic QF_UF) {own} (declare-const n Int)"));
    script
        .refuses(&[("(assert (= n i))", "=", "cannot compare"), ("(assert (= 0 0))", "0", "its own `Int`")]);
}

#[test]
fn as_tells_apart_symbols_that_differ_only_in_their_result() {
    let mut script = Script::new("(declare-const e S) (declare-const e Int)");
    script.reads_as(&[("(f (as e S))", "(f e)"), ("(+ (as e Int) 1)", "(+ e 1)")]);
    script.refuses(&[("(assert (= e a))", "e", "(as NAME SORT)"), ("(declare-const e Int)", "e", "already")]);
}

#[test]
fn sorts_have_several_spellings() {
    for [first, second] in [
        ["(S)", "S"],
        ["Float32", "(_ FloatingPoint 8 24)"],
        ["(RegEx String)", "RegLan"],
        ["(Array S (Seq S) RoundingMode)", "(Array S (Array (Seq S) RoundingMode))"],
    ] {
        Script::new(&format!("(declare-const d {first}) (declare-const e {second}) (assert (= d e))"));
    }
}

#[test]
fn a_quantifier_keeps_its_attributes_however_they_are_written() {
    let mut script = Script::new("");
    let listed = script.term("(forall ((y S)) (! (= (f y) a) :pattern ((f y))))");
    let bare = script.term("(forall ((y S)) (! (= (f y) b) :pattern (f y) :weight 7 :qid |an axiom|))");
    assert_eq!(script.terms.patterns[&bare], script.terms.patterns[&listed]);
    assert_eq!((script.terms.weights[&bare], &*script.terms.qids[&bare]), (7, "an axiom"));
    let outer = script.term("(forall ((z S)) (or p (forall ((y S)) (! (= (f y) z) :weight 3))))");
    let value = script.term("c");
    let instance = script.terms.instantiate(outer, &[value]);
    assert_eq!(script.terms.weights[&script.terms.arguments(instance)[1]], 3);
}

#[test]
fn the_last_of_two_variables_with_one_name_counts() {
    let mut script = Script::new("");
    assert_eq!(script.term("(forall ((y S) (y Bool)) y)"), script.term("(forall ((y S) (z Bool)) z)"));
}

#[test]
fn z3s_own_commands_are_read() {
    let text =
        "(check-sat-using (then simplify smt) :timeout 5) (check-sat p q) (eval i :completion true) (labels)";
    let commands = Script::new("").read(text).unwrap();
    let [
        Command::Check { assumptions: none },
        Command::Check { assumptions },
        Command::Eval(_),
        Command::GetOther(_),
    ] = &commands[..]
    else {
        panic!("{commands:?}")
    };
    assert_eq!((none.len(), assumptions.len()), (0, 2));
}

#[test]
fn a_refused_construct_is_named() {
    Script::new("(declare-const m (Array Int Bool)) (declare-const y Float32)").refuses(&[
        ("(assert (select (lambda ((z Int)) true) 0))", "lambda", "acx does not read `lambda`"),
        ("(assert (= m ((_ map not) m)))", "map", "acx does not read `(_ map f)`"),
        ("(assert (= m ((_ map (not (Bool) Bool)) m)))", "map", "acx does not read `(_ map f)`"),
        ("(assert (= m (_ as-array f)))", "as-array", "acx does not read `(_ as-array f)`"),
        ("(assert (= a ((_ update n) a 2)))", "update", "acx does not read the update of a field"),
        ("(assert (= a ((_ update-field n) a 2)))", "update-field", "the update of a field"),
        ("(assert (fp.isNaN y))", "fp.isNaN", "acx does not read the operations of floating point"),
        ("(assert (= y (fp.add RNE y y)))", "RNE", "the operations of floating point"),
        (
            "(declare-codatatypes ((T 0)) (((t (next T)))))",
            "declare-codatatypes",
            "does not read the command",
        ),
        ("(declare-sort-parameter X)", "declare-sort-parameter", "does not read the command"),
    ]);
}

#[test]
fn the_index_0_is_refused_where_it_could_mean_a_declared_function_or_a_theorys() {
    let mut script = Script::new(
        "(declare-const v (_ BitVec 4)) (declare-fun zero_extend ((_ BitVec 4)) (_ BitVec 4))
         (declare-fun at-most (Bool) Bool) (declare-fun rotate_left (S) S)",
    );
    script.refuses(&[
        ("(assert (= v ((_ zero_extend 0) v)))", "zero_extend", "ambiguous"),
        ("(assert ((_ at-most 0) p))", "at-most", "ambiguous"),
    ]);
    script.reads_as(&[
        ("((_ rotate_left 0) a)", "(rotate_left a)"),
        ("((_ zero_extend 1) v)", "((_ zero_extend 1) v)"),
    ]);
}

#[test]
fn the_power_of_two_integers_is_an_integer() {
    let mut script = Script::new("");
    let sorts =
        ["(^ i 2)", "(^ i 2.0)", "(^ x i)"].map(|text| script.term(text)).map(|it| script.terms.sort(it));
    assert_eq!(sorts, [SortId::INT, SortId::REAL, SortId::REAL]);
    assert_ne!(script.term("(to_real (^ i i))"), script.term("(^ (to_real i) (to_real i))"));
    script.refuses(&[("(assert (= i (^ i i i)))", "^", "takes 2 arguments")]);
}

#[test]
fn a_namesake_on_reals_is_refused_on_the_integers_that_a_theory_takes() {
    for declaration in [
        "(declare-fun div (Real Real) Real)",
        "(define-fun div ((x Real) (y Real)) Real x)",
        "(declare-datatype T ((div (above Real) (below Real))))",
    ] {
        let mut script = Script::new(declaration);
        script.refuses(&[("(assert (distinct (div 7 i)))", "div", "ambiguous")]);
        assert_eq!(script.term("(div 7.0 2)"), script.term("(div 7.0 2.0)"));
    }
    let mut script = Script::new("(declare-fun div (Real Real) Real :ac) (declare-fun to_int (Real) Real)");
    script.refuses(&[("(assert (= x (div 8 2 x)))", "div", "ambiguous")]);
    script.reads_as(&[("(div x 2 2)", "(div (div x 2.0) 2.0)"), ("(to_int 2)", "(to_int 2.0)")]);
}
