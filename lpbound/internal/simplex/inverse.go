package simplex

import (
	"math"
	"slices"

	"pdcover/lpbound/internal/lu"
)

const (
	// singular is the magnitude below which a pivot of the factorisation is taken
	// for rounding noise. Rows are scaled so that their entries are near 1.
	singular = 1e-11
	// noise is the magnitude below which a computed entry is dropped.
	noise = 1e-14
)

type vector = lu.Vector[float64]

// floats is the field of float64.
type floats struct{}

func (floats) Mul(a, b float64) float64  { return a * b }
func (floats) Inverse(a float64) float64 { return 1 / a }

func (floats) Magnitude(a float64) float64 {
	if a = math.Abs(a); a > singular {
		return a
	}
	return 0
}

func (floats) Scatter(dense []float64, f float64, v vector) {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		dense[i] -= f * values[k]
	}
}

func (floats) Gather(a float64, v vector, dense []float64) float64 {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		a -= values[k] * dense[i]
	}
	return a
}

// inverse is the inverse of a basis in product form: a factorisation, and one
// elementary matrix for each pivot since.
type inverse struct {
	factors lu.Factors[float64]
	etas    []eta
	entries vector
}

// eta is the entering column of a pivot, without its entry in the pivot's position.
type eta struct {
	position   int
	pivot      float64
	start, end int
}

func (v *inverse) column(e eta) vector {
	return vector{Index: v.entries.Index[e.start:e.end], Value: v.entries.Value[e.start:e.end]}
}

// rewind forgets all but the first n pivots.
func (v *inverse) rewind(n int) {
	if n < len(v.etas) {
		v.entries = v.column(eta{end: v.etas[n].start})
		v.etas = v.etas[:n]
	}
}

// update replaces a position of the basis, given the solve of the new column.
func (v *inverse) update(position int, column []float64) {
	e := eta{position: position, pivot: column[position], start: len(v.entries.Index)}
	for i, a := range column {
		if math.Abs(a) > noise && i != position {
			v.entries.Index = append(v.entries.Index, int32(i))
			v.entries.Value = append(v.entries.Value, a)
		}
	}
	e.end = len(v.entries.Index)
	v.etas = append(v.etas, e)
}

// solve sets x to B⁻¹b and overwrites b.
func (v *inverse) solve(x, b []float64) {
	v.factors.Solve(x, b)
	for _, e := range v.etas {
		if math.Abs(x[e.position]) > noise {
			x[e.position] /= e.pivot
			floats{}.Scatter(x, x[e.position], v.column(e))
		} else {
			x[e.position] = 0
		}
	}
}

// solveTransposed sets y to B⁻ᵀc and overwrites c.
func (v *inverse) solveTransposed(y, c []float64) {
	for _, e := range slices.Backward(v.etas) {
		c[e.position] = floats{}.Gather(c[e.position], v.column(e), c) / e.pivot
	}
	v.factors.SolveTransposed(y, c)
}
