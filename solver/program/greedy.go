package program

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
	"pdcover/solver/knapsack"
)

const (
	// maxExact and maxExactPairs are the most elements, and the largest sum of the rows'
	// squared lengths, on which [solver.Auto] is exact. A row may be raised once for each
	// of its elements, and each raise can add to the digits of all their slacks.
	maxExact, maxExactPairs = 1000, 1 << 19
	// tieTolerance is the share of its cost below which an element's slack counts as 0 in
	// floating point. It is well above the rounding errors, so that true ties stay ties,
	// and it costs the dual no more than the same share.
	tieTolerance number.Float = 0x1p-40
	// maxRateDrop is the factor by which subtractions may lower a rate before it is
	// summed anew, so that cancellation costs it at most ten bits.
	maxRateDrop = 1 << 10
)

// Greedy runs the paper's revised greedy (Figure 1) without the clean-up. On a large
// program, [solver.Auto] keeps the dual in float64; residual demands are always exact. A
// single row goes to the greedy of package knapsack, which is exact at every size.
//
// Idea. Each row is a knapsack cover whose rank is its residual demand. Call the largest
// rank R, and the rows that have it active. Raising an active row by y loads each of its
// elements with y·min(u, R), for the weight u. Choosing an element lowers the rank of its
// rows, so they stop being active, while the others go on with the same inequality. A
// phase lasts until no row is active, so R is constant in it and falls between phases.
// Within a phase the rate at which an element is loaded only falls. So the time at which
// it will be tight only grows, and is brought up to date when it comes first in a queue.
//
// Invariant. The dual is the raises in the ledger, plus the time since the phase began
// on each active row. It loads no element above its cost, and each chosen one up to it.
//
// The paper's steps:
//
//	2(a), (b)  the rows of largest residual demand, if it is positive (residual.go)
//	2(c)       raise them until an element is tight
//	2(d), (e)  take the copies that its rows need, stop them, and lower their demands
//	3          [Problem.Cleanup]
//
// Complexity. A short row takes O(log n) operations for each of its elements whenever it
// is active, and it is active at most once for each. A long row takes O(log n), and wakes
// only the elements that may be nearly tight (long.go).
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if len(p.Rows) == 1 {
		return p.asKnapsack().Greedy(mode)
	}
	if mode == solver.Exact || mode == solver.Auto && p.small() || !p.fitsFloat() {
		return newGreedy(p, defaultPolicy, rat.Rat{}).run(), nil
	}
	return newGreedy(p, defaultPolicy, tieTolerance).run(), nil
}

// asKnapsack returns a program of one row as a knapsack cover.
func (p *Problem) asKnapsack() *knapsack.Problem {
	k := &knapsack.Problem{Cost: p.Cost, Copies: p.Copies, Weight: make([]rat.Rat, p.Size()), Demand: p.Rows[0].Demand}
	for e, u := range p.suppliers(p.Rows[0]) {
		k.Weight[e] = u
	}
	return k
}

func (p *Problem) small() bool {
	pairs := 0
	for _, r := range p.Rows {
		pairs += len(r.Elements) * len(r.Elements)
	}
	return p.Size() <= maxExact && pairs <= maxExactPairs
}

func (p *Problem) fitsFloat() bool {
	return number.FitsFloat(p.Cost) && !slices.ContainsFunc(p.Rows, func(r Row) bool {
		return !number.FitsFloat(r.Weights, []rat.Rat{r.Demand})
	})
}

// greedy is a run in progress.
type greedy[T number.Number[T]] struct {
	*Problem
	rows      matrix[T]
	elements  []element[T]
	residual  *residuals
	tolerance T // tieTolerance, or 0 in exact numbers

	x     []rat.Rat
	order []int32
	dual  ledger.Ledger[T]

	policy       longPolicy
	patience     int           // the visits to entries of long rows that are left before they get alarms
	long         []*longRow[T] // of each row; nil unless it has alarms
	longEntries  lists[longEntry[T]]
	uniformShare T

	phase     int32 // counted from 1
	firstStep int   // of the phase
	rank      T     // R
	time      T     // since the phase began
	active    []bool
	remaining int               // the number of active rows
	watched   []int32           // the elements that the phase has queued
	times     []T               // theirs, as the phase begins
	queue     calendar.Queue[T] // those, each by a time before which it is not tight; and alarms
}

// element is what the dual phase knows of a column. Its slack is unpaid − rate·time,
// less the load of the rows that have alarms.
type element[T any] struct {
	cost, unpaid T     // unpaid is the cost less the booked raises that were passed on to it
	rate, summed T     // Σ min(u, R) over its active rows without alarms: now, and when last summed anew
	rows         int32 // the number of terms in rate
	phase        int32 // the last in which it was queued
	chosen       bool
}

func newGreedy[T number.Number[T]](p *Problem, policy longPolicy, tolerance T) *greedy[T] {
	g := &greedy[T]{Problem: p, residual: p.newResiduals(), policy: policy, tolerance: tolerance}
	g.rows = byRow[T](p, len(g.residual.columns.entries))
	g.elements = make([]element[T], p.Size())
	for e, c := range p.Cost {
		cost := number.From[T](c)
		g.elements[e] = element[T]{cost: cost, unpaid: cost}
	}
	g.x = make([]rat.Rat, p.Size())
	g.order = make([]int32, 0, p.Size())
	g.active = make([]bool, len(p.Rows))
	g.long = make([]*longRow[T], len(p.Rows))
	g.patience = g.longPatience()
	share, _ := rat.FromFloat(uniformShare)
	g.uniformShare = number.From[T](share)
	return g
}

// run needs a program that has a solution.
func (g *greedy[T]) run() *solver.Run {
	for rows, rank := g.residual.largest(nil); len(rows) > 0; rows, rank = g.residual.largest(rows) { // 2(a), (b)
		g.beginPhase(rows, rank)
		for g.remaining > 0 {
			g.choose(g.raise())
		}
		for _, e := range g.watched {
			g.setAlarms(e)
		}
		if g.patience < 0 && g.longEntries.start == nil {
			g.startAlarms()
		}
	}
	for e := range g.elements {
		if !g.elements[e].chosen {
			g.recordLoad(int32(e))
		}
	}
	// A load has at most one term for each raise, none negative. A term is rounded once in
	// a sum, and once as a product; one from a long row takes two more operations.
	return ledger.Run(&g.dual, g.x, g.order, 2*g.dual.Len()+2)
}

// recordLoad tells the ledger an element's load, once no more will be added to it. An
// exact run needs no such record.
func (g *greedy[T]) recordLoad(e int32) {
	if cost := g.elements[e].cost; g.tolerance.Sign() > 0 {
		g.dual.Column(cost.Sub(g.unpaid(e)).Float64(), cost.Float64())
	}
}

// beginPhase makes the given rows active, at their common rank.
func (g *greedy[T]) beginPhase(rows []int32, rank rat.Rat) {
	var zero T
	g.phase++
	g.firstStep = len(g.order)
	g.rank = number.From[T](rank)
	g.time = zero
	g.remaining = len(rows)
	g.watched = g.watched[:0]
	for _, row := range rows {
		g.active[row] = true
		if g.long[row] != nil {
			continue
		}
		if g.isLong(row) {
			g.patience -= len(g.rows.at(row))
		}
		for _, in := range g.rows.at(row) {
			if el := &g.elements[in.index]; !el.chosen {
				g.watch(in.index)
				el.rate = el.rate.Add(number.Min(in.weight, g.rank))
				el.summed = el.rate
				el.rows++
			}
		}
	}
	g.fillQueue(rows)
}

// fillQueue queues the watched elements, and the first alarm of each active long row.
func (g *greedy[T]) fillQueue(rows []int32) {
	const timeGrowth = 4 // room in the queue's range for times to grow as rows stop
	var span calendar.Span
	g.times = g.times[:0]
	for _, e := range g.watched {
		time, _ := g.tightAt(e)
		g.times = append(g.times, time)
		span.Add(time.Float64())
	}
	g.queue.Reset(len(g.watched), span.Least, timeGrowth*span.Most)
	for i, e := range g.watched {
		g.queue.Push(heap.Item[T]{Key: g.times[i], Index: e})
	}
	for _, row := range rows {
		if g.long[row] != nil {
			g.enqueueAlarm(row)
		}
	}
}

// watch notes that the phase queues e, and reports whether that is new.
func (g *greedy[T]) watch(e int32) bool {
	el := &g.elements[e]
	if el.phase == g.phase {
		return false
	}
	el.phase = g.phase
	g.watched = append(g.watched, e)
	return true
}

// tightAt returns the time at which e is tight if no row stops, and false if none of its
// rows is active.
func (g *greedy[T]) tightAt(e int32) (time T, ok bool) {
	rate := g.elements[e].rate
	for _, in := range g.inLongRows(e) {
		if g.active[in.row] {
			rate = rate.Add(number.Min(in.weight, g.rank))
		}
	}
	if rate.Sign() == 0 {
		return time, false
	}
	unpaid := g.unpaid(e)
	if g.tolerance.Sign() > 0 && g.negligible(unpaid.Sub(rate.Mul(g.time)), e) {
		return g.time, true
	}
	return unpaid.Quo(rate), true
}

// negligible reports whether a slack of e counts as 0.
func (g *greedy[T]) negligible(slack T, e int32) bool {
	return slack.Cmp(g.elements[e].cost.Mul(g.tolerance)) <= 0
}

// raise is step 2(c). It advances the time until an element is tight, and returns the
// lowest such element.
func (g *greedy[T]) raise() int32 {
	for {
		first, _ := g.queue.Pop()
		if first.Tag != 0 {
			g.ring(first.Tag-1, first.Index)
			continue
		}
		switch time, ok := g.tightAt(first.Index); {
		case !ok:
		case time.Cmp(first.Key) <= 0:
			g.time = number.Max(g.time, time)
			return first.Index
		default:
			g.queue.Push(heap.Item[T]{Key: time, Index: first.Index})
		}
	}
}

// choose is steps 2(d) and (e). Where it takes fewer than all copies, they meet every row
// of the element, so the positive ranks are those of [Problem.View].
func (g *greedy[T]) choose(e int32) {
	for _, in := range g.residual.columns.at(e) {
		if g.active[in.index] {
			g.stop(in.index)
		}
	}
	g.elements[e].chosen = true
	g.recordLoad(e)
	g.x[e] = g.residual.needed(e, g.copies(e))
	g.residual.take(e, g.x[e])
	g.order = append(g.order, e)
}

// stop ends the raise of an active row, and books it.
func (g *greedy[T]) stop(row int32) {
	g.active[row] = false
	g.remaining--
	g.dual.Raise(int(row), g.firstStep, g.time, g.rank)
	if long := g.long[row]; long != nil {
		if g.time.Sign() > 0 {
			long.record(g.time, g.rank)
		}
		return
	}
	for _, in := range g.rows.at(row) {
		el := &g.elements[in.index]
		if el.chosen {
			continue
		}
		coefficient := number.Min(in.weight, g.rank)
		el.unpaid = el.unpaid.Sub(coefficient.Mul(g.time))
		if el.rows--; el.rows == 0 {
			var zero T
			el.rate = zero
		} else if el.rate = el.rate.Sub(coefficient); el.rate.Float64()*maxRateDrop < el.summed.Float64() {
			g.sumRate(in.index)
		}
	}
}

func (g *greedy[T]) sumRate(e int32) {
	var rate T
	for _, in := range g.residual.columns.at(e) {
		if g.active[in.index] && g.long[in.index] == nil {
			rate = rate.Add(number.Min(number.From[T](in.weight), g.rank))
		}
	}
	g.elements[e].rate = rate
	g.elements[e].summed = rate
}
