package heap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/solver/internal/number"
)

func TestQueue(t *testing.T) {
	order := func(a, b Item[number.Float]) int { return cmp.Or(a.Key.Cmp(b.Key), cmp.Compare(a.Index, b.Index)) }
	rng := rand.New(rand.NewPCG(1, 0))
	var q Queue[number.Float]
	var want []Item[number.Float]
	for range 5000 {
		if len(want) == 0 || rng.IntN(20) < 11 {
			item := Item[number.Float]{Key: number.Float(rng.IntN(5)), Index: rng.Int32N(50)}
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
