package export

// Neither format has fractions. A row is therefore multiplied by the least
// number that makes its entries finite decimals. The objective cannot be, so if
// it has other fractions it moves into a row that defines one more column.

import (
	"math/big"
	"strconv"

	"pdcover/rat"
	"pdcover/solver"
)

// A row whose largest number lies outside this range is also scaled by a power of
// ten. Solvers take 1e30 for infinity, and have absolute tolerances near 1e-7.
var rowLow, rowHigh = rat.Frac(1, 1e3), rat.Int(1e18)

// costColumn names the column that carries an objective with fractions.
const costColumn = "cost"

// program is a model whose numbers are all finite decimals.
type program struct {
	comments []string
	columns  []column
	rows     []solver.Row
}

type column struct {
	name    string
	cost    rat.Rat
	upper   rat.Rat // negative for none
	integer bool
}

func newProgram(m *solver.Model, integer bool, comments []string) *program {
	p := &program{comments: comments, columns: make([]column, len(m.Cost))}
	for j, cost := range m.Cost {
		c := column{"x" + strconv.Itoa(j), cost, rat.Int(-1), integer && (m.Continuous == nil || !m.Continuous[j])}
		if m.Upper != nil {
			c.upper = m.Upper[j]
		}
		p.columns[j] = c
	}
	for _, row := range m.Rows {
		p.rows = append(p.rows, decimalRow(row))
	}
	// Readers want a column and a row, also where the problem has none.
	if len(p.columns) == 0 || len(p.rows) == 0 || !multiplier(m.Cost).Equal(rat.Int(1)) {
		p.moveObjective()
	}
	return p
}

// moveObjective minimises a new column that is at least the objective.
func (p *program) moveObjective() {
	var row solver.Row
	for j := range p.columns {
		if c := &p.columns[j]; !c.cost.IsZero() {
			row.Cols, row.Coefs = append(row.Cols, int32(j)), append(row.Coefs, c.cost.Neg())
			c.cost = rat.Rat{}
		}
	}
	row.Cols, row.Coefs = append(row.Cols, int32(len(p.columns))), append(row.Coefs, rat.Int(1))
	p.columns = append(p.columns, column{name: costColumn, cost: rat.Int(1), upper: rat.Int(-1)})
	p.rows = append(p.rows, decimalRow(row))
	p.comments = append(p.comments, "The last row holds the costs, and makes the column "+costColumn+" their sum.")
}

// decimalRow returns a positive multiple of a row that has only finite decimals.
func decimalRow(row solver.Row) solver.Row {
	numbers := make([]rat.Rat, len(row.Cols), len(row.Cols)+1)
	for k := range numbers {
		numbers[k] = row.Coef(k)
	}
	numbers = append(numbers, row.RHS)
	var largest rat.Rat
	for _, a := range numbers {
		largest = rat.Max(largest, rat.Max(a, a.Neg()))
	}
	factor := multiplier(numbers)
	if largest = largest.Mul(factor); !largest.IsZero() && (largest.Less(rowLow) || rowHigh.Less(largest)) {
		b := largest.Big()
		factor = factor.Mul(powerOfTen(len(b.Denom().String()) - len(b.Num().String())))
	}
	if factor.Equal(rat.Int(1)) {
		return row
	}
	for k := range numbers {
		numbers[k] = numbers[k].Mul(factor)
	}
	return solver.Row{Cols: row.Cols, Coefs: numbers[:len(row.Cols)], RHS: numbers[len(row.Cols)]}
}

func powerOfTen(e int) rat.Rat {
	power := rat.FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(e, -e))), nil))
	if e < 0 {
		return rat.Int(1).Quo(power)
	}
	return power
}

// multiplier returns the least positive integer that makes finite decimals of
// all the numbers.
func multiplier(numbers []rat.Rat) rat.Rat {
	factor := rat.Int(1)
	for _, a := range numbers {
		if a.IsInt() {
			continue
		}
		// The denominator divides a power of ten, if at all, with as many zeros as
		// it has bits.
		a = a.Mul(factor)
		rest := a.Mul(powerOfTen(a.Big().Denom().BitLen()))
		factor = factor.Mul(rat.FromBigInt(rest.Big().Denom()))
	}
	return factor
}

// decimal returns all the digits of a finite decimal.
func decimal(a rat.Rat) string {
	if n, ok := a.Int64(); ok {
		return strconv.FormatInt(n, 10)
	}
	b := a.Big()
	return a.Decimal(b.Num().BitLen() + b.Denom().BitLen())
}

func rowName(i int) string { return "r" + strconv.Itoa(i) }
