package flowcover

import "pdcover/solver/internal/number"

// raise advances the time until an item with an open edge is tight, and returns it.
// Of several, it returns the one with the lowest index.
//
// An item is tight at the time slack/(its open edges). The search for the least is
// a branch and bound over the forest, on two bounds that need no upkeep:
//   - No slack under a node falls by more than Y over the node's span rises. A lower
//     level only adds to a slack.
//   - Edges only close during a phase, so a bound on the time holds for all of it.
//
// A node is opened only if its bound is the best so far, and that renews the bound.
// Renewed bounds are far from the front, so most nodes rest for many steps.
func (g *greedy[T]) raise() *item[T] {
	best := bid[T]{index: nobody}
	for top := &g.queue[0]; precedes(&top.time, &best); g.queue.sink(0) {
		g.search(top.root, &best)
		top.time = top.root.time
	}
	g.time = best.value
	return &g.items[best.index]
}

// beginPhase queues the trees that meet the open edges.
func (g *greedy[T]) beginPhase(edges []int32) {
	g.phase++
	g.queue = g.queue[:0]
	for _, edge := range edges {
		for _, position := range g.positions.At(edge) {
			for root := range g.rootsAt(position) {
				if root.phase != g.phase {
					g.enter(root)
					g.queue = append(g.queue, queued[T]{root.time, root})
				}
			}
		}
	}
	g.warm()
	for i := len(g.queue)/2 - 1; i >= 0; i-- {
		g.queue.sink(i)
	}
}

// warm reads the items of the queued lists, so that the processor waits for all of
// them at once. It changes nothing but the running time.
func (g *greedy[T]) warm() {
	var seen int32
	for _, q := range g.queue {
		for i := q.root.first; i < q.root.first+q.root.size; i++ {
			seen += g.items[i].state
		}
	}
	g.residual.seen += int(seen)
}

// enter gives a node its first bound on the time in this phase.
func (g *greedy[T]) enter(n *node[T]) {
	n.phase, n.time.index = g.phase, nobody
	if n.list {
		n.time = bid[T]{id: nobody}
	} else if open, some := g.open.count(n.span); some && n.slack.index != nobody {
		g.age(n)
		n.time = n.slack
		n.time.value = n.slack.value.Quo(open)
	}
}

// age brings a node's bound on the slack up to date.
func (g *greedy[T]) age(n *node[T]) {
	if n.version != g.version && !n.list {
		y := g.y.over(n.span)
		n.slack.value = n.slack.value.Sub(y.Sub(n.seen))
		n.seen, n.version = y, g.version
	}
}

// search lowers best to the first time under a node, if that precedes it. Afterwards
// the node's bound does not precede best.
func (g *greedy[T]) search(n *node[T], best *bid[T]) {
	g.age(n)
	if n.size > 0 {
		g.scan(n)
		*best = earlier(best, &n.time)
	} else {
		a, b := &g.nodes[n.first], &g.nodes[n.first+1]
		if a.phase != g.phase {
			g.enter(a)
			g.enter(b)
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
		g.age(a)
		g.age(b)
		n.slack, n.time = earlier(&a.slack, &b.slack), earlier(&a.time, &b.time)
	}
	// A large Y can swallow a raise that is large for one item, so the bound gives way
	// by a share of Y.
	if !n.list && n.slack.value.Sign() > 0 {
		n.slack.value = atLeastZero(n.slack.value.Sub(n.seen.Mul(g.tolerance)))
	}
}

// scan makes the bounds of a leaf or a list exact.
func (g *greedy[T]) scan(n *node[T]) {
	var zero T
	n.slack.index, n.time.index = nobody, nobody
	near := g.open.near(n.span)
	if n.list && near.size == 0 {
		return
	}
	for i := n.first; i < n.first+n.size; i++ {
		it := &g.items[i]
		if n.list && !it.meets(near.hull) || it.state == chosen {
			continue
		}
		open, some := near.count(it.span)
		if n.list && !some {
			continue
		}
		b := bid[T]{g.slack(it), it.id, i}
		firm := b.value.Sub(g.noise(it))
		if firm.Sign() <= 0 {
			b.value = zero
		}
		if !n.list && precedes(&b, &n.slack) {
			n.slack = b
		}
		if some {
			if b.value = b.value.Quo(open); firm.Cmp(g.time.Mul(open)) <= 0 {
				b.value = g.time
			}
			if precedes(&b, &n.time) {
				n.time = b
			}
		}
	}
}

// noise returns the slack below which an item counts as tight.
func (g *greedy[T]) noise(it *item[T]) T { return g.tolerance.Mul(it.cost).Quo(g.coefficient(it)) }

func atLeastZero[T number.Number[T]](x T) (zero T) {
	if x.Sign() < 0 {
		return zero
	}
	return x
}

// rootQueue is a binary heap of roots by their bounds on the time. Only the first
// entry ever changes.
type rootQueue[T number.Number[T]] []queued[T]

type queued[T any] struct {
	time bid[T]
	root *node[T]
}

func (q rootQueue[T]) sink(i int) {
	for child := 2*i + 1; child < len(q); i, child = child, 2*child+1 {
		if child+1 < len(q) && precedes(&q[child+1].time, &q[child].time) {
			child++
		}
		if !precedes(&q[child].time, &q[i].time) {
			return
		}
		q[i], q[child] = q[child], q[i]
	}
}
