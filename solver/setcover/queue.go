package setcover

import (
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// setQueue orders sets by keys that only grow as members are covered, and computes a key
// again only when its set nears the head. An event's Index is a set, and its Tag the
// number of uncovered members that its Key was computed for.
type setQueue[T number.Number[T]] struct {
	coverage
	sets  [][]int32
	queue calendar.Queue[T]
	// rekey gets events with a new Tag and sets their Key. It also gets the covered
	// members of their sets, set by set.
	rekey func(events []heap.Item[T], covered []int32)

	changed []heap.Item[T] // scratch space of refresh
	members []int32
}

// newSetQueue queues each set that has members, at its cost for each of them.
func newSetQueue[T number.Number[T]](p *Problem, sets [][]int32, cost []T, rekey func([]heap.Item[T], []int32)) *setQueue[T] {
	q := &setQueue[T]{coverage: newCoverage(p.Elements), sets: sets, rekey: rekey}
	span := calendar.SpanOf(cost)
	q.queue.Reset(len(sets), span.Least/float64(largest(sets)), span.Most)
	q.queue.Refresh = q.refresh
	for j, set := range sets {
		if size := int32(len(set)); size > 0 {
			q.queue.Push(heap.Item[T]{Key: cost[j].Quo(number.Count[T](size)), Index: int32(j), Tag: size})
		}
	}
	return q
}

// next removes the set of least key among those with an uncovered member, the lowest
// index among equals. It returns false if there is none.
func (q *setQueue[T]) next() (heap.Item[T], bool) {
	for {
		e, ok := q.queue.Pop()
		if !ok {
			return e, false
		}
		switch uncovered := q.uncovered(q.sets[e.Index]); uncovered {
		case 0: // a′ = 0, so the set cannot become tight
		case e.Tag:
			return e, true
		default:
			q.members = q.appendCovered(q.members[:0], q.sets[e.Index])
			e.Tag = uncovered
			q.changed = append(q.changed[:0], e)
			q.rekey(q.changed, q.members)
			q.queue.Push(q.changed[0])
		}
	}
}

// refresh brings a batch of events up to date, in place, and drops the sets that have no
// uncovered member.
func (q *setQueue[T]) refresh(events []heap.Item[T]) []heap.Item[T] {
	var ids [calendar.Batch]int32
	for k, e := range events {
		ids[k] = e.Index
	}
	prefetchSets(q.sets, ids[:len(events)])
	same, changed, members := events[:0], q.changed[:0], q.members[:0]
	for _, e := range events {
		set := q.sets[e.Index]
		more := q.appendCovered(members, set)
		if uncovered := int32(len(set) - (len(more) - len(members))); uncovered == e.Tag {
			same = append(same, e)
		} else if uncovered > 0 {
			e.Tag = uncovered
			changed = append(changed, e)
			members = more
		}
	}
	q.rekey(changed, members)
	q.changed, q.members = changed, members
	return append(same, changed...)
}
