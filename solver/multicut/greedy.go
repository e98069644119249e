package multicut

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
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
		Span:    fixed.Largest,
		Exact:   func(cost []rat.Rat, log *fixed.Log[rat.Rat]) error { return sweepUp(t, cost, log) },
		Scaled:  func(cost []fixed.Int, log *fixed.Log[fixed.Int]) error { return sweepUp(t, cost, log) },
		Cleanup: p.Cleanup,
		Lost:    len(p.Pairs), // an edge loses up to a unit for each pair that it stops
	}.Run(p.Cost, mode, len(p.Edges)+len(p.Pairs) > rationalLimit)
}

// sweep is the state of the greedy.
//
// The edges between two nodes of a level's skeleton carry the same paths, so only
// the tightest counts. Its key on the agenda is the time at which it would be paid
// if no pair stopped. A pair that stops only delays that, so a key is corrected
// when it comes first, and not before. Each correction halves the edge's slack or
// its number of growing pairs.
type sweep[T fixed.Number[T]] struct {
	*fixed.Log[T]
	skeleton
	slacks *slacks[T]
	// severed marks the vertices under a cut edge. All tops still to come are
	// above that edge, so a pair is separated as soon as one end is severed.
	severed []bool

	// Of the current level:
	slack  []T             // the least above each node when the level began
	loads  fenwick[T]      // by node
	agenda fixed.Agenda[T] // of edges, tagged with the nodes below them
	seen   int             // what preview reads goes here, so that it is read
}

// sweepUp runs the levels. It cannot fail.
func sweepUp[T fixed.Number[T]](t *tree, cost []T, log *fixed.Log[T]) error {
	s := &sweep[T]{Log: log, skeleton: newSkeleton(t), slacks: newSlacks(t, cost), severed: make([]bool, len(t.depth))}
	s.agenda = fixed.NewAgenda(s.preview)
	for pairs := range t.levels() {
		pairs = slices.DeleteFunc(pairs, func(pair int32) bool {
			return s.severed[t.routes[pair].ends[0]] || s.severed[t.routes[pair].ends[1]]
		})
		if len(pairs) > 0 {
			s.Raises = slices.Grow(s.Raises, len(pairs))
			s.build(pairs)
			s.raise(len(pairs))
			s.settle()
		}
	}
	return nil
}

// raise runs one level, until all its pairs are separated.
func (s *sweep[T]) raise(growing int) {
	s.loads.reset(len(s.nodes), func(i int32) int32 { return int32(len(s.endsAt(i))) })
	s.slack = slices.Grow(s.slack[:0], len(s.nodes))[:len(s.nodes)]
	s.agenda.Clear()
	for i, at := range s.nodes {
		if at.up != graph.None {
			tightest := s.slacks.least(at.vertex, s.nodes[at.up].vertex)
			s.slack[i] = tightest.slack
			rate := fixed.Count[T](s.loads.sum(int32(i), at.end).growing)
			s.agenda.Push(heap.Item[T]{Key: tightest.slack.Quo(rate), Index: tightest.edge, Tag: int32(i)})
		}
	}
	for growing > 0 {
		due, _ := s.agenda.Next()
		load := s.loads.sum(due.Tag, s.nodes[due.Tag].end)
		if load.growing == 0 {
			continue
		}
		left, rate := s.slack[due.Tag].Sub(load.paid), fixed.Count[T](load.growing)
		if time := left.Quo(rate); time.Cmp(due.Key) > 0 {
			due.Key = time
			s.agenda.Push(due)
			continue
		}
		s.Rounded = s.Rounded || due.Key.Mul(rate).Cmp(left) != 0
		s.cut(due.Index, due.Key)
		growing -= int(load.growing)
	}
}

// cut takes edge e at the given time of the level, and stops the pairs that it
// separates.
func (s *sweep[T]) cut(e int32, now T) {
	for v, past := s.below[e], s.below[e]+s.Size[s.below[e]]; v < past; {
		if s.severed[v] {
			v += s.Size[v]
			continue
		}
		if i := s.node(v); i != graph.None {
			s.stop(i, now)
		}
		s.severed[v] = true
		v++
	}
	s.Order = append(s.Order, e)
}

// stop ends the growth of the pairs with an end at node i.
func (s *sweep[T]) stop(i int32, now T) {
	var stopped int32
	for _, end := range s.endsAt(i) {
		if s.severed[end.partner] {
			continue
		}
		// A partner at the top counts there, where no edge's load includes it.
		s.loads.stop(s.node(end.partner), 1, now)
		s.Raise(int(end.pair), now)
		stopped++
	}
	if stopped > 0 {
		s.loads.stop(i, stopped, now.Mul(fixed.Count[T](stopped)))
	}
}

// settle charges the level's raises to the edges that later levels can use.
func (s *sweep[T]) settle() {
	for i, at := range s.nodes {
		if at.up == graph.None || s.severed[s.nodes[at.up].vertex] {
			continue
		}
		if paid := s.loads.sum(int32(i), at.end).paid; paid.Sign() > 0 {
			s.slacks.pay(at.vertex, s.nodes[at.up].vertex, paid)
		}
	}
}

// preview reads what the events will need. It changes nothing but the running time.
func (s *sweep[T]) preview(events []heap.Item[T]) {
	seen := 0
	for _, due := range events {
		seen += int(s.nodes[due.Tag].end+s.loads[due.Tag].growing+s.below[due.Index]) + s.slack[due.Tag].Sign()
	}
	for _, due := range events {
		v := s.below[due.Index]
		seen += int(s.Size[v] + s.node(v) + s.ends[s.nodes[due.Tag].first].partner)
	}
	for _, due := range events {
		ends := s.endsAt(due.Tag)
		for _, end := range ends[:min(len(ends), fixed.Preview)] {
			seen += int(s.loads[s.node(end.partner)].growing)
		}
	}
	s.seen += seen
}
