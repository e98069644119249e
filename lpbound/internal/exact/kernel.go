package exact

import (
	"context"
	"errors"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lu"
	"pdcover/rat"
)

// scaled is the vector num/den, with den > 0. A common denominator spares the
// gcd in every later operation, which is what long rationals cost.
type scaled struct {
	num []rat.Rat
	den rat.Rat
}

// smallOrder is the order up to which elimination in rationals is faster than
// lifting, however long the numbers get.
const smallOrder = 4

// errLong ends an elimination in rationals that have left machine words.
var errLong = errors.New("the numbers are long")

// kernel solves systems with the square matrix of the tight rows and the basic
// columns. It eliminates in rationals while these fit in machine words, as they
// do for most matrices of zeros and ones, and turns to p-adic lifting otherwise.
type kernel struct {
	direct lu.Factors[rat.Rat]
	lifter lifter
	lifted bool
}

// factor prepares the solves. If the matrix seems singular it returns columns
// and as many rows without which it is not.
func (k *kernel) factor(ctx context.Context, columns []lu.Vector[rat.Rat]) (dependent, unused []int32, err error) {
	field := new(rationals)
	spend := func(entries int) error {
		if field.long && len(columns) > smallOrder {
			return errLong
		}
		return effort.Of(ctx).Spend(entries * shortWork / 2)
	}
	if k.lifted = k.direct.Factor(field, columns, spend) != nil || spend(0) != nil; !k.lifted {
		return k.direct.Dependent, k.direct.Unused, nil
	}
	if err := k.lifter.factor(ctx, columns); err != nil {
		return nil, nil, err
	}
	return k.lifter.factors.Dependent, k.lifter.factors.Unused, nil
}

// solve returns the solution of Mx = b, or of Mᵀx = b. It may overwrite b.
func (k *kernel) solve(ctx context.Context, b []rat.Rat, transposed bool) (scaled, error) {
	if k.lifted {
		return k.lifter.solve(ctx, b, transposed)
	}
	x := make([]rat.Rat, len(b))
	if transposed {
		k.direct.SolveTransposed(x, b)
	} else {
		k.direct.Solve(x, b)
	}
	return scaled{x, rat.Int(1)}, effort.Of(ctx).Spend(k.direct.Len() * Work(x...))
}

// rationals is the field of rat.Rat. It notes when a result leaves machine words.
type rationals struct{ long bool }

func (f *rationals) note(a rat.Rat) rat.Rat {
	if _, _, ok := a.Frac64(); !ok {
		f.long = true
	}
	return a
}

func (f *rationals) Mul(a, b rat.Rat) rat.Rat  { return f.note(a.Mul(b)) }
func (f *rationals) Inverse(a rat.Rat) rat.Rat { return f.note(rat.Int(1).Quo(a)) }

func (f *rationals) Magnitude(a rat.Rat) float64 { return float64(a.Sign() * a.Sign()) }

func (f *rationals) Scatter(dense []rat.Rat, factor rat.Rat, v lu.Vector[rat.Rat]) {
	for k, i := range v.Index {
		dense[i] = f.note(dense[i].Sub(factor.Mul(v.Value[k])))
	}
}

func (f *rationals) Subtract(dense []rat.Rat, factor rat.Rat, v []rat.Rat) {
	for k, a := range v {
		dense[k] = f.note(dense[k].Sub(factor.Mul(a)))
	}
}

func (f *rationals) Gather(a rat.Rat, v lu.Vector[rat.Rat], dense []rat.Rat) rat.Rat {
	for k, i := range v.Index {
		if !dense[i].IsZero() {
			a = a.Sub(v.Value[k].Mul(dense[i]))
		}
	}
	return a
}
