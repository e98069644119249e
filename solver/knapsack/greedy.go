package knapsack

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/order"
)

// Greedy runs the primal-dual greedy on the knapsack-cover inequalities (Carnes and
// Shmoys) in O(n log n) operations, however many copies an item has. An item with
// marginals counts once for each. The run is exact in every mode, because its
// numbers do not grow with n.
//
// With R the residual demand, a raise by y loads an item with y·min(u, R). Call the
// item light while u < R, and heavy from then on.
//   - A light item is tight when the sum Y of all raises reaches c/u, so one sort
//     orders them all.
//   - A heavy item's load grows as the dual's value Σ y·R does. It is tight at a
//     value that is fixed when it turns heavy. To choose one ends the run, so only
//     the first matters.
//   - The items chosen so far were light and tight. Summation by parts then gives
//     the dual's value as their cost plus Y·R, without a sum of fractions.
func (p *Problem) Greedy(solver.Arithmetic) (*solver.Run, error) {
	g := greedy{lots: p.lots(), residual: p.Demand, heavy: none}
	g.light, g.ratio = g.byDensity()
	g.gone = make([]bool, len(g.cost))
	for _, lot := range g.light {
		g.heaviest = rat.Max(g.heaviest, g.Weight[lot])
	}
	run := &solver.Run{X: make([]rat.Rat, p.Size()), Exact: true}
	for g.residual.Sign() > 0 {
		g.turnHeavy()
		lot, clock := g.next()
		if lot == none {
			return nil, p.unmet()
		}
		if !clock.Equal(g.clock) {
			run.Raises = append(run.Raises, solver.Raise{Step: len(run.Order), Y: clock.Sub(g.clock)})
			g.clock = clock
		}
		e, count := g.item(lot), g.needed(lot, g.residual)
		run.X[e], run.Order = run.X[e].Add(count), append(run.Order, e)

		left := g.residual.Sub(g.Weight[lot].Mul(count))
		if left.Sign() <= 0 {
			run.Dual = g.value(clock)
		}
		g.residual, g.spent, g.gone[lot] = left, g.spent.Add(g.cost[lot].Mul(count)), true
	}
	return run, nil
}

const none = -1

type greedy struct {
	lots
	residual rat.Rat // R
	clock    rat.Rat // Y
	spent    rat.Rat // the cost of the chosen lots

	ratio []rat.Rat
	light []int32 // by increasing ratio; may hold lots that are gone
	gone  []bool  // chosen or heavy

	heaviest rat.Rat
	waiting  []int32 // the lots not yet heavy, by increasing weight; nil until one is
	heavy    int32   // the heavy lot that is tight first, or none
	heavyAt  rat.Rat // the dual's value at which it is
}

// value returns the dual's value if the current row is raised until Y is clock.
func (g *greedy) value(clock rat.Rat) rat.Rat { return g.spent.Add(clock.Mul(g.residual)) }

// turnHeavy takes the lots with u ≥ R out of the light ones.
func (g *greedy) turnHeavy() {
	if g.waiting == nil {
		if g.heaviest.Less(g.residual) {
			return
		}
		g.waiting = make([]int32, 0, len(g.light))
		for lot, gone := range g.gone {
			if !gone && !g.Weight[lot].IsZero() && !g.Count(lot).IsZero() {
				g.waiting = append(g.waiting, int32(lot))
			}
		}
		order.Sort(g.waiting, g.Weight)
	}
	for ; len(g.waiting) > 0; g.waiting = g.waiting[:len(g.waiting)-1] {
		lot := g.waiting[len(g.waiting)-1]
		if g.gone[lot] {
			continue
		}
		if g.Weight[lot].Less(g.residual) {
			return
		}
		g.gone[lot] = true
		// The value now, spent + Y·R, and the lot's slack, c − Y·u.
		at := g.spent.Add(g.cost[lot]).Add(g.clock.Mul(g.residual.Sub(g.Weight[lot])))
		if g.beatsHeavy(lot, at) {
			g.heavy, g.heavyAt = lot, at
		}
	}
}

// beatsHeavy reports whether a lot that is tight at the given value of the dual is
// chosen before every heavy lot. The lowest index wins a tie.
func (g *greedy) beatsHeavy(lot int32, at rat.Rat) bool {
	if g.heavy == none {
		return true
	}
	c := at.Cmp(g.heavyAt)
	return c < 0 || c == 0 && lot < g.heavy
}

// next returns the lot that is tight first, or none, and Y at that time.
func (g *greedy) next() (lot int32, clock rat.Rat) {
	for len(g.light) > 0 && g.gone[g.light[0]] {
		g.light = g.light[1:]
	}
	if len(g.light) > 0 {
		lot = g.light[0]
		if g.heavy == none || g.beatsHeavy(lot, g.value(g.ratio[lot])) {
			return lot, g.ratio[lot]
		}
	}
	return g.heavy, g.heavyAt.Sub(g.spent).Quo(g.residual)
}

// Cleanup gives back, in the reverse of run.Order, every copy that the surplus over
// the demand can spare. It takes linear time.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	surplus := p.weigh(x).Sub(p.Demand)
	for _, e := range slices.Backward(run.Order) {
		if surplus.Sign() <= 0 {
			break
		}
		weight, most := p.Weight[e], x[e]
		if m, ok := p.Marginals[int(e)]; ok {
			// The last copy is the lightest: if it must stay, so must the others.
			taken, _ := x[e].Int64()
			weight, most = m.Weight[taken-1], one
		}
		if !surplus.Less(weight) {
			spared := rat.Min(most, surplus.Quo(weight).Floor())
			x[e], surplus = x[e].Sub(spared), surplus.Sub(weight.Mul(spared))
		}
	}
	return x
}

// Baseline runs the density greedy: it takes copies by increasing cost/weight until
// the demand is met. It has no bounded ratio and gives no lower bound.
func (p *Problem) Baseline() (name string, x []rat.Rat, err error) {
	l := p.lots()
	sorted, _ := l.byDensity()
	x, residual := make([]rat.Rat, p.Size()), p.Demand
	for _, lot := range sorted {
		if residual.Sign() <= 0 {
			break
		}
		e, count := l.item(lot), l.needed(lot, residual)
		x[e], residual = x[e].Add(count), residual.Sub(l.Weight[lot].Mul(count))
	}
	if residual.Sign() > 0 {
		return "density", nil, p.unmet()
	}
	return "density", x, nil
}
