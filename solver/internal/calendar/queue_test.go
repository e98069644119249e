package calendar

import (
	"math/rand/v2"
	"testing"

	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/heap"
)

// TestAgainstHeap uses times that tie, that round alike, that lie in the past and that
// lie outside the range, on a queue that is reset while it holds events.
func TestAgainstHeap(t *testing.T) {
	var got Queue[fixed.Int]
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		got.Reset(rng.IntN(3000), float64(rng.IntN(100)), float64(rng.Int64N(1<<(seed%62))))
		var want heap.Queue[fixed.Int]
		now := fixed.Int(seed%2) << 58
		for step := range 2000 {
			for range rng.IntN(3) + 500*(1-min(step, 1)) {
				e := heap.Item[fixed.Int]{Key: now + fixed.Int(rng.Int64N(1<<(seed%24))<<(seed%29)), Index: rng.Int32N(1000)}
				if rng.IntN(100) == 0 {
					e.Key = now / 2
				}
				got.Push(e)
				want.Push(e)
			}
			peeked, _ := got.Peek()
			e, ok := got.Pop()
			if ok != (len(want) > 0) || e != peeked || ok && e != want.Pop() {
				t.Fatalf("seed %d, step %d: Peek = %v, Pop = %v, %v", seed, step, peeked, e, ok)
			}
			now = max(now, e.Key)
		}
	}
}
