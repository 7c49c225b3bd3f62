"""The experiments. Each yields the lines of a Markdown table as it goes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from families import (
    Family,
    c1,
    c2,
    c3,
    closure,
    cycles,
    linear,
    monomials,
    queries,
    ranges,
    semigroup,
    splits,
    unions,
)
from identities import expansion, group, reversal
from measure import Measurement, added_cost
from problem import Problem
from shapes import SHAPES
from solvers import CVC5, MAUDE, OWN_LIMIT, SINGULAR, YICES, Z3, Z3_READING, Case, Peer

# Seconds for one run of a peer.
RACE_LIMIT = OWN_LIMIT
GROWTH_LIMIT = 2.0
PAPER_LIMIT = 2.0

MakeCase = Callable[[Callable[..., Problem | str], tuple[int, ...]], Case]
# For each family and each program, the seconds at each size.
Curves = dict[str, dict[str, dict[int, float]]]


@dataclass(frozen=True)
class Race:
    name: str
    cases: list[Case]
    peer: Peer


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def heading(*titles: str) -> Iterator[str]:
    yield row(*titles)
    yield "|---|" + "--:|" * (len(titles) - 1)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.3g}"


def seconds(runs: Iterable[Measurement | None]) -> float:
    return sum(run.seconds for run in runs if run)


def duration(*runs: Measurement | None, unit: float = 1) -> str:
    if None in runs:
        return "-"
    is_cut_short = any(run and run.output is None for run in runs)
    return ("> " if is_cut_short else "") + figure(seconds(runs) / unit)


def memory(*runs: Measurement | None) -> str:
    peaks = [run.megabytes for run in runs if run and run.megabytes]
    return f"{max(peaks):.0f}" if len(peaks) == len(runs) else "-"


def standard_races(case: MakeCase) -> Iterator[Race]:
    yield Race("c1 and c2 at 48, 48", [case(c1, (48, 48)), case(c2, (48, 48))], Z3_READING)
    yield Race("c3 at 24, 24", [case(c3, (24, 24))], CVC5)
    yield Race("ranges at 24, 24", [case(ranges, (24, 24))], Z3_READING)
    yield Race("monomials at 12, 12", [case(monomials, (12, 12))], Z3)
    yield Race("set unions at 6, 6", [case(unions, (6, 6))], CVC5)
    yield Race("2,000 queries", [case(queries, (20_000, 2_000))], Z3)
    identities = [case(expansion, (12,)), case(reversal, (500,)), case(group, (1000,))]
    yield Race("three identities", identities, MAUDE)
    yield Race("splits 400", [case(splits, (400,))], Z3)
    sizes = [(generators, degree, seed) for generators, degree in [(12, 6), (14, 5)] for seed in range(3)]
    yield Race("six semigroups", [case(semigroup, size) for size in sizes], SINGULAR)
    yield Race("closure 100,000", [case(closure, (100_000,))], YICES)
    yield Race("cycles 20,000", [case(cycles, (20_000,))], YICES)
    yield Race("linear 10,000", [case(linear, (10_000,))], YICES)


def race_table(races: Iterable[Race]) -> Iterator[str]:
    yield from heading(
        "problems",
        "acx, s",
        "peer",
        "peer, s",
        "peer / acx",
        "checking / acx",
        "acx, MB",
        "peer, MB",
    )
    for race in races:
        ours = [case.run_own() for case in race.cases]
        solving, checking = [run.solving for run in ours], [run.checking for run in ours]
        theirs = [case.run_peer(race.peer, RACE_LIMIT) for case in race.cases]
        is_solved = None not in checking
        yield row(
            race.name,
            duration(*solving),
            race.peer.name,
            duration(*theirs),
            duration(*theirs, unit=seconds(solving)) if is_solved else "-",
            duration(*checking, unit=seconds(solving)),
            memory(*solving),
            memory(*theirs),
        )


def certificate_table(races: Iterable[Race]) -> Iterator[str]:
    yield from heading("problems", "time added", "margin", "certificate, kB")
    for race in races:
        is_solved = all(case.run_own().checking for case in race.cases)
        cost = added_cost([case.commands() for case in race.cases], OWN_LIMIT) if is_solved else None
        if cost is None:
            yield row(race.name, "-", "-", "-")
        else:
            size = sum(case.certificate.stat().st_size for case in race.cases) / 1000
            yield row(race.name, f"{cost[0]:+.0%}", f"± {cost[1]:.0%}", figure(size))


def shape_table(case: MakeCase, divisor: int) -> Iterator[str]:
    yield from heading("shape", "size", "acx, s", "MB", "time grows", "memory", "certificate", "checking")
    for shape, full_size in SHAPES.items():
        size = max(3, full_size // divisor)
        small, large = (case(shape, (step,)) for step in (size, 10 * size))
        before, after = small.run_own(), large.run_own()
        growth = ["-"] * 4
        if before.checking and after.checking:
            growth = [
                figure(after.solving.seconds / before.solving.seconds),
                swelling(before.solving, after.solving),
                figure(large.certificate.stat().st_size / small.certificate.stat().st_size),
                figure(after.checking.seconds / before.checking.seconds),
            ]
        name = shape.__name__.replace("_", " ")
        yield row(name, f"{10 * size:,}", duration(after.solving), memory(after.solving), *growth)


def swelling(small: Measurement, large: Measurement) -> str:
    return figure(large.megabytes / small.megabytes) if small.megabytes and large.megabytes else "-"


def growth_table(case: MakeCase, curves: Curves, divisor: int) -> Iterator[str]:
    yield from heading(
        "family", "size", "acx, s", "MB", "at ten times the size, s", "MB", "time grows", "memory grows"
    )
    for family, full_size, peers in [
        (closure, 100_000, [YICES, Z3]),
        (cycles, 20_000, [YICES, Z3]),
        (linear, 10_000, [YICES, Z3]),
        (splits, 400, [CVC5, Z3]),
    ]:
        size, curve = full_size // divisor, curves.setdefault(family.__name__, {})
        for step in (max(2, size // 100), max(3, size // 10), size, 10 * size):
            current = case(family, (step,))
            own = current.run_own()
            runs = {"acx": own.solving, "acx-check": own.checking}
            runs |= {peer.name: current.run_peer(peer, GROWTH_LIMIT) for peer in peers}
            # A peer that has run out of time once would only do so again.
            peers = [peer for peer in peers if (run := runs[peer.name]) and run.output is not None]
            for name, run in runs.items():
                if run and run.output is not None:
                    curve.setdefault(name, {})[step] = run.seconds
        small, large = (case(family, (step,)).run_own().solving for step in (size, 10 * size))
        figures = (cell for run in (small, large) for cell in (duration(run), memory(run)))
        yield row(
            family.__name__,
            f"{size:,}",
            *figures,
            duration(large, unit=small.seconds),
            swelling(small, large),
        )


def paper_table(case: MakeCase, sizes: list[int]) -> Iterator[str]:
    families, peers = (c1, c2, c3), (Z3, CVC5)
    names = ["acx", *(peer.name for peer in peers)]
    yield from heading("n, d", *(f"{family.__name__}: {name}" for family in families for name in names))
    failures: list[tuple[Family, Peer, int, int]] = []
    for count, depth in ((count, depth) for count in sizes for depth in sizes):
        runs: list[Measurement | None] = []
        for family in families:
            current = case(family, (count, depth))
            runs.append(current.run_own().solving)
            for peer in peers:
                is_hopeless = any(
                    (f, p) == (family, peer) and n <= count and d <= depth for f, p, n, d in failures
                )
                runs.append(run := None if is_hopeless else current.run_peer(peer, PAPER_LIMIT))
                if run and run.output is None:
                    failures.append((family, peer, count, depth))
        yield row(f"{count}, {depth}", *(duration(run, unit=0.001) for run in runs))


def small_races(case: MakeCase) -> Iterator[Race]:
    """One problem of each family, to see that the benchmark works."""
    yield Race("semigroup", [case(semigroup, (6, 4, 0))], SINGULAR)
    yield Race("splits", [case(splits, (3,))], Z3_READING)
    yield Race("ranges and monomials", [case(family, (2, 2)) for family in (ranges, monomials)], Z3_READING)
    yield Race("set unions", [case(unions, (2, 2))], CVC5)
    yield Race("queries", [case(queries, (20, 3))], Z3)
    yield Race("identities", [case(family, (3,)) for family in (expansion, reversal, group)], MAUDE)
    yield Race("free and linear", [case(family, (20,)) for family in (closure, cycles, linear)], YICES)
