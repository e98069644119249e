package climb

// The search for an algorithm of which only the answers are known. It draws instances of
// many shapes, which finds most faults; walks from random ones, changing structure and
// costs; and goes on from the best. Nothing in it knows any algorithm's worst case.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"pdcover/algorithm"
)

// The shares of the budget at which drawing ends, and at which walks start from the best.
const (
	drawUntil    = 0.15
	restartUntil = 0.75
)

// A walk has at most rivalWalk steps, and ends after rivalPatience without a new peak.
// It accepts a step that loses at most a random share of its temperature, which falls to 0.
const (
	rivalWalk        = 3000
	rivalPatience    = 1000
	rivalTemperature = 0.02
)

const (
	// maxCost keeps finds readable, and lets ratios come within a few thousandths of a limit.
	maxCost = 1000
	// hugeCost is for the draws that look for overflow. Their ratios do not count.
	hugeCost = 1<<31 - 1
	// maxFaults is how many crashes or time-outs a search sits through, in the hope of an
	// infeasible answer. Each costs a new process, or a wait.
	maxFaults = 5
	// attemptsPerAnswer ends a search in which almost no candidate is an instance.
	attemptsPerAnswer = 20
)

// What ends a search, other than an error.
var (
	errEnough = errors.New("the budget is spent, or nothing worse is to be found")
	errLate   = errors.New("the time limit has passed")
)

// blackBox is one such search.
type blackBox struct {
	examiner
	rng      *rand.Rand
	deadline time.Time // zero if there is none
	worst    trial
	attempts int
	faults   int
}

// runBlackBox is [Run] for a goal with an algorithm. The time limit is looked at between
// answers, so that a slow answer is told from a search that is over.
func runBlackBox(ctx context.Context, g Goal, rng *rand.Rand) (Find, error) {
	b := blackBox{examiner: newExaminer(ctx, g), rng: rng}
	b.restartClock()
	err := b.search()
	stopped := errors.Is(err, errLate)
	if err != nil && !stopped && !errors.Is(err, errEnough) {
		return Find{}, err
	}
	if b.worst.problem == nil {
		return Find{}, fmt.Errorf("no feasible instance within %d evaluations; raise the budget", g.Budget)
	}
	if b.worst.outcome.Status == algorithm.Unsupported {
		return Find{Problem: b.worst.problem, Outcome: b.worst.outcome, Spent: b.spent, Stopped: stopped}, nil
	}
	spent := b.spent
	b.restartClock()
	if err := b.shrink(); errors.Is(err, errLate) {
		stopped = true
	} else if err != nil {
		return Find{}, err
	}
	return Find{Problem: b.worst.problem, Ratio: b.worst.ratio, Outcome: b.worst.outcome, Spent: spent, Stopped: stopped}, nil
}

func (b *blackBox) restartClock() {
	if b.Timeout > 0 {
		b.deadline = time.Now().Add(b.Timeout)
	}
}

// tryInTime is try, until the deadline. There is always time for a first answer.
func (b *blackBox) tryInTime(c candidate) (trial, error) {
	if b.spent > 0 && !b.deadline.IsZero() && time.Now().After(b.deadline) {
		return trial{}, errLate
	}
	return b.try(c)
}

func (b *blackBox) search() error {
	for share := 0.0; ; share = float64(b.spent) / float64(b.Budget) {
		var err error
		switch {
		case share < drawUntil:
			_, err = b.evaluate(b.draw(drawnCosts[b.rng.IntN(len(drawnCosts))]))
		case b.worst.outcome.Status == algorithm.Unsupported:
			return errEnough
		case share < restartUntil || b.worst.ratio.IsZero():
			err = b.walk(b.draw(gene{1, maxCost}))
		default:
			err = b.walk(b.worst.candidate)
		}
		if err != nil {
			return err
		}
	}
}

// evaluate returns a candidate's trial, and remembers the worst.
func (b *blackBox) evaluate(c candidate) (trial, error) {
	if b.attempts++; b.spent >= b.Budget || b.attempts/attemptsPerAnswer > b.Budget {
		return trial{}, errEnough
	}
	t, err := b.tryInTime(c)
	if err != nil || t.problem == nil {
		return t, err
	}
	if t.severity() == 0 && slices.Max(c.cost) > maxCost {
		return trial{}, nil
	}
	if b.worst.problem == nil || b.worst.outcome.Status == algorithm.Unsupported || t.worseThan(b.worst) {
		b.worst = t
	}
	if t.severity() > 0 {
		b.faults++
	}
	if t.outcome.Status == algorithm.Infeasible || b.faults >= maxFaults {
		return t, errEnough
	}
	return t, nil
}

// drawnCosts are the ranges of a draw's costs: from all ties to none.
var drawnCosts = []gene{{1, 1}, {0, 2}, {1, 3}, {0, 10}, {1, 10}, {1, 100}, {1, maxCost}, {0, hugeCost}}

// draw returns a random candidate. Each kind of gene keeps to a random lower part of its
// range, so that dense and sparse instances, and many and few ties, all occur.
func (b *blackBox) draw(costs gene) candidate {
	l := b.spelling.layout(b.Size)
	c := candidate{l, make(genome, l.len()), make([]int, l.n)}
	narrowed := map[gene]gene{}
	for i := range c.genes {
		kind := l.gene(i)
		if _, ok := narrowed[kind]; !ok {
			narrowed[kind] = gene{kind.lo, max(kind.random(b.rng), kind.random(b.rng))}
		}
		c.genes[i] = narrowed[kind].random(b.rng)
	}
	spread := b.rng.IntN(2) == 0
	for e := range c.cost {
		if c.cost[e] = costs.random(b.rng); spread {
			c.cost[e] = max(c.cost[e]>>b.rng.IntN(8), costs.lo)
		}
	}
	return c
}

// walk is one run of threshold accepting (Dueck and Scheuer).
func (b *blackBox) walk(start candidate) error {
	current, err := b.evaluate(start)
	if err != nil || current.ratio.IsZero() {
		return err
	}
	length := min(rivalWalk, b.Budget/8+1)
	peak, stale := current.ratio, 0
	for step := 0; step < length && stale < rivalPatience; step++ {
		next, err := b.evaluate(b.neighbour(current))
		if err != nil {
			return err
		}
		loss := float64(rivalTemperature * b.rng.Float64() * float64(length-step) / float64(length))
		if !next.ratio.IsZero() && next.ratio.Float64() >= current.ratio.Float64()*(1-loss) {
			current = next
		}
		if stale++; peak.Less(next.ratio) {
			peak, stale = next.ratio, 0
		}
	}
	return nil
}
