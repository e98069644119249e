package steiner

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// The sizes of the flow model, in columns for arcs.
const (
	maxStrongArcs = 1 << 19 // with a flow for each terminal
	maxArcs       = 1 << 21 // with a flow for each group
)

// Compact returns a flow model. Its first columns are the edges, and are binary;
// the others are continuous.
//
// Each group of terminals that the pairs link divides x_e between the two
// directions of e, and within these capacities sends one unit from its first
// terminal to each other one. For one group, the relaxation is as strong as that
// of directed cuts. Where this would take more than 2¹⁹ columns, the k units of a
// group travel as one flow, of at most k·x_e on an edge, which is smaller but
// weak. Past 2²¹ columns the error wraps [solver.ErrTooLarge].
func (p *Problem) Compact() (*solver.Model, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	groups := terminalGroups(g)
	if arcs := 2 * p.Size() * len(groups); arcs > maxArcs {
		return nil, fmt.Errorf("%w: flows for %d groups of terminals on %d edges take %d columns; the limit is %d",
			solver.ErrTooLarge, len(groups), p.Size(), arcs, maxArcs)
	}
	return flowModel(g, p.Cost, groups, 2*p.Size()*len(slices.Concat(groups...)) <= maxStrongArcs), nil
}

// flows builds the model. A set of arcs is named by its first column; arc 2e of
// it leads from the first end of edge e to the second, and arc 2e+1 back.
type flows struct {
	*graph.Graph
	edges   graph.Incidence
	columns int
	rows    []solver.Row
}

func flowModel(g *graph.Graph, cost []rat.Rat, groups [][]int32, strong bool) *solver.Model {
	m := len(cost)
	f := flows{Graph: g, edges: graph.NewIncidence(g.Len(), g.Edges), columns: m}
	within := rat.Ints(1, -1)
	for _, group := range groups {
		root, sinks := group[0], group[1:]
		if !strong || len(sinks) == 1 {
			f.send(f.directions(len(sinks)), root, sinks)
			continue
		}
		capacity := f.directions(1)
		for i := range sinks {
			flow := f.arcs()
			for arc := range int32(2 * m) {
				f.rows = append(f.rows, solver.Row{Cols: []int32{capacity + arc, flow + arc}, Coefs: within})
			}
			f.send(flow, root, sinks[i:i+1])
		}
	}
	return &solver.Model{
		Cost:       slices.Concat(cost, make([]rat.Rat, f.columns-m)),
		Upper:      slices.Concat(slices.Repeat(rat.Ints(1), m), slices.Repeat(rat.Ints(-1), f.columns-m)),
		Continuous: slices.Concat(make([]bool, m), slices.Repeat([]bool{true}, f.columns-m)),
		Rows:       f.rows,
		Decode:     func(x []rat.Rat) []rat.Rat { return slices.Clone(x[:m]) },
	}
}

// arcs adds a set of arcs.
func (f *flows) arcs() int32 {
	first := f.columns
	f.columns += 2 * len(f.Edges)
	return int32(first)
}

// directions adds a set of arcs in which the two of edge e share units·x_e.
func (f *flows) directions(units int) int32 {
	first, coefs := f.arcs(), rat.Ints(int64(units), -1, -1)
	for e := range int32(len(f.Edges)) {
		f.rows = append(f.rows, solver.Row{Cols: []int32{e, first + 2*e, first + 2*e + 1}, Coefs: coefs})
	}
	return first
}

// send adds the rows that let flow arise only at the root, and leave a unit at
// each of the sinks, which are in increasing order.
func (f *flows) send(first, root int32, sinks []int32) {
	for v := range int32(f.Len()) {
		if v == root || len(f.edges.At(v)) == 0 {
			continue
		}
		var row solver.Row
		for _, arc := range f.edges.At(v) {
			inward := rat.Int(1) // the sign of arc 2e
			if f.Edges[arc.Link][0] == v {
				inward = rat.Int(-1)
			}
			row.Cols = append(row.Cols, first+2*arc.Link, first+2*arc.Link+1)
			row.Coefs = append(row.Coefs, inward, inward.Neg())
		}
		if _, isSink := slices.BinarySearch(sinks, v); isSink {
			row.RHS = rat.Int(1)
		}
		f.rows = append(f.rows, row)
	}
}
