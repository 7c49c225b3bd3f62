//! Inequalities with the other theories. The checker verifies every answer.

use quickcheck::{Arbitrary, Gen};

use crate::theory::tests::{is_satisfiable, numeral};

#[test]
fn strict_and_weak_bounds_differ_over_the_reals_only() {
    assert!(is_satisfiable("(< 0 x 1) (< x y) (< y 1)"));
    assert!(!is_satisfiable("(< 0 i 1)"));
    assert!(!is_satisfiable("(<= x y) (<= y z) (< z x)"));
    assert!(!is_satisfiable("(not (<= i i))"));
}

#[test]
fn values_fit_between_bounds_that_are_very_close() {
    let tiny = format!("0.{}1", "0".repeat(2_000));
    assert!(is_satisfiable(&format!("(< 0 x y {tiny})")));
    assert!(is_satisfiable(&format!("(<= 0 x {tiny}) (<= 0 y {tiny}) (distinct (g x) (g y))")));
}

#[test]
fn an_equality_that_only_bounds_imply_reaches_congruence() {
    assert!(!is_satisfiable("(<= x y) (<= y x) (distinct (g x) (g y))"));
    assert!(!is_satisfiable("(<= 1 i 2) (distinct (f i) (f 1)) (distinct (f i) (f 2))"));
    assert!(is_satisfiable("(<= 1 x 2) (distinct (g x) (g 1.0)) (distinct (g x) (g 2.0))"));
}

#[test]
fn an_equality_that_congruence_finds_reaches_the_bounds() {
    assert!(!is_satisfiable("(= i j) (< (f i) (f j))"));
    assert!(!is_satisfiable("(= s t) (< (first s) k (first t))"));
}

#[test]
fn unbounded_strips_without_an_integer_point_are_refuted() {
    assert!(!is_satisfiable("(<= 1 (- (* 3 i) (* 3 j)) 2)"));
    assert!(!is_satisfiable("(= i (+ (* 4 k) l)) (<= 0 l 3) (<= i j i) (> l (mod j 4))"));
    assert!(!is_satisfiable("(<= 27 (+ (* 11 i) (* 13 j)) 45) (<= (- 10) (- (* 7 i) (* 9 j)) 4)"));
}

#[test]
fn division_rounds_so_that_the_remainder_is_not_negative() {
    assert!(!is_satisfiable(
        "(= i (- 7)) (or (distinct (div i 2) (- 4)) (distinct (div i (- 2)) 4) (distinct (mod i (- 2)) 1))"
    ));
    assert!(!is_satisfiable("((_ divisible 6) i) (not ((_ divisible 3) i))"));
}

#[test]
fn division_by_zero_is_some_function() {
    assert!(is_satisfiable("(= (div i 0) 3) (= (div j 0) 4) (< (mod i 0) 0)"));
    assert!(!is_satisfiable("(<= i j i) (distinct (div i 0) (div j 0))"));
}

#[test]
fn floors_and_absolute_values_are_decided() {
    assert!(!is_satisfiable("(< x (to_int x))"));
    assert!(!is_satisfiable("(is_int x) (< 0 x 1)"));
    assert!(is_satisfiable("(not (is_int x)) (is_int (* 2 x)) (= (to_int x) (- 3))"));
    assert!(!is_satisfiable("(> (abs (+ i j)) (+ (abs i) (abs j)))"));
}

#[test]
fn a_boolean_constant_under_a_constructor_keeps_its_value() {
    assert!(!is_satisfiable("(up (raise (not true)))"));
    assert!(!is_satisfiable("(not (up (raise (not false))))"));
}

/// The naive twin of the whole combination: it tries every point of a box, and every table for `f`.
#[test]
fn agrees_with_enumeration_on_bounded_integers_under_a_function() {
    let mut answers = [0; 2];
    for seed in 0..150 {
        let mut random = Gen::from_size_and_seed(1, seed);
        let mut below = |limit: i64| i64::from(u32::arbitrary(&mut random)) % limit;
        let names = ["i", "j", "k", "(f i)", "(f j)", "(f k)"];
        let mut text: String = names.iter().map(|name| format!("(<= 0 {name} 2)")).collect();
        let digits = |point: i64| std::array::from_fn::<_, 6, _>(|place| point / 3i64.pow(place as u32) % 3);
        let is_function =
            |it: &[i64; 6]| (0..3).all(|a| (0..3).all(|b| it[a] != it[b] || it[a + 3] == it[b + 3]));
        let mut points: Vec<_> = (0..729).map(digits).filter(is_function).collect();
        for _ in 0..4 {
            let (factors, limit, relation) = (names.map(|_| below(9) - 4), below(9) - 4, below(4) as usize);
            let sum: String =
                factors.iter().zip(names).map(|(&it, name)| format!("(* {} {name})", numeral(it))).collect();
            text += &format!("({} (+ {sum}) {})", ["<", ">=", "=", "distinct"][relation], numeral(limit));
            points.retain(|point| {
                let value: i64 = point.iter().zip(factors).map(|(value, factor)| value * factor).sum();
                [value < limit, value >= limit, value == limit, value != limit][relation]
            });
        }
        assert_eq!(is_satisfiable(&text), !points.is_empty(), "{text}");
        answers[usize::from(points.is_empty())] += 1;
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}
