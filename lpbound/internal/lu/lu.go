// Package lu factorises sparse square matrices over any field: floating-point
// numbers, rationals, or the integers modulo a prime.
//
// Column and row singletons are pivoted first, which takes linear time and is
// nearly all there is to do for most simplex bases. The nucleus that remains is
// eliminated column by column (left-looking, as in Gilbert and Peierls, 1988),
// sparsest column first, on the sparsest row that is stable enough. Unlike the
// source it finds the eliminations that apply to a column by a scan, so a
// nucleus of order k takes O(k²) time besides the arithmetic.
package lu

import (
	"cmp"
	"slices"
)

// Field is the arithmetic on T, whose zero value must be the only form of 0.
type Field[T comparable] interface {
	Mul(a, b T) T
	Inverse(a T) T
	// Magnitude ranks pivots by stability. It is 0 for a number that counts as 0.
	Magnitude(a T) float64
	// Scatter subtracts f·v from dense.
	Scatter(dense []T, f T, v Vector[T])
	// Gather returns a − v·dense.
	Gather(a T, v Vector[T], dense []T) T
}

// Vector is a sparse vector.
type Vector[T comparable] struct {
	Index []int32
	Value []T
}

// threshold is the least share of its column's largest entry that a pivot must
// have. It is the customary compromise between fill and growth.
const threshold = 0.1

// Factors is a factorisation. The zero value is ready for Factor, and keeps its
// storage from one call to the next.
type Factors[T comparable] struct {
	// After Factor, Dependent lists the columns without a pivot and Unused as
	// many rows. The solves need both to be empty.
	Dependent, Unused []int32

	field   Field[T]
	steps   []step[T]
	lower   []int32 // the steps that eliminate something
	entries Vector[T]
	work    []T
	pattern []int32
	marked  []bool
	shape   shape
}

// step is one pivot. Its column of U is entries[start:split], and its column of
// L entries[split:end].
type step[T comparable] struct {
	row, col          int32
	start, split, end int
	inverse           T
}

func (f *Factors[T]) slice(from, to int) Vector[T] {
	return Vector[T]{f.entries.Index[from:to], f.entries.Value[from:to]}
}

// Factor factorises the matrix with the given columns. It asks stop now and
// then, and returns false if that ended it.
func (f *Factors[T]) Factor(field Field[T], columns []Vector[T], stop func() bool) bool {
	n := len(columns)
	f.field = field
	f.steps, f.lower = f.steps[:0], f.lower[:0]
	f.entries = f.slice(0, 0)
	f.Dependent, f.Unused = f.Dependent[:0], f.Unused[:0]
	f.work, f.marked = Zeroed(f.work, n), Zeroed(f.marked, n)
	s := &f.shape
	s.reset(n, func(j int) []int32 { return columns[j].Index })

	for row, col := range s.singletons {
		// No earlier elimination touches a singleton's column.
		f.eliminate(columns[col], col, row, nil)
	}
	nucleus := s.remaining()
	slices.SortStableFunc(nucleus, func(a, b int32) int { return cmp.Compare(s.colCount[a], s.colCount[b]) })
	first := len(f.lower)
	for _, col := range nucleus {
		if stop() {
			return false
		}
		f.eliminate(columns[col], col, -1, f.lower[first:])
		for _, i := range columns[col].Index {
			s.rowCount[i]--
		}
	}
	for i, done := range s.rowDone {
		if !done {
			f.Unused = append(f.Unused, int32(i))
		}
	}
	return true
}

// eliminate applies the earlier steps to a column and pivots it on the given
// row, or on the best one if that is negative.
func (f *Factors[T]) eliminate(column Vector[T], col, row int32, earlier []int32) {
	var zero T
	f.pattern = f.pattern[:0]
	f.mark(column.Index)
	for k, i := range column.Index {
		f.work[i] = column.Value[k]
	}
	for _, t := range earlier {
		if st := &f.steps[t]; f.work[st.row] != zero {
			l := f.slice(st.split, st.end)
			f.mark(l.Index)
			f.field.Scatter(f.work, f.work[st.row], l)
		}
	}
	if row < 0 {
		row = f.choosePivot()
	}
	if row < 0 || f.field.Magnitude(f.work[row]) == 0 {
		f.Dependent = append(f.Dependent, col)
	} else {
		f.record(col, row)
	}
	for _, i := range f.pattern {
		f.work[i], f.marked[i] = zero, false
	}
}

func (f *Factors[T]) mark(rows []int32) {
	for _, i := range rows {
		if !f.marked[i] {
			f.marked[i] = true
			f.pattern = append(f.pattern, i)
		}
	}
}

func (f *Factors[T]) choosePivot() int32 {
	s, largest := &f.shape, 0.0
	for _, i := range f.pattern {
		if !s.rowDone[i] {
			largest = max(largest, f.field.Magnitude(f.work[i]))
		}
	}
	best := int32(-1)
	for _, i := range f.pattern {
		if !s.rowDone[i] && (best < 0 || s.rowCount[i] < s.rowCount[best]) &&
			f.field.Magnitude(f.work[i]) > threshold*largest {
			best = i
		}
	}
	return best
}

// record stores the column in work as a step.
func (f *Factors[T]) record(col, row int32) {
	var zero T
	e, done := &f.entries, f.shape.rowDone
	st := step[T]{row: row, col: col, start: len(e.Index), inverse: f.field.Inverse(f.work[row])}
	for _, i := range f.pattern {
		if done[i] && f.work[i] != zero {
			e.Index, e.Value = append(e.Index, i), append(e.Value, f.work[i])
		}
	}
	st.split, done[row] = len(e.Index), true
	for _, i := range f.pattern {
		if !done[i] && f.work[i] != zero {
			e.Index, e.Value = append(e.Index, i), append(e.Value, f.field.Mul(f.work[i], st.inverse))
		}
	}
	if st.end = len(e.Index); st.end > st.split {
		f.lower = append(f.lower, int32(len(f.steps)))
	}
	f.steps = append(f.steps, st)
}

// Solve sets x to the solution of Mx = b. It overwrites b.
func (f *Factors[T]) Solve(x, b []T) {
	var zero T
	for _, t := range f.lower {
		if st := &f.steps[t]; b[st.row] != zero {
			f.field.Scatter(b, b[st.row], f.slice(st.split, st.end))
		}
	}
	for t := len(f.steps) - 1; t >= 0; t-- {
		st := &f.steps[t]
		v := b[st.row]
		if v != zero {
			v = f.field.Mul(v, st.inverse)
			if st.split > st.start {
				f.field.Scatter(b, v, f.slice(st.start, st.split))
			}
		}
		x[st.col] = v
	}
}

// SolveTransposed sets y to the solution of Mᵀy = c.
func (f *Factors[T]) SolveTransposed(y, c []T) {
	var zero T
	for t := range f.steps {
		st := &f.steps[t]
		v := c[st.col]
		if st.split > st.start {
			v = f.field.Gather(v, f.slice(st.start, st.split), y)
		}
		if v != zero {
			v = f.field.Mul(v, st.inverse)
		}
		y[st.row] = v
	}
	for _, t := range slices.Backward(f.lower) {
		st := &f.steps[t]
		y[st.row] = f.field.Gather(y[st.row], f.slice(st.split, st.end), y)
	}
}

// Zeroed returns n zeros, in the storage of s if that is large enough.
func Zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
