package steiner

import (
	"context"
	"slices"

	"pdcover/internal/effort"
	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

const (
	// firstPaths is the number of columns that each terminal has at the start, if it has
	// that many neighbours, and newPaths the most that it adds in one round.
	firstPaths, newPaths = 4, 8
)

// SolveLP solves the LP of [Problem.Truncated] on the terminals alone, which is how package
// lpbound computes it. It returns an optimal x, with an entry for each edge, and its cost; or
// an error and a lower bound. relax solves a model exactly, and returns an optimal point and
// rows with their optimal multipliers.
//
// By the parsimonious property of Goemans and Bertsimas, the LP has the same value on the
// complete graph of the terminals, with their distances as costs. Its columns are paths
// between terminals. SolveLP starts with those between neighbouring Voronoi regions, and adds
// paths that are shorter than the multipliers of the cuts that they cross, until there are none.
func (p *Problem) SolveLP(ctx context.Context,
	relax func(context.Context, *solver.Model) (x []rat.Rat, rows []solver.Row, y []rat.Rat, err error),
) (x []rat.Rat, bound rat.Rat, err error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, bound, err
	}
	lp, err := newTerminalLP(effort.Of(ctx), g, p.Cost)
	if err != nil {
		return nil, bound, err
	}
	var amounts []rat.Rat
	for columns := 0; columns < len(lp.paths); {
		columns = len(lp.paths)
		model, err := lp.model(ctx)
		if err != nil {
			return nil, bound, err
		}
		var rows []solver.Row
		var y []rat.Rat
		if amounts, rows, y, err = relax(ctx, model); err != nil {
			return nil, bound, err
		}
		excess, err := lp.price(effort.Of(ctx), lp.support(rows), y)
		if err != nil {
			return nil, bound, err
		}
		// No path is needed more than once, so each can lower the value by its excess at most.
		bound = rat.Max(bound, rat.Sum(y).Sub(excess))
	}
	x = make([]rat.Rat, p.Size())
	for i, amount := range amounts {
		for _, e := range lp.paths[i] {
			x[e] = x[e].Add(amount)
		}
	}
	return x, bound, nil
}

// terminalLP is the cut LP on some paths between terminals. Its vertices are the terminals'
// places in their list.
type terminalLP struct {
	cutPool
	search    *search[rat.Rat]
	terminals []int32
	place     []int32   // of each vertex of the graph, or None
	paths     [][]int32 // the edges of each column
	lengths   []rat.Rat
}

func newTerminalLP(meter effort.Meter, g *graph.Graph, cost []rat.Rat) (*terminalLP, error) {
	groups := terminalGroups(g)
	lp := &terminalLP{terminals: slices.Concat(groups...), place: slices.Repeat([]int32{graph.None}, g.Len())}
	for i, t := range lp.terminals {
		lp.place[t] = int32(i)
	}
	lp.cutPool = newCutPool(groups)
	regions, err := newVoronoi(meter, g, cost, lp.terminals)
	if err != nil {
		return nil, err
	}
	lp.search = regions.search

	// Kruskal's algorithm picks paths that join all that can be joined. The clusters that it
	// forms are the greedy's moats, which are good first cuts.
	parts := unionfind.New(len(lp.terminals))
	members := make([][]int32, len(lp.terminals))
	for i := range members {
		members[i] = []int32{int32(i)}
		lp.remember(members[i])
	}
	neighbours := make([][]int32, len(lp.terminals)) // the first few
	for _, c := range regions.passages {
		ends := regions.between(c)
		root, absorbed := parts.Union(ends[0], ends[1])
		if root != absorbed {
			members[root] = append(members[root], members[absorbed]...)
			if members[absorbed] = nil; len(members[root]) <= maxFirstCut && lp.separates(members[root]) {
				lp.remember(slices.Clone(members[root]))
			}
		}
		wanted, known := root != absorbed, false
		for side, t := range ends {
			known = known || slices.Contains(neighbours[t], ends[1-side])
			wanted = wanted || len(neighbours[t]) < firstPaths
		}
		if known || !wanted {
			continue
		}
		path := []int32{c.edge}
		for side, t := range ends {
			path = regions.trace(path, g.Edges[c.edge][side])
			if len(neighbours[t]) < firstPaths {
				neighbours[t] = append(neighbours[t], ends[1-side])
			}
		}
		lp.addPath(ends, path, c.length)
		if err := meter.Spend(8 * len(path)); err != nil {
			return nil, err
		}
	}
	return lp, nil
}

// maxFirstCut is the most terminals in a first cut, which keeps their total size linear.
const maxFirstCut = 100

func (lp *terminalLP) addPath(ends [2]int32, edges []int32, length rat.Rat) {
	lp.links = append(lp.links, ends)
	lp.paths = append(lp.paths, edges)
	lp.lengths = append(lp.lengths, length)
}

func (lp *terminalLP) model(ctx context.Context) (*solver.Model, error) {
	rows, err := lp.rows(ctx)
	return &solver.Model{Cost: lp.lengths, Rows: rows, Guess: lp.guess, Separate: lp.separate}, err
}

// price adds paths that are shorter than the sum of y over the cuts that they cross. It
// returns the sum of these differences over all pairs of terminals, or more.
//
// That sum of y is at most twice the depth of the deeper end, the sum over the cuts that hold
// it, which limits the search from each terminal. And a path through a third terminal is too
// short only if one of its two parts is.
func (lp *terminalLP) price(meter effort.Meter, cuts [][]int32, y []rat.Rat) (excess rat.Rat, err error) {
	depth, within := make([]rat.Rat, len(lp.terminals)), make([][]int32, len(lp.terminals))
	for i, cut := range cuts {
		if y[i].IsZero() {
			continue
		}
		for _, t := range cut {
			depth[t] = depth[t].Add(y[i])
			within[t] = append(within[t], int32(i))
		}
	}
	type candidate struct {
		to     int32
		excess rat.Rat
	}
	s, holds := lp.search, slices.Repeat([]int{graph.None}, len(cuts))
	for u, source := range lp.terminals {
		for _, i := range within[u] {
			holds[i] = u
		}
		var found []candidate
		s.forget()
		s.offer(source, rat.Rat{}, graph.None)
		radius := depth[u].Add(depth[u])
		for v, more := s.pop(); more && s.distance[v].Less(radius); v, more = s.pop() {
			if err := meter.Spend(2 * s.scanWork(v)); err != nil {
				return excess, err
			}
			t := lp.place[v]
			if t == graph.None || v == source {
				s.scan(v)
				continue
			}
			if order := depth[t].Cmp(depth[u]); order > 0 || order == 0 && int(t) < u {
				continue // the search from t looks at this pair
			}
			over := depth[u].Add(depth[t]).Sub(s.distance[v])
			for k := 0; k < len(within[t]) && over.Sign() > 0; k++ {
				if i := within[t][k]; holds[i] == u {
					over = over.Sub(y[i]).Sub(y[i])
				}
			}
			if over.Sign() > 0 {
				found = append(found, candidate{v, over})
				excess = excess.Add(over)
			}
		}
		slices.SortStableFunc(found, func(a, b candidate) int { return b.excess.Cmp(a.excess) })
		for _, c := range found[:min(len(found), newPaths)] {
			lp.addPath([2]int32{int32(u), lp.place[c.to]}, s.trace(nil, c.to), s.distance[c.to])
		}
	}
	return excess, nil
}
