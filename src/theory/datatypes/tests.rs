use crate::theory::tests::is_satisfiable_after;

const PRELUDE: &str = "
    (declare-sort U 0) (declare-datatype Colour ((red) (green) (blue)))
    (declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
    (declare-datatype Option (par (T) ((none) (some (value T)))))
    (declare-datatypes ((Even 0) (Odd 0)) (((next (odd Odd)) (zero)) ((after (even Even)))))
    (declare-datatype Tree ((node (label U) (children (List Tree)))))
    (declare-const c Colour) (declare-const d Colour) (declare-const i Int) (declare-const j Int)
    (declare-const k (List Int)) (declare-const l (List Int)) (declare-const t Tree)
    (declare-const m Even) (declare-const n Even) (declare-fun f (Int) (Option Bool))";

#[track_caller]
fn is_satisfiable(formulas: &str) -> bool {
    is_satisfiable_after(PRELUDE, formulas)
}

#[test]
fn constructors_are_injective_and_differ() {
    assert!(!is_satisfiable("(= (cons i k) (cons j l)) (< i j)"));
    assert!(!is_satisfiable("(= k (cons i l)) (or (= k (as nil (List Int))) ((_ is nil) k))"));
    assert!(!is_satisfiable("(= (some true) (f i)) (= (f j) (some false)) (<= i j i)"));
}

#[test]
fn some_constructor_has_made_each_term() {
    assert!(!is_satisfiable("(not ((_ is nil) k)) (not ((_ is cons) k))"));
    assert!(!is_satisfiable("(distinct c red) (distinct c green) (= d blue) (distinct c d)"));
    assert!(!is_satisfiable(
        "(distinct k l (as nil (List Int))) (= (head k) (head l)) (= (tail k) (tail l))"
    ));
    assert!(!is_satisfiable("(= 2 (match c ((red 0) (other 1))))"));
}

#[test]
fn a_selector_on_another_constructor_is_a_free_function() {
    assert!(is_satisfiable("((_ is nil) k) (= (head k) 7) (= (tail k) (cons 1 k))"));
    assert!(!is_satisfiable("((_ is nil) k) ((_ is nil) l) (distinct (head k) (head l))"));
}

#[test]
fn no_term_is_inside_itself() {
    assert!(!is_satisfiable("(= k (cons i l)) (= l (cons j k))"));
    assert!(!is_satisfiable("(= m (next (after m)))"));
    assert!(!is_satisfiable("((_ is cons) (children t)) (= (head (children t)) t)"));
    assert!(is_satisfiable("(= (head (children t)) t)"));
}

#[test]
fn finite_sorts_have_only_so_many_values() {
    assert!(is_satisfiable("(distinct (f 1) (f 2) (f 3))"));
    assert!(!is_satisfiable("(distinct (f 1) (f 2) (f 3) (f 4))"));
}

#[test]
fn terms_without_a_constructor_get_values_that_no_other_has() {
    assert!(is_satisfiable("(distinct m n zero (next (after m)) (next (after n)) (next (after zero)))"));
}

#[test]
fn a_large_enumeration_is_split_when_its_classes_outnumber_its_values() {
    let names = |count| (0..count).map(|number| format!("(v{number})")).collect::<String>();
    let prelude = format!("(declare-datatype E ({})) (declare-const x E) (declare-const y E)", names(20));
    let apart = |count| format!("(distinct x y {})", names(count).replace(['(', ')'], " "));
    assert!(is_satisfiable_after(&prelude, &apart(18)));
    assert!(!is_satisfiable_after(&prelude, &apart(19)));
}
