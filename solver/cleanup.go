package solver

import (
	"fmt"
	"slices"

	"pdcover/rat"
)

// Feasible checks x against the view's rows before truncation. It returns a
// [*ViolationError] for a row that x breaks, or an error that wraps
// [ErrTooLarge] if a system has more than [MaxRows] rows to check.
func Feasible(v *View, x []rat.Rat) error {
	if v == nil {
		return v.Validate()
	}
	if err := Integral(x, len(v.Cost)); err != nil {
		return err
	}
	for u, sys := range v.Systems {
		violation := func(s Set, activity, rank rat.Rat) error {
			where := ""
			if v.Product {
				where = fmt.Sprintf(" of system %d", u)
			}
			return Violationf("row %v%s has %v, but needs %v", s, where, activity, rank)
		}
		if sym, ok := sys.(Symmetric); ok {
			for _, s := range sym.tightest(x, -1) {
				if r := sym.Rank(s); r.Sign() > 0 && activityOf(sym, s, x).Less(r) {
					return violation(s, activityOf(sym, s, x), r)
				}
			}
			continue
		}
		rows, err := originalRows(sys)
		if err != nil {
			return err
		}
		for _, row := range rows {
			if activity := row.Activity(x); activity.Less(row.RHS) {
				return violation(SetOf(row.Cols...), activity, row.RHS)
			}
		}
	}
	return nil
}

// Cleanup is line 3 of the revised algorithm. It returns a copy of run.X in which
// each bottleneck element, last first, is lowered as far as all rows allow. run
// comes from [Greedy] on v.
//
// Where the paper lowers x_e one unit at a time, this solves each row for x_e, so
// the time does not depend on the size of x. If the view is too large for
// [Feasible], x comes back unchanged.
func Cleanup(v *View, run *Run) []rat.Rat {
	x := slices.Clone(run.X)
	var listed []Row
	var symmetric []Symmetric
	for _, sys := range v.Systems {
		if sym, ok := sys.(Symmetric); ok {
			symmetric = append(symmetric, sym)
			continue
		}
		rows, err := originalRows(sys)
		if err != nil {
			return x
		}
		listed = append(listed, rows...)
	}
	activity := make([]rat.Rat, len(listed))
	for i, row := range listed {
		activity[i] = row.Activity(x)
	}
	for _, e := range slices.Backward(run.Order) {
		have := x[e]
		x[e] = rat.Rat{}
		var need rat.Rat
		demand := func(rank, others, coef rat.Rat) { need = rat.Max(need, rank.Sub(others).Quo(coef).Ceil()) }
		for i, row := range listed {
			if j := slices.Index(row.Cols, e); j >= 0 {
				activity[i] = activity[i].Sub(row.Coef(j).Mul(have))
				if activity[i].Less(row.RHS) {
					demand(row.RHS, activity[i], row.Coef(j))
				}
			}
		}
		for _, sym := range symmetric {
			if !sym.Support.Has(int(e)) {
				continue
			}
			for _, others := range sym.tightest(x, int(e)) {
				if s := others.With(int(e)); sym.Rank(s).Sign() > 0 {
					demand(sym.Rank(s), activityOf(sym, s, x), sym.Coef(s, int(e)))
				}
			}
		}
		x[e] = rat.Min(have, need)
		for i, row := range listed {
			if j := slices.Index(row.Cols, e); j >= 0 {
				activity[i] = activity[i].Add(row.Coef(j).Mul(x[e]))
			}
		}
	}
	return x
}
