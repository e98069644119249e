"""A subset cover heuristic for pdcover: each set that helps, cheapest first."""
import json
import sys
from fractions import Fraction


def solve(instance):
    if instance["problem"] != "set-cover":
        return {"unsupported": True}
    sets = instance["sets"]
    cost = [Fraction(c) if isinstance(c, str) else c for c in instance["cost"]]  # "7/3"
    x, covered = [0] * len(sets), set()
    for j in sorted(range(len(sets)), key=cost.__getitem__):
        if not covered.issuperset(sets[j]):
            x[j] = 1
            covered.update(sets[j])
    return {"x": x}


for line in sys.stdin:
    print(json.dumps(solve(json.loads(line))), flush=True)
