package multicut

import (
	"cmp"
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

const (
	// maxEntries bounds the total length of a list of paths: a model's first rows,
	// those of one round of separation, or those that Compact writes out.
	maxEntries = 1 << 20
	// A round returns at most minNewRows rows, and one for each edgesPerRow edges. Paths
	// overlap, so most violated ones are mended along with the worst.
	minNewRows, edgesPerRow = 200, 10
	// pairWork is about the work of measuring and sorting one path.
	pairWork = 20
	// guessTolerance is well above the rounding error of an LP engine, so that
	// Guess does not return a row that the LP already has.
	guessTolerance = 1e-6
)

// Truncated returns the LP that asks for length 1 on the path of each pair: the
// truncation has no other row of positive rank. Separation takes linear time.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	t := p.tree()
	model := &solver.Model{
		Cost: p.Cost,
		Guess: func(ctx context.Context, x []float64) []solver.Row {
			if effort.Of(ctx).Spend(pairWork*len(t.routes)) != nil {
				return nil
			}
			return shortPaths(t, func(e int32) number.Float { return number.Float(x[e]) }, 1-guessTolerance)
		},
		Separate: func(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
			if err := effort.Of(ctx).Spend(pairWork * len(t.routes)); err != nil {
				return nil, err
			}
			return shortPaths(t, func(e int32) rat.Rat { return x[e] }, rat.Int(1)), nil
		},
	}
	if run != nil {
		raised := make([]route, len(run.Raises))
		for i, r := range run.Raises {
			raised[i] = t.routes[r.System]
		}
		model.Rows = t.rows(raised)
	}
	return model, nil
}

// Natural returns the textbook relaxation, which is the truncated LP.
func (p *Problem) Natural() (*solver.Model, error) { return p.Truncated(nil) }

// shortPaths returns the shortest of the paths whose length is below the limit.
func shortPaths[T number.Number[T]](t *tree, x func(e int32) T, limit T) []solver.Row {
	distance := make([]T, len(t.depth)) // from the root
	for v := 1; v < len(distance); v++ {
		distance[v] = distance[t.Parent[v]].Add(x(t.Edge[v]))
	}
	type shortPath struct {
		route
		length float64
	}
	var found []shortPath
	for _, r := range t.routes {
		length := distance[r.ends[0]].Sub(distance[r.top]).Add(distance[r.ends[1]].Sub(distance[r.top]))
		if length.Cmp(limit) < 0 {
			found = append(found, shortPath{r, length.Float64()})
		}
	}
	slices.SortFunc(found, func(a, b shortPath) int {
		return cmp.Or(cmp.Compare(a.length, b.length), t.length(a.route)-t.length(b.route), slices.Compare(a.ends[:], b.ends[:]))
	})
	worst := make([]route, min(len(found), minNewRows+len(t.depth)/edgesPerRow))
	for i := range worst {
		worst[i] = found[i].route
	}
	return t.rows(worst)
}

// rows returns the rows of the routes, and stops once they have maxEntries.
func (t *tree) rows(routes []route) []solver.Row {
	var rows []solver.Row
	for entries := 0; len(rows) < len(routes) && entries < maxEntries; {
		path := t.path(routes[len(rows)])
		slices.Sort(path)
		rows = append(rows, solver.Row{Cols: path, RHS: rat.Int(1)})
		entries = entries + len(path)
	}
	return rows
}

// Compact returns the integer program with a row for the path of each pair. If
// the paths have more than 2²⁰ edges in all, it returns one of linear size, whose
// further columns are the distances of the vertices from the root.
func (p *Problem) Compact() (*solver.Model, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	t := p.tree()
	entries := 0
	for _, r := range t.routes {
		entries += t.length(r)
	}
	if entries > maxEntries {
		return distanceModel(t, p.Cost), nil
	}
	return &solver.Model{Cost: p.Cost, Upper: slices.Repeat(rat.Ints(1), p.Size()), Rows: t.rows(t.routes)}, nil
}

// distanceModel has d_v ≤ d_u + x_e for each edge e from u down to v, and
// d_s + d_t − 2·d_top ≥ 1 for each pair.
func distanceModel(t *tree, cost []rat.Rat) *solver.Model {
	edges, vertices := len(cost), len(t.depth)
	model := &solver.Model{
		Cost:       slices.Concat(cost, make([]rat.Rat, vertices)),
		Upper:      slices.Concat(slices.Repeat(rat.Ints(1), edges), slices.Repeat(rat.Ints(-1), vertices)),
		Continuous: slices.Concat(make([]bool, edges), slices.Repeat([]bool{true}, vertices)),
		Decode:     func(x []rat.Rat) []rat.Rat { return slices.Clone(x[:edges]) },
	}
	d := func(v int32) int32 { return int32(edges) + v }
	step, oneLeg, twoLegs := rat.Ints(1, 1, -1), rat.Ints(-1, 1), rat.Ints(-2, 1, 1)
	for v := int32(1); int(v) < vertices; v++ {
		model.Rows = append(model.Rows, solver.Row{Cols: []int32{t.Edge[v], d(t.Parent[v]), d(v)}, Coefs: step})
	}
	for _, r := range t.routes {
		first, second := min(r.ends[0], r.ends[1]), max(r.ends[0], r.ends[1])
		row := solver.Row{Cols: []int32{d(r.top), d(first), d(second)}, Coefs: twoLegs, RHS: rat.Int(1)}
		if first == r.top {
			row.Cols, row.Coefs = row.Cols[1:], oneLeg
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}
