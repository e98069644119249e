package explicit

import (
	"errors"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// FromView lists the rows of a view, as a [*System] or a [*Product] over the
// view's own elements. The error wraps [solver.ErrTooLarge] if there are more than
// [solver.MaxRows] rows in all.
//
// A listed product has fixed priorities, those at the start of a run. It is an
// error if the view's change in a way that alters the run.
func FromView(v *solver.View) (solver.Problem, error) {
	if err := v.Validate(); err != nil {
		return nil, err
	}
	tooLarge := fmt.Errorf("%w: more than %d rows to list", solver.ErrTooLarge, solver.MaxRows)
	product := &Product{Cost: v.Cost}
	left := solver.MaxRows
	for u, sys := range v.Systems {
		rows, err := list(sys, len(v.Cost), max(left, 1))
		if err != nil || rows.Len() > left {
			return nil, tooLarge
		}
		left -= rows.Len()
		member := Member{Rows: rows}
		if v.Priority != nil {
			member.Priority = v.Priority(u, solver.FullSet(len(v.Cost)))
		}
		product.Systems = append(product.Systems, member)
	}
	if !v.Product {
		return &System{Cost: v.Cost, Rows: product.Systems[0].Rows}, nil
	}
	if v.Priority != nil {
		want, err1 := solver.Greedy(v)
		got, err2 := product.Greedy(solver.Exact)
		if err1 == nil && (err2 != nil || !want.Dual.Equal(got.Dual) || !slices.Equal(want.Order, got.Order)) {
			return nil, errors.New("the view's priorities change during the run, which a listed product cannot express")
		}
	}
	return product, nil
}

func list(sys solver.System, n, limit int) (*Rows, error) {
	if c, ok := sys.(*catalog); ok {
		return c.owner, nil
	}
	sets, err := solver.Rows(sys, limit)
	if err != nil {
		return nil, err
	}
	rows := NewRows(n)
	a := make([]rat.Rat, n)
	for _, s := range sets {
		clear(a)
		for e := range s.All() {
			a[e] = sys.Coef(s, e)
		}
		if err := rows.Add(a, sys.Rank(s)); err != nil {
			return nil, err
		}
	}
	return rows, nil
}
