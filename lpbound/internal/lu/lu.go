// Package lu factorises sparse square matrices over any field: floating-point
// numbers, rationals, or the integers modulo a prime.
//
// Column and row singletons are pivoted first, which takes linear time and is
// nearly all there is to do for most simplex bases. The nucleus that remains is
// eliminated in Markowitz's order, and as a dense matrix once it has filled in
// (Suhl and Suhl, 1990).
package lu

import (
	"errors"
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
	// Subtract is Scatter for a dense v of the same length.
	Subtract(dense []T, f T, v []T)
	// Gather returns a − v·dense.
	Gather(a T, v Vector[T], dense []T) T
}

// Vector is a sparse vector.
type Vector[T comparable] struct {
	Index []int32
	Value []T
}

// Slice returns the entries from one place up to another.
func (v Vector[T]) Slice(from, to int) Vector[T] {
	return Vector[T]{v.Index[from:to], v.Value[from:to]}
}

// Append adds an entry.
func (v *Vector[T]) Append(i int32, a T) {
	v.Index = append(v.Index, i)
	v.Value = append(v.Value, a)
}

// maxFill bounds the entries that elimination may add, and so its memory.
const maxFill = 1 << 22

// ErrFill is returned for a matrix whose factors would take too much memory.
var ErrFill = errors.New("the factors of a basis fill in too much")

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
	shape   shape
	nucleus nucleus[T]
}

// step is one pivot. Its column of U is entries[start:split], and its column of
// L entries[split:end].
type step[T comparable] struct {
	row, col          int32
	start, split, end int
	inverse           T
}

func (f *Factors[T]) slice(from, to int) Vector[T] { return f.entries.Slice(from, to) }

// Len returns the number of pivots and other entries, which is the work of a solve.
func (f *Factors[T]) Len() int { return len(f.steps) + len(f.entries.Index) }

// Pivot returns the place of pivot t, and the inverse of its value.
func (f *Factors[T]) Pivot(t int) (row, col int32, inverse T) {
	st := &f.steps[t]
	return st.row, st.col, st.inverse
}

// Columns returns the columns of L and U at pivot t, without the diagonal, which is
// 1 in L. Their indices are rows of the matrix.
func (f *Factors[T]) Columns(t int) (lower, upper Vector[T]) {
	st := &f.steps[t]
	return f.slice(st.split, st.end), f.slice(st.start, st.split)
}

// Factor factorises the matrix with the given columns. It tells spend now and then
// how many entries it has visited. The error is spend's, or [ErrFill].
func (f *Factors[T]) Factor(field Field[T], columns []Vector[T], spend func(entries int) error) error {
	f.field = field
	f.steps, f.lower = f.steps[:0], f.lower[:0]
	f.entries = f.slice(0, 0)
	f.Dependent, f.Unused = f.Dependent[:0], f.Unused[:0]
	s := &f.shape
	s.reset(len(columns), func(j int) []int32 { return columns[j].Index })
	for row, col := range s.singletons {
		// No earlier elimination touches a singleton's column.
		f.record(columns[col], col, slices.Index(columns[col].Index, row))
	}
	const passes = 6 // over each entry and each line, to find and record the singletons
	if err := spend(passes * (len(s.rowCols) + len(columns))); err != nil {
		return err
	}
	if err := f.eliminateSparse(columns, spend); err != nil {
		return err
	}
	for i, done := range s.rowDone {
		if !done {
			f.Unused = append(f.Unused, int32(i))
		}
	}
	return nil
}

// record stores a column as a step that pivots on its entry k, and returns the column
// of L. The column is dependent if k is negative, or if that entry counts as 0.
func (f *Factors[T]) record(column Vector[T], col int32, k int) Vector[T] {
	if k < 0 || f.field.Magnitude(column.Value[k]) == 0 {
		f.Dependent = append(f.Dependent, col)
		return Vector[T]{}
	}
	var zero T
	e := &f.entries
	done := f.shape.rowDone
	st := step[T]{row: column.Index[k], col: col, start: len(e.Index), inverse: f.field.Inverse(column.Value[k])}
	for k, i := range column.Index {
		if done[i] && column.Value[k] != zero {
			e.Append(i, column.Value[k])
		}
	}
	st.split = len(e.Index)
	done[st.row] = true
	for k, i := range column.Index {
		if !done[i] && column.Value[k] != zero {
			e.Append(i, f.field.Mul(column.Value[k], st.inverse))
		}
	}
	if st.end = len(e.Index); st.end > st.split {
		f.lower = append(f.lower, int32(len(f.steps)))
	}
	f.steps = append(f.steps, st)
	return f.slice(st.split, st.end)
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
