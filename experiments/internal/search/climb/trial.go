package climb

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"pdcover/algorithm"
	"pdcover/rat"
	"pdcover/solver"
)

// A candidate spells an instance for a black box: its structure, and its costs.
type candidate struct {
	layout layout
	genes  genome
	cost   []int
}

func (c candidate) clone() candidate {
	return candidate{c.layout, slices.Clone(c.genes), slices.Clone(c.cost)}
}

// sorted returns a copy with the elements in another order.
func (c candidate) sorted(compare func(e, f int) int) candidate {
	order := make([]int, c.layout.n)
	for e := range order {
		order[e] = e
	}
	slices.SortStableFunc(order, compare)
	out := c.clone()
	for to, from := range order {
		out.copyElement(to, c, from)
	}
	return out
}

// copyElement makes element e the same as element f of another candidate.
func (c candidate) copyElement(e int, other candidate, f int) {
	copy(c.layout.block(c.genes, e), c.layout.block(other.genes, f))
	c.cost[e] = other.cost[f]
}

// A trial is a candidate with the algorithm's checked answer.
type trial struct {
	candidate
	problem solver.Problem
	outcome algorithm.Outcome
	// ratio is cost/OPT, and optimal a best solution. The ratio is 0 unless the answer is
	// feasible and OPT is proved and positive.
	ratio   rat.Rat
	optimal []rat.Rat
}

// faults lists the statuses that are worse than any ratio, the worst last.
var faults = []algorithm.Status{algorithm.Timeout, algorithm.Failed, algorithm.Infeasible}

// severity is 0 for a trial without a fault.
func (t trial) severity() int { return 1 + slices.Index(faults, t.outcome.Status) }

func (t trial) worseThan(other trial) bool {
	return t.severity() > other.severity() || t.severity() == other.severity() && other.ratio.Less(t.ratio)
}

// examiner puts candidates to an algorithm.
type examiner struct {
	Goal
	ctx      context.Context
	spelling Space // the layout and build of Goal.Space, for a black box
	spent    int   // answers asked for
}

func newExaminer(ctx context.Context, g Goal) examiner {
	e := examiner{Goal: g, ctx: ctx, spelling: g.Space}
	if g.Space.forRivals != nil {
		e.spelling = *g.Space.forRivals
	}
	return e
}

// AnswerLimit is the time that a black box has for an answer. The instances are tiny.
func (g Goal) AnswerLimit() time.Duration {
	const longest = 10 * time.Second
	return min(cmp.Or(g.Timeout, longest), longest)
}

// try returns the zero trial for a candidate that is outside the space or has no solution.
func (e *examiner) try(c candidate) (trial, error) {
	if err := e.ctx.Err(); err != nil {
		return trial{}, err
	}
	size := e.Size
	size.N = c.layout.n
	cost := make([]rat.Rat, size.N)
	for i := range cost {
		cost[i] = number(c.cost[i])
	}
	elements, shared := c.layout.split(c.genes)
	p := e.spelling.build(size, cost, elements, shared)
	if _, err := solver.Solve(p, solver.Options{}); err != nil {
		return trial{}, nil
	}
	if factor := p.Guarantee().Factor; factor != nil && number(e.Space.Bound(e.Size)).Less(*factor) {
		return trial{}, nil // such as a precedence that is wider than k
	}
	e.spent++
	outcome, err := algorithm.Run(e.ctx, e.Algorithm, p, e.AnswerLimit())
	t := trial{candidate: c, problem: p, outcome: outcome}
	if err != nil || outcome.Status != algorithm.OK {
		return t, err
	}
	v, err := p.View()
	if err != nil {
		return t, err
	}
	m, err := listedModel(p, v)
	if errors.Is(err, solver.ErrTooLarge) {
		return t, nil
	} else if err != nil {
		return t, err
	}
	if opt, x, proved := enumerate(m, outcome.X); proved && opt.Sign() > 0 {
		t.ratio, t.optimal = outcome.Cost.Quo(opt), x
	}
	if outcome.Factor != nil && outcome.Factor.Less(t.ratio) {
		return t, &BrokenBound{Problem: p, Ratio: t.ratio, Bound: *outcome.Factor, over: "OPT"}
	}
	return t, nil
}
