package instance

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
	"pdcover/solver/setcover"
)

// cover restates a program as a covering program with the same solutions, or fails on
// the first column or row that forbids it. It never relaxes a constraint.
//
// Each column is counted from one of its bounds: up from the lower one, or, in a packing
// program, down from the upper one. After that no cost may be negative, and each row
// must bound a sum of positive entries from below. A fixed column stays as an element
// that costs and supplies nothing, so that the elements are the file's columns.
func (m *mpsModel) cover(c *cursor) Instance {
	t := translation{mpsModel: m, cursor: c, packing: m.isPacking()}
	in := Instance{Base: 1, Maximize: m.maximize, Offset: m.constant, RowNames: []string{}}
	p := &program.Problem{}
	for _, column := range m.columns {
		p.Cost = append(p.Cost, t.addColumn(column))
		in.Names = append(in.Names, column.name)
		in.Offset = in.Offset.Add(column.cost.Mul(t.substitutions[len(p.Cost)-1].start))
	}
	constraints := 0
	for i := 0; i < len(m.rows) && c.ok(); i++ {
		if m.rows[i].kind == 'N' {
			continue
		}
		constraints++
		if row := t.coveringRow(&m.rows[i]); row.Demand.Sign() > 0 {
			p.Rows = append(p.Rows, row)
			in.RowNames = append(in.RowNames, m.rows[i].name)
		}
	}
	if !c.ok() {
		return in
	}
	p.Copies = t.copies(p.Rows)
	in.Problem = simplest(p)
	in.Counts = plural(constraints, "row") + ", " + plural(len(m.columns), "column")
	if slices.ContainsFunc(t.substitutions, func(s substitution) bool { return s.step != 1 || !s.start.IsZero() }) {
		in.columns = t.substitutions
	}
	in.Notes = t.notesOn(in, p.Copies)
	return in
}

// isPacking reports whether the objective rewards the columns. Minimising costs that are
// negative does so too, but only counts if the first constraint is a limit: otherwise a
// stray sign in a cover would be blamed on its rows.
func (m *mpsModel) isPacking() bool {
	some := func(sign int) bool {
		return slices.ContainsFunc(m.columns, func(c mpsColumn) bool { return c.cost.Sign() == sign })
	}
	if m.maximize {
		return some(1)
	}
	first := slices.IndexFunc(m.rows, func(r mpsRow) bool { return r.kind != 'N' && len(r.entries) > 0 })
	isLimit := first >= 0 && (m.rows[first].kind == 'L') == (m.rows[first].entries[0].Sign() > 0)
	return some(-1) && !some(1) && isLimit
}

// translation is a program on its way to a cover.
type translation struct {
	*mpsModel
	*cursor
	packing       bool
	substitutions []substitution
	spans         []*rat.Rat // how far each column can move, or nil if without end
}

func (t *translation) refuse(at int, what, name, format string, args ...any) {
	goal := "covering"
	if t.packing {
		goal = "packing"
	}
	t.mark = at
	t.failf("the %s %q makes it no %s program: %s", what, name, goal, fmt.Sprintf(format, args...))
}

// addColumn finds a column's substitution and span, and returns its element's cost.
func (t *translation) addColumn(c mpsColumn) rat.Rat {
	lower, upper := c.lower, c.upper
	if c.integer && lower != nil {
		lower = new(lower.Ceil())
	}
	if c.integer && upper != nil {
		upper = new(upper.Floor())
	}
	var span *rat.Rat
	if lower != nil && upper != nil {
		span = new(upper.Sub(*lower))
	}
	start, step, side := lower, int64(1), "lower"
	if t.packing {
		start, step, side = upper, -1, "upper"
	}
	cost := c.cost.Mul(rat.Int(step))
	if t.maximize {
		cost = cost.Neg()
	}
	switch {
	case span != nil && span.IsZero():
		step, cost = 0, rat.Rat{}
	case span != nil && span.Sign() < 0:
		t.refuse(c.at, "column", c.name, "its bounds leave it no value")
	case !c.integer:
		t.refuse(c.at, "column", c.name, "it is continuous, and only integer columns are read")
	case start == nil:
		t.refuse(c.at, "column", c.name, "it has no %s bound", side)
	case cost.Sign() < 0:
		t.refuse(c.at, "column", c.name, "its objective coefficient, %s, has the wrong sign", c.cost.Decimal(shownDigits))
	}
	if !t.ok() {
		start = new(rat.Rat)
	}
	t.substitutions = append(t.substitutions, substitution{*start, step})
	t.spans = append(t.spans, span)
	return cost
}

// sides returns the bounds on a row's sum, which are nil if infinite.
func (r *mpsRow) sides() (lower, upper *rat.Rat) {
	var rhs rat.Rat
	if r.rhs != nil {
		rhs = *r.rhs
	}
	lower, upper = &rhs, &rhs
	up := r.kind == 'G' || r.kind == 'E' && r.ranged != nil && r.ranged.Sign() > 0
	switch {
	case r.ranged != nil && !isInfinite(*r.ranged):
		if width := rat.Max(*r.ranged, r.ranged.Neg()); up {
			upper = new(rhs.Add(width))
		} else {
			lower = new(rhs.Sub(width))
		}
	case up:
		upper = nil
	case r.kind == 'L' || r.ranged != nil:
		lower = nil
	}
	if isInfinite(rhs) && rhs.Sign() < 0 {
		lower = nil
	} else if isInfinite(rhs) {
		upper = nil
	}
	return lower, upper
}

// coveringRow returns a row in terms of the elements. If its demand is not positive, it
// holds whatever they are.
func (t *translation) coveringRow(r *mpsRow) program.Row {
	lower, upper := r.sides()
	if lower == nil && upper == nil {
		return program.Row{}
	}
	// The row is turned round if its only side is the upper one, or else if its entries fall.
	var row program.Row
	var atStart rat.Rat
	for k, j := range r.columns {
		s := t.substitutions[j]
		atStart = atStart.Add(r.entries[k].Mul(s.start))
		if weight := r.entries[k].Mul(rat.Int(s.step)); !weight.IsZero() {
			row.Elements = append(row.Elements, j)
			row.Weights = append(row.Weights, weight)
		}
	}
	falls := len(row.Weights) > 0 && row.Weights[0].Sign() < 0 || len(row.Weights) == 0 && upper != nil && upper.Less(atStart)
	if lower == nil || upper != nil && falls {
		for k, weight := range row.Weights {
			row.Weights[k] = weight.Neg()
		}
		lower, upper, atStart = negated(upper), negated(lower), atStart.Neg()
	}
	row.Demand = lower.Sub(atStart)

	wrong := slices.IndexFunc(row.Weights, func(w rat.Rat) bool { return w.Sign() < 0 })
	switch {
	case len(row.Elements) > 0 && upper != nil && lower.Equal(*upper):
		t.refuse(r.at, "row", r.name, "it is an equality")
	case wrong >= 0 && t.packing:
		t.refuse(r.at, "row", r.name, "it asks for more of the column %q, where a row may only set a limit", t.columns[row.Elements[wrong]].name)
	case wrong >= 0:
		t.refuse(r.at, "row", r.name, "it limits the column %q, where a row may only ask for more", t.columns[row.Elements[wrong]].name)
	case upper != nil && t.canExceed(row, upper.Sub(atStart)):
		t.refuse(r.at, "row", r.name, "its range bounds it on both sides")
	}
	return row
}

func negated(x *rat.Rat) *rat.Rat {
	if x == nil {
		return nil
	}
	return new(x.Neg())
}

// canExceed reports whether the columns' bounds let a row's sum pass a limit.
func (t *translation) canExceed(row program.Row, limit rat.Rat) bool {
	for k, j := range row.Elements {
		if t.spans[j] == nil {
			return true
		}
		limit = limit.Sub(row.Weights[k].Mul(*t.spans[j]))
	}
	return limit.Sign() < 0
}

// copies returns how often each element may be taken. One without a bound gets as many
// as meet every one of its rows alone, since more are never of use.
func (t *translation) copies(rows []program.Row) []rat.Rat {
	copies := ones(len(t.spans))
	for _, row := range rows {
		for k, j := range row.Elements {
			if t.spans[j] == nil {
				copies[j] = rat.Max(copies[j], row.Demand.Quo(row.Weights[k]).Ceil())
			}
		}
	}
	for j, span := range t.spans {
		if span != nil && !span.IsZero() {
			copies[j] = *span
		}
	}
	return copies
}

// notesOn says how the program was restated, and where solvers would read it otherwise.
func (t *translation) notesOn(in Instance, copies []rat.Rat) []string {
	notes, offset := t.notes, in.Offset.Decimal(shownDigits)
	switch {
	case t.packing && t.maximize:
		notes = append(notes, fmt.Sprintf("a packing program: the cost is the value left out, and the packed value is %s minus the cost", offset))
	case t.maximize:
		notes = append(notes, fmt.Sprintf("the objective is maximised, and is %s minus the cost", offset))
	case t.packing:
		notes = append(notes, fmt.Sprintf("a packing program: the objective is %s plus the value left out, and ratios and the bound are for that value", offset))
	case !in.Offset.IsZero():
		notes = append(notes, fmt.Sprintf("every solution pays %s for the constant, fixed columns and lower bounds; ratios and the bound are for the rest", offset))
	}
	if !t.constant.IsZero() {
		notes = append(notes, fmt.Sprintf("the objective's constant is taken as %s, minus its RHS; some solvers take the RHS itself", t.constant.Decimal(shownDigits)))
	}
	for j, c := range t.columns {
		if !c.bounded && rat.Int(1).Less(copies[j]) {
			return append(notes, fmt.Sprintf("an integer column with no bound, such as %q, is taken as unbounded; some solvers take it as binary", c.name))
		}
	}
	return notes
}

// simplest returns a program as a subset cover if all its entries and demands are 1.
func simplest(p *program.Problem) solver.Problem {
	other := func(x rat.Rat) bool { return !x.Equal(rat.Int(1)) }
	rows := make([][]int32, len(p.Rows))
	for i, row := range p.Rows {
		if other(row.Demand) || slices.ContainsFunc(row.Weights, other) {
			return p
		}
		rows[i] = row.Elements
	}
	cover, err := setcover.HittingSet(p.Cost, rows)
	if err != nil {
		return p
	}
	return cover
}
