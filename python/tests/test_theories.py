"""Each theory: a goal proved, a false one refuted, and its values."""

from collections import Counter

import pytest
from acx import *

i, j = Ints("i j")


def test_datatypes():
    Tree, Forest = Datatype("Tree"), Datatype("Forest")
    Tree.declare("node", ("label", IntSort()), ("below", Forest))
    Forest.declare("none")
    Forest.declare("more", ("first", Tree), ("rest", Forest))
    Tree, Forest = CreateDatatypes(Tree, Forest)
    f = Const("f", Forest)
    assert prove(f != Tree.below(Forest.first(f)), Forest.is_more(f))
    assert prove(Forest.is_more(f)).counterexample[f] is Forest.none
    with pytest.raises(AttributeError, match="'leaf'"):
        Tree.leaf  # noqa: B018


def test_enumerations_and_tuples():
    Colour, (red, green) = EnumSort("Colour", ["red", "green"])
    Light, (_, amber) = EnumSort("Light", ["red", "amber"])
    assert solve(Distinct(Consts("a b c", Colour))) is None
    Pair, pair, (first, second) = TupleSort("Pair", [Colour, Light])
    p = Const("p", Pair)
    assert solve(first(p) != red, second(p) != Light.red)[p] is pair(green, amber)


def test_a_datatype_without_values_is_refused():
    Stream = Datatype("Stream")
    Stream.declare("next", ("rest", Stream))
    a, b = Consts("a b", Stream.create())
    with pytest.raises(SortError, match="no value"):
        solve(a == b)


def test_arrays():
    a = Array("a", IntSort(), IntSort())
    assert prove(Store(a, i, 1)[j] == a[j], i < j)
    assert prove(Store(a, i, a[i]) == a)
    assert solve(a == Store(K(IntSort(), 0), 1, 5))[a] is Store(K(IntSort(), 0), 1, 5)


def test_sets():
    A, B, C = Consts("A B C", SetSort(IntSort()))
    assert prove(SetUnion(A & B, SetIntersect(C, A)) == A & (B | C))
    assert prove(Not(IsMember(i, SetDel(SetAdd(A, j), i))))
    assert solve({1, 2} >= A, Not(IsMember(1, A)), frozenset() != A)[A] == {2}
    nested = Const("nested", SetSort(SetSort(IntSort())))
    assert solve(nested == {frozenset(), frozenset({3})})[nested] == {frozenset(), frozenset({3})}


def test_bags():
    M, N = Consts("M N", BagSort(IntSort()))
    assert prove((M + N) - N == M)
    assert prove(M & N <= M | N)
    assert solve(Counter({1: 2, 5: 4}) == M + M)[M] == Counter({1: 1, 5: 2})


def test_products():
    assert prove((i + j) ** 2 == i * i + 2 * i * j + j * j)


def test_quantifiers():
    f, g = (Function(name, IntSort(), IntSort()) for name in "fg")
    monotone = ForAll([i, j], Implies(i < j, f(i) < f(j)), patterns=[MultiPattern(f(i), f(j))])
    assert prove(ForAll([i], f(g(i)) < f(g(i) + 1)), monotone)
    assert prove(Exists([j], f(j) > 0), f(3) == 1)
