// Package brute solves small covering programs by enumeration. It uses no linear
// programming, so it can check the code that does.
package brute

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Optimum returns the integer optimum of a model that lists all its rows and has
// no negative coefficient, and false if it has no solution. It tries each way to
// add one copy to the first violated row.
func Optimum(m *solver.Model) (rat.Rat, bool) {
	s := search{Model: m, x: make([]rat.Rat, len(m.Cost)), frozen: make([]bool, len(m.Cost))}
	s.extend(0, rat.Rat{})
	return s.best, s.found
}

type search struct {
	*solver.Model
	x      []rat.Rat
	frozen []bool // every way to raise the column further has been tried
	best   rat.Rat
	found  bool
}

// extend completes x, which has the given cost and satisfies the rows before first.
func (s *search) extend(first int, cost rat.Rat) {
	if s.found && !cost.Less(s.best) {
		return
	}
	for first < len(s.Rows) && !s.Rows[first].Activity(s.x).Less(s.Rows[first].RHS) {
		first++
	}
	if first == len(s.Rows) {
		s.best, s.found = cost, true
		return
	}
	free := slices.DeleteFunc(slices.Clone(s.Rows[first].Cols), func(e int32) bool {
		return s.frozen[e] || s.Upper != nil && s.x[e].Equal(s.Upper[e])
	})
	one := rat.Int(1)
	for _, e := range free {
		s.x[e] = s.x[e].Add(one)
		s.extend(first, cost.Add(s.Cost[e]))
		s.x[e], s.frozen[e] = s.x[e].Sub(one), true
	}
	for _, e := range free {
		s.frozen[e] = false
	}
}
