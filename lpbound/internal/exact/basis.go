package exact

import (
	"context"
	"errors"
	"slices"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lu"
	"pdcover/rat"
	"pdcover/solver"
)

// errCheck is returned if a solve with the kernel, put back into the program's
// own rows, does not satisfy them. Optima therefore do not rest on the linear algebra.
var errCheck = errors.New("internal error: an exact linear solve failed its check")

// side says whether a constraint is in the basis. Constraint j < n is a bound of
// column j, and constraint n+i is row i.
type side int8

const (
	loose   side = 0
	tight   side = 1  // a row or a lower bound
	atUpper side = -1 // an upper bound
)

// basis is a set of n independent constraints, which meet in a vertex.
type basis struct {
	*Program
	side          []side
	columns, rows []int32 // of the kernel: the loose columns and the tight rows
	kernel        kernel
}

func newBasis(p *Program, start lp.Basis) *basis {
	n := len(p.Cost)
	b := &basis{Program: p, side: make([]side, n+len(p.Rows))}
	for j := range n {
		b.side[j] = tight
	}
	for _, j := range start.Upper {
		if b.bounded(int(j)) {
			b.side[j] = atUpper
		}
	}
	for k, j := range start.Columns {
		b.side[j], b.side[n+int(start.Rows[k])] = loose, tight
	}
	return b
}

func (b *basis) export() lp.Basis {
	out := lp.Basis{Columns: b.columns, Rows: b.rows}
	for j, side := range b.side {
		if side == atUpper {
			out.Upper = append(out.Upper, int32(j))
		}
	}
	return out
}

// bounded reports whether constraint c belongs to a column with an upper bound.
func (b *basis) bounded(c int) bool { return c < len(b.Upper) && b.Upper[c].Sign() >= 0 }

// fixed reports whether constraint c is an equation, which never leaves.
func (b *basis) fixed(c int) bool { return b.bounded(c) && b.Lower[c].Equal(b.Upper[c]) }

// factor factorises the kernel, after removing what makes it singular.
func (b *basis) factor(ctx context.Context) error {
	n := len(b.Cost)
	position := make([]int32, n)
	for {
		b.columns, b.rows = b.columns[:0], b.rows[:0]
		work := 4 * shortWork * len(b.side) // for this and the other passes of a pivot
		for c, side := range b.side {
			if c < n && side == loose {
				position[c] = int32(len(b.columns))
				b.columns = append(b.columns, int32(c))
			} else if c >= n && side == tight {
				b.rows = append(b.rows, int32(c-n))
				work += shortWork * len(b.Rows[c-n].Cols)
			}
		}
		if err := effort.Of(ctx).Spend(work); err != nil {
			return err
		}
		dependent, unused, err := b.kernel.factor(ctx, b.matrix(position))
		if err != nil || len(dependent) == 0 {
			return err
		}
		for k := range dependent {
			b.side[b.columns[dependent[k]]], b.side[n+int(b.rows[unused[k]])] = tight, loose
		}
	}
}

// matrix returns the kernel, given each loose column's position in it.
func (b *basis) matrix(position []int32) []lu.Vector[rat.Rat] {
	counts := make([]int, len(b.columns))
	total := 0
	for _, i := range b.rows {
		for _, j := range b.Rows[i].Cols {
			if b.side[j] == loose {
				counts[position[j]]++
				total++
			}
		}
	}
	matrix := make([]lu.Vector[rat.Rat], len(b.columns))
	index := make([]int32, total)
	value := make([]rat.Rat, total)
	for k, count := range counts {
		matrix[k] = lu.Vector[rat.Rat]{Index: index[:0], Value: value[:0]}
		index, value = index[count:], value[count:]
	}
	for r, i := range b.rows {
		row := b.Rows[i]
		for k, j := range row.Cols {
			if a := row.Coef(k); b.side[j] == loose && !a.IsZero() {
				column := &matrix[position[j]]
				column.Index = append(column.Index, int32(r))
				column.Value = append(column.Value, a)
			}
		}
	}
	return matrix
}

// level returns the right-hand side of a constraint in the basis.
func (b *basis) level(c int) rat.Rat {
	switch n := len(b.Cost); {
	case c >= n:
		return b.Rows[c-n].RHS
	case b.side[c] == atUpper:
		return b.Upper[c]
	}
	return b.Lower[c]
}

// point returns the x at which each constraint of the basis has the given
// level. After the columns it holds the activity of every row.
func (b *basis) point(ctx context.Context, level func(c int) rat.Rat) (scaled, error) {
	n := len(b.Cost)
	x := make([]rat.Rat, len(b.side))
	for j := range n {
		if b.side[j] != loose {
			x[j] = level(j)
		}
	}
	rhs := make([]rat.Rat, len(b.rows))
	for k, i := range b.rows {
		rhs[k] = level(n + int(i)).Sub(b.Rows[i].Activity(x))
	}
	solution, err := b.kernel.solve(ctx, rhs, false)
	if err != nil {
		return scaled{}, err
	}
	for j := range n {
		x[j] = x[j].Mul(solution.den)
	}
	for k, j := range b.columns {
		x[j] = solution.num[k]
	}
	meter := effort.Of(ctx)
	term := Work(solution.num...)
	for i, row := range b.Rows {
		if err := meter.Spend(term + dotWork(row.Cols, x, term)); err != nil {
			return scaled{}, err
		}
		x[n+i] = row.Activity(x)
		if b.side[n+i] == tight && !x[n+i].Equal(level(n+i).Mul(solution.den)) {
			return scaled{}, errCheck
		}
	}
	return scaled{x, solution.den}, nil
}

// express writes target as a combination of the constraints of the basis, each
// read as "≥", and returns the multiplier of every constraint.
func (b *basis) express(ctx context.Context, target []rat.Rat) (scaled, error) {
	rhs := make([]rat.Rat, len(b.columns))
	for k, j := range b.columns {
		rhs[k] = target[j]
	}
	y, err := b.kernel.solve(ctx, rhs, true)
	if err != nil {
		return scaled{}, err
	}
	out := make([]rat.Rat, len(b.side))
	meter := effort.Of(ctx)
	term := Work(y.num...)
	for j, t := range target {
		if err := meter.Spend(term); err != nil {
			return scaled{}, err
		}
		out[j] = t.Mul(y.den)
	}
	for k, i := range b.rows {
		if y.num[k].IsZero() {
			continue
		}
		if err := meter.Spend(term * len(b.Rows[i].Cols) / 2); err != nil {
			return scaled{}, err
		}
		out[len(target)+int(i)] = y.num[k]
		addRow(out, y.num[k].Neg(), b.Rows[i])
	}
	if slices.ContainsFunc(b.columns, func(j int32) bool { return !out[j].IsZero() }) {
		return scaled{}, errCheck
	}
	for j := range target {
		if b.side[j] == atUpper {
			out[j] = out[j].Neg()
		}
	}
	return scaled{out, y.den}, nil
}

// addConstraint adds f times the left-hand side of a constraint to dense.
func (b *basis) addConstraint(dense []rat.Rat, f rat.Rat, c int, at side) {
	if n := len(b.Cost); c >= n {
		addRow(dense, f, b.Rows[c-n])
	} else {
		dense[c] = dense[c].Add(f.Mul(rat.Int(int64(at))))
	}
}

func addRow(dense []rat.Rat, f rat.Rat, row solver.Row) {
	if f.IsZero() {
		return
	}
	for k, j := range row.Cols {
		term := f
		if row.Coefs != nil {
			term = f.Mul(row.Coefs[k])
		}
		dense[j] = dense[j].Add(term)
	}
}
