package instance

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
)

// substitution says that a file's variable is start + step·x, where x is the cover's.
// The step is 1, or -1 for a complement, or 0 for a variable that is fixed.
type substitution struct {
	start rat.Rat
	step  int64
}

// Value returns the file's own objective for a cover of the given cost. If the file
// maximises, a lower bound on the cost gives an upper bound on that value.
func (in Instance) Value(cost rat.Rat) rat.Rat {
	if in.Maximize {
		return in.Offset.Sub(cost)
	}
	return in.Offset.Add(cost)
}

// costOf is the inverse of [Instance.Value].
func (in Instance) costOf(value rat.Rat) rat.Rat {
	if in.Maximize {
		return in.Offset.Sub(value)
	}
	return value.Sub(in.Offset)
}

// FileX returns a solution of the problem as the values of an MPS file's columns, which
// are its elements in the same order: with fixed columns and lower bounds put back, and
// a packing program's complement undone. For any other format it returns x itself.
func (in Instance) FileX(x []rat.Rat) []rat.Rat {
	if in.columns == nil || len(x) != len(in.columns) {
		return x
	}
	values := make([]rat.Rat, len(x))
	for e, c := range in.columns {
		values[e] = c.start.Add(x[e].Mul(rat.Int(c.step)))
	}
	return values
}

// Infeasible words the finding that the problem has no solution, with the file's own
// names or numbers.
func (in Instance) Infeasible(e *solver.InfeasibleError) string {
	if in.RowNames == nil {
		return e.Numbered(in.Base)
	}
	names := make([]any, len(e.Indices))
	for k, i := range e.Indices {
		names[k] = quotedName(in.RowNames[i])
	}
	text := "no feasible solution: " + fmt.Sprintf(e.Cause, names...)
	if in.columns != nil {
		text += " (once every column is counted from its bound)"
	}
	return text
}

// quotedName prints in quotation marks under any verb, so it can stand for an index.
type quotedName string

func (n quotedName) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "%q", string(n)) }
