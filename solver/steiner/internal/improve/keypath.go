package improve

// Key-path exchange and key-vertex elimination (Uchoa and Werneck, 2012). A key vertex is
// a terminal or a vertex at which the tree branches, and a key path joins two of them. A
// move takes out a key path, or a key vertex that is no terminal with all its paths, and
// joins the pieces again by shortest paths.
//
// Those paths cross between the Voronoi regions of the tree's vertices. One pass goes up
// the tree with a heap of the crossings that leave each subtree, and divides anew only the
// regions of the vertices taken out. It tries every move in O(m log m) time.

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/internal/unionfind"
	"pdcover/solver/steiner/internal/network"
)

type keyPass struct {
	*rooted
	regions, repaired *network.Paths
	first, next       []int32 // the list of each region's vertices
	heaps             crossings
	heap              []int32 // of each vertex of the tree

	// Moves of one pass must not disturb each other. So no path may end at a vertex that
	// has been moved or taken out, and no vertex at which a path ends may be taken out.
	moved, pinned []bool
	out           []bool // the vertices that the present move takes out
	dropped       []bool // the vertices whose parent edge is gone
	added         []int32
	candidates    []network.Item // the crossings of the present move
	work          int
}

// replaceKeyPaths makes one pass. It returns the edges of a cheaper solution, or nil.
func replaceKeyPaths(meter effort.Meter, t *rooted, regions, repaired *network.Paths) []int32 {
	if regions.From(meter, t.order, nil, t.largestMove()) != nil {
		return nil
	}
	n := t.Len()
	p := keyPass{
		rooted: t, regions: regions, repaired: repaired,
		first: network.Nones(n), next: make([]int32, n), heap: network.Nones(n),
		moved: make([]bool, n), pinned: make([]bool, n), out: make([]bool, n), dropped: make([]bool, n),
	}
	p.listRegions()
	for i := len(t.order) - 1; i > 0 && meter.Spend(p.work) == nil; i-- {
		p.work = 0
		if v := t.order[i]; t.isKey(v) {
			p.visit(v)
		}
	}
	if p.added == nil {
		return nil
	}
	for _, v := range t.order[1:] {
		if !p.dropped[v] {
			p.added = append(p.added, t.up[v]>>1)
		}
	}
	return p.added
}

func (t *rooted) isKey(v int32) bool {
	return t.Terminal[v] || t.size[v] == 1 || t.size[t.order[t.place[v]+1]] != t.size[v]-1
}

// largestMove returns the most that any move takes out, which no new path may reach.
func (t *rooted) largestMove() (largest int64) {
	above, around := make([]int64, len(t.order)), make([]int64, len(t.order)) // by place
	for i := len(t.order) - 1; i > 0; i-- {
		v := t.order[i]
		if t.isKey(v) {
			above[i] = 0
		}
		if t.Terminal[v] {
			around[i] = 0
		}
		cost, parent := t.Cost[t.up[v]>>1], t.place[t.parent(v)]
		above[parent] = above[i] + cost
		around[parent] += above[i] + cost
		largest = max(largest, around[i]+cost)
		if !t.isKey(t.parent(v)) {
			around[parent] = around[i] + cost
		}
	}
	return largest
}

func (p *keyPass) listRegions() {
	r := p.regions
	for _, v := range r.Reached {
		base := r.Base[v]
		p.next[v], p.first[base] = p.first[base], v
		for _, a := range p.At(v) {
			if r.Dist[a.To] < network.Far && r.Base[a.To] != base {
				p.heap[base] = p.heaps.push(p.heap[base], r.Dist[v]+a.Cost+r.Dist[a.To], a.ID)
			}
		}
	}
	p.work += 6 * p.Size()
}

// visit tries to eliminate the key vertex v, or else to exchange the key path above it, and
// leaves in v's heap the crossings of its subtree.
func (p *keyPass) visit(v int32) {
	var inner, children []int32 // of the key paths below v: their inner vertices and lower ends
	for i := p.place[v] + 1; i < p.place[v]+p.size[v]; {
		w := p.order[i]
		if !p.isKey(w) {
			inner = append(inner, w)
			i++
			continue
		}
		children = append(children, w)
		i += p.size[w]
	}
	var above []int32 // the inner vertices of the key path above v
	top := v
	for !p.isKey(p.parent(top)) {
		top = p.parent(top)
		above = append(above, top)
	}
	done := !p.Terminal[v] && p.try(top, slices.Concat(inner, above, []int32{v}), children)
	for _, w := range slices.Concat(inner, children) {
		p.heap[v] = p.heaps.meld(p.heap[v], p.heap[w])
	}
	if !done {
		p.try(top, above, []int32{v})
	}
}

// try takes out the given vertices, which splits the subtree of top into those of pieces,
// in preorder. It joins these to the rest of the tree if that gains.
func (p *keyPass) try(top int32, out, pieces []int32) bool {
	p.work += 40
	cut := slices.Concat(out, pieces) // the vertices that lose their parent edge
	var gain int64
	for _, v := range cut {
		if p.moved[v] {
			return false
		}
		gain += p.Cost[p.up[v]>>1]
	}
	if slices.ContainsFunc(out, func(v int32) bool { return p.pinned[v] }) {
		return false
	}
	for _, v := range out {
		p.out[v] = true
	}
	p.candidates = p.candidates[:0]
	for _, v := range pieces {
		p.takeCrossings(v, top, len(pieces) > 1)
	}
	p.repair(out, gain)
	chosen := p.choose(top, pieces, gain)
	for _, arc := range chosen {
		p.added = append(p.added, arc>>1)
		p.addPath(p.Tail(arc))
		p.addPath(p.Head(arc))
	}
	for _, v := range out {
		p.out[v] = false
	}
	if chosen == nil {
		return false
	}
	for _, v := range cut {
		p.dropped[v] = true
	}
	for i := p.place[top]; i < p.place[top]+p.size[top]; i++ {
		if v := p.order[i]; p.moved[v] {
			i += p.size[v] - 1
		} else {
			p.moved[v] = true
		}
	}
	return true
}

// takeCrossings makes a candidate of the shortest crossing from the subtree of v to outside
// that of top. It discards the shorter ones, which are candidates too if there are siblings.
func (p *keyPass) takeCrossings(v, top int32, siblings bool) {
	for ; p.heap[v] != network.None; p.heap[v] = p.heaps.pop(p.heap[v]) {
		p.work += 20
		item := p.heaps[p.heap[v]].Item
		from, to := p.regions.Base[p.Tail(item.Index)], p.regions.Base[p.Head(item.Index)]
		if p.moved[from] || p.moved[to] || p.out[to] {
			continue
		}
		leaves := !p.below(to, top)
		if leaves || siblings {
			p.candidates = append(p.candidates, item)
		}
		if leaves {
			return
		}
	}
}

// orphan reports whether v is in the region of a vertex that is taken out.
func (p *keyPass) orphan(v int32) bool {
	return p.regions.Dist[v] < network.Far && p.out[p.regions.Base[v]]
}

// nearest returns the distance of v from what is left of the tree, and the vertex there.
// The distance is Far if that vertex may not be used.
func (p *keyPass) nearest(v int32) (int64, int32) {
	paths := p.regions
	if p.orphan(v) {
		paths = p.repaired
	}
	if paths.Dist[v] == network.Far || p.moved[paths.Base[v]] {
		return network.Far, network.None
	}
	return paths.Dist[v], paths.Base[v]
}

// repair shares out the regions of the vertices taken out, and makes candidates of the new
// crossings that are shorter than limit.
func (p *keyPass) repair(out []int32, limit int64) {
	r := p.repaired
	r.Reset()
	for _, base := range out {
		for v := p.first[base]; v != network.None; v = p.next[v] {
			p.work += 3 * len(p.At(v))
			for _, a := range p.At(v) {
				if p.orphan(a.To) {
					continue
				}
				if d, end := p.nearest(a.To); d+a.Cost < min(limit, r.Dist[v]) {
					r.Set(v, d+a.Cost, a.ID^1, end)
				}
			}
		}
	}
	for v := r.Next(); v != network.None; v = r.Next() {
		p.work += 2 * network.ScanWork(p.At(v))
		for _, a := range p.At(v) {
			if d := r.Dist[v] + a.Cost; p.orphan(a.To) && d < min(limit, r.Dist[a.To]) {
				r.Set(a.To, d, a.ID, r.Base[v])
			}
		}
	}
	for _, v := range r.Reached {
		for _, a := range p.At(v) {
			if d, end := p.nearest(a.To); end != r.Base[v] && r.Dist[v]+a.Cost+d < limit {
				p.candidates = append(p.candidates, network.Item{Key: r.Dist[v] + a.Cost + d, Index: a.ID})
			}
		}
	}
}

// choose returns the candidates of a minimum spanning tree on the pieces and the rest of
// the tree, or nil unless that costs less than limit.
func (p *keyPass) choose(top int32, pieces []int32, limit int64) []int32 {
	p.candidates = slices.DeleteFunc(p.candidates, func(c network.Item) bool { return c.Key >= limit })
	if len(p.candidates) < len(pieces) {
		return nil
	}
	piece := func(v int32) int32 {
		_, end := p.nearest(v)
		if !p.below(end, top) {
			return 0
		}
		after, _ := slices.BinarySearchFunc(pieces, p.place[end]+1, func(w, place int32) int { return int(p.place[w] - place) })
		return int32(after)
	}
	network.Sort(p.candidates)
	p.work += network.SortWork * len(p.candidates)
	parts := unionfind.New(len(pieces) + 1)
	var chosen []int32
	for _, c := range p.candidates {
		if c.Key >= limit {
			break
		}
		if root, absorbed := parts.Union(piece(p.Tail(c.Index)), piece(p.Head(c.Index))); root != absorbed {
			limit -= c.Key
			if chosen = append(chosen, c.Index); len(chosen) == len(pieces) {
				return chosen
			}
		}
	}
	return nil
}

// addPath adds the path from v to what is left of the tree.
func (p *keyPass) addPath(v int32) {
	for ; p.orphan(v); v = p.Tail(p.repaired.Via[v]) {
		p.added = append(p.added, p.repaired.Via[v]>>1)
	}
	p.added, v = p.regions.Trace(p.added, v)
	p.pinned[v] = true
}
