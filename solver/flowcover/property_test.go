package flowcover_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
)

// random returns an instance with at most n items and m edges, rich in ties and zeros.
// Its paths share edges in any order. Some have fractions, and some no solution. The
// numbers come from the pool, if there is one.
func random(seed uint64, n, m int, pool ...rat.Rat) *flowcover.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	most, denominators := []int64{1, 3, 6, 30}[seed%4], []int64{1, 1, 3}[seed%3]
	draw := func() rat.Rat {
		if len(pool) > 0 {
			return pool[rng.IntN(len(pool))]
		}
		return rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(denominators))
	}
	m = 1 + rng.IntN(m)
	p := &flowcover.Problem{Demand: make([]rat.Rat, m)}
	for range 1 + rng.IntN(3) {
		var path []int32
		order, shuffled := rng.IntN(3), rng.Perm(m)
		for i := range m {
			if len(path) == 0 || rng.IntN(4) > 0 {
				path = append(path, int32([]int{i, m - 1 - i, shuffled[i]}[order]))
			}
		}
		p.Paths = append(p.Paths, path)
	}
	supply, longest := make([]rat.Rat, m), 1+rng.IntN(m)
	for range n - rng.IntN(n/2+1) {
		path := rng.IntN(len(p.Paths))
		from := rng.IntN(len(p.Paths[path]))
		to := min(from+rng.IntN(longest), len(p.Paths[path])-1)
		p.Items = append(p.Items, flowcover.Item{Path: int32(path), From: int32(from), To: int32(to)})
		p.Cost, p.Weight = append(p.Cost, draw()), append(p.Weight, draw())
		for _, edge := range p.Paths[path][from : to+1] {
			supply[edge] = supply[edge].Add(p.Weight[len(p.Weight)-1])
		}
	}
	common := draw().Add(draw())
	for edge, all := range supply {
		if p.Demand[edge] = all.Mul(rat.Frac(rng.Int64N(7), 6)).Floor(); seed%5 < 2 {
			p.Demand[edge] = rat.Min(all, common)
		}
	}
	if seed%29 == 0 {
		p.Demand[0] = draw()
	}
	return p
}

func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(2000) {
		problemtest.Check(t, random(seed, 7, 5))
	}
}

// forests lists limits on a leaf and a list: only trees, a mixture, and only lists.
var forests = [][2]int32{{1, 0}, {3, 5}, {8, 1000}}

// TestEveryForest uses instances past the reach of brute force.
func TestEveryForest(t *testing.T) {
	for seed := range uint64(1000) {
		p := random(seed, []int{12, 30, 60}[seed%7%3], []int{4, 15, 50, 90}[seed%13%4])
		if seed%11 == 0 {
			p = random(seed, 14, 6, awkward...)
		}
		v, err := p.View()
		if err != nil {
			t.Fatal(err)
		}
		want, wantErr := solver.Greedy(v)
		if _, err := p.Greedy(solver.Auto); (err == nil) != (wantErr == nil) {
			t.Fatalf("seed %d: direct greedy: %v; general algorithm: %v", seed, err, wantErr)
		}
		if wantErr != nil {
			continue
		}
		for _, f := range forests {
			got := p.GreedyWith(solver.Exact, f[0], f[1])
			if !slices.Equal(got.Order, want.Order) || !got.Dual.Equal(want.Dual) {
				t.Fatalf("seed %d, forest %v: order %v, dual %v; want %v, %v", seed, f, got.Order, got.Dual, want.Order, want.Dual)
			}
			checkRun(t, p, got)
			checkRun(t, p, p.GreedyWith(solver.Float, f[0], f[1]))
		}
		checkCleanup(t, p, want)
	}
}

// awkward holds numbers on which floating point or machine integers go wrong.
var awkward = func() (pool []rat.Rat) {
	for text := range strings.FieldsSeq("0 1 1e-9 3e-9 1e12 1e8 0.1 0.7 0.8 1/3 9007199254740992 9007199254740993 9223372036854775807 1e-40") {
		x, _ := rat.Parse(text)
		pool = append(pool, x)
	}
	return pool
}()

func edgesOf(p *flowcover.Problem, e int) []int32 {
	it := p.Items[e]
	return p.Paths[it.Path][it.From : it.To+1]
}

// checkRun checks, from the definitions and in exact numbers, that the dual is
// feasible and has its value, and that the cleaned x is feasible and within the factor.
func checkRun(t *testing.T, p *flowcover.Problem, run *solver.Run) {
	t.Helper()
	on := make([][]int, len(p.Demand))
	for e := range p.Items {
		for _, edge := range edgesOf(p, e) {
			on[edge] = append(on[edge], e)
		}
	}
	residual, slack, taken := slices.Clone(p.Demand), slices.Clone(p.Cost), make([]bool, p.Size())
	var value rat.Rat
	step := 0
	for _, raise := range run.Raises {
		if raise.Step < step || raise.Y.Sign() < 0 {
			t.Fatalf("the raise %+v is negative or follows step %d", raise, step)
		}
		for ; step < raise.Step; step++ {
			e := int(run.Order[step])
			taken[e] = true
			for _, edge := range edgesOf(p, e) {
				residual[edge] = residual[edge].Sub(p.Weight[e])
			}
		}
		rank := residual[raise.System]
		value = value.Add(raise.Y.Mul(rank))
		for _, e := range on[raise.System] {
			if !taken[e] {
				slack[e] = slack[e].Sub(raise.Y.Mul(rat.Min(p.Weight[e], rank.Pos())))
			}
		}
	}
	if err := solver.NonNegative("slack", slack); err != nil {
		t.Fatalf("exact %v: %v\n%+v", run.Exact, err, p)
	}
	if value.Less(run.Dual) || run.Exact && !value.Equal(run.Dual) {
		t.Fatalf("exact %v: the dual is %v, not %v\n%+v", run.Exact, value, run.Dual, p)
	}
	// A run that has lost no more than rounding has all its chosen items nearly tight.
	loss := rat.Frac(1, 1e9)
	var loose rat.Rat
	for _, e := range run.Order {
		loose = rat.Max(loose, slack[e].Sub(p.Cost[e].Mul(loss)))
	}
	x := p.Cleanup(run)
	limit := p.Guarantee().Factor.Mul(run.Dual).Mul(loss.Add(rat.Int(1)))
	if err := p.Feasible(x); err != nil || limit.Less(p.Objective(x)) || run.Dual.Mul(loss).Less(loose) {
		t.Fatalf("exact %v: %v; cost %v, dual %v, slack of a chosen item %v\n%+v", run.Exact, err, p.Objective(x), run.Dual, loose, p)
	}
}

// checkCleanup compares the clean-up with one that checks all of x for each item.
func checkCleanup(t *testing.T, p *flowcover.Problem, run *solver.Run) {
	t.Helper()
	want := slices.Clone(run.X)
	for _, e := range slices.Backward(run.Order) {
		if want[e] = (rat.Rat{}); p.Feasible(want) != nil {
			want[e] = rat.Int(1)
		}
	}
	if got := p.Cleanup(run); !slices.EqualFunc(got, want, rat.Rat.Equal) {
		t.Fatalf("clean-up: %v, want %v\n%+v", got, want, p)
	}
}

func TestFloatOnFamilies(t *testing.T) {
	for _, c := range [][2]string{
		{"flow-random", "n=1500 k=3"}, {"flow-random", "n=1500 length=60 range=1000000000"},
		{"flow-long", "n=1100"}, {"flow-long", "n=1100 k=4 range=3"},
		{"flow-equal", "n=1500 k=2"}, {"flow-equal", "n=1100 length=0 range=1"},
	} {
		p := problemtest.Generate(t, c[0], c[1], 1).(*flowcover.Problem)
		run, err := p.Greedy(solver.Auto)
		if err != nil || run.Exact {
			t.Fatalf("%v: %v, or the run is exact", c, err)
		}
		checkRun(t, p, run)
		checkRun(t, p, p.GreedyWith(solver.Float, 4, 0))
	}
}

// TestFloatFollowsExact uses numbers so varied that rounding decides no choice.
func TestFloatFollowsExact(t *testing.T) {
	for _, family := range []string{"flow-random", "flow-long"} {
		p := problemtest.Generate(t, family, "n=300 k=2 range=100000", 1).(*flowcover.Problem)
		exact, rough := p.GreedyWith(solver.Exact, 8, 1000), p.GreedyWith(solver.Float, 2, 0)
		if loss := 1 - rough.Dual.Quo(exact.Dual).Float64(); !slices.Equal(exact.Order, rough.Order) || loss < 0 || loss > 1e-10 {
			t.Errorf("%s: the orders differ, or the dual loses %g", family, loss)
		}
	}
}
