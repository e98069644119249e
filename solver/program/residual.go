package program

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
)

// residuals holds, exactly, the demand that each row has left. That is its rank.
type residuals struct {
	columns matrix[rat.Rat]
	left    []rat.Rat
	top     rat.Rat // the largest demand
	// queue holds the unmet rows that are not being raised. A key is how far below top
	// the row's residual demand once was, and is brought up to date when it comes first.
	queue calendar.Queue[rat.Rat]
}

func (p *Problem) newResiduals() *residuals {
	r := &residuals{columns: p.byElement(p.Size(), func(e int32) int32 { return e }), left: make([]rat.Rat, len(p.Rows))}
	for i, row := range p.Rows {
		r.left[i] = row.Demand
		r.top = rat.Max(r.top, row.Demand)
	}
	const firstBucket = 1.0 / 16 // of the keys' range; few rows come so near to the top
	r.queue.Reset(len(p.Rows), firstBucket*r.top.Float64(), r.top.Float64())
	r.queue.Refresh = r.refresh
	for i := range p.Rows {
		r.enqueue(int32(i))
	}
	return r
}

func (r *residuals) key(row int32) rat.Rat { return r.top.Sub(r.left[row]) }

func (r *residuals) enqueue(row int32) {
	if r.left[row].Sign() > 0 {
		r.queue.Push(heap.Item[rat.Rat]{Key: r.key(row), Index: row})
	}
}

// refresh brings keys up to date, and drops the rows that are met.
func (r *residuals) refresh(rows []heap.Item[rat.Rat]) []heap.Item[rat.Rat] {
	for i := range rows {
		rows[i].Key = r.key(rows[i].Index)
	}
	return slices.DeleteFunc(rows, func(row heap.Item[rat.Rat]) bool { return !row.Key.Less(r.top) })
}

// largest returns the rows of largest residual demand, and that demand, or no row if
// all are met. It takes back, and overwrites, the rows that it returned before.
func (r *residuals) largest(rows []int32) ([]int32, rat.Rat) {
	for _, row := range rows {
		r.enqueue(row)
	}
	rows = rows[:0]
	var key rat.Rat
	for {
		first, ok := r.queue.Peek()
		if !ok || len(rows) > 0 && !first.Key.Equal(key) {
			return rows, r.top.Sub(key)
		}
		r.queue.Pop()
		if first.Key.Equal(r.key(first.Index)) {
			rows = append(rows, first.Index)
			key = first.Key
		} else {
			r.enqueue(first.Index)
		}
	}
}

// needed returns how many copies of e meet all its rows, or all that exist if that is fewer.
func (r *residuals) needed(e int32, copies rat.Rat) rat.Rat {
	count := one
	for _, in := range r.columns.at(e) {
		if !count.Less(copies) {
			break
		}
		count = rat.Max(count, r.left[in.index].Quo(in.weight).Ceil())
	}
	return rat.Min(count, copies)
}

// take lowers the residual demands by some copies of e.
func (r *residuals) take(e int32, count rat.Rat) {
	for _, in := range r.columns.at(e) {
		r.left[in.index] = r.left[in.index].Sub(in.weight.Mul(count))
	}
}
