package multicut

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// rationalLimit is the most edges and pairs together on which [solver.Auto] uses
// rationals. Their denominators are products of numbers of pairs, and grow fast.
const rationalLimit = 5000

// Greedy runs the paper's revised greedy (Figure 1) without the clean-up, which here is
// the algorithm of Garg, Vazirani and Yannakakis. It makes the same choices as the
// general algorithm on the view.
//
// Idea. A pair's row is its path, and the path's top is the common ancestor of its ends.
// The pairs whose tops have one depth form a level. Levels are taken deepest first, and
// the pairs of one are raised together, each until an edge of its path is cut. No path
// is ever walked: a level works on the skeleton that its paths span, and charges its
// raises to the edges when it ends.
//
// Invariant. Between levels, slacks holds the unpaid cost of each edge that a later pair
// can use. Within one, each stretch of the skeleton that carries a growing pair has its
// tightest edge in the queue, no later than the time at which that is tight.
//
// The paper's steps:
//
//	2(a), (b)  the pairs of the deepest level that are still joined
//	2(c)       take the first edge of the queue whose time is still right
//	2(d), (e)  cut the edge, and stop the pairs that it separates
//	3          [Problem.Cleanup]
//
// Complexity. It takes O(n + k log n · (log n + b)) operations for n edges, k pairs and
// numbers of b bits, however long the paths are.
//
// Above 5,000 edges and pairs together, [solver.Auto] computes in 64-bit fixed
// point and rounds only downwards, so the dual stays feasible. The run is still
// exact if nothing had to be rounded.
//
// A raise names a pair by its index, and holds all that its path was raised by.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	t := p.tree()
	return fixed.Greedy{
		Span:    fixed.Largest,
		Exact:   func(cost []rat.Rat) (*fixed.Outcome[rat.Rat], error) { return sweepUp(t, cost), nil },
		Scaled:  func(cost []fixed.Int) (*fixed.Outcome[fixed.Int], error) { return sweepUp(t, cost), nil },
		Cleanup: p.Cleanup,
		Lost:    len(p.Pairs), // an edge loses up to a unit for each pair that it stops
	}.Run(p.Cost, mode, len(p.Edges)+len(p.Pairs) > rationalLimit)
}

// sweep is the state of the greedy.
//
// The edges between two nodes of a level's skeleton carry the same paths, so only
// the tightest counts. Its key in the queue is the time at which it would be tight
// if no pair stopped. A pair that stops only delays that, so a key is corrected
// when it comes first, and not before. Each correction halves the edge's slack or
// its number of growing pairs.
type sweep[T fixed.Number[T]] struct {
	fixed.Outcome[T]
	skeleton
	slacks *slacks[T]
	// severed marks the vertices under a cut edge. All tops still to come are
	// above that edge, so a pair is separated as soon as one end is severed.
	severed []bool

	// Of the current level:
	tightest []segment[T]      // the edge of least slack above each node when the level began
	loads    fenwick[T]        // by node
	queue    calendar.Queue[T] // of edges, tagged with the nodes below them
}

// sweepUp runs the levels.
func sweepUp[T fixed.Number[T]](t *tree, cost []T) *fixed.Outcome[T] {
	s := &sweep[T]{skeleton: newSkeleton(t), slacks: newSlacks(t, cost), severed: make([]bool, len(t.depth))}
	s.queue.Prefetch = s.prefetch
	for pairs := range t.levels() {
		pairs = slices.DeleteFunc(pairs, func(pair int32) bool {
			return s.severed[t.routes[pair].ends[0]] || s.severed[t.routes[pair].ends[1]]
		})
		if len(pairs) > 0 {
			s.Dual.Reserve(len(pairs))
			s.build(pairs)
			s.queueEdges(len(pairs))
			s.raise(len(pairs))
			s.settle()
		}
	}
	return new(s.Outcome) // a copy, so that the rest of s can be freed
}

// queueEdges starts a level of so many pairs, all growing.
func (s *sweep[T]) queueEdges(pairs int) {
	s.loads.reset(len(s.nodes), func(i int32) int32 { return int32(len(s.endsAt(i))) })
	s.tightest = slices.Grow(s.tightest[:0], len(s.nodes))[:len(s.nodes)]
	var span calendar.Span
	for i, at := range s.nodes {
		if at.up != graph.None {
			s.tightest[i] = s.slacks.least(at.vertex, s.nodes[at.up].vertex)
			span.Add(s.tightest[i].slack.Float64())
		}
	}
	s.queue.Reset(len(s.nodes), span.Least/float64(pairs), span.Most)
	for i, at := range s.nodes {
		if at.up != graph.None {
			rate := fixed.Count[T](s.loads.sum(int32(i), at.end).growing)
			s.queue.Push(heap.Item[T]{Key: s.tightest[i].slack.Quo(rate), Index: s.tightest[i].edge, Tag: int32(i)})
		}
	}
}

// raise runs a level, until its growing pairs are all separated.
func (s *sweep[T]) raise(growing int) {
	for growing > 0 {
		due, _ := s.queue.Pop()
		load := s.loads.sum(due.Tag, s.nodes[due.Tag].end)
		if load.growing == 0 {
			continue
		}
		left := s.tightest[due.Tag].slack.Sub(load.paid)
		rate := fixed.Count[T](load.growing)
		if time := left.Quo(rate); time.Cmp(due.Key) > 0 {
			due.Key = time
			s.queue.Push(due)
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
		s.Dual.Raise(int(end.pair), len(s.Order), now, fixed.Count[T](1))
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
