package flowcover

import "pdcover/solver/internal/number"

const (
	// tieTolerance is the share of its cost below which an item's unpaid cost counts as
	// 0 in floating point. It is well above the rounding errors, so that true ties stay
	// ties, and it costs the dual no more than the same share.
	tieTolerance number.Float = 0x1p-40
	// maxRankDrop is the factor by which R may fall before Z is reset to 0. Without
	// resets, raises of a far larger rank would make Z dwarf the cost of an item that
	// turns heavy later, and key − Z would lose all its digits.
	maxRankDrop = 16
	// sumRoundings bounds the roundings that a term passes on its way from a position
	// into a slack. The tree of sums has at most 30 levels (see maxPositions). A term
	// climbs at most that many, a sum over a span adds at most two nodes on each, and
	// fewer than ten operations make y·R and turn the sum into a key or a slack.
	sumRoundings = 128
)

// recordLoad tells the ledger an item's load, once no more will be added to it. An
// exact run needs no such record.
func (g *greedy[T]) recordLoad(it *item[T]) {
	if g.tolerance.Sign() > 0 {
		load := it.cost.Sub(g.slack(it).Mul(g.coefficient(it)))
		g.dual.Column(load.Float64(), it.cost.Float64())
	}
}

// roundings bounds the error of a recorded load, in units of 2⁻⁵³·M, where M is the
// larger of the item's load and cost.
//
// A listed item's load is t products taken off its cost one by one, so it is off by at
// most 2t. Here t is at most the number of all raises, and at most the raises of one
// edge times the length of the item.
//
// For an item in a tree, let no edge be raised more than r times, h of them after the
// first item turned heavy. Y and Z only ever add non-negative terms, so their relative
// errors over a span are at most r + sumRoundings and h + sumRoundings.
//   - While the item is light, u·Y is its load, so it is off by r + sumRoundings.
//   - When it turns heavy, u ≥ R, and no raise since the last reset had a rank above
//     maxRankDrop·R. So Z is at most maxRankDrop·u·Y, and from then on it grows as the
//     load does: Z ≤ (maxRankDrop+1)·M throughout.
//   - Between two resets, Z enters the item's key or slack at most twice: when it turns
//     heavy, and at the next reset or the end. Each raise lies in one such stretch.
//
// In all that is r + sumRoundings + 2(maxRankDrop+1)·(h + resets·sumRoundings), and the
// bound below is no smaller.
func (g *greedy[T]) roundings() int {
	const perZ = 2 * (maxRankDrop + 1)
	ofEdge := make([]int, len(g.Demand)) // r + perZ·h
	most := 0
	for i, raise := range g.dual.Entries {
		ofEdge[raise.System]++
		if i >= g.lightRaises {
			ofEdge[raise.System] += perZ
		}
		most = max(most, ofEdge[raise.System])
	}
	inList := 2 * min(len(g.dual.Entries), most*int(g.widest))
	inTree := most + perZ*sumRoundings*(g.resets+1)
	return max(inList, inTree)
}
