package precedence

import (
	"context"
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/maxflow"
	"pdcover/solver/internal/number"
)

// maxWidthSize is the number of elements plus arcs up to which [Problem.Width] is
// always exact.
const maxWidthSize = 100_000

// Guarantee returns the factor w of [Problem.Width], with a note if that is only an
// upper bound on the width.
func (p *Problem) Guarantee() solver.Guarantee {
	w, exact := p.Width()
	g := solver.Guarantee{Factor: new(rat.Int(int64(max(w, 1)))), Product: true}
	if !exact {
		g.Note = fmt.Sprintf("the factor is an upper bound on the width, which is computed exactly up to %d elements and arcs", maxWidthSize)
	}
	return g
}

// Width returns the size of the largest antichain of a valid problem. Above
// 100,000 elements and arcs it may return an upper bound instead, and then exact is false.
//
// The width is the least number of paths that together visit every element
// (Dilworth). Linking elements greedily along the arcs gives such paths, and they
// are the fewest if there are as many sources or sinks. Otherwise a maximum flow
// joins paths until no more can be joined. Paths may share elements, so the
// transitive closure is never built.
func (p *Problem) Width() (w int, exact bool) {
	const hasIn, hasOut, linkedIn, linkedOut = 1, 2, 4, 8
	n := len(p.Cost)
	state, linked := make([]uint8, n), make([]bool, len(p.Arcs))
	paths := n
	for k, arc := range p.Arcs {
		u, v := &state[arc[0]], &state[arc[1]]
		*u, *v = *u|hasOut, *v|hasIn
		if *u&linkedOut == 0 && *v&linkedIn == 0 {
			*u, *v, linked[k] = *u|linkedOut, *v|linkedIn, true
			paths--
		}
	}
	sources, sinks := n, n
	for _, s := range state {
		sources, sinks = sources-int(s&hasIn), sinks-int(s&hasOut)/hasOut
	}
	if paths == max(sources, sinks) || n+len(p.Arcs) > maxWidthSize {
		return paths, paths == max(sources, sinks)
	}

	// Element e is entered at vertex 2e and left at 2e+1. A unit of flow leads from
	// the end of one path to the start of another. All amounts are small integers,
	// which floats hold exactly.
	g, ends, starts := maxflow.New[number.Float](2*n+2), int32(2*n), int32(2*n+1)
	unlimited := number.Float(n + 1)
	for e := range int32(n) {
		g.Add(2*e, 2*e+1, unlimited, 0)
		if state[e]&linkedOut == 0 {
			g.Add(ends, 2*e+1, 1, 0)
		}
		if state[e]&linkedIn == 0 {
			g.Add(2*e, starts, 1, 0)
		}
	}
	for k, arc := range p.Arcs {
		var undo number.Float
		if linked[k] {
			undo = 1
		}
		g.Add(2*arc[0]+1, 2*arc[1], unlimited, undo)
	}
	joined, _ := g.Push(context.Background(), ends, starts, unlimited) // only a context can fail
	return paths - int(joined), true
}
