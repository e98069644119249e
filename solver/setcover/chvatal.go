package setcover

import (
	"pdcover/rat"
	"pdcover/solver/internal/calendar"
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
	cost, c := make([]float64, len(sets)), newCoverage(sets, p.Elements)
	schedule := func(j, fresh int32) calendar.Event {
		return calendar.Event{Time: cost[j] / float64(fresh), ID: j, Tag: fresh}
	}
	q := p.newQueue(sets)
	q.Refresh = func(events []calendar.Event) []calendar.Event {
		kept, changed := c.recount(events)
		for _, e := range changed {
			kept = append(kept, schedule(e.ID, e.Tag))
		}
		return kept
	}
	for j, set := range sets {
		if cost[j] = p.Cost[j].Float64(); len(set) > 0 {
			q.Push(schedule(int32(j), int32(len(set))))
		}
	}
	x = make([]rat.Rat, len(sets))
	for left := p.Elements; left > 0; {
		e, ok := q.Pop()
		if !ok {
			return chvatal, nil, p.coverable()
		}
		switch fresh := c.uncovered(sets[e.ID]); fresh {
		case 0:
		case e.Tag:
			for _, i := range sets[e.ID] {
				c.cover(i)
			}
			x[e.ID], left = rat.Int(1), left-int(fresh)
		default:
			q.Push(schedule(e.ID, fresh))
		}
	}
	return chvatal, x, nil
}
