package flowcover

import (
	"container/heap"

	"pdcover/internal/arith"
	"pdcover/rat"
)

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
	for root := &g.queue.roots[0]; precedes(&g.nodes[*root].time, &best); heap.Fix(&g.queue, 0) {
		g.search(&g.nodes[*root], &best)
	}
	g.time = best.value
	return &g.items[best.index]
}

// beginPhase queues the trees that meet the open edges.
func (g *greedy[T]) beginPhase(edges []int32) {
	g.phase++
	g.queue = rootQueue[T]{g.nodes, g.queue.roots[:0]}
	for _, edge := range edges {
		for _, position := range g.positions.At(edge) {
			for _, c := range g.classes {
				last := position >> c.shift
				for _, root := range g.roots[c.firstCell+max(last-1, 0) : c.firstCell+last+1] {
					if root != 0 && g.nodes[root].phase != g.phase {
						g.enter(&g.nodes[root])
						g.queue.roots = append(g.queue.roots, root)
					}
				}
			}
		}
	}
	heap.Init(&g.queue)
}

// enter gives a node its first bound on the time in this phase.
func (g *greedy[T]) enter(n *node[T]) {
	n.phase, n.time.index = g.phase, nobody
	if open := g.open.count(n.span); open > 0 && n.slack.index != nobody {
		g.age(n)
		n.time = n.slack
		n.time.value = share(n.slack.value, open)
	}
}

// age brings a node's bound on the slack up to date.
func (g *greedy[T]) age(n *node[T]) {
	if n.version != g.version {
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
	if g.tolerance.Sign() > 0 && n.slack.value.Sign() > 0 {
		n.slack.value = atLeastZero(n.slack.value.Sub(n.seen.Mul(g.tolerance)))
	}
}

// scan makes the bounds of a leaf exact.
func (g *greedy[T]) scan(n *node[T]) {
	n.slack.index, n.time.index = nobody, nobody
	for i := n.first; i < n.first+n.size; i++ {
		it := &g.items[i]
		if it.state == chosen {
			continue
		}
		b, noise := bid[T]{g.slack(it), it.id, i}, g.noise(it)
		if b.value.Cmp(noise) <= 0 {
			var zero T
			b.value = zero
		}
		n.slack = earlier(&n.slack, &b)
		if open := g.open.count(it.span); open > 0 {
			if b.value = share(b.value, open); b.value.Cmp(g.time.Add(share(noise, open))) <= 0 {
				b.value = g.time
			}
			n.time = earlier(&n.time, &b)
		}
	}
}

// noise returns the slack below which an item counts as tight.
func (g *greedy[T]) noise(it *item[T]) T {
	if it.state == heavy {
		return g.tolerance.Mul(it.cost).Quo(g.level)
	}
	return g.tolerance.Mul(it.key)
}

func share[T arith.Number[T]](x T, parts int32) T {
	if parts == 1 {
		return x
	}
	return x.Quo(arith.From[T](rat.Int(int64(parts))))
}

func atLeastZero[T arith.Number[T]](x T) (zero T) {
	if x.Sign() < 0 {
		return zero
	}
	return x
}

// rootQueue is a heap of roots, by their bounds on the time.
type rootQueue[T arith.Number[T]] struct {
	nodes []node[T]
	roots []int32
}

func (q *rootQueue[T]) Len() int      { return len(q.roots) }
func (q *rootQueue[T]) Swap(i, j int) { q.roots[i], q.roots[j] = q.roots[j], q.roots[i] }
func (q *rootQueue[T]) Less(i, j int) bool {
	return precedes(&q.nodes[q.roots[i]].time, &q.nodes[q.roots[j]].time)
}
func (q *rootQueue[T]) Push(root any) { q.roots = append(q.roots, root.(int32)) }
func (q *rootQueue[T]) Pop() (root any) {
	root, q.roots = q.roots[len(q.roots)-1], q.roots[:len(q.roots)-1]
	return root
}
