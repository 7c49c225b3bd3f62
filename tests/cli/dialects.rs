//! What other tools write, from the file to the checker's verdict.

use crate::harness::Folder;

#[test]
fn both_programs_read_a_free_symbol_alike_and_it_never_gives_sat() {
    let constants = "(declare-const s (Seq S)) (declare-const i Int) (declare-const t String)
        (declare-const v (_ BitVec 8)) (declare-const m RoundingMode) (declare-const x Float32)";
    for formula in [
        "(seq.contains (seq.++ s (seq.unit a) s) (seq.rev (as seq.empty (Seq S))))",
        "(= (seq.nth (seq.extract (seq.update s i (seq.at s 0)) 1 (seq.len s)) (seq.indexof s s 0)) a)",
        "(seq.prefixof (seq.replace s s s) (seq.replace_all s s s))",
        "(bvumul_noovfl (bvudiv_i v v) ((_ int_to_bv 8) (ubv_to_int v)))",
        "(str.in.re (int.to.str (str.to.int t)) (re.union re.nostr (str.to.re t)))",
        "(< (^ i 0.5) (** i 2))",
        "((_ partial-order 0) a b)",
        "(exists ((n RoundingMode) (y (_ FloatingPoint 8 24))) (and (distinct m n) (distinct x y)))",
    ] {
        let negation = format!("(assert (not {formula})) (check-sat)");
        let folder = Folder::with(&format!("{constants} (assert {formula}) (check-sat) {negation}"));
        folder.acx("prove p.smt2 --check").exits(0).prints("unknown\nunsat\n");
    }
}

#[test]
fn a_script_for_z3_is_answered_and_verified() {
    let folder = Folder::with(
        "(declare-const heap (Array S Int Int)) (declare-const i (Int)) (declare-const i Bool)
        (assert (implies (distinct a) (= (as i Int) (rem -7 -2))))
        (check-sat-using (then simplify smt))
        (eval (as i Int))
        (assert (iff (as i Bool) (= (select (store heap a -1 5) a (as i Int)) 5)))
        (check-sat (not (as i Bool)))",
    );
    folder.acx("prove p.smt2 --check").exits(0).prints("sat\n(- 1)\nunsat\n");
}

#[track_caller]
fn alt_ergo_answers(text: &str, answers: &str) {
    let folder = Folder::new();
    folder.write("p.ae", text);
    let run = folder.acx("prove p.ae --check").exits(0);
    assert_eq!(run.out.split_whitespace().collect::<Vec<_>>().join(" "), answers, "{}", run.err);
}

#[test]
fn alt_ergos_arithmetic_is_decided() {
    alt_ergo_answers(
        "logic x, y : int
        goal order : 0 <= x < y <= 1 -> x = 0
        goal euclidean : x = -7 -> x / 2 = -4 and x % 2 = 1 and x / -2 = 4 and x % -2 = 1
        goal large : forall n : int. 0 <= n % 1000 < 1000
        goal not_truncated : x < 0 -> x % 2 <= 0
        goal own : abs_int(x) = max_int(x, -x) and int_floor(-1.5) = -2 and int_ceil(1.5) = 2
        goal least : min_int(x, y) <= x and min_real(1., 2.) = 1. and max_real(1., abs_real(-2.)) = 2.",
        "unsat unsat unsat sat unsat unsat",
    );
}

#[test]
fn alt_ergos_datatypes_and_arrays_are_decided() {
    alt_ergo_answers(
        "type colour = Red | Green  type tree = Leaf | Node of { left : tree; colour : colour }
        logic c : colour  logic t : tree  logic m : (colour, int) farray  logic u : unit
        goal cases : c <> Red -> c = Green
        goal either : c = Red
        goal acyclic : t <> Node(t, c)
        goal matched : match t with Leaf -> not t ? Node | Node(l, _) -> l = t.left end
        goal extensional : m[Red <- 0, Green <- 0] = m[Green <- 0, c <- 0, Red <- 0]
        goal unchanged : m[Red <- 0] = m
        goal one : u = void",
        "unsat sat unsat unsat unsat sat unsat",
    );
}

#[test]
fn polymorphic_axioms_prove_goals_and_leave_the_others_unknown() {
    alt_ergo_answers(
        "type 'a list = Nil | Cons of { head : 'a; tail : 'a list }  type 'a bag
        logic ac union : 'a bag, 'a bag -> 'a bag  logic one : 'a -> 'a bag
        goal laws : forall x, y : 'a. union(one(x), one(y)) = union(one(y), one(x))
        goal no_axiom_yet : one(1) = one(2)
        function length(l : 'a list) : int = match l with Nil -> 0 | Cons(_, rest) -> 1 + length(rest) end
        goal two_types : length(Cons(1, Cons(2, Nil))) = 1 + length(Cons(Cons(1., Nil), Nil))",
        "unsat sat unsat",
    );
    // At `bool` the axiom is false, so every goal is valid, though none of its instances here says so.
    alt_ergo_answers(
        "logic p : 'a -> prop  axiom a : forall x, y : 'a. p(x) and x = y  goal g : false",
        "unknown",
    );
}
