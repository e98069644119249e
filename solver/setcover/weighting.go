package setcover

// Row-weighting local search, here with costs. It keeps a
// choice of columns that is cheaper than the best cover, and so leaves some rows
// uncovered. A step adds the best column of a random uncovered row, and removes the
// columns that lose the least weight for their cost until the choice is cheap enough
// again. Each row that stays uncovered then gains weight, which leads out of local optima.
//
// A step takes time linear in the entries of the rows whose cover changes.

import (
	"math/rand/v2"

	"pdcover/solver/internal/pace"
)

const (
	// corePerRow is how many columns of each row the search may use: see [search.promising].
	corePerRow = 5
	// The work of a move and of an update of the ranking, beyond the entries that they read.
	moveWork = 16
	rankWork = 4
)

// A temper says how the weights start and grow.
type temper struct {
	priced   float64 // the weight that a row of average price starts with, beyond 1
	interval int64   // the steps from one gain of weight to the next
}

var (
	// restless starts from the LP's prices, and leaves each local optimum at once.
	restless = temper{priced: 50, interval: 1}
	// patient keeps its weights nearly equal, so that it wanders among choices of the same
	// cost. That does better on large instances with many ties.
	patient = temper{interval: 100}
)

// improve goes on with a local search on a part, or starts it anew from a better cover.
func (s *search) improve(p *part, w *weighting, t temper, work int64) {
	if w.m == nil || p.best.cost < w.bestCost {
		w.start(s.promising(p, corePerRow), p.best, t, s.random)
		s.Spend(2 * w.m.size())
	}
	if w.run(&s.Counter, work); w.bestCost < p.best.cost {
		p.best = w.cover()
	}
}

// rowState and columnState hold what a step reads together.
type rowState struct {
	weight int64
	held   int32 // by how many chosen columns
	holder int32 // the exclusive or of those, which is the column if there is one
	place  int32 // in the list of uncovered rows
}

type columnState struct {
	// score is the weight that the column would gain if added, or lose if removed.
	score   int64
	perCost float64 // 1/cost
	moved   int64   // the step at which it was last added or removed
	chosen  bool
	// settled says that no row of the column has changed since it was removed, so that
	// adding it would only undo that (configuration checking).
	settled bool
	stale   bool // its score differs from that in the ranking
}

// A weighting is the state of the local search.
type weighting struct {
	temper
	m         *matrix
	rows      []rowState
	columns   []columnState
	uncovered []int32
	cost      int64
	steps     int64
	work      int
	random    *rand.Rand

	removable ranking // the chosen columns, but for the one just added
	stale     []int32

	// best is brought up to date from the trail. To copy the whole choice at each
	// improvement would take quadratic time on a large matrix.
	best     []bool
	trail    []int32 // the columns that may differ from best
	inTrail  []bool
	bestCost int64
}

// start begins from a cover of the matrix.
func (w *weighting) start(m *matrix, from cover, t temper, random *rand.Rand) {
	*w = weighting{
		temper: t, m: m, random: random, cost: from.cost, bestCost: from.cost,
		rows: make([]rowState, m.height()), columns: make([]columnState, m.width()),
		removable: newRanking(m.width()), best: make([]bool, m.width()), inTrail: make([]bool, m.width()),
	}
	for j, c := range m.cost {
		w.columns[j].perCost = 1 / float64(c)
	}
	chosen := m.columnsOf(from)
	for _, j := range chosen {
		w.columns[j].chosen, w.best[j] = true, true
		for _, i := range m.columns.At(j) {
			w.rows[i].held++
			w.rows[i].holder ^= j
		}
	}
	var mean float64
	for _, y := range m.y {
		mean += y / float64(len(m.y))
	}
	for i := range w.rows {
		row := &w.rows[i]
		if row.weight = 1; mean > 0 {
			row.weight += int64(t.priced * m.y[i] / mean)
		}
		if row.held == 1 {
			w.columns[row.holder].score += row.weight
		}
	}
	for _, j := range chosen {
		w.rank(j)
	}
}

// run makes steps for about the given work.
func (w *weighting) run(counter *pace.Counter, work int64) {
	for end := counter.Spent + work; counter.Spent < end && counter.Spend(w.work); {
		w.work = 0
		w.step()
	}
}

// cover returns the best cover so far.
func (w *weighting) cover() cover {
	var c cover
	for j, chosen := range w.best {
		if chosen {
			w.m.add(&c, int32(j))
		}
	}
	return c
}

func (w *weighting) step() {
	w.steps++
	for len(w.uncovered) == 0 {
		w.record()
		w.removeOne()
	}
	added := w.bestOf(w.uncovered[w.random.IntN(len(w.uncovered))])
	w.add(added)
	for w.cost >= w.bestCost && w.removable.len() > 0 {
		w.removeOne()
	}
	w.rank(added)
	if w.cost >= w.bestCost {
		w.removeOne()
	}
	if w.steps%w.interval != 0 {
		return
	}
	for _, i := range w.uncovered {
		w.rows[i].weight++
		for _, j := range w.m.rows.At(i) {
			w.columns[j].score++
		}
		w.work += 1 + len(w.m.rows.At(i))/2
	}
}

// record notes the present choice, which is a cover, if it is the cheapest so far.
func (w *weighting) record() {
	if w.cost >= w.bestCost {
		return
	}
	for _, j := range w.trail {
		w.best[j], w.inTrail[j] = w.columns[j].chosen, false
	}
	w.trail, w.bestCost = w.trail[:0], w.cost
}

// bestOf returns the column of an uncovered row that gains most for its cost, and among
// equals the one that has rested longest. It avoids settled columns.
func (w *weighting) bestOf(i int32) int32 {
	list := w.m.rows.At(i)
	best, most := list[w.random.IntN(len(list))], 0.0
	for _, j := range list {
		c := &w.columns[j]
		if gain := float64(c.score) * c.perCost; !c.settled && (gain > most || gain == most && c.moved < w.columns[best].moved) {
			best, most = j, gain
		}
	}
	w.work += len(list)
	return best
}

func (w *weighting) add(j int32) {
	w.move(j)
	w.cost += w.m.cost[j]
	for _, i := range w.m.columns.At(j) {
		row := &w.rows[i]
		switch row.held {
		case 0:
			last := w.uncovered[len(w.uncovered)-1]
			w.uncovered[row.place], w.rows[last].place = last, row.place
			w.uncovered = w.uncovered[:len(w.uncovered)-1]
			w.rescoreRow(i, j, -row.weight)
		case 1:
			w.rescore(row.holder, -row.weight)
		}
		row.held++
		row.holder ^= j
	}
}

// removeOne removes the column that loses least for its cost.
func (w *weighting) removeOne() {
	for _, j := range w.stale {
		w.columns[j].stale = false
		if w.removable.has(j) {
			w.rank(j)
		}
	}
	w.stale = w.stale[:0]
	j := w.removable.pop()
	w.move(j)
	w.cost -= w.m.cost[j]
	for _, i := range w.m.columns.At(j) {
		row := &w.rows[i]
		row.held--
		row.holder ^= j
		switch row.held {
		case 0:
			row.place = int32(len(w.uncovered))
			w.uncovered = append(w.uncovered, i)
			w.rescoreRow(i, j, row.weight)
		case 1:
			w.rescore(row.holder, row.weight)
		}
	}
	w.columns[j].settled = true
}

// move turns column j from chosen to not, or back. Its score stays as it is.
func (w *weighting) move(j int32) {
	c := &w.columns[j]
	c.chosen, c.moved = !c.chosen, w.steps
	if !w.inTrail[j] {
		w.inTrail[j] = true
		w.trail = append(w.trail, j)
	}
	w.work += moveWork + len(w.m.columns.At(j))
}

// rescoreRow changes the scores of row i's columns, other than the one that has moved.
func (w *weighting) rescoreRow(i, moved int32, change int64) {
	list := w.m.rows.At(i)
	for _, j := range list {
		w.columns[j].score += change
		w.columns[j].settled = false
	}
	w.columns[moved].score -= change
	w.work += len(list) / 2
}

// rescore changes the score of a chosen column.
func (w *weighting) rescore(j int32, change int64) {
	c := &w.columns[j]
	if c.score += change; !c.stale {
		c.stale = true
		w.stale = append(w.stale, j)
	}
}

func (w *weighting) rank(j int32) {
	c := &w.columns[j]
	w.removable.set(ranked{loss: float64(c.score) * c.perCost, moved: c.moved, column: j})
	w.work += rankWork
}
