package sample

import (
	"math/rand/v2"

	"pdcover/rat"
)

// filler puts numbers on the rows of one lattice.
//
// It keeps δ in check through one invariant: every coefficient of element e, and
// every rank difference r(S) − r(φ_e(S)) that is not 0, is at least base[e], and no
// coefficient exceeds delta·base[e]. Lowering all ranks by a constant keeps it.
type filler struct {
	rng   *rand.Rand
	base  []int64
	delta int64
	rows  lattice
	inner []mask // the lattice's interiors
	at    []Row  // by support
}

func newFiller(rng *rand.Rand, rows lattice, base []int64, delta int64) *filler {
	f := &filler{rng, base, delta, rows, rows.interiors(), make([]Row, int(rows.top())+1)}
	for _, s := range rows {
		f.at[s].A = make([]rat.Rat, len(base))
	}
	return f
}

func (f *filler) phi(s mask, e int) mask { return f.inner[s&^(1<<e)] }

// difference returns r(S) − r(φ_e(S)).
func (f *filler) difference(s mask, e int) rat.Rat { return f.at[s].R.Sub(f.at[f.phi(s, e)].R) }

// someRow returns a row that is not empty, with a bias to small ones.
func (f *filler) someRow() mask {
	n := len(f.rows) - 1
	return f.rows[1+min(f.rng.IntN(n), f.rng.IntN(n))]
}

// column gives element e the coefficient low, and high in the rows above from.
func (f *filler) column(e int, low, high rat.Rat, from mask) {
	for _, s := range f.rows {
		switch {
		case !s.has(e):
		case from.inside(s):
			f.at[s].A[e] = high
		default:
			f.at[s].A[e] = low
		}
	}
}

// terms makes the rank a sum of terms v·[X ⊆ S], which is supermodular on any
// lattice, and each column as large as its largest rank difference, so that b = 1.
func (f *filler) terms() {
	load := make([]int64, len(f.base)) // the value of the terms that hold e
	for range 2*len(f.base) + int(f.delta) {
		x := f.someRow()
		if f.rng.IntN(2) == 0 {
			x = f.rows[1+f.rng.IntN(min(len(f.base), len(f.rows)-1))]
		}
		least, room := int64(1), int64(1<<62)
		for e, base := range f.base {
			if x.has(e) {
				least, room = max(least, base), min(room, f.delta*base-load[e])
			}
		}
		if room < least {
			continue
		}
		value := least + f.rng.Int64N(room-least+1)*f.rng.Int64N(2)
		for e := range load {
			if x.has(e) {
				load[e] += value
			}
		}
		for _, s := range f.rows {
			if x.inside(s) {
				f.at[s].R = f.at[s].R.Add(rat.Int(value))
			}
		}
	}
	for e, base := range f.base {
		a := rat.Int(max(base, load[e]))
		f.column(e, a, a, 0)
	}
}

// columns draws the coefficients. About vary of them step up somewhere in the
// lattice. Each step multiplies the ranks above it, so vary should be small.
func (f *filler) columns(vary int) {
	for e, base := range f.base {
		high := f.delta * base
		if f.rng.IntN(3) == 0 {
			high = base + f.rng.Int64N(high-base+1)
		}
		low := high
		if f.rng.IntN(len(f.base)) < vary {
			low = base + f.rng.Int64N(high-base+1)*f.rng.Int64N(2)
		}
		one, other := f.someRow(), f.someRow()
		f.column(e, rat.Int(low), rat.Int(high), one|other)
	}
}

// ranks gives each row the least rank that the properties allow, plus a random
// amount in about as many rows as there are elements. The ranks are multiples of
// step.
func (f *filler) ranks(step rat.Rat, withP5 bool) {
	var largest int64
	for _, base := range f.base {
		largest = max(largest, base)
	}
	least := make([]rat.Rat, len(f.at)) // what P4 asks of each row, from the pairs seen so far
	for i, t := range f.rows[1:] {
		r := least[t]
		for e := range f.base {
			if t.has(e) {
				r = rat.Max(r, f.at[f.phi(t, e)].R)
			}
		}
		if withP5 {
			r = rat.Max(r, f.marginalBound(t))
		}
		if i < len(f.base) && f.rng.IntN(4) > 0 || f.rng.IntN(len(f.rows)) < len(f.base) {
			span := 2 * largest
			if i >= len(f.base) {
				span *= f.delta
			}
			r = r.Add(step.Mul(rat.Int(1 + f.rng.Int64N(span))))
		}
		f.at[t].R = r.Quo(step).Ceil().Mul(step)
		f.separate(t)
		for _, s := range f.rows[1 : i+1] {
			if !s.inside(t) {
				least[s|t] = rat.Max(least[s|t], rat.Max(f.pairBound(s, t), f.pairBound(t, s)))
			}
		}
	}
}

// pairBound returns the least rank of S ∨ T that P4 allows for the pair.
func (f *filler) pairBound(s, t mask) rat.Rat {
	meet := f.inner[s&t]
	growth := rat.Int(1)
	for e := range f.base {
		if low, high := f.at[t].A[e], f.at[s|t].A[e]; (t &^ meet).has(e) && !low.Equal(high) {
			growth = rat.Max(growth, high.Quo(low))
		}
	}
	return f.at[s].R.Add(growth.Mul(f.at[t].R.Sub(f.at[meet].R)))
}

// marginalBound returns the least rank of T that P5 allows. The rows φ_g(T)
// suffice, since P5 already holds below them.
func (f *filler) marginalBound(t mask) rat.Rat {
	var bound rat.Rat
	for g := range f.base {
		s := f.phi(t, g)
		for e := range f.base {
			if s != t && s.has(e) {
				rise := f.difference(s, e).Mul(f.at[t].A[e]).Quo(f.at[s].A[e])
				bound = rat.Max(bound, f.at[f.phi(t, e)].R.Add(rise))
			}
		}
	}
	return bound
}

// separate raises r(T) until no rank difference lies strictly between 0 and base.
func (f *filler) separate(t mask) {
	for again := true; again; {
		again = false
		for e, base := range f.base {
			if d := f.difference(t, e); t.has(e) && d.Sign() > 0 && d.Less(rat.Int(base)) {
				f.at[t].R, again = f.at[f.phi(t, e)].R.Add(rat.Int(base)), true
			}
		}
	}
}

func (f *filler) table() Table {
	t := Table{Rows: make([]Row, len(f.rows))}
	for i, s := range f.rows {
		t.Rows[i] = f.at[s]
	}
	return t
}

// topRank returns the rank of a filled table's largest row.
func (t Table) topRank() rat.Rat { return t.Rows[len(t.Rows)-1].R }

// lower subtracts a constant from every rank, which keeps P1–P5.
func (t Table) lower(by rat.Rat) {
	for i := range t.Rows {
		t.Rows[i].R = t.Rows[i].R.Sub(by)
	}
}
