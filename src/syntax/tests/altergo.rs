use super::Script;
use crate::deadline::Deadline;
use crate::syntax::{ReadError, Span, Translation, translate_alt_ergo};

const PRELUDE: &str = "type s  type point = { x : int; y : real }  logic a, b : s  logic f : s -> s
    logic ac u : s, s -> s  logic p, q, r : prop  logic i, j : int  logic z : real  logic v : point
    logic m : (s, int) farray\n";

/// The translation, which the SMT-LIB reader must accept.
#[track_caller]
fn translate(text: &str) -> Translation {
    let translation = translate_alt_ergo(text, &Deadline::default()).unwrap();
    Script::default().read(&translation.text).unwrap();
    translation
}

/// The commands for this text, after those for the prelude.
#[track_caller]
fn commands(text: &str) -> String {
    translate(&format!("{PRELUDE}{text}")).text.split_off(translate(PRELUDE).text.len())
}

#[track_caller]
fn formulas_become(cases: &[(&str, &str)]) {
    for (formula, expected) in cases {
        assert_eq!(commands(&format!("axiom h : {formula}")), format!("; axiom h\n(assert {expected})\n"));
    }
}

/// Each case is a text, the text at the error's place, and a part of the cause.
#[track_caller]
fn refuses(cases: &[(&str, &str, &str)]) {
    for (text, place, cause) in cases {
        let whole = format!("{PRELUDE}{text}");
        let Err(ReadError::Syntax(error)) = translate_alt_ergo(&whole, &Deadline::default()) else {
            panic!("accepted {text:.200}")
        };
        assert!(error.cause.contains(cause), "for {text:.200}: {error}");
        assert_eq!(error.span.of(&whole), *place, "for {text:.200}: {error}");
    }
}

#[test]
fn operators_bind_as_in_alt_ergo() {
    formulas_become(&[
        ("p or q and not r -> p -> q", "(=> (or p (and q (not r))) p q)"),
        ("(p -> q) -> r", "(=> (=> p q) r)"),
        ("p -> q <-> r xor p", "(=> p (= q (xor r p)))"),
        ("i - j - 1 + 2 * -i * 3 = 0", "(= (+ (- i j 1) (* 2 (- i) 3)) 0)"),
        ("z / 2. / 3. * z <> z", "(distinct (* (/ (/ z 2.0) 3.0) z) z)"),
        ("not p = q", "(= (not p) q)"),
        ("not not a = b and p", "(and (not (not (= a b))) p)"),
        ("i = if p then 1 else j + 1 and q", "(and (= i (ite p 1 (+ j 1))) q)"),
        ("p and forall k : int. q or r", "(and p (forall ((k Int)) (or q r)))"),
        ("\"label\" : distinct(a, b, f(a) : s)", "(distinct a b (f a))"),
    ]);
}

#[test]
fn relations_chain_unless_they_are_in_parentheses() {
    formulas_become(&[
        ("0 <= i < j + 1 = 5", "(let ((side!2 (+ j 1))) (and (<= 0 i) (< i side!2) (= side!2 5)))"),
        ("(a = b) = p", "(= (= a b) p)"),
    ]);
}

#[test]
fn numbers_are_exact() {
    formulas_become(&[
        ("distinct(2., .5, 1.25e1, 12E-3, 007e+2)", "(distinct 2.0 0.5 12.5 0.012 700.0)"),
        ("0x1.8p3 = 0x1p-2", "(= (/ 24.0 2.0) (/ 1.0 4.0))"),
        ("distinct(-7 / 2, -7 % 2, 7 / -2, 010)", "(distinct (- 4) 1 (- 3) 10)"),
        ("i / j = i % 1000", "(= (div i j) (mod i 1000))"),
    ]);
}

#[test]
fn division_by_a_small_constant_is_defined_by_equations() {
    assert_eq!(
        commands("axiom h : (i + 1) / 2 = 0 and forall k : int. k % 2 = k / 2"),
        "; axiom h
(declare-fun div!2 (Int) Int)
(define-fun mod!2 ((n Int)) Int (- n (* 2 (div!2 n))))
(define-fun euclid!2 ((n Int)) Bool (or false (= (mod!2 n) 0) (= (mod!2 n) 1)))
(define-fun dividend!1 () Int (+ i 1))
(assert (euclid!2 dividend!1))
(assert (forall ((n Int)) (! (euclid!2 n) :pattern ((div!2 n)))))
(assert (and (= (div!2 dividend!1) 0) (forall ((k Int)) (= (mod!2 k) (div!2 k)))))
"
    );
}

#[test]
fn only_a_goal_that_divides_a_variable_gets_the_quantified_definition() {
    let text = commands(
        "function half(k : int) : int = k / 2  predicate small = half(i) = 0
        goal first : p  goal second : small  goal third : i / 2 = j",
    );
    let goals: Vec<_> = text.split("; goal").map(|commands| commands.contains("forall")).collect();
    assert_eq!(goals, [false, false, true, false]);
    assert!(text.contains("(push 1)\n(assert (forall"));
}

#[test]
fn binders_hide_names_and_keep_their_triggers() {
    formulas_become(&[
        (
            "(let a = i, i = a in a = j and i = b) and a = b",
            "(and (let ((a i) (i a)) (and (= a j) (= i b))) (= a b))",
        ),
        (
            "forall c, d : s, i : real [f(c), f(d) | u(c, d)] {p}. exists e : s. i = z",
            "(forall ((c s) (d s) (i Real)) (! (exists ((e s)) (= i z)) :pattern ((f c) (f d)) :pattern ((u c d))))",
        ),
    ]);
}

#[test]
fn records_and_arrays_are_built_read_and_updated() {
    formulas_become(&[
        ("v = { y = z; x = 1; }", "(= v (make!point 1 z))"),
        (
            "forall x : int. { v with x = x }.x = -v.x",
            "(forall ((x Int)) (= (point/x (let ((old! v)) (make!point x (point/y old!)))) (- (point/x v))))",
        ),
        ("m[a <- 1, b <- i][a] = j", "(= (select (store (store m a 1) b i) a) j)"),
    ]);
}

#[test]
fn each_goal_has_a_check_and_is_no_hypothesis_of_the_next() {
    assert_eq!(
        commands("goal g : p (* a (* nested *) comment *) goal g : q"),
        "; goal g\n(push 1)\n(assert (not p))\n(check-sat)\n(pop 1)\n; goal g\n(assert (not q))\n(check-sat)\n"
    );
}

#[test]
fn declarations_keep_their_names_unless_smtlib_has_taken_them() {
    assert_eq!(
        commands(
            "type 'a Set  type t = A | B  logic ac ite : int Set, int Set -> int Set  logic a' \"label\" : -> prop
            function abs(k : int) : int = abs(k + 1)  predicate same(c : s, d : s) = c = d  predicate é = a'"
        ),
        "(declare-sort Set! 1)
(declare-sort t 0)
(declare-fun A () t)
(declare-fun B () t)
(assert (distinct A B))
(assert (forall ((x! t)) (or (= x! A) (= x! B))))
(declare-fun ite! ((Set! Int) (Set! Int)) (Set! Int) :ac)
(declare-fun |a'| () Bool)
(define-fun-rec abs! ((k Int)) Int (abs! (+ k 1)))
(define-fun same ((c s) (d s)) Bool (= c d))
(define-fun é () Bool |a'|)
"
    );
}

#[test]
fn a_place_in_the_translation_leads_back_to_its_declaration() {
    let text = "logic p : prop (* *) axiom h : p or\n p  goal g : p";
    let translation = translate(text);
    let start = translation.text.find("(assert (or").unwrap();
    assert_eq!(translation.origin(Span { start, end: start + 1 }).of(text), "axiom h : p or\n p");
}

#[test]
fn errors_have_their_place_in_the_alt_ergo_text() {
    refuses(&[
        ("goal g : f(i + 1) = a", "i + 1", "type `int` instead of `s`"),
        ("goal g : 2 * z = z", "2", "written like `2.`"),
        ("goal g : z % 2. = z", "z", "instead of `int`"),
        ("goal g : a < b", "a", "instead of `int` or `real`"),
        ("goal g : f(a)", "f(a)", "instead of `prop`"),
        ("goal g : if p then a else i", "i", "instead of `s`"),
        ("goal g : u(a) = a", "u", "takes 2 arguments, not 1"),
        ("goal g : (forall k : int. p) and k = 0", "k", "not declared"),
        ("goal g : v = { x = 1 }", "{ x = 1 }", "`y` is missing"),
        ("goal g : v = { v with x = 1; x = 2 }", "x", "given twice"),
        ("goal g : a.x = 1", "a", "instead of `point`"),
        ("goal g : (p or q goal h : p", "(", "never closed"),
        ("goal g : p)", ")", "closes nothing"),
        ("goal g : p (* (* *)", "(*", "never closed"),
        ("goal g :\u{a0}p", "\u{a0}", "no-break space"),
        ("goal g : \u{201c}label\u{201d} : p", "\u{201c}", "curly quote"),
        ("logic ac w : s, int -> s", "s, int -> s", "of one type"),
        ("logic a : int", "a", "already declared"),
        ("logic w : poimt", "poimt", "did you mean `point`"),
    ]);
}

#[test]
fn what_is_not_supported_is_named() {
    refuses(&[
        ("logic id : 'a -> 'a", "'a", "polymorphism"),
        ("type 'a box = { item : 'a }", "'a", "polymorphism"),
        ("type t = { next : t }", "t", "recursive record"),
        ("type t = Nil | Cons of { head : int }", "of", "algebraic datatype"),
        ("logic w : bitv[8]", "bitv", "bit-vectors"),
        ("goal g : i ** 2 = j", "**", "exponentiation"),
        ("goal g : cut p -> p", "cut", "intermediate goal"),
        ("theory t extends NIA = end", "theory", "extension of a theory"),
    ]);
}

#[test]
fn deep_formulas_are_translated_and_limits_are_named() {
    let deep = format!("{}a{}", "f((".repeat(200_000), "))".repeat(200_000));
    assert_eq!(commands(&format!("goal g : {deep} = a")).matches("(f ").count(), 200_000);
    assert_eq!(
        commands(&format!("goal g : {}i = 0", "i + j - ".repeat(100_000))).matches("(- ").count(),
        100_000
    );
    refuses(&[
        ("goal g : z = 1e99999999999", "1e99999999999", "100000 digits"),
        (&format!("logic w : {}s", "(".repeat(1_001)), "(", "1000 levels"),
        (&format!("type 'a list logic w : s{}", " list".repeat(1_001)), "list", "1000 levels"),
    ]);
}
