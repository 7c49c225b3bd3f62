//! Terms that are taken apart, bound, assumed and written out.

use std::thread;

use acx::{Answer, BigRational, Error, Head, Operator, Shape, Solver, Sort, Term};

use crate::{assert_text, verified};

pub fn solver(script: &str) -> Solver {
    let mut solver = Solver::new();
    solver.read(script).unwrap();
    solver
}

pub fn terms<const N: usize>(solver: &mut Solver, texts: [&str; N]) -> [Term; N] {
    texts.map(|text| solver.parse_term(text).unwrap())
}

fn rebuilt(solver: &mut Solver, term: Term) -> Term {
    let arguments: Vec<_> =
        solver.arguments(term).unwrap().into_iter().map(|it| rebuilt(solver, it)).collect();
    match solver.head(term).unwrap() {
        Head::Bool(truth) => Ok(solver.boolean(truth)),
        Head::Number(value) => solver.sort(term).and_then(|sort| solver.number(value, sort)),
        Head::Function(function) => solver.apply(function, &arguments),
        Head::Operator(operator) => solver.build(operator, &arguments),
        Head::Other(head) => solver.build_other(&head, &arguments),
        head => panic!("{head:?} is not ground"),
    }
    .unwrap()
}

#[test]
fn a_term_is_its_head_on_its_arguments() {
    let mut solver = solver(
        "(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T)))))) (declare-const l (List Real))
         (declare-const n Int) (declare-const b (_ BitVec 8)) (declare-const s (Set Int))",
    );
    for text in [
        "(=> (< (div n 2) 1.5 (abs n)) (xor true (is_int (/ n 3))))",
        "(distinct l (as nil (List Real)) (cons 1.0 (tail l)))",
        "((_ is nil) l)",
        "(store ((as const (Array Int Bool)) false) n (set.member n (set.insert 1 s)))",
        "(= s (as set.empty (Set Int)))",
        "(bag.count n (bag.union_disjoint (bag 1 2) (as bag.empty (Bag Int))))",
        "((_ extract 3 0) (bvadd b #x01))",
        "(* 123456789012345678901234567890 n (- n))",
    ] {
        let term = solver.parse_term(text).unwrap();
        assert_eq!(rebuilt(&mut solver, term), term, "{text}");
    }
}

#[test]
fn a_quantifier_binds_constants_and_keeps_its_patterns() {
    let mut solver = solver("(declare-fun f (Int Int) Int) (declare-const x Int) (declare-const y Int)");
    let [x, y, fxy, body] = terms(&mut solver, ["x", "y", "(f x y)", "(= (f x y) (+ x (f 0 0)))"]);
    let inner = solver.forall(&[y], body, &[&[fxy]]).unwrap();
    let guarded = solver.build(Operator::Or, &[inner, solver.boolean(false)]).unwrap();
    let outer = solver.exists(&[x], guarded, &[]).unwrap();
    let [expected] =
        terms(&mut solver, ["(exists ((a Int)) (or (forall ((b Int)) (= (f a b) (+ a (f 0 0)))) false))"]);
    assert_eq!(outer, expected);
    assert_eq!(solver.head(inner), Ok(Head::Forall(vec![Sort::INT])));
    let pattern = solver.patterns(inner).unwrap()[0][0];
    let [free, bound] = solver.arguments(pattern).unwrap()[..] else { panic!("f is binary") };
    assert_eq!((free, solver.head(bound)), (x, Ok(Head::Variable(0))));
    assert!(matches!(solver.build(Operator::Abs, &[bound]), Err(Error::IllSorted(_))));
    for constants in [&[][..], &[fxy], &[x, x]] {
        assert!(matches!(solver.forall(constants, body, &[]), Err(Error::IllSorted(_))));
    }
    solver.assert(inner).unwrap();
    assert_text(&mut solver, "(distinct (f x 1) (f x 2))");
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Unsat, "unsat".into()));
}

#[test]
fn a_shared_body_is_written_once_and_no_name_is_captured() {
    let mut solver = solver(
        "(declare-fun f (Int Int) Int) (declare-const x Int) (declare-const ?t0 Int) (declare-const ?x0 Int)",
    );
    let ([x, start], f) = (terms(&mut solver, ["x", "(+ x ?t0 ?x0)"]), solver.functions()[0]);
    let tower = (0..200).fold(start, |term, _| solver.apply(f, &[term, term]).unwrap());
    let body = solver.build(Operator::Equal, &[tower, x]).unwrap();
    let axiom = solver.forall(&[x], body, &[]).unwrap();
    solver.assert(axiom).unwrap();
    let script = solver.to_smtlib().unwrap();
    assert!(script.len() < 10_000);
    solver.merge(&script).unwrap();
    assert_eq!(solver.assertions(), [axiom, axiom]);
}

#[test]
fn a_certificate_and_a_core_are_about_the_assumptions() {
    let mut solver =
        solver("(declare-const n Int) (declare-const p Bool) (assert (=> p (< n 0))) (assert (< n 9))");
    let [p, positive, idle, n] = terms(&mut solver, ["p", "(> n 0)", "(= 1 1)", "n"]);
    assert_eq!(solver.unsat_core(), Err(Error::NoCore));
    assert_eq!(
        (solver.check_assuming(&[idle, p, positive]), verified(&mut solver)),
        (Ok(Answer::Unsat), "unsat".into())
    );
    assert_eq!(solver.unsat_core(), Ok(vec![solver.assertions()[0], p, positive]));
    assert!(matches!(solver.check_assuming(&[n]), Err(Error::IllSorted(_))));
    assert_eq!((solver.check_assuming(&[positive]), verified(&mut solver)), (Ok(Answer::Sat), "sat".into()));
    assert_eq!(solver.unsat_core(), Err(Error::NoCore));
}

#[test]
fn a_model_outlives_its_check_and_takes_its_own_elements() {
    let mut solver = solver(
        "(declare-sort |a b| 0) (declare-const a |a b|) (declare-const b |a b|) (declare-fun f (|a b|) Int)",
    );
    solver.push().unwrap();
    assert_text(&mut solver, "(and (= (f a) 1) (= (f b) 2))");
    assert_eq!(solver.check(), Answer::Sat);
    let (mut model, [b], f) = (solver.model().unwrap(), terms(&mut solver, ["b"]), solver.functions()[2]);
    solver.pop().unwrap();
    assert!(matches!(solver.model(), Err(Error::NoValue(_))));
    let element = solver.evaluate(&mut model, b).unwrap();
    assert!(matches!(solver.head(element), Ok(Head::Element(_))));
    let sort = solver.sort(element).unwrap();
    assert_eq!(solver.shape(sort), Ok(Shape::Declared("a b".into())));
    let image = solver.apply(f, &[element]).unwrap();
    assert_eq!(solver.evaluate(&mut model, image), Ok(solver.integer(2)));

    // In an assertion, an element is a constant like any other.
    let differs = solver.build(Operator::Distinct, &[b, element]).unwrap();
    solver.assert(differs).unwrap();
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
    let mut model = solver.model().unwrap();
    assert_ne!(solver.evaluate(&mut model, b).unwrap(), solver.evaluate(&mut model, element).unwrap());
}

#[test]
fn normal_forms_and_rules_are_terms() {
    let mut solver = solver(
        "(declare-const a Int) (declare-const b Int) (declare-fun u (Int Int) Int :ac)
         (assert (= (* 2 a) (* 3 b))) (assert (= (u 1 2) 3))",
    );
    let [product, three, a, form] = terms(&mut solver, ["(u 2 1)", "3", "a", "(* 3 (- a b))"]);
    let forms = solver.normal_forms(&[product, a]).unwrap();
    assert_eq!(forms[0], three);
    assert!(solver.rules().unwrap().iter().any(|&(_, right)| right == three));
    let differs = solver.build(Operator::Distinct, &[forms[1], form]).unwrap();
    assert_eq!(solver.check_assuming(&[differs]), Ok(Answer::Unsat));
}

#[test]
fn the_logic_of_a_text_ends_with_it() {
    let mut solver = solver(
        "(set-logic QF_UFDTLRA) (declare-datatype Box (par (T) ((box (item T))))) (declare-const b (Box Real))
         (assert (= b (box 1)))",
    );
    let [one] = terms(&mut solver, ["1"]);
    assert_eq!(solver.sort(one), Ok(Sort::INT));
    assert_text(&mut solver, "(= (div 3 2) (item b))");
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Sat, "sat".into()));
}

#[test]
fn misuse_of_operators_numbers_and_sorts_is_an_error() {
    let mut solver = solver("(declare-fun div (Int Int) Int)");
    let one = solver.integer(1);
    assert_eq!(solver.build(Operator::Div, &[one, one]), Err(Error::Name("div".into())));
    assert!(matches!(
        solver.number(BigRational::new(1.into(), 2.into()), Sort::INT),
        Err(Error::IllSorted(_))
    ));
    assert!(matches!(solver.build(Operator::EmptySet(Sort::INT), &[]), Err(Error::IllSorted(_))));
    for text in ["Int Int", "Int) (y Int", "Nat", ""] {
        assert!(matches!(solver.parse_sort(text), Err(Error::Text { .. })), "{text}");
    }
    assert!(matches!(
        solver.read("(declare-const |a\rb| Int) (declare-const |a\nb| Bool)"),
        Err(Error::Text { .. })
    ));
}

#[test]
fn another_thread_interrupts_a_check() {
    // No symmetry helps with Boolean pigeons, and twenty holes would take years.
    let mut script = String::new();
    for pigeon in 0..=20 {
        script.extend((0..20).map(|hole| format!("(declare-const p{pigeon}_{hole} Bool)")));
        script +=
            &format!("(assert (or {}))", String::from_iter((0..20).map(|hole| format!(" p{pigeon}_{hole}"))));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..20).map(move |hole| (other, hole))) {
            script += &format!("(assert (not (and p{pigeon}_{hole} p{other}_{hole})))");
        }
    }
    let mut solver = solver(&script);
    let interrupt = solver.interrupt();
    let answer = thread::scope(|scope| {
        let check = scope.spawn(|| solver.check());
        thread::sleep(std::time::Duration::from_millis(200));
        interrupt.raise();
        check.join().unwrap()
    });
    assert_eq!(answer, Answer::Unknown("interrupted".into()));
    interrupt.clear();
    assert_text(&mut solver, "false");
    assert_eq!((solver.check(), verified(&mut solver)), (Answer::Unsat, "unsat".into()));
}
