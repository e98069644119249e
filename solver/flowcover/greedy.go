package flowcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// maxExact is the most items on which [solver.Auto] is exact. Every step can add to
// the digits of the slacks, so an exact run takes time that is cubic in the worst case.
const maxExact = 1000

// Greedy runs the paper's revised greedy (Figure 1) without the clean-up. Above 1,000
// items, [solver.Auto] keeps the dual in float64; residual demands are always exact.
//
// Idea. Each edge is a knapsack cover whose rank is its residual demand. Call the
// largest rank R, and the edges that have it active. Raising an active edge by y loads
// each of its items with y·min(u, R), for the weight u. Choosing an item lowers the rank
// of its edges, so they stop being active, while the others go on with the same row. A
// phase lasts until no edge is active, so R is constant in it and falls between phases.
// A raise is booked once, when its edge stops, and an item's slack is worked out from
// sums over its edges only when the search for the tight item asks for it.
//
// Invariant. The dual is the raises in the ledger, plus the time since the phase began
// on each active edge. It loads no item above its cost, and each chosen item up to it.
//
// The paper's steps:
//
//	2(a), (b)  the edges of largest residual demand, if it is positive (residual.go)
//	2(c)       raise them until an item is tight (search.go, on the slacks of slack.go)
//	2(d), (e)  take the item once, stop its edges, and lower their residual demands
//	3          [Problem.Cleanup]
//
// Complexity. With m positions on all paths, an edge takes O(log m) operations for each
// path through it whenever it starts or stops. A step also takes one search, which is
// logarithmic on typical instances and linear at worst.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if mode == solver.Exact || mode == solver.Auto && p.Size() <= maxExact || !number.FitsFloat(p.Cost, p.Weight, p.Demand) {
		return newGreedy(p, defaultSizes, rat.Rat{}).run(), nil
	}
	return newGreedy(p, defaultSizes, tieTolerance).run(), nil
}

// greedy is a run in progress.
type greedy[T number.Number[T]] struct {
	*Problem
	forest[T]
	lazySlacks[T]
	line         line
	positions    csr.Lists // of each edge on the line
	multiplicity []int32   // of each edge; see mergeEquivalent
	residual     *residual
	tolerance    T // tieTolerance, or 0 in exact numbers

	order []int32 // the chosen items
	dual  ledger.Ledger[T]

	phase     int32         // counted from 1
	firstStep int           // of the phase
	rank      T             // R
	time      T             // since the phase began
	active    activeSet[T]  // the positions of the active edges
	queue     heap.Queue[T] // the roots of the forest that have active edges
}

func newGreedy[T number.Number[T]](p *Problem, s sizes, tolerance T) *greedy[T] {
	g := &greedy[T]{Problem: p, line: p.line(), tolerance: tolerance}
	g.positions = g.line.positions(len(p.Demand))
	var demand []rat.Rat
	demand, g.multiplicity = p.mergeEquivalent(g.line)
	g.residual = newResidual(p.Paths, demand)

	items := make([]item[T], 0, len(p.Items))
	for e, u := range p.Weight {
		if !u.IsZero() {
			items = append(items, newItem[T](int32(e), g.line.span(p.Items[e]), p.Cost[e], u))
			g.heaviest = rat.Max(g.heaviest, u)
		}
	}
	n := len(g.line.edges)
	g.forest = newForest(items, n, s)
	g.active.tree = newSums[T](n, g.widest)
	if g.hasTrees {
		g.y = newSums[T](n, g.widest)
		g.z = newSums[T](n, g.widest)
	}
	g.order = make([]int32, 0, len(items))
	return g
}

// run needs an instance that has a solution.
func (g *greedy[T]) run() *solver.Run {
	var edges, positions []int32
	for rank := g.residual.largest(); rank.Sign() > 0; rank = g.residual.largest() { // 2(b)
		edges = g.residual.appendLargest(edges[:0], treeRoot) // 2(a)
		g.beginPhase(rank, edges)
		for g.active.size > 0 {
			it := g.raise() // 2(c)
			positions = g.active.appendWithin(positions[:0], it.span)
			for _, position := range positions {
				g.stop(g.line.edges[position]) // 2(e)
			}
			g.recordLoad(it)
			it.state = chosen // 2(d)
			g.order = append(g.order, it.id)
		}
		for batch := range slices.Chunk(g.order[g.firstStep:], prefetchBatch) {
			g.prefetchItems(g.residual, batch)
			for _, e := range batch {
				g.residual.add(g.Items[e], g.Weight[e].Neg())
			}
		}
	}
	for i := range g.items {
		if it := &g.items[i]; it.state != chosen {
			g.recordLoad(it)
		}
	}
	return ledger.Run(&g.dual, number.Indicator(g.Size(), g.order), g.order, g.roundings())
}

// beginPhase makes the given edges active, at their common rank.
func (g *greedy[T]) beginPhase(rank rat.Rat, edges []int32) {
	var zero T
	g.phase++
	g.firstStep = len(g.order)
	g.rank = number.From[T](rank)
	g.time = zero
	if g.hasTrees && !g.heaviest.Less(rank) {
		g.turnHeavy()
	}
	for _, edge := range edges {
		for _, position := range g.positions.At(edge) {
			g.active.add(position, number.Count[T](g.multiplicity[edge]))
		}
	}
	g.queueRoots(edges)
}

// stop ends the raise of an active edge, and books it.
func (g *greedy[T]) stop(edge int32) {
	for _, position := range g.positions.At(edge) {
		g.active.remove(position)
	}
	if g.time.Sign() > 0 {
		y := g.time.Mul(number.Count[T](g.multiplicity[edge]))
		g.dual.Raise(int(edge), g.firstStep, y, g.rank)
		g.charge(edge, y)
	}
}
