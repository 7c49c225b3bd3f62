#!/usr/bin/env python3
"""Print the size of the checker, in lines without tests, comments and blank lines."""

from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "checker" / "src"
# No verdict depends on these: what they produce is checked, or only shown.
UNTRUSTED = ("upgrade", "inspect", "format/write")
CORE, THEORY, WHOLE = 3000, 300, 6000


def lines_of(path: Path) -> int:
    code = path.read_text().partition("#[cfg(test)]")[0]
    comment = ";" if path.suffix == ".smt2" else "//"
    return sum(1 for line in map(str.strip, code.splitlines()) if line and not line.startswith(comment))


def part_of(path: Path) -> str:
    """The folder, or for a theory its name: its axioms count with it."""
    names = path.relative_to(SOURCE).with_suffix("").parts
    if "/".join(names).startswith(UNTRUSTED):
        return "not trusted"
    if names[0] == "theories":
        return "/".join(names[:2])
    return names[0] if names[0] in ("reader", "kernel", "claims") else "format and command line"


def main() -> None:
    sizes: dict[str, int] = {}
    for path in SOURCE.rglob("*.*"):
        sizes[part_of(path)] = sizes.get(part_of(path), 0) + lines_of(path)
    rows = [(part, sizes[part], THEORY if part.startswith("theories/") else None) for part in sorted(sizes)]
    rows.append(("reader and kernel", sizes["reader"] + sizes["kernel"], CORE))
    rows.append(("all that is trusted", sum(sizes.values()) - sizes["not trusted"], WHOLE))
    for part, size, bound in rows:
        verdict = "" if bound is None else f"  {'over' if size > bound else 'within'} {bound}"
        print(f"{part:26}{size:6}{verdict}")


if __name__ == "__main__":
    main()
