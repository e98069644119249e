package flowcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/number"
	"pdcover/solver/internal/order"
	"pdcover/solver/internal/safedual"
)

// maxExact is the most items on which [solver.Auto] is exact. Every step can add to
// the digits of the slacks, so an exact run takes time that is cubic in the worst case.
const maxExact = 1000

const (
	// tieTolerance is the share of its cost below which a floating-point slack counts
	// as 0. It is well above the rounding errors, so that true ties stay ties, and it
	// costs the dual no more than the same share.
	tieTolerance = 0x1p-40
	// epochDrop is the factor by which the level may fall before Z starts again from 0.
	// Z over a heavy item's span then stays below (epochDrop+1) times its cost, so that
	// the subtraction in its slack loses few digits.
	epochDrop = 16
	// treeRoundings bounds the roundings in a sum over a span and the slack made from it.
	treeRoundings = 128
)

// Greedy runs the revised primal-dual greedy without the clean-up. It raises all
// edges of the largest residual demand together, until an item is tight. Above 1,000
// items, [solver.Auto] keeps the dual in float64; residual demands are always exact.
//
// The run falls into phases. In a phase the largest residual demand, the level R, is
// constant, and the edges at that level are open. Choosing an item closes its open
// edges, and the phase ends with the last of them. A raise by y loads an item with
// y·min(u, R) for each of its open edges. The level only falls, so an item is first
// light (u < R) and then heavy. No raise is passed on to the items: a slack is
// computed when it is needed, from the sums Y of y and Z of y·R over the item's span.
//
// With m positions on all paths, each step and each opened edge takes O(log m)
// operations for each path through it, and a step also takes one search for the tight
// item. That search is logarithmic on typical instances and linear at worst.
func (p *Problem) Greedy(mode solver.Arithmetic) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if mode == solver.Exact || mode == solver.Auto && p.Size() <= maxExact || !number.FitsFloat(p.Cost, p.Weight, p.Demand) {
		return p.exactGreedy(tunedSizes), nil
	}
	return p.floatGreedy(tunedSizes), nil
}

func (p *Problem) exactGreedy(s sizes) *solver.Run {
	g := newGreedy(p, s, rat.Rat{})
	run := &solver.Run{Exact: true}
	g.record = func(edge int32, y rat.Rat) {
		run.Raises = append(run.Raises, solver.Raise{System: int(edge), Step: g.firstStep, Y: y})
		run.Dual = run.Dual.Add(y.Mul(g.level))
	}
	run.X, run.Order = g.run()
	return run
}

func (p *Problem) floatGreedy(s sizes) *solver.Run {
	g := newGreedy(p, s, number.Float(tieTolerance))
	var raises []safedual.Raise
	roundings := make([]int, len(p.Demand)) // in each edge's Y and Z, relative to a cost
	g.record = func(edge int32, y number.Float) {
		raises = append(raises, safedual.Raise{System: int(edge), Step: g.firstStep, Y: float64(y), Rank: float64(g.level)})
		roundings[edge]++
		if len(g.heavy) > 0 {
			roundings[edge] += 2 * (epochDrop + 1)
		}
	}
	var audit safedual.Audit
	g.audit = func(it *item[number.Float]) {
		audit.Column(float64(it.cost-g.slack(it).Mul(g.coefficient(it))), float64(it.cost))
	}
	run := &solver.Run{}
	run.X, run.Order = g.run()
	for i := range g.items {
		if g.items[i].state != chosen {
			g.audit(&g.items[i])
		}
	}
	onEdge := slices.Max(append(roundings, 0))
	inTree := onEdge + 2*(epochDrop+1)*treeRoundings*(g.epochs+1)
	inList := 2 * min(len(raises), onEdge*int(g.widest))
	run.Raises, run.Dual = audit.Certify(raises, max(inTree, inList))
	return run
}

// The states of an item.
const (
	light = iota
	heavy
	eager // in a list
	chosen
)

// item is an item of positive weight. Its slack is u·(key − Y) while it is light and
// key − Z once it is heavy, where Y and Z are taken over its span. That of an eager item
// is the key.
type item[T any] struct {
	span
	id, state int32
	key, cost T
	weight    T
}

// greedy is a run in progress.
type greedy[T number.Number[T]] struct {
	*Problem
	forest[T]
	line      line
	positions csr.Lists // of each edge
	twins     []int32   // how many edges each stands for
	residual  *residual
	tolerance T

	level     T           // R
	time      T           // how far the open edges are raised; Y and Z get it when they close
	open      openings[T] // their positions
	firstStep int         // of the phase
	y, z      sums[T]

	heaviest rat.Rat
	waiting  []int32 // the light items by increasing weight; nil until one is heavy
	heavy    []int32 // the heavy items, some of which may be chosen
	epochs   int
	epochEnd T // the level at which Z starts again

	record func(edge int32, y T) // is told each positive raise
	audit  func(*item[T])        // if set, is shown each item just before it is chosen
}

func newGreedy[T number.Number[T]](p *Problem, s sizes, tolerance T) *greedy[T] {
	g := &greedy[T]{Problem: p, forest: forest[T]{sizes: s}, line: p.line(), tolerance: tolerance}
	var demand []rat.Rat
	demand, g.twins = p.mergeTwins(g.line)
	g.residual = p.newResidual(demand)
	g.positions = csr.Group(len(p.Demand), func(add func(edge, position int32)) {
		for position, edge := range g.line.edges {
			add(edge, int32(position))
		}
	})
	items := make([]item[T], 0, len(p.Items))
	for e, u := range p.Weight {
		if !u.IsZero() {
			it := item[T]{span: g.line.span(p.Items[e]), id: int32(e), cost: number.From[T](p.Cost[e]), weight: number.From[T](u)}
			it.key = it.cost.Quo(it.weight)
			items, g.heaviest = append(items, it), rat.Max(g.heaviest, u)
		}
	}
	n := len(g.line.edges)
	g.plant(items, n)
	g.open.tree = newSums[T](n, g.widest)
	if g.trees > 0 {
		g.y, g.z = newSums[T](n, g.widest), newSums[T](n, g.widest)
	}
	return g
}

// run needs an instance that has a solution.
func (g *greedy[T]) run() (x []rat.Rat, chosenOrder []int32) {
	var edges, covered []int32
	chosenOrder = make([]int32, 0, len(g.items))
	for level := g.residual.largest(); !level.IsZero(); level = g.residual.largest() {
		g.lowerTo(level)
		g.firstStep, edges = len(chosenOrder), g.residual.appendLargest(edges[:0], 1)
		for _, edge := range edges {
			for _, position := range g.positions.At(edge) {
				g.open.add(position, g.count(edge))
			}
		}
		g.beginPhase(edges)
		for g.open.size > 0 {
			it := g.raise()
			covered = g.open.appendWithin(covered[:0], it.span)
			for _, position := range covered {
				g.close(g.line.edges[position])
			}
			if g.audit != nil {
				g.audit(it)
			}
			it.state, chosenOrder = chosen, append(chosenOrder, it.id)
		}
		g.residual.cover(g.Problem, chosenOrder[g.firstStep:])
	}
	x = make([]rat.Rat, g.Size())
	for _, e := range chosenOrder {
		x[e] = one
	}
	return x, chosenOrder
}

// count returns the number of edges that an edge stands for.
func (g *greedy[T]) count(edge int32) T { return number.From[T](rat.Int(int64(g.twins[edge]))) }

// close ends the raise of an open edge.
func (g *greedy[T]) close(edge int32) {
	for _, position := range g.positions.At(edge) {
		g.open.remove(position)
	}
	if g.time.Sign() == 0 {
		return
	}
	y := g.time.Mul(g.count(edge))
	g.record(edge, y)
	g.version++
	for _, position := range g.positions.At(edge) {
		if g.trees > 0 {
			g.y.add(position, y)
		}
		if len(g.heavy) > 0 {
			g.z.add(position, y.Mul(g.level))
		}
		for root := range g.rootsAt(position) {
			for i := root.first; root.list && i < root.first+root.size; i++ {
				if it := &g.items[i]; it.has(position) && it.state == eager {
					it.key = it.key.Sub(y.Mul(g.coefficient(it)))
				}
			}
		}
	}
}

// lowerTo sets the level of a new phase, and turns the items that reach it heavy.
func (g *greedy[T]) lowerTo(level rat.Rat) {
	var zero T
	g.level, g.time = number.From[T](level), zero
	if g.trees == 0 || g.heaviest.Less(level) {
		return
	}
	if g.waiting == nil || g.level.Cmp(g.epochEnd) < 0 {
		g.beginEpoch()
	}
	for ; len(g.waiting) > 0; g.waiting = g.waiting[:len(g.waiting)-1] {
		i := g.waiting[len(g.waiting)-1]
		it := &g.items[i]
		if it.weight.Cmp(g.level) < 0 {
			return
		}
		if it.state == light {
			it.key, it.state = g.slack(it).Mul(it.weight).Add(g.z.over(it.span)), heavy
			g.heavy = append(g.heavy, i)
		}
	}
}

// beginEpoch moves Z into the keys of the heavy items. The first also lines up the
// light ones.
func (g *greedy[T]) beginEpoch() {
	if g.waiting == nil {
		weights := make([]rat.Rat, len(g.items))
		g.waiting = make([]int32, 0, len(g.items))
		for i := range g.items {
			if it := &g.items[i]; it.state == light {
				g.waiting, weights[i] = append(g.waiting, int32(i)), number.ToRat(it.weight)
			}
		}
		order.Sort(g.waiting, weights)
	}
	for _, i := range g.heavy {
		if it := &g.items[i]; it.state == heavy {
			it.key = it.key.Sub(g.z.over(it.span))
		}
	}
	clear(g.z.tree)
	g.epochs++
	g.epochEnd = g.level.Quo(number.From[T](rat.Int(epochDrop)))
}

// coefficient returns min(u, R).
func (g *greedy[T]) coefficient(it *item[T]) T {
	if it.state == heavy || it.state == eager && g.level.Cmp(it.weight) < 0 {
		return g.level
	}
	return it.weight
}

// slack returns the raise, summed over its edges, that would make an item tight at
// the current level. It leaves out the raise of the edges that are open.
func (g *greedy[T]) slack(it *item[T]) T {
	switch it.state {
	case light:
		return it.key.Sub(g.y.over(it.span))
	case heavy:
		return it.key.Sub(g.z.over(it.span)).Quo(g.level)
	}
	return it.key.Quo(g.coefficient(it))
}
