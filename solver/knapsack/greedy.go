package knapsack

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/order"
)

// Greedy runs the paper's greedy for a single system on the knapsack-cover inequalities,
// which is that of Carnes and Shmoys. The run is exact in every mode, because its
// numbers do not grow with n.
//
// Idea. With R the residual demand, a raise by y loads an item with y·min(u, R). Call the
// item light while u < R, and heavy from then on.
//   - A light item is tight when the sum Y of all raises reaches c/u, so one sort
//     orders them all.
//   - A heavy item's load grows as the dual's value Σ y·R does. It is tight at a
//     value that is fixed when it turns heavy. To choose one ends the run, so only
//     the first matters.
//   - The items chosen so far were light and tight. Summation by parts then gives
//     the dual's value as their cost plus Y·R, without a sum of fractions.
//
// Invariant. Each unchosen light item carries the load Y·u, and no item more than its cost.
//
// The paper's steps. The rank r(S) is R. Raising y_S until an item is tight is advancing Y
// to the earlier of the first light and the first heavy item. That item gets all its
// copies, or the ⌈R/u⌉ that meet the demand, and φ takes their weight off R.
//
// Complexity. It takes O(n log n) operations, however many copies an item has. An item with
// marginals counts once for each.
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
		lot, y := g.next()
		if lot == none {
			return nil, p.unmet()
		}
		if !y.Equal(g.y) {
			run.Raises = append(run.Raises, solver.Raise{Step: len(run.Order), Y: y.Sub(g.y)})
			g.y = y
		}
		e, count := g.item(lot), g.needed(lot, g.residual)
		run.X[e] = run.X[e].Add(count)
		run.Order = append(run.Order, e)

		left := g.residual.Sub(g.Weight[lot].Mul(count))
		if left.Sign() <= 0 {
			run.Dual = g.value(y)
		}
		g.residual = left
		g.spent = g.spent.Add(g.cost[lot].Mul(count))
		g.gone[lot] = true
	}
	return run, nil
}

// none stands for no lot.
const none = -1

// greedy is a run in progress.
type greedy struct {
	lots
	residual rat.Rat // R
	y        rat.Rat // Y
	spent    rat.Rat // the cost of the chosen lots

	ratio []rat.Rat // c/u of each lot
	light []int32   // by increasing ratio; may hold lots that are gone
	gone  []bool    // chosen or heavy

	heaviest rat.Rat
	byWeight []int32 // the lots not yet heavy, by increasing weight; nil until one is
	heavy    int32   // the heavy lot that is tight first, or none
	heavyAt  rat.Rat // the dual's value at which it is
}

// value returns the dual's value if the current row is raised until Y = y.
func (g *greedy) value(y rat.Rat) rat.Rat { return g.spent.Add(y.Mul(g.residual)) }

// turnHeavy takes the lots with u ≥ R out of the light ones.
func (g *greedy) turnHeavy() {
	if g.byWeight == nil {
		if g.heaviest.Less(g.residual) {
			return
		}
		g.byWeight = make([]int32, 0, len(g.light))
		for lot, gone := range g.gone {
			if !gone && !g.Weight[lot].IsZero() && !g.Count(lot).IsZero() {
				g.byWeight = append(g.byWeight, int32(lot))
			}
		}
		order.Sort(g.byWeight, g.Weight)
	}
	for ; len(g.byWeight) > 0; g.byWeight = g.byWeight[:len(g.byWeight)-1] {
		lot := g.byWeight[len(g.byWeight)-1]
		if g.gone[lot] {
			continue
		}
		if g.Weight[lot].Less(g.residual) {
			return
		}
		g.gone[lot] = true
		// The value now, spent + Y·R, and the lot's slack, c − Y·u.
		at := g.spent.Add(g.cost[lot]).Add(g.y.Mul(g.residual.Sub(g.Weight[lot])))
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
func (g *greedy) next() (lot int32, y rat.Rat) {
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
			x[e] = x[e].Sub(spared)
			surplus = surplus.Sub(weight.Mul(spared))
		}
	}
	return x
}

// Baseline runs the density greedy: it takes copies by increasing cost/weight until
// the demand is met. It has no bounded ratio and gives no lower bound.
func (p *Problem) Baseline() (name string, x []rat.Rat, err error) {
	l := p.lots()
	sorted, _ := l.byDensity()
	x = make([]rat.Rat, p.Size())
	residual := p.Demand
	for _, lot := range sorted {
		if residual.Sign() <= 0 {
			break
		}
		e, count := l.item(lot), l.needed(lot, residual)
		x[e] = x[e].Add(count)
		residual = residual.Sub(l.Weight[lot].Mul(count))
	}
	if residual.Sign() > 0 {
		return "density", nil, p.unmet()
	}
	return "density", x, nil
}
