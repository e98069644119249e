package grain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
)

func TestRoundNeverOverstates(t *testing.T) {
	var kinds []rat.Rat
	for _, text := range []string{"0", "1", "6", "0.1", "1/3", "1e-9", "9007199254740993", "1e30", "0.7071067811865476", "3e150", "1e-150"} {
		v, err := rat.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		kinds = append(kinds, v)
	}
	rng, rounded := rand.New(rand.NewPCG(1, 1)), 0
	draw := func() rat.Rat { return kinds[rng.IntN(len(kinds))] }
	for range 3000 {
		values, most, room := []rat.Rat{draw(), draw(), draw()}, draw(), int64(1)<<(4+rng.IntN(56))
		units, s := Round(values, most, room)
		for k, u := range units {
			want, got := rat.Min(values[k], most), s.Value(u)
			if u < 0 || u > room || u%s.Grain != 0 || want.Less(got) || s.Exact && !got.Equal(want) ||
				!want.Less(s.Value(u+Loss*s.Grain)) || s.Value(s.Units(want)).Less(want) {
				t.Fatalf("%v, at most %v, in %d: got %v with %+v", values, most, room, units, s)
			}
		}
		if !s.Exact {
			rounded++
		}
	}
	if rounded < 300 {
		t.Errorf("only %d lists were rounded", rounded)
	}
}

func TestGrainIsTheCommonDivisor(t *testing.T) {
	units, s := Round([]rat.Rat{rat.Frac(3, 2), rat.Int(6), {}, rat.Int(1000)}, rat.Int(9), 600)
	if want := []int64{100, 400, 0, 600}; !slices.Equal(units, want) || s.Grain != 100 || s.Ceil(101) != 200 || s.Ceil(-150) != 0 {
		t.Errorf("got %v with %+v, want %v with a grain of 100", units, s, want)
	}
}
