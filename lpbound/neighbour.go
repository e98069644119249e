package lpbound

// Large-neighbourhood search (Shaw, 1998) for programs whose columns are all integers
// and whose coefficients are not negative. A step takes some related columns out of the
// best solution, and covers the rows that this leaves short at the least cost, by a
// branch and cut of limited work. The neighbourhood grows while those searches finish,
// and shrinks when they do not.

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// firstRemoved is the number of columns that the first step takes out. A solution
	// must have twice as many for the steps to be much easier than the whole.
	firstRemoved = 12
	// stepWork limits the search of one step.
	stepWork = effort.PerSecond / 100
	// candidatesPerRemoved limits the columns that may come in, for each taken out.
	candidatesPerRemoved = 8
	// inUse is the value from which a column of the LP's point links its rows.
	inUse = 0.01
)

// neighbourhoods is the state of the search between its steps.
type neighbourhoods struct {
	random  *rand.Rand
	removed int
	// guide is a point near the LP's optimum.
	guide []float64
	// credit is the work that the steps may still take.
	credit int
}

// improve makes steps while there is credit. A step that succeeds earns more.
func (s *search) improve(ctx context.Context) error {
	const reward = 10 * stepWork
	for nb := &s.neighbourhoods; nb.credit > 0; {
		before, value := s.work(), s.best.value
		if err := s.step(ctx); err != nil {
			return err
		}
		if nb.credit -= s.work() - before; s.best.value.Less(value) {
			nb.credit = max(nb.credit, reward)
		}
	}
	return nil
}

func (s *search) step(ctx context.Context) error {
	nb := &s.neighbourhoods
	var support []int32
	for j, v := range s.best.x {
		if !v.IsZero() {
			support = append(support, int32(j))
		}
	}
	if len(support) < 2*firstRemoved || !s.covering || s.mixed {
		nb.credit = 0
		return nil
	}
	base := slices.Clone(s.best.x)
	var saved rat.Rat
	removed := s.related(support, min(nb.removed, len(support)*2/3))
	for _, j := range removed {
		saved = saved.Add(s.model.Cost[j].Mul(base[j]))
		base[j] = rat.Rat{}
	}
	sub, columns := s.remainder(base, removed)
	if err := s.spend(ctx, 4*len(base)); err != nil {
		return err
	}
	x, finished, err := s.solveRemainder(ctx, sub, saved)
	if err != nil {
		return err
	}
	if !finished {
		nb.removed = max(len(removed)*4/5, firstRemoved/2)
	} else if x == nil {
		nb.removed = len(removed) + 1 + len(removed)/16
	}
	if x == nil {
		return nil
	}
	for k, j := range columns {
		base[j] = base[j].Add(x[k])
	}
	return s.try(ctx, base)
}

// related returns count of the columns in use, breadth first from a random one at which
// the best solution exceeds the guide, if a few draws find one.
func (s *search) related(support []int32, count int) (removed []int32) {
	const draws = 8
	nb, columns := &s.neighbourhoods, s.columns()
	seen, seenRow := make([]bool, len(columns)), make([]bool, len(s.pool))
	var queue []int32
	visit := func(j int32) {
		if !seen[j] && len(removed) < count && (nb.guide[j] > inUse || !s.best.x[j].IsZero()) {
			seen[j], queue = true, append(queue, j)
			if !s.best.x[j].IsZero() {
				removed = append(removed, j)
			}
		}
	}
	for next := 0; len(removed) < count; next++ {
		for draw := 0; next == len(queue); draw++ {
			if j := support[nb.random.IntN(len(support))]; draw >= draws || nb.guide[j] < s.best.x[j].Float64()-inUse {
				visit(j)
			}
		}
		column := columns[queue[next]]
		for _, k := range nb.random.Perm(len(column)) {
			if i := column[k].row; !seenRow[i] && s.matters(i) && len(removed) < count {
				seenRow[i] = true
				cols := s.pool[i].float.Cols
				first := nb.random.IntN(len(cols))
				for _, j := range slices.Concat(cols[first:], cols[:first]) {
					visit(j)
				}
				s.spent += len(cols)
			}
		}
	}
	return removed
}

// matters reports whether a row of the pool is more than a cut that has been retired.
func (s *search) matters(i int32) bool {
	return int(i) < len(s.model.Rows) || s.pool[i].slot >= 0 || s.model.Separate != nil
}

// remainder returns the program of covering what base leaves short, and its columns: the
// removed ones, and the others that are in most use by the guide or else cheapest.
func (s *search) remainder(base []rat.Rat, removed []int32) (*solver.Model, []int32) {
	var short []solver.Row
	columns := slices.Clone(removed)
	seenRow, supply := make([]bool, len(s.pool)), make([]float64, len(base))
	for _, j := range removed {
		supply[j] = 1
	}
	for _, j := range removed {
		for _, e := range s.columns()[j] {
			if seenRow[e.row] || !s.matters(e.row) {
				continue
			}
			seenRow[e.row] = true
			p := &s.pool[e.row]
			row := p.exact
			s.spent += 4 * len(row.Cols)
			if row.RHS = row.RHS.Sub(row.Activity(base)); row.RHS.Sign() <= 0 {
				continue
			}
			short = append(short, row)
			for k, j := range row.Cols {
				if a := p.float.Coefs[k]; a > 0 && (s.upper[j].Sign() < 0 || base[j].Less(s.upper[j])) {
					if supply[j] == 0 {
						columns = append(columns, j)
					}
					supply[j] += a
				}
			}
		}
	}
	guide, cost := s.neighbourhoods.guide, s.float.Cost
	slices.SortFunc(columns[len(removed):], func(a, b int32) int {
		return cmp.Or(cmp.Compare(max(guide[b], inUse), max(guide[a], inUse)), cmp.Compare(cost[a]/supply[a], cost[b]/supply[b]), int(a-b))
	})
	columns = columns[:min(len(columns), (1+candidatesPerRemoved)*len(removed))]
	return s.restricted(short, base, columns), columns
}

// restricted returns the model of the given rows, in what some columns add to base.
func (s *search) restricted(rows []solver.Row, base []rat.Rat, columns []int32) *solver.Model {
	sub := new(solver.Model)
	place := make([]int32, len(base)) // counted from 1
	for k, j := range columns {
		place[j] = int32(k + 1)
		upper := s.upper[j]
		if upper.Sign() >= 0 {
			upper = upper.Sub(base[j])
		}
		sub.Cost, sub.Upper = append(sub.Cost, s.model.Cost[j]), append(sub.Upper, upper)
	}
	for _, row := range rows {
		part := solver.Row{RHS: row.RHS}
		for k, j := range row.Cols {
			if place[j] > 0 {
				part.Cols, part.Coefs = append(part.Cols, place[j]-1), append(part.Coefs, row.Coef(k))
			}
		}
		sub.Rows = append(sub.Rows, part)
	}
	return sub
}

// solveRemainder returns a solution that costs less than cutoff, or nil, and reports
// whether there is no better one.
func (s *search) solveRemainder(ctx context.Context, model *solver.Model, cutoff rat.Rat) (x []rat.Rat, finished bool, _ error) {
	limited, cancel := effort.Limit(effort.Watch(ctx, nil), stepWork)
	defer cancel()
	sub, err := newSearch(model, embedded)
	if err != nil {
		return nil, false, err
	}
	defer sub.simplex.Release()
	sub.nested = true
	sub.setCutoff(cutoff)
	if finished = sub.run(limited) == nil; finished {
		s.spent += sub.work()
	} else {
		s.spent += stepWork
	}
	return sub.best.x, finished, ctx.Err()
}
