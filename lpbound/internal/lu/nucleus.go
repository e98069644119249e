package lu

// Right-looking elimination of what the singletons leave. Each pivot is the entry
// with the least product of its row's and its column's other entries (Markowitz,
// 1957), among those of a few short lines that are large enough to be stable. An
// entry that cancels stays in the pattern.

import (
	"math"
	"slices"
)

const (
	// threshold is the least share of its column's largest entry that a pivot must
	// have. It is the customary compromise between fill and growth.
	threshold = 0.1
	// searched is the number of columns that compete for a pivot. More hardly lessen
	// the fill.
	searched = 4
	// denseShare is the density past which the indices cost more than the zeros.
	denseShare = 0.4
	// visits is about how often a sparse update passes over each entry, and
	// denseSpeed how many entries a dense one handles in the time of one visit.
	visits, denseSpeed = 3, 2
)

// nucleus holds the columns that have no pivot yet. The first closed[j] entries of
// column j lie in rows that have one, and the others are open.
type nucleus[T comparable] struct {
	columns            []Vector[T]
	closed             []int
	rows               [][]int32 // the columns in each row, some of which are done
	rowLists, colLists buckets   // the open lines, by their number of open entries
	order, entries     int       // open columns, and open entries
	work               []T
	marked             []bool
	dense              []T
}

func (a *nucleus[T]) open(j int32) Vector[T] {
	return a.columns[j].Slice(a.closed[j], len(a.columns[j].Index))
}

// close moves open entry k of a column among the closed ones.
func (a *nucleus[T]) close(j int32, k int) {
	v := a.open(j)
	v.Index[0], v.Index[k] = v.Index[k], v.Index[0]
	v.Value[0], v.Value[k] = v.Value[k], v.Value[0]
	a.closed[j]++
}

// load copies the remaining columns.
func (a *nucleus[T]) load(columns []Vector[T], remaining []int32, rowDone []bool) {
	n := len(columns)
	if len(a.columns) < n {
		a.columns = make([]Vector[T], n+n/2)
		a.rows = make([][]int32, n+n/2)
	}
	a.closed = Zeroed(a.closed, n)
	a.work = Zeroed(a.work, n)
	a.marked = Zeroed(a.marked, n)
	a.rowLists.reset(n)
	a.colLists.reset(n)
	for i := range n {
		a.rows[i] = a.rows[i][:0]
	}
	a.order = len(remaining)
	a.entries = 0
	for _, j := range remaining {
		c := &a.columns[j]
		c.Index = append(c.Index[:0], columns[j].Index...)
		c.Value = append(c.Value[:0], columns[j].Value...)
		for k, i := range columns[j].Index {
			if rowDone[i] {
				a.close(j, k-a.closed[j])
			} else {
				a.rows[i] = append(a.rows[i], j)
				a.entries++
			}
		}
		a.colLists.insert(j, len(c.Index)-a.closed[j])
	}
	for i, done := range rowDone {
		if !done {
			a.rowLists.insert(int32(i), len(a.rows[i]))
		}
	}
}

// eliminateSparse pivots the columns that were not singletons.
func (f *Factors[T]) eliminateSparse(columns []Vector[T], spend func(int) error) error {
	a := &f.nucleus
	s := &f.shape
	remaining := s.remaining()
	if len(remaining) == 0 {
		return nil
	}
	a.load(columns, remaining, s.rowDone)
	for a.order > 0 {
		if f.Len()+a.entries > len(columns)+len(s.rowCols)+maxFill {
			return ErrFill
		}
		if area := a.order * a.order; float64(a.entries) > denseShare*float64(area) && area <= maxFill {
			return f.eliminateDense(spend)
		}
		if err := spend(visits * f.pivot(f.choosePivot())); err != nil {
			return err
		}
	}
	return nil
}

// choosePivot returns a column and the place of its pivot among the open entries,
// or −1 if the column is dependent.
func (f *Factors[T]) choosePivot() (col int32, place int) {
	a := &f.nucleus
	least := math.MaxInt
	consider := func(j int32) {
		if k, fill := f.bestEntry(j); fill < least {
			col, place, least = j, k, fill
		}
	}
	tried := 0
	for j := range a.colLists.ascending {
		consider(j)
		if tried++; tried == searched || least <= 0 {
			break
		}
	}
	for i := range a.rowLists.ascending {
		if count := int(a.rowLists.count[i]); count > 0 {
			for _, j := range a.rows[i] {
				if count <= searched && least > count && !f.shape.colDone[j] {
					consider(j)
				}
			}
			break
		}
	}
	return col, place
}

// bestEntry returns the stable open entry of a column that can cause the least fill,
// and that fill. Both are −1 if there is none.
func (f *Factors[T]) bestEntry(j int32) (place, fill int) {
	v := f.nucleus.open(j)
	count := f.nucleus.rowLists.count
	largest := 0.0
	for _, value := range v.Value {
		largest = max(largest, f.field.Magnitude(value))
	}
	place = -1
	for k, i := range v.Index {
		if (place < 0 || count[i] < count[v.Index[place]]) && f.field.Magnitude(v.Value[k]) > threshold*largest {
			place = k
		}
	}
	if place < 0 {
		return -1, -1
	}
	return place, int(count[v.Index[place]]-1) * (len(v.Index) - 1)
}

// pivot eliminates an open entry's row from the other columns, and returns the number
// of entries involved.
func (f *Factors[T]) pivot(col int32, place int) (work int) {
	a := &f.nucleus
	s := &f.shape
	pivotColumn := a.open(col)
	s.colDone[col] = true
	a.colLists.remove(col)
	a.order--
	a.entries -= len(pivotColumn.Index)
	for _, i := range pivotColumn.Index {
		a.rowLists.add(i, -1)
	}
	if place < 0 {
		f.Dependent = append(f.Dependent, col)
		return len(pivotColumn.Index)
	}
	row := pivotColumn.Index[place]
	a.rowLists.remove(row)
	lower := f.record(a.columns[col], col, a.closed[col]+place)
	for _, j := range a.rows[row] {
		if s.colDone[j] {
			continue
		}
		before := a.open(j)
		a.close(j, slices.Index(before.Index, row))
		f.update(j, before.Value[0], lower)
		change := len(a.columns[j].Index) - a.closed[j] - len(before.Index)
		a.colLists.add(j, change)
		a.entries += change
		work += len(before.Index) + len(lower.Index)
	}
	return work + searched*visits*len(pivotColumn.Index)
}

// update subtracts factor·lower from the open entries of a column.
func (f *Factors[T]) update(j int32, factor T, lower Vector[T]) {
	var zero T
	if factor == zero || len(lower.Index) == 0 {
		return
	}
	a := &f.nucleus
	v := a.open(j)
	work := a.work
	marked := a.marked
	for k, i := range v.Index {
		work[i], marked[i] = v.Value[k], true
	}
	f.field.Scatter(work, factor, lower)
	for _, i := range lower.Index {
		if !marked[i] {
			a.columns[j].Append(i, zero)
			a.rows[i] = append(a.rows[i], j)
			a.rowLists.add(i, 1)
		}
	}
	v = a.open(j)
	for k, i := range v.Index {
		v.Value[k] = work[i]
		work[i], marked[i] = zero, false
	}
}

// eliminateDense pivots the open columns, each on its largest entry.
func (f *Factors[T]) eliminateDense(spend func(int) error) error {
	a := &f.nucleus
	rows := slices.Collect(a.rowLists.ascending)
	cols := slices.Collect(a.colLists.ascending)
	place := f.shape.rowCount // which has served its purpose
	for k, i := range rows {
		place[i] = int32(k)
	}
	height := len(rows)
	a.dense = Zeroed(a.dense, height*len(cols))
	column := func(c int) []T { return a.dense[c*height : (c+1)*height] }
	for c, j := range cols {
		v := a.open(j)
		for k, i := range v.Index {
			column(c)[place[i]] = v.Value[k]
		}
	}
	var zero T
	var whole Vector[T]
	top := 0 // the rows above it have pivots
	for c, j := range cols {
		v := column(c)
		best, largest := -1, 0.0
		for k := top; k < height; k++ {
			if size := f.field.Magnitude(v[k]); size > largest {
				best, largest = k, size
			}
		}
		if best < 0 {
			f.Dependent = append(f.Dependent, j)
			continue
		}
		rows[top], rows[best] = rows[best], rows[top]
		v[top], v[best] = v[best], v[top]
		whole.Index = append(append(whole.Index[:0], rows...), a.columns[j].Index[:a.closed[j]]...)
		whole.Value = append(append(whole.Value[:0], v...), a.columns[j].Value[:a.closed[j]]...)
		f.record(whole, j, top)
		inverse := f.steps[len(f.steps)-1].inverse
		for later := c + 1; later < len(cols); later++ {
			w := column(later)
			if w[top], w[best] = w[best], w[top]; w[top] != zero {
				f.field.Subtract(w[top+1:], f.field.Mul(w[top], inverse), v[top+1:])
			}
		}
		top++
		if err := spend(visits*height + (height-top)*(len(cols)-c)/denseSpeed); err != nil {
			return err
		}
	}
	return nil
}
