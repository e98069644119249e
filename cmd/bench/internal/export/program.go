package export

// The solvers that read a program compute in floating point, with absolute
// tolerances, and neither format has fractions. This file turns an exact model into
// one that they judge rightly. It prefers, in this order: the numbers as they are, an
// exact multiple of a row, and a change that it reports.

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// The ranges, in powers of ten, in which numbers are left alone. Below them the solvers'
// tolerances, of 1e-7 to 1e-5, would count. Above them their rounding errors would: GLPK
// misjudges small programs with weights of 1e9, and lp_solve those with costs of 1e19.
const (
	leastExponent  = -3 // of a row's largest number, and of the costs that count
	largestRow     = 7
	largestOptimum = 12
	largestCost    = 14
	scaledCosts    = 3 // where costs from outside their range are put
	// rowAboveCosts bounds a row's numbers beside the costs. Their quotient is the size
	// of the row's dual variable, which must not sink below the tolerances either.
	rowAboveCosts = 5
)

var (
	// costCap times a solution's cost is the most that a column may cost. Beside a
	// dearer one, the costs that matter would vanish in the solvers' rounding.
	costCap = rat.Int(1e6)
	// coefficientCap times its right-hand side lets an integer column meet a row at
	// 1e-5, which GLPK takes for the integer 0.
	coefficientCap = rat.Int(1e5)
	// maxCostMultiplier keeps the row that holds exact costs well conditioned.
	maxCostMultiplier = rat.Int(1e6)
	// infinity is the least bound that some solver takes for none.
	infinity = powerOfTen(20)
)

// The names of the objective's row, and of the columns that a model does not have.
const (
	objectiveRow   = "obj"
	costColumn     = "cost"     // carries an objective with fractions
	constantColumn = "constant" // is 1, and costs the objective's constant
)

// program is a model whose numbers are all short decimals.
type program struct {
	comments []string
	changes  []string // how it departs from the model, a sentence each
	columns  []column
	rows     []solver.Row
	rowNames []string
	rowLimit int // the largest exponent of a number in a row
}

type column struct {
	name    string
	cost    rat.Rat
	upper   rat.Rat // negative for none
	integer bool
	fixed   bool // at its upper bound
}

// newProgram returns the model as a program, whose own rows and columns have no names yet.
func newProgram(m *solver.Model, o Options) *program {
	p := &program{columns: make([]column, len(m.Cost))}
	costs, factor := p.inRange(m.Cost, o.Known)
	for j := range p.columns {
		c := column{upper: rat.Int(-1), integer: !o.Truncated && (m.Continuous == nil || !m.Continuous[j])}
		if m.Upper != nil {
			c.upper = p.bound(m.Upper[j])
		}
		p.columns[j] = c
	}
	for _, row := range m.Rows {
		p.addRow(p.capped(row))
	}
	p.setObjective(costs)
	// Solvers disagree on the sign of a constant in MPS, so it gets a column. They also
	// want a column and a row where the problem has none.
	if !o.Constant.IsZero() || len(p.columns) == 0 {
		p.columns = append(p.columns, column{name: constantColumn, cost: p.cost(o.Constant.Mul(factor)), upper: one, fixed: true})
	}
	if len(p.rows) == 0 {
		p.rows = []solver.Row{{}}
	}
	return p
}

// name gives names to the model's rows and columns, and returns comments on those that
// are not the user's own.
func (p *program) name(rule nameRule, columns, rows []string) (comments []string) {
	var reserved []string
	for _, c := range p.columns {
		if c.name != "" {
			reserved = append(reserved, c.name)
		}
	}
	names, comments := rule.assign(len(p.columns)-len(reserved), "x", columns, reserved...)
	for j, name := range names {
		p.columns[j].name = name
	}
	names, onRows := rule.assign(len(p.rows), "r", rows, objectiveRow)
	p.rowNames = names
	return append(comments, onRows...)
}

// changed reports a departure from the model, once.
func (p *program) changed(sentence string) {
	if !slices.Contains(p.changes, sentence) {
		p.changes = append(p.changes, sentence)
	}
}

// inRange returns the costs within the solvers' range, and the factor that put them there.
// It sets rowLimit to match. It is the optimum that must be in range, so a cost far above a
// known solution's is lowered and does not set the scale.
func (p *program) inRange(costs []rat.Rat, known rat.Rat) (scaled []rat.Rat, factor rat.Rat) {
	costs = slices.Clone(costs)
	size := largest(costs)
	if limit := known.Mul(costCap).RoundUp(1); known.Sign() > 0 && limit.Less(size) {
		for j := range costs {
			costs[j] = rat.Min(costs[j], limit)
		}
		p.changed(fmt.Sprintf("Costs above %s are lowered to that, which no optimal integer solution pays.", limit.Decimal(1)))
	}
	if known.Sign() > 0 {
		size = rat.Min(size, known)
	}
	factor = one
	if e := size.Exponent(); e < leastExponent || e > largestOptimum || largest(costs).Exponent() > largestCost {
		factor = powerOfTen(scaledCosts - e)
		scale(costs, factor)
		p.changed(fmt.Sprintf("The objective is scaled: multiply its value by 1e%d for the instance's cost.", e-scaledCosts))
	}
	p.rowLimit = min(largestRow, size.Mul(factor).Exponent()+rowAboveCosts)
	return costs, factor
}

// bound returns a column's upper bound as it is written.
func (p *program) bound(upper rat.Rat) rat.Rat {
	if upper.Less(infinity) {
		return upper
	}
	p.changed("Upper bounds of 1e20 or more are left out.")
	return rat.Int(-1)
}

// capped lowers the far too large coefficients of a covering row's integer columns
// to its right-hand side. One copy meets the row either way.
func (p *program) capped(row solver.Row) solver.Row {
	limit := row.RHS.Mul(coefficientCap)
	if limit.Sign() <= 0 || largest(row.Coefs).Less(limit) || slices.ContainsFunc(row.Coefs, func(a rat.Rat) bool { return a.Sign() < 0 }) {
		return row
	}
	row.Coefs = slices.Clone(row.Coefs)
	for k, j := range row.Cols {
		if p.columns[j].integer && !row.Coefs[k].Less(limit) {
			row.Coefs[k] = row.RHS
			p.changed("Coefficients of 1e5 times their right-hand side or more are lowered to it. The integer solutions are the same; the relaxation is stronger.")
		}
	}
	return row
}

// addRow adds a multiple of the row that has only short decimals. If there is none,
// it rounds the row so that every solution still meets it.
func (p *program) addRow(row solver.Row) {
	numbers := numbersOf(row)
	last := len(numbers) - 1
	if !p.makeShort(numbers) {
		numbers = numbersOf(row)
		p.scaleRow(numbers)
		for k, a := range numbers[:last] {
			numbers[k] = a.RoundUp(roundedDigits)
		}
		numbers[last] = numbers[last].RoundDown(roundedDigits)
		p.changed(fmt.Sprintf("Some rows are rounded to %d digits, the coefficients up and the right-hand side down.", roundedDigits))
	}
	if row.Coefs != nil || !numbers[last].Equal(row.RHS) || last > 0 && !numbers[0].Equal(one) {
		row = solver.Row{Cols: row.Cols, Coefs: numbers[:last], RHS: numbers[last]}
	}
	p.rows = append(p.rows, row)
}

// numbersOf returns a copy of a row's coefficients, and then its right-hand side.
func numbersOf(row solver.Row) []rat.Rat {
	numbers := make([]rat.Rat, len(row.Cols), len(row.Cols)+1)
	for k := range numbers {
		numbers[k] = row.Coef(k)
	}
	return append(numbers, row.RHS)
}

// makeShort multiplies a row's numbers alike, and reports whether all are short.
func (p *program) makeShort(numbers []rat.Rat) bool {
	factor, ok := multiplier(numbers)
	if !ok {
		return false
	}
	scale(numbers, factor)
	p.scaleRow(numbers)
	return allShort(numbers)
}

// scaleRow brings a row's numbers into range by a power of ten.
func (p *program) scaleRow(numbers []rat.Rat) {
	if e := largest(numbers).Exponent(); e < leastExponent {
		scale(numbers, powerOfTen(-e))
	} else if e > p.rowLimit {
		scale(numbers, powerOfTen(p.rowLimit-e))
	}
}

// setObjective writes the costs. The objective cannot be multiplied as a row can, so
// costs such as 1/3 move into a row that defines one more column, or else are rounded.
func (p *program) setObjective(costs []rat.Rat) {
	if factor, ok := multiplier(costs); ok && !factor.Equal(one) && !maxCostMultiplier.Less(factor) {
		if row := costRow(costs); p.makeShort(numbersOf(row)) {
			p.moveObjective(row)
			return
		}
	}
	for j, cost := range costs {
		p.columns[j].cost = p.cost(cost)
	}
}

// cost returns a cost as it is written.
func (p *program) cost(c rat.Rat) rat.Rat {
	if short(c) {
		return c
	}
	p.changed(fmt.Sprintf("Costs are rounded down to %d digits.", roundedDigits))
	return c.RoundDown(roundedDigits)
}

// costRow returns the row that keeps a further column at or above the objective.
func costRow(costs []rat.Rat) solver.Row {
	var row solver.Row
	for j, cost := range costs {
		if !cost.IsZero() {
			row.Cols = append(row.Cols, int32(j))
			row.Coefs = append(row.Coefs, cost.Neg())
		}
	}
	row.Cols = append(row.Cols, int32(len(costs)))
	row.Coefs = append(row.Coefs, one)
	return row
}

// moveObjective minimises the further column of a [costRow].
func (p *program) moveObjective(row solver.Row) {
	p.columns = append(p.columns, column{name: costColumn, cost: one, upper: rat.Int(-1)})
	p.addRow(row)
	p.comments = append(p.comments, "The last row holds the costs, and makes the column "+costColumn+" their sum.")
}
