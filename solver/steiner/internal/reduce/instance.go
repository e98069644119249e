// Package reduce shrinks a Steiner tree instance without changing its optimum, and
// takes the trees of the smaller instance back to the original.
//
// The tests are those of Duin and Volgenant, as Polzin and Vahdati Daneshmand apply them.
// Each pass reads one unchanging graph and edits a copy.
package reduce

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// Instance is what is left of an original graph. It is connected, and has no loops, no
// parallel edges and no costs of 0. It has at least two terminals, or else no vertices.
// A nil Instance is one whose terminals cannot be joined.
type Instance struct {
	*network.Graph
	Offset int64 // the cost of the edges already bought

	origin []*trail // of each edge
	bought *trail
}

// trail is a list of original edges: one edge, or two lists. Lists are shared, so that
// joining two takes constant time. nil is the empty list.
type trail struct {
	left, right *trail
	edge        int32
}

func join(a, b *trail) *trail { return &trail{a, b, network.None} }

// New applies the degree tests to a graph.
func New(meter effort.Meter, g *network.Graph) *Instance {
	single := make([]trail, len(g.Cost))
	in := &Instance{Graph: g, origin: make([]*trail, len(g.Cost))}
	for e := range single {
		single[e].edge = int32(e)
		in.origin[e] = &single[e]
	}
	ed := in.edit(meter)
	for e, ends := range g.Ends {
		if ends[0] == ends[1] {
			ed.gone[e] = true
		}
	}
	for e, cost := range g.Cost {
		if cost == 0 && !ed.gone[e] {
			ed.contract(int32(e))
		}
	}
	for v := range int32(g.Len()) {
		ed.enqueue(v)
	}
	return ed.finish()
}

// Solved reports whether the edges already bought join the terminals.
func (in *Instance) Solved() bool { return in.Len() == 0 }

// Lift returns original edges that join the original terminals, given a tree of the
// instance. They may repeat, and cost at most Offset more than the tree.
func (in *Instance) Lift(tree []int32) []int32 {
	var edges []int32
	stack := []*trail{in.bought}
	for _, e := range tree {
		stack = append(stack, in.origin[e])
	}
	for len(stack) > 0 {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case t == nil:
		case t.edge == network.None:
			stack = append(stack, t.left, t.right)
		default:
			edges = append(edges, t.edge)
		}
	}
	return edges
}

// Without returns the instance without the marked edges.
func (in *Instance) Without(meter effort.Meter, marked []bool) *Instance {
	ed := in.edit(meter)
	for e, drop := range marked {
		if drop {
			ed.remove(int32(e))
		}
	}
	return ed.finish()
}

// Branch returns the instance in which v is a terminal, and the one without v.
func (in *Instance) Branch(meter effort.Meter, v int32) (with, without *Instance) {
	ed := in.edit(meter)
	ed.require(v)
	with = ed.finish()
	ed = in.edit(meter)
	for _, a := range in.At(v) {
		ed.remove(a.Edge())
	}
	return with, ed.finish()
}

// worthwhile is the share of the edges that a round of tests must remove for another
// round to follow.
const worthwhile = 0.02

// Shrink applies all tests until they gain little, or the meter stops them.
func (in *Instance) Shrink(meter effort.Meter) *Instance {
	for in != nil && !in.Solved() {
		before := len(in.Cost)
		for _, test := range []func(*Instance, effort.Meter) (*Instance, error){(*Instance).exclude, (*Instance).include} {
			smaller, err := test(in, meter)
			if err != nil {
				return in
			}
			if in = smaller; in == nil || in.Solved() {
				return in
			}
		}
		if float64(before-len(in.Cost)) <= worthwhile*float64(before) {
			break
		}
	}
	return in
}
