package flowcover

import (
	"iter"
	"math/bits"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Cleanup drops, in the reverse of run.Order, every item whose edges can all spare
// its weight. Each test takes O(c·log m) operations for m edges, where c is 1 on a
// path that shares no edge, and otherwise at most the item's length.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	r := p.newResidual(p.residuals(func(e int) bool { return !x[e].IsZero() }))
	var batch []placed
	for end := len(run.Order); end > 0; end -= batchSize {
		batch = r.fetch(batch, p, run.Order[max(end-batchSize, 0):end])
		for _, it := range slices.Backward(batch) {
			if r.spares(it.Item, it.weight) {
				x[it.id] = rat.Rat{}
				r.add(it.Item, it.weight)
			}
		}
	}
	return x
}

const (
	batchSize  = 64 // the items that are fetched from memory together
	coldLevels = 4  // the lowest levels of the tree, which no cache holds
	shortItem  = 16 // up to this length, reading an item's slots beats searching the chains
)

// placed is an item with its weight.
type placed struct {
	Item
	id     int32
	weight rat.Rat
}

// fetch returns the given items, in the space of batch, and reads the leaves at their
// ends. At a million items the time goes in waiting for memory, and short loops
// without branches let the processor wait for a whole batch at once.
func (r *residual) fetch(batch []placed, p *Problem, ids []int32) []placed {
	batch = batch[:0]
	for _, e := range ids {
		batch = append(batch, placed{p.Items[e], e, p.Weight[e]})
	}
	var leaves [2 * batchSize]int32
	for i, it := range batch {
		leaves[2*i], leaves[2*i+1] = r.paths[it.Path][it.From], r.paths[it.Path][it.To]
	}
	for i, edge := range leaves[:2*len(batch)] {
		leaves[i] = int32(len(r.tree)/2) + r.slots[edge]
	}
	for _, leaf := range leaves[:2*len(batch)] {
		for range coldLevels {
			r.seen += bits.Len(uint(r.tree[leaf].Sign()))
			leaf /= 2
		}
	}
	return batch
}

// cover takes the weights of the given items off the residual demands.
func (r *residual) cover(p *Problem, ids []int32) {
	var space [batchSize]placed
	for some := range slices.Chunk(ids, batchSize) {
		for _, it := range r.fetch(space[:], p, some) {
			r.add(it.Item, it.weight.Neg())
		}
	}
}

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

	// tree[i] is the maximum under node i less that under its parent. The root is 1,
	// and the slots are the second half.
	tree []rat.Rat
	seen int // what fetch reads goes here, so that it is read
}

func (p *Problem) newResidual(demand []rat.Rat) *residual {
	r := &residual{paths: p.Paths, tree: make([]rat.Rat, 2<<bits.Len(uint(max(len(demand), 1)-1)))}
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
	ends, chainAt := make([]end, classes), make([]int32, 0, csr.Entries(r.paths))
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
			at.slot, chainAt = slot, append(chainAt, at.chain-1)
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
	r.tree[i], r.tree[i^1], r.tree[i/2] = rat.Rat{}, r.tree[i^1].Sub(top), r.tree[i/2].Add(top)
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
		for i > 1 && r.lift(i) {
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
func (r *residual) largest() rat.Rat { return r.tree[1].Pos() }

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
