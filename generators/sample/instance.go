// Package sample draws small systems and product systems with their rows listed.
//
// Drawing numbers at random and rejecting what is not a greedy system fails past
// three elements. Instead the rows are filled in from the bottom of the lattice
// up: once a row's coefficients are chosen, each of P1, P4 and P5 is a lower bound
// on its rank in terms of the rows below.
package sample

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// Instance is a listed system or product in a form that can be edited.
type Instance struct {
	Cost    []rat.Rat
	Tables  []Table // exactly one unless Product is set
	Product bool
}

// Table holds the rows of one system.
type Table struct {
	Rows     []Row
	Priority int
}

// Row is the inequality A·x ≥ R. A has an entry for each element.
type Row struct {
	A []rat.Rat
	R rat.Rat
}

// Support returns the elements with a positive coefficient.
func (r Row) Support() solver.Set {
	var s solver.Set
	for e, a := range r.A {
		if a.Sign() > 0 {
			s = s.With(e)
		}
	}
	return s
}

// Problem returns the instance as an [*explicit.System] or [*explicit.Product].
func (in Instance) Problem() (solver.Problem, error) {
	product := &explicit.Product{Cost: in.Cost}
	for _, t := range in.Tables {
		rows := explicit.NewRows(len(in.Cost))
		for _, row := range t.Rows {
			if err := rows.Add(row.A, row.R); err != nil {
				return nil, err
			}
		}
		if !in.Product {
			return &explicit.System{Cost: in.Cost, Rows: rows}, nil
		}
		product.Systems = append(product.Systems, explicit.Member{Rows: rows, Priority: t.Priority})
	}
	return product, nil
}

// Of returns a copy of the data of a listed system or product, and false for any
// other problem.
func Of(p solver.Problem) (Instance, bool) {
	table := func(rows *explicit.Rows, priority int) Table {
		t := Table{Priority: priority}
		for i := 0; rows != nil && i < rows.Len(); i++ {
			a, r := rows.Row(i)
			t.Rows = append(t.Rows, Row{a, r})
		}
		return t
	}
	switch p := p.(type) {
	case *explicit.System:
		return Instance{Cost: slices.Clone(p.Cost), Tables: []Table{table(p.Rows, 0)}}, true
	case *explicit.Product:
		in := Instance{Cost: slices.Clone(p.Cost), Product: true}
		for _, m := range p.Systems {
			in.Tables = append(in.Tables, table(m.Rows, m.Priority))
		}
		return in, true
	}
	return Instance{}, false
}

// Clone returns a copy that shares no storage with the instance.
func (in Instance) Clone() Instance {
	in.Cost, in.Tables = slices.Clone(in.Cost), slices.Clone(in.Tables)
	for u := range in.Tables {
		rows := slices.Clone(in.Tables[u].Rows)
		for i := range rows {
			rows[i].A = slices.Clone(rows[i].A)
		}
		in.Tables[u].Rows = rows
	}
	return in
}
