package narrow

import (
	"fmt"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver"
	"pdcover/solver/steiner/internal/network"
)

const (
	// entryWork is the work of making one entry of a table.
	entryWork = 16
	// maxSteps bounds the steps kept to trace a tree back, and with them the memory.
	maxSteps = 1 << 23
)

var errTooMany = fmt.Errorf("%w: too many partial trees", solver.ErrTooLarge)

// entry is the cheapest known forest with a pattern. It lies on the edges of eliminated
// vertices, holds all eliminated terminals, and each of its trees meets the bag.
type entry struct {
	pattern pattern
	cost    int64
	step    int32 // or None for no edges
}

// step is a set of edges: one edge, which is left if right is None, or two earlier steps.
type step struct{ left, right int32 }

// table has the forests of some eliminated vertices.
type table struct {
	bag       []int32
	entries   []entry
	decided   pattern // a 1 for each place of which the entries speak
	terminals int     // among the eliminated vertices
}

type program struct {
	meter  effort.Meter
	target int64
	steps  []step
	index  map[pattern]int32
}

// Solve returns the edges of an optimal tree, or nil if every tree costs more than target.
// The graph must be connected, with positive costs and two or more terminals. The error is
// the meter's, or wraps [solver.ErrTooLarge] if the tables need too much memory.
func (o *Order) Solve(meter effort.Meter, target int64) ([]int32, error) {
	p := program{meter: meter, target: target, index: map[pattern]int32{}}
	position := make([]int, o.g.Len())
	for i, v := range o.vertices {
		position[v] = i
	}
	waiting := make([][]table, o.g.Len()) // by the first vertex of their bags
	best := int32(network.None)
	for _, v := range o.vertices {
		slices.SortFunc(o.later[v], func(a, b int32) int { return position[a] - position[b] })
		t := table{bag: append([]int32{v}, o.later[v]...), entries: []entry{{step: network.None}}}
		if o.g.Terminal[v] {
			t.terminals = 1
		}
		parts := waiting[v]
		for _, a := range o.g.At(v) {
			if position[a.To] > position[v] {
				parts = append(parts, p.edgeTable(o.g, v, a))
			}
		}
		slices.SortStableFunc(parts, func(a, b table) int { return len(a.entries) - len(b.entries) })
		for _, part := range parts {
			if err := p.join(&t, part); err != nil {
				return nil, err
			}
		}
		waiting[v] = nil
		for _, e := range t.entries {
			if e.pattern == 1 && t.terminals == len(o.g.Terminals) && e.cost <= p.target {
				best, p.target = e.step, e.cost-1
			}
		}
		if t.forgetFirst(); len(t.bag) > 0 {
			waiting[t.bag[0]] = append(waiting[t.bag[0]], t)
		}
	}
	var edges []int32
	for stack := []int32{best}; best != network.None && len(stack) > 0; {
		s := p.steps[stack[len(stack)-1]]
		if stack = stack[:len(stack)-1]; s.right == network.None {
			edges = append(edges, s.left)
		} else {
			stack = append(stack, s.left, s.right)
		}
	}
	return edges, nil
}

// edgeTable returns the table of one edge.
func (p *program) edgeTable(g *network.Graph, v int32, a network.Arc) table {
	p.steps = append(p.steps, step{a.Edge(), network.None})
	t := table{bag: []int32{v, a.To}, entries: []entry{{0x11, a.Cost, int32(len(p.steps) - 1)}}}
	for _, apart := range []pattern{0x00, 0x01, 0x10, 0x21} {
		if (apart.tree(0) != 0 || !g.Terminal[v]) && (apart.tree(1) != 0 || !g.Terminal[a.To]) {
			t.entries = append(t.entries, entry{apart, 0, network.None})
		}
	}
	return t
}

// join replaces t by the unions of its forests with those of a table on part of its bag,
// where the two agree on the vertices that the solution has.
func (p *program) join(t *table, part table) error {
	places := make([]int, len(part.bag))
	var shared pattern
	for i, v := range part.bag {
		places[i] = slices.Index(t.bag, v)
		shared |= t.decided & (1 << (4 * places[i]))
		t.decided |= 1 << (4 * places[i])
	}
	partners := map[pattern][]entry{}
	for _, b := range part.entries {
		var used pattern
		for i, place := range places {
			used |= pattern(b.pattern.used().tree(i)) << (4 * place)
		}
		partners[used&shared] = append(partners[used&shared], b)
	}
	var entries []entry // with places in sources for steps
	var sources []step
	clear(p.index)
	for _, a := range t.entries {
		agreeing := partners[a.pattern.used()&shared]
		for _, b := range agreeing {
			cost := a.cost + b.cost
			union, acyclic := unite(a.pattern, b.pattern, places, len(t.bag))
			if !acyclic || cost > p.target {
				continue
			}
			if i, known := p.index[union]; !known {
				p.index[union] = int32(len(entries))
				entries = append(entries, entry{union, cost, int32(len(sources))})
				sources = append(sources, step{a.step, b.step})
			} else if cost < entries[i].cost {
				entries[i].cost, sources[i] = cost, step{a.step, b.step}
			}
		}
		if err := p.meter.Spend(entryWork * (1 + len(agreeing))); err != nil {
			return err
		}
		if len(p.steps)+4*len(entries) > maxSteps {
			return errTooMany
		}
	}
	entries, work := represent(entries)
	for i, e := range entries {
		s := sources[e.step]
		if entries[i].step = max(s.left, s.right); min(s.left, s.right) != network.None {
			entries[i].step = int32(len(p.steps))
			p.steps = append(p.steps, s)
		}
	}
	t.entries = entries
	t.terminals += part.terminals
	return p.meter.Spend(work)
}

// forgetFirst takes the first vertex out of the bag, with the forests in which it is the
// last link of its tree to the bag.
func (t *table) forgetFirst() {
	t.bag = t.bag[1:]
	var kept []entry
	for _, e := range t.entries {
		linked := e.pattern.tree(0) == 0
		for place := range t.bag {
			linked = linked || e.pattern.tree(place+1) == 1
		}
		if linked {
			e.pattern, _ = unite(e.pattern>>4, 0, nil, len(t.bag))
			kept = append(kept, e)
		}
	}
	t.entries, _ = represent(kept) // less work than the join before it
}
