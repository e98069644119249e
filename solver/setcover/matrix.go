package setcover

import (
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/pace"
)

// A matrix is what is left to cover at some stage of the search for the optimum. It has
// a row for each member and a column for each set, both numbered afresh.
type matrix struct {
	columns csr.Lists // the rows of each column
	rows    csr.Lists // the columns of each row, in increasing order
	cost    []int64   // in the units of the search
	set     []int32   // each column's index in the problem, in increasing order

	// x and y approximate the primal and dual optimum of the matrix's LP. A submatrix
	// inherits them as its starting point.
	x, y []float64
}

// A cover is a choice of the problem's sets, with its cost in units.
type cover struct {
	sets []int32
	cost int64
}

// with returns the union of two covers without a common set.
func (c cover) with(other cover) cover {
	return cover{slices.Concat(c.sets, other.sets), c.cost + other.cost}
}

// newMatrix returns the matrix of a whole problem, whose sets repeat no member.
func newMatrix(sets [][]int32, members int, cost []int64) *matrix {
	m := &matrix{cost: cost, set: upTo(len(sets)), x: make([]float64, len(sets)), y: make([]float64, members)}
	m.columns = csr.Lists{Start: make([]int32, 1, len(sets)+1), Items: slices.Concat(sets...)}
	for j, set := range sets {
		m.columns.Start = append(m.columns.Start, m.columns.Start[j]+int32(len(set)))
	}
	m.rows = transpose(m.columns, members)
	return m
}

func (m *matrix) width() int32  { return int32(len(m.x)) }
func (m *matrix) height() int32 { return int32(len(m.y)) }

// size is about the work of one pass over the matrix.
func (m *matrix) size() int { return len(m.columns.Items) + len(m.x) + len(m.y) }

// add puts column j into a cover.
func (m *matrix) add(c *cover, j int32) {
	c.sets = append(c.sets, m.set[j])
	c.cost += m.cost[j]
}

// columnsOf returns the columns of a cover that the matrix has.
func (m *matrix) columnsOf(c cover) []int32 {
	columns := make([]int32, 0, len(c.sets))
	for _, set := range c.sets {
		if j, found := slices.BinarySearch(m.set, set); found {
			columns = append(columns, int32(j))
		}
	}
	return columns
}

// restrict returns the submatrix of the listed rows and columns, the latter in
// increasing order.
func (m *matrix) restrict(rows, columns []int32) *matrix {
	return m.extract(rows, columns, make([]int32, m.height()))
}

// extract is restrict with scratch space, which must be 0 for the rows that the listed
// columns have beyond the listed rows.
func (m *matrix) extract(rows, columns, place []int32) *matrix {
	for k, i := range rows {
		place[i] = int32(k) + 1
	}
	sub := &matrix{cost: csr.Pick(m.cost, columns), set: csr.Pick(m.set, columns), x: csr.Pick(m.x, columns), y: csr.Pick(m.y, rows)}
	most := 0
	for _, j := range columns {
		most += len(m.columns.At(j))
	}
	start, items := make([]int32, len(columns)+1), make([]int32, most)
	var count int32
	for k, j := range columns {
		for _, i := range m.columns.At(j) {
			items[count] = place[i] - 1
			count += min(place[i], 1)
		}
		start[k+1] = count
	}
	sub.columns = csr.Lists{Start: start, Items: items[:count]}
	sub.rows = transpose(sub.columns, len(rows))
	return sub
}

// components splits the matrix into its connected parts, the smallest first. No row or
// column may be empty. Some parts are missing if the search has to stop.
func (m *matrix) components(counter *pace.Counter) []*matrix {
	joined, count := unionfind.New(len(m.y)), len(m.y)
	for j := int32(0); j < m.width() && count > 1; j++ {
		rows := m.columns.At(j)
		for _, i := range rows[1:] {
			if !joined.Same(rows[0], i) {
				joined.Union(rows[0], i)
				count--
			}
		}
	}
	if counter.Spend(m.size() / 2); count == 1 {
		return []*matrix{m}
	}
	// Each part is filed under the row that stands for it.
	place := make([]int32, m.height())
	rows := csr.Group(len(m.y), func(add func(key, item int32)) {
		for i := range m.height() {
			add(joined.Find(i), i)
		}
	})
	columns := csr.Group(len(m.y), func(add func(key, item int32)) {
		for j := range m.width() {
			add(joined.Find(m.columns.At(j)[0]), j)
		}
	})
	var parts []*matrix
	for key := int32(0); key < m.height() && !counter.Stopped; key++ {
		if len(rows.At(key)) > 0 {
			part := m.extract(rows.At(key), columns.At(key), place)
			parts = append(parts, part)
			counter.Spend(part.size() + matrixOverhead)
		}
	}
	slices.SortStableFunc(parts, func(a, b *matrix) int { return a.size() - b.size() })
	return parts
}

// transpose returns n lists: list k holds each i whose list holds k, in increasing order.
func transpose(lists csr.Lists, n int) csr.Lists {
	start, items := make([]int32, n+2), make([]int32, len(lists.Items))
	for _, key := range lists.Items {
		start[key+2]++
	}
	for k := range n {
		start[k+2] += start[k+1]
	}
	for i := range int32(lists.Len()) {
		for _, key := range lists.At(i) {
			items[start[key+1]] = i
			start[key+1]++
		}
	}
	return csr.Lists{Start: start[:n+1], Items: items}
}

// marked returns the indices of the true entries.
func marked(marks []bool) []int32 {
	indices := make([]int32, 0, len(marks))
	for i, mark := range marks {
		if mark {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// upTo returns 0 to n−1.
func upTo(n int) []int32 {
	indices := make([]int32, n)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}
