package setcover

// The Lagrangian bound (Beasley 1990). Give the rows any prices u ≥ 0, and call a column's
// cost less the prices of its rows its reduced cost. Then no cover costs less than Σu plus
// the negative reduced costs, and the best prices give the value of the LP. Floating point
// proposes the prices. They are rounded to integers here, so the bound is exact.

import (
	"cmp"
	"math"
	"slices"
)

// A dual is a Lagrangian bound with its reduced costs.
type dual struct {
	bound   int64
	prices  []int64
	reduced []int64
}

// price returns the bound of the prices m.y, after it has moved each price in turn to
// the nearest value that is best while the others stay. From y = 0 that is dual ascent.
// No price exceeds the dearest set, so no sum overflows.
func (s *search) price(m *matrix) dual {
	prices := make([]int64, m.height())
	for i, y := range m.y {
		if y > 0 {
			prices[i] = int64(min(y, float64(s.dearest)))
		}
	}
	reduced := m.reducedCosts(prices)
	for i, u := range prices {
		columns := m.rows.At(int32(i))
		least, second := int64(math.MaxInt64), int64(math.MaxInt64)
		for _, j := range columns {
			second = min(second, max(least, reduced[j]))
			least = min(least, reduced[j])
		}
		if change := max(least, min(second, 0), -u); change != 0 {
			prices[i] += change
			for _, j := range columns {
				reduced[j] -= change
			}
		}
	}
	s.Spend(m.size())
	return newDual(prices, reduced)
}

func (m *matrix) reducedCosts(prices []int64) []int64 {
	reduced := make([]int64, m.width())
	for j, c := range m.cost {
		for _, i := range m.columns.At(int32(j)) {
			c -= prices[i]
		}
		reduced[j] = c
	}
	return reduced
}

func newDual(prices, reduced []int64) dual {
	d := dual{prices: prices, reduced: reduced}
	for _, u := range prices {
		d.bound += u
	}
	for _, c := range reduced {
		d.bound += min(c, 0)
	}
	return d
}

// slack returns how far a bound may rise before it rules out all covers that are cheaper
// than cutoff. It is negative if the bound does so already.
func (s *search) slack(bound, cutoff int64) int64 { return cutoff - s.scale.Grain - bound }

// fix starts a reduction in which each column is taken or dropped if to do otherwise
// would raise the bound by more than the slack.
func (d dual) fix(m *matrix, slack int64) *reduction {
	r := newReduction(m)
	for j, c := range d.reduced {
		if c > slack {
			r.drop(int32(j))
		} else if -c > slack {
			r.take(int32(j))
		}
	}
	return r
}

// survivors counts the entries of the columns that fix would not drop.
func (d dual) survivors(m *matrix, slack int64) (entries int) {
	for j, c := range d.reduced {
		if c <= slack {
			entries += len(m.columns.At(int32(j)))
		}
	}
	return entries
}

// round returns a cover near m.x. It takes the columns with x ≥ ½, gives each row that
// is still uncovered its column of the largest x, or else of the least reduced cost, and
// drops the needless columns, the dearest first.
func (s *search) round(m *matrix, d dual) cover {
	var chosen []int32
	held := make([]int32, m.height())
	count := func(j, change int32) {
		for _, i := range m.columns.At(j) {
			held[i] += change
		}
	}
	for j, x := range m.x {
		if x > 0.5 {
			chosen = append(chosen, int32(j))
			count(int32(j), 1)
		}
	}
	for i := range m.height() {
		if held[i] > 0 {
			continue
		}
		best := m.rows.At(i)[0]
		for _, j := range m.rows.At(i) {
			if m.x[j] > m.x[best] || m.x[j] == m.x[best] && d.reduced[j] < d.reduced[best] {
				best = j
			}
		}
		chosen = append(chosen, best)
		count(best, 1)
	}
	needed := func(j int32) bool {
		return slices.ContainsFunc(m.columns.At(j), func(i int32) bool { return held[i] == 1 })
	}
	var c cover
	var spare []int32
	for _, j := range chosen {
		if needed(j) {
			m.add(&c, j)
		} else {
			spare = append(spare, j)
		}
	}
	slices.SortFunc(spare, func(j, k int32) int {
		return cmp.Or(cmp.Compare(m.cost[k], m.cost[j]), cmp.Compare(m.x[j], m.x[k]), cmp.Compare(j, k))
	})
	for _, j := range spare {
		if needed(j) {
			m.add(&c, j)
		} else {
			count(j, -1)
		}
	}
	s.Spend(m.size() / 2)
	return c
}
