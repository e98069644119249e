package setcover

import (
	"pdcover/rat"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// Baseline runs Chvátal's greedy (1979): take the set of least cost for each newly
// covered member, the lowest index among equals, until all are covered. It has no
// clean-up and gives no lower bound. Ratios are compared in floating point.
//
// A ratio only grows, so it is computed again only when its set reaches the head
// of the queue.
func (p *Problem) Baseline() (name string, x []rat.Rat, err error) {
	const chvatal = "Chvátal"
	sets, err := p.distinct()
	if err != nil {
		return chvatal, nil, err
	}
	cost := number.Convert[number.Float](p.Cost)
	q := newSetQueue(p, sets, cost, func(events []heap.Item[number.Float], _ []int32) {
		for k, e := range events {
			events[k].Key = cost[e.Index] / number.Float(e.Tag)
		}
	})
	x = make([]rat.Rat, len(sets))
	for left := p.Elements; left > 0; {
		best, ok := q.next()
		if !ok {
			return chvatal, nil, p.coverable()
		}
		for _, i := range sets[best.Index] {
			q.cover(i)
		}
		x[best.Index] = rat.Int(1)
		left -= int(best.Tag)
	}
	return chvatal, x, nil
}
