package network

import (
	"slices"

	"pdcover/internal/effort"
)

// ScanWork returns the work of taking a vertex from a queue and passing over its arcs.
func ScanWork(arcs []Arc) int { return 16 + 2*len(arcs) }

// Paths is Dijkstra's algorithm from any number of sources, which may be added while it
// runs. One value serves many searches, each in time proportional to what it reaches.
type Paths struct {
	Dist    []int64 // Far if not reached
	Via     []int32 // the last arc of the path to a reached vertex, or None at a source
	Base    []int32 // the source of that path
	Reached []int32

	g     *Graph
	queue Queue
}

// NewPaths returns a search that has reached nothing.
func NewPaths(g *Graph) *Paths {
	return &Paths{
		g:    g,
		Dist: slices.Repeat([]int64{Far}, g.Len()),
		Via:  make([]int32, g.Len()),
		Base: make([]int32, g.Len()),
	}
}

// Reset forgets all paths.
func (p *Paths) Reset() {
	for _, v := range p.Reached {
		p.Dist[v] = Far
	}
	p.Reached = p.Reached[:0]
	p.queue = p.queue[:0]
}

// Start makes v a source.
func (p *Paths) Start(v int32) { p.Set(v, 0, None, v) }

// Set records a path to v, and queues v.
func (p *Paths) Set(v int32, dist int64, via, base int32) {
	if p.Dist[v] == Far {
		p.Reached = append(p.Reached, v)
	}
	p.Dist[v] = dist
	p.Via[v] = via
	p.Base[v] = base
	p.queue.Push(dist, v)
}

// Next removes the nearest vertex from the queue and returns it, or None.
func (p *Paths) Next() int32 {
	for len(p.queue) > 0 {
		if item := p.queue.Pop(); item.Key == p.Dist[item.Index] {
			return item.Index
		}
	}
	return None
}

// Scan extends the path to v by each arc, up to a length of limit. weight has the length
// of each arc, or is nil for the costs. It returns its work.
func (p *Paths) Scan(v int32, weight []int64, limit int64) int {
	arcs := p.g.At(v)
	for _, a := range arcs {
		if weight != nil {
			a.Cost = weight[a.ID]
		}
		if d := p.Dist[v] + a.Cost; d < p.Dist[a.To] && d <= limit {
			p.Set(a.To, d, a.ID, p.Base[v])
		}
	}
	return ScanWork(arcs)
}

// From finds anew the shortest paths from the sources, with the arguments of [Paths.Scan].
func (p *Paths) From(meter effort.Meter, sources []int32, weight []int64, limit int64) error {
	p.Reset()
	for _, v := range sources {
		p.Start(v)
	}
	for v := p.Next(); v != None; v = p.Next() {
		if err := meter.Spend(p.Scan(v, weight, limit)); err != nil {
			return err
		}
	}
	return nil
}

// Trace appends the edges of the path to v, and returns them with the path's first vertex.
func (p *Paths) Trace(edges []int32, v int32) ([]int32, int32) {
	for ; p.Via[v] != None; v = p.g.Tail(p.Via[v]) {
		edges = append(edges, p.Via[v]>>1)
	}
	return edges, v
}
