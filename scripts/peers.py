#!/usr/bin/env python3
"""Runs pdcover, HiGHS, CBC and Clp on the same files, one process at a time, and prints
the Markdown table of docs/performance.md.

    scripts/peers.py [--seconds 10] [--bench bench] FILE...

It needs cbc, clp, and SciPy 1.9 or later for HiGHS. The peers solve `bench export -to mps`.
"""
import argparse
import json
import math
import pathlib
import re
import subprocess
import sys
import tempfile
import time

GRACE = 5  # seconds past the limit, after which a peer is killed


def run(command, seconds):
    """Returns the output, or "" if the command had to be killed, and the time taken."""
    start = time.monotonic()
    try:
        output = subprocess.run(command, capture_output=True, text=True, timeout=seconds + GRACE).stdout
    except subprocess.TimeoutExpired:
        output = ""
    return output, time.monotonic() - start


def number_after(label, output):
    found = re.findall(label + r"\s*(-?[0-9.]+(?:e[-+]?[0-9]+)?)", output)
    return float(found[-1]) if found else None


def pdcover(bench, flag, path, seconds):
    output, took = run([bench, "solve", "-json", flag, "-timeout", f"{seconds}s", path], seconds)
    return json.loads(output.splitlines()[0]) if output else {}, took


def cbc(mps, seconds):
    output, took = run(["cbc", mps, "timeMode", "elapsed", "seconds", str(seconds), "solve"], seconds)
    best = number_after("Objective value:", output)
    bound = best if "Optimal solution found" in output else number_after("Lower bound:", output)
    return bound, best, took


def clp(mps, seconds):
    output, took = run(["clp", mps, "-seconds", str(seconds), "-solve"], seconds)
    return number_after("Optimal objective", output), took


def highs(mps, seconds):
    """Runs solve_with_highs in a process of its own, which can be killed."""
    output, took = run([sys.executable, __file__, "--highs", "--seconds", str(seconds), mps], seconds)
    return json.loads(output.splitlines()[-1]) if output else (None, None, took)


def solve_with_highs(mps, seconds):
    """Reads the MPS that bench writes, since SciPy has no reader, and times the solve alone."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_matrix

    rows, columns, entries, rhs, cost, integer, upper = {}, {}, [], [], [], [], []
    section, marked = "", False
    for line in open(mps, encoding="utf-8"):
        words = line.split()
        if not line.startswith(" "):
            section = words[0]
        elif section == "ROWS" and words[0] == "G":
            rows[words[1]] = len(rhs)
            rhs.append(0)
        elif section == "COLUMNS" and words[1] == "'MARKER'":
            marked = words[2] == "'INTORG'"
        elif section == "COLUMNS" and words[1] == "obj":
            columns[words[0]] = len(cost)
            cost.append(float(words[2]))
            integer.append(marked)
            upper.append(math.inf)
        elif section == "COLUMNS":
            entries.append((rows[words[1]], columns[words[0]], float(words[2])))
        elif section == "RHS":
            rhs[rows[words[1]]] = float(words[2])
        elif section == "BOUNDS" and words[0] == "UP":
            upper[columns[words[2]]] = float(words[3])
    i, j, values = zip(*entries)
    matrix = coo_matrix((values, (i, j)), shape=(len(rhs), len(cost)))
    start = time.monotonic()
    result = milp(cost, integrality=integer, bounds=Bounds(0, upper), constraints=LinearConstraint(matrix, rhs, math.inf),
                  options={"time_limit": seconds, "mip_rel_gap": 0})
    print(json.dumps([result.fun if result.success else result.get("mip_dual_bound"), result.fun, time.monotonic() - start]))


def show(value):
    return "none" if value is None or math.isinf(value) else f"{value:,.3f}".rstrip("0").rstrip(".")


def bracket(bound, best, took):
    if best is None:
        return "no solution"
    if bound is not None and math.isclose(bound, best, rel_tol=1e-9):
        return f"**{show(best)}** in {took:.2f} s"
    return f"{show(bound)} to {show(best)}"


def solved(value, took):
    return "not solved" if value is None else f"{show(value)} in {took:.2f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=10, help="the limit of each run")
    parser.add_argument("--bench", default="bench", help="the pdcover program")
    parser.add_argument("--highs", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("files", nargs="+")
    args = parser.parse_args()
    if args.highs:
        return solve_with_highs(args.files[0], args.seconds)
    print("| File | OPT: pdcover | HiGHS | CBC | Textbook LP: pdcover | Clp |\n|---|--:|--:|--:|--:|--:|")
    for path in args.files:
        with tempfile.NamedTemporaryFile(suffix=".mps") as mps:
            exported = subprocess.run([args.bench, "export", "-to", "mps", path], stdout=mps, stderr=subprocess.PIPE)
            ours, took = pdcover(args.bench, "-opt", path, args.seconds)
            cells = [pathlib.Path(path).name, bracket(ours.get("opt_bound", ours.get("opt")), ours.get("opt"), took)]
            comparable = exported.returncode == 0 and not exported.stderr  # else it is too large, or scaled
            cells += [bracket(*peer(mps.name, args.seconds)) if comparable else "no export" for peer in (highs, cbc)]
            ours, took = pdcover(args.bench, "-lp", path, args.seconds)
            cells.append(solved(ours.get("lp_natural"), took))
            if ours.get("problem") == "steiner-forest":  # its export has flows, whose LP is stronger than the cuts'
                cells.append("another LP")
            else:
                cells.append(solved(*clp(mps.name, args.seconds)) if comparable else "no export")
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
