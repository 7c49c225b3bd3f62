"""Lists the mutants of the checker, and writes a source file with all of its mutants behind switches."""

import hashlib
import json
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

# cargo-mutants skips a macro's arguments and any function called `new`, so they get names of equal length.
DISGUISES = {b"ensure!(": b"ensure_(", b"fn new(": b"fn ne_("}

# What these are given is only the price of something, and is not mutated.
PAYMENTS = (b"work::spend", b"work::keep", b"work::note")

# Some mutants of this function start the program again without end.
EXCLUDED = b"check_in_child"


@dataclass
class Change:
    start: int
    end: int
    replacement: bytes
    name: str
    genre: str


@dataclass
class Mutant(Change):
    number: int
    file: str
    # The node that is compiled both with and without the change. A constant has none.
    host: Node | None
    # The same for as long as the item around the change is.
    key: str


def disguised(source: bytes) -> bytes:
    for name, disguise in DISGUISES.items():
        source = source.replace(name, disguise)
    return source


def ancestors(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def item_of(node: Node) -> Node:
    return next(it for it in ancestors(node) if it.type.endswith("_item"))


def descendants(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        if child.type != "mod_item":
            yield from descendants(child)


def text(node: Node | None) -> bytes:
    return node.text or b"" if node else b""


def conditions(root: Node) -> Iterator[tuple[Node, bytes]]:
    """Each `ensure!` and each operand of `&&` and `||`, with what takes away its effect."""
    for node in descendants(root):
        if text(node.child_by_field_name("function")) == b"ensure_":
            yield node.children[1].named_children[0], b"|| true"
        operator = text(node.child_by_field_name("operator"))
        if node.type == "let_chain" or operator in (b"&&", b"||"):
            for operand in node.named_children:
                is_chain = text(operand.child_by_field_name("operator")) == operator != b""
                if not is_chain and operand.type not in ("let_condition", "line_comment"):
                    yield operand, b"&& false" if operator == b"||" else b"|| true"


def host_of(node: Node, genre: str) -> Node | None:
    item = item_of(node)
    is_length = any(it.parent and it.parent.child_by_field_name("length") == it for it in ancestors(node))
    if item.type != "function_item" or is_length:
        return None
    if genre == "FnValue":
        return item.child_by_field_name("body")
    if genre == "MatchArm":
        match = next(it for it in ancestors(node) if it.type == "match_expression")
        # A guard switches the arm off, unless the match would then not be exhaustive.
        has_default = any(text(arm).startswith(b"_ =>") for arm in match.children[-1].children)
        return node.child_by_field_name("pattern") if has_default else match
    if genre == "StructField":
        return next(it for it in ancestors(node) if it.type == "struct_expression")
    if node.type == "&&" and node.parent and node.parent.type == "let_chain":
        # `||` cannot stand here, and its copy fails to compile without harm to the bindings.
        return node.parent.parent
    if genre.endswith("Operator") and node.parent:
        node = node.parent
        # Another operator may bind more or less tightly.
        while genre == "BinaryOperator" and node.parent and node.parent.type == "binary_expression":
            node = node.parent
    return node


def changes(file: str, source: bytes, root: Node, listed: list[Any]) -> Iterator[Change]:
    lines = source.decode().split("\n")
    for entry in (entry for entry in listed if entry["file"] == file):
        start, end = (
            len("\n".join([*lines[: at["line"] - 1], lines[at["line"] - 1][: at["column"] - 1]]).encode())
            for at in (entry["span"]["start"], entry["span"]["end"])
        )
        name = entry["name"].replace("::ne_", "::new")
        yield Change(start, end, entry["replacement"].encode(), name, entry["genre"])
    for condition, suffix in conditions(root):
        row, column = condition.start_point
        words = b" ".join(text(condition).split()).decode()
        name = f"{file}:{row + 1}:{column + 1}: replace {words} with {suffix[3:].decode()}"
        yield Change(*condition.byte_range, b"((%s) %s)" % (text(condition), suffix), name, "Condition")


def find(workspace: Path, sources: dict[str, bytes]) -> list[Mutant]:
    """The mutants of cargo-mutants, and those of `conditions`. The workspace has the disguised `sources`."""
    command = ["cargo", "mutants", "-p", "acx-check", "--list", "--json"]
    listed = json.loads(subprocess.check_output(command, cwd=workspace))
    mutants: list[Mutant] = []
    for file, source in sources.items():
        root = Parser(Language(tree_sitter_rust.language())).parse(source).root_node
        assert not root.has_error, f"cannot parse {file}"
        seen: Counter[bytes] = Counter()
        for change in sorted(changes(file, source, root, listed), key=lambda change: change.start):
            node = root.descendant_for_byte_range(change.start, change.end)
            assert node
            item = item_of(node)
            callees = (text(it.parent.child_by_field_name("function")) for it in ancestors(node) if it.parent)
            is_price = change.genre == "BinaryOperator" and any(callee in PAYMENTS for callee in callees)
            if is_price or text(item.child_by_field_name("name")) == EXCLUDED:
                continue
            place = b"%d %d" % (change.start - item.start_byte, change.end - change.start)
            digest = hashlib.sha256(
                b" ".join([file.encode(), text(item), place, change.replacement])
            ).digest()
            seen[digest] += 1
            key = f"{digest[:8].hex()}-{seen[digest]}"
            host = host_of(node, change.genre)
            mutants.append(Mutant(**vars(change), number=len(mutants), file=file, host=host, key=key))
    return mutants


def switched(mutant: Mutant, host: Node, original: bytes) -> bytes:
    on = b"acx_check::switch::on(%d)" % mutant.number
    if host.type == "match_pattern":
        return b"%s if !%s" % (original, on)
    opening, closing = b"/*<%d*/" % mutant.number, b"/*>*/"
    if mutant.genre == "FnValue":
        if text(host.parent and host.parent.child_by_field_name("return_type")).startswith(b"impl Iterator"):
            # Both must have one type.
            items = b"%s.then(|| %s).into_iter().flatten()" % (on, mutant.replacement)
            return b"{ (%s).take(if %s { 0 } else { !0 }).chain(%s) }" % (
                original,
                on,
                opening + items + closing,
            )
        return b"{ if %s { return %s; } %s }" % (on, opening + mutant.replacement + closing, original)
    before, after = text(host)[: mutant.start - host.start_byte], text(host)[mutant.end - host.start_byte :]
    changed = b"{ %s %s %s }" % (before, mutant.replacement, after)
    return b"(if !%s { %s } else %s)" % (on, original, opening + changed + closing)


def render(source: bytes, mutants: list[Mutant]) -> bytes:
    """The file with each mutant behind its switch, or simply made if it has no host."""

    def span(mutant: Mutant) -> tuple[int, int]:
        return mutant.host.byte_range if mutant.host else (mutant.start, mutant.end)

    # Outer hosts come first.
    pending = sorted(mutants, key=lambda mutant: (span(mutant)[0], -span(mutant)[1]))

    def between(start: int, end: int) -> bytes:
        result = b""
        while pending and span(pending[0])[0] < end:
            mutant = pending.pop(0)
            result += source[start : span(mutant)[0]]
            result += (
                switched(mutant, mutant.host, between(*span(mutant))) if mutant.host else mutant.replacement
            )
            start = span(mutant)[1]
        return result + source[start:end]

    rendered = between(0, len(source))
    for name, disguise in DISGUISES.items():
        rendered = rendered.replace(disguise, name)
    return rendered


def mutant_at(rendered: bytes, offset: int) -> int | None:
    """The number of the mutant whose code is at this byte."""
    marks = re.findall(rb"/\*(?:<(\d+)|>)\*/", rendered[:offset])
    return int(marks[-1]) if marks and marks[-1] else None
