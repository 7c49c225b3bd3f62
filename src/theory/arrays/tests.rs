use crate::theory::tests::is_satisfiable_after;
use crate::{Answer, Solver};

const PRELUDE: &str = "
    (declare-sort U 0) (declare-datatype Colour ((red) (green) (blue)))
    (declare-const i Int) (declare-const j Int) (declare-const v U) (declare-const w U)
    (declare-const a (Array Int U)) (declare-const b (Array Int U)) (declare-fun f ((Array Int U)) Int)
    (declare-const heap (Array U (Array Int U))) (declare-fun table (Int) (Array Bool Bool))
    (declare-const p (Array Int Bool)) (declare-const q (Array Int Bool))
    (declare-const r (Set Int)) (declare-const s (Set Int)) (declare-const t (Set Int))
    (declare-const m (Bag U)) (declare-const n (Bag U)) (declare-const family (Set (Set Int)))
    (define-fun all ((x Int)) (Array Colour Int) ((as const (Array Colour Int)) x))
    (define-fun everywhere ((x Int)) (Array Int Int) ((as const (Array Int Int)) x))";

#[track_caller]
fn is_satisfiable(formulas: &str) -> bool {
    is_satisfiable_after(PRELUDE, formulas)
}

#[test]
fn a_read_passes_the_stores_at_other_indices() {
    assert!(!is_satisfiable("(< i j) (distinct (select (store a i v) j) (select a j))"));
    assert!(is_satisfiable("(<= i j) (distinct (select (store a i v) j) (select a j))"));
    assert!(!is_satisfiable("(= (store a i v) (store b i w)) (< i j) (distinct (select a j) (select b j))"));
}

#[test]
fn arrays_that_agree_everywhere_are_equal() {
    assert!(!is_satisfiable("(distinct a (store a i (select a i)))"));
    assert!(!is_satisfiable(
        "(distinct i j) (< (f (store (store a i v) j w)) (f (store (store a j w) i v)))"
    ));
    assert!(!is_satisfiable(
        "(distinct heap (store heap v (store (select heap v) i (select (select heap v) i))))"
    ));
    assert!(is_satisfiable("(distinct (f a) (f b) (f (store a i v)) (f (select heap v)))"));
}

#[test]
fn there_are_four_arrays_from_bool_to_bool() {
    assert!(is_satisfiable("(distinct (table 1) (table 2) (table 3) (table 4))"));
    assert!(!is_satisfiable("(distinct (table 1) (table 2) (table 3) (table 4) (table 5))"));
}

#[test]
fn stores_can_hide_a_constant_array_only_on_a_finite_sort() {
    assert!(is_satisfiable("(= (all 1) (store (store (store (all 0) red 1) green 1) blue 1))"));
    assert!(!is_satisfiable("(= (all 1) (store (store (all 0) red 1) green 1))"));
    assert!(!is_satisfiable("(= (everywhere 1) (store (store (everywhere 0) i 1) j 1))"));
    assert!(is_satisfiable("(= (store a i v) (store ((as const (Array Int U)) w) j v)) (distinct v w)"));
}

#[test]
fn arrays_that_agree_only_on_a_small_declared_sort_are_never_refuted() {
    let mut solver = Solver::new();
    let [zeros, ones] = [0, 1].map(|element| format!("((as const (Array U Int)) {element})"));
    solver.read(&format!("{PRELUDE} (assert (= (store {zeros} v 1) {ones}))")).unwrap();
    assert_ne!(solver.check(), Answer::Unsat);
}

#[test]
fn a_datatype_may_contain_arrays_of_itself() {
    let prelude = "(declare-datatype T ((leaf) (node (below (Array Int T))))) (declare-const t T)";
    assert!(is_satisfiable_after(prelude, "((_ is node) t) (distinct (select (below t) 0) leaf t)"));
    let mut solver = Solver::new();
    solver.read(&format!("{prelude} (assert (and ((_ is node) t) (= t (select (below t) 0))))")).unwrap();
    assert!(format!("{:?}", solver.check()).contains("inside itself through an array"));
}

#[test]
fn sets_of_z3_have_complements() {
    assert!(!is_satisfiable("(distinct (complement (union p q)) (setminus (complement p) q))"));
    assert!(is_satisfiable("(= p (complement q)) (select p i) (select q j)"));
    assert!(!is_satisfiable("(subset p (intersection p q)) (select p i) (not (select q i))"));
}

#[test]
fn finite_sets_are_known_by_their_members() {
    assert!(!is_satisfiable(
        "(distinct (set.inter r (set.union s t)) (set.union (set.inter r s) (set.inter t r)))"
    ));
    assert!(!is_satisfiable("(set.subset r (set.insert 1 2 (set.singleton 3))) (set.member i r) (> i 3)"));
    assert!(!is_satisfiable("(set.member r family) (not (set.member (set.minus r (set.minus s s)) family))"));
    assert!(is_satisfiable("(set.subset r s) (set.subset s t) (distinct r s t) (set.member s family)"));
}

#[test]
fn bags_count_their_members() {
    assert!(!is_satisfiable("(distinct (bag.difference_subtract (bag.union_disjoint m n) n) m)"));
    assert!(!is_satisfiable("(not (bag.subbag (bag.inter_min m n) (bag.union_max n m)))"));
    assert!(!is_satisfiable("(bag.member w (bag v i)) (< i 1)"));
    assert!(is_satisfiable("(= (bag.union_disjoint m m) (bag v i)) (> i 4)"));
    assert!(!is_satisfiable("(= (bag.union_disjoint m m) (bag v 5))"));
}

#[test]
fn a_symbol_without_an_axiom_is_free() {
    assert!(!is_satisfiable("(< (set.card (set.minus r (set.minus r s))) (set.card (set.inter s r)))"));
    let mut solver = Solver::new();
    solver.read(&format!("{PRELUDE} (assert (< (set.card r) 0))")).unwrap();
    assert!(format!("{:?}", solver.check()).contains("set.card"));
}

#[test]
fn indices_and_elements_may_be_of_subsorts() {
    let prelude = "(declare-sort Low 0) (declare-sort High 0) (declare-subsort Low High)
        (declare-const x Low) (declare-const y High) (declare-const a (Array High High))
        (declare-const s (Set High))";
    assert!(!is_satisfiable_after(prelude, "(= x y) (distinct (select (store a y x) x) y)"));
    assert!(!is_satisfiable_after(prelude, "(not (set.member x (set.insert x s)))"));
    assert!(is_satisfiable_after(prelude, "(distinct a (store a x x)) (set.member x s)"));
}

#[test]
fn a_problem_may_declare_the_names_of_these_theories() {
    let prelude = "(declare-sort Set 0) (declare-fun union (Set Set) Set) (declare-fun bag (Int Int) Set)
        (declare-fun select (Set Int) Int) (declare-fun store (Set Int Int) Set) (declare-const s Set)";
    assert!(is_satisfiable_after(prelude, "(distinct (union s s) s (bag 1 0) (bag 2 0))"));
    assert!(is_satisfiable_after(prelude, "(distinct (select (store s 1 2) 1) 2)"));
}
