// Package climb looks for the instances on which an algorithm does worst.
//
// It is a local search with restarts, from random starting points, over a vector
// of small integers that spells out an instance's structure and numbers. For the
// paper's greedy, costs need no search: see [evaluator.worstCosts]. For any other
// algorithm they do: see [blackBox]. The budget is a count of evaluations, so a seed
// gives the same result on every machine.
package climb

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"pdcover/algorithm"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// Objective is the ratio to make large.
type Objective string

// The objectives.
const (
	CostOverOPT  Objective = "opt"
	CostOverDual Objective = "dual"
	OPTOverLP    Objective = "gap"
)

// Objectives lists them all.
var Objectives = []Objective{CostOverOPT, CostOverDual, OPTOverLP}

// Goal describes one search.
type Goal struct {
	Space     Space
	Objective Objective
	Size      Size
	Cleanup   bool // add the clean-up to a single system
	Budget    int  // evaluations
	Seed      uint64
	Bounds    lpbound.Options // for the objective OPTOverLP
	// Algorithm, if not nil, is searched as a black box in place of the greedy.
	Algorithm algorithm.Algorithm
	// Timeout, if not 0, limits the search, each answer of a black box, and the shrinking.
	Timeout time.Duration
}

// Find is the worst instance that a search met.
type Find struct {
	Problem solver.Problem
	Ratio   rat.Rat
	// Outcome is a black box's answer. Unless its status is OK, Ratio means nothing.
	Outcome algorithm.Outcome
	Spent   int  // evaluations
	Stopped bool // by the time limit
}

// BrokenBound is the error for an instance on which cost exceeds bound·dual, or a black
// box's factor times OPT.
type BrokenBound struct {
	Problem      solver.Problem
	Ratio, Bound rat.Rat
	over         string // "dual" or "OPT"
}

func (b *BrokenBound) Error() string {
	return fmt.Sprintf("an instance breaks a proven bound: cost/%s is %v, but the bound is %v", b.over, b.Ratio, b.Bound)
}

// The schedule. A walk accepts a step that loses at most a random share of its
// temperature, which falls to 0. It ends early if it has long stopped improving.
const (
	walkLength  = 6000
	patience    = 2000
	temperature = 0.06
)

// Run searches until its budget is spent, or its time: it then returns the worst
// instance so far.
func Run(ctx context.Context, g Goal) (Find, error) {
	if err := g.Validate(); err != nil {
		return Find{}, err
	}
	const stream = 0x736561726368
	rng := rand.New(rand.NewPCG(g.Seed, stream))
	if g.Algorithm != nil {
		return runBlackBox(ctx, g, rng)
	}
	if g.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	e := evaluator{Goal: g, ctx: ctx, layout: g.Space.layout(g.Size)}
	if g.Objective == OPTOverLP {
		e.layout.element = append(slices.Clone(e.layout.element), costGene)
	}
	for e.spent < g.Budget {
		// The last third of the budget goes on from the best point so far.
		start := e.layout.random(rng)
		if e.bestGenome != nil && 3*e.spent > 2*g.Budget {
			start = e.bestGenome
		}
		err := e.walk(start, rng)
		if errors.Is(err, context.DeadlineExceeded) {
			if e.bestGenome == nil {
				return Find{}, fmt.Errorf("no feasible instance before the time limit: %w", err)
			}
			e.best.Stopped = true
			break
		}
		if err != nil {
			return Find{}, err
		}
	}
	if e.bestGenome == nil {
		return Find{}, fmt.Errorf("no feasible instance with a proved ratio within %d evaluations; raise the budget", g.Budget)
	}
	e.best.Spent = e.spent
	return e.best, nil
}

// walk is one run of threshold accepting (Dueck and Scheuer).
func (e *evaluator) walk(current genome, rng *rand.Rand) error {
	score, err := e.evaluate(current, 0)
	if err != nil || score == 0 {
		return err
	}
	length := min(walkLength, e.Budget/3+1)
	peak, stale := score, 0
	for step := 0; step < length && stale < patience && e.spent < e.Budget; step++ {
		next := e.layout.neighbour(current, rng)
		// The conversions keep the rounding the same on processors that fuse operations.
		loss := float64(temperature * rng.Float64() * float64(length-step) / float64(length))
		needed := float64(score * (1 - loss))
		s, err := e.evaluate(next, needed)
		if err != nil {
			return err
		}
		if s > 0 && s >= needed {
			current, score = next, s
		}
		if stale++; s > peak {
			peak, stale = s, 0
		}
	}
	return nil
}
