package setcover

// Plain enumeration on bit masks, for a node at which only a few more sets are affordable.
// It gives the rarest uncovered row each of its columns in turn. On a dense matrix the LP
// rules out little, and one LP costs as much as many thousands of these steps.

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	// maxAffordable is the most sets in a cover that is sought by enumeration.
	maxAffordable = 4
	// enumerationPasses limits its steps, in passes over the matrix.
	enumerationPasses = 64
	maskWords         = 4
)

// A mask is a set of rows.
type mask [maskWords]uint64

// A candidate is a column as the enumeration sees it.
type candidate struct {
	rows   mask
	cost   int64
	column int32
	barred bool // an earlier branch has tried every cover with it
}

type enumeration struct {
	m       *matrix
	holders [][]*candidate // of each bit of a mask, the cheapest first
	least   int64          // the cost of the cheapest column
	path    []int32
	best    cover
	steps   int // those left
}

// enumerate returns the cheapest cover of a matrix, or best if none is cheaper. It returns
// false if the matrix does not suit it, or it ran out of steps.
func (s *search) enumerate(m *matrix, d dual, best cover) (cover, bool) {
	e := enumeration{m: m, least: slices.Min(m.cost), best: best, steps: enumerationPasses * m.size()}
	if m.height() > 64*maskWords || best.cost > (maxAffordable+1)*e.least {
		return best, false
	}
	candidates, rarity := make([]candidate, 0, m.width()), make([]float64, m.height())
	for j, cost := range m.cost {
		if d.reduced[j] <= s.slack(d.bound, best.cost) {
			candidates = append(candidates, candidate{cost: cost, column: int32(j)})
			// A dear column leaves less to spend, and so starts a far smaller branch.
			share := float64(e.least) / float64(cost)
			for _, i := range m.columns.At(int32(j)) {
				rarity[i] += float64(share * share * share)
			}
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.column, b.column)) })
	rows, bit := upTo(len(m.y)), make([]int, m.height())
	slices.SortStableFunc(rows, func(i, k int32) int { return cmp.Compare(rarity[i], rarity[k]) })
	var all mask
	e.holders = make([][]*candidate, len(rows))
	for b, i := range rows {
		bit[i] = b
		all[b/64] |= 1 << (b % 64)
		e.holders[b] = make([]*candidate, 0, len(m.rows.At(i)))
	}
	for k := range candidates {
		c := &candidates[k]
		for _, i := range m.columns.At(c.column) {
			c.rows[bit[i]/64] |= 1 << (bit[i] % 64)
			e.holders[bit[i]] = append(e.holders[bit[i]], c)
		}
	}
	e.extend(&all, 0)
	s.Spend((enumerationPasses+4)*m.size()/2 - e.steps/2)
	return e.best, e.steps >= 0
}

// extend tries the ways to cover some rows, given the cost of the path.
func (e *enumeration) extend(uncovered *mask, paid int64) {
	word := slices.IndexFunc(uncovered[:], func(w uint64) bool { return w != 0 })
	holders := e.holders[64*word+bits.TrailingZeros64(uncovered[word])]
	var tried []*candidate
	for _, c := range holders {
		cost := paid + c.cost
		if e.steps--; cost >= e.best.cost || e.steps < 0 {
			break
		}
		last := cost+e.least >= e.best.cost
		if last && uncovered[word]&^c.rows[word] != 0 || c.barred {
			continue
		}
		var left mask
		for w := range left {
			left[w] = uncovered[w] &^ c.rows[w]
		}
		e.path = append(e.path, c.column)
		if left == (mask{}) {
			e.best = cover{}
			for _, j := range e.path {
				e.m.add(&e.best, j)
			}
		} else if !last {
			e.extend(&left, cost)
			c.barred, tried = true, append(tried, c)
		}
		e.path = e.path[:len(e.path)-1]
	}
	for _, c := range tried {
		c.barred = false
	}
}
