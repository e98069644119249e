package steiner

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// rationalLimit is the most edges on which [solver.Auto] uses rationals.
const rationalLimit = 5000

// Greedy runs the paper's revised greedy (Figure 1) without the clean-up, which here is
// the algorithm of Goemans and Williamson. It makes the same choices as the general
// algorithm on the view.
//
// Idea. The dual variable of the cut around a component is the width of a moat around
// it. A moat grows around each component that separates a pair, all at the same speed,
// and an edge is tight when the moats around its two ends add up to its cost. Edges are
// not watched as the moats grow: each has an alarm, and is looked at when that rings.
//
// Invariant. The moats overpay no edge, and an edge that leaves a growing component has
// an alarm that rings no later than the edge is tight.
//
// The paper's steps:
//
//	2(a), (b)  the rows of rank 1 are the cuts around the growing components
//	2(c)       ring the alarms in order, until one finds its edge tight
//	2(d), (e)  take the edge, and merge the components at its ends
//	3          [Problem.Cleanup]
//
// Complexity. It takes O(m log m · (log m + b)) time for m edges and pairs and numbers of
// b bits. The term b arises only where components stop and start again.
//
// Above 5,000 edges, [solver.Auto] computes in 64-bit fixed point and rounds only
// downwards, so the dual stays feasible. The run is still exact if nothing had
// to be rounded, as is usual with integer costs.
//
// A raise names a vertex by its label: the row is the cut around that vertex's
// component in the forest Order[:Step], and Y is that component's whole moat.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	g := p.graph()
	return fixed.Greedy{
		Span:    fixed.Total,
		Exact:   func(cost []rat.Rat) (*fixed.Outcome[rat.Rat], error) { return growMoats(g, cost) },
		Scaled:  func(cost []fixed.Int) (*fixed.Outcome[fixed.Int], error) { return growMoats(g, cost) },
		Cleanup: p.Cleanup,
	}.Run(p.Cost, mode, p.Size() > rationalLimit)
}

// moats is a run in progress.
//
// An edge is not looked at before a moat reaches it. It then gets an alarm for the
// earliest time at which it can be tight, and if no moat stops, as in a Steiner
// tree, that is the time. An edge that is not tight by then is split, as in
// pcst_fast: its slack is shared out between its two components, and each sets an
// alarm on its own clock, which runs only while its moat grows. So a component
// stops and starts without touching its edges.
//
// Alarms of one time ring in the order of their edges, and a tight edge has an
// alarm due in each growing component that it leaves. That gives the general
// algorithm's ties.
type moats[T fixed.Number[T]] struct {
	fixed.Outcome[T]
	partition[T]
	ends  [][2]int32
	edges graph.Incidence
	cost  []T
	// version is the tag of an edge's alarms in the components; others are stale. It
	// grows each time that they are set, and is odd while one end has all the slack.
	version []int32
	// queue has the edges' first alarms, and the next alarm of each growing
	// component, tagged with that component. It also has stale events.
	queue calendar.Queue[T]

	one, two, restartDivisor T
}

// The tags of an edge's first alarms.
const (
	oneEndReached   = -1
	bothEndsReached = -2
)

// firstSplit is an edge's version once both ends are reached. Before that its one
// end sets at most one alarm, of version 3.
const firstSplit = 4

// restartDivisor divides the slack to give the share of a component that starts
// again. It often stops at once, and with half it would take many more alarms to
// find that out. Any share gives the same result.
const restartDivisor = 1024

func growMoats[T fixed.Number[T]](g *graph.Graph, cost []T) (*fixed.Outcome[T], error) {
	m := newMoats(g, cost)
	for m.growing > 0 {
		due, ok := m.queue.Pop()
		switch {
		case !ok:
			return nil, solvable(g)
		case due.Tag < 0:
			m.ringFirst(due)
		default:
			m.ringComponent(due)
		}
	}
	return new(m.Outcome), nil // a copy, so that the rest of m can be freed
}

func newMoats[T fixed.Number[T]](g *graph.Graph, cost []T) *moats[T] {
	m := &moats[T]{
		ends:           g.Edges,
		edges:          graph.NewIncidence(g.Len(), g.Edges),
		cost:           cost,
		version:        make([]int32, len(cost)),
		one:            fixed.Count[T](1),
		two:            fixed.Count[T](2),
		restartDivisor: fixed.Count[T](restartDivisor),
	}
	m.partition = newPartition[T](g, m.edges)
	m.Order = make([]int32, 0, g.Len())
	m.Dual.Reserve(g.Len() + m.growing)
	span := calendar.SpanOf(cost)
	m.queue.Reset(len(cost), span.Least/2, span.Total)
	m.queue.Prefetch = m.prefetch
	for e := range int32(len(cost)) {
		switch cu, cv := m.componentsOf(e); {
		case cu == cv:
		case cu == graph.None || cv == graph.None:
			m.queue.Push(heap.Item[T]{Key: cost[e], Index: e, Tag: oneEndReached})
		default:
			m.queue.Push(heap.Item[T]{Key: cost[e].Quo(m.two), Index: e, Tag: bothEndsReached})
		}
	}
	return m
}

func (m *moats[T]) componentsOf(e int32) (cu, cv int32) {
	return m.componentOf(m.ends[e][0]), m.componentOf(m.ends[e][1])
}

// ringFirst rings one of an edge's first alarms, unless the edge now lies inside a
// component, or the alarm was set for one reached end and both are.
func (m *moats[T]) ringFirst(due heap.Item[T]) {
	cu, cv := m.componentsOf(due.Index)
	oneEnd := cu == graph.None || cv == graph.None
	if cu != cv && oneEnd == (due.Tag == oneEndReached) {
		m.now = due.Key
		m.ring(due.Index)
	}
}

// ringComponent rings a component's next alarm, if the event still stands for it.
func (m *moats[T]) ringComponent(due heap.Item[T]) {
	c := due.Tag
	if next, ok := m.nextAlarm(c); !ok || heap.Compare(next, due) != 0 {
		return
	}
	m.now = due.Key
	if m.matters(m.components[c].alarms.Pop()) {
		m.ring(due.Index)
	}
	m.schedule(c)
}

// ring takes an edge between two components if it is tight and one of them grows.
// Otherwise it shares out its slack.
func (m *moats[T]) ring(e int32) {
	u, v := m.ends[e][0], m.ends[e][1]
	cu, cv := m.componentsOf(e)
	if cu == graph.None || !m.grows(cu) && cv != graph.None {
		u, v, cu, cv = v, u, cv, cu // so u is reached, and grows if either does
	}
	slack := m.cost[e].Sub(m.depth(u)).Sub(m.depth(v))
	// If just one end grows, it gets all the slack.
	var shareU, shareV T
	oneSided := cv == graph.None || m.grows(cu) != m.grows(cv)
	if oneSided {
		shareU = slack
	} else {
		shareU = slack.Quo(m.two)
		shareV = shareU
	}
	if shareU.Sign() == 0 && m.grows(cu) {
		m.Rounded = m.Rounded || slack.Sign() > 0
		m.take(e, cu, cv, v)
		return
	}
	wasOneSided := m.version[e]%2 == 1
	if small := slack.Quo(m.restartDivisor); wasOneSided && !oneSided && small.Sign() > 0 {
		// The component whose moat began later is the one that started again.
		shareU, shareV = small, slack.Sub(small)
		if m.components[cu].since.Cmp(m.components[cv].since) < 0 {
			shareU, shareV = shareV, shareU
		}
	}
	m.version[e] += 2 - m.version[e]%2 // the next even number
	if oneSided {
		m.version[e]++
	}
	m.setAlarm(cu, e, shareU)
	if cv != graph.None {
		m.setAlarm(cv, e, shareV)
	}
}

// take chooses the edge e from the component cu to v, whose component is cv.
func (m *moats[T]) take(e, cu, cv, v int32) {
	m.record(cu)
	if cv == graph.None {
		m.Order = append(m.Order, e)
		m.reach(cu, v)
		return
	}
	m.record(cv)
	m.Order = append(m.Order, e)
	c, alarms, shift := m.merge(cu, cv)
	for _, alarm := range alarms {
		if m.matters(alarm) {
			alarm.Key = alarm.Key.Add(shift)
			m.components[c].alarms.Push(alarm)
		}
	}
	m.schedule(c)
}

// record ends the moat of c, which is about to change.
func (m *moats[T]) record(c int32) {
	m.Dual.Raise(m.components[c].label, len(m.Order), m.endMoat(c), m.one)
}

// reach adds to c a vertex that no moat has touched, and so is no terminal.
func (m *moats[T]) reach(c, v int32) {
	arcs := m.edges.At(v)
	m.add(c, v, len(arcs))
	for _, arc := range arcs {
		switch e := arc.Link; m.componentOf(arc.To) {
		case c:
		case graph.None:
			m.queue.Push(heap.Item[T]{Key: m.now.Add(m.cost[e]), Index: e, Tag: oneEndReached})
		default:
			m.version[e] = firstSplit // an alarm that the other end set alone is stale
			half := m.cost[e].Sub(m.depth(arc.To)).Quo(m.two)
			m.queue.Push(heap.Item[T]{Key: m.now.Add(half), Index: e, Tag: bothEndsReached})
		}
	}
}
