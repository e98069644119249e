package setcover

import (
	"context"
	"fmt"
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Limits of the truncated LP. Its rows are dense, and separating them is NP-hard.
const (
	// maxModelEntries bounds the sets, and the greedy's rows times the columns.
	maxModelEntries = 1 << 21
	// provableColumns is the size up to which a model gets the large budget. A larger
	// one is proved only if it is easy, and should otherwise end soon with a lower bound.
	provableColumns = 64
	// Steps of search that all separations of one model may take together.
	largeBudget, smallBudget = 1 << 31, 1 << 25
	// guessSlack is the violation below which a rounded x may well be feasible.
	guessSlack = 1e-6
)

// Truncated returns the truncated LP. For the set U of members that some chosen sets
// leave uncovered, it has the row Σⱼ |Tⱼ ∩ U|·xⱼ ≥ |U|.
//
// Sets that a symmetry exchanges share one column, which Decode expands. Separate gives
// up with [solver.ErrTooLarge] after a fixed number of steps.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	if err := p.coverable(); err != nil {
		return nil, err
	}
	tooLarge := fmt.Errorf("%w: the truncated LP would start with more than %d entries", solver.ErrTooLarge, maxModelEntries)
	if len(p.Sets)+csr.Entries(p.Sets) > maxModelEntries {
		return nil, tooLarge
	}
	t := &truncation{sets: csr.Distinct(p.Sets), budget: largeBudget}
	t.owners = csr.Transpose(t.sets, p.Elements)
	t.class, t.columns = classes(p.Cost, t.sets, t.owners)
	if t.columns > provableColumns {
		t.budget = smallBudget
	}
	m := &solver.Model{Cost: make([]rat.Rat, t.columns), Guess: t.guess, Separate: t.separate}
	for j, c := range p.Cost {
		m.Cost[t.class[j]] = m.Cost[t.class[j]].Add(c)
	}
	if t.columns < len(p.Sets) {
		m.Decode = func(z []rat.Rat) []rat.Rat { return expand(t.class, z) }
	}
	if run == nil {
		return m, nil
	}
	if len(run.Raises)*max(t.columns, p.Elements) > maxModelEntries {
		return nil, tooLarge
	}
	covered, step := make([]bool, p.Elements), 0
	for _, raise := range run.Raises {
		for ; step < raise.Step; step++ {
			for _, i := range t.sets[run.Order[step]] {
				covered[i] = true
			}
		}
		m.Rows = t.appendRow(m.Rows, func(i int32) bool { return !covered[i] })
	}
	return m, nil
}

// truncation is the state of one model.
type truncation struct {
	sets    [][]int32
	owners  csr.Lists // the sets of each member
	class   []int32   // each set's column
	columns int
	budget  int
}

func expand[T any](class []int32, z []T) []T {
	x := make([]T, len(class))
	for j, c := range class {
		x[j] = z[c]
	}
	return x
}

// appendRow adds the row of the uncovered members, unless it is there.
func (t *truncation) appendRow(rows []solver.Row, uncovered func(i int32) bool) []solver.Row {
	coefs, rank := make([]int64, t.columns), int64(0)
	for i := range int32(t.owners.Len()) {
		if uncovered(i) {
			rank++
			for _, j := range t.owners.At(i) {
				coefs[t.class[j]]++
			}
		}
	}
	row := solver.Row{RHS: rat.Int(rank)}
	for c, a := range coefs {
		if a > 0 {
			row.Cols, row.Coefs = append(row.Cols, int32(c)), append(row.Coefs, rat.Int(a))
		}
	}
	if slices.ContainsFunc(rows, func(r solver.Row) bool {
		return r.RHS.Equal(row.RHS) && slices.Equal(r.Cols, row.Cols) && slices.EqualFunc(r.Coefs, row.Coefs, rat.Rat.Equal)
	}) {
		return rows
	}
	return append(rows, row)
}

// unit returns the integer that stands for a surplus of 1. A surplus is capped at the
// number of members, which all deficits together cannot outweigh, so sums fit an int64.
func (t *truncation) unit() int64 {
	m := int64(t.owners.Len() + 1)
	return min(1<<62/(m*m), 1<<40)
}

func (t *truncation) guess(ctx context.Context, z []float64) []solver.Row {
	x, unit := expand(t.class, z), float64(t.unit())
	surplus := make([]int64, t.owners.Len())
	for i := range surplus {
		cover := -1.0
		for _, j := range t.owners.At(int32(i)) {
			cover += x[j]
		}
		if math.Abs(cover) > guessSlack {
			surplus[i] = int64(min(cover, float64(len(surplus))) * unit)
		}
	}
	s := t.newSearch(ctx, surplus, nil)
	s.below = -int64(guessSlack * unit)
	s.explore()
	return s.rows
}

func (t *truncation) separate(ctx context.Context, z []rat.Rat) ([]solver.Row, error) {
	x, unit := expand(t.class, z), rat.Int(t.unit())
	exact, surplus := make([]rat.Rat, t.owners.Len()), make([]int64, t.owners.Len())
	for i := range surplus {
		exact[i] = solver.Row{Cols: t.owners.At(int32(i))}.Activity(x).Sub(rat.Int(1))
		// Rounded down, so that the search overlooks no violated row.
		surplus[i], _ = rat.Min(exact[i], rat.Int(int64(len(surplus)))).Mul(unit).Floor().Int64()
	}
	s := t.newSearch(ctx, surplus, exact)
	switch complete := s.explore(); {
	case complete || len(s.rows) > 0:
		return s.rows, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("%w: separation is NP-hard, and its search on %d sets reached the limit", solver.ErrTooLarge, len(t.sets))
}
