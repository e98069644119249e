package exact

// Dixon's method ("Exact solution of linear equations using p-adic expansions",
// 1982) solves a non-singular integer system with one factorisation modulo a
// prime p. Each further digit of the solution in base p costs one solve and one
// product with the matrix, so a dense system of order k with short entries takes
// about k³ word operations, where elimination takes k³ operations on numbers of
// k words. The source lifts as far as Hadamard's bound demands; here the
// fractions are reconstructed at growing intervals and tested in the system.

import (
	"context"
	"math/big"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lu"
	"pdcover/rat"
)

// firstPrime is below 2⁶², and far from the powers of 2 and 10 in real data.
const firstPrime = 4123456789012345769

// The work of an inverse modulo the prime, and of a step on short big integers.
const inverseWork, integerWork = 300, 10

// lifter holds a matrix, with each row scaled to integers, and its factors.
type lifter struct {
	prime   modular
	scale   []*big.Int // of each row
	index   [][]int32  // of each column's entries
	value   [][]*big.Int
	factors lu.Factors[uint64]
}

func (l *lifter) factor(ctx context.Context, columns []lu.Vector[rat.Rat]) error {
	// A matrix that seemed singular may only have had a determinant divisible by p.
	if l.prime == 0 || len(l.factors.Dependent) > 0 {
		l.prime = l.prime.next()
	}
	n := len(columns)
	l.scale = make([]*big.Int, n)
	l.index = make([][]int32, n)
	l.value = make([][]*big.Int, n)
	for i := range l.scale {
		l.scale[i] = big.NewInt(1)
	}
	for _, column := range columns {
		for k, i := range column.Index {
			includeDenominator(l.scale[i], column.Value[k])
		}
	}
	residues := make([]lu.Vector[uint64], n)
	meter := effort.Of(ctx)
	for j, column := range columns {
		if err := meter.Spend(inverseWork + integerWork*len(column.Index)); err != nil {
			return err
		}
		l.index[j] = column.Index
		l.value[j] = make([]*big.Int, len(column.Index))
		for k, i := range column.Index {
			l.value[j][k] = times(column.Value[k], l.scale[i])
			if r := l.prime.reduce(l.value[j][k]); r != 0 {
				residues[j].Index, residues[j].Value = append(residues[j].Index, i), append(residues[j].Value, r)
			}
		}
	}
	return l.factors.Factor(l.prime, residues, meter.Spend)
}

// includeDenominator raises multiple to its lcm with the denominator of a.
func includeDenominator(multiple *big.Int, a rat.Rat) {
	if !a.IsInt() {
		den := a.Big().Denom()
		multiple.Mul(multiple, den.Quo(den, new(big.Int).GCD(nil, nil, multiple, den)))
	}
}

// times returns a·multiple, which must be an integer.
func times(a rat.Rat, multiple *big.Int) *big.Int {
	if v, ok := a.Int64(); ok {
		product := big.NewInt(v)
		return product.Mul(product, multiple)
	}
	b := a.Big()
	product := new(big.Int).Quo(multiple, b.Denom())
	return product.Mul(product, b.Num())
}

func (l *lifter) solve(ctx context.Context, b []rat.Rat, transposed bool) (scaled, error) {
	common := big.NewInt(1)
	for i := range b {
		if !transposed {
			b[i] = b[i].Mul(rat.FromBigInt(l.scale[i]))
		}
		includeDenominator(common, b[i])
	}
	rhs := make([]big.Int, len(b))
	for i := range b {
		rhs[i].Set(times(b[i], common))
	}
	num, den, err := l.lift(ctx, rhs, transposed)
	if err != nil {
		return scaled{}, err
	}
	x := scaled{make([]rat.Rat, len(b)), rat.FromBigInt(den.Mul(den, common))}
	for i := range num {
		if transposed {
			num[i].Mul(&num[i], l.scale[i])
		}
		x.num[i] = rat.FromBigInt(&num[i])
	}
	return x, nil
}

// lift returns the solution of the integer system as num/den.
func (l *lifter) lift(ctx context.Context, b []big.Int, transposed bool) (num []big.Int, den *big.Int, err error) {
	n := len(b)
	residual := make([]big.Int, n)
	digits := make([]big.Int, n)
	sum := make([]big.Int, n)
	for i := range b {
		residual[i].Set(&b[i])
	}
	in := make([]uint64, n)
	out := make([]uint64, n)
	p := new(big.Int).SetUint64(uint64(l.prime))
	modulus := big.NewInt(1)
	var t big.Int
	for length, attempt := 1, 2; effort.Of(ctx).Spend(l.factors.Len()+n*(4*integerWork+length)) == nil; length++ {
		for i := range residual {
			in[i] = l.prime.reduce(&residual[i])
		}
		if transposed {
			l.factors.SolveTransposed(out, in)
		} else {
			l.factors.Solve(out, in)
		}
		for i := range out {
			sum[i].Add(&sum[i], t.Mul(digits[i].SetUint64(out[i]), modulus))
		}
		l.subtract(ctx, residual, digits, transposed)
		for i := range residual {
			residual[i].Quo(&residual[i], p)
		}
		modulus.Mul(modulus, p)
		if length < attempt {
			continue
		}
		attempt += 1 + attempt/3
		if num, den = reconstruct(ctx, sum, modulus); num != nil && l.solves(ctx, num, den, b, transposed) {
			return num, den, ctx.Err()
		}
	}
	return nil, nil, ctx.Err()
}

// subtract takes Mx, or Mᵀx, from r, unless ctx ends.
func (l *lifter) subtract(ctx context.Context, r, x []big.Int, transposed bool) {
	var t big.Int
	meter := effort.Of(ctx)
	for j := 0; j < len(l.index) && meter.Spend(len(l.index[j])*(integerWork/2+x[j].BitLen()/256)) == nil; j++ {
		for k, i := range l.index[j] {
			to := &r[i]
			from := &x[j]
			if transposed {
				to = &r[j]
				from = &x[i]
			}
			to.Sub(to, t.Mul(l.value[j][k], from))
		}
	}
}

func (l *lifter) solves(ctx context.Context, num []big.Int, den *big.Int, b []big.Int, transposed bool) bool {
	r := make([]big.Int, len(b))
	for i := range b {
		r[i].Mul(&b[i], den)
	}
	l.subtract(ctx, r, num, transposed)
	for i := range r {
		if r[i].Sign() != 0 {
			return false
		}
	}
	return true
}

// reconstruct returns fractions num/den congruent to the residues, with parts
// below the square root of half the modulus, or nil (Wang, 1981). The entries
// mostly share their denominator, so few of them need Euclid's algorithm.
func reconstruct(ctx context.Context, residues []big.Int, modulus *big.Int) (num []big.Int, den *big.Int) {
	short := modulus.BitLen()/2 - 1
	den = big.NewInt(1)
	half := new(big.Int).Rsh(modulus, 1)
	meter := effort.Of(ctx)
	words := modulus.BitLen() / 64
	productWork := 4*integerWork + words*words/4
	balanced := func(z, residue *big.Int) {
		if z.Mod(z.Mul(residue, den), modulus); z.Cmp(half) > 0 {
			z.Sub(z, modulus)
		}
	}
	var quotient, product big.Int
	for i := range residues {
		r0 := new(big.Int).Set(modulus)
		r1 := new(big.Int)
		t0 := new(big.Int)
		t1 := big.NewInt(1)
		balanced(r1, &residues[i])
		for r1.BitLen() > short && meter.Spend(2*integerWork+words/2) == nil {
			quotient.QuoRem(r0, r1, r0)
			t0.Sub(t0, product.Mul(&quotient, t1))
			r0, r1, t0, t1 = r1, r0, t1, t0
		}
		if den.Mul(den, t1.Abs(t1)); den.BitLen() > short || meter.Spend(productWork) != nil {
			return nil, nil
		}
	}
	num = make([]big.Int, len(residues))
	for i := 0; i < len(num) && meter.Spend(productWork) == nil; i++ {
		balanced(&num[i], &residues[i])
	}
	return num, den
}
