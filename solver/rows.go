package solver

import (
	"fmt"
	"slices"

	"pdcover/rat"
)

// MaxRows is the number of rows of one system that this package lists where the
// caller gives no limit.
const MaxRows = 1 << 20

// Rows returns the distinct rows of a system, or an error that wraps
// [ErrTooLarge] if there are more than limit. A limit of 0 means [MaxRows].
func Rows(sys System, limit int) ([]Set, error) {
	if _, listed := sys.(Lister); !listed && isBoolean(sys) {
		if n := sys.Top().Len(); n > 62 || 1<<n > orMaxRows(limit) {
			return nil, tooManyRows(limit)
		}
	}
	return walk(sys, limit, func(Set) bool { return true })
}

// PositiveRows is like [Rows], but returns only the rows of positive rank: every
// x ≥ 0 satisfies the others. Unless the system is a [Lister], it relies on P1,
// and does not look below a row of rank 0 or less.
func PositiveRows(sys System, limit int) ([]Set, error) {
	return walk(sys, limit, func(s Set) bool { return sys.Rank(s).Sign() > 0 })
}

// isBoolean reports whether the system's type makes every subset a row.
func isBoolean(sys System) bool {
	switch sys.(type) {
	case Boolean, Symmetric, Nested:
		return true
	}
	return false
}

// walk lists the rows that keep accepts, breadth first from the top. That finds
// all rows of a lattice, since a row below S lies inside some φ_e(S).
func walk(sys System, limit int, keep func(Set) bool) ([]Set, error) {
	if sys == nil {
		return nil, Invalidf("systems", -1, "there is no system")
	}
	limit = orMaxRows(limit)
	var rows []Set
	seen := map[Set]bool{}
	visit := func(s Set) {
		if !seen[s] && keep(s) {
			seen[s] = true
			rows = append(rows, s)
		}
	}
	if lister, ok := sys.(Lister); ok {
		for _, row := range lister.List() {
			visit(SetOf(row.Cols...))
		}
	} else {
		visit(sys.Top())
		for i := 0; i < len(rows) && len(rows) <= limit; i++ {
			for e := range rows[i].All() {
				visit(sys.Phi(rows[i], e))
			}
		}
	}
	if len(rows) > limit {
		return nil, tooManyRows(limit)
	}
	return rows, nil
}

func orMaxRows(limit int) int {
	if limit <= 0 {
		return MaxRows
	}
	return limit
}

func tooManyRows(limit int) error {
	return fmt.Errorf("%w: the system has more than %d rows", ErrTooLarge, orMaxRows(limit))
}

// positiveRowsOf returns the positive rows of each system, at most limit in all.
func positiveRowsOf(v *View, limit int) ([][]Set, error) {
	all := make([][]Set, len(v.Systems))
	left := orMaxRows(limit)
	for u, sys := range v.Systems {
		rows, err := decisiveRows(sys, max(left, 1))
		if left -= len(rows); err != nil || left < 0 {
			return nil, tooManyRows(limit)
		}
		all[u] = rows
	}
	return all, nil
}

// originalRow returns row S of (A, r).
func originalRow(sys System, s Set) Row {
	row := Row{RHS: sys.Rank(s)}
	for e := range s.All() {
		row.Cols = append(row.Cols, int32(e))
		row.Coefs = append(row.Coefs, sys.Coef(s, e))
	}
	return row
}

// originalRows returns the inequalities of (A, r) that have a positive rank.
func originalRows(sys System) ([]Row, error) {
	if lister, ok := sys.(Lister); ok {
		return slices.DeleteFunc(slices.Clone(lister.List()), func(row Row) bool { return row.RHS.Sign() <= 0 }), nil
	}
	sets, err := decisiveRows(sys, MaxRows)
	rows := make([]Row, len(sets))
	for i, s := range sets {
		rows[i] = originalRow(sys, s)
	}
	return rows, err
}

// OriginalModel returns the view's rows of positive rank before truncation, or
// an error that wraps [ErrTooLarge] if a system has more than [MaxRows].
func OriginalModel(v *View) (*Model, error) {
	if err := v.Validate(); err != nil {
		return nil, err
	}
	m := &Model{Cost: v.Cost, Decode: v.Decode}
	for _, sys := range v.Systems {
		rows, err := originalRows(sys)
		if err != nil {
			return nil, err
		}
		m.Rows = append(m.Rows, rows...)
	}
	return m, nil
}

// ScanModel returns the truncated LP of a view with every row of positive rank
// listed, or an error that wraps [ErrTooLarge] if there are more than [MaxRows].
// If run is not nil it comes from [Greedy] on v, and its rows stand first.
func ScanModel(v *View, run *Run) (*Model, error) {
	if err := v.Validate(); err != nil {
		return nil, err
	}
	all, err := positiveRowsOf(v, MaxRows)
	if err != nil {
		return nil, err
	}
	type key struct {
		system int
		set    Set
	}
	m := &Model{Cost: v.Cost, Decode: v.Decode}
	raised := map[key]bool{}
	if run != nil {
		for i, s := range RaisedRows(v, run) {
			if k := (key{run.Raises[i].System, s}); !raised[k] {
				raised[k] = true
				m.Rows = append(m.Rows, TruncatedRow(v.Systems[k.system], s))
			}
		}
	}
	for u, rows := range all {
		for _, s := range rows {
			if !raised[key{u, s}] {
				m.Rows = append(m.Rows, TruncatedRow(v.Systems[u], s))
			}
		}
	}
	return m, nil
}

// TruncatedModel returns the truncated LP of a problem: its own model if it is a
// [Truncator], else the [ScanModel] of its view. run may be nil.
func TruncatedModel(p Problem, run *Run) (*Model, error) {
	if p == nil {
		return nil, errNoProblem
	}
	if t, ok := p.(Truncator); ok {
		return t.Truncated(run)
	}
	v, err := p.View()
	if err != nil {
		return nil, err
	}
	// The problem's run may number its systems in another way than the view.
	run, _ = Greedy(v)
	return ScanModel(v, run)
}

// activityOf returns a_S·x, before truncation.
func activityOf(sys System, s Set, x []rat.Rat) rat.Rat {
	var sum rat.Rat
	for e := range s.All() {
		if !x[e].IsZero() {
			sum = sum.Add(sys.Coef(s, e).Mul(x[e]))
		}
	}
	return sum
}
