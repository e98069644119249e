package knapcover

import (
	"errors"
	"math/rand/v2"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

// leastShare returns the least left side of a row at x, as a share of its right side,
// by listing every way to take copies from item i on. It is at most 2.
func leastShare(c *Constraint, x, taken []rat.Rat, i int) rat.Rat {
	least := rat.Int(2)
	if i == len(taken) {
		if row := c.Row(taken); row.RHS.Sign() > 0 {
			least = rat.Min(least, row.Activity(x).Quo(row.RHS))
		}
		return least
	}
	for taken[i] = (rat.Rat{}); !c.Count(i).Less(taken[i]); taken[i] = taken[i].Add(one) {
		least = rat.Min(least, leastShare(c, x, taken, i+1))
	}
	return least
}

// TestSeparateAtTheBoundary scales a random x onto the boundary of the polyhedron, where
// no row is violated, and then moves it out by far less than a rounding error.
func TestSeparateAtTheBoundary(t *testing.T) {
	tiny, _ := rat.Parse("1e-40")
	boundaries, guessed := 0, 0
	for seed := range uint64(1200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, most := 1+rng.IntN(6), []int64{3, 12, 1000, 1e18}[seed%4]
		c, x := &Constraint{}, make([]rat.Rat, n)
		for i := range x {
			c.Weight = append(c.Weight, rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(1+int64(seed%3))))
			c.Copies = append(c.Copies, rat.Int(1))
			if seed%5 == 0 && i < 3 {
				c.Copies[i] = rat.Int(rng.Int64N(4))
			}
			x[i] = c.Copies[i].Mul(rat.Frac(rng.Int64N(9), 8))
		}
		c.Demand = rat.Dot(c.Weight, x).Mul(rat.Frac(5+rng.Int64N(6), 10))
		share := leastShare(c, x, make([]rat.Rat, n), 0)
		check := func(scale rat.Rat) (floats []float64) {
			y := make([]rat.Rat, n)
			for i := range x {
				y[i] = x[i].Mul(scale)
				floats = append(floats, y[i].Float64())
			}
			rows, err := c.Separate(t.Context(), y)
			if violated := share.Mul(scale).Less(one); err != nil || violated != (len(rows) > 0) {
				t.Fatalf("seed %d: %+v at %v: %d rows, error %v, but violated is %v", seed, c, y, len(rows), err, violated)
			}
			for _, row := range append(rows, c.Guess(t.Context(), floats)...) {
				if !row.Activity(y).Less(row.RHS) {
					t.Fatalf("seed %d: %+v holds at %v", seed, row, y)
				}
			}
			return floats
		}
		check(one)
		if share.Sign() > 0 && share.Less(rat.Int(2)) {
			boundaries++
			check(one.Quo(share))
			check(one.Sub(tiny).Quo(share))
			if len(c.Guess(t.Context(), check(rat.Frac(999, 1000).Quo(share)))) > 0 {
				guessed++
			}
		}
	}
	if boundaries < 400 || guessed < boundaries*95/100 {
		t.Errorf("%d points on a boundary; Guess cut off %d just outside it", boundaries, guessed)
	}
}

func TestStateLimit(t *testing.T) {
	// Subset sum on even weights never meets an odd demand, so no bound prunes.
	c := core[number.Float]{limit: 1e9, most: 100}
	for i := range 20 {
		weight := number.Float(2*i*i + 1000)
		c.items = append(c.items, item[number.Float]{weight, weight, 1})
	}
	if x, err := c.solve(t.Context(), 9001); x == nil || !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("x %v, error %v", x, err)
	}
}
