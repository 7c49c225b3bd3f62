//! What the checker takes a problem's text to say.

use acx_check::format::Claim;
use acx_check::{Error, FormatError, Verified, is_certificate, verify};

use crate::kernel_scopes::version_1;
use crate::notation::{NOT_EMPTY, Problem, SIGNATURE, assert_rejected, bytes, outcome, unsat};
use crate::sat;

fn unknown() -> Claim {
    Claim::Unknown { reason: "not tried".into() }
}

/// Whether `term` is an assertion in force at the last check. It uses only the shared declarations.
#[track_caller]
fn asserts(commands: &str, term: &str) -> bool {
    let message = outcome(&format!("{SIGNATURE} {commands}"), unsat(SIGNATURE, &format!("(assert {term})")))
        .unwrap_err();
    assert!(message == NOT_EMPTY || message.contains("not an assertion in force"), "{commands}: {message}");
    message == NOT_EMPTY
}

#[track_caller]
fn reads(commands: &str) {
    assert_rejected(outcome(&format!("{SIGNATURE} {commands}"), unknown()), "not tried");
}

#[track_caller]
fn refuses(commands: &str, cause: &str) {
    assert_rejected(outcome(&format!("{SIGNATURE} {commands}"), unknown()), cause);
}

#[test]
fn formulas_become_the_terms_of_the_table() {
    for (written, term) in [
        ("(=> p (not q) r)", "(or (not p) q r)"),
        ("(xor p q r)", "(not (iff (not (iff p q)) r))"),
        ("(= p q)", "(iff p q)"),
        ("(= a b c)", "(and (= b a) (= b c))"),
        ("(< i j x)", "(and (<:Bool (to_real i) (to_real j)) (<:Bool (to_real j) x))"),
        ("(distinct a b)", "(not (= a b))"),
        ("(distinct i x y)", "(distinct (to_real i) x y)"),
        ("(distinct p q r)", "false"),
        ("(not (not (and p)))", "(and p)"),
        ("(or (and) (or))", "(or (and) (or))"),
        ("(= x (+ 1 (* 2 0.25) (- 3) (/ 1 4 2)))", "(= x -11/8)"),
        ("(= x (/ i 2 0))", "(= x (/ (/ (to_real i) 2.0) 0.0))"),
        ("(= (to_real x) (ite p i 10.0))", "(= x (ite p (to_real i) 10.0))"),
        ("(= i (- 9223372036854775808 1 2))", "(= i 9223372036854775805)"),
        (
            "(= i (div i j 2) (to_int i))",
            "(and (= i (div:Int (div:Int i j) 2)) (= (div:Int (div:Int i j) 2) (to_int:Int (to_real i))))",
        ),
        ("(is (g a b c))", "(is (g (g a b) c))"),
        ("(is (as a U))", "(is a)"),
        ("(! (! p :named n) :pattern ((nonsense)) :flag)", "p"),
        ("(forall ((s U)) (forall ((t V)) (is s)))", "(forall (U V) (is ?1:U))"),
        ("(exists ((s U)) (exists ((t U)) (= s t)))", "(not (forall (U U) (not (= ?1:U ?0:U))))"),
        ("(and ((_ is mk) pair) (is-nil list))", "(and true (test L 0 list))"),
        ("(match list (((cons _ _) p) (_ q)))", "(ite (test L 1 list) p q)"),
        (
            "(match list ((nil p) ((cons s t) (is s))))",
            "(ite (test L 0 list) p (is (select-field L 1 0 list)))",
        ),
        ("(match list (((cons a t) q) (b (= b list)) (nil r)))", "(ite (test L 1 list) q (= list list))"),
        ("(= \"a\"\"b\" (str.at \"\" 0))", "(= \"a\"\"b\":String (str.at:String \"\":String 0))"),
    ] {
        assert!(asserts(&format!("(assert {written})"), term), "{written}");
    }
}

#[test]
fn bound_names_hide_others_and_are_never_captured() {
    for (commands, term) in [
        ("(assert (let ((a b) (b a)) (= (g a b) c)))", "(= (g b a) c)"),
        ("(assert (and (let ((p q)) (let ((p (not p))) p)) p))", "(and (not q) p)"),
        ("(assert (let ((f a)) (is f)))", "(is a)"),
        ("(assert (forall ((a U)) (is a)))", "(forall (U) (is ?0:U))"),
        (
            "(assert (forall ((s U)) (let ((t (f s))) (not (forall ((s U)) (= s t))))))",
            "(forall (U) (not (forall (U) (= ?0:U (f ?1:U)))))",
        ),
        (
            "(define-fun k ((s U)) Bool (not (forall ((t U)) (= (g s t) a)))) (assert (forall ((t U) (a U)) (k t)))",
            "(forall (U U) (not (forall (U) (= (g ?2:U ?0:U) a))))",
        ),
        (
            "(assert (forall ((s U) (t U)) (and (forall ((n U) (k U) (l U)) (is n)) (is s))))",
            "(forall (U U) (and (forall (U U U) (is ?2:U)) (is ?1:U)))",
        ),
        (
            "(assert (forall ((s U)) (let ((n (forall ((t U)) (= (g s t) a)))) (not (forall ((k U)) (or n p))))))",
            "(forall (U) (not (forall (U) (or (forall (U) (= (g ?2:U ?0:U) a)) p))))",
        ),
        ("(define-fun k ((a U) (b U)) U (g b a)) (assert (is (k b c)))", "(is (g c b))"),
        (
            "(define-fun k ((s Real)) Real (* s 2)) (define-const n Real 1) (assert (= (k 3) n))",
            "(= 6.0 1.0)",
        ),
        ("(assert (or (! (and p q) :named n) r)) (assert (not n))", "(not (and p q))"),
        ("(define-sort Same (U) U) (assert (forall ((s (Same V))) (= s v)))", "(forall (V) (= ?0:V v))"),
    ] {
        assert!(asserts(commands, term), "{commands}");
    }
    refuses("(assert (let ((f a)) (is (f a))))", "takes no arguments");
    refuses("(assert (and (let ((n p)) n) n))", "`n` is not declared");
    refuses("(assert (let ((n p) (n q)) n))", "bound twice");
    refuses("(define-fun z ((n U) (n U)) Bool p)", "bound twice");
    refuses("(define-fun k () Bool k)", "`k` is not declared");
    refuses("(assert (forall ((s U)) (! (is s) :named n))) (assert n)", "`n` is not declared");
    refuses("(define-fun k ((s U)) U s) (assert (= v (k v)))", "does not take these arguments");
    refuses("(define-fun k ((s U)) Bool p) (assert (k v))", "does not take these arguments");
    refuses("(define-fun k ((s U) (t U)) U s) (assert (is (k a b c)))", "does not take these arguments");
    refuses("(define-sort S (T T) T)", "bound twice");
}

#[test]
fn a_recursive_definition_is_an_assertion() {
    let problem = format!("{SIGNATURE} (define-funs-rec ((k ((s U)) U) (n () Bool)) ((f (k s)) (not n)))");
    let declarations = format!("{SIGNATURE} (declare-fun k (U) U) (declare-const n Bool)");
    let steps = "(assert (forall (U) (= (k ?0:U) (f (k ?0:U))))) (assert (iff n (not n)))";
    assert_rejected(outcome(&problem, unsat(&declarations, steps)), NOT_EMPTY);
}

#[test]
fn a_users_symbol_is_not_the_built_in_one() {
    let plus =
        Problem::with("(declare-fun + (Int Int) Int) (assert (distinct (+ 1 1) 2)) (assert (= (+ x 1.0) y))");
    plus.rejects("(assert (not (= 2 2)))", "not an assertion in force");
    plus.accepts("(assert (= (+ x 1.0) y))");
    for name in ["true", "|false|", "=", "ite", "not"] {
        refuses(&format!("(declare-const {name} Bool)"), "cannot be declared");
    }
    refuses("(declare-sort Int 0)", "already declared");
    refuses("(define-sort |Real| () Int)", "already declared");
    refuses("(declare-sort String 0) (declare-const s String) (assert (= s \"\"))", "do not fit");
    reads(
        "(declare-sort Array 0) (declare-fun select (Array) U) (declare-fun is-nil (U) Bool) (assert (is-nil a))",
    );
}

#[test]
fn a_quoted_symbol_is_the_symbol_but_never_a_reserved_word_or_a_literal() {
    assert!(asserts("(assert (|not| (|is| |a|)))", "(not (is a))"));
    assert!(asserts("(define-fun |let| ((s Bool)) Bool (not s)) (assert (|let| p))", "(not p)"));
    assert!(asserts("(define-const |1| Int 2) (assert (= |1| 1))", "(= 2 1)"));
    refuses("(declare-const |a| U)", "already declared");
    refuses("(declare-const let U)", "expected a symbol");
    refuses("(|assert| false)", "not a command");
    reads("(declare-const größe U) (declare-const नमस्ते U) (declare-const || U) (assert (= größe |नमस्ते| ||))");
}

#[test]
fn comments_strings_and_bars_hide_commands() {
    for hidden in [
        "; (assert false)\n",
        "(echo \") (assert false) (echo \")",
        "(echo \"\"\") (assert false) (echo \"\"\")",
        "(set-info :source |) (assert false) (echo |)",
        "(get-value ((assert false)))",
        "(exit) (assert false) )(",
        "(check-sat) (assert false)",
    ] {
        assert!(!asserts(hidden, "false"), "{hidden}");
    }
    for shown in [
        "(echo \";\") (assert false)",
        "; \"\n(assert false)",
        "; |\r(assert false)",
        "(echo \"\\\") (assert false)",
    ] {
        assert!(asserts(shown, "false"), "{shown}");
    }
    refuses("(set-info :a |\\|) (assert false) (set-info :a ||)", "ends in a backslash");
    refuses("(echo “) (assert false) (echo ”)", "U+201C");
    refuses("(assert\u{a0}false)", "U+00A0");
    refuses("(assert p\u{9b})", "U+009B");
    refuses("(assert \u{202e}p)", "U+202E");
}

#[test]
fn scopes_take_back_assertions_and_declarations() {
    for dropped in [
        "(push 1) (assert p) (pop 1)",
        "(push 3) (assert p) (pop)",
        "(push) (assert p) (push 2) (pop 3)",
        "(push 4000000000) (pop 3999999999) (assert p) (pop)",
        "(check-sat-assuming (p)) (check-sat)",
        &format!("(assert p) (reset-assertions) {SIGNATURE}"),
        &format!("(set-option :global-declarations true) (assert p) (reset) {SIGNATURE}"),
        "(set-option :global-declarations true) (assert p) (push) (reset-assertions)",
    ] {
        assert!(!asserts(dropped, "p"), "{dropped}");
    }
    for kept in [
        "(assert p) (push 2) (pop 2)",
        "(push) (assert p) (push 0) (pop 0)",
        "(push 2) (pop) (assert p)",
        "(check-sat-assuming (q p))",
    ] {
        assert!(asserts(kept, "p"), "{kept}");
    }
    refuses("(push 2) (pop 3)", "no scope to pop");
    refuses("(push) (declare-const n Bool) (pop) (assert n)", "`n` is not declared");
    refuses("(push) (assert (! p :named n)) (pop) (assert n)", "`n` is not declared");
    refuses("(push) (declare-sort W 0) (pop) (declare-const n W)", "`W` is not declared");
    refuses("(push) (declare-subsort V U) (assert (= a v)) (pop) (assert (= a v))", "do not fit");
    refuses("(push) (set-option :global-declarations true)", "while a scope is open");
    reads("(push) (set-option :global-declarations false) (set-option :produce-models true)");
}

#[test]
fn a_law_lives_as_long_as_its_declaration() {
    let swap = "(canonize k (k a b) (k b a))";
    Problem::with("(push) (declare-fun k (U U) U :comm) (pop) (declare-fun k (U U) U)")
        .rejects(swap, "does not make");
    Problem::with("(set-option :global-declarations true) (push) (declare-fun k (U U) U :comm) (pop)")
        .accepts(swap);
}

#[test]
fn subsorts_and_overloads_must_make_sense() {
    let joined = "(declare-fun k (V V) V) (declare-fun k (U U) U :comm) (declare-subsort V U)";
    Problem(format!("{SIGNATURE} {joined}")).accepts("(canonize k (k a b) (k' b a))");
    refuses("(declare-subsort V U) (declare-subsort U V)", "cycle");
    refuses("(declare-subsort Int U)", "only declared sorts");
    refuses("(declare-subsort U Int)", "only declared sorts");
    refuses("(declare-sort W 1) (declare-subsort (W U) U)", "only declared sorts");
    reads("(declare-fun f (Int) Int) (assert p) (declare-subsort V U)");
    reads("(declare-subsort V U) (declare-fun k (V) V) (declare-fun k (U) U) (define-const n V (k v))");
    reads("(declare-subsort V U) (declare-fun k (U) U) (declare-fun k (V) V) (define-const n V (k v))");
    let siblings = "(declare-sort W 0) (declare-const w W) (declare-subsort V U) (declare-subsort W U)";
    reads(&format!("{siblings} (define-const n U (ite p v w))"));
    refuses(&format!("{siblings} (define-const n V (ite p v w))"), "does not have the sort");
    let two_above = "(declare-sort W 0) (declare-subsort V U) (declare-subsort V W)";
    refuses(&format!("{two_above} (declare-fun f (W) W) (assert (is (f v)))"), "no least sort");
    refuses("(declare-subsort V U) (declare-fun f (V) Int)", "not sensible");
    refuses("(declare-fun f (V) Int) (declare-subsort V U)", "not sensible");
    refuses("(declare-fun f (V) V) (assert p) (declare-subsort V U)", "too late");
    refuses("(declare-subsort V U) (declare-fun k (V) Bool) (assert (k a))", "does not take these arguments");
    refuses("(declare-subsort V U) (define-const k V a)", "does not have the sort");
    refuses("(declare-fun f (U) U)", "already declared");
    refuses("(define-fun f ((s V)) V s)", "already declared");
    refuses("(declare-fun k (Int Real) Bool) (declare-fun k (Real Int) Bool) (assert (k 1 1))", "ambiguous");
}

#[test]
fn a_terms_least_sort_follows_the_declarations_in_force() {
    let wide = "(declare-subsort V U) (declare-fun k (U) U) (assert (is (k v)))";
    let narrow = "(declare-fun k (V) V) (define-const n V (k v))";
    reads(&format!("{wide} {narrow}"));
    refuses(&format!("{wide} (push) {narrow} (pop) (define-const n V (k v))"), "does not have the sort");
    let apart = "(declare-sort W 0) (declare-const w W) (declare-subsort V U) (declare-subsort W U)";
    reads(&format!("{apart} (assert (is (ite p v w))) (declare-subsort W V) (define-const n V (ite p v w))"));
}

#[test]
fn only_a_datatype_with_one_constructor_and_no_recursion_is_a_record() {
    for (declaration, is_record) in [
        ("(declare-datatype R ((mk-r (field L))))", true),
        ("(declare-datatypes () ((R (mk-r (field P)))))", true),
        ("(declare-datatypes ((R 0)) (((mk-r (field U)) (other))))", false),
        ("(declare-datatype R ((mk-r (field (Array Int R)))))", false),
        ("(declare-datatypes ((R 0) (S 0)) (((mk-r (field S))) ((none) (some (back R)))))", false),
        ("(declare-datatypes ((R 0) (S 0)) (((mk-r (field S))) ((none) (some (more S)))))", true),
    ] {
        let problem = Problem::with(&format!("{declaration} (declare-const n R)"));
        let message = problem.replay("(canonize records n (make R 0 (select-field R 0 0 n)))").unwrap_err();
        assert_eq!(message == NOT_EMPTY, is_record, "{declaration}: {message}");
    }
}

#[test]
fn datatypes_take_parameters_in_both_syntaxes() {
    for declaration in [
        "(declare-datatypes ((List 1)) ((par (T) ((empty) (more (first T) (rest (List T)))))))",
        "(declare-datatypes (T) ((List empty (more (first T) (rest List)))))",
        "(declare-datatypes (T) ((List (empty) (more (first T) (rest (List T))))))",
    ] {
        let commands = format!("{declaration} (assert (is (first (more a (as empty (List U))))))");
        assert!(asserts(&commands, "(is (select-field (List U) 1 0 (make (List U) 1 a (make (List U) 0))))"));
        refuses(&format!("{declaration} (assert (= (more a (as empty (List V))) list))"), "does not take");
    }
    let two = "(declare-datatype Two (par (T) ((two (one T) (other T)))))";
    for (written, term) in [
        ("(= x (one (two i x)))", "(= x (select-field (Two Real) 0 0 (make (Two Real) 0 (to_real i) x)))"),
        ("(= x (one (two x i)))", "(= x (select-field (Two Real) 0 0 (make (Two Real) 0 x (to_real i))))"),
        ("(= i (one (two i j)))", "(= i (select-field (Two Int) 0 0 (make (Two Int) 0 i j)))"),
        ("(= a (one (two a v)))", "(= a (select-field (Two U) 0 0 (make (Two U) 0 a v)))"),
    ] {
        assert!(asserts(&format!("{two} (declare-subsort V U) (assert {written})"), term), "{written}");
    }
    refuses(&format!("{two} (assert (= pair ((as two P) a b)))"), "does not take");
}

#[test]
fn foreign_symbols_have_their_sorts() {
    reads(
        "(declare-const n (Array Int (_ BitVec 8))) (define-const s RegLan re.all)
         (assert (= (concat (select n i) #b1 #xf) ((_ zero_extend 12) ((_ extract 3 3) (bvadd #x01 (_ bv5 8) #x02)))))
         (assert (= n (store ((as const (Array Int (_ BitVec 8))) #x00) (bv2nat #b1) ((_ int2bv 8) (abs (mod i 2))))))
         (assert (and (bvult #b0 #b1) (= (_ char #x41) \"A\") ((_ divisible 3) i) (is_int x) (str.in_re \"a\" (re.* re.allchar))))",
    );
    for term in [
        "(bvadd #b1 #b11)",
        "((_ extract 0 1) #b11)",
        "((_ repeat 0) #b1)",
        "((_ int2bv 0) i)",
        "(_ bv 8)",
        "(_ bvx 8)",
        "(_ x5 8)",
        "(abs a)",
        "(_ char 65)",
        "((_ extract 1 0) #b1)",
        "(select a i)",
        "(div x y)",
        "(str.len i)",
    ] {
        refuses(&format!("(assert (= {term} {term}))"), "not for these arguments");
    }
    refuses("(assert (= \"A\" ((_ char #x41) a)))", "expected a numeral");
}

#[test]
fn each_standard_symbol_has_the_sort_of_the_standard() {
    const DECLARATIONS: &str =
        "(declare-const s String) (declare-const t RegLan) (declare-const n (_ BitVec 3))";
    for (names, arguments, sort) in [
        ("str.++", "s s s", "String"),
        ("str.len str.to_code str.to_int", "s", "Int"),
        ("str.< str.<= str.prefixof str.suffixof str.contains", "s s", "Bool"),
        ("str.substr", "s i j", "String"),
        ("str.indexof", "s s i", "Int"),
        ("str.replace str.replace_all", "s s s", "String"),
        ("str.replace_re str.replace_re_all", "s t s", "String"),
        ("str.is_digit", "s", "Bool"),
        ("str.from_code str.from_int", "i", "String"),
        ("str.to_re", "s", "RegLan"),
        ("re.++ re.union re.inter re.diff", "t t t", "RegLan"),
        ("re.range", "s s", "RegLan"),
        ("bvnot bvneg", "n", "(_ BitVec 3)"),
        ("bvand bvor bvxor bvnand bvnor bvxnor bvshl bvlshr bvashr", "n n", "(_ BitVec 3)"),
        ("bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod", "n n", "(_ BitVec 3)"),
        ("bvcomp", "n n", "(_ BitVec 1)"),
    ] {
        for name in names.split(' ') {
            reads(&format!("{DECLARATIONS} (define-const k {sort} ({name} {arguments}))"));
            refuses(
                &format!("{DECLARATIONS} (define-const k {sort} ({name} {arguments} a))"),
                "not for these",
            );
        }
    }
    for (function, width) in [
        ("rotate_left 5", 3),
        ("rotate_right 1", 3),
        ("repeat 4", 12),
        ("sign_extend 4", 7),
        ("extract 2 1", 2),
    ] {
        reads(&format!("{DECLARATIONS} (define-const k (_ BitVec {width}) ((_ {function}) n))"));
    }
}

#[test]
fn a_faulty_problem_is_refused_with_its_place() {
    for (commands, cause) in [
        ("(assert a)", "must be of the sort Bool"),
        ("(assert p q)", "too many items"),
        ("(assert)", "too few items"),
        ("(assert (p))", "expected an argument"),
        ("(assert ((_ not) p))", "expected an index"),
        ("(assert (= (_ re.all) re.all))", "expected an index"),
        ("(define-const n Int 1) (define-const k Int (fst pair pair pair))", "does not take these arguments"),
        ("(assert (= a))", "not for these arguments"),
        ("(assert (< a b))", "takes numbers"),
        ("(assert (= 1x 1))", "not a token"),
        ("(assert (= 1. 1))", "not a token"),
        ("(assert (is (as a V)))", "that `as` gives"),
        ("(assert (match list ((nil p) (nil q))))", "do not cover"),
        ("(assert p", "never closed"),
        ("(echo \"", "never closed"),
        (")", "closes nothing"),
        ("(declare-fun k (U U) U :commutes)", "not a law"),
        ("(declare-fun k (U V) U :ac)", "do not allow"),
        ("(declare-fun k (U U) V :ac)", "do not allow"),
        ("(declare-fun k (U U U) U :assoc)", "do not allow"),
        ("(declare-fun k (U) U :comm)", "do not allow"),
        ("(declare-sort U 0)", "already declared"),
        ("(declare-const n (U U))", "takes 0 argument(s)"),
        ("(declare-const n (_ BitVec 0))", "is not declared"),
        ("(declare-datatype R ())", "has no constructor"),
        ("(declare-datatype R (par (T) ((none) (some (more R)))))", "takes 1 argument(s)"),
        ("(declare-datatype R ((mk-r (n U) (n V))))", "already declared"),
        ("(declare-datatypes ((R 0) (S 0)) (((mk-r))))", "not one body for each datatype"),
        ("(declare-datatypes ((R 1)) (((mk-r))))", "another arity"),
        ("(define-funs-rec ((k () U)) (a b))", "not one body for each function"),
        ("(assert ((_ is nil) pair))", "not a constructor of this sort"),
        ("(assert (match pair (((cons s t) p))))", "not a constructor of the matched sort"),
        ("(assert (match pair (((mk s) p))))", "has 2 field(s)"),
        ("(assert (= a (select ((as const (Array U U)) v) a)))", "not for these arguments"),
        ("(assert (= #b2 #b2))", "not a token"),
        ("(assert (= #xg #xg))", "not a token"),
        ("(declare-const ,n U)", "not a token"),
        ("(declare-const [n] U)", "not a token"),
        ("(push +1)", "expected a numeral"),
        ("(declare-fun k (U U) U :unit v)", "does not have the sort"),
    ] {
        refuses(commands, cause);
    }
    let error = verify(&bytes("(check-sat)\n(assert (and |é| ü))", vec![unknown()]), None).unwrap_err();
    assert!(matches!(error, Error::Problem { line: 2, column: 14, .. }), "{error}");
}

#[test]
fn there_is_one_claim_for_each_check() {
    for (problem, checks) in
        [("", 1), ("(exit) (check-sat) (check-sat)", 1), ("(check-sat) (check-sat-assuming ()) (exit)", 2)]
    {
        assert_eq!(verify(&bytes(problem, vec![unknown(); checks]), None).unwrap().len(), checks);
        for claims in [checks - 1, checks + 1] {
            assert_eq!(
                verify(&bytes(problem, vec![unknown(); claims]), None),
                Err(Error::ClaimCount { claims, checks })
            );
        }
    }
}

#[test]
fn the_same_problem_may_be_saved_in_other_ways() {
    let text = "; café\n(check-sat)\n";
    let certificate = bytes(text, vec![unknown()]);
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(bytes));
    for file in [
        text.as_bytes(),
        b"\xef\xbb\xbf; caf\xc3\xa9\r\n(check-sat)\r\n\r\n",
        b"; caf\xe9\r(check-sat)",
        &utf16(u16::to_le_bytes),
        &utf16(u16::to_be_bytes),
    ] {
        assert!(verify(&certificate, Some(file)).is_ok(), "{file:?}");
    }
    for file in ["", "; café (check-sat)", "; café\n(check-sat)\n(check-sat)", "; cafe\n(check-sat)\n"] {
        assert_eq!(verify(&certificate, Some(file.as_bytes())), Err(Error::OtherProblem));
    }
    assert_eq!(
        verify(&certificate, Some(&[utf16(u16::to_le_bytes), vec![b'(']].concat())),
        Err(Error::OtherProblem)
    );
}

#[test]
fn bytes_that_are_no_certificate_are_refused() {
    let certificate =
        bytes("(assert false)", vec![unsat("", "(assert false) (clausify false 0) (resolve () 0 1)")]);
    assert!(verify(&certificate, None).unwrap()[0].is_ok());
    for length in 8..certificate.len() {
        assert_eq!(verify(&certificate[..length], None), Err(Error::Format(FormatError::Truncated)));
    }
    let cause = |bytes: &[u8]| verify(bytes, None).unwrap_err().to_string();
    assert!(cause(&[&certificate[..], &[0]].concat()).contains("bytes follow its end"));
    assert!(cause(b"ACXPROOF\x03\0\0\0").contains("newer format version 3"));
    assert!(cause(b"ACXPROOF\0\0\0\0").contains("unknown format version 0"));
    assert!(cause(b"").contains("not a certificate"));
    assert!(is_certificate(b"ACXPROOF\x02") && !is_certificate(b"ACXPROO"));
    // A string, and then a vector, that claim to have 2^56 items.
    assert!(cause(b"ACXPROOF\x01\0\0\0\xfd\0\0\0\0\0\0\0\x01").contains("cut short"));
    assert!(cause(b"ACXPROOF\x01\0\0\0\0\xfd\0\0\0\0\0\0\0\x01").contains("cut short"));
}

#[test]
fn no_changed_byte_makes_a_refutation_fit_a_satisfiable_neighbour() {
    let declarations = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-fun u (U U) U :ac)";
    let steps = "(assert (= (u a b) a)) (given (u a b) a 0) (canonize identity (u (u a c) b) (u (u a c) b))
                 (ac-match u 2 () (1)) (canonize u (u (u a c) b) (u a c) 3) (conclude 4)
                 (assert (not (= (u (u a c) b) (u a c)))) (resolve () 5 6)";
    let problem = format!("{declarations} (assert (= (u a b) a)) (assert (distinct (u a c b) (u a c)))");
    assert!(outcome(&problem, unsat(declarations, steps)).is_ok());
    let neighbour = problem.replace(":ac", ":assoc");
    let mut certificate = bytes(&neighbour, vec![unsat(declarations, steps)]);
    for place in neighbour.len()..certificate.len() {
        let original = certificate[place];
        for byte in (0..32).chain([250, 251, 252, 253, 255]) {
            certificate[place] = byte;
            assert!(
                !verify(&certificate, Some(neighbour.as_bytes())).is_ok_and(|results| results[0].is_ok())
            );
        }
        certificate[place] = original;
    }
}

#[test]
fn a_selectors_name_may_serve_several_datatypes() {
    let commands = "(declare-datatype R ((mk-r (n Int) (fst U)))) (assert (= (fst pair) (fst (mk-r 0 a))))";
    assert!(asserts(commands, "(= (select-field P 0 0 pair) (select-field R 0 1 (make R 0 0 a)))"));
}

#[test]
fn z3s_own_spellings_are_short_for_standard_terms() {
    for (written, term) in [
        ("(implies p (iff q r))", "(or (not p) (iff q r))"),
        ("(is (if p a b))", "(is (ite p a b))"),
        ("(distinct a)", "true"),
        ("(= x (+ -2 -0.5))", "(= x -5/2)"),
        ("(= i (rem i j))", "(= i (ite (>=:Bool j 0) (mod:Int i j) (- (mod:Int i j))))"),
        ("((_ at-least 1) p q)", "(>=:Bool (+ (ite p 1 0) (ite q 1 0)) 1)"),
        ("((_ pbeq 3 2 5) p q)", "(= (+ (ite p 2 0) (ite q 5 0)) 3)"),
        ("(is ((_ f 0) a))", "(is (f a))"),
        ("((_ is (nil () L)) list)", "(test L 0 list)"),
        ("(forall ((s V) (s U)) (is s))", "(forall (V U) (is ?0:U))"),
        ("(let ((-1 a)) (is -1))", "(is a)"),
    ] {
        assert!(asserts(&format!("(assert {written})"), term), "{written}");
    }
    assert!(asserts("(check-sat p q)", "q"));
    assert!(!asserts("(assert-soft p) (eval p) (check-sat-using (then p)) (assert p)", "p"));
    reads("(declare-fun z ((U) (Seq Float32) (RegEx String) RoundingMode) (_ FloatingPoint 8 24))");
    reads(
        "(declare-const z (Array U V Int)) (assert (= z (store z a (select (as z (Array U (Array V Int))) a))))",
    );
    refuses("(assert (iff a b))", "not declared");
    refuses("(assert (= i |-1|))", "not declared");
    refuses("(assert ((_ pble 1 1) p q))", "one weight for each");
}

#[test]
fn a_numeral_is_real_in_a_logic_of_reals_until_the_script_writes_int() {
    let is_real = |commands: &str| {
        let problem = format!("{commands} (assert (= (as (_ bv0 1) (_ BitVec 1)) ((_ int2bv 1) 1)))");
        !outcome(&problem, unknown()).unwrap_err().contains("not tried")
    };
    assert!(is_real("(set-logic QF_LRA)") && is_real("(set-logic QF_RDL) (reset-assertions)"));
    assert!(!is_real("(set-logic QF_LIRA)") && !is_real("(set-logic NRA) (reset)"));
    assert!(!is_real("(set-logic QF_LRA) (declare-const n Int)"));
}

#[test]
fn version_1_cannot_make_a_sort_of_a_real_numeral_taken_for_an_integer() {
    let problem = "(set-logic LRA) (declare-datatype B (par (T) ((box (in T))))) (assert (= (in (box 1)) 1))";
    let mut certificate = bytes(problem, vec![unknown()]);
    assert!(verify(&certificate, None).is_ok());
    certificate[8..12].copy_from_slice(&1_u32.to_le_bytes());
    assert!(verify(&certificate, None).unwrap_err().to_string().contains("a real numeral for an integer"));
}

#[test]
fn version_1_cannot_choose_a_symbol_by_a_real_numeral_taken_for_an_integer() {
    let named = "(set-logic LRA) (assert (= 1 (! 1 :named one)))";
    for problem in [
        format!("{named} (declare-fun f (Real) Bool) (declare-fun f (Int) Bool) (assert (f one))"),
        format!("{named} (declare-fun abs (Int) Int) (assert (distinct (abs one) (abs 1)))"),
        "(declare-fun f (Real) Bool) (declare-fun f (Int) Bool) (set-logic LRA) (assert (f 1))".into(),
    ] {
        let mut certificate = bytes(&problem, vec![unknown()]);
        assert!(verify(&certificate, None).is_ok());
        certificate[8..12].copy_from_slice(&1_u32.to_le_bytes());
        let error = verify(&certificate, None).unwrap_err().to_string();
        assert!(error.contains("a real numeral for an integer"), "{problem}: {error}");
    }
}

#[test]
fn version_1_may_overload_a_name_on_integers_after_a_numeral_in_a_logic_of_reals() {
    let declared = "(declare-const i Int) (declare-fun f (Real) Bool) (declare-fun f (Int) Bool)";
    let mut certificate =
        bytes(&format!("(set-logic LRA) (assert (= 1 1)) {declared} (assert (f i))"), vec![unknown()]);
    certificate[8..12].copy_from_slice(&1_u32.to_le_bytes());
    assert!(verify(&certificate, None).is_ok());
}

/// Whether the problem is read in version 1, and in the present one.
fn is_read_by_version(problem: &str) -> [bool; 2] {
    [1_u32, 2].map(|version| {
        let mut certificate = bytes(problem, vec![unknown()]);
        certificate[8..12].copy_from_slice(&version.to_le_bytes());
        verify(&certificate, None).is_ok()
    })
}

#[test]
fn the_power_of_two_integers_is_an_integer_except_in_version_1() {
    let taking = |power| format!("(declare-fun f (Int) Bool) (assert (f {power}))");
    assert_eq!(is_read_by_version(&taking("(^ 2 3)")), [false, true]);
    assert_eq!(is_read_by_version(&taking("(^ 2.0 3)")), [false, false]);
    assert_eq!(is_read_by_version("(assert (= (^ 2 3) (^ 2.0 3)))"), [true, true]);
}

#[test]
fn a_namesake_on_reals_does_not_take_the_integers_of_a_theory() {
    for declaration in [
        "(declare-fun div (Real Real) Real)",
        "(define-fun div ((x Real) (y Real)) Real x)",
        "(declare-datatype T ((div (l Real) (r Real))))",
    ] {
        let using = |term| is_read_by_version(&format!("{declaration} (assert (= {term} {term}))"));
        assert_eq!(using("(div 7 2)"), [true, false], "{declaration}");
        assert_eq!(using("(div 7.0 2)"), [true, true], "{declaration}");
    }
    refuses("(declare-fun div (Real Real) Real) (assert (= x (div 8 2 2)))", "is ambiguous");
}

#[test]
fn version_1_ignores_global_decls_only_in_a_text_that_is_now_an_error() {
    let after = |rest| format!("(set-option :global-decls true) (push) (declare-const x Bool) (pop) {rest}");
    assert_eq!(is_read_by_version(&after("(declare-const x Bool)")), [true, false]);
    assert_eq!(is_read_by_version(&after("(assert x)")), [true, true]);
}

#[test]
fn an_index_0_is_refused_where_a_declared_name_and_a_theory_both_take_it() {
    let using = |name| {
        format!(
            "(declare-fun {name} ((_ BitVec 4)) (_ BitVec 4)) (assert (distinct ((_ {name} 0) #x1) ({name} #x1)))"
        )
    };
    reads(&using("recursive"));
    refuses(&using("zero_extend"), "is ambiguous");
    refuses(&using("rotate_left"), "is ambiguous");
}

#[test]
fn a_sort_may_be_named_int_only_in_a_logic_without_integers() {
    reads("(set-logic QF_UF) (declare-sort Int 0) (declare-sort Real 0)");
    refuses("(set-logic QF_UF) (declare-sort Int 0) (declare-const n Int) (assert (= n i))", "do not fit");
    for logic in ["", "(set-logic ALL)", "(set-logic QF_LIA)"] {
        refuses(&format!("{logic} (declare-sort Int 0)"), "already declared");
    }
}

#[test]
fn as_tells_apart_symbols_that_differ_only_in_their_result() {
    assert!(asserts("(declare-const a Int) (assert (is (as a U)))", "(is a)"));
    refuses("(declare-const a Int) (assert (= a i))", "ambiguous");
}

#[test]
fn a_datatype_must_have_a_value() {
    let two = "(declare-datatype Two (par (A B) ((two (one A) (other B)))))";
    for fields in ["(m D)", "(m Int) (n (Two Int D))", "(m (Array Int D))"] {
        refuses(&format!("{two} (declare-datatype D ((make {fields})))"), "has no values");
    }
    refuses("(declare-datatypes () ((D (make (m E))) (E (again (n D)))))", "has no values");
    reads(&format!("{two} (declare-datatypes () ((D (make (m (Two E E)))) (E (again (n D)) end)))"));
}

#[test]
fn a_file_whose_meaning_hangs_on_its_decoding_is_refused() {
    let files: [(&[u8], &str, usize); 4] = [
        (b"(check-sat)\n; a\r(assert false)", "(check-sat)\n; a\n(assert false)", 2),
        (b"(echo \"a\rb\")(echo \"a\nb\")", "(echo \"a\nb\")(echo \"a\nb\")", 2),
        (b"(set-info :a |\r\n|)\n(set-info :a |\n|)", "(set-info :a |\n|)\n(set-info :a |\n|)", 3),
        (b"(set-info :a \xc3\xa9)\n(set-info :a |\xe9|)", "(set-info :a é)\n(set-info :a |é|)", 2),
    ];
    for (file, text, wanted) in files {
        let error = verify(&bytes(text, vec![unknown()]), Some(file)).unwrap_err();
        assert!(matches!(error, Error::Problem { line, .. } if line == wanted), "{text}: {error}");
    }
}

#[test]
fn sequences_collections_and_z3s_own_operators_have_their_sorts() {
    const DECLARATIONS: &str = "(declare-const s (Seq U)) (declare-const t (Set U)) (declare-const m (Bag U))
        (declare-const n (_ BitVec 3))";
    for (names, arguments, sort) in [
        ("seq.rev", "s", "(Seq U)"),
        ("seq.len", "s", "Int"),
        ("seq.nth", "s i", "U"),
        ("seq.at", "s i", "(Seq U)"),
        ("seq.extract", "s i j", "(Seq U)"),
        ("seq.update", "s i s", "(Seq U)"),
        ("seq.contains seq.prefixof seq.suffixof", "s s", "Bool"),
        ("seq.indexof", "s s i", "Int"),
        ("seq.replace seq.replace_all", "s s s", "(Seq U)"),
        ("set.complement", "t", "(Set U)"),
        ("set.is_empty set.is_singleton", "t", "Bool"),
        ("set.choose", "t", "U"),
        ("bag.setof bag.duplicate_removal", "m", "(Bag U)"),
        ("bag.choose", "m", "U"),
        ("bvudiv_i bvurem_i bvsdiv_i bvsrem_i bvsmod_i", "n n", "(_ BitVec 3)"),
        ("bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo", "n n", "Bool"),
        ("bvumul_noovfl bvsmul_noovfl bvsmul_noudfl", "n n", "Bool"),
        ("**", "i j", "Int"),
    ] {
        for name in names.split(' ') {
            reads(&format!("{DECLARATIONS} (define-const k {sort} ({name} {arguments}))"));
            refuses(
                &format!("{DECLARATIONS} (define-const k V ({name} {arguments}))"),
                "does not have the sort",
            );
        }
    }
    refuses(&format!("{DECLARATIONS} (assert (= t (set.xor t t)))"), "`set.xor` is not declared");
}

#[test]
fn a_sort_of_a_theory_has_only_its_own_spellings() {
    for (name, indices) in
        [("Float16", "5 11"), ("Float32", "8 24"), ("Float64", "11 53"), ("Float128", "15 113")]
    {
        reads(&format!("(declare-const n {name}) (define-const k (_ FloatingPoint {indices}) n)"));
    }
    refuses("(declare-const n (Array Int))", "takes 2 argument(s)");
    refuses("(declare-const n (RegEx Int))", "is not declared");
    refuses("(declare-const n (_ Int))", "expected an index");
    refuses("(declare-sort Bool 0)", "already declared");
}

#[test]
fn counts_and_stores_at_several_indices_are_short_for_standard_terms() {
    assert!(asserts("(assert ((_ at-most 1) p q))", "(<=:Bool (+ (ite p 1 0) (ite q 1 0)) 1)"));
    assert!(asserts("(assert ((_ pbge 3 2 5) p q))", "(>=:Bool (+ (ite p 2 0) (ite q 5 0)) 3)"));
    let stores = "(= (store z a v i) (store z a (store (select z a) v i)))";
    sat::accepts(&format!("(declare-const z (Array U V Int)) (assert {stores})"), "");
}

#[test]
fn a_name_that_looks_like_a_literal_is_a_name() {
    assert!(asserts("(define-const -1 Int 5) (assert (= i -1))", "(= i 5)"));
    refuses("(assert (= #b1 |#b1|))", "`#b1` is not declared");
    refuses("(assert (= \"a\" |\"a\"|))", "is not declared");
}

#[test]
fn only_a_declared_name_drops_its_index_and_only_if_that_is_0() {
    refuses("(assert (is ((_ f 1) a)))", "`f` is not declared");
    reads("(assert (= #b1 ((_ zero_extend 0) #b1)))");
    assert_eq!(is_read_by_version("(declare-fun f (Int) Bool) (assert ((_ f 0) 1))"), [false, true]);
}

#[test]
fn as_tells_a_theorys_symbol_from_its_overloaded_namesake() {
    let namesakes = "(declare-fun < (Int Int) Int) (declare-fun < (U U) U)";
    assert!(asserts(&format!("{namesakes} (assert ((as < Bool) i j))"), "(<:Bool i j)"));
}

#[test]
fn every_field_of_a_constructor_needs_a_value() {
    refuses("(declare-datatype D ((make (m D) (n Int))))", "has no values");
}

#[test]
fn version_1_keeps_its_integers_where_they_choose_nothing() {
    let (kept, decimal) = ("(set-logic LRA) (assert (= 1 1))", "(set-logic LRA) (assert (= 1.0 1.0))");
    for problem in [
        format!("{kept} (declare-fun k (Int) Bool) (assert (k 1))"),
        format!("{kept} (declare-fun k (Real) Bool) (declare-fun k (Bool) Bool) (assert (k 1))"),
        format!("{decimal} (declare-fun k (Real) Bool) (declare-fun k (Int) Bool) (assert (k 1))"),
        "(declare-const t (Array Int Bool)) (assert (= t (store t 1 true)))".into(),
    ] {
        assert_eq!(is_read_by_version(&problem), [true, true], "{problem}");
    }
    reads("(declare-const t (Array Int U)) (set-logic LRA) (assert (= t (store t i a)))");
}

#[test]
fn version_1_is_upgraded_to_reals_only_for_a_datatype_in_a_logic_of_reals() {
    let datatype = "(declare-datatype B (par (T) ((box (in T)))))";
    let (absurd, empty) = ("(<:Bool (div:Int 1 1) (div:Int 1 1))", "(standard set.empty (Set Int))");
    let steps =
        format!("(assert {absurd}) (suppose {empty} {empty}) (farkas (((not {absurd}) 1))) (resolve () 0 2)");
    for start in [datatype, "(set-logic LRA)", &format!("(set-logic LRA) {datatype} (declare-const n Int)")] {
        let certificate = version_1(&format!("{start} (assert (< (div 1 1) (div 1 1)))"), "", &steps);
        assert_eq!(verify(&certificate, None), Ok(vec![Ok(Verified::Unsat)]), "{start}");
    }
}

#[test]
fn a_certificate_holds_the_decoded_text_and_not_the_bytes_of_its_file() {
    for file in ["; a\r(assert false)", "\u{feff}(assert false)"] {
        assert_eq!(verify(&bytes(file, vec![unknown()]), Some(file.as_bytes())), Err(Error::OtherProblem));
    }
}

#[test]
fn no_comment_or_empty_string_hides_that_a_file_is_ambiguous() {
    for start in ["; \"\n", "(echo \"\")\n"] {
        let file = format!("{start}(echo \"a\rb\")(echo \"a\nb\")");
        let error = verify(&bytes(&file.replace('\r', "\n"), vec![unknown()]), Some(file.as_bytes()));
        assert!(matches!(error, Err(Error::Problem { line: 3, .. })), "{start}: {error:?}");
    }
}

#[test]
fn version_1_is_refused_only_for_an_integer_in_a_logic_of_reals() {
    let (constant, overloads) =
        ("(declare-const n Int)", "(declare-fun k (Int) Bool) (declare-fun k (Real) Bool)");
    for (problem, expected) in [
        (format!("{overloads} (declare-fun l (Int) Bool) (set-logic LRA) (assert (l 1))"), [true, false]),
        (format!("{constant} {overloads} (set-logic LRA) (assert (k n))"), [false, true]),
        (format!("{constant} (set-logic LRA) (assert (= n (! n :named m)))"), [false, true]),
        ("(assert (= 1 (! 1 :named m)))".into(), [true, true]),
        ("(set-logic LRA) (assert (! true :named m))".into(), [true, true]),
    ] {
        assert_eq!(is_read_by_version(&problem), expected, "{problem}");
    }
}

#[test]
fn a_namesake_is_not_ambiguous_if_the_theory_would_convert_too() {
    reads("(declare-fun to_int (Real) Bool) (assert (to_int 1))");
}

#[test]
fn a_quoted_symbol_ends_at_its_bar_even_before_a_string() {
    assert!(asserts("(set-info :a |x|\"y\") (assert false) (set-info :b |z|)", "false"));
}

#[test]
fn a_command_ends_at_its_own_parenthesis() {
    for command in ["(push)", "(assert ((_ is nil) list))", "(assert (as p Bool))"] {
        refuses(&format!("{command})"), "closes nothing");
    }
    refuses("(declare-const n U U)", "too many items");
}
