package simplex

// The inverse of a basis in product form: triangular factors, and one elementary
// matrix for each pivot since. A triangular solve visits only the lines that its
// result needs (Hall and McKinnon, 2005). It finds them by the vector's marks, where
// the source searches depth first.

import (
	"math"
	"math/bits"
	"slices"

	"pdcover/lpbound/internal/lu"
)

// matrix is a list of sparse lines.
type matrix struct {
	start   []int
	entries packed
	used    bitset // the lines that are not empty
}

func (t *matrix) line(i int) packed { return t.entries.Slice(t.start[i], t.start[i+1]) }

// reset prepares for n calls of endLine, each after the line's entries are appended.
func (t *matrix) reset(n int) {
	t.start = append(t.start[:0], 0)
	t.entries = t.entries.Slice(0, 0)
	t.used = t.used.emptied(n)
}

func (t *matrix) endLine() {
	i := len(t.start) - 1
	if t.start = append(t.start, len(t.entries.Index)); t.start[i+1] > t.start[i] {
		t.used.add(int32(i))
	}
}

// transpose sets t to the n lines that cross the given ones.
func (t *matrix) transpose(n, lines int, line func(int) packed) {
	t.start = lu.Zeroed(t.start, n+1)
	t.used = t.used.emptied(n)
	for i := range lines {
		for _, j := range line(i).Index {
			t.start[j]++
		}
	}
	for j := range n {
		if t.start[j] > 0 {
			t.used.add(int32(j))
		}
	}
	for j := range n {
		t.start[j+1] += t.start[j]
	}
	t.entries = packed{Index: lu.Zeroed(t.entries.Index, t.start[n]), Value: lu.Zeroed(t.entries.Value, t.start[n])}
	for i := lines - 1; i >= 0; i-- {
		v := line(i)
		for k, j := range v.Index {
			t.start[j]--
			t.entries.Index[t.start[j]] = int32(i)
			t.entries.Value[t.start[j]] = v.Value[k]
		}
	}
}

// forward solves with a unit triangle whose lines reach only later places.
func (t *matrix) forward(v *vector) {
	for w, left := range t.used {
		for v.marks[w]&left != 0 {
			bit := bits.TrailingZeros64(v.marks[w] & left)
			left &^= 1 << bit
			if i := w*word + bit; math.Abs(v.value[i]) > noise {
				v.subtract(v.value[i], t.line(i))
			}
		}
	}
}

// backward solves with a unit triangle whose lines reach only earlier places.
func (t *matrix) backward(v *vector) {
	for w, left := range slices.Backward(t.used) {
		for v.marks[w]&left != 0 {
			bit := bits.Len64(v.marks[w]&left) - 1
			left &^= 1 << bit
			if i := w*word + bit; math.Abs(v.value[i]) > noise {
				v.subtract(v.value[i], t.line(i))
			}
		}
	}
}

// inverse holds B = L·U·D·E₁·E₂⋯, with L and U unit triangles and D diagonal. The
// rows and the columns of B are both numbered by their pivots, and called positions.
type inverse struct {
	factors                            lu.Factors[float64]
	position, row                      []int32 // of each row, and of each position
	lower, upper, lowerRows, upperRows matrix
	scale                              []float64 // D⁻¹
	etas                               []eta
	entries                            packed
}

// eta is the entering column of a pivot, without its entry in the pivot's position.
type eta struct {
	position   int32
	pivot      float64
	start, end int
}

// adopt takes the triangles from the factors of a matrix of order m.
func (v *inverse) adopt(m int) {
	v.position = lu.Zeroed(v.position, m)
	v.row = lu.Zeroed(v.row, m)
	v.scale = lu.Zeroed(v.scale, m)
	for t := range m {
		v.row[t], _, v.scale[t] = v.factors.Pivot(t)
		v.position[v.row[t]] = int32(t)
	}
	v.lower.reset(m)
	v.upper.reset(m)
	appendLine := func(to *matrix, line packed, f float64) {
		for k, i := range line.Index {
			if math.Abs(line.Value[k]) > noise {
				to.entries.Append(v.position[i], f*line.Value[k])
			}
		}
		to.endLine()
	}
	for t := range m {
		lower, upper := v.factors.Columns(t)
		appendLine(&v.lower, lower, 1)
		appendLine(&v.upper, upper, v.scale[t])
	}
	v.lowerRows.transpose(m, m, v.lower.line)
	v.upperRows.transpose(m, m, v.upper.line)
	v.rewind(0)
}

// rewind forgets all but the first n pivots.
func (v *inverse) rewind(n int) {
	if n < len(v.etas) {
		v.entries = v.entries.Slice(0, v.etas[n].start)
		v.etas = v.etas[:n]
	}
}

// update replaces a position of the basis, given the solve of the new column.
func (v *inverse) update(position int32, column *vector) {
	e := eta{position: position, pivot: column.value[position], start: len(v.entries.Index)}
	for _, i := range column.index {
		if i != position {
			v.entries.Append(i, column.value[i])
		}
	}
	e.end = len(v.entries.Index)
	v.etas = append(v.etas, e)
}

// solve replaces x by B⁻¹x, and returns the work.
func (v *inverse) solve(x *vector) int {
	v.lower.forward(x)
	v.upper.backward(x)
	x.scale(v.scale)
	for _, e := range v.etas {
		if a := x.value[e.position]; math.Abs(a) > noise {
			x.value[e.position] = a / e.pivot
			x.subtract(a/e.pivot, v.entries.Slice(e.start, e.end))
		}
	}
	return x.collect() + len(v.etas)
}

// solveTransposed replaces y by B⁻ᵀy, and returns the work.
func (v *inverse) solveTransposed(y *vector) int {
	for _, e := range slices.Backward(v.etas) {
		a := floats{}.Gather(y.value[e.position], v.entries.Slice(e.start, e.end), y.value)
		if y.value[e.position] = a / e.pivot; a != 0 {
			y.marks.add(e.position)
		}
	}
	y.scale(v.scale)
	v.upperRows.forward(y)
	v.lowerRows.backward(y)
	return y.collect() + len(v.entries.Index) + 4*len(v.etas)
}
