package problemtest

import (
	"errors"
	"fmt"
	"slices"

	"pdcover/internal/brute"
	"pdcover/rat"
	"pdcover/solver"
)

// Optimum returns the optimum of a small instance, by brute force.
func Optimum(t T, p solver.Problem) rat.Rat {
	t.Helper()
	v, err := p.View()
	var opt rat.Rat
	if err == nil {
		opt, err = bruteForce(p, v)
	}
	if err != nil {
		t.Fatalf("%v\ninstance: %+v", err, p)
	}
	return opt
}

// bruteForce returns the optimum of the view, which must be the problem's.
func bruteForce(p solver.Problem, v *solver.View) (rat.Rat, error) {
	m, err := solver.OriginalModel(v)
	if err != nil {
		return rat.Rat{}, err
	}
	opt, ok := brute.Optimum(m)
	if !ok {
		return opt, errors.New("the view has no solution")
	}
	if own := enumerate(p, mostCopies(v)); own != nil && !own.Equal(opt) {
		return opt, fmt.Errorf("the view's optimum is %v, the problem's %v", opt, *own)
	}
	return opt, nil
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
