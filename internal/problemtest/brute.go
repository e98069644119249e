package problemtest

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Optimum returns the integer optimum of a model that lists all its rows, has no
// negative coefficient and has a solution. It uses no linear programming: it
// tries each way to add one copy to the first violated row.
func Optimum(m *solver.Model) rat.Rat {
	var best *rat.Rat
	x, frozen := make([]rat.Rat, len(m.Cost)), make([]bool, len(m.Cost))
	var search func(first int, cost rat.Rat)
	search = func(first int, cost rat.Rat) {
		if best != nil && !cost.Less(*best) {
			return
		}
		for first < len(m.Rows) && !m.Rows[first].Activity(x).Less(m.Rows[first].RHS) {
			first++
		}
		if first == len(m.Rows) {
			best = &cost
			return
		}
		free := slices.DeleteFunc(slices.Clone(m.Rows[first].Cols), func(e int32) bool { return frozen[e] })
		for _, e := range free {
			x[e] = x[e].Add(rat.Int(1))
			search(first, cost.Add(m.Cost[e]))
			x[e], frozen[e] = x[e].Sub(rat.Int(1)), true
		}
		for _, e := range free {
			frozen[e] = false
		}
	}
	search(0, rat.Rat{})
	return *best
}

// maxPoints is the most vectors that enumerate tries.
const maxPoints = 1 << 11

// enumerate returns the least cost of a vector x ≤ most that the problem's own
// check accepts. It returns nil if there are too many vectors to try.
func enumerate(p solver.Problem, most []rat.Rat) *rat.Rat {
	points := rat.Int(1)
	for _, m := range most {
		points = points.Mul(m.Add(rat.Int(1)))
	}
	if rat.Int(maxPoints).Less(points) {
		return nil
	}
	var best *rat.Rat
	x := make([]rat.Rat, len(most))
	for {
		if cost := p.Objective(x); (best == nil || cost.Less(*best)) && p.Feasible(x) == nil {
			best = &cost
		}
		e := 0
		for ; e < len(x) && x[e].Equal(most[e]); e++ {
			x[e] = rat.Rat{}
		}
		if e == len(x) {
			return best
		}
		x[e] = x[e].Add(rat.Int(1))
	}
}

// mostCopies returns, for each element of the problem, a number of copies that no
// minimal solution exceeds: enough for its largest marginal, which under P5 is the
// one in the top row.
func mostCopies(v *solver.View) []rat.Rat {
	most := slices.Repeat(rat.Ints(1), len(v.Cost))
	for _, sys := range v.Systems {
		top := sys.Top()
		for e := range top.All() {
			marginal := sys.Rank(top).Sub(sys.Rank(sys.Phi(top, e)))
			most[e] = rat.Max(most[e], marginal.Quo(sys.Coef(top, e)).Ceil())
		}
	}
	return decode(v.Decode, most)
}

func decode(f func([]rat.Rat) []rat.Rat, x []rat.Rat) []rat.Rat {
	if f == nil {
		return x
	}
	return f(x)
}
