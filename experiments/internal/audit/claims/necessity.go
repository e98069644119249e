package claims

import (
	"fmt"

	"pdcover/solver"
)

// necessity returns Proposition 4: without any one of P1–P4, the greedy can fail.
func necessity() []statement {
	without := func(id string, p solver.Property) statement {
		return statement{
			id: id, source: "Proposition 4", on: damaged, exists: true, verbatim: true,
			text:  fmt.Sprintf("On some system that breaks only %v, the greedy's x is not feasible", p),
			given: breaksOnly(p), then: untruncatedFeasible, shown: infeasibleOutput, command: "solve",
		}
	}
	repaired := without("necessity-p1-repaired", solver.P1)
	repaired.repairs = "necessity-p1"
	return []statement{
		{
			id: "necessity-p1", source: "proof of Proposition 4", on: printedP1, cause: causeExample, verbatim: true,
			text:  "On the printed example that breaks only P1, the greedy's x is not feasible",
			given: breaksOnly(solver.P1), command: "solve",
			then: func(t *trial) string {
				if untruncatedFeasible(t) != "" {
					return ""
				}
				return fmt.Sprintf("x = %v is feasible", untruncatedGreedy(t.view.Cost, t.view.Systems[0], t.rows()[0]))
			},
		},
		repaired,
		without("necessity-p2", solver.P2),
		without("necessity-p3", solver.P3),
		without("necessity-p4", solver.P4),
	}
}

// breaksOnly says that p is the only one of P1–P4 that fails. The greedy can also
// fail for lack of P5, so that must hold too. P4 is the exception, since it matters
// only through P5: there the lattice must be Boolean, where P4 would have implied it.
func breaksOnly(p solver.Property) func(*trial) bool {
	return func(t *trial) bool {
		for q := solver.P1; q <= solver.P4; q++ {
			if t.holds(q) == (q == p) {
				return false
			}
		}
		if p == solver.P4 {
			return wellPosed(t) && boolean(t)
		}
		return wellPosed(t) && t.holds(solver.P5)
	}
}
