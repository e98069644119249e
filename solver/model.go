package solver

import (
	"context"

	"pdcover/rat"
)

// Model is the linear program min Cost·x over 0 ≤ x ≤ Upper and a set of rows,
// which need not all be listed. One solve at a time uses a model, so its
// functions may keep scratch space.
type Model struct {
	// Cost has one non-negative entry for each column.
	Cost []rat.Rat
	// Upper is nil, or has an integer for each column; a negative one is no bound.
	Upper []rat.Rat
	// Continuous is nil, or marks the columns that stay fractional in the
	// integer program.
	Continuous []bool
	// Rows are the rows known at the start.
	Rows []Row
	// Guess, if set, returns rows of the model that x seems to violate. It is a
	// quick heuristic: finding nothing proves nothing.
	Guess func(ctx context.Context, x []float64) []Row
	// Separate returns some rows of the model that x violates, and none only if x
	// satisfies them all, in exact arithmetic. It returns an error if it cannot
	// tell: the context's, or one that wraps [ErrTooLarge]. It is nil if Rows is
	// complete.
	Separate func(ctx context.Context, x []rat.Rat) ([]Row, error)
	// Decode turns an integer point into a solution of the problem that costs no
	// more. It is nil where the columns are the problem's elements.
	Decode func(x []rat.Rat) []rat.Rat
}

// Row is the inequality Σ Coefs[i]·x[Cols[i]] ≥ RHS. No column appears twice.
type Row struct {
	Cols  []int32
	Coefs []rat.Rat // of either sign; nil means all 1
	RHS   rat.Rat
}

// Coef returns the coefficient of column Cols[i].
func (r Row) Coef(i int) rat.Rat {
	if r.Coefs == nil {
		return rat.Int(1)
	}
	return r.Coefs[i]
}

// Activity returns the left-hand side at x.
func (r Row) Activity(x []rat.Rat) rat.Rat {
	var sum rat.Rat
	for i, col := range r.Cols {
		if !x[col].IsZero() {
			sum = sum.Add(r.Coef(i).Mul(x[col]))
		}
	}
	return sum
}

// TruncatedRow returns row S of the truncation, without its zero coefficients.
func TruncatedRow(sys System, s Set) Row {
	row := Row{RHS: sys.Rank(s)}
	for e := range s.All() {
		if a := Truncated(sys, s, e); a.Sign() > 0 {
			row.Cols = append(row.Cols, int32(e))
			row.Coefs = append(row.Coefs, a)
		}
	}
	return row
}
