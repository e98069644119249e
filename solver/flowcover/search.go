package flowcover

import (
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// raise is step 2(c). It advances the time until an item with an active edge is tight,
// and returns it. Of several, it returns the one with the lowest index.
//
// An item is tight at the time slack/(its active edges). The search for the least is
// a branch and bound over the forest, on two lower bounds that need no upkeep:
//   - No slack under a node falls by more than Y over the node's span rises. A lower
//     R only adds to a slack.
//   - Edges only stop during a phase, so a bound on the time holds for all of it.
//
// A node is searched only if its bound is the best so far, and that renews the bound.
// Renewed bounds are far from the front, so most nodes rest for many steps.
func (g *greedy[T]) raise() *item[T] {
	best := candidate[T]{index: none}
	for len(g.queue) > 0 {
		root := g.queue[0].Tag
		if !precedes(&g.nodes[root].time, &best) {
			break
		}
		g.queue.Pop()
		g.search(&g.nodes[root], &best)
		g.enqueue(root)
	}
	g.time = best.value
	return &g.items[best.index]
}

// queueRoots starts the queue of a phase, with the roots that meet the active edges.
func (g *greedy[T]) queueRoots(edges []int32) {
	g.queue = g.queue[:0]
	for _, edge := range edges {
		for _, position := range g.positions.At(edge) {
			for root, n := range g.rootsAt(position) {
				if n.phase != g.phase {
					g.boundTime(n)
					g.enqueue(root)
				}
			}
		}
	}
}

// enqueue queues a root by its bound on the time, if it has one.
func (g *greedy[T]) enqueue(root int32) {
	if time := &g.nodes[root].time; time.index != none {
		g.queue.Push(heap.Item[T]{Key: time.value, Index: time.id, Tag: root})
	}
}

// boundTime gives a node its first bound on the time in this phase.
func (g *greedy[T]) boundTime(n *node[T]) {
	n.phase = g.phase
	n.time.index = none
	if n.list {
		n.time = candidate[T]{id: none} // before every item, so the list is scanned
	} else if edges, some := g.active.count(n.span); some && n.slack.index != none {
		g.updateSlack(n)
		n.time = n.slack
		n.time.value = n.slack.value.Quo(edges)
	}
}

// updateSlack lowers a node's bound on the slack by the raises that it has not seen.
func (g *greedy[T]) updateSlack(n *node[T]) {
	if raises := int32(g.dual.Len()); n.raises != raises && !n.list {
		y := g.y.over(n.span)
		n.slack.value = n.slack.value.Sub(y.Sub(n.y))
		n.y, n.raises = y, raises
	}
}

// search lowers best to the first time under a node, if that precedes it. Afterwards
// the node's bound does not precede best.
func (g *greedy[T]) search(n *node[T], best *candidate[T]) {
	g.updateSlack(n)
	if n.size > 0 {
		g.scan(n)
		*best = earlier(best, &n.time)
	} else {
		a, b := &g.nodes[n.first], &g.nodes[n.first+1]
		if a.phase != g.phase {
			g.boundTime(a)
			g.boundTime(b)
		}
		if precedes(&b.time, &a.time) {
			a, b = b, a
		}
		if precedes(&a.time, best) {
			g.search(a, best)
		}
		if precedes(&b.time, best) {
			g.search(b, best)
		}
		g.updateSlack(a)
		g.updateSlack(b)
		n.slack = earlier(&a.slack, &b.slack)
		n.time = earlier(&a.time, &b.time)
	}
	// In floating point, a large Y can swallow a raise that is large for one item. So
	// the bound gives way by a share of Y.
	if !n.list && n.slack.value.Sign() > 0 {
		n.slack.value = number.Pos(n.slack.value.Sub(n.y.Mul(g.tolerance)))
	}
}

// scan makes the bounds of a leaf or a list exact. An item that lacks no more than the
// tolerance counts as tight.
func (g *greedy[T]) scan(n *node[T]) {
	var zero T
	n.slack.index, n.time.index = none, none
	active := g.active.within(n.span)
	if n.list && active.size == 0 {
		return
	}
	for i := n.first; i < n.first+n.size; i++ {
		it := &g.items[i]
		if n.list && !it.meets(active.hull) || it.state == chosen {
			continue
		}
		edges, some := active.count(it.span)
		if n.list && !some {
			continue
		}
		c := candidate[T]{g.slack(it), it.id, i}
		nearlyTight := c.value.Sub(g.tolerance.Mul(it.cost).Quo(g.coefficient(it))) // at this raise
		if nearlyTight.Sign() <= 0 {
			c.value = zero
		}
		if !n.list && precedes(&c, &n.slack) {
			n.slack = c
		}
		if !some {
			continue
		}
		if nearlyTight.Cmp(g.time.Mul(edges)) <= 0 {
			c.value = g.time
		} else {
			c.value = c.value.Quo(edges)
		}
		if precedes(&c, &n.time) {
			n.time = c
		}
	}
}
