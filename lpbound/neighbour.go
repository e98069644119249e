package lpbound

// Large-neighbourhood search (Shaw, 1998) for programs whose columns are all integers
// and whose coefficients are not negative. A step takes some related columns out of the
// best solution, and covers the rows that this leaves short at the least cost, by a
// branch and cut of limited work. The neighbourhood grows while those searches finish,
// and shrinks when they do not.

import (
	"cmp"
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// firstRemoved is the number of columns that the first step takes out. A solution
	// must have twice as many for the steps to be much easier than the whole.
	firstRemoved = 12
	// shrinkage is the factor on that number after a search that did not finish.
	shrinkage = 0.85
	// stepWork limits the search of one step.
	stepWork = effort.PerSecond / 100
	// candidatesPerRemoved limits the columns that may come in, for each taken out.
	candidatesPerRemoved = 8
	// inUse is the value from which a column of the LP's point links its rows.
	inUse = 0.01
)

// neighbourhoods is the state of the search between its steps.
type neighbourhoods struct {
	removed float64
	// credit is the work that the steps may still take.
	credit int
}

// improve makes steps while there is credit. A step that succeeds earns more.
func (s *search) improve(ctx context.Context) error {
	const reward = 10 * stepWork
	for nb := &s.neighbourhoods; nb.credit > 0 && !s.best.excludes(s.floor); {
		before := s.work()
		value := s.best.value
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
	if len(support) < 2*firstRemoved {
		nb.credit = 0
		return nil
	}
	base := slices.Clone(s.best.x)
	var saved rat.Rat
	removed := s.related(support, int(min(nb.removed, float64(len(support)*2/3))))
	for _, j := range removed {
		saved = saved.Add(s.model.Cost[j].Mul(base[j]))
		base[j] = rat.Rat{}
	}
	sub, columns := s.remainder(base, removed)
	if err := s.spend(ctx, 4*len(base)); err != nil {
		return err
	}
	found, finished, err := s.solveNested(ctx, sub, saved, stepWork)
	if err != nil {
		return err
	}
	if size := float64(len(removed)); !finished {
		nb.removed = max(shrinkage*min(nb.removed, size+1), firstRemoved/2)
	} else if found.X == nil {
		// It about doubles in a sweep of failures over the solution.
		nb.removed += min(size*size/float64(len(support)), size/10)
	}
	if found.X == nil {
		return ctx.Err()
	}
	for k, j := range columns {
		base[j] = base[j].Add(found.X[k])
	}
	return s.try(ctx, base)
}

// related returns count of the columns in use, breadth first from a random one at which
// the best solution exceeds the guide, if a few draws find one.
func (s *search) related(support []int32, count int) (removed []int32) {
	const draws = 8
	columns := s.columns()
	seen := make([]bool, len(columns))
	seenRow := make([]bool, len(s.pool))
	var queue []int32
	visit := func(j int32) {
		if !seen[j] && len(removed) < count && (s.guide[j] > inUse || !s.best.x[j].IsZero()) {
			seen[j] = true
			queue = append(queue, j)
			if !s.best.x[j].IsZero() {
				removed = append(removed, j)
			}
		}
	}
	for next := 0; len(removed) < count; next++ {
		for draw := 0; next == len(queue); draw++ {
			if j := support[s.random.IntN(len(support))]; draw >= draws || s.guide[j] < s.best.x[j].Float64()-inUse {
				visit(j)
			}
		}
		column := columns[queue[next]]
		for _, k := range s.random.Perm(len(column)) {
			if i := column[k].row; !seenRow[i] && s.matters(i) && len(removed) < count {
				seenRow[i] = true
				cols := s.pool[i].float.Cols
				first := s.random.IntN(len(cols))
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
	seenRow := make([]bool, len(s.pool))
	supply := make([]float64, len(base))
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
	guide, cost := s.guide, s.float.Cost
	slices.SortFunc(columns[len(removed):], func(a, b int32) int {
		return cmp.Or(cmp.Compare(max(guide[b], inUse), max(guide[a], inUse)), cmp.Compare(cost[a]/supply[a], cost[b]/supply[b]), int(a-b))
	})
	columns = columns[:min(len(columns), (1+candidatesPerRemoved)*len(removed))]
	return s.restricted(short, base, columns), columns
}

// restricted returns the model of the given rows, in what some columns add to base,
// which may be nil.
func (s *search) restricted(rows []solver.Row, base []rat.Rat, columns []int32) *solver.Model {
	sub := new(solver.Model)
	place := make(map[int32]int32, len(columns))
	for k, j := range columns {
		place[j] = int32(k)
		upper := s.upper[j]
		if upper.Sign() >= 0 && base != nil {
			upper = upper.Sub(base[j]).Pos()
		}
		sub.Cost = append(sub.Cost, s.model.Cost[j])
		sub.Upper = append(sub.Upper, upper)
	}
	for _, row := range rows {
		part := solver.Row{RHS: row.RHS}
		for k, j := range row.Cols {
			if c, ok := place[j]; ok {
				part.Cols = append(part.Cols, c)
				part.Coefs = append(part.Coefs, row.Coef(k))
			}
		}
		sub.Rows = append(sub.Rows, part)
	}
	return sub
}

// solveNested searches a small model for a solution that costs less than cutoff. It
// returns that or nil, with a bound that is at most cutoff, and reports whether the
// search finished within the given work and the context.
func (s *search) solveNested(ctx context.Context, model *solver.Model, cutoff rat.Rat, work int) (found Result, finished bool, _ error) {
	ctx, cancel := effort.Limit(ctx, int64(work))
	defer cancel()
	sub, err := newSearch(model, embedded)
	if err != nil {
		return Result{}, false, err
	}
	defer sub.simplex.Release()
	sub.nested = true
	sub.setCutoff(cutoff)
	finished = sub.run(ctx) == nil
	s.spent += sub.work()
	if finished {
		return Result{X: sub.best.x, Bound: sub.best.value}, true, nil
	}
	return Result{X: sub.best.x, Bound: sub.openBound()}, false, nil
}
