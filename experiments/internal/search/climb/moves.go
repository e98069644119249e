package climb

// The moves of the search for a black box.

import (
	"cmp"
	"slices"
)

// neighbour changes a trial's structure, its costs, or both.
func (b *blackBox) neighbour(t trial) candidate {
	c := t.clone()
	for more := true; more; more = b.rng.IntN(5) < 2 {
		if b.rng.IntN(2) == 0 {
			b.moveStructure(c, t)
		} else {
			b.moveCosts(c, t)
		}
	}
	if slices.Equal(c.genes, t.genes) && slices.Equal(c.cost, t.cost) {
		return b.neighbour(t)
	}
	return c
}

// moveStructure changes the genes of c, which stems from the trial t. An element that
// neither the algorithm nor the optimum takes is idle, and the first to be replaced.
func (b *blackBox) moveStructure(c candidate, t trial) {
	l := c.layout
	var idle []int
	for _, e := range b.rng.Perm(l.n) {
		if t.outcome.X[e].IsZero() && t.optimal[e].IsZero() {
			idle = append(idle, e)
		}
	}
	e, f := b.rng.IntN(l.n), b.rng.IntN(l.n)
	slot := b.rng.IntN(len(l.element))
	kind := l.element[slot]
	u, v := l.block(c.genes, f)[slot], kind.random(b.rng)
	switch b.rng.IntN(10) {
	case 0: // the order of the elements breaks ties
		was := c.clone()
		c.copyElement(e, was, f)
		c.copyElement(f, was, e)
	case 1, 2: // a variant of another element
		if len(idle) > 0 {
			e = idle[0]
		}
		c.copyElement(e, c, f)
		l.block(c.genes, e)[slot] = v
	case 3: // two values change places everywhere
		for j, value := range c.genes {
			if l.gene(j) == kind && (value == u || value == v) {
				c.genes[j] = u + v - value
			}
		}
	case 4:
		b.twin(c, kind, u, v, idle)
	default:
		l.move(c.genes, b.rng)
	}
}

// twin makes the value v, a member or a vertex, play the same part as u. The elements
// that name u are copied over those that name v and over idle ones, with v for u.
func (b *blackBox) twin(c candidate, kind gene, u, v int, idle []int) {
	l := c.layout
	names := func(e, value int) bool {
		for slot, own := range l.block(c.genes, e) {
			if l.element[slot] == kind && own == value {
				return true
			}
		}
		return false
	}
	var sources, room []int
	for e := range l.n {
		if names(e, v) {
			room = append(room, e)
		} else if names(e, u) && !slices.Contains(idle, e) {
			sources = append(sources, e)
		}
	}
	for _, e := range idle {
		if !slices.Contains(room, e) {
			room = append(room, e)
		}
	}
	for i, e := range room[:min(len(room), len(sources))] {
		c.copyElement(e, c, sources[i])
		for slot, own := range l.block(c.genes, e) {
			if l.element[slot] == kind && own == u {
				l.block(c.genes, e)[slot] = v
			}
		}
	}
	if _, shared := l.split(c.genes); b.spelling.sharedByValue {
		shared[v] = shared[u]
	}
}

// moveCosts changes the costs of c, which stems from the trial t. While the answer stays
// the same, the ratio grows if what only the algorithm takes gets dearer, and what only
// the optimum takes gets cheaper. So most moves push that way, by a step of any scale.
func (b *blackBox) moveCosts(c candidate, t trial) {
	set := func(e, cost int) { c.cost[e] = min(max(cost, 1), maxCost) }
	side := func(e int) int { return t.outcome.X[e].Cmp(t.optimal[e]) }
	scale := 2 << b.rng.IntN(7)
	push := func(e, direction int) { set(e, c.cost[e]+direction*max(c.cost[e]/scale, 1)) }
	e, f := b.rng.IntN(len(c.cost)), b.rng.IntN(len(c.cost))
	switch b.rng.IntN(10) {
	case 0:
		set(e, b.rng.IntN(maxCost)>>b.rng.IntN(8))
	case 1, 2: // worst cases live where two costs are nearly in a simple proportion
		set(e, c.cost[f]*(1+b.rng.IntN(3))/(1+b.rng.IntN(3))+b.rng.IntN(3)-1)
	case 3:
		push(e, 2*b.rng.IntN(2)-1)
	case 4, 5: // all that are on one side, or on neither
		for f := range c.cost {
			if side(f) == side(e) && t.outcome.X[f].Equal(t.outcome.X[e]) {
				push(f, cmp.Or(side(e), 1-2*t.outcome.X[e].Sign()))
			}
		}
	default:
		push(e, cmp.Or(side(e), 1-2*t.outcome.X[e].Sign()))
	}
}
