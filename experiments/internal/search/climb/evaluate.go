package climb

import (
	"context"
	"slices"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// costGene is an element's cost in a search for OPT/LP, which is no property of
// the greedy, so that worstCosts does not apply.
var costGene = gene{0, 12}

// dualWeight is the weight of cost/dual in the score of a search for cost/OPT.
// That ratio is an upper bound on cost/OPT, and rises before it does.
const dualWeight = 0.3

// evaluator scores genomes, and remembers the best instance.
type evaluator struct {
	Goal
	ctx        context.Context
	layout     layout
	spent      int
	best       Find
	bestGenome genome
}

// build returns the instance that a genome spells with the given costs, and its
// view. The view is nil if the genome spells no valid instance.
func (e *evaluator) build(g genome, cost []rat.Rat) (solver.Problem, *solver.View) {
	elements, shared := e.layout.split(g)
	p := e.Space.build(e.Size, cost, elements, shared)
	if p == nil || p.Validate() != nil {
		return nil, nil
	}
	v, err := p.View()
	if err != nil {
		return nil, nil
	}
	return p, v
}

// evaluate returns a genome's score, or 0 if it is outside the space or its optimum is
// too hard to prove. It may also return 0 for a score below needed.
func (e *evaluator) evaluate(g genome, needed float64) (float64, error) {
	if err := e.ctx.Err(); err != nil {
		return 0, err
	}
	e.spent++
	if e.Objective == OPTOverLP {
		return e.gap(g)
	}
	return e.worstCosts(g, needed)
}

func (e *evaluator) offer(g genome, cost []rat.Rat, ratio rat.Rat) {
	if e.bestGenome == nil || e.best.Ratio.Less(ratio) {
		p, _ := e.build(g, cost)
		e.best, e.bestGenome = Find{Problem: p, Ratio: ratio}, g
	}
}

// worstCosts scores a structure by the worst of all costs under which the greedy
// makes the choices that it makes when every cost is 0. Listing the elements in
// another order gives the other runs.
//
// Those costs are the solution of a linear program in the raises y_t. A chosen
// element costs its load Σ y_t·a_t, where a_t sums the rows raised at step t, and
// no other element gains from costing more than its load. The ratio of x's cost to
// the dual, or to any one other solution's cost, is then a quotient of two linear
// forms in y ≥ 0, and is largest where only one y_t is positive. So the worst
// costs are one of the vectors a_t, and ties keep the choices as they were.
func (e *evaluator) worstCosts(g genome, needed float64) (float64, error) {
	p, v := e.build(g, make([]rat.Rat, e.layout.n))
	if v == nil {
		return 0, nil
	}
	run, err := solver.Greedy(v)
	if err != nil || len(run.Order) == 0 {
		return 0, nil
	}
	x := run.X
	if e.Cleanup || v.Product {
		x = p.Cleanup(run)
	}
	steps := stepsOf(v, run, x)
	weight := 1.0
	if e.Objective == CostOverOPT {
		weight += dualWeight
	}
	if float64(steps[0].overDual.Float64()*weight) < needed {
		return 0, nil
	}
	bound, inside := e.Space.bound(e.Size, p, v, run, x)
	if !inside {
		return 0, nil
	}
	if worst := steps[0]; bound.Less(worst.overDual) {
		p, _ := e.build(g, worst.cost)
		return 0, &BrokenBound{p, worst.overDual, bound, "dual"}
	}
	if e.Objective == CostOverDual {
		e.offer(g, steps[0].cost, steps[0].overDual)
		return steps[0].overDual.Float64(), nil
	}
	m, err := listedModel(p, v)
	if err != nil {
		return 0, err
	}
	score := 0.0
	for _, s := range steps {
		if float64(s.overDual.Float64()*weight) < max(needed, score) {
			break
		}
		m.Cost = s.cost
		opt, _, proved := enumerate(m, x)
		if !proved {
			break
		}
		ratio := rat.Dot(s.cost, x).Quo(opt) // opt is positive, as it is at least the step's dual
		e.offer(g, s.cost, ratio)
		score = max(score, ratio.Float64()+float64(dualWeight*s.overDual.Float64()))
	}
	return score, nil
}

// step is the costs a_t that make a single step's rows the whole dual solution.
type step struct {
	cost     []rat.Rat
	overDual rat.Rat
}

// stepsOf returns the steps of a run, by falling cost/dual.
func stepsOf(v *solver.View, run *solver.Run, x []rat.Rat) []step {
	steps, dual := make([]step, len(run.Order)), make([]rat.Rat, len(run.Order))
	for t := range steps {
		steps[t].cost = make([]rat.Rat, len(x))
	}
	for i, s := range solver.RaisedRows(v, run) {
		t, sys := run.Raises[i].Step, v.Systems[run.Raises[i].System]
		dual[t] = dual[t].Add(sys.Rank(s))
		for e := range s.All() {
			steps[t].cost[e] = steps[t].cost[e].Add(solver.Truncated(sys, s, e))
		}
	}
	for t := range steps {
		steps[t].overDual = rat.Dot(steps[t].cost, x).Quo(dual[t])
	}
	slices.SortStableFunc(steps, func(s, t step) int { return t.overDual.Cmp(s.overDual) })
	return steps
}

// gap scores a genome, whose elements end in a cost, by OPT/LP.
func (e *evaluator) gap(g genome) (float64, error) {
	cost := make([]rat.Rat, e.layout.n)
	for i := range cost {
		block := e.layout.block(g, i)
		cost[i] = rat.Int(int64(block[len(block)-1]))
	}
	p, v := e.build(g, cost)
	if v == nil {
		return 0, nil
	}
	run, err := solver.Greedy(v)
	if err != nil || run.Dual.IsZero() {
		return 0, nil
	}
	x := p.Cleanup(run)
	bound, inside := e.Space.bound(e.Size, p, v, run, x)
	if !inside {
		return 0, nil
	}
	if ratio := rat.Dot(cost, x).Quo(run.Dual); bound.Less(ratio) {
		return 0, &BrokenBound{p, ratio, bound, "dual"}
	}
	m, err := listedModel(p, v)
	if err != nil {
		return 0, err
	}
	opt, _, proved := enumerate(m, x)
	if !proved {
		return 0, nil
	}
	if m, err = solver.TruncatedModel(p, nil); err != nil {
		return 0, err
	}
	lp, err := lpbound.Relax(e.ctx, m, e.Bounds)
	if err != nil || lp.Status != lpbound.Optimal {
		return 0, err
	}
	ratio := opt.Quo(lp.Value)
	e.offer(g, cost, ratio)
	// Most instances have no gap. The distance to the dual leads off that plateau.
	return ratio.Float64() + float64(dualWeight*opt.Quo(run.Dual).Float64()), nil
}
