package lpbound

// Rounding a fractional point, in two ways. One rounds every column up. The other
// rounds down and then covers what is left greedily (Chvátal, 1979), with a discount on
// each column for the part that was rounded off. Both then lower the columns as far as
// the known rows allow, those that the point used least coming first.

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
)

const (
	// roundEvery is the number of nodes from one rounding of a fractional point to
	// the next, deep in the search. Rounding costs about as much as a node.
	roundEvery = 8
	// discount is the share of its cost that a column is let off for a whole unit
	// rounded off. It is below 1 so that costs still tell such columns apart.
	discount = 0.95
	// maxRepairs is how often a point is rounded again after it broke new rows.
	maxRepairs = 30
)

// entry is a coefficient of a column, in a row of the pool.
type entry struct {
	row  int32
	coef float64
}

// columns returns the pool by columns.
func (s *search) columns() [][]entry {
	if s.byColumn == nil {
		s.byColumn = make([][]entry, len(s.float.Cost))
	}
	for ; s.indexed < len(s.pool); s.indexed++ {
		row := s.pool[s.indexed].float
		for k, j := range row.Cols {
			s.byColumn[j] = append(s.byColumn[j], entry{int32(s.indexed), row.Coefs[k]})
		}
	}
	return s.byColumn
}

// round looks for a better solution near x. It may add rows.
func (s *search) round(ctx context.Context, x []float64, integral bool) error {
	switch {
	case s.mixed:
		return nil
	case integral:
		return s.tryFloats(ctx, s.rounded(x, math.Round))
	case s.nodes > roundEvery && s.nodes%roundEvery != 0 || s.roundedAt == s.nodes:
		return nil
	}
	s.roundedAt = s.nodes
	for _, direction := range []func(float64) float64{
		func(v float64) float64 { return math.Floor(v + integrality) },
		func(v float64) float64 { return math.Ceil(v - integrality) },
	} {
		if err := s.repair(ctx, s.rounded(x, direction), x); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) rounded(x []float64, direction func(float64) float64) []float64 {
	point := s.clamp(x)
	for j, v := range point {
		point[j] = direction(v)
	}
	return point
}

// repair makes an integer point a minimal solution, with x as a guide, and tries it.
func (s *search) repair(ctx context.Context, point, x []float64) error {
	for range maxRepairs {
		if err := s.spend(ctx, 2*s.poolEntries/lp.EntriesPerUnit+roundingWork*len(point)); err != nil {
			return err
		}
		r := rounding{s: s, columns: s.columns(), point: point, x: x, slack: make([]float64, len(s.pool))}
		for i := range s.pool {
			r.slack[i] = s.pool[i].float.Slack(point)
		}
		if !r.cover(ctx) {
			return ctx.Err()
		}
		r.prune()
		if err := s.tryFloats(ctx, point); err != nil || len(s.pool) == len(r.slack) {
			return err
		}
	}
	return nil
}

// roundingWork is about the work of a rounding for each column, besides its entries.
const roundingWork = 10

// rounding is an integer point, with the slack of each row in the pool.
type rounding struct {
	s               *search
	columns         [][]entry
	point, x, slack []float64
}

func (r *rounding) move(j int32, by float64) {
	r.point[j] += by
	for _, e := range r.columns[j] {
		r.slack[e.row] += float64(by * e.coef)
	}
}

// offer is a column's price for each unit of violation that it removes.
type offer struct {
	col           int32
	price, copies float64
}

// offerOf returns an offer of as many copies as the column's violated rows can all use,
// or of none.
func (r *rounding) offerOf(j int32) offer {
	gain := 0.0
	copies := math.Inf(1)
	for _, e := range r.columns[j] {
		if lack := -r.slack[e.row]; lack > violation && e.coef > 0 {
			gain += min(e.coef, lack)
			copies = min(copies, max(math.Floor(lack/e.coef), 1))
		}
	}
	if gain == 0 {
		return offer{col: j}
	}
	share := 1 - float64(discount*min(max(r.x[j]-r.point[j], 0), 1))
	return offer{j, share * r.s.float.Cost[j] / gain, min(copies, upperImage(r.s.upper[j])-r.point[j])}
}

// offers is a heap with the lowest price first.
type offers []offer

func (h offers) Len() int           { return len(h) }
func (h offers) Less(i, j int) bool { return h[i].price < h[j].price }
func (h offers) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *offers) Push(o any)        { *h = append(*h, o.(offer)) }

func (h *offers) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

// cover raises columns until no row seems violated, and reports whether it got there.
// In covering rows prices only rise, so each is renewed only when it comes up.
func (r *rounding) cover(ctx context.Context) bool {
	violated := func(slack float64) bool { return slack < -violation }
	if !slices.ContainsFunc(r.slack, violated) {
		return true
	}
	var h offers
	for j := range int32(len(r.point)) {
		if o := r.offerOf(j); o.copies > 0 {
			h = append(h, o)
		}
	}
	heap.Init(&h)
	// Rows with negative coefficients could ask for more without end.
	for moves := 2 * (len(r.point) + len(r.slack)); len(h) > 0 && moves > 0; {
		o := r.offerOf(h[0].col)
		switch {
		case r.s.spend(ctx, len(r.columns[o.col])+2*roundingWork) != nil:
			return false
		case o.copies <= 0:
			heap.Pop(&h)
		case o.price > h[0].price:
			h[0] = o
			heap.Fix(&h, 0)
		default:
			r.move(o.col, o.copies)
			moves--
		}
	}
	return !slices.ContainsFunc(r.slack, violated)
}

// prune lowers the columns.
func (r *rounding) prune() {
	var order []int32
	for j, v := range r.point {
		if v > 0 {
			order = append(order, int32(j))
		}
	}
	cost := r.s.float.Cost
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.x[a]-r.point[a], r.x[b]-r.point[b]), cmp.Compare(cost[b], cost[a]), int(a-b))
	})
	for _, j := range order {
		by := r.point[j]
		for _, e := range r.columns[j] {
			if e.coef > 0 {
				if by = min(by, math.Floor(r.slack[e.row]/e.coef+progress)); by <= 0 {
					break
				}
			}
		}
		if by > 0 {
			r.move(j, -by)
		}
	}
}

// tryFloats is try for a point in floating point.
func (s *search) tryFloats(ctx context.Context, point []float64) error {
	var cost float64
	for j, v := range point {
		cost += float64(s.float.Cost[j] * v)
	}
	if cost > s.best.target*(1+progress) {
		return nil
	}
	integers := make([]rat.Rat, len(point))
	for j, v := range point {
		integers[j], _ = rat.FromFloat(v)
	}
	return s.try(ctx, integers)
}

// try accepts a non-negative integer point if it is better and exactly feasible.
func (s *search) try(ctx context.Context, x []rat.Rat) error {
	for j, upper := range s.model.Upper {
		if upper.Sign() >= 0 && upper.Less(x[j]) {
			return nil
		}
	}
	if err := s.spendPasses(ctx, 6); err != nil {
		return err
	}
	image := floats(x)
	if s.best.excludes(rat.Dot(s.model.Cost, x)) ||
		slices.ContainsFunc(s.active, func(i int32) bool { return !s.pool[i].holds(x, image) }) {
		return nil
	}
	found, err := s.cutExactly(ctx, x)
	if !found && err == nil {
		s.accept(ctx, x)
	}
	return err
}
