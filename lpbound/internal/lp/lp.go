// Package lp is the narrow interface between the search for bounds and the
// floating-point engines. An engine only proposes: nothing it returns is
// reported before it has been confirmed exactly or made safe against rounding.
//
// Throughout lpbound, a product that feeds a sum is written float64(a*b). That stops
// the compiler from fusing the two on some processors, so that every machine rounds
// alike and a work limit ends at the same point.
package lp

import "context"

// EntriesPerUnit is the number of entries of a matrix that a floating-point loop visits
// in the time of one unit of package effort.
const EntriesPerUnit = 2

// Program is min Cost·x over Lower ≤ x ≤ Upper and Rows. Cost and Lower are
// non-negative, and an entry of Upper may be +Inf.
type Program struct {
	Cost, Lower, Upper []float64
	Rows               []Row
}

// Row is the inequality Σ Coefs[i]·x[Cols[i]] ≥ RHS.
type Row struct {
	Cols  []int32
	Coefs []float64
	RHS   float64
}

// Slack returns the left-hand side at x minus the right-hand side.
func (r Row) Slack(x []float64) float64 {
	sum := -r.RHS
	coefs := r.Coefs[:len(r.Cols)]
	for i, col := range r.Cols {
		sum += float64(coefs[i] * x[col])
	}
	return sum
}

// Basis names a vertex. The zero value is the slack basis, x = Lower, which is
// dual feasible because no cost is negative. A basis stays valid, and dual
// feasible, when rows are appended or bounds are tightened.
type Basis struct {
	Columns []int32 // the basic columns
	Rows    []int32 // the rows that hold with equality, as many as Columns
	Upper   []int32 // the non-basic columns at their upper bound
}

// Solution is what an engine proposes.
type Solution struct {
	X     []float64 // one value for each column
	Y     []float64 // one multiplier for each row
	Basis Basis
}

// Engine solves linear programs approximately. It is safe for concurrent use.
type Engine interface {
	// Solve starts from a dual feasible basis, which it does not modify. It
	// returns an error unless it believes that it has an optimum. Y, or else
	// Basis, may then still say how far it came, which gives a bound.
	Solve(ctx context.Context, p *Program, start Basis) (Solution, error)
}

// Entries returns the number of rows, columns and coefficients, which is the work of a
// pass over the program.
func (p *Program) Entries() int {
	count := len(p.Cost) + len(p.Rows)
	for i := range p.Rows {
		count += len(p.Rows[i].Cols)
	}
	return count
}

// PivotLimit is the number of pivots after which an engine is taken to cycle.
// The simplex method rarely needs more than a few for each row and column.
func (p *Program) PivotLimit() int { return 1000 + 50*(len(p.Rows)+len(p.Cost)) }
