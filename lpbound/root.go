package lpbound

// The root of branch and cut, and the division of work between the tree, which proves,
// and the heuristics, which improve.

import (
	"context"
	"errors"
	"math/rand/v2"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lu"
)

const (
	// rootShare is the part of a limit after which the root LP makes way for solutions.
	rootShare = 0.5
	// hopeless is the number of fractional columns at the root from which the tree is
	// unlikely to end, or to raise the bound by much.
	hopeless = 150
	// For each unit of work in the tree the heuristics get so much: where the tree is
	// hopeless, and elsewhere.
	largeRatio, smallRatio = 4, 0.15
	// smallTree is the work up to which the tree runs alone. Most searches end within it.
	smallTree = effort.PerSecond / 50
)

// solveRoot bounds the optimum by the LP with its cuts, and rounds the LP's point. If
// the LP is slow, it improves that solution before the tree goes on with the LP.
func (s *search) solveRoot(ctx context.Context) error {
	s.thorough, s.estimated = s.model.Guess == nil, s.nested
	phase, cancel := effort.Share(ctx, rootShare)
	defer cancel()
	err := s.approximate(phase)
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
	s.blockSize = firstBlock
	s.neighbourhoods = neighbourhoods{random: rand.New(rand.NewPCG(1, 1)), removed: firstRemoved}
	if s.ratio = smallRatio; slow || len(s.fractional(s.guide)) >= hopeless {
		s.ratio = largeRatio
	}
	if !slow {
		return nil
	}
	if err := s.round(ctx, s.guide, false); err != nil {
		return err
	}
	s.neighbourhoods.credit = effort.PerSecond
	return s.interleave(ctx)
}

// wantsDive reports whether to dive from a node that is about to be split. Dives come
// at the root of a hopeless tree, and then at ever longer intervals.
func (s *search) wantsDive() bool {
	if s.nested || s.work() < s.nextDive || s.ratio < largeRatio && s.work() < smallTree {
		return false
	}
	const interval = 8
	s.nextDive = interval * s.work()
	return true
}

// interleave gives the methods for covering programs their turn: a round of blocks when
// one is due, and to the neighbourhoods their share of the other work since the last call.
func (s *search) interleave(ctx context.Context) error {
	if s.ratio == 0 || s.work() < smallTree || !s.covering || s.mixed || s.best.x == nil {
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
