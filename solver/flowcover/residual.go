package flowcover

import (
	"iter"
	"math/bits"
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/csr"
)

// residual holds each edge's residual demand, exactly, in a segment tree that adds
// to a range and finds its maximum.
//
// Edges that lie on the same paths are given consecutive slots. A path then falls
// into a few chains, each on consecutive slots, and an item is one range in each.
// K paths that pass their common edges in the same or in opposite order have at most
// 2^(K−1) chains each. Where a path has more chains than an item has edges, the item
// is taken edge by edge.
type residual struct {
	paths        [][]int32
	slots, edges []int32   // the slot of each edge, and the edge in each slot
	chains       csr.Lists // the positions on its path of each chain's edges
	firstChain   []int32   // of each path, and one more

	// tree[i] is the maximum under node i less that under its parent. The
	// slots are the second half.
	tree []rat.Rat
}

// treeRoot is the node of residual.tree that is above all slots.
const treeRoot = 1

func newResidual(paths [][]int32, demand []rat.Rat) *residual {
	r := &residual{paths: paths, tree: make([]rat.Rat, 2<<bits.Len(uint(max(len(demand), 1)-1)))}
	r.findChains(r.assignSlots(len(demand)))
	leaves := len(r.tree) / 2
	for slot, edge := range r.edges {
		r.tree[leaves+slot] = demand[edge]
	}
	for i := leaves - 1; i > 0; i-- {
		r.lift(2 * i)
	}
	return r
}

// assignSlots orders the m edges by their set of paths, and then along the first of
// these. It returns a number for each edge's set, and a bound on those numbers.
func (r *residual) assignSlots(m int) (class []int32, classes int) {
	class, classes = classify(m, slices.Values(r.paths))
	r.edges = csr.Group(classes, func(add func(class, edge int32)) {
		placed := make([]bool, m)
		for _, path := range r.paths {
			for _, edge := range path {
				if !placed[edge] {
					placed[edge] = true
					add(class[edge], edge)
				}
			}
		}
		for edge, c := range class {
			if c == 0 {
				add(0, int32(edge))
			}
		}
	}).Items
	r.slots = make([]int32, m)
	for slot, edge := range r.edges {
		r.slots[edge] = int32(slot)
	}
	return class, classes
}

// findChains extends the latest chain of an edge's class if that ends in a slot next
// to the edge's. No edge repeats, so a chain cannot turn around.
func (r *residual) findChains(class []int32, classes int) {
	type end struct{ chain, slot int32 } // chains are counted from 1
	ends := make([]end, classes)
	chainAt := make([]int32, 0, csr.Entries(r.paths))
	var count int32
	for _, path := range r.paths {
		r.firstChain = append(r.firstChain, count)
		older := count
		for _, edge := range path {
			at, slot := &ends[class[edge]], r.slots[edge]
			if at.chain <= older || slot != at.slot+1 && slot != at.slot-1 {
				count++
				at.chain = count
			}
			at.slot = slot
			chainAt = append(chainAt, at.chain-1)
		}
	}
	r.firstChain = append(r.firstChain, count)
	r.chains = csr.Group(int(count), func(add func(chain, position int32)) {
		rest := chainAt
		for _, path := range r.paths {
			for position, chain := range rest[:len(path)] {
				add(chain, int32(position))
			}
			rest = rest[len(path):]
		}
	})
}

// shortItem is the length up to which reading an item's slots beats searching the chains.
// It saves a tenth of the time on flow-random k=2.
const shortItem = 16

// ranges yields the first and last leaf of ranges that make up an item.
func (r *residual) ranges(it Item) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		path := r.paths[it.Path]
		between := func(from, to int32) bool {
			i, j := len(r.tree)/2+int(r.slots[path[from]]), len(r.tree)/2+int(r.slots[path[to]])
			return yield(min(i, j), max(i, j))
		}
		switch first, end := r.firstChain[it.Path], r.firstChain[it.Path+1]; {
		case end-first == 1:
			between(it.From, it.To)
		case it.To-it.From < shortItem:
			var space [shortItem]span
			for _, run := range r.appendRuns(space[:0], path[it.From:it.To+1]) {
				if !yield(len(r.tree)/2+int(run.from), len(r.tree)/2+int(run.to)) {
					return
				}
			}
		case end-first > it.To-it.From:
			for position := it.From; position <= it.To && between(position, position); {
				position++
			}
		default:
			for chain := first; chain < end; chain++ {
				positions := r.chains.At(chain)
				i, _ := slices.BinarySearch(positions, it.From)
				j, _ := slices.BinarySearch(positions, it.To+1)
				if i < j && !between(positions[i], positions[j-1]) {
					return
				}
			}
		}
	}
}

// appendRuns appends runs of consecutive slots that together hold the edges.
func (r *residual) appendRuns(runs []span, edges []int32) []span {
	for _, edge := range edges {
		slot := span{r.slots[edge], r.slots[edge]}
		if i := slices.IndexFunc(runs, span{slot.from - 1, slot.to + 1}.meets); i >= 0 {
			runs[i] = runs[i].union(slot)
		} else {
			runs = append(runs, slot)
		}
	}
	return runs
}

// lift moves the larger of node i and its sibling into their parent, and reports
// whether that changed anything.
func (r *residual) lift(i int) bool {
	if r.tree[i].Less(r.tree[i^1]) {
		i ^= 1
	}
	top := r.tree[i]
	if top.IsZero() {
		return false
	}
	r.tree[i] = rat.Rat{}
	r.tree[i^1] = r.tree[i^1].Sub(top)
	r.tree[i/2] = r.tree[i/2].Add(top)
	return true
}

// add adds an amount to the residual demand of each of an item's edges.
func (r *residual) add(it Item, amount rat.Rat) {
	for i, j := range r.ranges(it) {
		r.tree[i] = r.tree[i].Add(amount)
		if i != j {
			r.tree[j] = r.tree[j].Add(amount)
		}
		for ; i/2 != j/2; i, j = i/2, j/2 {
			if i&1 == 0 {
				r.tree[i+1] = r.tree[i+1].Add(amount)
			}
			if j&1 == 1 {
				r.tree[j-1] = r.tree[j-1].Add(amount)
			}
			r.lift(i)
			r.lift(j)
		}
		for i > treeRoot && r.lift(i) {
			i /= 2
		}
	}
}

// spares reports whether each of an item's edges has a surplus of at least weight.
func (r *residual) spares(it Item, weight rat.Rat) bool {
	for i, j := range r.ranges(it) {
		left, right := r.tree[i], r.tree[j] // the maxima so far, less those of the parents
		for i/2 != j/2 {
			if i&1 == 0 {
				left = rat.Max(left, r.tree[i+1])
			}
			if j&1 == 1 {
				right = rat.Max(right, r.tree[j-1])
			}
			i, j = i/2, j/2
			left, right = left.Add(r.tree[i]), right.Add(r.tree[j])
		}
		most := rat.Max(left, right).Add(weight)
		for i /= 2; i > 0; i /= 2 {
			most = most.Add(r.tree[i])
		}
		if most.Sign() > 0 {
			return false
		}
	}
	return true
}

// largest returns the largest residual demand, or 0 if that is larger.
func (r *residual) largest() rat.Rat { return r.tree[treeRoot].Pos() }

// appendLargest appends the edges under a node whose residual demand is the node's
// largest, which must be positive.
func (r *residual) appendLargest(edges []int32, node int) []int32 {
	leaves := len(r.tree) / 2
	for node < leaves {
		node *= 2
		if !r.tree[node].IsZero() {
			node++
		} else if r.tree[node+1].IsZero() {
			edges = r.appendLargest(edges, node)
			node++
		}
	}
	return append(edges, r.edges[node-leaves])
}
