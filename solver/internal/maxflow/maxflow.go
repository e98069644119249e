// Package maxflow finds maximum flows and minimum cuts with Dinic's algorithm,
// in O(n²m) arithmetic operations and usually far fewer.
//
// In floating point it needs no tolerance to end: each augmentation subtracts a
// bottleneck from itself, which leaves exactly 0. The cut is then minimum only
// up to rounding.
package maxflow

import (
	"context"

	"pdcover/internal/effort"
	"pdcover/solver/internal/number"
)

const none = -1

// Network is a graph with capacities and a flow, which is zero at first.
type Network[T number.Number[T]] struct {
	first []int32 // of each vertex, its first arc
	// Arcs 2i and 2i+1 are the two directions of link i.
	next, head     []int32
	capacity, room []T

	isSink []bool // all false between calls
	// level is none but for the vertices in queue, which the last search reached.
	level, cursor, queue, path []int32
	work                       int // not yet spent
}

// New returns a network with the vertices 0 to n−1 and no links.
func New[T number.Number[T]](n int) *Network[T] {
	g := &Network[T]{first: make([]int32, n), level: make([]int32, n), cursor: make([]int32, n), isSink: make([]bool, n)}
	for v := range g.first {
		g.first[v], g.level[v] = none, none
	}
	return g
}

// Add links u and v, with a non-negative capacity from u to v and one back. It
// returns the link's number; links are numbered from 0 as they are added.
func (g *Network[T]) Add(u, v int32, forward, back T) int {
	arc := int32(len(g.head))
	g.head = append(g.head, v, u)
	g.next = append(g.next, g.first[u])
	g.first[u] = arc
	g.next = append(g.next, g.first[v])
	g.first[v] = arc + 1
	g.capacity = append(g.capacity, forward, back)
	g.room = append(g.room, forward, back)
	return int(arc / 2)
}

// Reset sets the flow to zero.
func (g *Network[T]) Reset() { copy(g.room, g.capacity) }

// Flow returns the net flow on a link, from its u to its v.
func (g *Network[T]) Flow(link int) T { return g.capacity[2*link].Sub(g.room[2*link]) }

// Push sends as much more flow from s to t as fits, but at most limit, and
// returns the amount. If that is below limit, the flow is maximum. For a
// maximum flow in any case, pass more than the capacity that leaves s. The only
// error is the context's.
func (g *Network[T]) Push(ctx context.Context, s, t int32, limit T) (T, error) {
	g.isSink[t] = true
	defer func() { g.isSink[t] = false }()
	return g.drain(effort.Of(ctx), s, limit)
}

// SmallCuts looks for cuts of capacity below limit between the given vertices, in a
// network with equal capacities in both directions. It calls visit with one side of
// each that it finds, and finds at least one if there is any. It discards the flow.
//
// As in the algorithm of Hao and Orlin, each vertex in turn sends flow to all the earlier
// ones, and the flow is kept. So most searches end near where they start.
func (g *Network[T]) SmallCuts(ctx context.Context, vertices []int32, limit T, visit func(side []int32) error) error {
	g.Reset()
	g.work += len(g.room) / 4
	defer clear(g.isSink)
	meter := effort.Of(ctx)
	for i, v := range vertices {
		if i > 0 {
			sent, err := g.drain(meter, v, limit)
			if err == nil && sent.Cmp(limit) < 0 {
				err = visit(g.queue)
			}
			if err != nil {
				return err
			}
		}
		g.isSink[v] = true
	}
	return nil
}

// drain is Push to all sinks. After less than limit, queue has what s can reach.
func (g *Network[T]) drain(meter effort.Meter, s int32, limit T) (sent T, err error) {
	for left := limit; left.Sign() > 0 && !g.isSink[s]; {
		if err := meter.Spend(g.work); err != nil {
			return sent, err
		}
		if g.work = 0; !g.search(s, 0) {
			return sent, nil
		}
		for left.Sign() > 0 && g.findPath(s) {
			amount := g.augment(left)
			sent, left = sent.Add(amount), left.Sub(amount)
		}
	}
	return limit, nil
}

// SourceSide marks the vertices to which s can send more flow. After a maximum
// flow from s, they are the smallest source side of a minimum cut.
func (g *Network[T]) SourceSide(s int32) []bool { return g.side(s, 0) }

// SinkSide marks the vertices that can send more flow to t. After a maximum
// flow to t, they are the smallest sink side of a minimum cut.
func (g *Network[T]) SinkSide(t int32) []bool { return g.side(t, 1) }

func (g *Network[T]) side(from, flip int32) []bool {
	g.search(from, flip)
	marks := make([]bool, len(g.first))
	for _, v := range g.queue {
		marks[v] = true
	}
	return marks
}

// arcWork is the work of an arc in a search, with its share of the paths after it.
const arcWork = 3

// search sets each vertex's level, its distance over arcs with room, until it reaches
// a sink, and reports whether it did. With flip = 1 it follows the arcs backwards.
func (g *Network[T]) search(from, flip int32) bool {
	for _, v := range g.queue {
		g.level[v] = none
	}
	g.level[from], g.queue = 0, append(g.queue[:0], from)
	g.cursor[from] = g.first[from]
	for i := 0; i < len(g.queue); i++ {
		u := g.queue[i]
		for arc := g.first[u]; arc != none; arc = g.next[arc] {
			g.work += arcWork
			if v := g.head[arc]; g.level[v] == none && g.room[arc^flip].Sign() > 0 {
				g.level[v], g.queue = g.level[u]+1, append(g.queue, v)
				if g.cursor[v] = g.first[v]; g.isSink[v] {
					return true
				}
			}
		}
	}
	return false
}

// findPath looks for a path that climbs one level with each arc. The cursors
// skip the arcs that led nowhere before.
func (g *Network[T]) findPath(s int32) bool {
	g.path = g.path[:0]
	for u := s; !g.isSink[u]; {
		switch arc := g.cursor[u]; {
		case arc == none && u == s:
			return false
		case arc == none:
			last := len(g.path) - 1
			u, g.path = g.head[g.path[last]^1], g.path[:last]
			g.cursor[u] = g.next[g.cursor[u]]
		case g.level[g.head[arc]] == g.level[u]+1 && g.room[arc].Sign() > 0:
			u, g.path = g.head[arc], append(g.path, arc)
		default:
			g.cursor[u] = g.next[arc]
		}
	}
	return true
}

// augment sends at most amount along the path, and returns what it sent.
func (g *Network[T]) augment(amount T) T {
	for _, arc := range g.path {
		if g.room[arc].Cmp(amount) < 0 {
			amount = g.room[arc]
		}
	}
	for _, arc := range g.path {
		g.room[arc], g.room[arc^1] = g.room[arc].Sub(amount), g.room[arc^1].Add(amount)
	}
	return amount
}
