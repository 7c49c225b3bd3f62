//! Deep and large input: it works up to a limit, and is refused by name beyond.

use acx_check::Verified;
use acx_check::format::{Claim, Derivation, Model, Step, System, Table, Value};

use crate::notation::{NOT_EMPTY, Problem, SIGNATURE, Writer, assert_rejected, outcome, parse, unsat};
use crate::sat;

const DEEP: usize = 200_000;
const TOO_LONG: &str = "limit of 1000000 factors in a word";

pub fn nested(open: &str, core: &str, depth: usize) -> String {
    let close = ")".repeat(open.matches('(').count() - open.matches(')').count());
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

fn read(commands: &str) -> Result<Verified, String> {
    outcome(&format!("{SIGNATURE} {commands}"), Claim::Unknown { reason: "it was read".into() })
}

/// A system without rules, with one name for `term`.
pub fn naming(mut writer: Writer, term: u32) -> System {
    writer.language.heads.push(acx_check::format::Head::Name { name: "@k".into() });
    let name = writer.language.heads.len() as u32 - 1;
    writer.apply(name, vec![term]);
    System { derivation: Derivation { language: writer.language, steps: Vec::new() }, ..System::default() }
}

/// Applies `symbol` to `arity` copies of the term before, `depth` times over.
pub fn tower(writer: &mut Writer, symbol: &str, arity: usize, base: &str, depth: usize) -> u32 {
    let (head, mut term) = (writer.head(symbol), writer.term(&parse(base)[0]));
    for _ in 0..depth {
        term = writer.apply(head, vec![term; arity]);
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
    assert_rejected(canonize_doubled("w", "a", "w", 200), TOO_LONG);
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
        ("(".repeat(2_000_001), "2000000 levels of nesting"),
    ] {
        assert_rejected(read(&commands), limit);
    }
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

#[test]
fn a_word_in_a_model_may_grow_up_to_the_limit() {
    let thousand = "0 ".repeat(1_000);
    let words = "(declare-fun u (U U) U :assoc)";
    for (factors, rewritten, multiplied) in [(1_000, "reducible", "no value"), (1_001, TOO_LONG, TOO_LONG)] {
        let growing = format!("(semigroup u (1 1001) ((1) ({thousand})) (#0 ({})))", "1 ".repeat(factors));
        sat::rejects(words, &growing, rewritten);
        let product = format!("{words} (assert (= a (u {})))", "a ".repeat(factors));
        sat::rejects(&product, &format!("(a #0) (semigroup u (1) () (#0 ({thousand})))"), multiplied);
    }
}

#[test]
fn a_word_may_be_rewritten_in_its_middle_up_to_the_limit() {
    let rewritten = |doublings, rule_doublings| {
        let problem = Problem::with("").0;
        let mut writer = Writer::new(&problem);
        let mut steps = writer.steps("(ac-match w 1 ((0 2048 1)) ())");
        let [letter, power, word] =
            [0, rule_doublings, doublings].map(|it| tower(&mut writer, "w", 2, "a", it));
        steps.splice(
            ..0,
            [Step::Suppose { left: letter, right: power }, Step::Suppose { left: word, right: letter }],
        );
        outcome(&problem, Claim::Unsat(Derivation { language: writer.language, steps }))
    };
    assert_rejected(rewritten(12, 1), NOT_EMPTY);
    assert_rejected(rewritten(19, 19), TOO_LONG);
}
