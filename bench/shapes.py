"""Ordinary inputs that must cost in proportion to their size. Each is the text for a size."""

from collections.abc import Callable

SORT = "(declare-sort S 0) (declare-const e S) (declare-fun f (S) S)\n"
LIST = "(declare-datatype Chain ((end) (link (first Int) (rest Chain))))\n"


def steps(size: int, template: str) -> str:
    """The template for each `now` below the size, with `next` one more."""
    return "\n".join(template.format(now=now, next=now + 1) for now in range(size))


def row(size: int, name: str, sort: str) -> str:
    return steps(size + 1, f"(declare-const {name}{{now}} {sort})")


def denied(goal: str) -> str:
    return f"(assert (not {goal})) (check-sat)\n"


def filled(size: int, laws: str) -> str:
    declared = f"{SORT}(declare-fun u (S S) S {laws})" + row(size, "a", "S") + row(size, "b", "S")
    return declared + steps(size, "(assert (= b{next} (u b{now} a{now})))")


def bag_filled_in_steps(size: int) -> str:
    return filled(size, ":ac") + denied(f"(= b{size} (u b0 {steps(size, 'a{now}')}))")


def set_filled_in_steps(size: int) -> str:
    return filled(size, ":ac :idem :unit e") + denied(f"(= b{size} (u b0 e a0 {steps(size, 'a{now}')}))")


def model_of_a_filled_bag(size: int) -> str:
    return filled(size, ":ac") + denied(f"(= b{size} b0)")


def model_of_a_filled_set(size: int) -> str:
    return filled(size, ":ac :idem :unit e") + denied(f"(= b{size} b0)")


def model_of_two_filled_bags(size: int) -> str:
    other = row(size, "c", "S") + steps(size, "(assert (= c{now} (u a{now} c{next})))")
    return filled(size, ":ac") + other + denied(f"(= b{size} c0)")


def model_of_long_sets(size: int) -> str:
    declared = f"{SORT}(declare-fun u (S S) S :ac :idem)" + row(size, "a", "S")
    return (
        declared + denied(f"(= (u {steps(size, 'a{now}')}) (u {steps(size + 1, 'a{now}')}))") + "(get-model)"
    )


def periodic_word(size: int) -> str:
    word = f"(w {'e ' * size})"
    return f"{SORT}(declare-fun w (S S) S :assoc) (assert (= {word} e))" + denied(f"(= (w e {word}) (w e e))")


def a_law_in_each_scope(size: int) -> str:
    return SORT + steps(size, "(push 1) (declare-fun u (S S) S :ac) (check-sat) (pop 1)")


def many_assumptions(size: int) -> str:
    guarded = "(assert (= a{now} a{next})) (assert (=> p{now} (distinct (f a{now}) (f a{next}))))"
    declared = SORT + row(size, "a", "S") + row(size, "p", "Bool")
    return declared + steps(size, guarded) + steps(size, "(check-sat-assuming (p{now}))")


def lookup_table(size: int) -> str:
    table = steps(size, "(ite (= key {now}) {next}") + " 0" + ")" * size
    return "(declare-const key Int)" + denied(f"(distinct {table} (- 1))")


def chain_of_bounds(size: int) -> str:
    return (
        row(size, "n", "Int")
        + steps(size, "(assert (< n{now} n{next}))")
        + denied(f"(<= (+ n0 {size}) n{size})")
    )


def running_sum(size: int) -> str:
    sums = steps(size, "(assert (= s{next} (+ s{now} n{now}))) (assert (<= 0 n{now}))")
    return row(size, "s", "Int") + row(size, "n", "Int") + sums + denied(f"(<= s0 s{size})")


def stored(size: int, index: str) -> str:
    declared = "(declare-const k Int)" + row(size, "m", "(Array Int Int)") + row(size, "n", "Int")
    return declared + steps(size, f"(assert (= m{{next}} (store m{{now}} {index} n{{now}})))")


def chain_of_stores(size: int) -> str:
    return stored(size, "{now}") + denied(f"(= (select m{size} 0) n0)")


def stores_at_offsets(size: int) -> str:
    return stored(size, "(+ k {now})") + denied(f"(= (select m{size} k) n0)")


def read_below_the_stores(size: int) -> str:
    return stored(size, "{now}") + denied(f"(=> (< k 0) (= (select m{size} k) (select m0 k)))")


def chain_of_insertions(size: int) -> str:
    insertions = steps(size, "(assert (= s{next} (set.insert n{now} s{now})))")
    return (
        row(size, "s", "(Set Int)") + row(size, "n", "Int") + insertions + denied(f"(set.member n0 s{size})")
    )


def count_in_a_chain_of_unions(size: int) -> str:
    unions = steps(size, "(assert (= b{next} (bag.union_disjoint (bag n{now} 1) b{now})))")
    return row(size, "b", "(Bag Int)") + row(size, "n", "Int") + unions + denied(f"(bag.member n0 b{size})")


def long_list(size: int) -> str:
    links = steps(size, "(assert (= l{next} (link {now} l{now})))")
    return LIST + row(size, "l", "Chain") + links + denied(f"(distinct l0 l{size})")


def many_unused_axioms(size: int) -> str:
    declared = steps(size + 1, "(declare-fun p{now} (S) Bool) (declare-fun g{now} (S) S)")
    axiom = "(assert (forall ((x S)) (! (=> (p{now} x) (p{next} (g{now} x))) :pattern ((g{now} x)))))"
    return SORT + declared + steps(size, axiom) + denied("(=> (p0 e) (p2 (g1 (g0 e))))")


# Each with its smaller size.
SHAPES: dict[Callable[[int], str], int] = {
    bag_filled_in_steps: 1000,
    set_filled_in_steps: 1000,
    model_of_a_filled_bag: 1000,
    model_of_a_filled_set: 1000,
    model_of_two_filled_bags: 1000,
    model_of_long_sets: 600,
    periodic_word: 3000,
    a_law_in_each_scope: 1000,
    many_assumptions: 300,
    lookup_table: 500,
    chain_of_bounds: 2000,
    running_sum: 1000,
    chain_of_stores: 500,
    stores_at_offsets: 500,
    read_below_the_stores: 500,
    chain_of_insertions: 500,
    count_in_a_chain_of_unions: 500,
    long_list: 2000,
    many_unused_axioms: 500,
}
