package algorithm

import (
	"container/heap"
	"context"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

// chvatal takes the element of least cost for each unit of demand that it newly meets,
// the lowest among equals, until all are met (Chvátal, 1979). For subset cover it costs
// at most H(s)·OPT, where s is the size of the largest set. With weights and demands
// above 1 we claim no factor.
func chvatal(ctx context.Context, p solver.Problem) (Answer, error) {
	if cover, ok := p.(*setcover.Problem); ok {
		_, x, err := cover.Baseline()
		largest, _ := cover.Guarantee().Factor.Int64()
		return Answer{x, new(harmonic(largest))}, err
	}
	m, err := textbookRows(p)
	if err != nil {
		return Answer{}, err
	}
	x, err := cheapestUnits(ctx, m)
	return Answer{X: x}, err
}

// H(s) has about s bits. Past exactHarmonic, each term is rounded up to a multiple of
// 1/harmonicGrain, so that the sum is short and still a proved factor.
const (
	exactHarmonic = 200
	harmonicGrain = 100_000_000_000_000_000
)

// harmonic returns H(s) = 1 + 1/2 + … + 1/s.
func harmonic(s int64) (sum rat.Rat) {
	if s > exactHarmonic {
		var grains int64
		for i := int64(1); i <= s; i++ {
			grains += (harmonicGrain + i - 1) / i
		}
		return rat.Frac(grains, harmonicGrain)
	}
	for i := int64(1); i <= s; i++ {
		sum = sum.Add(rat.Frac(1, i))
	}
	return sum
}

// entryWork is the effort of one exact operation on an entry.
const entryWork = 10

// cheapestUnits is Chvátal's rule on rows Ax ≥ d. An element's price for a unit only
// rises, so it is computed again only when the element reaches the head of the queue.
func cheapestUnits(ctx context.Context, m *solver.Model) ([]rat.Rat, error) {
	type entry struct {
		row    int
		weight rat.Rat
	}
	columns, missing := make([][]entry, len(m.Cost)), make([]rat.Rat, len(m.Rows))
	for i, row := range m.Rows {
		missing[i] = row.RHS
		for k, e := range row.Cols {
			if row.Coef(k).Sign() > 0 {
				columns[e] = append(columns[e], entry{i, row.Coef(k)})
			}
		}
	}
	one := rat.Int(1)
	// supply returns the units that a copy of e meets, and for how many copies that lasts.
	supply := func(e int) (units, copies rat.Rat) {
		for _, a := range columns[e] {
			if left := missing[a.row]; left.Sign() > 0 {
				units = units.Add(rat.Min(a.weight, left))
				if lasts := rat.Max(left.Quo(a.weight).Floor(), one); copies.IsZero() || lasts.Less(copies) {
					copies = lasts
				}
			}
		}
		return units, copies
	}
	x, queue := make([]rat.Rat, len(m.Cost)), make(offers, len(m.Cost))
	for e := range queue {
		queue[e].element = e // at the price 0, which is in order and not too high
	}
	for meter := effort.Of(ctx); len(queue) > 0; {
		head := &queue[0]
		e := head.element
		if err := meter.Spend(entryWork * (1 + len(columns[e]))); err != nil {
			return nil, err
		}
		units, copies := supply(e)
		if m.Upper != nil && m.Upper[e].Sign() >= 0 {
			copies = rat.Min(copies, m.Upper[e].Sub(x[e]))
		}
		if copies.IsZero() {
			heap.Pop(&queue)
		} else if price := m.Cost[e].Quo(units); head.price.Less(price) {
			head.price = price
			heap.Fix(&queue, 0)
		} else {
			x[e] = x[e].Add(copies)
			for _, a := range columns[e] {
				missing[a.row] = missing[a.row].Sub(a.weight.Mul(copies))
			}
		}
	}
	return x, nil
}

// offers is a heap of elements by their last known price.
type offers []struct {
	price   rat.Rat
	element int
}

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Push(any)      { panic("every element is offered from the start") }

func (o offers) Less(i, j int) bool {
	order := o[i].price.Cmp(o[j].price)
	return order < 0 || order == 0 && o[i].element < o[j].element
}

func (o *offers) Pop() any {
	*o = (*o)[:len(*o)-1]
	return nil
}
