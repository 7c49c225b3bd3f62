//! Deep and large input: it works up to a limit, and is refused by name beyond.

use acx_check::format::{Claim, Derivation, Model, Precedence, Step, System, Table, Term, Value};
use acx_check::{Verified, verify};

use crate::notation::{NOT_EMPTY, Problem, SIGNATURE, Writer, assert_rejected, bytes, outcome, parse, unsat};

const DEEP: usize = 200_000;

fn nested(open: &str, core: &str, depth: usize) -> String {
    let close = ")".repeat(open.matches('(').count() - open.matches(')').count());
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

fn read(commands: &str) -> Result<Verified, String> {
    outcome(&format!("{SIGNATURE} {commands}"), Claim::Unknown { reason: "it was read".into() })
}

/// Lists a term without looking for it first, which would be quadratic.
fn apply(writer: &mut Writer, head: u32, arguments: Vec<u32>) -> u32 {
    writer.language.terms.push(Term { head, arguments });
    writer.language.terms.len() as u32 - 1
}

/// A system without rules, with one name for `term`.
fn naming(mut writer: Writer, term: u32) -> System {
    writer.language.heads.push(acx_check::format::Head::Name { name: "@k".into() });
    let name = writer.language.heads.len() as u32 - 1;
    apply(&mut writer, name, vec![term]);
    System { derivation: Derivation { language: writer.language, steps: Vec::new() }, ..System::default() }
}

/// Applies `symbol` to `arity` copies of the term before, `depth` times over.
fn tower(writer: &mut Writer, symbol: &str, arity: usize, base: &str, depth: usize) -> u32 {
    let (head, mut term) = (writer.head(symbol), writer.term(&parse(base)[0]));
    for _ in 0..depth {
        term = apply(writer, head, vec![term; arity]);
    }
    term
}

#[test]
fn deep_terms_are_read_substituted_and_sorted() {
    for commands in [
        format!("(assert {})", nested("(let ((p (not p))) ", "p", DEEP)),
        format!("(define-fun k ((s U)) U {}) (assert (is (k a)))", nested("(f ", "s", DEEP)),
        format!("(declare-subsort V U) (assert (is {}))", nested("(! (ite p a ", "v", DEEP)),
    ] {
        assert_rejected(read(&commands), "it was read");
    }
}

#[test]
fn deep_terms_are_evaluated() {
    let problem = format!(
        "{SIGNATURE} (assert {})",
        nested("(and true ", &format!("(= a {})", nested("(f ", "a", DEEP)), DEEP)
    );
    let mut writer = Writer::new(SIGNATURE);
    let tables = vec![
        Table { symbol: writer.head("a"), rows: vec![0] },
        Table { symbol: writer.head("f"), rows: vec![0, 0] },
    ];
    let model =
        Model { language: writer.language, values: vec![Value::Element(0)], tables, ..Model::default() };
    assert_eq!(outcome(&problem, Claim::Sat(model)), Ok(Verified::Sat));
}

/// So many terms that some share a hash, and the table of terms grows many times.
#[test]
fn many_terms_stay_apart_and_are_found_again() {
    let numbers = String::from_iter((0..300_000).map(|number| format!("{number} ")));
    let problem = format!("(assert (= 0 0)) (assert (distinct {numbers}))");
    assert_eq!(outcome(&problem, Claim::Sat(Model::default())), Ok(Verified::Sat));
    assert_rejected(outcome(&problem, unsat("", "(assert (= 0 0))")), NOT_EMPTY);
}

/// The length of the text of a system with one name, for a tower that also joins with itself.
fn printed_length(symbol: &str, arity: usize, depth: usize) -> Option<usize> {
    let mut writer = Writer::new(SIGNATURE);
    let term = tower(&mut writer, symbol, arity, "a", depth);
    let system = System { joins: vec![(term, term)], ..naming(writer, term) };
    let Ok(Verified::Convergent(rules)) = outcome(SIGNATURE, Claim::Convergent(system)) else { panic!() };
    rules.text().map(str::len)
}

#[test]
fn deep_terms_are_normalized_and_printed_unless_too_long() {
    assert_eq!(printed_length("f", 1, DEEP), Some("; @k stands for a\n".len() + 4 * DEEP));
    assert_eq!(printed_length("g", 2, 100), None);
}

/// Compares a term that doubles `base` so many times with itself, by a theory.
fn canonize_doubled(symbol: &str, base: &str, theory: &str, depth: usize) -> Result<Verified, String> {
    let problem = Problem::with("").0;
    let mut writer = Writer::new(&problem);
    let mut steps = writer.steps(&format!("(canonize {theory} {base} {base})"));
    let term = tower(&mut writer, symbol, 2, base, depth);
    if let Step::Canonize { left, right, .. } = &mut steps[0] {
        (*left, *right) = (term, term);
    }
    outcome(&problem, Claim::Unsat(Derivation { language: writer.language, steps }))
}

#[test]
fn shared_terms_are_counted_and_not_unfolded() {
    assert_rejected(canonize_doubled("u", "a", "u", 63), NOT_EMPTY);
    assert_rejected(canonize_doubled("u", "a", "u", 64), "limit of 64 bits");
    assert_rejected(canonize_doubled("set", "a", "set", 200), NOT_EMPTY);
    assert_rejected(canonize_doubled("w", "a", "w", 19), NOT_EMPTY);
    assert_rejected(canonize_doubled("w", "a", "w", 200), "limit of 1000000 factors in a word");
    assert_rejected(canonize_doubled("*", "2", "arithmetic", 200), "bits in a computed number");
}

#[test]
fn a_long_chain_of_hypotheses_is_discharged_at_once() {
    let mut writer = Writer::new(SIGNATURE);
    let mut steps = writer.steps("(suppose a a)");
    for _ in 0..DEEP {
        let last = 2 * (steps.len() as u32 - 1);
        steps.extend([steps[0].clone(), Step::Transitivity { chain: vec![last, last + 2, last] }]);
    }
    steps.push(Step::Conclude { equation: 2 * (steps.len() as u32 - 1) });
    assert_rejected(
        outcome(SIGNATURE, Claim::Unsat(Derivation { language: writer.language, steps })),
        NOT_EMPTY,
    );
}

#[test]
fn the_reader_names_each_limit() {
    let quantifiers = |depth| format!("(assert {})", nested("(exists ((s U)) (not ", "p", depth));
    let sort = |depth| {
        format!(
            "(declare-sort W 1) (define-sort X (T) {}) (declare-const n (X U))",
            nested("(W ", "T", depth)
        )
    };
    let numeral = |digits| format!("(assert (= i {}))", "9".repeat(digits));
    for commands in [quantifiers(1000), quantifiers(1).repeat(1001), sort(1000), numeral(100_000)] {
        assert_rejected(read(&commands), "it was read");
    }
    let doubling =
        String::from_iter((1..20).map(|n| format!("(define-sort S{n} () (Array S{0} S{0}))", n - 1)));
    for (commands, limit) in [
        (quantifiers(1001), "1000 nested quantifiers"),
        (sort(1001), "1000 levels of nesting in a sort"),
        (sort(DEEP), "1000 levels of nesting in a sort"),
        (format!("(define-sort S0 () U) {doubling}"), "100000 nodes in a sort"),
        (numeral(100_001), "100000 digits"),
        (
            String::from_iter((0..=1000).map(|n| format!("(declare-sort W{n} 0) (declare-fun k (W{n}) U)"))),
            "1000 declarations of one name",
        ),
        (
            String::from_iter((0..=2000).map(|n| format!("(declare-sort W{n} 0) (declare-subsort W{n} U)"))),
            "2000 subsort declarations",
        ),
        (
            format!(
                "(assert (let ((x 4294967296.0)) {}))",
                nested("(let ((x (* x x))) ", "(= y (/ x (+ x 1)))", 15)
            ),
            "700000 bits in both parts",
        ),
        ("(".repeat(2_000_001), "2000000 levels of nesting"),
    ] {
        assert_rejected(read(&commands), limit);
    }
}

#[test]
fn expansion_has_a_budget() {
    let body = format!("(or {})", "s ".repeat(40_000));
    let commands = format!("(define-fun k ((s Bool)) Bool {body}) (assert (and {}))", "(k p) ".repeat(2_200));
    assert_rejected(read(&commands), "20000000 terms from define-fun");
    let wide = format!("(clausify (not (distinct {})) 0)", "a ".repeat(7_000));
    Problem::with("").rejects(&wide, "20000000 terms");
}

#[test]
fn facts_have_a_budget() {
    let mut writer = Writer::new(SIGNATURE);
    let wide = writer.steps(&format!("(clausify (or {}) 0)", "p ".repeat(50_063)));
    let steps = vec![wide[0].clone(); 1_001];
    let outcome = outcome(SIGNATURE, Claim::Unsat(Derivation { language: writer.language, steps }));
    assert_rejected(outcome, "step 1000: past the limit of 50000000 items in facts");
}

#[test]
fn copies_of_a_large_number_have_a_budget() {
    let large = |body: &str| format!("(let ((i 4294967296)) {})", nested("(let ((i (* i i))) ", body, 14));
    assert_rejected(
        read(&format!("(assert {})", large(&format!("(= j (+ j {}))", "(- i) ".repeat(6_000))))),
        "20000000 terms",
    );
    let atoms = String::from_iter((0..5_000).map(|n| format!("(h {n}) ")));
    let problem = format!("{SIGNATURE} (assert {})", large(&format!("(= j (* i (+ {atoms})))")));
    assert_rejected(outcome(&problem, Claim::Convergent(System::default())), "large numbers in one sum");
    // Only the coefficients that the sum still holds count.
    for sum in [format!("(+ {})", "j ".repeat(5_000)), nested("(- ", "j", 5_000)] {
        let problem = format!("{SIGNATURE} (assert {})", large(&format!("(= 1 (* i {sum}))")));
        assert_rejected(outcome(&problem, Claim::Convergent(System::default())), "different normal forms");
    }
}

#[test]
fn sorts_have_a_budget() {
    let widths = String::from_iter((1..2_000_000).map(|width| format!("(_ BitVec {width})")));
    assert_rejected(read(&format!("(declare-fun k ({widths}) U)")), "limit of 2000000 sorts");
    let doubling = (1..16).map(|n| format!("(define-sort S{n} (T) (Array (S{0} T) (S{0} T)))", n - 1));
    let commands = format!(
        "(define-sort S0 (T) T) {} (declare-fun k ({}) U)",
        String::from_iter(doubling),
        "(S15 U)".repeat(310)
    );
    assert_rejected(read(&commands), "20000000 nodes from sorts with parameters");
}

#[test]
fn rewriting_has_a_budget() {
    // Each 0 has to pass each 1.
    let problem = format!(
        "(declare-fun u (U U) U :assoc) (assert (= a (u {}{})))",
        "b ".repeat(4_500),
        "a ".repeat(4_500)
    );
    let entries = "(a #0) (b #1) (semigroup u (1 1) ((1 0) (0 1)) (#0 (0) #1 (1)))";
    assert_rejected(crate::sat::check(&problem, entries), "20000000 rewrites");
    let doubled = nested("(let ((a (u a a))) ", "a", 19);
    let (problem, entries) = (
        format!("(declare-fun u (U U) U :assoc) (assert (= a {doubled}))"),
        "(a #0) (semigroup u (1) () (#0 (0 0)))",
    );
    assert_rejected(crate::sat::check(&problem, entries), "1000000 factors in a word");
    // The rule can be applied only once at a time, and so counts down from 2^25.
    let problem = format!(
        "(declare-fun u (U U) U :ac) (assert (= a (u b {})))",
        nested("(let ((a (u a a))) ", "a", 25)
    );
    let entries = "(a #0) (b #1) (semigroup u (1 1) ((0 1) (1)) (#0 (0) #1 (1)))";
    assert_rejected(crate::sat::check(&problem, entries), "20000000 rewrites");
}

const WORDS: &str =
    "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (declare-fun w (U U) U :assoc)";

/// Checks the system that lists so many times the rule from 2^`doublings` letters `a` to one.
fn power_rule(doublings: usize, copies: usize) -> Result<Verified, String> {
    let problem = format!("{WORDS} (assert (= a {}))", nested("(let ((a (w a a))) ", "a", doublings));
    let mut writer = Writer::new(WORDS);
    let (power, letter) = (tower(&mut writer, "w", 2, "a", doublings), tower(&mut writer, "w", 2, "a", 0));
    let precedences = vec![Precedence { symbol: writer.head("w"), factors: vec![letter], unit: None }];
    let head = writer.head("=");
    let term = apply(&mut writer, head, vec![power, letter]);
    let steps = vec![Step::Assert { term }, Step::Given { left: power, right: letter, unit: 0 }];
    let derivation = Derivation { language: writer.language, steps };
    let system = System { derivation, rules: vec![2; copies], precedences, joins: Vec::new() };
    outcome(&problem, Claim::Convergent(system))
}

#[test]
fn long_rules_from_few_bytes_have_a_budget() {
    assert!(power_rule(8, 1).is_ok());
    assert_rejected(power_rule(16, 1), "1000000000 letters read");
    assert_rejected(power_rule(16, 80), "20000000 terms");
}

#[test]
fn long_words_inside_each_other_have_a_budget() {
    let doubled = nested("(let ((a (w a a))) ", "a", 19);
    let problem = format!("{WORDS} (assert (let ((a {doubled})) (= a {})))", nested("(w a (f ", "a", 400));
    let limit = "20000000 arguments and factors under evaluation";
    assert_rejected(outcome(&problem, Claim::Convergent(System::default())), limit);
    assert_rejected(outcome(&problem, Claim::Sat(crate::sat::model(WORDS, "(semigroup w () () ())"))), limit);
}

#[cfg(target_os = "linux")]
#[test]
fn generators_that_vanish_and_return_take_no_more_memory() {
    let bag = |from: u32, count| String::from_iter((from..from + 50).map(|at| format!("{at}^{count} ")));
    let (low, high, weights) = (bag(0, 1), bag(50, 1), "1 ".repeat(101));
    let rules = format!("({low} 100) ({high}) ({high} 100) ({low}) ({}) ({})", bag(50, 2), bag(0, 2));
    let problem = "(declare-sort U 0) (declare-fun u (U U) U :ac)";
    let model =
        crate::sat::model(problem, &format!("(semigroup u ({weights}) ({rules}) (#0 ({low} 100^400000)))"));
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("returning.bin");
    std::fs::write(&path, bytes(problem, vec![Claim::Sat(model)])).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -v 65536; exec \"$0\" \"$1\"", env!("CARGO_BIN_EXE_acx-check")]).arg(path);
    let error = String::from_utf8(shell.output().unwrap().stderr).unwrap();
    assert!(error.contains("a meaning is reducible"), "{error}");
}

/// The first claim that is refused for its size, among those for so many checks of `declarations`.
fn first_too_large(declarations: &str, claims: Vec<Claim>) -> Option<usize> {
    // The problem itself spends all but a million terms of the budget.
    let problem = format!(
        "{declarations} (define-fun k ((s Bool)) Bool (or {})) (define-const n Bool (and {})) {}",
        "s ".repeat(40_000),
        "(k true) ".repeat(2_000),
        "(check-sat)".repeat(claims.len())
    );
    let results = verify(&bytes(&problem, claims), None).unwrap();
    results
        .iter()
        .position(|result| result.as_ref().is_err_and(|fault| fault.to_string().contains("20000000 terms")))
}

#[test]
fn what_claims_leave_in_memory_has_one_budget() {
    let unsat = |writer: Writer| Claim::Unsat(Derivation { language: writer.language, steps: Vec::new() });
    // Each leaves 1,000 numbers of 32,768 bits, or about 260,000 terms' worth.
    let numbers = |start: usize| {
        let mut writer = Writer::new("");
        let mut term = tower(&mut writer, "*", 2, "2", 15);
        for summand in [start].into_iter().chain([1; 1_000]) {
            let (head, summand) = (writer.head("+"), writer.term(&parse(&summand.to_string())[0]));
            term = apply(&mut writer, head, vec![term, summand]);
        }
        unsat(writer)
    };
    assert_eq!(first_too_large("", (0..8).map(|claim| numbers(2_000 * claim)).collect()), Some(6));
    assert_eq!(first_too_large("", vec![numbers(0); 8]), None);

    // Each leaves a text of 8 MB.
    let name = "a".repeat(2_000);
    let declarations = format!("(declare-sort U 0) (declare-const {name} U) (declare-fun g (U U) U)");
    let mut writer = Writer::new(&declarations);
    let term = tower(&mut writer, "g", 2, &name, 12);
    let system = Claim::Convergent(naming(writer, term));
    assert_eq!(first_too_large(&declarations, vec![system; 8]), Some(5));
}

#[test]
fn a_leaf_that_is_repeated_counts_once() {
    let problem = format!("{SIGNATURE} (assert (and {} (= a b)))", "(= a a) ".repeat(3));
    assert_rejected(outcome(&problem, Claim::Convergent(System::default())), "equation 2 have");
}

#[test]
fn a_wide_commutative_symbol_is_recognised() {
    let problem = Problem::with(&format!("(declare-fun k ({}) U :comm)", "U ".repeat(1_000)));
    problem.accepts(&format!("(canonize k (k a {0}) (k {0} a))", "b ".repeat(999)));
}
