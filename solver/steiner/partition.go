package steiner

import (
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// partition keeps the components of the chosen edges, the pairs that each
// separates, and the depth of the moats around each vertex.
//
// Each terminal starts a cell and a component, of the same number. A vertex joins
// one cell for good, and a merge moves the cells of the lighter component, so
// whatever is in a cell moves O(log m) times.
type partition[T fixed.Number[T]] struct {
	vertices   []vertex[T]
	cells      []cell[T]
	components []component[T]
	partners   graph.Incidence // the pairs, between cells
	growing    int             // the number of growing components
	now        T
}

type vertex[T fixed.Number[T]] struct {
	cell    int32 // None until a moat reaches the vertex
	reached T     // when that was, on the cell's clock
}

type cell[T fixed.Number[T]] struct {
	component int32
	next      int32 // in the component's list, which starts with its own cell
	behind    T     // the component's clock less the cell's
}

type component[T fixed.Number[T]] struct {
	open   int32 // the pairs that it separates; it grows while there are any
	weight int32 // the ends of edges and pairs in it
	// clock is the component's time at the true time since, when its moat began.
	clock, since T
	alarms       heap.Queue[T]
	label        int // of its first terminal
}

func newPartition[T fixed.Number[T]](g *graph.Graph, edges graph.Incidence) partition[T] {
	p := partition[T]{vertices: make([]vertex[T], g.Len())}
	for _, pair := range g.Pairs {
		if pair[0] != pair[1] {
			p.vertices[pair[0]].cell++
			p.vertices[pair[1]].cell++
		}
	}
	most := min(g.Len(), 2*len(g.Pairs))
	p.cells, p.components = make([]cell[T], 0, most), make([]component[T], 0, most)
	for v := range int32(g.Len()) {
		open := p.vertices[v].cell
		if p.vertices[v].cell = graph.None; open > 0 {
			p.vertices[v].cell = int32(len(p.cells))
			p.cells = append(p.cells, cell[T]{component: int32(len(p.cells)), next: graph.None})
			p.components = append(p.components, component[T]{open: open, weight: open + int32(len(edges.At(v))), label: g.Label[v]})
		}
	}
	pairs := make([][2]int32, len(g.Pairs))
	for i, pair := range g.Pairs {
		pairs[i] = [2]int32{p.vertices[pair[0]].cell, p.vertices[pair[1]].cell}
	}
	p.partners, p.growing = graph.NewIncidence(len(p.cells), pairs), len(p.cells)
	return p
}

// componentOf returns None for a vertex that no moat has reached.
func (p *partition[T]) componentOf(v int32) int32 {
	if cell := p.vertices[v].cell; cell != graph.None {
		return p.cells[cell].component
	}
	return graph.None
}

func (p *partition[T]) grows(c int32) bool { return p.components[c].open > 0 }

// clock returns the time of component c.
func (p *partition[T]) clock(c int32) T {
	own := &p.components[c]
	if own.open == 0 {
		return own.clock
	}
	return own.clock.Add(p.now.Sub(own.since))
}

// depth returns the sum of the moats around v.
func (p *partition[T]) depth(v int32) (sum T) {
	at := &p.vertices[v]
	if at.cell == graph.None {
		return sum
	}
	cell := &p.cells[at.cell]
	return p.clock(cell.component).Sub(cell.behind).Sub(at.reached)
}

// endMoat returns the width of the moat of c, and begins the next.
func (p *partition[T]) endMoat(c int32) (width T) {
	own := &p.components[c]
	if own.open > 0 {
		width = p.now.Sub(own.since)
	}
	own.clock, own.since = own.clock.Add(width), p.now
	return width
}

// add puts an unreached vertex in c, which has just ended a moat.
func (p *partition[T]) add(c, v int32, degree int) {
	p.vertices[v] = vertex[T]{cell: c, reached: p.components[c].clock}
	p.components[c].weight += int32(degree)
}

// merge joins two components that have just ended a moat. It returns the union,
// the alarms of the one that is gone, and what the union's clock is ahead of theirs.
func (p *partition[T]) merge(c, d int32) (union int32, alarms heap.Queue[T], shift T) {
	if p.components[c].weight < p.components[d].weight {
		c, d = d, c
	}
	heavy, light := &p.components[c], p.components[d]
	p.components[d] = component[T]{}
	p.growing -= int(min(heavy.open, 1) + min(light.open, 1))
	heavy.open += light.open
	heavy.weight += light.weight
	for i := d; i != graph.None; i = p.cells[i].next {
		for _, partner := range p.partners.At(i) {
			if p.cells[partner.To].component == c {
				heavy.open -= 2
			}
		}
	}
	p.growing += int(min(heavy.open, 1))

	shift = heavy.clock.Sub(light.clock)
	for i := d; i != graph.None; {
		moved := p.cells[i]
		p.cells[i] = cell[T]{component: c, next: p.cells[c].next, behind: moved.behind.Add(shift)}
		p.cells[c].next, i = i, moved.next
	}
	return c, light.alarms, shift
}
