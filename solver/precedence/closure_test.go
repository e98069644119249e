package precedence

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/grain"
	"pdcover/solver/internal/pace"
)

// listedPoset returns a small poset with ties, zeros and huge numbers, and all its ideals.
func listedPoset(rng *rand.Rand) (q *poset, ideals [][]bool) {
	n := 1 + rng.IntN(10)
	numbers := func() []int64 {
		out := make([]int64, n)
		for e := range out {
			out[e] = []int64{0, 1e3, 1e3, 2e3, 3e3, 7e3, 1 << 47}[rng.IntN(7)]
		}
		return out
	}
	q = &poset{cost: numbers(), element: make([]int32, n)}
	var arcs [][2]int32
	for range rng.IntN(2 * n) {
		if e, f := rng.Int32N(int32(n)), rng.Int32N(int32(n)); e < f {
			arcs = append(arcs, [2]int32{e, f})
		}
	}
	q.link(csr.Group(n, func(add func(key, item int32)) {
		for _, arc := range arcs {
			add(arc[1], arc[0])
		}
	}))
	for range 1 + rng.IntN(3) {
		d := demand{weight: numbers(), share: 1}
		d.weight[rng.IntN(n)]++
		d.need = 1 + rng.Int64N(total(d.weight, slices.Repeat([]bool{true}, n)))
		q.demands = append(q.demands, d)
	}
	for mask := range 1 << n {
		ideal := make([]bool, n)
		for e := range ideal {
			ideal[e] = mask>>e&1 == 1
		}
		if !slices.ContainsFunc(arcs, func(arc [2]int32) bool { return ideal[arc[1]] && !ideal[arc[0]] }) {
			ideals = append(ideals, ideal)
		}
	}
	return q, ideals
}

func TestClosureFindsTheBestIdeal(t *testing.T) {
	rng, counter := rand.New(rand.NewPCG(1, 1)), pace.Count(t.Context())
	for range 500 {
		q, ideals := listedPoset(rng)
		c := newClosure(q)
		for range 3 { // each time from the last flow
			for e := range q.len() {
				c.setProfit(e, rng.Int64N(9)-4)
			}
			var best int64
			for _, ideal := range ideals {
				best = max(best, total(c.profit, ideal))
			}
			before, got := c.bound(), c.solve(&counter)
			listed := slices.ContainsFunc(ideals, func(ideal []bool) bool { return slices.Equal(ideal, got) })
			if !listed || total(c.profit, got) != best || c.bound() != best || before < best {
				t.Fatalf("%+v: got %v, with bounds %d and %d; the best profit is %d", c, got, before, c.bound(), best)
			}
		}
	}
}

// No solution costs less than the bound, nor breaks what is fixed for its own slack.
func TestRelaxationBoundsAndFixes(t *testing.T) {
	rng, fixed := rand.New(rand.NewPCG(2, 1)), 0
	s := &search{Counter: pace.Count(t.Context()), scale: grain.Scale{Grain: 1}}
	for range 1000 {
		q, ideals := listedPoset(rng)
		r := s.relax(q, 4, totalCost)
		for _, ideal := range ideals {
			if slices.ContainsFunc(q.demands, func(d demand) bool { return total(d.weight, ideal) < d.need }) {
				continue
			}
			slack := total(q.cost, ideal) - r.bound
			take, leave := q.fix(r, slack)
			for e, in := range ideal {
				if slack < 0 || take[e] && !in || leave[e] && in {
					t.Fatalf("%+v: the bound %d, taking %v and leaving %v, rules out %v", q, r.bound, take, leave, ideal)
				}
				if take[e] || leave[e] {
					fixed++
				}
			}
		}
	}
	if fixed < 1000 {
		t.Errorf("only %d elements were fixed", fixed)
	}
}
