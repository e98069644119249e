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
