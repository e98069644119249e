package steiner

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// rationalLimit is the most edges on which [solver.Auto] uses rationals.
const rationalLimit = 5000

// Greedy grows a moat around each component that separates a pair, all at the
// same speed, and takes each edge that the moats pay for, the lowest index first.
// It makes the same choices as the general algorithm on the view.
//
// Above 5,000 edges, [solver.Auto] computes in 64-bit fixed point and rounds only
// downwards, so the dual stays feasible. The run is still exact if nothing had
// to be rounded, as is usual with integer costs.
//
// A raise names a vertex by its label: the row is the cut around that vertex's
// component in the forest Order[:Step], and Y is that component's whole moat.
//
// It takes O(m log m · (log m + b)) time for m edges and pairs and numbers of b
// bits. The term b arises only where components stop and start again.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	g := p.graph()
	return fixed.Greedy{
		Span:    fixed.Total,
		Exact:   func(cost []rat.Rat, log *fixed.Log[rat.Rat]) error { return growMoats(g, cost, log) },
		Scaled:  func(cost []fixed.Int, log *fixed.Log[fixed.Int]) error { return growMoats(g, cost, log) },
		Cleanup: p.Cleanup,
	}.Run(p.Cost, mode, p.Size() > rationalLimit)
}

// moats is the state of the algorithm of Goemans and Williamson.
//
// An edge is not looked at before a moat reaches it. It then gets an alarm for the
// earliest time at which it can be paid, and if no moat stops, as in a Steiner
// tree, that is the time. An edge that is not paid by then is split, as in
// pcst_fast: its slack is shared out between its two components, and each sets an
// alarm on its own clock, which runs only while its moat grows. So a component
// stops and starts without touching its edges.
//
// Alarms of one time ring in the order of their edges, and a paid edge has an
// alarm due in each growing component that it leaves. That gives the general
// algorithm's ties.
type moats[T fixed.Number[T]] struct {
	*fixed.Log[T]
	partition[T]
	ends  [][2]int32
	edges graph.Incidence
	cost  []T
	// version counts the times that an edge's alarms were set, and is the tag of
	// those in a component; others are stale. It is odd while one end has all the
	// slack.
	version []int32
	// agenda has the edges' first alarms, and the next alarm of each growing
	// component, tagged with that component. It also has stale events.
	agenda    fixed.Agenda[T]
	two, skew T
	seen      int // what preview reads goes here, so that it is read
}

// The tags of an edge's first alarms.
const (
	oneEndReached   = -1
	bothEndsReached = -2
)

// firstSplit is an edge's version once both ends are reached. Before that its one
// end sets at most one alarm, of version 3.
const firstSplit = 4

// skew is the inverse of the share of slack that a component gets when it starts
// again. It often stops at once, and with half it would take many more alarms to
// find that out. Any share gives the same result.
const skew = 1024

func growMoats[T fixed.Number[T]](g *graph.Graph, cost []T, log *fixed.Log[T]) error {
	m := newMoats(g, cost, log)
	for m.growing > 0 {
		due, ok := m.agenda.Next()
		if !ok {
			return solvable(g)
		}
		if due.Tag < 0 {
			if cu, cv := m.componentsOf(due.Index); cu != cv && (due.Tag == oneEndReached) == (min(cu, cv) == graph.None) {
				m.now = due.Key
				m.ring(due.Index)
			}
		} else if next, ok := m.nextAlarm(due.Tag); ok && next.Index == due.Index && next.Key.Cmp(due.Key) == 0 {
			if m.now = due.Key; m.matters(m.components[due.Tag].alarms.Pop()) {
				m.ring(due.Index)
			}
			m.schedule(due.Tag)
		}
	}
	return nil
}

func newMoats[T fixed.Number[T]](g *graph.Graph, cost []T, log *fixed.Log[T]) *moats[T] {
	m := &moats[T]{
		ends: g.Edges, edges: graph.NewIncidence(g.Len(), g.Edges), cost: cost, version: make([]int32, len(cost)),
		Log: log, two: fixed.Count[T](2), skew: fixed.Count[T](skew),
	}
	m.partition = newPartition[T](g, m.edges)
	m.agenda = fixed.NewAgenda(m.preview)
	m.Order, m.Raises = make([]int32, 0, g.Len()), make([]solver.Raise, 0, g.Len()+m.growing)
	for e := range int32(len(cost)) {
		switch cu, cv := m.componentsOf(e); {
		case cu == cv:
		case min(cu, cv) == graph.None:
			m.agenda.Push(heap.Item[T]{Key: cost[e], Index: e, Tag: oneEndReached})
		default:
			m.agenda.Push(heap.Item[T]{Key: cost[e].Quo(m.two), Index: e, Tag: bothEndsReached})
		}
	}
	return m
}

func (m *moats[T]) componentsOf(e int32) (cu, cv int32) {
	return m.componentOf(m.ends[e][0]), m.componentOf(m.ends[e][1])
}

// ring takes an edge between two components if it is paid and one of them grows.
// Otherwise it shares out its slack.
func (m *moats[T]) ring(e int32) {
	u, v := m.ends[e][0], m.ends[e][1]
	cu, cv := m.componentsOf(e)
	if cu == graph.None || !m.grows(cu) && cv != graph.None {
		u, v, cu, cv = v, u, cv, cu // so u is reached, and grows if either does
	}
	slack := m.cost[e].Sub(m.depth(u)).Sub(m.depth(v))
	var mine, theirs T
	lopsided := cv == graph.None || m.grows(cu) != m.grows(cv)
	if mine = slack; !lopsided {
		mine = slack.Quo(m.two)
		theirs = mine
	}
	if mine.Sign() == 0 && m.grows(cu) {
		m.Rounded = m.Rounded || slack.Sign() > 0
		m.take(e, cu, cv, v)
		return
	}
	if small := slack.Quo(m.skew); !lopsided && m.version[e]%2 == 1 && small.Sign() > 0 {
		if mine, theirs = small, slack.Sub(small); m.components[cu].since.Cmp(m.components[cv].since) < 0 {
			mine, theirs = theirs, mine
		}
	}
	if m.version[e] = m.version[e]&^1 + 2; lopsided {
		m.version[e]++
	}
	m.setAlarm(cu, e, mine)
	if cv != graph.None {
		m.setAlarm(cv, e, theirs)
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
func (m *moats[T]) record(c int32) { m.Raise(m.components[c].label, m.endMoat(c)) }

// reach adds to c a vertex that no moat has touched, and so is no terminal.
func (m *moats[T]) reach(c, v int32) {
	arcs := m.edges.At(v)
	m.add(c, v, len(arcs))
	for _, arc := range arcs {
		switch e := arc.Link; m.componentOf(arc.To) {
		case c:
		case graph.None:
			m.agenda.Push(heap.Item[T]{Key: m.now.Add(m.cost[e]), Index: e, Tag: oneEndReached})
		default:
			m.version[e] = firstSplit // an alarm that the other end set alone is stale
			half := m.cost[e].Sub(m.depth(arc.To)).Quo(m.two)
			m.agenda.Push(heap.Item[T]{Key: m.now.Add(half), Index: e, Tag: bothEndsReached})
		}
	}
}
