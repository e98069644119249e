package algorithm

// Two algorithms for subset cover whose factor is F, the most sets that hold a member.

import (
	"context"
	"fmt"
	"slices"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// frequency returns F, given a row for each member.
func frequency(m *solver.Model) rat.Rat {
	most := 1
	for _, row := range m.Rows {
		most = max(most, len(row.Cols))
	}
	return rat.Int(int64(most))
}

// localRatio is the linear-time algorithm of Bar-Yehuda and Even (1981). For each member
// in turn that is still uncovered, it takes the set of least remaining cost that holds
// it, the lowest among equals, and subtracts that cost from all the sets that hold it.
func localRatio(_ context.Context, p solver.Problem) (Answer, error) {
	m, err := textbookRows(p)
	if err != nil {
		return Answer{}, err
	}
	x, remaining := make([]rat.Rat, len(m.Cost)), slices.Clone(m.Cost)
	for _, member := range m.Rows {
		if slices.ContainsFunc(member.Cols, func(j int32) bool { return !x[j].IsZero() }) {
			continue
		}
		cheapest := slices.MinFunc(member.Cols, func(i, j int32) int { return remaining[i].Cmp(remaining[j]) })
		x[cheapest] = rat.Int(1)
		paid := remaining[cheapest]
		for _, j := range member.Cols {
			remaining[j] = remaining[j].Sub(paid)
		}
	}
	return Answer{x, new(frequency(m))}, nil
}

// roundLP takes the sets with x ≥ 1/F in an optimum of the textbook LP (Hochbaum, 1982).
// It always uses the embedded engine, since the optimal vertex decides the answer.
func roundLP(ctx context.Context, p solver.Problem) (Answer, error) {
	m, err := textbookRows(p)
	if err != nil {
		return Answer{}, err
	}
	engine, err := lpbound.Open("embedded")
	if err != nil {
		return Answer{}, err
	}
	f := frequency(m)
	lp, err := lpbound.Relax(ctx, m, lpbound.Options{Engine: engine})
	if err != nil {
		return Answer{}, err
	}
	if lp.Status != lpbound.Optimal {
		return Answer{}, fmt.Errorf("%w: the LP was not solved: %s", solver.ErrTooLarge, lp.Note)
	}
	one, x := rat.Int(1), make([]rat.Rat, len(m.Cost))
	for j, share := range lp.X {
		if !share.Mul(f).Less(one) {
			x[j] = one
		}
	}
	return Answer{x, &f}, nil
}
