package steiner

import (
	"pdcover/internal/fixed"
	"pdcover/internal/graph"
	"pdcover/internal/heap"
	"pdcover/rat"
	"pdcover/solver"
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
		Span:   fixed.Total,
		Exact:  func(cost []rat.Rat) (fixed.Outcome[rat.Rat], error) { return growMoats(g, cost) },
		Scaled: func(cost []fixed.Int) (fixed.Outcome[fixed.Int], error) { return growMoats(g, cost) },
		// An edge loses a unit when it is scaled, and one when its slack is halved.
		Unpaid: func(order []int32) int { return 2 * len(prune(g, order)) },
	}.Run(p.Cost, mode, p.Size() > rationalLimit)
}

// moats is the state of the algorithm of Goemans and Williamson.
//
// Each component has a clock that runs while its moat grows. An edge's slack is
// shared out between its two ends, and each sets an alarm on its own clock for
// when its share is spent, so a component stops and starts without touching its
// edges. This is the edge splitting that pcst_fast uses. Here a vertex sets no
// alarm before a moat reaches it, and alarms of one time ring in the order of
// their edges, which gives the general algorithm's ties.
type moats[T fixed.Number[T]] struct {
	fixed.Outcome[T]
	*graph.Graph
	edges, partners graph.Incidence
	cost            []T
	version         []int32 // of each edge; an alarm with another tag is stale
	vertices        []vertex[T]
	components      []component[T]
	// agenda has the first alarm of each growing component, in true time, tagged
	// with the component. It also has stale items.
	agenda   heap.Queue[T]
	growing  int // the number of growing components
	now, two T
}

type vertex[T fixed.Number[T]] struct {
	component int32 // None until a moat reaches the vertex
	next      int32 // in the component's list
	reached   T     // the moats around the vertex add up to the clock less this
}

type component[T fixed.Number[T]] struct {
	alarms heap.Queue[T]
	// clock is the component's time at the true time since, when its moat began.
	clock, since T
	first        int32 // vertex
	open         int32 // the pairs that it separates; it grows while there are any
	weight       int32 // the ends of edges and pairs in it
}

func growMoats[T fixed.Number[T]](g *graph.Graph, cost []T) (fixed.Outcome[T], error) {
	m := newMoats(g, cost)
	for m.growing > 0 {
		if len(m.agenda) == 0 {
			return fixed.Outcome[T]{}, solvable(g)
		}
		due := m.agenda.Pop()
		if first, ok := m.firstAlarm(due.Tag); ok && first.Index == due.Index && first.Key.Cmp(due.Key) == 0 {
			m.now = due.Key
			m.ring(due.Tag)
		}
	}
	return m.Outcome, nil
}

// newMoats makes each terminal a component.
func newMoats[T fixed.Number[T]](g *graph.Graph, cost []T) *moats[T] {
	m := &moats[T]{
		Graph: g, cost: cost, two: fixed.Count[T](2),
		edges: graph.NewIncidence(g.Len(), g.Edges), partners: graph.NewIncidence(g.Len(), g.Pairs),
		version: make([]int32, len(cost)), vertices: make([]vertex[T], g.Len()),
		components: make([]component[T], 0, min(g.Len(), 2*len(g.Pairs))),
	}
	m.Order, m.Raises = make([]int32, 0, g.Len()), make([]fixed.Raise[T], 0, g.Len())
	for v := range int32(g.Len()) {
		m.vertices[v] = vertex[T]{component: graph.None, next: graph.None}
		if open, degree := int32(len(m.partners.At(v))), len(m.edges.At(v)); open > 0 {
			m.vertices[v].component = int32(len(m.components))
			m.components = append(m.components, component[T]{
				alarms: make(heap.Queue[T], 0, degree), first: v, open: open, weight: open + int32(degree),
			})
		}
	}
	m.growing = len(m.components)
	for c := range m.components {
		v := m.components[c].first
		for _, arc := range m.edges.At(v) {
			share := cost[arc.Link]
			if m.vertices[arc.To].component != graph.None {
				share = share.Quo(m.two)
			}
			m.components[c].alarms.Push(heap.Item[T]{Key: share, Index: arc.Link})
		}
		m.schedule(int32(c))
	}
	return m
}

// clock returns the time of component c.
func (m *moats[T]) clock(c int32) T {
	own := &m.components[c]
	if own.open == 0 {
		return own.clock
	}
	return own.clock.Add(m.now.Sub(own.since))
}

// firstAlarm returns the item that c must have on the agenda, if any.
func (m *moats[T]) firstAlarm(c int32) (heap.Item[T], bool) {
	own := &m.components[c]
	if own.open == 0 || len(own.alarms) == 0 {
		return heap.Item[T]{}, false
	}
	first := own.alarms[0]
	return heap.Item[T]{Key: first.Key.Sub(own.clock).Add(own.since), Index: first.Index, Tag: c}, true
}

// schedule puts the first alarm of c that still matters on the agenda.
func (m *moats[T]) schedule(c int32) {
	for own := &m.components[c]; len(own.alarms) > 0 && !m.matters(own.alarms[0]); {
		own.alarms.Pop()
	}
	if first, ok := m.firstAlarm(c); ok {
		m.agenda.Push(first)
	}
}

// matters reports whether an alarm is current and its edge leaves a component.
func (m *moats[T]) matters(alarm heap.Item[T]) bool {
	ends := m.Edges[alarm.Index]
	return m.vertices[ends[0]].component != m.vertices[ends[1]].component && alarm.Tag == m.version[alarm.Index]
}

// ring handles the first alarm of the growing component c.
func (m *moats[T]) ring(c int32) {
	if alarm := m.components[c].alarms.Pop(); m.matters(alarm) {
		e := alarm.Index
		near, far := m.Edges[e][0], m.Edges[e][1]
		if m.vertices[near].component != c {
			near, far = far, near
		}
		switch other := m.vertices[far].component; {
		case other == graph.None: // c had all the slack
			m.endMoat(c)
			m.Order = append(m.Order, e)
			m.reach(c, far)
		case m.split(e, near, far, true):
			m.endMoat(c)
			m.endMoat(other)
			m.Order = append(m.Order, e)
			c = m.merge(c, other)
		}
	}
	m.schedule(c)
}

// split shares out the slack of the edge e from the growing component of near to
// another. If take is set and there is none to share, it returns true instead.
func (m *moats[T]) split(e, near, far int32, take bool) bool {
	c, other := m.vertices[near].component, m.vertices[far].component
	clock, otherClock := m.clock(c), m.clock(other)
	slack := m.cost[e].Sub(clock.Sub(m.vertices[near].reached)).Sub(otherClock.Sub(m.vertices[far].reached))
	share := slack
	if m.components[other].open > 0 {
		share = slack.Quo(m.two)
		otherClock = otherClock.Add(share)
	}
	if take && share.Sign() == 0 {
		m.Rounded = m.Rounded || slack.Sign() > 0
		return true
	}
	m.version[e]++
	m.components[c].alarms.Push(heap.Item[T]{Key: clock.Add(share), Index: e, Tag: m.version[e]})
	if m.components[other].alarms.Push(heap.Item[T]{Key: otherClock, Index: e, Tag: m.version[e]}) {
		m.schedule(other)
	}
	return false
}

// endMoat records the moat of c, which is about to change, and begins the next.
func (m *moats[T]) endMoat(c int32) {
	own := &m.components[c]
	if width := m.now.Sub(own.since); own.open > 0 && width.Sign() > 0 {
		m.Raises = append(m.Raises, fixed.Raise[T]{System: m.Label[own.first], Step: len(m.Order), Y: width})
		own.clock = own.clock.Add(width)
	}
	own.since = m.now
}

// reach adds to c a vertex that no moat has touched, and so is no terminal.
func (m *moats[T]) reach(c, v int32) {
	own, arcs := &m.components[c], m.edges.At(v)
	m.vertices[v] = vertex[T]{component: c, next: own.first, reached: own.clock}
	own.first, own.weight = v, own.weight+int32(len(arcs))
	for _, arc := range arcs {
		switch m.vertices[arc.To].component {
		case c:
		case graph.None:
			own.alarms.Push(heap.Item[T]{Key: own.clock.Add(m.cost[arc.Link]), Index: arc.Link})
		default:
			m.split(arc.Link, v, arc.To, false)
		}
	}
}

// merge moves the lighter of two components into the heavier, which it returns.
// Both have just ended a moat.
func (m *moats[T]) merge(c, d int32) int32 {
	if m.components[c].weight < m.components[d].weight {
		c, d = d, c
	}
	heavy, light := &m.components[c], m.components[d]
	m.components[d] = component[T]{}
	m.growing -= int(min(heavy.open, 1) + min(light.open, 1))
	heavy.open += light.open
	heavy.weight += light.weight
	for v := light.first; v != graph.None; v = m.vertices[v].next {
		for _, partner := range m.partners.At(v) {
			if m.vertices[partner.To].component == c {
				heavy.open -= 2
			}
		}
	}
	m.growing += int(min(heavy.open, 1))

	shift := heavy.clock.Sub(light.clock)
	for v := light.first; v != graph.None; {
		moved := m.vertices[v]
		m.vertices[v] = vertex[T]{component: c, next: heavy.first, reached: moved.reached.Add(shift)}
		heavy.first, v = v, moved.next
	}
	for _, alarm := range light.alarms {
		if m.matters(alarm) {
			alarm.Key = alarm.Key.Add(shift)
			heavy.alarms.Push(alarm)
		}
	}
	return c
}
