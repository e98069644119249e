package polymatroid

import (
	"context"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

const (
	// maxModelElements bounds the LPs over sets, whose rows are dense.
	maxModelElements = 1 << 10
	// Above fewElements the LP over shares is the quicker, where it applies.
	fewElements = 32
	// maxShares bounds that LP. A larger one would take too much memory to solve.
	maxShares = 1 << 19
)

// Natural returns the LP x(S) ≥ r(S). For [Terms] on more than 32 elements it is written
// as [Problem.Compact] is. Otherwise it is separated exactly, by a minimum cut for Terms
// and by submodular minimisation for an oracle. The error wraps [solver.ErrTooLarge] for
// an oracle on more than 1,024 elements, and for terms with more than 2¹⁹ members in all.
func (p *Problem) Natural() (*solver.Model, error) {
	if p.allPlain() && len(p.Cost) > fewElements {
		return p.shareModel()
	}
	return p.model(false)
}

// Truncated returns the truncated LP. With integer ranks it has the same points as
// [Problem.Natural]. Where a drop can lie between 0 and 1 it is stronger, and is separated
// by a search that gives up with [solver.ErrTooLarge] after a fixed number of steps, or at
// once above 1,024 elements.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	switch n := len(p.Cost); {
	case !p.allPlain() || n <= fewElements:
	case p.integerTyped():
		return p.shareModel()
	case n > maxModelElements:
		m, err := p.shareModel()
		if err == nil {
			m.Separate = func(context.Context, []rat.Rat) ([]solver.Row, error) { return nil, errManyElements }
		}
		return m, err
	}
	m, err := p.model(true)
	if err != nil || run == nil {
		return m, err
	}
	var raised []solver.Row
	for _, raise := range run.Raises {
		r := p.Ranks[raise.System]
		unchosen := solver.SetOf(support(r, len(p.Cost))...).Minus(solver.SetOf(run.Order[:raise.Step]...))
		raised = append(raised, row(r, unchosen, true))
	}
	m.Rows = append(raised, m.Rows...)
	return m, nil
}

var errManyElements = fmt.Errorf("%w: the LP over sets is limited to %d elements", solver.ErrTooLarge, maxModelElements)

// shareModel is [Problem.Compact] with bounds that keep an optimum: no share need exceed
// its term, nor an element all its terms. With them any multipliers give a safe bound.
func (p *Problem) shareModel() (*solver.Model, error) {
	shares := 0
	for _, r := range p.Ranks {
		for _, t := range r.(Terms) {
			shares += len(t.Set)
		}
	}
	if shares > maxShares {
		return nil, fmt.Errorf("%w: the LP is limited to terms with %d members in all", solver.ErrTooLarge, maxShares)
	}
	m, err := p.Compact()
	if err != nil {
		return nil, err
	}
	m.Upper = make([]rat.Rat, len(m.Cost))
	// The terms' rows come first, and have no coefficients. Each later row is an element,
	// and then its shares in one function.
	for _, row := range m.Rows {
		for _, col := range row.Cols {
			if row.Coefs == nil {
				m.Upper[col] = row.RHS.Ceil()
			} else if e := row.Cols[0]; col != e {
				m.Upper[e] = m.Upper[e].Add(m.Upper[col])
			}
		}
	}
	// The row of a term's own set is implied, but branch and cut rounds its value up.
	for _, r := range p.Ranks {
		for _, t := range r.(Terms) {
			if !t.Value.IsInt() {
				m.Rows = append(m.Rows, solver.Row{Cols: slices.Compact(slices.Sorted(slices.Values(t.Set))), RHS: t.Value})
			}
		}
	}
	return m, nil
}

func (p *Problem) model(truncated bool) (*solver.Model, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if len(p.Cost) > maxModelElements {
		return nil, errManyElements
	}
	m := &solver.Model{Cost: p.Cost}
	var thin []*thinSearch
	for _, r := range p.Ranks {
		// The rows of the terms' own sets save most rounds of separation.
		ts, _ := plain(r)
		for _, t := range ts[:min(len(ts), maxModelElements)] {
			if t.Value.Sign() > 0 {
				m.Rows = append(m.Rows, row(r, solver.SetOf(t.Set...), truncated))
			}
		}
		if truncated && !integerTyped(r) {
			thin = append(thin, newThinSearch(r, len(p.Cost)))
		}
	}
	m.Separate = func(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
		short, err := p.shortfalls(ctx, x)
		var rows []solver.Row
		for _, s := range short {
			rows = append(rows, row(p.Ranks[s.system], solver.SetOf(s.elements...), truncated))
		}
		for i := 0; i < len(thin) && len(rows) == 0 && err == nil; i++ {
			rows, err = thin[i].violated(ctx, x, solver.Set{}, solver.Set{})
		}
		return rows, err
	}
	return m, nil
}

// row returns the row of a set, without the elements that add nothing to its rank.
func row(r Rank, s solver.Set, truncated bool) solver.Row {
	out := solver.Row{RHS: r.Value(s)}
	drop := dropsIn(r, s)
	for e := range s.All() {
		if d := drop(e); d.Sign() > 0 {
			if out.Cols = append(out.Cols, int32(e)); truncated {
				out.Coefs = append(out.Coefs, rat.Min(d, one))
			}
		}
	}
	return out
}

// dropsIn returns r(S)⁺ − r(S∖e)⁺ as a function of e in S.
func dropsIn(r Rank, s solver.Set) func(e int) rat.Rat {
	ts, ok := plain(r)
	if !ok {
		rank := r.Value(s).Pos()
		return func(e int) rat.Rat { return rank.Sub(r.Value(s.Without(e)).Pos()) }
	}
	drops := map[int]rat.Rat{}
	for _, t := range ts {
		if t.inside(s) {
			for e := range solver.SetOf(t.Set...).All() {
				drops[e] = drops[e].Add(t.Value)
			}
		}
	}
	return func(e int) rat.Rat { return drops[e] }
}

// Compact returns an integer program of linear size for [Terms]: continuous columns
// share each term's value among its elements, and no element gets more than its x from
// one function. With an oracle it lists the rows, up to [solver.MaxRows].
func (p *Problem) Compact() (*solver.Model, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if !p.allPlain() {
		v, _ := p.View()
		return solver.OriginalModel(v)
	}
	n, g := int32(len(p.Cost)), newNetwork(len(p.Cost), p.Ranks)
	ofTerm, node := g.slots()
	m := &solver.Model{
		Cost:       slices.Concat(p.Cost, make([]rat.Rat, len(node))),
		Continuous: slices.Concat(make([]bool, n), slices.Repeat([]bool{true}, len(node))),
		Decode:     func(x []rat.Rat) []rat.Rat { return slices.Clone(x[:n]) },
	}
	for t, slots := range ofTerm.Slices() {
		for i := range slots {
			slots[i] += n
		}
		m.Rows = append(m.Rows, solver.Row{Cols: slots, RHS: g.value[t]})
	}
	for v, e := range g.element {
		limit := solver.Row{Cols: []int32{e}, Coefs: []rat.Rat{one}}
		for slot := g.terms.Start[v]; slot < g.terms.Start[v+1]; slot++ {
			limit.Cols = append(limit.Cols, n+slot)
			limit.Coefs = append(limit.Coefs, one.Neg())
		}
		m.Rows = append(m.Rows, limit)
	}
	return m, nil
}
