package program

import (
	"pdcover/rat"
	"pdcover/solver/internal/heap"
)

// residuals holds, exactly, the demand that each row has left. That is its rank.
type residuals struct {
	columns matrix[rat.Rat]
	left    []rat.Rat
	// queue holds the unmet rows that are not being raised. A key is minus a residual
	// demand that the row once had, and is brought up to date when it comes first.
	queue heap.Queue[rat.Rat]
}

func (p *Problem) newResiduals() *residuals {
	r := &residuals{columns: p.byElement(p.Size(), func(e int32) int32 { return e }), left: make([]rat.Rat, len(p.Rows))}
	r.queue = make(heap.Queue[rat.Rat], 0, len(p.Rows))
	for i, row := range p.Rows {
		r.left[i] = row.Demand
		r.enqueue(int32(i))
	}
	return r
}

func (r *residuals) enqueue(row int32) {
	if r.left[row].Sign() > 0 {
		r.queue.Push(heap.Item[rat.Rat]{Key: r.left[row].Neg(), Index: row})
	}
}

// largest returns the rows of largest residual demand, and that demand, or no row if
// all are met. It takes back, and overwrites, the rows that it returned before.
func (r *residuals) largest(rows []int32) ([]int32, rat.Rat) {
	for _, row := range rows {
		r.enqueue(row)
	}
	rows = rows[:0]
	var key rat.Rat
	for len(r.queue) > 0 && (len(rows) == 0 || r.queue[0].Key.Equal(key)) {
		if first := r.queue.Pop(); first.Key.Equal(r.left[first.Index].Neg()) {
			rows = append(rows, first.Index)
			key = first.Key
		} else {
			r.enqueue(first.Index)
		}
	}
	return rows, key.Neg()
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
