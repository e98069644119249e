package claims

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Corner is a kind of listed system that is easy to miss at random.
type Corner struct {
	Name  string // as a CSV column
	Title string
	holds func(*trial) bool
}

// Corners returns the kinds of system that the audit counts.
func Corners() []Corner {
	return []Corner{
		{"not_boolean", "lattice not Boolean", func(t *trial) bool { return !boolean(t) }},
		{"not_distributive", "lattice not distributive", notDistributive},
		{"negative_ranks", "negative ranks", func(t *trial) bool { return t.params().A == 1 }},
		{"fractional_ranks", "fractional ranks", func(t *trial) bool { return !t.params().IntegerRanks }},
		{"b_two", "b = 2", func(t *trial) bool { return t.params().B == 2 }},
		{"delta_above_one", "δ > 1", func(t *trial) bool { return one.Less(t.params().Delta) }},
		{"varying_columns", "coefficients vary by row", varying},
		{"zero_costs", "a cost of 0", func(t *trial) bool { return slices.ContainsFunc(t.view.Cost, rat.Rat.IsZero) }},
		{"ties", "rows raised together", tied},
		{"priorities", "priorities change the run", prioritised},
	}
}

// boolean says that in each system every subset of the largest row is a row.
func boolean(t *trial) bool {
	for u, sys := range t.view.Systems {
		if len(t.rows()[u]) != 1<<sys.Top().Len() {
			return false
		}
	}
	return true
}

// notDistributive uses that a modular lattice is distributive exactly if it has as
// many join-irreducible rows as its height.
func notDistributive(t *trial) bool {
	if !t.holds(solver.P3) {
		return false
	}
	for u, sys := range t.view.Systems {
		// under returns the join of the rows below s, and a row that s covers.
		under := func(s solver.Set) (join, covered solver.Set) {
			for e := range s.All() {
				below := sys.Phi(s, e)
				if join = join.Union(below); covered.Len() < below.Len() {
					covered = below
				}
			}
			return join, covered
		}
		excess := 0
		for _, s := range t.rows()[u] {
			if join, _ := under(s); join != s {
				excess++
			}
		}
		for s := sys.Top(); s.Len() > 0; _, s = under(s) {
			excess--
		}
		if excess > 0 {
			return true
		}
	}
	return false
}

// varying says that some column of a system has two different positive entries.
func varying(t *trial) bool {
	return slices.ContainsFunc(t.entries(), func(en entry) bool { return !en.coef().Equal(en.sys.Coef(en.sys.Top(), en.e)) })
}

func tied(t *trial) bool {
	s := t.solution()
	return s != nil && len(s.Run.Raises) > len(s.Run.Order)
}

func prioritised(t *trial) bool {
	if incomparable(t) || t.solution() == nil {
		return false
	}
	flat := *t.view
	flat.Priority = nil
	run, err := solver.Greedy(&flat)
	return err == nil && !slices.EqualFunc(run.Raises, t.solution().Run.Raises, func(p, q solver.Raise) bool {
		return p.System == q.System && p.Step == q.Step
	})
}
