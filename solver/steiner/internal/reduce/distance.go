package reduce

// The special distance of two vertices is the least, over the walks between them, of the
// longest stretch that has no terminal inside. If a tree is cut in two between them, some
// such stretch joins it again. This file bounds it from above, by walks from each vertex
// to a near terminal and on through a minimum spanning tree of the terminals.

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// nearCount is the number of terminals that each vertex knows.
const nearCount = 3

// near is a path from a terminal, with no other terminal on it.
type near struct {
	dist      int64 // Far if there is none
	base, via int32 // the terminal, and the last edge
}

// nearest returns the shortest paths to each vertex from different terminals, in order.
// The first ones divide the vertices into the terminals' Voronoi regions.
func nearest(meter effort.Meter, g *network.Graph, count int) ([][nearCount]near, error) {
	none := near{network.Far, network.None, network.None}
	paths := slices.Repeat([][nearCount]near{{none, none, none}}, g.Len())
	final := make([]uint8, g.Len()) // how many paths of each vertex have been extended
	var queue network.Queue
	for _, t := range g.Terminals {
		paths[t][0] = near{0, t, network.None}
		queue.Push(0, t)
	}
	for len(queue) > 0 {
		item := queue.Pop()
		v := item.Index
		if int(final[v]) == count || paths[v][final[v]].dist != item.Key {
			continue
		}
		base := paths[v][final[v]].base
		final[v]++
		for _, a := range g.At(v) {
			d, list := item.Key+a.Cost, paths[a.To][:count]
			if d >= list[count-1].dist || g.Terminal[a.To] {
				continue
			}
			slot := 0
			for slot < count-1 && list[slot].base != base {
				slot++
			}
			if d >= list[slot].dist {
				continue
			}
			for ; slot > 0 && d < list[slot-1].dist; slot-- {
				list[slot] = list[slot-1]
			}
			list[slot] = near{d, base, a.Edge()}
			queue.Push(d, a.To)
		}
		if err := meter.Spend(2 * network.ScanWork(g.At(v))); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// distances bounds special distances.
type distances struct {
	near [][nearCount]near
	// Kruskal's algorithm hung the set of each terminal below that of up, at the length
	// joined. Sets are joined by size, so the depth is logarithmic.
	up     []int32
	joined []int64
	used   []bool // the edges that the paths of the spanning tree may have
}

func newDistances(meter effort.Meter, g *network.Graph) (*distances, error) {
	paths, err := nearest(meter, g, nearCount)
	if err != nil {
		return nil, err
	}
	d := &distances{
		near: paths, up: network.Nones(g.Len()),
		joined: slices.Repeat([]int64{network.Far}, g.Len()), used: make([]bool, len(g.Cost)),
	}
	var links []network.Item
	for e, ends := range g.Ends {
		u, v := paths[ends[0]][0], paths[ends[1]][0]
		if u.base != v.base {
			links = append(links, network.Item{Key: u.dist + g.Cost[e] + v.dist, Index: int32(e)})
		}
		d.used[e] = u.via == int32(e) || v.via == int32(e)
	}
	network.Sort(links)
	size := slices.Repeat([]int32{1}, g.Len())
	for _, link := range links {
		s, t := d.top(g.Ends[link.Index][0]), d.top(g.Ends[link.Index][1])
		if s == t {
			continue
		}
		if size[s] < size[t] {
			s, t = t, s
		}
		size[s] += size[t]
		d.up[t] = s
		d.joined[t] = link.Key
		d.used[link.Index] = true
	}
	return d, meter.Spend(network.SortWork * len(links))
}

// top returns the terminal that names the set of v's region.
func (d *distances) top(v int32) int32 {
	t := d.near[v][0].base
	for d.up[t] != network.None {
		t = d.up[t]
	}
	return t
}

// bottleneck returns the longest link between two terminals in the spanning tree.
func (d *distances) bottleneck(s, t int32) (longest int64) {
	for s != t {
		if d.joined[t] < d.joined[s] {
			s, t = t, s
		}
		longest = d.joined[s]
		s = d.up[s]
	}
	return longest
}

// special returns a bound on the special distance of u and v, or Far. It considers the
// walks whose first and last stretch are shorter than limit.
func (d *distances) special(u, v int32, limit int64) int64 {
	best := int64(network.Far)
	for _, p := range &d.near[u] {
		for _, q := range &d.near[v] {
			ends := max(p.dist, q.dist)
			if ends >= min(limit, best) {
				break
			}
			best = min(best, max(ends, d.bottleneck(p.base, q.base)))
		}
	}
	return best
}
