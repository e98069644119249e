package setcover

// Pricing from a core (Caprara, Fischetti and Toth 1999). Where the columns far outnumber
// the rows, few of them matter. The LP is then solved on a core of columns with small
// reduced costs, and now and then all columns are priced, for a bound and a new core.

import (
	"math"
	"slices"
)

const (
	// wide is the number of columns for each row above which a core pays.
	wide = 6
	// enteringPerRow is about how many columns of each row enter the core at a time.
	enteringPerRow = 3
	// stayingShare is the reduced cost up to which a column stays, as a share of its cost.
	stayingShare = 0.05
	// A new core slows the iteration. So it is made only if the columns outside cause
	// renewalShare of the gap between the LP's bounds.
	renewalShare = 0.2
	// Between two pricings lie pricingInterval iterations, or on a huge matrix as many as
	// read longestInterval entries, and at least pricingPasses passes over all columns.
	pricingInterval = 40
	longestInterval = 1 << 26
	pricingPasses   = 2
	// worthCopying is the share of the columns up to which a submatrix is worth its memory.
	worthCopying = 0.75
	// lateInterval spaces the pricings of a long run: as a fraction of its iterations.
	lateInterval = 8
)

// A relaxation is the LP of a matrix on the way to its optimum.
type relaxation struct {
	m      *matrix
	dual   dual    // the best so far
	core   []int32 // the columns of saddle's matrix, or nil if that is m
	saddle *saddle

	estimate float64 // of the LP from above: see [matrix.estimate]
	rounded  cover   // from the latest x
}

func (s *search) newRelaxation(m *matrix) *relaxation { return &relaxation{m: m, dual: s.price(m)} }

// tighten iterates for a while, and then prices all columns.
func (s *search) tighten(r *relaxation) {
	m := r.m
	if r.saddle == nil && m.width() > wide*m.height() {
		s.renewCore(r, r.dual)
	} else if r.saddle == nil {
		r.saddle = newSaddle(m)
	}
	core := r.saddle.m
	steps := min(pricingInterval, max(longestInterval/core.size(), shortestRun))
	steps = max(steps, pricingPasses*m.size()/core.size(), r.saddle.total/lateInterval)
	if r.saddle.iterate(&s.Counter, steps); s.Stopped {
		return
	}
	inside := s.price(core)
	r.estimate, r.rounded = core.estimate(), s.round(core, inside)
	d := inside
	if r.core != nil {
		copy(m.y, core.y)
		for k, j := range r.core {
			m.x[j] = core.x[k]
		}
		d = newDual(inside.prices, m.reducedCosts(inside.prices))
		s.Spend(m.size() / 4)
	}
	if d.bound > r.dual.bound {
		r.dual = d
	}
	if r.core != nil && float64(inside.bound-d.bound) > renewalShare*(r.estimate-float64(d.bound)) {
		s.renewCore(r, d)
	}
}

// renewCore keeps the columns of the core that are in use or nearly so, and adds the
// most promising of the others.
func (s *search) renewCore(r *relaxation, d dual) {
	m := r.m
	inCore := make([]bool, m.width())
	for j, x := range m.x {
		inCore[j] = x > 0
	}
	for _, j := range r.core {
		inCore[j] = inCore[j] || float64(d.reduced[j]) <= stayingShare*float64(m.cost[j])
	}
	s.markCheapest(m, d, enteringPerRow, inCore)
	r.core = marked(inCore)
	previous := r.saddle
	r.saddle = newSaddle(m.restrict(upTo(len(m.y)), r.core))
	if s.Spend(3 * r.saddle.m.size()); previous != nil {
		r.saddle.balance = previous.balance
	}
}

// markCheapest marks, for each row, the given number of its unmarked columns that have
// the least reduced costs. It reads the matrix by columns, which spares the cache.
func (s *search) markCheapest(m *matrix, d dual, perRow int, marks []bool) {
	if len(m.columns.Items) <= perRow*len(m.y) {
		for j := range marks {
			marks[j] = true
		}
		return
	}
	const none = -1
	// Row i has its columns in order at cheapest[i·perRow:], and bar[i] is the reduced
	// cost that another must beat.
	cheapest := slices.Repeat([]int32{none}, perRow*len(m.y))
	bar := slices.Repeat([]int64{math.MaxInt64}, len(m.y))
	for j, c := range d.reduced {
		if marks[j] {
			continue
		}
		for _, i := range m.columns.At(int32(j)) {
			if c >= bar[i] {
				continue
			}
			list, at := cheapest[int(i)*perRow:][:perRow], perRow-1
			for ; at > 0 && (list[at-1] == none || c < d.reduced[list[at-1]]); at-- {
				list[at] = list[at-1]
			}
			if list[at] = int32(j); list[perRow-1] != none {
				bar[i] = d.reduced[list[perRow-1]]
			}
		}
	}
	for _, j := range cheapest {
		if j != none {
			marks[j] = true
		}
	}
	s.Spend(m.size()/4 + perRow*len(cheapest)/2)
}

// promising returns the submatrix of the columns that the LP or the best cover uses, and
// for each row of a given number with the least reduced costs, unless those are too high
// for a cover as good as the best. If that leaves most columns, it returns all.
func (s *search) promising(p *part, perRow int) *matrix {
	m, d := p.m, p.lp.dual
	marks := make([]bool, m.width())
	s.markCheapest(m, d, perRow, marks)
	for j, x := range m.x {
		marks[j] = (marks[j] || x > 0) && d.bound+d.reduced[j] <= p.best.cost
	}
	for _, j := range m.columnsOf(p.best) {
		marks[j] = true
	}
	columns := marked(marks)
	if float64(len(columns)) > worthCopying*float64(len(marks)) {
		return m
	}
	sub := m.restrict(upTo(len(m.y)), columns)
	s.Spend(sub.size())
	return sub
}
