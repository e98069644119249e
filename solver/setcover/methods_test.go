package setcover

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver/internal/grain"
	"pdcover/solver/internal/pace"
)

// A trial is a small matrix with every cover listed. Its costs have ties, zeros and a wide
// range, and some trials fall into components.
type trial struct {
	*search
	m      *matrix
	covers map[uint32]int64 // the cost of each, by its bit mask of sets
	least  int64
}

func newTrial(t *testing.T, seed uint64) trial {
	rng := rand.New(rand.NewPCG(seed, 3))
	n, members, blocks := 4+rng.IntN(10), 4+rng.IntN(24), 1+rng.IntN(4)/3
	kinds := [][]int64{{1}, {1, 2}, {0, 3, 4, 5, 6, 7}, {1, 1 << 40, 1<<40 + 1}}[rng.IntN(4)]
	sets, exact := make([][]int32, n), make([]rat.Rat, n)
	for j := range exact {
		exact[j] = rat.Int(kinds[rng.IntN(len(kinds))])
	}
	var rows []uint32
	for i := range int32(members) {
		var row uint32
		for range 2 + rng.IntN(3) {
			if j := rng.IntN(n/blocks)*blocks + int(i)%blocks; row>>j&1 == 0 {
				row |= 1 << j
				sets[j] = append(sets[j], i)
			}
		}
		rows = append(rows, row)
	}
	s := &search{Counter: pace.Count(t.Context()), random: rng, dearest: totalUnits / 256}
	var cost []int64
	cost, s.scale = grain.Round(exact, rat.Int(math.MaxInt64), s.dearest)
	tr := trial{search: s, m: newMatrix(sets, members, cost), covers: map[uint32]int64{}, least: math.MaxInt64}
	for mask := range uint32(1) << n {
		if !slices.ContainsFunc(rows, func(row uint32) bool { return row&mask == 0 }) {
			var sum int64
			for rest := mask; rest != 0; rest &= rest - 1 {
				sum += cost[bits.TrailingZeros32(rest)]
			}
			tr.covers[mask], tr.least = sum, min(tr.least, sum)
		}
	}
	return tr
}

func maskOf(sets []int32) (mask uint32) {
	for _, j := range sets {
		mask |= 1 << j
	}
	return mask
}

// solveBy reduces each trial, gives a method each component with a poor cover, and checks
// that the result is an optimal cover that costs what it claims.
func solveBy(t *testing.T, method func(s *search, p *part)) {
	improved := 0
	for seed := range uint64(1000) {
		tr := newTrial(t, seed)
		r := newReduction(tr.m)
		r.examineAll()
		left := r.finish(&tr.Counter)
		total := r.taken
		for _, m := range left.components(&tr.Counter) {
			p := tr.newPart(m)
			if seed%2 == 0 {
				tr.solveLP(p, 1e4)
			}
			p.best = cover{}
			for j := range m.width() {
				m.add(&p.best, j)
			}
			method(tr.search, p)
			total = total.with(p.best)
			improved++
		}
		if cost, covers := tr.covers[maskOf(total.sets)]; !covers || cost != total.cost || cost != tr.least {
			t.Fatalf("seed %d: %+v covers: %v, at %d; the optimum is %d", seed, total, covers, cost, tr.least)
		}
	}
	if improved < 400 {
		t.Errorf("the reductions left only %d components", improved)
	}
}

func TestBranchAndBoundAlone(t *testing.T) {
	solveBy(t, func(_ *search, p *part) {
		for p.open() {
			p.tree.run(p, 300) // so short that it pauses at most nodes
		}
		p.tree.abandon()
		if p.lower != p.best.cost {
			t.Fatalf("the bound is %d, and a cover costs %d", p.lower, p.best.cost)
		}
	})
}

func TestSweepAlone(t *testing.T) {
	solveBy(t, func(s *search, p *part) {
		if order, _ := s.arrange(p.m); !s.follow(p, order, math.MaxInt64) {
			t.Fatal("the sweep gave up")
		}
	})
}

// Past brute force, and deep enough to branch, the two exact methods check each other.
func TestBranchAndBoundAgreesWithSweep(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 4))
		const n, members, reach = 60, 70, 14
		sets, cost := make([][]int32, n), make([]int64, n)
		s := &search{Counter: pace.Count(t.Context()), random: rng, dearest: 1 << 40, scale: grain.Scale{Grain: 1 << 20}}
		for j := range cost {
			cost[j] = (1 + rng.Int64N(1+int64(seed%3*seed%20))) * s.scale.Grain
		}
		for i := range int32(members) {
			first := rng.IntN(n - reach + 1)
			for _, j := range rng.Perm(reach)[:2+rng.IntN(3)] {
				sets[first+j] = append(sets[first+j], i)
			}
		}
		r := newReduction(newMatrix(sets, members, cost))
		r.examineAll()
		for _, m := range r.finish(&s.Counter).components(&s.Counter) {
			branched, swept := s.newPart(m), s.newPart(m)
			branched.tree.run(branched, effort.PerSecond)
			branched.tree.abandon()
			order, _ := s.arrange(m)
			if !s.follow(swept, order, math.MaxInt64) || branched.lower != swept.best.cost || branched.best.cost != swept.best.cost {
				t.Fatalf("seed %d: branching gives [%d, %d], and the sweep %d", seed, branched.lower, branched.best.cost, swept.best.cost)
			}
		}
	}
}

func TestEnumeration(t *testing.T) {
	completed := 0
	solveBy(t, func(s *search, p *part) {
		p.offer(s.round(p.m, p.lp.dual))
		p.best.cost += s.scale.Grain // so that the cover has to be found again
		if best, complete := s.enumerate(p.m, p.lp.dual, p.best); complete {
			p.best = best
			completed++
		} else {
			order, _ := s.arrange(p.m)
			s.follow(p, order, math.MaxInt64)
		}
	})
	if completed < 100 {
		t.Errorf("only %d enumerations were completed", completed)
	}
}

func TestHeuristicsAlone(t *testing.T) {
	solveBy(t, func(s *search, p *part) {
		s.improve(p, &p.restless, restless, 2e4)
		s.improve(p, &p.patient, patient, 2e4)
		s.descend(p, 4e4)
	})
}

// Any prices give a bound, and fixing keeps every cover within the slack.
func TestPricesBoundAndFix(t *testing.T) {
	fixed := 0
	for seed := range uint64(1000) {
		tr := newTrial(t, seed)
		for i := range tr.m.y {
			tr.m.y[i] = []float64{0, -1, math.NaN(), math.Inf(1), 1, 0.3, 0.1, 0.1}[tr.random.IntN(8)] * float64(tr.scale.Grain)
		}
		d := tr.price(tr.m)
		if d.bound > tr.least {
			t.Fatalf("seed %d: the bound %d exceeds the optimum %d", seed, d.bound, tr.least)
		}
		r := d.fix(tr.m, tr.least-d.bound)
		taken, allowed := maskOf(r.taken.sets), maskOf(r.taken.sets)|maskOf(marked(r.columns.live))
		for mask, cost := range tr.covers {
			if cost == tr.least && (mask&taken != taken || mask&^allowed != 0) {
				t.Fatalf("seed %d: fixing rules out the optimal cover %b", seed, mask)
			}
		}
		fixed += len(tr.m.x) - len(marked(r.columns.live))
	}
	if fixed < 100 {
		t.Errorf("only %d columns were fixed", fixed)
	}
}
