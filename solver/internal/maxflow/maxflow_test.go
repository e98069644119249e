package maxflow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/rat"
	"pdcover/solver/internal/number"
)

// A flow and a cut of the same value prove each other optimal.
func flowEqualsCut[T number.Number[T]](t *testing.T, tolerance float64) {
	type link struct {
		u, v          int32
		forward, back T
	}
	near := func(a, b T) bool { return math.Abs(a.Sub(b).Float64()) <= tolerance }
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		draw := func() T { return number.From[T](rat.Frac(rng.Int64N(4), 1+rng.Int64N(7))) }
		n := 2 + rng.Int32N(8)
		g := New[T](int(n))
		links := make([]link, rng.IntN(25))
		for i := range links {
			links[i] = link{rng.Int32N(n), rng.Int32N(n), draw(), draw()}
			g.Add(links[i].u, links[i].v, links[i].forward, links[i].back)
		}
		first, _ := g.Push(t.Context(), 0, 1, draw())
		plenty := number.From[T](rat.Int(1000))
		second, _ := g.Push(t.Context(), 0, 1, plenty)
		value := first.Add(second)

		source, sink := g.SourceSide(0), g.SinkSide(1)
		var sourceCut, sinkCut T
		excess := make([]T, n)
		excess[0], excess[1] = value, excess[1].Sub(value)
		for i, l := range links {
			f := g.Flow(i)
			if f.Sub(l.forward).Float64() > tolerance || f.Add(l.back).Float64() < -tolerance {
				t.Fatalf("seed %d: link %d carries %v", seed, i, f)
			}
			excess[l.u] = excess[l.u].Sub(f)
			excess[l.v] = excess[l.v].Add(f)
			for _, a := range []link{l, {l.v, l.u, l.back, l.forward}} {
				if source[a.u] && !source[a.v] {
					sourceCut = sourceCut.Add(a.forward)
				}
				if !sink[a.u] && sink[a.v] {
					sinkCut = sinkCut.Add(a.forward)
				}
			}
		}
		for v, x := range excess {
			if math.Abs(x.Float64()) > tolerance {
				t.Fatalf("seed %d: vertex %d keeps %v", seed, v, x)
			}
		}
		g.Reset()
		again, _ := g.Push(t.Context(), 0, 1, plenty)
		if source[1] || sink[0] || !near(sourceCut, value) || !near(sinkCut, value) || !near(again, value) {
			t.Fatalf("seed %d: flows %v and %v, cuts %v and %v", seed, value, again, sourceCut, sinkCut)
		}
	}
}

func TestExact(t *testing.T) { flowEqualsCut[rat.Rat](t, 0) }
func TestFloat(t *testing.T) { flowEqualsCut[number.Float](t, 1e-12) }

func TestContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New[number.Float](2).Push(ctx, 0, 1, 1); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

// Each cut is small and divides the chosen vertices, and there is one if brute force finds one.
func TestSmallCuts(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 2 + rng.Int32N(7)
		g, links := New[rat.Rat](int(n)), make([][3]int32, rng.IntN(25))
		for i := range links {
			links[i] = [3]int32{rng.Int32N(n), rng.Int32N(n), rng.Int32N(4)}
			g.Add(links[i][0], links[i][1], rat.Int(int64(links[i][2])), rat.Int(int64(links[i][2])))
		}
		var vertices []int32
		chosen, limit := 0, 1+rng.Int32N(5)
		for _, v := range rng.Perm(int(n))[:2+rng.Int32N(n-1)] {
			vertices = append(vertices, int32(v))
			chosen |= 1 << v
		}
		small := func(set int) bool {
			var capacity int32
			for _, l := range links {
				capacity += l[2] * int32((set>>l[0]^set>>l[1])&1)
			}
			return capacity < limit && set&chosen != 0 && set&chosen != chosen
		}
		var exists, found bool
		for set := range 1 << n {
			exists = exists || small(set)
		}
		err := g.SmallCuts(t.Context(), vertices, rat.Int(int64(limit)), func(side []int32) error {
			set := 0
			for _, v := range side {
				set |= 1 << v
			}
			if found = true; !small(set) {
				return errors.New("the cut is not small")
			}
			return nil
		})
		if err != nil || found != exists {
			t.Fatalf("seed %d: found %v, want %v (%v)", seed, found, exists, err)
		}
	}
}
