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
fn what_alt_ergo_reads_in_two_ways_is_refused() {
    refuses(&[
        ("goal g : (p = q) = r", "(p = q) = r", "`(a <-> b) <-> c`"),
        ("goal g : ((p <> q)) <> r", "((p <> q)) <> r", "`(a <-> b) <-> c`"),
        ("goal g : p <> q <> r", "p <> q <> r", "`<->`"),
        ("goal g : p = q <> r", "p = q <> r", "`<->`"),
        ("goal g : let i = j, k = i in k = 0", "i", "two `let`s"),
    ]);
    formulas_become(&[
        ("p = q = r", "(and (= p q) (= q r))"),
        ("p = (q = r)", "(= p (= q r))"),
        ("let i = i + j, j = (let i = 1 in i) in i = j", "(let ((i (+ i j)) (j (let ((i 1)) i))) (= i j))"),
    ]);
}

#[test]
fn alt_ergos_own_functions_need_no_declaration() {
    formulas_become(&[
        ("real_of_int(i) = z", "(= (let ((a! i)) (to_real a!)) z)"),
        (
            "max_int(i, abs_int(j)) = 0",
            "(= (let ((a! i) (b! (let ((a! j)) (abs a!)))) (ite (<= a! b!) b! a!)) 0)",
        ),
    ]);
    assert_eq!(
        commands("logic w : unit axiom h : w = void"),
        "(declare-datatype unit ((void!)))\n(declare-fun w () unit)\n; axiom h\n(assert (= w void!))\n"
    );
}

#[test]
fn types_and_functions_joined_by_and_may_mention_each_other() {
    assert_eq!(
        commands(
            "type tree = Node of { children : forest } and forest = Empty | More of { one : tree; rest : forest }
            predicate full(t : tree) = all(t.children) and p
            and predicate all(f : forest) = match f with Empty -> true | More(t, _) -> full(t) and f#rest ? Empty end"
        ),
        "(declare-datatypes ((tree 0) (forest 0)) (((Node (tree/children forest))) \
         ((Empty) (More (forest/one tree) (forest/rest forest)))))
(define-funs-rec ((full ((t tree)) Bool) (all ((f forest)) Bool)) ((and (all (tree/children t)) p) \
         (match f ((Empty true) ((More t _!1) (and (full t) ((_ is Empty) (forest/rest f))))))))
"
    );
}

const LISTS: &str = "type 'a list = Nil | Cons of { head : 'a; tail : 'a list }  logic size : 'a list -> int
    function one(x : 'a) : 'a list = Cons(x, Nil)  axiom empty : size(Nil) = 0\n";

#[test]
fn each_goal_gets_the_polymorphic_axioms_at_its_own_types() {
    let text =
        commands(&format!("{LISTS} goal g : size(one(i)) = 1 goal h : forall l : 'b list. size(l) = 0"));
    let partial = "(set-info :acx-partial \"polymorphic axioms are instantiated only at some types\")\n";
    assert_eq!(
        text.replace(partial, "partial\n"),
        "(declare-datatype list (par (|'a|) ((Nil) (Cons (list/head |'a|) (list/tail (list |'a|))))))
; axiom empty
; goal g
(push 1)
(define-fun one<int> ((x Int)) (list Int) ((as Cons (list Int)) x (as Nil (list Int))))
(declare-fun size<int> ((list Int)) Int)
partial
(assert (= (size<int> (as Nil (list Int))) 0))
(assert (not (= (size<int> (one<int> i)) 1)))
(check-sat)
(pop 1)
; goal h
(declare-sort |'b| 0)
(declare-fun |size<'b>| ((list |'b|)) Int)
partial
(assert (= (|size<'b>| (as Nil (list |'b|))) 0))
(assert (not (forall ((l (list |'b|))) (= (|size<'b>| l) 0))))
(check-sat)
"
    );
}

#[test]
fn an_axiom_that_asks_for_ever_larger_types_gets_few_instances() {
    let text = commands(&format!(
        "{LISTS} axiom up : forall l : 'a list. size(one(l)) = size(l) goal g : size(one(one(i))) = 1"
    ));
    assert_eq!(text.matches("(assert (forall").count(), 3, "{text}");
}

#[test]
fn a_type_that_cannot_be_inferred_is_an_error() {
    let text = |rest| format!("{LISTS} {rest}");
    refuses(&[
        (&text("goal g : Cons(i, one(z)) = Nil"), "one(z)", "`real list` instead of `int list`"),
        (&text("goal g : let l = Nil in l = Cons(l, Nil)"), "Cons(l, Nil)", "instead of"),
        (&text("axiom h : forall x : 'a. x = i"), "i", "`int` instead of `'a`"),
        (&text("goal g : Nil.head < Nil.head"), "Nil.head", "`int` or a `real`"),
        (&text("predicate w = size(Nil) = 1"), "w", "does not fix all types"),
        (&text("goal g : match one(i) with Cons(x) -> p end"), "Cons", "fields: 2"),
        (&text("goal g : match one(i) with Nil -> p | l -> l end"), "l", "instead of `prop`"),
        (&text("goal g : { head = 1; tail = Nil } = Nil"), "head", "not of a record"),
        ("type 'a box = { item : 'b }", "'b", "no parameter of `box`"),
    ]);
}

#[test]
fn binders_hide_names_and_keep_their_triggers() {
    formulas_become(&[
        (
            "(let a = i, i = b in a = j and i = b) and a = b",
            "(and (let ((a i) (i b)) (and (= a j) (= i b))) (= a b))",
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
(declare-datatype t ((A) (B)))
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
        ("goal g : sqrt_real(z) = z", "sqrt_real", "not supported"),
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
