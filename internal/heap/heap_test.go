package heap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/arith"
	"pdcover/rat"
)

// againstScan applies random operations to a heap and to a map that is scanned
// for its minimum.
func againstScan[T arith.Number[T]](t *testing.T, draw func(*rand.Rand) T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.IntN(40)
		want := map[int32]T{}
		h := Build(n, func(i int32) (T, bool) {
			if rng.IntN(2) == 0 {
				want[i] = draw(rng)
			}
			key, ok := want[i]
			return key, ok
		})
		for range 200 {
			switch i := rng.Int32N(int32(n)); {
			case rng.IntN(2) == 0:
				want[i] = draw(rng)
				h.Set(i, want[i])
				if h.Key(i).Cmp(want[i]) != 0 {
					t.Fatalf("seed %d: Key(%d) = %v, want %v", seed, i, h.Key(i), want[i])
				}
			case rng.IntN(2) == 0:
				delete(want, i)
				h.Remove(i)
			case h.Len() > 0:
				first, key := h.Pop()
				for j, other := range want {
					if c := other.Cmp(key); c < 0 || c == 0 && j < first || j == first && c != 0 {
						t.Fatalf("seed %d: popped %d at %v, but %d has %v", seed, first, key, j, other)
					}
				}
				delete(want, first)
			}
			if h.Len() != len(want) {
				t.Fatalf("seed %d: Len = %d, want %d", seed, h.Len(), len(want))
			}
		}
	}
}

func TestFloat(t *testing.T) {
	againstScan(t, func(rng *rand.Rand) arith.Float { return arith.Float(rng.IntN(8)) })
}

func TestKeysThatRoundAlike(t *testing.T) {
	againstScan(t, func(rng *rand.Rand) rat.Rat { return rat.Int(rng.Int64N(3)<<60 + rng.Int64N(3)) })
}

func BenchmarkSort(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	for b.Loop() {
		h := Build(1_000_000, func(int32) (arith.Float, bool) { return arith.Float(rng.Float64()), true })
		for h.Len() > 0 {
			h.Pop()
		}
	}
}

func TestQueue(t *testing.T) {
	order := func(a, b Item[arith.Float]) int { return cmp.Or(a.Key.Cmp(b.Key), cmp.Compare(a.Index, b.Index)) }
	rng := rand.New(rand.NewPCG(1, 0))
	var q Queue[arith.Float]
	var want []Item[arith.Float]
	for range 5000 {
		if len(want) == 0 || rng.IntN(20) < 11 {
			item := Item[arith.Float]{Key: arith.Float(rng.IntN(5)), Index: rng.Int32N(50)}
			at, _ := slices.BinarySearchFunc(want, item, order)
			if first := q.Push(item); first != (len(want) == 0 || order(item, want[0]) < 0) {
				t.Fatalf("Push(%v) = %v", item, first)
			}
			want = slices.Insert(want, at, item)
			continue
		}
		if got := q.Pop(); got != want[0] {
			t.Fatalf("Pop = %v, want %v", got, want[0])
		}
		want = want[1:]
	}
}
