package lpbound

// The root of branch and cut, and the division of work between the tree, which proves,
// and the heuristics, which improve.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lu"
	"pdcover/rat"
)

const (
	// rootShare is the part of a limit after which the root LP makes way for solutions.
	rootShare = 0.5
	// rootEstimateShare replaces lpEstimateShare, since the root needs no exact optimum.
	rootEstimateShare = 0.8
	// hopeless is the number of fractional columns at the root from which the tree is
	// unlikely to end, or to raise the bound by much.
	hopeless = 150
	// For each unit of work in the tree the heuristics get so much: where the tree is
	// hopeless, and elsewhere.
	largeRatio, smallRatio = 4, 0.15
	// slowCredit is the work that the heuristics get before a slow root LP goes on.
	slowCredit = 20 * effort.PerSecond
	// smallTree is the work up to which the tree runs alone. Most searches end within it.
	smallTree = effort.PerSecond / 50
)

// solveRoot bounds the optimum by the LP with its cuts, and rounds the LP's point. If
// the LP is slow, it improves that solution before the tree goes on with the LP.
func (s *search) solveRoot(ctx context.Context) error {
	s.thorough = s.model.Guess == nil
	if s.estimateShare = rootEstimateShare; s.nested {
		s.estimateShare = 0
	}
	phase, cancel := effort.Share(ctx, rootShare)
	defer cancel()
	s.strengthen = s.roundingCuts
	s.enough = s.tailingOff()
	err := s.approximate(phase)
	s.strengthen = nil
	s.root.bound = s.floatBound
	s.report(ctx)
	slow := err != nil && phase.Err() != nil || errors.Is(err, lu.ErrFill)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && !slow:
		return err
	case s.guide == nil || s.nested:
		return nil
	}
	if err := s.roundByProblem(ctx); err != nil {
		return err
	}
	s.blockSize = firstBlock
	s.random = rand.New(rand.NewPCG(1, 1))
	s.neighbourhoods = neighbourhoods{removed: firstRemoved}
	if s.ratio = smallRatio; slow || len(s.fractional(s.guide)) >= hopeless {
		s.ratio = largeRatio
	}
	if !slow {
		return nil
	}
	if err := s.round(ctx, s.guide, false); err != nil {
		return err
	}
	s.neighbourhoods.credit = slowCredit
	return s.interleave(ctx)
}

// A guided problem can make a solution from a point near the LP optimum of its integer
// model. That serves models with continuous columns, which cannot simply be rounded.
type guided interface {
	// Round returns a feasible solution, or nil.
	Round(ctx context.Context, point []float64) []rat.Rat
}

func (s *search) roundByProblem(ctx context.Context) error {
	p, ok := s.problem.(guided)
	if !ok {
		return nil
	}
	x := p.Round(ctx, s.clamp(s.guide))
	if x == nil {
		return nil
	}
	if err := s.problem.Feasible(x); err != nil {
		return fmt.Errorf("a rounded solution fails the problem's own check: %w", err)
	}
	s.acceptSolution(ctx, x, s.problem.Objective(x))
	return nil
}

// tailingOff returns a function that reports the bound after each round of cuts, and
// says when the last rounds have added too little to what the earlier ones did. Rows that
// a model needs are always sought.
func (s *search) tailingOff() func(context.Context) bool {
	const rounds, little = 3, 0.01
	var bounds []float64
	return func(ctx context.Context) bool {
		s.root.bound = s.floatBound
		s.report(ctx)
		bounds = append(bounds, s.floatBound)
		last := len(bounds) - 1
		return s.root.bound > s.best.target || s.model.Separate == nil && last > rounds &&
			bounds[last]-bounds[last-rounds] < little*(bounds[last]-bounds[0])
	}
}

// early reports whether the tree may yet end too soon for the heuristics to pay.
func (s *search) early() bool { return s.ratio < largeRatio && s.work() < smallTree }

// wantsDive reports whether to dive from a node that is about to be split. Dives come
// at the root of a hopeless tree, and then at ever longer intervals.
func (s *search) wantsDive() bool {
	if s.nested || s.work() < s.nextDive || s.early() {
		return false
	}
	const interval = 8
	s.nextDive = interval * s.work()
	return true
}

// interleave gives the methods for covering programs their turn: a round of blocks when
// one is due, and to the neighbourhoods their share of the other work since the last call.
func (s *search) interleave(ctx context.Context) error {
	if s.ratio == 0 || s.early() || !s.covering || s.mixed || s.best.x == nil {
		return nil
	}
	s.neighbourhoods.credit += int(s.ratio * float64(s.work()-s.credited))
	for s.blockSize > 0 && !s.best.excludes(s.floor) {
		promising, err := s.boundByBlocks(ctx, s.blockSize)
		if err != nil {
			return err
		}
		if s.blockSize = int(blockGrowth * float64(s.blockSize)); !promising {
			s.blockSize = 0
		}
	}
	err := s.improve(ctx)
	s.credited = s.work()
	return err
}

// work returns most of what the search has spent. It steers, and limits nothing.
func (s *search) work() int { return s.spent + s.simplex.Work() }

// report tells the context's watcher of the bracket.
func (s *search) report(ctx context.Context) {
	if s.best.known && !s.nested {
		effort.Report(ctx, s.openBound(), s.best.value)
	}
}
