//! Convergent systems.

use acx_check::Verified;
use acx_check::format::{Claim, Derivation, Precedence, System};

use crate::notation::{SIGNATURE, Tree, Writer, assert_rejected, outcome, parse};

/// Each of the `equations`, `LEFT RIGHT`, is asserted, and is step 2n + 1 of the derivation, before `steps`.
/// Entries are `(rules PREMISE...)`, `(joins LEFT RIGHT)`, and `(SYMBOL FACTORS UNIT?)` for a precedence.
pub fn claim(commands: &str, equations: &[&str], steps: &str, entries: &str) -> (String, Claim) {
    let assertions = String::from_iter(equations.iter().map(|sides| format!("(assert (= {sides}))")));
    let given =
        (0..).zip(equations).map(|(n, sides)| format!("(assert (= {sides})) (given {sides} {})", 2 * n));
    let problem = format!("{SIGNATURE} {commands} {}", assertions.replace("make P 0", "mk"));
    let (mut writer, mut system) = (Writer::new(&problem), System::default());
    let steps = writer.steps(&(String::from_iter(given) + steps));
    for entry in parse(entries) {
        match (entry.word(), entry.rest()) {
            ("rules", rules) => system.rules = rules.iter().map(Tree::premise).collect(),
            ("joins", [left, right]) => system.joins.push((writer.term(left), writer.term(right))),
            (symbol, rest) => system.precedences.push(Precedence {
                symbol: writer.head(symbol),
                factors: writer.terms(rest[0].items()),
                unit: rest.get(1).map(Tree::premise),
            }),
        }
    }
    (
        problem,
        Claim::Convergent(System { derivation: Derivation { language: writer.language, steps }, ..system }),
    )
}

fn check(commands: &str, equations: &[&str], steps: &str, entries: &str) -> Result<Verified, String> {
    let (problem, claim) = claim(commands, equations, steps, entries);
    outcome(&problem, claim)
}

#[track_caller]
fn assert_rules(outcome: Result<Verified, String>, text: &str, left_aside: usize) {
    let Ok(Verified::Convergent(rules)) = outcome else { panic!("{outcome:?}") };
    assert_eq!((rules.text().unwrap(), rules.left_aside()), (text, left_aside));
}

const AC: &str = "(declare-fun u (U U) U :ac)";
const OVERLAPPING: [&str; 2] = ["(u a b) d", "(u c a) e"];
const DEDUCE: &str = "(critical-pair u 3 1 0)";

#[test]
fn a_completed_system_is_verified_and_printed() {
    let entries = "(rules 1 3 4) (u (a b c d e)) (joins (f (u (u a b) c)) (f (u b e)))";
    assert_rules(
        check(AC, &OVERLAPPING, DEDUCE, entries),
        "(u a b) -> d\n(u a c) -> e\n(u b e) -> (u c d)\n",
        0,
    );
}

#[test]
fn a_system_must_be_complete_decreasing_and_confluent() {
    for (entries, reason) in [
        ("(rules 1) (u (a b c d e))", "equation 2 have different normal forms"),
        ("(rules 1 3) (u (a b c d e))", "a critical pair does not join"),
        ("(rules 1 3 ~4) (u (a b c d e))", "does not decrease"),
        ("(rules 1 3 4) (u (a b c e d))", "does not decrease"),
        ("(rules 1 3 4) (u (a b c d e)) (joins (u a a) a)", "different normal forms"),
        ("(rules 1 3 4) (u (a b c d e)) (joins (ite p a a) (ite p a a))", "not plain"),
        ("(rules 1 3 4) (u (a b c d e)) (joins (ite p a a) a)", "not plain"),
        ("(rules 1 3 4) (u (a b c d e)) (joins a (ite p a a))", "not plain"),
        ("(rules 1 3 4) (u (a b c d))", "not in the precedence"),
        ("(rules 1 3 4)", "has no precedence"),
        ("(rules 1 3 4) (u (a b c d e)) (u ())", "two precedences"),
        ("(rules 1 3 4) (u (a b c d e a))", "one canonical form"),
        ("(rules 1 3 4) (u (a b c d e (f a)))", "must be a value"),
        ("(rules 1 3 4) (u (a b c d e v))", "not of its symbol's kind"),
        ("(rules 1 3 4) (u (a b c d e)) (g ())", "not associative"),
        ("(rules 1 3 4) (u (a b c d e) 1)", "value of its symbol's unit"),
        ("(rules 0)", "does not yield an equation"),
    ] {
        assert_rejected(check(AC, &OVERLAPPING, DEDUCE, entries), reason);
    }
    assert_rejected(
        check(AC, &["b a"], "(ac-match u 1 () ())", "(rules 2) (u (a b))"),
        "fewer than two factors",
    );
}

#[test]
fn rules_rest_on_the_equations_alone() {
    assert_rejected(check("", &[], "(suppose b a)", "(rules 0)"), "rests on a hypothesis");
    assert_rejected(check("", &[], "(suppose b a) (transitivity 0)", "(rules 1)"), "rests on a hypothesis");
    let by_cases = "(assert (or (= a b))) (clausify (or (= a b)) 0) (resolve ((= a b)) 0 1) (given b a 2)";
    assert_rejected(
        check("(assert (or (= a b)))", &[], by_cases, "(rules 3)"),
        "step 3: what is given is not an equation",
    );
    assert_rejected(check("", &[], "(skolemize (forall (U) p))", ""), "cannot rest on a quantifier");
    assert_rejected(check("", &[], "(symmetry c a b)", ""), "cannot rest on a symmetry");
    assert_rejected(check("", &[], "(instantiate (forall (U) p) a)", ""), "cannot rest on a quantifier");
    assert_rejected(check("", &["(ite p a b) c"], "", ""), "not an equation of the problem");
    let conjunct =
        "(assert (and p (= a b))) (clausify (and p (= a b)) 1) (resolve ((= a b)) 0 1) (given b a 2)";
    assert_rules(check("(assert (and p (= a b)))", &[], conjunct, "(rules 3)"), "b -> a\n", 1);
}

#[test]
fn other_assertions_are_counted() {
    let commands = "(declare-fun m (U U) U :comm) (assert true) (assert (distinct a b)) (assert (= list nil))
                    (assert (forall ((z U)) (= a b))) (assert (= (* i i) j)) (assert (= p q))";
    assert_rules(check(commands, &[], "", ""), "", 5);
    for (commands, left_aside) in [
        ("(assert (= a (ite p b c)))", 1),
        ("(assert (forall ((z U)) (and (= z a) (= b c))))", 1),
        (
            "(declare-datatype R ((mk-r (n Int) (bit Bool)))) (declare-const s R) (assert (= s s (mk-r 0 p)))",
            1,
        ),
        (
            "(declare-datatype R ((mk-r (n Int) (bit Bool)))) (declare-const s R) (declare-const t R) (assert (= s t))",
            1,
        ),
        ("(declare-datatype R ((mk-r))) (declare-const s R) (assert (= s mk-r))", 1),
        ("(declare-fun k (Bool Bool) Bool :ac :unit p)", 0),
        ("(declare-fun k (U U) U :assoc :idem)", 1),
        ("(assert (forall ((z U)) (= z z)))", 0),
    ] {
        assert_rules(check(commands, &[], "", ""), "", left_aside);
    }
}

#[test]
fn rules_between_terms_go_to_values_and_do_not_overlap() {
    let both = "(rules 1 3)";
    assert_rules(
        check("", &["(f a) c", "b a"], "", "(rules 1 3) (joins (g (f b) b) (g c a))"),
        "(f a) -> c\nb -> a\n",
        0,
    );
    for equations in [
        ["(f b) c", "b a"],
        ["c b", "b a"],
        ["a b", "b a"],
        ["a (f b)", "c d"],
        ["(f (f a)) b", "c d"],
        ["i (+ i 0)", "c d"],
    ] {
        assert_rejected(check("", &equations, "", both), "must be a value");
    }
    for equations in [["c a", "c b"], ["(h (+ i j)) 1", "(h (+ j i)) 2"], ["(m a b) c", "(m b a) d"]] {
        assert_rejected(check("(declare-fun m (U U) U :comm)", &equations, "", both), "the same left side");
    }
    assert_rejected(check("", &["(+ i 1) j"], "", "(rules 1)"), "no constant or application");
    assert_rejected(check("", &["i j"], "(solve (1 1))", "(rules 2)"), "not an equation between terms");
    assert_rejected(check("", &[], "(canonize identity (is a) (is a))", "(rules 0)"), "not plain");
    assert_rejected(check("", &["1 2"], "", ""), "different normal forms");
    assert_rejected(check("(declare-fun u (L L) L :ac)", &[], "", "(u (list))"), "must be a value");
}

#[test]
fn normal_forms_know_arithmetic_and_records() {
    let solved = "(solve (1 1/3)) (canonize arithmetic x (+ (* -1/3 y) 2.0) 2)";
    let joins =
        "(rules 3) (joins (- (* 6.0 x) 12.0) (* -2.0 y)) (joins (h (- (+ i j) j)) (h i)) (joins (- i i) 0)";
    assert_rules(
        check("", &["(+ (* 3.0 x) y) 6.0"], solved, joins),
        "x -> (+ (* (- (/ 1.0 3.0)) y) 2.0)\n",
        0,
    );
    let entries = "(rules 1) (joins (select-field P 0 1 pair) b)
                   (joins (make P 0 (select-field P 0 0 other) (select-field P 0 1 other)) other)";
    assert_rules(
        check("(declare-const other P)", &["pair (make P 0 a b)"], "", entries),
        "pair -> (mk a b)\n",
        0,
    );
    let swapped = "(joins (make P 0 (select-field P 0 1 pair) (select-field P 0 0 pair)) pair)";
    assert_rejected(check("", &[], "", swapped), "different normal forms");
    let product_in_sum =
        "(joins (u i (+ (u j j) 0)) (u j (u j i))) (joins (+ (to_real i) x) (+ x (to_real (* 1 i))))";
    assert_rules(check("(declare-fun u (Int Int) Int :ac)", &[], "", product_in_sum), "", 0);
}

#[test]
fn a_unit_has_a_value_that_is_no_factor() {
    let set = "(declare-fun u (U U) U :ac :idem :unit e)";
    let entries =
        "(rules 1) (u (a) 1) (joins (u (u a d) a) a) (joins (u d e) d) (joins (u (f a) (f a)) (f a))";
    assert_rules(check(set, &["e d"], "", entries), "e -> d\n", 0);
    let merged = "(rules 1) (u () 1) (joins (u (f e) (u (f a) (f d))) (u (f a) (f d)))";
    assert_rules(check(set, &["e d"], "", merged), "e -> d\n", 0);
    let inverse = "(declare-fun u (U U) U :assoc :unit e)";
    assert_rules(
        check(inverse, &["(u b a) e"], "(canonize identity e e)", "(rules 1) (u (a b) 2)"),
        "(u b a) -> e\n",
        0,
    );
    for (steps, entries, reason) in [
        ("", "(rules 1)", "has no precedence"),
        ("", "(rules 1) (u ())", "value of its symbol's unit"),
        ("", "(rules 1) (u () ~1)", "value of its symbol's unit"),
        ("", "(rules 1) (u (d) 1)", "the value of a unit is a factor"),
        ("", "(u () 1)", "not its normal form"),
        ("(canonize identity e e)", "(rules 1) (u () 2)", "must be a value"),
        ("(suppose e d)", "(rules 1) (u () 2)", "rests on a hypothesis"),
    ] {
        assert_rejected(check(set, &["e d"], steps, entries), reason);
    }
}

#[test]
fn names_are_fresh_and_cannot_pass_for_other_text() {
    let steps = "(extension (name @k1 (f a))) (extension (name @k2 (u (u a b) (u c a)))) (extension (name @k3 (- i -2)))";
    let text = "; @k1 stands for (f a)\n; @k2 stands for (u a b c a)\n; @k3 stands for (- i (- 2)), a parameter for Int\n(f a) -> @k1\n";
    assert_rules(check(AC, &[], steps, "(rules ~0)"), text, 0);
    let field = "(extension (name @k (select-field P 0 1 pair)))";
    assert_rules(check("", &[], field, ""), "; @k stands for (snd pair)\n", 0);
    let twice = "(extension (name @k 2)) (extension (name @k (+ 1 1)))";
    assert_rules(check("", &[], twice, ""), "; @k stands for 2\n", 0);
    for (commands, steps, reason) in [
        ("(declare-const @k U)", "(extension (name @k a))", "is declared in the problem"),
        ("(define-fun @k () U a)", "(extension (name @k a))", "is declared in the problem"),
        ("", "(extension (name @k a)) (extension (name @k b))", "stands for two terms"),
        ("", "(extension (name + a))", "not @ and a simple symbol"),
        ("", "(extension (name @|k a))", "not @ and a simple symbol"),
        ("", "(extension (name @\u{202e}k a))", "not @ and a simple symbol"),
        ("", "(extension (name @k (ite p a b)))", "not plain"),
    ] {
        assert_rejected(check(commands, &[], steps, ""), reason);
    }
}

#[test]
fn printed_names_are_quoted_and_hold_no_control_character() {
    let (problem, claim) =
        claim("(declare-const one U) (declare-const two U)", &["one two"], "", "(rules 1)");
    let Claim::Convergent(mut system) = claim else { unreachable!() };
    for head in &mut system.derivation.language.heads {
        if let acx_check::format::Head::Function { name, .. } = head {
            *name = if name == "one" { "let" } else { "x\n\u{1b}[2J" }.into();
        }
    }
    let problem = problem.replace("one", "|let|").replace("two", "|x\n\u{1b}[2J|");
    assert_rules(outcome(&problem, Claim::Convergent(system)), "|let| -> |x\\u{a}\\u{1b}[2J|\n", 0);
}

#[test]
fn rules_that_would_be_read_as_others_have_no_text() {
    let has_text = |commands: &str, equations: &[&str], steps: &str, entries: &str| {
        let outcome = check(commands, equations, steps, entries);
        let Ok(Verified::Convergent(rules)) = outcome else { panic!("{outcome:?}") };
        rules.text().is_some()
    };
    // The problem says nothing of its own `*`, so `j -> (* 2 i)` would be false.
    let doubled = "(canonize arithmetic j (* 2 i) 1)";
    for (commands, expected) in [
        ("(declare-fun * (Int Int) Int)", false),
        ("(declare-fun * (Real Real) Real)", false),
        ("(define-fun * ((s Int) (t Int)) Int 0)", false),
        ("(declare-fun * (Int U) U)", true),
    ] {
        assert_eq!(has_text(commands, &["j (+ i i)"], doubled, "(rules 2)"), expected, "{commands}");
    }
    for (name, term) in [
        ("+", "(+ x y)"),
        ("-", "(- x y)"),
        ("-", "-1.0"),
        ("/", "(/ x 2.0)"),
        ("/", "1/2"),
        ("to_real", "(to_real i)"),
    ] {
        let steps = format!("(extension (name @k {term}))");
        assert!(has_text("", &[], &steps, ""));
        assert!(!has_text(&format!("(declare-fun {name} (Real Real) Real)"), &[], &steps, ""), "{term}");
    }
    let overloaded = format!("{AC} (declare-fun u (U U U) U)");
    for (product, expected) in [("(u a b)", true), ("(u a a)", true), ("(u a (u a b))", false)] {
        assert_eq!(has_text(&overloaded, &[&format!("{product} c")], "", "(rules 1) (u (a b c))"), expected);
        assert_eq!(has_text(&overloaded, &[], &format!("(extension (name @k {product}))"), ""), expected);
    }
    let escape = r"x\u{a}";
    let (problem, claim) =
        claim(&format!("(declare-const {escape} U)"), &[&format!("{escape} a")], "", "(rules 1)");
    let outcome = outcome(&problem.replace(escape, &format!("|{escape}|")), claim);
    assert!(matches!(outcome, Ok(Verified::Convergent(rules)) if rules.text().is_none()));
}

#[test]
fn a_bare_constructor_is_not_printed_where_its_instance_chooses_the_symbol() {
    let has_text = |commands: &str, written: &str, term: &str| {
        let commands = format!(
            "(declare-datatype T (par (X) ((tag (val Int))))) (declare-const t (T U)) (declare-fun k ((T U)) U)
             {commands} (assert (= {written} a))"
        );
        let steps = format!("(assert (= {term} a)) (given {term} a 0)");
        let Ok(Verified::Convergent(rules)) = check(&commands, &[], &steps, "(rules 1)") else {
            panic!("{term}")
        };
        rules.text().is_some()
    };
    let (written, term) = ("(k ((as tag (T U)) 0))", "(k (make (T U) 0 0))");
    assert!(has_text("", written, term));
    assert!(!has_text("(declare-fun k ((T V)) U)", written, term));
    assert!(has_text("(declare-fun k ((T V)) U)", "(k t)", "(k t)"));
    assert!(has_text("(declare-fun k ((T U) P) U)", "(k t (mk b c))", "(k' t (make P 0 b c))"));
    assert!(has_text(
        "(declare-fun k (U) U) (declare-fun n ((T U)) U)",
        &written.replace("k", "n"),
        &term.replace("(k", "(n")
    ));
}

#[test]
fn a_product_of_one_symbol_is_one_factor_of_another() {
    let both = format!("{AC} (declare-fun t (U U) U :ac)");
    assert_rules(check(&both, &[], "", "(joins (u (t a b) c) (u c (t b a)))"), "", 0);
    // The first pair gives `a` and `b` the same numbers under both symbols.
    let entries = "(joins (u a b) (u a b)) (joins (u (t a b) c) (u (u a b) c))";
    assert_rejected(check(&both, &[], "", entries), "different normal forms");
}

#[test]
fn only_a_plain_word_is_printed_without_bars() {
    for (name, printed) in [
        ("1st", "|1st|"),
        ("get-model", "|get-model|"),
        ("p∧q", "|p∧q|"),
        ("p\u{202e}", "|p\\u{202e}|"),
        ("größe-1", "größe-1"),
    ] {
        let (problem, claim) =
            claim(&format!("(declare-const {name} Int)"), &[&format!("{name} 1")], "", "(rules 1)");
        assert_rules(
            outcome(&problem.replace(name, &format!("|{name}|")), claim),
            &format!("{printed} -> 1\n"),
            0,
        );
    }
}
