package sample

import (
	"fmt"
	"math/rand/v2"

	"pdcover/rat"
	"pdcover/solver"
)

// Options describes what to draw.
type Options struct {
	Elements int // 1 to MaxElements
	Delta    int // the measured δ is at most this, and mostly near it
	Systems  int // the number of systems in a product, or 0 for a single system
	// WithoutP5 asks for the paper's P1–P4 only, and favours what lets P5 fail:
	// other lattices than the Boolean one, and columns that vary. It may still hold.
	WithoutP5 bool
}

// attempts is how many instances [Draw] tries for a δ near its target.
const attempts = 12

// style is what the attempts of one draw have in common, so that choosing among
// them by δ does not favour one kind of instance.
type style struct {
	rows     lattice
	terms    bool    // b = 1 by construction
	vary     int     // about how many columns vary by row
	step     rat.Rat // the ranks are multiples of it
	scale    int64   // the largest base of a column
	negative bool    // the empty row's rank is below 0
	ties     bool    // the systems of a product start at one rank
}

// Draw returns a random instance in which every system satisfies P1–P5.
//
// The systems of a product share one lattice, as in the paper. Each lives on a row
// U of it, or on all of it if the meet is not the intersection: only then does φ
// leave a system alone for the elements outside U.
func Draw(rng *rand.Rand, o Options) (Instance, error) {
	if o.Elements < 1 || o.Elements > MaxElements || o.Delta < 1 || o.Systems < 0 {
		return Instance{}, fmt.Errorf("a sample needs 1 to %d elements and a δ of at least 1", MaxElements)
	}
	st := drawStyle(rng, o)
	near := rat.Frac(3*int64(o.Delta), 4)
	var best Instance
	var bestDelta rat.Rat
	for range attempts {
		in := st.draw(rng, o)
		delta, err := in.delta()
		if err != nil {
			return Instance{}, err
		}
		if bestDelta.Less(delta) {
			best, bestDelta = in, delta
		}
		if !bestDelta.Less(near) {
			break
		}
	}
	return best, nil
}

func drawStyle(rng *rand.Rand, o Options) style {
	st := style{
		rows:     boolean(o.Elements),
		terms:    rng.IntN(4) == 0,
		vary:     rng.IntN(3),
		step:     rat.Int(1),
		scale:    1 + rng.Int64N(3),
		negative: rng.IntN(5) < 2,
		ties:     rng.IntN(2) == 0,
	}
	if o.WithoutP5 {
		st.terms, st.vary = false, 3
	}
	if o.WithoutP5 || rng.IntN(5) < 3 {
		st.rows = shuffled(rng, modular(rng, o.Elements))
	}
	if rng.IntN(5) == 0 {
		st.step = rat.Frac(1, 2+rng.Int64N(2))
	}
	return st
}

func (st style) draw(rng *rand.Rand, o Options) Instance {
	in := Instance{Cost: costs(rng, o.Elements), Product: o.Systems > 0}
	base := make([]int64, o.Elements)
	for e := range base {
		base[e] = 1 + rng.Int64N(st.scale)
	}
	priorities := 1 + rng.IntN(2)
	for _, u := range st.supports(rng, max(o.Systems, 1)) {
		t := st.table(rng, st.rows.below(u), base, o)
		if in.Product {
			t.Priority = rng.IntN(priorities)
		}
		in.Tables = append(in.Tables, t)
	}
	if st.ties {
		level := in.Tables[0].topRank()
		for _, t := range in.Tables {
			level = rat.Min(level, t.topRank())
		}
		for _, t := range in.Tables {
			t.lower(t.topRank().Sub(level))
		}
	}
	return in
}

// table returns one system, whose largest row has a positive rank.
func (st style) table(rng *rand.Rand, rows lattice, base []int64, o Options) Table {
	for first := true; ; first = false {
		f := newFiller(rng, rows, base, int64(o.Delta))
		if st.terms && first { // the bases may leave no room for any term
			f.terms()
		} else {
			f.columns(st.vary)
			f.ranks(st.step, !o.WithoutP5)
		}
		t := f.table()
		if t.topRank().Sign() <= 0 {
			continue
		}
		if st.negative {
			// Down to a row's rank, or one step short of it, so that r(φ_e(S)) is
			// below, at and above 0 next to the rows that turn positive.
			by := f.at[f.someRow()].R.Sub(st.step.Mul(rat.Int(rng.Int64N(2))))
			t.lower(rat.Min(by, t.topRank().Sub(st.step)).Pos())
		}
		return t
	}
}

// supports returns the sets U of p systems, which together hold every element.
func (st style) supports(rng *rand.Rand, p int) []mask {
	top, ring := st.rows.top(), st.rows.ring()
	us := make([]mask, p)
	var covered mask
	for i := range us {
		us[i] = top
		if ring && rng.IntN(4) > 0 {
			us[i] = st.rows[1+rng.IntN(len(st.rows)-1)]
		}
		covered |= us[i]
	}
	for _, s := range st.rows {
		if !s.inside(covered) {
			us[rng.IntN(p)] |= s
			covered |= s
		}
	}
	return us
}

// costs draws from a narrow range, for ties and zeros, or from a wide one.
func costs(rng *rand.Rand, n int) []rat.Rat {
	low, high := int64(1), int64(20)
	switch rng.IntN(4) {
	case 0:
		low, high = 0, 3
	case 1:
		high = 3
	}
	cost := make([]rat.Rat, n)
	for e := range cost {
		cost[e] = rat.Int(low + rng.Int64N(high-low+1))
	}
	return cost
}

func (in Instance) delta() (rat.Rat, error) {
	p, err := in.Problem()
	if err != nil {
		return rat.Rat{}, err
	}
	v, err := p.View()
	if err != nil {
		return rat.Rat{}, err
	}
	params, err := solver.Characterize(v, 0)
	return params.Delta, err
}

// Damage returns a copy of a drawn instance with one rank or coefficient changed,
// or one row removed. That breaks some of P1–P4 more often than not.
func Damage(rng *rand.Rand, in Instance) Instance {
	in = in.Clone()
	t := &in.Tables[rng.IntN(len(in.Tables))]
	i := 1 + rng.IntN(len(t.Rows)-1) // not the empty row
	row := &t.Rows[i]
	amount := rat.Int(1 + rng.Int64N(6))
	switch kind := rng.IntN(4); {
	case kind == 0 && i < len(t.Rows)-1:
		t.Rows = append(t.Rows[:i], t.Rows[i+1:]...)
	case kind == 1:
		e := rng.IntN(len(row.A))
		row.A[e] = row.A[e].Mul(amount.Add(rat.Int(1)))
	case kind == 2:
		row.R = row.R.Sub(amount)
	default:
		row.R = row.R.Add(amount)
	}
	return in
}
