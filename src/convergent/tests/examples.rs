use super::{ORIGINAL, Options, Run, lines, script};
use crate::convergent::Conclusion;
use crate::deadline::GaveUp;

const F: &str = "(declare-fun f (S) S)";
const F_U: &str = "(declare-fun f (S) S) (declare-fun u (S S) S :ac)";

fn extended(text: &str) -> Vec<String> {
    lines(&Run::new(text, Options::default()).system())
}

fn original(text: &str) -> Vec<String> {
    lines(&Run::new(text, ORIGINAL).system())
}

fn normal_forms(text: &str, terms: &[&str]) -> Vec<String> {
    Run::new(text, Options { normalize: terms, ..ORIGINAL }).system().normal_forms
}

fn reason(text: &str, options: Options) -> String {
    match Run::new(text, options).outcome {
        Conclusion::GaveUp(reason) => reason.to_string(),
        _ => panic!("there is an answer"),
    }
}

#[test]
fn names_a_class_without_a_constant_and_translates_it_back() {
    let text = script("S", "a b", F, &["a b", "(f (f a)) (f b)"]);
    assert_eq!(extended(&text), ["; @k1 stands for (f a)", "b -> a", "(f a) -> @k1", "(f @k1) -> @k1"]);
    assert_eq!(original(&text), ["b -> a", "(f (f a)) -> (f a)"]);
}

#[test]
fn equates_products_without_naming_them() {
    let text = script("S", "a b c", F_U, &["(u a c) (u b b)", "(u b c) (u a a)"]);
    assert_eq!(extended(&text), ["(u a c) -> (u b b)", "(u b c) -> (u a a)", "(u b b b) -> (u a a a)"]);
}

#[test]
fn says_when_a_translated_product_is_a_factor_of_another() {
    let text = script("S", "a b c d", F_U, &["(f (u a b)) c", "(u a c) d"]);
    let system = Run::new(&text, ORIGINAL).system();
    assert_eq!(lines(&system), ["(f (u a b)) -> c", "(u a c) -> d", "(u c (u a b)) -> (u b d)"]);
    assert!(system.notes[0].contains("modulo a permutation"));
}

#[test]
fn solves_for_the_largest_constant() {
    let text = script("Real", "a b c", "", &["(+ a b c) 1", "(* 3 b) a"]);
    assert_eq!(extended(&text), ["b -> (* (/ 1.0 3.0) a)", "c -> (+ (* (- (/ 4.0 3.0)) a) 1.0)"]);
}

#[test]
fn takes_a_parameter_only_where_no_integer_can_be_solved_for() {
    assert_eq!(extended(&script("Int", "a b", "", &["a (* 2 b)"])), ["a -> (* 2 b)"]);
    let system = Run::new(&script("Int", "a b", "", &["(* 2 a) (* 3 b)"]), ORIGINAL).system();
    let name = "; @k1 stands for (+ (- b) a), a parameter for Int";
    assert_eq!(lines(&system), [name, "a -> (* 3 @k1)", "b -> (* 2 @k1)"]);
    assert!(system.notes[0].contains("parameter"));
}

#[test]
fn solves_for_a_real_before_a_larger_integer() {
    let text = script("Real", "r", "(declare-const i Int)", &["(* 2 r) (to_real i)"]);
    assert_eq!(extended(&text), ["r -> (* (/ 1.0 2.0) (to_real i))"]);
}

#[test]
fn keeps_a_name_whose_term_would_rewrite_for_ever() {
    let system =
        Run::new(&script("Int", "a", "(declare-fun f (Int) Int)", &["a (* 2 (f a))"]), ORIGINAL).system();
    assert_eq!(lines(&system), ["; @k1 stands for (f a)", "a -> (* 2 @k1)", "(f (* 2 @k1)) -> @k1"]);
    assert!(system.notes[0].contains("a name stays"));
}

#[test]
fn opens_only_the_records_that_the_equations_look_into() {
    let text = script(
        "S",
        "a",
        "(declare-const p P) (declare-const q P) (declare-const r P)",
        &["(fst p) a", "q r"],
    );
    assert_eq!(extended(&text), ["; @k1 stands for (snd p)", "p -> (pair a @k1)", "r -> q"]);
    assert_eq!(normal_forms(&text, &["(pair (fst r) (snd q))", "(fst p)", "(snd p)"]), ["q", "a", "(snd p)"]);
}

#[test]
fn a_unit_takes_the_least_constant_of_its_class() {
    let text = script("S", "a b c e", "(declare-fun u (S S) S :ac :unit e)", &["e a", "(u b c) e"]);
    assert_eq!(extended(&text), ["e -> a", "(u b c) -> a"]);
    assert_eq!(normal_forms(&text, &["(u c a b b)", "(u e e)"]), ["b", "a"]);
}

#[test]
fn sets_overlap_with_idempotence() {
    let text = script("S", "a b c", "(declare-fun u (S S) S :ac :idem)", &["(u a b) c"]);
    assert_eq!(extended(&text), ["(u a b) -> c", "(u a c) -> c", "(u b c) -> c"]);
}

#[test]
fn a_word_is_not_rewritten_across_an_unknown_factor() {
    let text =
        script("S", "a b", "(declare-fun f (S) S) (declare-fun w (S S) S :assoc)", &["(w b a) (w a b)"]);
    assert_eq!(normal_forms(&text, &["(w b a b (f (w b a)) a)"]), ["(w a b b (f (w a b)) a)"]);
}

#[test]
fn a_commutative_symbol_sorts_its_arguments() {
    let text = script("S", "a b c", "(declare-fun g (S S) S :comm)", &["(g b a) c", "(g a b) b"]);
    assert_eq!(extended(&text), ["c -> b", "(g a b) -> b"]);
}

#[test]
fn subsorts_share_one_system() {
    let text =
        "(declare-sort A 0) (declare-sort B 0) (declare-subsort A B) (declare-const a A) (declare-const b B)
        (declare-fun f (A) A) (declare-fun f (B) B) (assert (= a b)) (assert (= (f b) a))";
    assert_eq!(extended(text), ["b -> a", "(f a) -> a"]);
}

#[test]
fn takes_the_equations_of_a_conjunction_and_lists_what_else_is_said() {
    let rest = "(assert (not (or (distinct a b) (= c d)))) (assert (and (= c a) true)) (assert (or (= a d) (= b d)))";
    let run = Run::new(&script("S", "a b c d", rest, &[""; 0]), Options::default());
    assert_eq!(run.left_aside, [0, 2]);
    assert_eq!(lines(&run.system()), ["b -> a", "c -> a"]);
}

#[test]
fn a_diverging_system_is_no_answer() {
    let text = script("S", "a b", "(declare-fun w (S S) S :assoc)", &["(w a b a) (w b a b)"]);
    assert!(reason(&text, Options::default()).contains("associative symbol w did not stop"));
    let hurried = Options { timeout: Some(std::time::Duration::ZERO), ..Options::default() };
    assert_eq!(reason(&text, hurried), GaveUp::Timeout.to_string());
}

#[test]
fn refuses_to_print_an_exponential_product() {
    let doubled = format!("(let ((x a)) {} x{})", "(let ((x (u x x)))".repeat(40), ")".repeat(40));
    let text = script("S", "a b", F_U, &[format!("{doubled} b")]);
    assert!(
        reason(&text, Options::default()).contains("256 MiB") && reason(&text, ORIGINAL).contains("256 MiB")
    );
}

#[test]
fn deep_terms_need_no_stack() {
    let tower = |height| format!("{}a{}", "(f ".repeat(height), ")".repeat(height));
    let text = script("S", "a", F, &[format!("{} a", tower(30_000))]);
    let system = Run::new(&text, Options { normalize: &[&tower(30_001)], ..ORIGINAL }).system();
    assert_eq!((system.rules, system.normal_forms), (vec![(tower(30_000), "a".into())], vec![tower(1)]));
}

#[test]
fn explains_a_long_chain_of_constants() {
    let names: Vec<String> = (0..300).map(|at| format!("c{at}")).collect();
    let links: Vec<String> =
        (1..300).map(|at| format!("c{} c{}", at * 7 % 300, (at - 1) * 7 % 300)).collect();
    let rules: Vec<String> = names[1..].iter().map(|name| format!("{name} -> c0")).collect();
    assert_eq!(extended(&script("S", &names.join(" "), "", &links)), rules);
}

#[test]
fn warns_when_a_declared_name_makes_the_text_ambiguous() {
    let text = script("Int", "i j", "(declare-fun * (Int Int) Int :ac)", &["j (+ i i)"]);
    assert!(Run::new(&text, ORIGINAL).system().notes[0].contains("* has two meanings"));
    let tagged = "(declare-datatype T (par (X) ((tag (val Int))))) (declare-fun k ((T Int)) Int)
                  (assert (= i (k ((as tag (T Int)) 0))))";
    let notes = |more| {
        let text = format!("(declare-const i Int) {tagged} {more}");
        Run::new(&text, ORIGINAL).system().notes.concat()
    };
    assert_eq!(notes("(declare-fun k (Real) Int)"), "");
    assert!(notes("(declare-fun k ((T Real)) Int)").contains("k has two meanings"));
}
