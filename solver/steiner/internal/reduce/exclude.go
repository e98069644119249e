package reduce

import (
	"math/bits"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

const (
	// localWork bounds each search for short paths around a vertex.
	localWork = 400
	// maxDegree is the most edges of a vertex that is tested for branching; the test
	// looks at each subset of them.
	maxDegree = 5
	// specialWork is the work of bounding one special distance.
	specialWork = 12
)

// exclude removes the edges that some optimal tree avoids, and bypasses the vertices at
// which no optimal tree branches.
//
// An edge that costs more than the special distance of its ends is in no optimal tree. One
// that costs the same is removed only if the walk that replaces it has just cheaper edges
// and edges of the terminals' spanning tree, which this tie never removes. So replacing one
// removed edge after another comes to an end, with a tree that avoids them all.
func (in *Instance) exclude(meter effort.Meter) (*Instance, error) {
	d, err := newDistances(meter, in.Graph)
	if err != nil {
		return nil, err
	}
	ed := in.edit(meter)
	for e, ends := range in.Ends {
		if s := d.special(ends[0], ends[1], in.Cost[e]); s < in.Cost[e] || s == in.Cost[e] && !d.used[e] {
			ed.remove(int32(e))
		}
		if err := meter.Spend(specialWork); err != nil {
			return nil, err
		}
	}
	x := exclusion{Instance: in, distances: d, ed: ed, paths: network.NewPaths(in.Graph)}
	for _, cost := range in.Cost {
		x.total += cost
	}
	for _, test := range []func(int32){x.removeDetoured, x.bypassUnbranched} {
		for v := range int32(in.Len()) {
			test(v)
			if err := meter.Spend(x.work); err != nil {
				return nil, err
			}
			x.work = 0
		}
	}
	return ed.finish(), nil
}

type exclusion struct {
	*Instance
	*distances
	ed    *editor
	paths *network.Paths
	total int64 // at least the cost of all edges
	work  int   // not yet spent
}

// explore finds some paths from v that are no longer than limit.
func (x *exclusion) explore(v int32, limit int64) {
	x.paths.Reset()
	x.paths.Start(v)
	for end := x.work + localWork; x.work < end; {
		w := x.paths.Next()
		if w == network.None || len(x.At(w)) > localWork {
			break
		}
		x.work += x.paths.Scan(w, nil, limit)
	}
}

// removeDetoured removes the edges of v for which a path of several edges costs no more.
func (x *exclusion) removeDetoured(v int32) {
	var longest int64
	for _, a := range x.At(v) {
		if !x.ed.gone[a.Edge()] {
			longest = max(longest, a.Cost)
		}
	}
	x.explore(v, longest)
	for _, a := range x.At(v) {
		if x.ed.gone[a.Edge()] || len(x.At(a.To)) > localWork {
			continue
		}
		x.work += len(x.At(a.To))
		for _, last := range x.At(a.To) {
			if last.To != v && x.paths.Dist[last.To]+last.Cost <= a.Cost {
				x.ed.remove(a.Edge())
				break
			}
		}
	}
}

// bypassUnbranched replaces v by edges between its neighbours, if each three or more of its
// edges cost more than a spanning tree of their other ends in special distances. That keeps
// every optimal tree, so the distances of the graph before the pass remain good.
func (x *exclusion) bypassUnbranched(v int32) {
	ed := x.ed
	if x.Terminal[v] || ed.degree[v] < 3 || ed.degree[v] > maxDegree {
		return
	}
	edges := ed.distinct(v)
	var star int64
	for _, e := range edges {
		star += ed.cost[e]
	}
	if len(edges) < 3 || star > (network.MaxTotal-x.total)/maxDegree {
		return
	}
	var apart [maxDegree][maxDegree]int64
	for i, e := range edges[:len(edges)-1] {
		u := ed.other(e, v)
		x.explore(u, star)
		for j := i + 1; j < len(edges); j++ {
			w := ed.other(edges[j], v)
			apart[i][j] = min(x.special(u, w, star), x.paths.Dist[w], ed.cost[e]+ed.cost[edges[j]])
			apart[j][i] = apart[i][j]
		}
	}
	for subset := range uint(1) << len(edges) {
		var cost int64
		for i, e := range edges {
			cost += ed.cost[e] * int64(subset>>i&1)
		}
		if bits.OnesCount(subset) >= 3 && cost <= spanningCost(&apart, subset) {
			return
		}
	}
	var needed [][2]int32
	for i, e := range edges {
		for j, f := range edges[:i] {
			if ed.cost[e]+ed.cost[f] <= apart[i][j] {
				needed = append(needed, [2]int32{e, f})
			}
		}
	}
	if len(needed) > len(edges) {
		return
	}
	for _, pair := range needed {
		ed.bypass(v, pair[0], pair[1])
		x.total += ed.cost[pair[0]] + ed.cost[pair[1]]
	}
	for _, e := range edges {
		ed.remove(e)
	}
}

// spanningCost returns the cost of a minimum spanning tree on a subset, by Prim's algorithm.
func spanningCost(apart *[maxDegree][maxDegree]int64, subset uint) (sum int64) {
	for tree := subset & -subset; tree != subset; {
		least, next := int64(network.Far), 0
		for in := tree; in != 0; in &= in - 1 {
			for out := subset &^ tree; out != 0; out &= out - 1 {
				if j := bits.TrailingZeros(out); apart[bits.TrailingZeros(in)][j] < least {
					least, next = apart[bits.TrailingZeros(in)][j], j
				}
			}
		}
		sum += least
		tree |= 1 << next
	}
	return sum
}
