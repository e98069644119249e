package climb

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// maxNodes limits one enumeration to a few milliseconds.
const maxNodes = 20_000

// enumerate returns the integer optimum of a model that lists all its rows and has no
// negative coefficient, given one solution. It returns false if the proof
// takes more than maxNodes nodes. On the instances of a search it is far quicker than
// linear programming.
//
// It tries each way to add one copy to the first violated row, and cuts off a node
// where even the cheapest supply for that row would cost too much.
func enumerate(m *solver.Model, known []rat.Rat) (opt rat.Rat, x []rat.Rat, proved bool) {
	n := len(m.Cost)
	t := tree{Model: m, x: make([]rat.Rat, n), closed: make([]bool, n), best: rat.Dot(m.Cost, known), bestX: known}
	t.takeFreeColumns()
	t.extend(0, rat.Rat{})
	return t.best, t.bestX, t.nodes <= maxNodes
}

type tree struct {
	*solver.Model
	x      []rat.Rat
	closed []bool // every way to raise the column further has been tried
	best   rat.Rat
	bestX  []rat.Rat
	nodes  int
}

func (t *tree) bounded(e int32) bool { return t.Upper != nil && t.Upper[e].Sign() >= 0 }

// takeFreeColumns takes as many copies of each column that costs nothing as can help.
func (t *tree) takeFreeColumns() {
	for _, row := range t.Rows {
		for i, e := range row.Cols {
			if !t.Cost[e].IsZero() || row.Coef(i).IsZero() {
				continue
			}
			t.closed[e] = true
			if t.bounded(e) {
				t.x[e] = t.Upper[e]
			} else {
				t.x[e] = rat.Max(t.x[e], row.RHS.Quo(row.Coef(i)).Ceil())
			}
		}
	}
}

// extend completes x, which has the given cost and satisfies the rows before first.
func (t *tree) extend(first int, cost rat.Rat) {
	if t.nodes++; t.nodes > maxNodes || !cost.Less(t.best) {
		return
	}
	var missing rat.Rat
	for ; first < len(t.Rows); first++ {
		if missing = t.Rows[first].RHS.Sub(t.Rows[first].Activity(t.x)); missing.Sign() > 0 {
			break
		}
	}
	if first == len(t.Rows) {
		t.best, t.bestX = cost, slices.Clone(t.x)
		return
	}
	row, room, affordable := t.Rows[first], t.best.Sub(cost), false
	var open []int32
	for i, e := range row.Cols {
		if !t.closed[e] && !row.Coef(i).IsZero() && !(t.bounded(e) && t.x[e].Equal(t.Upper[e])) {
			open = append(open, e)
			affordable = affordable || missing.Mul(t.Cost[e]).Less(room.Mul(row.Coef(i)))
		}
	}
	if !affordable {
		return
	}
	one := rat.Int(1)
	for _, e := range open {
		t.x[e] = t.x[e].Add(one)
		t.extend(first, cost.Add(t.Cost[e]))
		t.x[e], t.closed[e] = t.x[e].Sub(one), true
	}
	for _, e := range open {
		t.closed[e] = false
	}
}

// listedModel returns a model to enumerate: the textbook one if that will do,
// since it is the smaller, and else the view's rows.
func listedModel(p solver.Problem, v *solver.View) (*solver.Model, error) {
	if r, ok := p.(solver.Relaxer); ok {
		m, err := r.Natural()
		if err == nil && m.Separate == nil && m.Decode == nil && len(m.Cost) == len(v.Cost) &&
			!slices.ContainsFunc(m.Rows, func(row solver.Row) bool { return solver.NonNegative("", row.Coefs) != nil }) {
			return m, nil
		}
	}
	return solver.OriginalModel(v)
}
