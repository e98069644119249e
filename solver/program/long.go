package program

// A long row is active many times, and passing each raise on to all its elements would
// take quadratic time. So once that has begun to show, a long row only keeps a history of
// its raises, from which a load is worked out on demand.
//
// Each element then shares its slack among its long rows, and sets an alarm in each for
// the sum of raises that would use up that share. It cannot be tight before one rings.
// When one does, the element joins the phase's queue, and when the phase ends it shares
// out what is left. With k long rows, it has lost at least uniformShare/k of its slack
// by then, so it rings O(k·log(cost/slack)) times before it has a given slack. Shares
// follow the rows' recent pace, so that usually it rings only a few times.

import (
	"sort"

	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// uniformShare is the part of a slack that is shared evenly, whatever the rows' pace.
const uniformShare = 0.25

// longPolicy says which rows are long, and when they stop being passed on.
type longPolicy struct {
	length int // the fewest elements of a long row
	// patience is the work on long rows that is borne first, as a multiple of what
	// alarms are likely to take: k² for each element in k long rows.
	patience int
}

var defaultPolicy = longPolicy{length: 64, patience: 1}

// longRow is the history of a long row, and its alarms.
type longRow[T number.Number[T]] struct {
	ranks  []T           // of each raise; they fall
	y      []T           // y[i] is the sum of the first i raises
	worth  suffixSums[T] // of y·R
	alarms tournament[T] // by position in the row; a key is a value of total, and an index an element
}

// total returns the sum of the raises.
func (r *longRow[T]) total() T { return r.y[len(r.y)-1] }

func (r *longRow[T]) record(y, rank T) {
	r.ranks = append(r.ranks, rank)
	r.y = append(r.y, r.total().Add(y))
	r.worth.append(y.Mul(rank))
}

// load returns Σ y·min(u, R) over the raises. It subtracts nothing, so its relative error
// is small however far the ranks have fallen.
func (r *longRow[T]) load(u T) T {
	n := len(r.ranks)
	if n == 0 || u.Cmp(r.ranks[n-1]) <= 0 {
		return u.Mul(r.total())
	}
	whole := sort.Search(n, func(i int) bool { return r.ranks[i].Cmp(u) < 0 })
	return u.Mul(r.y[whole]).Add(r.worth.from(whole))
}

// longEntry is an element's weight in a long row.
type longEntry[T any] struct {
	row, position int32
	weight        T
	mark          T // the row's total when the alarm was last set
}

// longPatience returns the entries of long rows that may be visited before they get alarms.
func (g *greedy[T]) longPatience() int {
	work := 0
	for e := range int32(g.Size()) {
		k := 0
		for _, in := range g.residual.columns.at(e) {
			if g.isLong(in.index) {
				k++
			}
		}
		work += k * k
	}
	return g.policy.patience * work
}

func (g *greedy[T]) isLong(row int32) bool { return len(g.rows.at(row)) >= g.policy.length }

// startAlarms gives the long rows their histories and alarms, between two phases.
func (g *greedy[T]) startAlarms() {
	size := 0
	for row := range int32(len(g.Rows)) {
		if n := len(g.rows.at(row)); g.isLong(row) {
			g.long[row] = &longRow[T]{y: make([]T, 1), alarms: newTournament[T](n)}
			size += n
		}
	}
	g.longEntries = lists[longEntry[T]]{make([]int32, 1, g.Size()+1), make([]longEntry[T], 0, size)}
	used := make([]int32, len(g.Rows)) // positions of each row
	for e := range int32(g.Size()) {
		for _, in := range g.residual.columns.at(e) {
			if g.long[in.index] != nil && !g.elements[e].chosen {
				g.longEntries.entries = append(g.longEntries.entries,
					longEntry[T]{row: in.index, position: used[in.index], weight: number.From[T](in.weight)})
				used[in.index]++
			}
		}
		g.longEntries.endList()
		g.setAlarms(e)
	}
}

// inLongRows returns an element's entries in the rows that have alarms.
func (g *greedy[T]) inLongRows(e int32) []longEntry[T] {
	if g.longEntries.start == nil {
		return nil
	}
	return g.longEntries.at(e)
}

// unpaid returns an unchosen element's cost, less the load of all raises in the ledger.
func (g *greedy[T]) unpaid(e int32) T {
	unpaid := g.elements[e].unpaid
	for _, in := range g.inLongRows(e) {
		unpaid = unpaid.Sub(g.long[in.row].load(in.weight))
	}
	return unpaid
}

// setAlarms shares an element's slack among its long rows, between two phases. A share
// is turned into a raise by the present coefficient min(u, R), which can only fall. A
// chosen element loses its alarms.
func (g *greedy[T]) setAlarms(e int32) {
	entries := g.inLongRows(e)
	if len(entries) == 0 || g.elements[e].chosen {
		for _, in := range entries {
			g.long[in.row].alarms.remove(in.position)
		}
		return
	}
	var slack, recent T // recent is about the load since the alarms were last set
	if unpaid := g.unpaid(e); !g.negligible(unpaid, e) {
		slack = unpaid
	}
	for _, in := range entries {
		recent = recent.Add(number.Min(in.weight, g.rank).Mul(g.long[in.row].total().Sub(in.mark)))
	}
	even, pace := slack, recent
	if recent.Sign() > 0 {
		even = slack.Mul(g.uniformShare)
		pace = slack.Sub(even).Quo(recent)
	}
	even = even.Quo(number.Count[T](int32(len(entries))))
	for i := range entries {
		in := &entries[i]
		row := g.long[in.row]
		total := row.total()
		allowed := even.Quo(number.Min(in.weight, g.rank)).Add(pace.Mul(total.Sub(in.mark)))
		row.alarms.set(in.position, heap.Item[T]{Key: total.Add(allowed), Index: e})
		in.mark = total
	}
}

// enqueueAlarm queues the first alarm of an active long row. Its tag is the row, plus 1.
func (g *greedy[T]) enqueueAlarm(row int32) {
	if first, ok := g.long[row].alarms.first(); ok {
		time := number.Pos(first.Key.Sub(g.long[row].total()))
		g.queue.Push(heap.Item[T]{Key: time, Index: first.Index, Tag: row + 1})
	}
}

// ring replaces the first alarm of a row by its element, unless the row has stopped.
func (g *greedy[T]) ring(row, e int32) {
	if !g.active[row] {
		return
	}
	g.long[row].alarms.removeFirst()
	if g.watch(e) {
		time, _ := g.tightAt(e)
		g.queue.Push(heap.Item[T]{Key: time, Index: e})
	}
	g.enqueueAlarm(row)
}
