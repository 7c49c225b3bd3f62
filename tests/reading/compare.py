"""Compares how acx and acx-check read scripts with how Z3 and cvc5 do.

The two readers of this project share one understanding of the standard, so neither can catch the other.
Needs `pip install z3-solver cvc5`. A failure prints its seed and its script.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import cvc5
import z3
from scripts import Script

REFUSED = "refused"


def answers(output):
    return [line for line in output.split() if line in ("sat", "unsat", "unknown")]


def by_z3(text):
    context = z3.Context()
    try:
        # Z3 does not know this logic, and would read its numerals as integers.
        if "(set-logic UFDTLRA)" in text:
            return REFUSED
        return answers(z3.Z3_eval_smtlib2_string(context.ref(), text))
    except z3.Z3Exception:
        return REFUSED


def by_cvc5(text):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true")
    solver.setOption("verbosity", "-1")
    parser, output = cvc5.InputParser(solver), ""
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "script")
    try:
        while not (command := parser.nextCommand()).isNull():
            output += command.invoke(solver, parser.getSymbolManager())
    except RuntimeError:
        return REFUSED
    return REFUSED if "(error" in output else answers(output)


def by_acx(programs, text, folder):
    """The answers, each of which acx-check has verified of the file, or what has gone wrong."""
    problem, proof = folder / "script.smt2", folder / "proof.bin"
    problem.write_bytes(text.encode())

    def run(program, *arguments):
        return subprocess.run([programs / program, *arguments], capture_output=True, text=True, check=False)

    proved = run("acx", "prove", problem, f"--emit-proof={proof}")
    if proved.returncode:
        return REFUSED if proved.returncode == 2 else proved.stderr
    found, checked = answers(proved.stdout), run("acx-check", proof, "--problem", problem)
    verified = [line.split()[1] for line in checked.stdout.splitlines() if line.startswith("verified")]
    return found if verified == [it for it in found if it != "unknown"] else checked.stdout + checked.stderr


def compare(script, ours, counts):
    """What is wrong with our reading, if anything."""
    peers = {"Z3": by_z3(script.text), "cvc5": by_cvc5(script.text)}
    readings = [reading for reading in peers.values() if reading != REFUSED]
    counts.update(f"read by {peer}" for peer, reading in peers.items() if reading != REFUSED)
    if script.fault:
        counts["faulty"] += 1
        return None if ours == REFUSED and len(readings) < 2 else f"a fault gives {ours}, and {peers}"
    if not readings:
        return None
    if not isinstance(ours, list) or any(len(reading) != len(ours) for reading in readings):
        return f"{ours}, but {peers}"
    for answer, *theirs in zip(ours, *readings, strict=True):
        agreed = set(theirs) - {"unknown"}
        if len(agreed) == 1:
            counts[answer] += 1
            if answer not in (*agreed, "unknown"):
                return f"{ours}, but {peers}"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--bin", type=Path, default=Path("target/release"), help="the folder of both programs"
    )
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="how many scripts")
    options, counts = parser.parse_args(), Counter()
    z3.set_param("warning", False)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.seed, options.seed + options.count):
            script = Script(seed)
            if fault := compare(script, by_acx(options.bin, script.text, Path(folder)), counts):
                sys.exit(f"seed {seed}: {fault}\n{script.text}")
    print(", ".join(f"{count} {what}" for what, count in sorted(counts.items())))
    floors = {"read by Z3": 0.4, "read by cvc5": 0.4, "sat": 1, "unsat": 1, "faulty": 0.03}
    if short := [what for what, share in floors.items() if counts[what] < share * options.count]:
        sys.exit(f"too few comparisons: {', '.join(short)}")
    if counts["unknown"] > 0.05 * options.count:
        sys.exit("too many answers are unknown")


if __name__ == "__main__":
    main()
