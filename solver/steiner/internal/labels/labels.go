// Package labels finds an optimal Steiner tree for few terminals, by the dynamic program
// of Dreyfus and Wagner with the pruning of Hougardy, Silvanus and Vygen (Dijkstra–Steiner).
//
// A label is a tree that joins a vertex to a set of terminals other than the root. It grows
// by an edge, or by a union with a label for other terminals at the same vertex. The worst
// case is O(3ᵏ·n + 2ᵏ·m log m) time for k terminals, but two tests drop nearly all labels:
//
//   - the label and a lower bound on the rest of the tree cost more than the target;
//   - its terminals can be joined to other terminals for less than it costs.
//
// It departs from the source in taking its lower bound from a dual ascent, and in finishing
// one set of terminals at a time, the smaller sets first.
package labels

import (
	"fmt"
	"math/bits"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver"
	"pdcover/solver/steiner/internal/network"
)

const (
	// maxTerminals is the number of bits in a set.
	maxTerminals = 64
	// maxTable bounds the vertices times the terminals, and maxLabels the labels, seeds
	// and sets. Together they keep memory to a few hundred megabytes.
	maxTable  = 1 << 22
	maxLabels = 1 << 22
)

var errTooMany = fmt.Errorf("%w: too many labels", solver.ErrTooLarge)

// Suits reports whether [New] takes a graph.
func Suits(g *network.Graph) bool {
	return len(g.Terminals) <= maxTerminals && len(g.Terminals)*g.Len() <= maxTable
}

// label is a tree: the label left and an edge, or the union of two labels, or neither for
// a lone terminal.
type label struct {
	cost        int64
	vertex      int32
	edge        int32
	left, right int32
}

// subset is what is known of a set of terminals.
type subset struct {
	members uint64
	seeds   []label // unions, not yet extended by edges
	// Edges of cost upper join each member to one of the anchors, which are other terminals.
	upper   int64
	anchors uint64
}

// finished lists the labels at a vertex, with the sets apart for a quick scan.
type finished struct {
	members []uint64
	entries []entry
}

type entry struct {
	cost       int64
	excess     int64 // see estimate.excess
	label, set int32
}

// Program is the dynamic program on one graph. It can be stopped and resumed.
type Program struct {
	*estimate
	root   int32
	target int64
	paths  *network.Paths
	source []label // of each vertex's path
	slot   []int32 // scratch space of sow
	labels []label
	at     []finished
	sets   []subset
	index  map[uint64]int32
	bySize [][]int32 // the sets that are not finished
	stored int
	work   int // not yet spent
}

// New prepares the program for a connected graph that it suits, with positive costs and two
// or more terminals.
func New(meter effort.Meter, g *network.Graph, root int32) (*Program, error) {
	e, err := newEstimate(meter, g, root)
	if err != nil {
		return nil, err
	}
	p := &Program{
		estimate: e, root: root,
		paths: network.NewPaths(g), source: make([]label, g.Len()), at: make([]finished, g.Len()),
		slot:  make([]int32, g.Len()),
		index: map[uint64]int32{}, bySize: make([][]int32, len(g.Terminals)),
	}
	for i, t := range g.Terminals {
		if t != root {
			p.subset(1 << i).seeds = []label{{0, t, network.None, network.None, network.None}}
		}
	}
	return p, nil
}

// Run returns the edges of an optimal tree, or nil if every tree costs more than target.
// After the meter's error it may be called again, with the same or a lower target. Any
// other error wraps [solver.ErrTooLarge]: the labels need too much memory.
func (p *Program) Run(meter effort.Meter, target int64) ([]int32, error) {
	p.target = target
	for size := range p.bySize {
		for len(p.bySize[size]) > 0 {
			p.extend(p.bySize[size][0])
			p.bySize[size] = p.bySize[size][1:]
			if p.stored > maxLabels {
				return nil, errTooMany
			}
			err := meter.Spend(p.work)
			if p.work = 0; err != nil {
				return nil, err
			}
		}
	}
	at := p.at[p.root]
	whole := slices.IndexFunc(at.members, func(m uint64) bool { return bits.OnesCount64(m) == len(p.g.Terminals)-1 })
	if whole < 0 || at.entries[whole].cost > target {
		return nil, nil
	}
	return p.edges(nil, at.entries[whole].label), nil
}

// subset returns the record of a set. The pointer is good until the next call.
func (p *Program) subset(members uint64) *subset {
	i, known := p.index[members]
	if !known {
		i = int32(len(p.sets))
		p.index[members] = i
		p.sets = append(p.sets, subset{members: members, upper: network.Far})
		size := bits.OnesCount64(members)
		p.bySize[size] = append(p.bySize[size], i)
		p.stored += 3
		p.work += 120
	}
	return &p.sets[i]
}

// extend finishes the labels of a set, by Dijkstra's algorithm from its seeds.
func (p *Program) extend(set int32) {
	s := &p.sets[set]
	p.paths.Reset()
	size := bits.OnesCount64(s.members)
	for _, seed := range s.seeds {
		if seed.cost <= s.upper && seed.cost < p.paths.Dist[seed.vertex] {
			p.paths.Set(seed.vertex, seed.cost, network.None, network.None)
			p.source[seed.vertex] = seed
		}
	}
	p.work += 10 + 4*len(s.seeds)
	p.stored -= len(s.seeds)
	s.seeds = nil

	first := len(p.labels)
	gap, neighbour := p.gap(s.members)
	for v := p.paths.Next(); v != network.None && p.paths.Dist[v] <= s.upper; v = p.paths.Next() {
		cost := p.paths.Dist[v]
		p.work += 20 + 2*size
		if cost+p.rest(v, s.members) > p.target {
			continue
		}
		s.tighten(cost+gap, neighbour)
		if d, terminal := p.nearestOutside(v, s.members); d < gap {
			s.tighten(cost+d, terminal)
		}
		p.labels = append(p.labels, p.source[v])
		p.work += network.ScanWork(p.g.At(v))
		for _, a := range p.g.At(v) {
			if d := cost + a.Cost; d < p.paths.Dist[a.To] && d <= s.upper {
				p.paths.Set(a.To, d, a.ID, network.None)
				p.source[a.To] = label{d, a.To, a.Edge(), int32(len(p.labels) - 1), network.None}
			}
		}
	}
	p.focus(s.members)
	p.work += size * len(p.g.Terminals)
	for i := first; i < len(p.labels) && p.stored <= maxLabels; i++ {
		p.unite(set, int32(i))
		p.stored += 2
	}
}

func (s *subset) tighten(upper int64, anchors uint64) {
	if upper < s.upper {
		s.upper, s.anchors = upper, anchors
	}
}

// unite seeds the unions of a label with the earlier ones at its vertex, and lists it there.
func (p *Program) unite(set, l int32) {
	own, v, cost := p.sets[set], p.labels[l].vertex, p.labels[l].cost
	at := &p.at[v]
	excess := p.excess(v, cost)
	room := p.target - p.rest(v, 0) - excess
	p.work += 20 + len(p.g.Terminals) + len(at.members)/3
	for i, members := range at.members {
		if members&own.members != 0 {
			continue
		}
		p.work += 2
		e := &at.entries[i]
		if e.excess > room {
			continue
		}
		both, sum := own.members|members, cost+e.cost
		p.work += 3 * bits.OnesCount64(both)
		if sum+p.rest(v, both) > p.target {
			continue
		}
		p.work += 50
		union := p.subset(both)
		other := &p.sets[e.set]
		if own.anchors&members == 0 || other.anchors&own.members == 0 {
			union.tighten(own.upper+other.upper, (own.anchors|other.anchors)&^both)
		}
		if sum <= union.upper {
			p.sow(union, label{sum, v, network.None, l, e.label})
		}
	}
	at.members = append(at.members, own.members)
	at.entries = append(at.entries, entry{cost, excess, l, set})
}

// sow adds a seed to a set. Before the list grows, it keeps only the cheapest at each vertex.
func (p *Program) sow(s *subset, seed label) {
	p.stored -= len(s.seeds)
	if len(s.seeds) == cap(s.seeds) {
		p.work += 2 * len(s.seeds)
		kept := s.seeds[:0]
		for _, old := range s.seeds {
			if i := int(p.slot[old.vertex]); i >= len(kept) || kept[i].vertex != old.vertex {
				p.slot[old.vertex] = int32(len(kept))
				kept = append(kept, old)
			} else if old.cost < kept[i].cost {
				kept[i] = old
			}
		}
		s.seeds = slices.Grow(kept, len(kept))
	}
	s.seeds = append(s.seeds, seed)
	p.stored += len(s.seeds)
}

// edges appends the edges of a label.
func (p *Program) edges(list []int32, l int32) []int32 {
	for ; l != network.None; l = p.labels[l].left {
		if e := p.labels[l].edge; e != network.None {
			list = append(list, e)
		}
		list = p.edges(list, p.labels[l].right)
	}
	return list
}
