use super::Script;

#[test]
fn connectives_become_the_terms_that_the_certificate_specifies() {
    Script::new("").reads_as(&[
        ("(=> p (not q) r)", "(or (not p) q r)"),
        ("(xor p q r)", "(not (= (not (= p q)) r))"),
        ("(= a b c)", "(and (= a b) (= b c))"),
        ("(= b a)", "(= a b)"),
        ("(= q p)", "(= q p)"),
        ("(distinct a b)", "(not (= a b))"),
        ("(distinct c b a)", "(distinct c b a)"),
        ("(distinct p q r)", "false"),
        ("(and p)", "(and p)"),
        ("(not (not p))", "p"),
        ("(! (as |a| S) :weight 3 :flag :list (1 (2)))", "a"),
    ]);
}

#[test]
fn numbers_are_exact_and_integers_widen_where_they_meet_reals() {
    Script::new("(declare-fun g (Real) S) (define-fun half () Real 1)").reads_as(&[
        ("(+ 0.1 0.20)", "(/ 3.0 10.0)"),
        ("(- (/ 1 3))", "(- (/ 1.0 3.0))"),
        ("(* 4294967296 4294967296)", "18446744073709551616"),
        ("(/ 1 0)", "(/ 1.0 0.0)"),
        ("(+ i x 1)", "(+ (to_real i) x 1.0)"),
        ("(/ i 2 3)", "(/ (/ (to_real i) 2.0) 3.0)"),
        ("(to_real x)", "x"),
        ("(ite p i x)", "(ite p (to_real i) x)"),
        ("(g i)", "(g (to_real i))"),
        ("half", "1.0"),
        ("(< 1 i x)", "(and (< 1.0 (to_real i)) (< (to_real i) x))"),
    ]);
}

#[test]
fn let_binds_in_parallel_and_ends_with_its_body() {
    Script::new("").reads_as(&[
        ("(let ((a b) (b a)) (u a b))", "(u b a)"),
        ("(u (let ((a (f a))) (let ((a (f a))) a)) a)", "(u (f (f a)) a)"),
    ]);
}

#[test]
fn variables_are_not_captured_by_let_or_by_a_definition() {
    Script::new("(define-fun all ((y S)) Bool (forall ((z S)) (= (u y z) c)))").reads_as(&[
        ("(forall ((z S)) (all z))", "(forall ((?x0 S) (?x1 S)) (= c (u ?x0 ?x1)))"),
        ("(all a)", "(forall ((?x0 S)) (= c (u a ?x0)))"),
        (
            "(forall ((y S)) (let ((w (f y))) (exists ((y S)) (= c (u w y)))))",
            "(forall ((?x0 S)) (not (forall ((?x1 S)) (not (= c (u (f ?x0) ?x1))))))",
        ),
    ]);
}

#[test]
fn patterns_follow_their_variables_when_quantifiers_join() {
    let mut script = Script::new("");
    let joined =
        script.term("(forall ((y S)) (! (forall ((z S)) (! (= y z) :pattern ((f z)))) :pattern ((u y a))))");
    let plain =
        script.term("(forall ((y S) (z S)) (! (= (f y) z) :pattern ((u y a) (f z)) :pattern ((u y z))))");
    assert_eq!(script.terms.patterns[&plain].len(), 2);
    assert_eq!(script.terms.patterns[&joined], script.terms.patterns[&plain][..1]);
}

#[test]
fn foreign_symbols_are_sort_checked_and_free() {
    let mut script = Script::new("(declare-const m (Array Int Real)) (declare-const v (_ BitVec 8))");
    script.reads_as(&[
        ("(select (store m 1 2) i)", "(select (store m 1 2.0) i)"),
        ("((as const (Array Int Real)) 0)", "((as const (Array Int Real)) 0.0)"),
        ("(+ (bv2nat v) (bv2int v))", "(+ (bv2nat v) (bv2int v))"),
        ("(bvadd v #x0f (_ bv5 8))", "(bvadd (bvadd v #x0f) (_ bv5 8))"),
        ("(bvult ((_ extract 8 1) (concat v #b1)) v)", "(bvult ((_ extract 8 1) (concat v #b1)) v)"),
        ("(str.len (_ char #x0a))", "(str.len (_ char #xA))"),
        ("(div (str.len \"a\"\")\") 2 3)", "(div (div (str.len \"a\"\")\") 2) 3)"),
    ]);
    script.refuses(&[
        ("(assert (= v (bvadd v #b1)))", "bvadd", "`(_ BitVec 1)` instead of `(_ BitVec 8)`"),
        ("(assert (select a 1))", "select", "an array sort"),
        ("(assert (= v ((_ extract 8 1) v)))", "extract", "outside"),
    ]);
}

#[test]
fn a_declared_name_is_tried_before_the_theory() {
    let mut script =
        Script::new("(declare-fun + (S S) S :ac) (declare-sort String 0) (declare-const |let| String)");
    script.reads_as(&[("(+ a b c)", "(+ (+ a b) c)"), ("(+ 1 2 3)", "6"), ("|let|", "|let|")]);
    script.refuses(&[
        ("(declare-const true S)", "true", "core"),
        ("(declare-sort Int 0)", "Int", "already"),
        ("(declare-const forall S)", "forall", "reserved"),
        ("(assert (= |let| \"\"))", "=", "cannot compare"),
    ]);
}

#[test]
fn only_an_associative_symbol_takes_more_arguments() {
    let mut script = Script::new("");
    let flat = [("(assert (= a (u a b c)))", "u", "associative")];
    script.refuses(&flat);
    script.read("(push) (assert (forall ((x S) (y S) (z S)) (= (u x (u y z)) (u (u x y) z))))").unwrap();
    script.reads_as(&[("(u a b c)", "(u (u a b) c)")]);
    script.read("(pop)").unwrap();
    script.refuses(&flat);
}

#[test]
fn a_faulty_term_gets_its_place_and_cause() {
    Script::new("(declare-const right S)").refuses(&[
        ("(assert (= a rihgt))", "rihgt", "did you mean `right`?"),
        ("(assert (= i -1x))", "-1x", "not declared"),
        ("(assert (= i 1.))", "1.", "not a number"),
        ("(assert (= a 1))", "=", "sort `S` with one of sort `Int`"),
        ("(assert (f a))", "(f a)", "must have sort `Bool`"),
        ("(assert (= a (f a a)))", "f", "takes 1 argument, not 2"),
        ("(assert (= a (f i)))", "f", "argument 1 of `f` has sort `Int` instead of `S`"),
        ("(assert (and p a))", "and", "argument 2"),
        ("(assert (p))", "p", "without parentheses"),
        ("(assert xor)", "xor", "at least 2"),
        ("(assert (let ((y p) (y q)) y))", "y", "twice"),
        ("(assert (let ((f a)) (= a (f a))))", "f", "variable"),
        ("(assert (forall ((y S)) y))", "forall", "`Bool`"),
        ("(assert (forall ((y Bool)) (! y :named n)))", "n", "free variable"),
        ("(define-fun g ((y Real)) Int y)", "y", "`Int`"),
    ]);
}
