package explicit

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual is [solver.DualChecker] for any problem, by the rows of its view, truncated
// as in Definition 1. Every solution satisfies those if the systems have P1–P5, so
// that is checked first.
func CheckDual(p solver.Problem, order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	v, err := p.View()
	if err != nil {
		return value, err
	}
	if err := solver.CheckView(v); err != nil {
		return value, fmt.Errorf("the truncated rows are not known to be valid: %w", err)
	}
	d, err := dualcheck.New(p.Size(), len(v.Systems), order, raises)
	if err != nil {
		return value, err
	}
	load := make([]rat.Rat, len(v.Cost))
	for u, sys := range v.Systems {
		s, t := sys.Top(), 0
		for i, y := range d.Systems[u].Y {
			for ; t < d.Systems[u].Steps[i]; t++ {
				if e := int(order[t]); s.Has(e) {
					s = sys.Phi(s, e)
				}
			}
			value = value.Add(y.Mul(sys.Rank(s)))
			for e := range s.All() {
				load[e] = load[e].Add(y.Mul(solver.Truncated(sys, s, e)))
			}
		}
	}
	return value, dualcheck.AllWithin(v.Cost, func(e int) rat.Rat { return load[e] })
}
