package claims

import (
	"cmp"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// feasibilityLemmas returns what the paper says about the truncation, and about the
// greedy's x being a solution.
func (th theory) feasibilityLemmas() []statement {
	// lemma returns a printed statement and its repair by P5.
	lemma := func(id, source string, on pool, text string, then func(*trial) string) []statement {
		return []statement{
			{
				id: id, source: source, on: on, cause: causeLattice, text: "Under P1–P4, " + text,
				given: all(greedySystem, oneLattice), then: then, shown: infeasibleOutput, command: "solve",
			},
			{
				id: id + "-repaired", source: source, on: on, repairs: id, text: "Under P1–P5, " + text,
				given: withP5, then: then, command: "solve",
			},
		}
	}
	samePoints := func(id, source string, on pool, subject string) statement {
		return statement{
			id: id, source: source, on: on,
			text:  "Under P1–P4, the truncation of " + subject + " has the same integer points",
			given: all(greedySystem, func(t *trial) bool { return th.box(t) != nil }),
			then:  th.keepsIntegerPoints, command: "check",
		}
	}
	return slices.Concat(
		lemma("feasibility-lattice", "Lemma 5", systems, "the greedy's x is feasible", untruncatedFeasible),
		[]statement{
			{
				id: "truncation-monotone", source: "proof of Lemma 6", on: systems,
				text:  "Under P1–P4, every column of the truncation is monotone",
				given: greedySystem, command: "check",
				then: func(t *trial) string {
					return t.increases("a′", func(en entry) rat.Rat { return th.truncated(en.sys, en.row, en.e) }, nil)
				},
			},
			samePoints("truncation-points", "Lemma 6", systems, "a system"),
		},
		lemma("feasibility-truncated", "Lemma 7", systems, "the greedy on the truncation is feasible for both programs", th.feasibleForBoth),
		[]statement{samePoints("truncation-points-product", "Lemma 9", products, "a product system")},
		lemma("feasibility-product", "Lemma 10", products, "the revised greedy is feasible for both programs", th.feasibleForBoth),
	)
}

// coefficient gives the matrix of a program: A, or a truncation.
type coefficient func(sys solver.System, s solver.Set, e int) rat.Rat

// program returns the rows of positive rank, with the given coefficients.
func (t *trial) program(coef coefficient) []solver.Row {
	var rows []solver.Row
	for u, sys := range t.view.Systems {
		for _, s := range t.rows()[u] {
			row := solver.Row{RHS: sys.Rank(s)}
			if row.RHS.Sign() <= 0 {
				continue
			}
			for e := range s.All() {
				row.Cols, row.Coefs = append(row.Cols, int32(e)), append(row.Coefs, coef(sys, s, e))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// satisfies is the conclusion that x meets every row.
func satisfies(x []rat.Rat, rows []solver.Row, name string) string {
	for _, row := range rows {
		if activity := row.Activity(x); activity.Less(row.RHS) {
			return fmt.Sprintf("x = %v gives %v in %s %v, which needs %v", x, activity, name, solver.SetOf(row.Cols...), row.RHS)
		}
	}
	return ""
}

func (th theory) feasibleForBoth(t *trial) string {
	s := t.solution()
	if s == nil {
		return solver.ErrStuck.Error()
	}
	return cmp.Or(satisfies(s.X, t.program(solver.System.Coef), "row"), satisfies(s.X, t.program(th.truncated), "truncated row"))
}

func untruncatedFeasible(t *trial) string {
	x := untruncatedGreedy(t.view.Cost, t.view.Systems[0], t.rows()[0])
	failure := satisfies(x, t.program(solver.System.Coef), "row")
	if s := t.solution(); failure != "" && s != nil && !slices.EqualFunc(x, s.X, rat.Rat.Equal) {
		failure += fmt.Sprintf("; on the truncation, which bench solve uses, x = %v", s.X)
	}
	return failure
}

// untruncatedGreedy is the algorithm of Section 1 word for word, on A itself. The
// solver has only the one on the truncation, which Lemma 5 and Proposition 4 are not
// about. This one uses no φ, so it is defined whichever property fails. The empty
// row must be among the rows, and have no positive rank.
func untruncatedGreedy(cost []rat.Rat, sys solver.System, rows []solver.Set) []rat.Rat {
	x, slack, rows := make([]rat.Rat, len(cost)), slices.Clone(cost), slices.Clone(rows)
	largest := func() solver.Set {
		return slices.MaxFunc(rows, func(s, t solver.Set) int { return cmp.Or(sys.Rank(s).Cmp(sys.Rank(t)), s.Len()-t.Len()) })
	}
	for s := largest(); sys.Rank(s).Sign() > 0; {
		room := func(e int) rat.Rat { return slack[e].Quo(sys.Coef(s, e)) }
		tight := slices.MinFunc(slices.Collect(s.All()), func(e, f int) int { return room(e).Cmp(room(f)) })
		y := room(tight)
		for e := range s.All() {
			slack[e] = slack[e].Sub(y.Mul(sys.Coef(s, e)))
		}
		rows = slices.DeleteFunc(rows, func(t solver.Set) bool { return t.Has(tight) })
		next := largest()
		x[tight] = sys.Rank(s).Sub(sys.Rank(next).Pos()).Quo(sys.Coef(s, tight)).Ceil()
		s = next
	}
	return x
}

// maxBox is the most integer points on which two programs are compared. A system
// that would need more does not count as having met the hypothesis.
const maxBox = 1 << 9

// box returns, for each element, a number of copies that alone satisfies each row in
// which it has a positive coefficient, truncated or not. Further copies change
// nothing, so comparing the programs inside the box compares them everywhere. It
// returns nil if the box has more than maxBox points.
func (th theory) box(t *trial) []rat.Rat {
	enough := make([]rat.Rat, len(t.view.Cost))
	for _, en := range t.entries() {
		for _, a := range []rat.Rat{en.coef(), th.truncated(en.sys, en.row, en.e)} {
			if a.Sign() > 0 {
				enough[en.e] = rat.Max(enough[en.e], en.rank().Quo(a).Ceil())
			}
		}
	}
	points := one
	for _, copies := range enough {
		points = points.Mul(copies.Add(one))
	}
	if count(maxBox).Less(points) {
		return nil
	}
	return enough
}

// eachPoint returns the first failure among the integer points from 0 to upper.
func eachPoint(upper []rat.Rat, test func(x []rat.Rat) string) string {
	x := make([]rat.Rat, len(upper))
	for {
		if failure := test(x); failure != "" {
			return failure
		}
		e := 0
		for ; e < len(x) && x[e].Equal(upper[e]); e++ {
			x[e] = rat.Rat{}
		}
		if e == len(x) {
			return ""
		}
		x[e] = x[e].Add(one)
	}
}

// meets is like satisfies, without the cost of a message.
func meets(x []rat.Rat, rows []solver.Row) bool {
	return !slices.ContainsFunc(rows, func(row solver.Row) bool { return row.Activity(x).Less(row.RHS) })
}

func (th theory) keepsIntegerPoints(t *trial) string {
	original, truncated := t.program(solver.System.Coef), t.program(th.truncated)
	return eachPoint(th.box(t), func(x []rat.Rat) string {
		if meets(x, original) == meets(x, truncated) {
			return ""
		}
		return cmp.Or(satisfies(x, original, "row"), satisfies(x, truncated, "truncated row")) + ", but satisfies the other program"
	})
}
