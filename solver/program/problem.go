// Package program solves covering programs: minimise c·x subject to Ax ≥ d and
// 0 ≤ x ≤ copies, in integers, where no number is negative. Each row is a knapsack
// cover, and the program is their product. [Problem.Guarantee] gives the factor.
package program

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Problem is a covering program. A solution gives the number of copies taken of each
// element. All numbers are non-negative.
//
// In a [solver.Run], System is the row, and an element stands once in Order for all its
// copies. A row that is raised over several steps with the same inequality has one
// entry, at the first of them.
type Problem struct {
	Cost   []rat.Rat // of one copy of each element
	Copies []rat.Rat // how often each element can be taken; nil means once
	Rows   []Row
}

// Row is the constraint Σ Weights[i]·x[Elements[i]] ≥ Demand.
type Row struct {
	Elements []int32   // none twice
	Weights  []rat.Rat // nil means all 1
	Demand   rat.Rat
}

var one = rat.Int(1)

// linear returns the row as it stands in a model.
func (r Row) linear() solver.Row {
	return solver.Row{Cols: r.Elements, Coefs: r.Weights, RHS: r.Demand}
}

// Kind returns "covering-program".
func (p *Problem) Kind() string { return "covering-program" }

// Size returns the number of elements.
func (p *Problem) Size() int { return len(p.Cost) }

// copies returns how often element e can be taken.
func (p *Problem) copies(e int32) rat.Rat {
	if p.Copies == nil {
		return one
	}
	return p.Copies[e]
}

// suppliers yields the elements that can help to meet a row, with their weights: those
// that have a weight and a copy, if the row has a demand.
func (p *Problem) suppliers(r Row) iter.Seq2[int32, rat.Rat] {
	return func(yield func(int32, rat.Rat) bool) {
		if r.Demand.IsZero() {
			return
		}
		u := one
		for i, e := range r.Elements {
			if r.Weights != nil {
				u = r.Weights[i]
			}
			if !u.IsZero() && !p.copies(e).IsZero() && !yield(e, u) {
				return
			}
		}
	}
}

// Validate returns a [*solver.InvalidError] if the data is malformed.
func (p *Problem) Validate() error {
	if p.Copies != nil && len(p.Copies) != len(p.Cost) {
		return solver.Invalidf("copies", -1, "it has %d entries and cost has %d; give one for every element, or leave the field out", len(p.Copies), len(p.Cost))
	}
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	for e, d := range p.Copies {
		if d.Sign() < 0 || !d.IsInt() {
			return solver.Invalidf("copies", e, "%v is not a count; it must be an integer, 0 or more", d)
		}
	}
	entries := 0
	lastRow := make([]int32, p.Size()) // counted from 1
	for i, r := range p.Rows {
		if entries += len(r.Elements); entries > math.MaxInt32 {
			return solver.Invalidf("rows", -1, "they have more than %d entries in all", math.MaxInt32)
		}
		if cause := r.malformed(int32(i+1), lastRow); cause != "" {
			return solver.Invalidf("rows", i, "%s", cause)
		}
	}
	return nil
}

// malformed says what is wrong with a row, or returns "". It writes the row's mark at
// each of its elements.
func (r Row) malformed(mark int32, marks []int32) string {
	if r.Weights != nil && len(r.Weights) != len(r.Elements) {
		return fmt.Sprintf("it has %d weights for %d elements; give one for each, or leave the field out", len(r.Weights), len(r.Elements))
	}
	if r.Demand.Sign() < 0 {
		return fmt.Sprintf("the demand %v is negative; it must be 0 or more", r.Demand)
	}
	for i, e := range r.Elements {
		switch {
		case e < 0 || int(e) >= len(marks):
			return csr.RangeCause("element", e, len(marks))
		case marks[e] == mark:
			return fmt.Sprintf("element %d appears twice; list it once, with the sum of its weights", e)
		case r.Weights != nil && r.Weights[i].Sign() < 0:
			return fmt.Sprintf("the weight %v of element %d is negative; it must be 0 or more", r.Weights[i], e)
		}
		marks[e] = mark
	}
	return ""
}

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Feasible checks exactly, in linear time, that x takes only copies that exist and
// meets every demand.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, p.Size()); err != nil {
		return err
	}
	for e, count := range x {
		if most := p.copies(int32(e)); most.Less(count) {
			return solver.Violationf("x[%d] = %v, but the element can be taken at most %v times", e, count, most)
		}
	}
	for i, r := range p.Rows {
		if supply := r.linear().Activity(x); supply.Less(r.Demand) {
			return solver.Violationf("row %d gets %v of its demand %v", i, supply, r.Demand)
		}
	}
	return nil
}

// maxNamed is the most rows that the error of an infeasible program names.
const maxNamed = 10

// solvable returns a [*solver.InfeasibleError] unless all copies together suffice.
func (p *Problem) solvable() error {
	var causes []string
	var named []int
	unmet := 0
	for i, r := range p.Rows {
		var supply rat.Rat
		for e, u := range p.suppliers(r) {
			supply = supply.Add(u.Mul(p.copies(e)))
		}
		if !supply.Less(r.Demand) {
			continue
		}
		if unmet++; unmet <= maxNamed {
			causes = append(causes, fmt.Sprintf("row %%d has the demand %v and a supply of only %v", r.Demand, supply))
			named = append(named, i)
		}
	}
	if unmet == 0 {
		return nil
	}
	if unmet > maxNamed {
		causes = append(causes, fmt.Sprintf("in all, %d rows cannot be met", unmet))
	}
	return &solver.InfeasibleError{Cause: strings.Join(causes, "; "), Indices: named}
}
