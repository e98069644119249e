package flowcover

import "pdcover/solver/internal/prefetch"

const (
	prefetchBatch  = 64 // the items that are read together
	uncachedLevels = 4  // the lowest levels of the residual tree, which no cache holds
)

// prefetchItems reads at most prefetchBatch items, and the leaves of r at their ends.
func (p *Problem) prefetchItems(r *residual, ids []int32) {
	var items [prefetchBatch]Item
	var leaves [2 * prefetchBatch]int32
	sum := 0
	for i, e := range ids {
		items[i] = p.Items[e]
		sum += p.Weight[e].Sign()
	}
	for i, it := range items[:len(ids)] {
		leaves[2*i], leaves[2*i+1] = p.Paths[it.Path][it.From], p.Paths[it.Path][it.To]
	}
	for i, edge := range leaves[:2*len(ids)] {
		leaves[i] = int32(len(r.tree)/2) + r.slots[edge]
	}
	for _, leaf := range leaves[:2*len(ids)] {
		for level := range uncachedLevels {
			sum += r.tree[leaf>>level].Sign()
		}
	}
	prefetch.Keep(sum)
}
