package steiner

import (
	"context"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/maxflow"
	"pdcover/solver/internal/number"
)

const (
	// maxEntries bounds the total size of the cuts from one round of separation.
	maxEntries = 1 << 18
	// maxScans bounds the edges looked at to list the cuts that a run raised.
	maxScans = 1 << 24
	// guessTolerance is well above the rounding error of an LP engine, so that
	// Guess does not return a row that the LP already has.
	guessTolerance = 1e-6
	// creep is added to each capacity in Guess. Of the minimum cuts it selects one
	// with few edges, and those move the LP much further in a round.
	creep = 1.0 / (1 << 20)
)

// Truncated returns the LP that asks for x(δ(W)) ≥ 1 wherever W separates a pair:
// the truncation has no other row of positive rank. Separation takes one maximum
// flow for each terminal.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	g := p.graph()
	if err := solvable(g); err != nil {
		return nil, err
	}
	var net cutNetwork
	for e, ends := range g.Edges {
		net.links = append(net.links, link{ends, [2]int32{int32(e), int32(e)}})
	}
	for _, group := range terminalGroups(g) {
		net.demands = append(net.demands, demand{source: group[0], sinks: group[1:]})
	}
	net.vertices = g.Len()
	model := net.model(p.Cost)
	if run != nil {
		model.Rows = raisedCuts(g, run)
	}
	return model, nil
}

// Natural returns the undirected cut relaxation, which is the truncated LP.
func (p *Problem) Natural() (*solver.Model, error) { return p.Truncated(nil) }

// LPsCoincide tells package measure that the textbook and the truncated LP are one.
func (*Problem) LPsCoincide() {}

// raisedCuts returns the rows of the run's first raises: all, on a small graph.
func raisedCuts(g *graph.Graph, run *solver.Run) []solver.Row {
	var rows rowList
	parts, step := unionfind.New(g.Len()), 0
	for _, r := range run.Raises[:min(len(run.Raises), maxScans/(1+len(g.Edges)))] {
		for ; step < r.Step; step++ {
			parts.Union(g.Edges[run.Order[step]][0], g.Edges[run.Order[step]][1])
		}
		inner, _ := g.Vertex(r.System)
		rows.add(crossing(g.Edges, func(v int32) bool { return parts.Same(v, inner) }))
	}
	return rows.rows
}

// cutNetwork describes a model in which one unit must be able to flow from each
// demand's source to each of its sinks, with the columns as capacities.
type cutNetwork struct {
	vertices int
	links    []link
	demands  []demand
}

// link has the column of its capacity from each end to the other, or None.
type link struct{ ends, cols [2]int32 }

type demand struct {
	source int32
	sinks  []int32
	links  []link // that only this demand has
}

func (net *cutNetwork) model(cost []rat.Rat) *solver.Model {
	return &solver.Model{
		Cost: cost,
		Guess: func(ctx context.Context, x []float64) []solver.Row {
			capacity := func(col int32) number.Float { return number.Float(max(x[col], 0) + creep) }
			rows, _ := smallCuts(ctx, net, capacity, 1-guessTolerance) // the context's end shows in Separate
			return rows
		},
		Separate: func(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
			return smallCuts(ctx, net, func(col int32) rat.Rat { return x[col] }, rat.Int(1))
		},
	}
}

// smallCuts returns cuts of capacity below the limit, and none only if there are
// none. For each sink it takes the minimum cuts nearest to the sink and the source.
func smallCuts[T number.Number[T]](ctx context.Context, net *cutNetwork, capacity func(col int32) T, limit T) ([]solver.Row, error) {
	var rows rowList
	for _, d := range net.demands {
		links := slices.Concat(net.links, d.links)
		flow := maxflow.New[T](net.vertices)
		for _, l := range links {
			var room [2]T
			for side, col := range l.cols {
				if col != graph.None {
					room[side] = capacity(col)
				}
			}
			if room[0].Sign() > 0 || room[1].Sign() > 0 {
				flow.Add(l.ends[0], l.ends[1], room[0], room[1])
			}
		}
		for _, sink := range d.sinks {
			flow.Reset()
			value, err := flow.Push(ctx, d.source, sink, limit)
			if err != nil {
				return nil, err
			}
			if value.Cmp(limit) < 0 {
				rows.add(entering(links, flow.SinkSide(sink), true))
				rows.add(entering(links, flow.SourceSide(d.source), false))
			}
			if rows.entries >= maxEntries {
				return rows.rows, nil
			}
		}
	}
	return rows.rows, nil
}

// entering returns the columns that lead into the vertices with the given mark.
func entering(links []link, marks []bool, inside bool) []int32 {
	var cols []int32
	for _, l := range links {
		for side, col := range l.cols {
			if col != graph.None && marks[l.ends[side]] != inside && marks[l.ends[1-side]] == inside {
				cols = append(cols, col)
			}
		}
	}
	return cols
}

// rowList collects distinct cuts.
type rowList struct {
	rows    []solver.Row
	entries int
	seen    map[string]bool
}

func (l *rowList) add(cols []int32) {
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	if key := rowKey(cols); !l.seen[key] {
		l.seen[key] = true
		l.rows = append(l.rows, solver.Row{Cols: cols, RHS: rat.Int(1)})
		l.entries += len(cols)
	}
}
