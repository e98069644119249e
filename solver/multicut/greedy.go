package multicut

import (
	"slices"

	"pdcover/internal/fixed"
	"pdcover/internal/graph"
	"pdcover/internal/heap"
	"pdcover/rat"
	"pdcover/solver"
)

// rationalLimit is the most edges and pairs together on which [solver.Auto] uses
// rationals. Their denominators are products of numbers of pairs, and grow fast.
const rationalLimit = 5000

// Greedy takes the pairs by the depth of their common ancestor, deepest first.
// It raises those of one depth together, cuts each edge that they pay for, the
// lowest index first, and goes on with the pairs that are still joined. It makes
// the same choices as the general algorithm on the view.
//
// Above 5,000 edges and pairs together, [solver.Auto] computes in 64-bit fixed
// point and rounds only downwards, so the dual stays feasible. The run is still
// exact if nothing had to be rounded.
//
// A raise names a pair by its index, and holds all that its path was raised by.
//
// It takes O(n + k log n · (log n + b)) operations for n edges, k pairs and numbers
// of b bits, however long the paths are.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	t := p.tree()
	return fixed.Greedy{
		Span:   fixed.Largest,
		Exact:  func(cost []rat.Rat) (fixed.Outcome[rat.Rat], error) { return sweepUp(t, cost), nil },
		Scaled: func(cost []fixed.Int) (fixed.Outcome[fixed.Int], error) { return sweepUp(t, cost), nil },
		// An edge loses a unit when it is scaled, and one for each pair that it stops.
		Unpaid: func(order []int32) int { return len(order) + len(p.Pairs) },
	}.Run(p.Cost, mode, len(p.Edges)+len(p.Pairs) > rationalLimit)
}

// sweep is the state of the greedy.
//
// The paths of one depth, a level, span a skeleton: their ends, their tops and
// the vertices where they fork. The edges between two of its nodes carry the same
// paths, so only the tightest counts. Its key on the agenda is the time at which it
// would be paid if no pair stopped. A pair that stops only delays that, so a key
// is corrected when it comes first, and not before. Each correction halves the
// edge's slack or its number of growing pairs.
type sweep[T fixed.Number[T]] struct {
	fixed.Outcome[T]
	*slacks[T]
	below []int32 // of each edge, its lower vertex
	// severed marks the vertices under a cut edge. All tops still to come are
	// above that edge, so a pair is separated as soon as one end is severed.
	severed []bool

	// The rest describes the current level.
	ends    []uint64 // vertex<<32 | pair, sorted; an end that is the top is left out
	nodes   []node[T]
	nodeAt  []int32 // 1 + the node of each vertex, or 0
	loads   fenwick[T]
	agenda  fixed.Agenda[T] // of edges, tagged with their nodes
	scratch []int32
	seen    int // what preview reads goes here, so that it is read
}

// node is a vertex of the skeleton, and the stretch from it up to the next.
type node[T fixed.Number[T]] struct {
	vertex int32
	up     int32 // node; None at a top
	end    int32 // its subtree is the nodes from itself to before end
	first  int32 // its first entry in ends, if it has any
	slack  T     // the least on the stretch when the level began
}

func sweepUp[T fixed.Number[T]](t *tree, cost []T) fixed.Outcome[T] {
	n := len(t.depth)
	s := &sweep[T]{
		slacks: newSlacks(t, cost), below: make([]int32, len(cost)),
		severed: make([]bool, n), nodeAt: make([]int32, n),
	}
	s.agenda = fixed.NewAgenda(s.preview)
	for v := 1; v < n; v++ {
		s.below[t.Edge[v]] = int32(v)
	}
	for pairs := range t.levels() {
		if s.buildSkeleton(pairs); len(s.nodes) > 0 {
			s.raise()
			s.settle()
		}
	}
	return s.Outcome
}

// buildSkeleton sets ends, nodes and nodeAt for the pairs that are still joined.
func (s *sweep[T]) buildSkeleton(pairs []int32) {
	s.ends, s.nodes = s.ends[:0], s.nodes[:0]
	for _, pair := range pairs {
		if r := s.routes[pair]; !s.severed[r.ends[0]] && !s.severed[r.ends[1]] {
			for _, v := range r.ends {
				if v != r.top {
					s.ends = append(s.ends, uint64(v)<<32|uint64(pair))
				}
			}
		}
	}
	slices.Sort(s.ends)

	vertices := s.scratch[:0]
	add := func(v int32) {
		if s.nodeAt[v] == 0 {
			s.nodeAt[v], vertices = 1, append(vertices, v)
		}
	}
	top, previous := int32(graph.None), int32(graph.None)
	for _, end := range s.ends {
		v := int32(end >> 32)
		if top == graph.None || !s.Holds(top, v) {
			top = s.routes[uint32(end)].top
			add(top)
		} else if v != previous {
			add(s.meet(previous, v))
		}
		add(v)
		previous = v
	}
	slices.Sort(vertices)
	s.scratch = vertices

	s.nodes = slices.Grow(s.nodes, len(vertices))
	first := 0
	for i, v := range vertices {
		up := int32(i - 1)
		for ; up != graph.None && !s.Holds(vertices[up], v); up = s.nodes[up].up {
			s.nodes[up].end = int32(i)
		}
		for first < len(s.ends) && int32(s.ends[first]>>32) < v {
			first++
		}
		s.nodes = append(s.nodes, node[T]{vertex: v, up: up, end: int32(len(vertices)), first: int32(first)})
		s.nodeAt[v] = int32(i + 1)
	}
}

// endsAt returns the ends at node i.
func (s *sweep[T]) endsAt(i int32) []uint64 {
	if int(i)+1 == len(s.nodes) {
		return s.ends[s.nodes[i].first:]
	}
	return s.ends[s.nodes[i].first:s.nodes[i+1].first]
}

// raise runs one level, until all its pairs are separated.
func (s *sweep[T]) raise() {
	s.loads.reset(len(s.nodes), func(i int32) int32 { return int32(len(s.endsAt(i))) })
	s.agenda.Clear()
	for i := range int32(len(s.nodes)) {
		if at := &s.nodes[i]; at.up != graph.None {
			tightest := s.least(at.vertex, s.nodes[at.up].vertex)
			at.slack = tightest.slack
			rate := fixed.Count[T](s.loads.sum(i, at.end).growing)
			s.agenda.Push(heap.Item[T]{Key: at.slack.Quo(rate), Index: tightest.edge, Tag: i})
		}
	}
	for growing := len(s.ends); growing > 0; {
		due, _ := s.agenda.Next()
		at := &s.nodes[due.Tag]
		load := s.loads.sum(due.Tag, at.end)
		if load.growing == 0 {
			continue
		}
		left, rate := at.slack.Sub(load.paid), fixed.Count[T](load.growing)
		if time := left.Quo(rate); time.Cmp(due.Key) > 0 {
			due.Key = time
			s.agenda.Push(due)
			continue
		}
		s.Rounded = s.Rounded || due.Key.Mul(rate).Cmp(left) != 0
		growing -= s.cut(due.Index, due.Key)
	}
}

// cut takes edge e at the given time of the level, and stops the pairs that it
// separates. It returns the number of their ends.
func (s *sweep[T]) cut(e int32, now T) (stopped int) {
	for v, end := s.below[e], s.below[e]+s.Size[s.below[e]]; v < end; {
		if s.severed[v] {
			v += s.Size[v]
			continue
		}
		if i := s.nodeAt[v] - 1; i >= 0 {
			for _, end := range s.endsAt(i) {
				stopped += s.stop(int32(uint32(end)), now)
			}
		}
		s.severed[v] = true
		v++
	}
	s.Order = append(s.Order, e)
	return stopped
}

// stop ends the growth of a pair, unless it has stopped, and returns the number
// of ends that this affects.
func (s *sweep[T]) stop(pair int32, now T) (stopped int) {
	r := s.routes[pair]
	if s.severed[r.ends[0]] || s.severed[r.ends[1]] {
		return 0
	}
	for _, v := range r.ends {
		if v != r.top {
			s.loads.stop(s.nodeAt[v]-1, now)
			stopped++
		}
	}
	if now.Sign() > 0 {
		s.Raises = append(s.Raises, fixed.Raise[T]{System: int(pair), Step: len(s.Order), Y: now})
	}
	return stopped
}

// settle charges the level's raises to the edges that later levels can use.
func (s *sweep[T]) settle() {
	for i, at := range s.nodes {
		s.nodeAt[at.vertex] = 0
		if at.up == graph.None || s.severed[s.nodes[at.up].vertex] {
			continue
		}
		if paid := s.loads.sum(int32(i), at.end).paid; paid.Sign() > 0 {
			s.pay(at.vertex, s.nodes[at.up].vertex, paid)
		}
	}
}

// preview reads what the events will need. It changes nothing but the running time.
func (s *sweep[T]) preview(events []heap.Item[T]) {
	for _, due := range events {
		s.seen += int(s.nodes[due.Tag].end + s.loads[due.Tag].growing + s.below[due.Index])
	}
}
