//! Models.

use acx_check::Verified;
use acx_check::format::{Claim, Model, Product, Semigroup, Table, Value, ValueId};

use crate::notation::{SIGNATURE, Tree, Writer, assert_rejected, number, outcome, parse, place};

/// `true`, a number, `#3` for an element, `(make 1 FIELD...)`, `(map DEFAULT INDEX ELEMENT...)`, or the
/// fields of a first constructor.
fn value(values: &mut Vec<Value>, tree: &Tree) -> ValueId {
    let value = match tree {
        Tree::List(items) if items.first() == Some(&Tree::Word("make".into())) => Value::Constructor(
            items[1].number(),
            items[2..].iter().map(|field| value(values, field)).collect(),
        ),
        Tree::List(items) if items.first() == Some(&Tree::Word("map".into())) => {
            let parts = Vec::from_iter(items[1..].iter().map(|part| value(values, part)));
            Value::Map(parts[0], parts[1..].chunks(2).map(|entry| (entry[0], entry[1])).collect())
        }
        Tree::List(fields) => {
            Value::Constructor(0, fields.iter().map(|field| value(values, field)).collect())
        }
        Tree::Word(word) => match (word.parse(), word.strip_prefix('#')) {
            (Ok(truth), _) => Value::Bool(truth),
            (_, Some(index)) => Value::Element(index.parse().unwrap()),
            _ => Value::Number(number(word)),
        },
    };
    place(values, value)
}

/// Generators, each with `^count` unless that is 1.
fn product(tree: &Tree) -> Product {
    let entry = |item: &Tree| {
        let (generator, count) = item.word().split_once('^').unwrap_or((item.word(), "1"));
        (generator.parse().unwrap(), count.parse().unwrap())
    };
    tree.items().iter().map(entry).collect()
}

/// Entries are `(SYMBOL VALUE...)`, `(witness-of TERM VALUE)`, and `(semigroup SYMBOL WEIGHTS RULES MEANINGS)`,
/// in which left and right sides alternate, as do values and their products. `(finite SORT SIZE...)` and
/// `(define SYMBOL BODY)` make up the finite part.
pub fn model(problem: &str, entries: &str) -> Model {
    let (mut writer, mut model) = (Writer::new(problem), Model::default());
    for entry in parse(entries) {
        let values = &mut model.values;
        match (entry.word(), entry.rest()) {
            ("witness-of", [term, tree]) => model.witnesses.push((writer.term(term), value(values, tree))),
            ("finite", sizes) => {
                let size = |pair: &[Tree]| (writer.sort(&pair[0]), pair[1].number());
                model.finite.get_or_insert_default().sizes.extend(sizes.chunks(2).map(size));
            }
            ("define", [symbol, body]) => {
                let definition = (writer.head(symbol.word()), writer.term(body));
                model.finite.get_or_insert_default().definitions.push(definition);
            }
            ("semigroup", [symbol, weights, rules, meanings]) => model.semigroups.push(Semigroup {
                symbol: writer.head(symbol.word()),
                weights: weights.items().iter().map(Tree::number).collect(),
                rules: rules.items().chunks(2).map(|rule| (product(&rule[0]), product(&rule[1]))).collect(),
                meanings: meanings
                    .items()
                    .chunks(2)
                    .map(|pair| (value(values, &pair[0]), product(&pair[1])))
                    .collect(),
            }),
            (symbol, rows) => {
                let rows = rows.iter().map(|tree| value(values, tree)).collect();
                model.tables.push(Table { symbol: writer.head(symbol), rows });
            }
        }
    }
    Model { language: writer.language, ..model }
}

pub fn check(commands: &str, entries: &str) -> Result<Verified, String> {
    let problem = format!("{SIGNATURE} {commands}");
    outcome(&problem, Claim::Sat(model(&problem, entries)))
}

#[track_caller]
pub fn accepts(commands: &str, entries: &str) {
    assert_eq!(check(commands, entries), Ok(Verified::Sat), "{commands} {entries}");
}

#[track_caller]
pub fn rejects(commands: &str, entries: &str, reason: &str) {
    assert_rejected(check(commands, entries), reason);
}

const VALUES: &str = "(a #0) (b #1) (c #0) (p true) (q false) (i 3) (x 1/2) (f #0 #1) (pair (#0 #1))";
const AC: &str = "(declare-fun u (U U) U :ac)";
const WORDS: &str = "(declare-fun u (U U) U :assoc)";

#[test]
fn every_assertion_must_evaluate_to_true() {
    for formula in [
        "(= a c)",
        "(= (f c) b)",
        "(not (distinct a b c))",
        "(distinct i 1 2)",
        "(xor p q)",
        "(and p (not q) (not (or q q)))",
        "(= (ite q a b) b)",
        "(= (+ (* 2 x) (/ i 2) (- 1)) 1.5)",
        "(= pair (mk a b))",
        "(= (snd pair) b)",
        "(or r p)",
        "(not (and r q))",
        "(ite r p true)",
        "(ite p true r)",
    ] {
        accepts(&format!("(assert {formula})"), VALUES);
        rejects(&format!("(assert p) (assert (not {formula}))"), VALUES, "assertion 2 is false");
    }
    rejects("(check-sat-assuming (q))", VALUES, "is false");
    rejects("(define-fun-rec k () Int (+ k 1))", "", "has no value");
}

#[test]
fn what_the_model_does_not_cover_has_no_value() {
    for formula in [
        "r",
        "(or r (not r))",
        "(and p r)",
        "(ite r p q)",
        "(= (f b) a)",
        "(= (/ x 0.0) 0.0)",
        "(= (hd nil) a)",
        "(= \"a\" \"b\")",
        "(forall ((z U)) (is z))",
    ] {
        rejects(&format!("(assert {formula})"), VALUES, "has no value");
        rejects(&format!("(assert (not {formula}))"), VALUES, "has no value");
    }
}

#[test]
fn values_must_fit_their_sorts() {
    rejects("(assert (= (* 2 i) 1))", "(i 1/2)", "a fraction is not an Int");
    for table in [
        "(p #0)",
        "(a true)",
        "(a 0)",
        "(i #0)",
        "(pair (#0))",
        "(pair (#0 1))",
        "(pair #0)",
        "(list (#0))",
        "(list #0)",
        "(f 1 #0)",
    ] {
        rejects("", table, "does not fit its sort");
    }
    let mut cyclic = model(SIGNATURE, "(pair (#0 #0))");
    cyclic.values[1] = Value::Constructor(0, vec![0, 1]);
    assert_rejected(outcome(SIGNATURE, Claim::Sat(cyclic)), "refers to a later one");
}

#[test]
fn values_are_compared_by_structure() {
    rejects("(assert (distinct x y))", "(x 1/2) (y 2/4)", "is false");
    rejects("(assert (distinct i j))", "(i 2) (j -4/-2)", "is false");
    rejects("(declare-subsort V U) (assert (distinct a v))", "(a #0) (v #0)", "is false");
}

#[test]
fn tables_must_be_functions() {
    accepts("", "(g #0 #1 #0  #1 #0 #1  #0 #1 #0)");
    rejects("", "(f #0 #1  #0 #2)", "different results");
    rejects("", "(h 1 0  2/2 1)", "different results");
    rejects("(declare-fun m (U U) U :comm)", "(m #0 #1 #0  #1 #0 #1)", "different results");
    accepts("(declare-fun m (U U) U :comm) (assert (= (m b a) a))", "(a #0) (b #1) (m #0 #1 #0)");
    rejects("", "(a #0) (a #1)", "two tables");
    rejects("(declare-subsort V U) (declare-fun f (V) V)", "(f #0 #1) (f' #0 #2)", "two tables");
    rejects("", "(f #0 #1 #2)", "incomplete");
    rejects("", "(+ 1 1 3)", "not a declared symbol");
    rejects(AC, "(u #0 #1 #0)", "is associative");
}

#[test]
fn a_product_has_the_value_of_its_normal_form() {
    let problem = format!("{AC} (assert (= (u a b a) b)) (assert (distinct a b))");
    accepts(&problem, "(a #0) (b #1) (semigroup u (1 1) ((0^2 1) (1)) (#0 (0) #1 (1)))");
    rejects(&problem, "(a #0) (b #1) (semigroup u (1 1) ((0^2 1) (0)) (#0 (0) #1 (1)))", "is false");
    rejects(&problem, "(a #0) (b #1) (semigroup u (1 1) () (#0 (0) #1 (1)))", "has no value");
    rejects(&problem, "(a #0) (b #1) (semigroup u (1 1) () (#0 (0)))", "has no value");
    let ordered = "(assert (distinct (u a b) (u b a)))";
    accepts(
        &format!("{WORDS} {ordered}"),
        "(a #0) (b #1) (semigroup u (1 1) () (#0 (0) #1 (1) #2 (0 1) #3 (1 0)))",
    );
}

#[test]
fn a_table_that_no_ac_operation_extends_is_rejected() {
    // With a b = a and b c = b, both a and (a c) are (a b c).
    let problem = format!("{AC} (assert (= (u a b) a)) (assert (= (u b c) b)) (assert (distinct (u a c) a))");
    let tables = "(a #0) (b #1) (c #2)";
    let meanings = "(#0 (0) #1 (1) #2 (2) #3 (0 2))";
    rejects(
        &problem,
        &format!("{tables} (semigroup u (1 1 1) ((0 1) (0) (1 2) (1)) {meanings})"),
        "does not join",
    );
    rejects(
        &problem,
        &format!("{tables} (semigroup u (1 1 1) ((0 1) (0) (1 2) (1) (0 2) (0)) {meanings})"),
        "reducible",
    );
}

#[test]
fn a_semigroup_must_be_well_formed() {
    for (semigroup, reason) in [
        ("(1 0) () ()", "weight 0"),
        ("(1 1) ((0) (1)) ()", "does not decrease"),
        ("(1 1) ((0 1) (0 1)) ()", "does not decrease"),
        ("(1 3) ((0^2) (1)) ()", "does not decrease"),
        ("(1 1 1) ((1^2) (0 2)) ()", "does not decrease"),
        ("(1 1) ((0 1) ()) ()", "has no unit"),
        ("(1 1) () (#0 ())", "has no unit"),
        ("(1 1) ((0 2) (0)) ()", "unknown generator"),
        ("(1 1) () (#0 (2))", "unknown generator"),
        ("(1 1) () (#0 (1 0))", "not in the form"),
        ("(1 1) () (#0 (0 0))", "not in the form"),
        ("(1 1) () (#0 (0 1^0))", "not in the form"),
        ("(1 1) () (#0 (0) #0 (1))", "two meanings"),
        ("(1 1) () (#0 (0) #1 (0))", "one meaning"),
        ("(1 1) () (3 (0))", "does not fit"),
        ("(1 1 1) ((2) (0) (2) (1)) ()", "does not join"),
    ] {
        rejects(AC, &format!("(semigroup u {semigroup})"), reason);
    }
    accepts(AC, "(semigroup u (1 3) ((1) (0^2)) ())");
    accepts(AC, "(semigroup u (2 5) ((0^3) (1)) ())");
    rejects(WORDS, "(semigroup u (1) () (#0 (0^2)))", "not in the form");
    rejects(AC, "", "has no semigroup");
    rejects(AC, "(semigroup u () () ()) (semigroup u () () ())", "two semigroups");
    rejects("", "(semigroup g () () ())", "not associative");
}

#[test]
fn a_semigroup_needs_an_infinite_sort() {
    let on = |fields: &str| format!("(declare-datatype R ((make-r {fields}))) (declare-fun u (R R) R :ac)");
    accepts(&on("(one Bool) (two P)"), "(semigroup u () () ())");
    accepts(&on("(one Int) (two L)"), "(semigroup u () () ())");
    for commands in
        ["(declare-fun u (Bool Bool) Bool :ac)", &on(""), &on("(one Bool)"), &on("(one (_ BitVec 1))")]
    {
        rejects(commands, "(semigroup u () () ())", "not infinite");
    }
}

#[test]
fn every_overlap_of_words_must_join() {
    accepts(WORDS, "(semigroup u (1 1) ((0 0) (0) (1 0) (0 1)) ())");
    for rules in ["(0 1) (0) (1 2) (1)", "(0 1 0) (2)", "(0 1) (0) (1 2 2 2) (1)"] {
        rejects(WORDS, &format!("(semigroup u (1 1 1) ({rules}) ())"), "does not join");
    }
    for inner in ["0 1", "1 2", "1", "2", "0 1 2"] {
        rejects(WORDS, &format!("(semigroup u (1 1 1) ((0 1 2) (0) ({inner}) (0)) ())"), "inside another");
    }
    rejects(WORDS, "(semigroup u (1 1) ((0 1) (1 0)) ())", "does not decrease");
    for meaning in ["0 1", "0 2", "0 3"] {
        let rules = "(0 1) (0) (0 2) (0) (0 3) (0)";
        rejects(WORDS, &format!("(semigroup u (1 1 1 1) ({rules}) (#0 ({meaning})))"), "reducible");
    }
}

/// Gives a number below its argument.
fn seeded() -> impl FnMut(u64) -> u64 {
    let mut state = 1_u64;
    move |below| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % below
    }
}

/// The checker finds overlaps with an automaton. This compares it with trying every place.
#[test]
fn the_automaton_of_words_misses_no_overlap() {
    let (mut random, mut verdicts) = (seeded(), [0, 0]);
    for _ in 0..3000 {
        let mut word = |length| String::from_iter((0..length).map(|_| ["0 ", "1 "][random(2) as usize]));
        let mut rules = Vec::<(String, String)>::new();
        for (left, right) in [(5, 2), (4, 1), (3, 1)].map(|(left, right)| (word(left), word(right))) {
            if rules.iter().all(|rule| !rule.0.contains(&left)) {
                rules.push((left, right));
            }
        }
        rules.drain(..random(rules.len() as u64) as usize);
        let rewrite = |word: &String| {
            rules
                .iter()
                .find(|rule| word.contains(&rule.0))
                .map(|(left, right)| word.replacen(left, right, 1))
        };
        let normal = |word| std::iter::successors(Some(word), rewrite).last();
        let joins = |(l1, r1): &(String, String), (l2, r2): &(String, String)| {
            (2..l1.len()).step_by(2).all(|offset| {
                let rest = l2.strip_prefix(&l1[offset..]);
                rest.is_none_or(|rest| normal([r1, rest].concat()) == normal([&l1[..offset], r2].concat()))
            })
        };
        let is_convergent = rules.iter().all(|first| rules.iter().all(|second| joins(first, second)));
        let text = String::from_iter(rules.iter().map(|(left, right)| format!("({left}) ({right}) ")));
        let problem = format!("(declare-sort U 0) {WORDS}");
        let verdict =
            outcome(&problem, Claim::Sat(model(&problem, &format!("(semigroup u (1 1) ({text}) ())"))));
        assert_eq!(verdict.is_ok(), is_convergent, "{text}");
        verdicts[usize::from(is_convergent)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

/// The checker skips pairs of bags. This compares it with joining every pair, on all small systems of a family.
#[test]
fn skipping_pairs_of_bags_misses_no_divergence() {
    type Bag = [u64; 3];
    let apply = |bag: Bag, (left, right): (Bag, Bag)| {
        (0..3).all(|g| left[g] <= bag[g]).then(|| [0, 1, 2].map(|g| bag[g] - left[g] + right[g]))
    };
    let mut random = seeded();
    let mut verdicts = [0, 0];
    for case in 0..4000 {
        // Further generators on both sides of every rule make the bags long, and change no verdict.
        let generators = if case % 8 == 0 { 40 } else { 3 };
        let spell = |bag: Bag| {
            let counts = (0..generators).map(|g| (g, bag.get(g).copied().unwrap_or(1)));
            String::from_iter(counts.filter(|entry| entry.1 > 0).map(|(g, count)| format!("{g}^{count} ")))
        };
        let mut rules = Vec::new();
        while rules.len() < 2 + random(5) as usize {
            let (left, right) = (
                [0; 3].map(|_| random(3)),
                [[1, 0, 0], [1, 0, 0], [0, 1, 0], [2, 0, 0], [0, 1, 1]][random(5) as usize],
            );
            if left.iter().sum::<u64>() > right.iter().sum() {
                rules.push((left, right));
            }
        }
        let normal =
            |bag| std::iter::successors(bag, |&bag| rules.iter().find_map(|&rule| apply(bag, rule))).last();
        let joins = |&first: &(Bag, Bag), &second: &(Bag, Bag)| {
            let overlap = [0, 1, 2].map(|g| first.0[g].max(second.0[g]));
            normal(apply(overlap, first)) == normal(apply(overlap, second))
        };
        let is_convergent = rules.iter().all(|first| rules.iter().all(|second| joins(first, second)));
        let text =
            String::from_iter(rules.iter().map(|rule| format!("({}) ({}) ", spell(rule.0), spell(rule.1))));
        // Nor do rules on generators of their own, among which overlaps are found in other ways.
        let apart = 3..3 + [0, 12, 61, 130, 0, 0, 0, 0][case % 8];
        let others = String::from_iter(apart.clone().map(|g| format!("({g}^2) ({g}) ")));
        let problem = format!("(declare-sort U 0) {AC}");
        let semigroup =
            format!("(semigroup u ({}) ({text} {others}) ())", "1 ".repeat(generators + apart.len()));
        let verdict = outcome(&problem, Claim::Sat(model(&problem, &semigroup)));
        assert_eq!(verdict.is_ok(), is_convergent, "{text}");
        verdicts[usize::from(is_convergent)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn units_and_idempotence_hold_in_the_model() {
    let set = "(declare-fun u (U U) U :ac :idem :unit e) (assert (= (u a a c) a))";
    accepts(set, "(a #0) (c #1) (e #1) (semigroup u (1) () (#0 (0) #1 ()))");
    rejects(set, "(e #0) (semigroup u (1) () (#0 (0) #1 ()))", "does not mean the empty product");
    rejects(set, "(semigroup u (1) () (#0 (0)))", "does not mean the empty product");
    rejects(set, "(e #1) (semigroup u (1) () (#0 (0^2) #1 ()))", "reducible");
    rejects(set, "(e #1) (semigroup u (1 1 1) ((0 1) (2)) (#1 ()))", "does not join");
}

#[test]
fn a_quantifier_is_true_by_the_laws_or_false_by_its_witnesses() {
    let empty = "(semigroup u () () ())";
    accepts(&format!("{AC} (assert (forall ((s U) (t U)) (= (u s t s) (u t s s))))"), empty);
    for body in ["(= (u s s) (u s t))", "(and (= (u s t) (u t s)) (is s))", "(distinct (u s t) (u t s))"] {
        rejects(&format!("{AC} (assert (forall ((s U) (t U)) {body}))"), empty, "has no value");
    }
    rejects("(declare-fun k (U U) U :idem)", "", "has no value");
    let (exists, witness) =
        ("(assert (exists ((z Int)) (= (+ z 1) 3)))", "(witness 0 (forall (Int) (not (= (+ ?0:Int 1) 3))))");
    accepts(exists, &format!("(witness-of {witness} 2)"));
    rejects(exists, &format!("(witness-of {witness} 1)"), "has no value");
    rejects(
        "(assert (forall ((z Int)) (distinct (+ z 1) 3)))",
        &format!("(witness-of {witness} 1)"),
        "has no value",
    );
    rejects(exists, &format!("(witness-of {witness} 1/2)"), "not an Int");
    rejects(exists, &format!("(witness-of {witness} 2) (witness-of {witness} 1)"), "two values");
    rejects("", "(witness-of a #0)", "not a Witness");
}

#[test]
fn a_term_without_a_value_is_equal_to_itself() {
    accepts("(assert (= a a)) (assert (= r r))", "");
    rejects("(assert (distinct a a))", "", "is false");
}

#[test]
fn the_table_of_a_symbol_whose_scope_has_ended_counts_for_nothing() {
    accepts("(push) (declare-const k Int) (pop)", "(k 1)");
    rejects(
        "(push) (declare-const k Int) (pop) (declare-const k Bool) (assert k)",
        "(k true)",
        "has no value",
    );
}

/// `0 0 0` overlaps itself after one letter and after two, and `0 1` after two.
#[test]
fn a_periodic_word_is_joined_with_another_at_every_period() {
    accepts(WORDS, "(semigroup u (1 1 1) ((0 0 0) (0 0)) ())");
    rejects(WORDS, "(semigroup u (1 1 1) ((0 0 0) (0 0) (0 1) (2)) ())", "does not join");
}

#[test]
fn an_overlap_of_a_word_with_itself_is_skipped_only_at_a_multiple_of_its_own_period() {
    for rules in ["(1 1 0 1 1) (0 1 1) (0 0) (0)", "(0 1 0) (0 1) (1 0 0) (1 0)"] {
        rejects(WORDS, &format!("(semigroup u (1 1) ({rules}) ())"), "does not join");
    }
}

/// `0 1 2` joins with `2^2`, and not with `0 3`. Other rules make the overlaps few among many, or more than 64.
#[test]
fn an_overlap_of_bags_that_joins_hides_none_that_does_not() {
    let apart = String::from_iter((4..64).map(|g| format!("({g}^2) ({g}) ")));
    for others in [apart, "(2^2) (2) ".repeat(70)] {
        let semigroup =
            |rule| format!("(semigroup u ({}) ((0 1 2) (2) (2^2) (2) {rule} {others}) ())", "1 ".repeat(64));
        accepts(AC, &semigroup(""));
        rejects(AC, &semigroup("(0 3) (3)"), "does not join");
    }
}
