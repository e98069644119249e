package lpbound

// Diving: round some fractional columns up for good, solve the LP again, and repeat
// until its point is an integer one. Raising a column of a covering program keeps it
// feasible, so there is no backtracking. Columns are taken in batches, which keeps a
// dive to about diveSteps·log n solves.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pdcover/rat"
)

// One step of a dive rounds one in diveSteps of the fractional columns, or one of them.
const diveSteps = 25

// dive starts from the solved node n, and then restores its bounds and its basis. It
// returns false if a better solution has left a column of the node no value.
func (s *search) dive(ctx context.Context, n *node) (open bool, err error) {
	s.remember(n)
	err = s.descend(ctx, &node{parent: n, bound: n.bound})
	return s.enter(n), err
}

func (s *search) descend(ctx context.Context, below *node) error {
	// A general integer column may be raised many times.
	for range len(s.float.Cost) + diveSteps {
		x := s.simplex.X()
		fractional := s.fractional(x)
		if len(fractional) == 0 {
			if s.mixed {
				_, _, err := s.settle(ctx, below)
				return err
			}
			return s.repair(ctx, s.rounded(x, math.Round), x)
		}
		lack := func(j int32) float64 { return math.Ceil(x[j]) - x[j] }
		slices.SortFunc(fractional, func(a, b int32) int { return cmp.Or(cmp.Compare(lack(a), lack(b)), int(a-b)) })
		for _, j := range s.apart(fractional, 1+len(fractional)/diveSteps) {
			s.apply(change{j, false, rat.Int(int64(math.Ceil(x[j])))})
		}
		if solved, err := s.solveNode(ctx, below); !solved {
			return err
		}
	}
	return nil
}

// apart returns those of the first count columns that share no row with an earlier one,
// which may make them needless.
func (s *search) apart(columns []int32, count int) (chosen []int32) {
	byColumn := s.columns()
	served := make([]bool, len(s.pool))
	for _, j := range columns[:count] {
		if !slices.ContainsFunc(byColumn[j], func(e entry) bool { return served[e.row] }) {
			chosen = append(chosen, j)
			for _, e := range byColumn[j] {
				served[e.row] = s.pool[e.row].slot >= 0
			}
		}
	}
	return chosen
}
