package lpsolve

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"pdcover/internal/testenv"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lptest"
)

func open(t testing.TB) *Library {
	l, err := Open()
	if err != nil {
		testenv.Missing(t, "the lp_solve library")
	}
	return l
}

func TestOptimalByDualityInParallel(t *testing.T) {
	l := open(t)
	for seed := range uint64(4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			lptest.Run(t, l, seed, 1000)
		})
	}
}

func TestCancel(t *testing.T) { lptest.Cancel(t, open(t)) }

func contradiction() *lp.Program {
	return &lp.Program{Cost: []float64{1}, Lower: []float64{0}, Upper: []float64{1},
		Rows: []lp.Row{{Cols: []int32{0}, Coefs: []float64{1}, RHS: 2}}}
}

func TestInfeasibleIsAnError(t *testing.T) {
	if _, err := open(t).Solve(t.Context(), contradiction(), lp.Basis{}); err == nil || !strings.Contains(err.Error(), "infeasible") {
		t.Errorf("got %v", err)
	}
}

func TestMissingLibrary(t *testing.T) {
	t.Setenv(PathVariable, filepath.Join(t.TempDir(), "none.so"))
	if _, err := Open(); err == nil || !strings.Contains(err.Error(), "apt-get install lp-solve") {
		t.Errorf("got %v, want advice on installing", err)
	}
}

// resident returns the memory of the process, which includes the C heap.
func resident(t *testing.T) int {
	debug.FreeOSMemory()
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		testenv.Missing(t, "/proc/self/statm")
	}
	var size, pages int
	if _, err := fmt.Sscan(string(text), &size, &pages); err != nil {
		t.Fatal(err)
	}
	return pages * os.Getpagesize()
}

// One model that is not deleted holds tens of kilobytes. Solves that fail are
// mixed in.
func TestTenThousandSolvesLeakNothing(t *testing.T) {
	l, r := open(t), rand.New(rand.NewPCG(1, 0))
	solve := func(count int) {
		for i := range count {
			if lptest.Check(t, l, lptest.Random(r, 1+r.IntN(10), 1+r.IntN(16)), lp.Basis{}); i%10 == 0 {
				l.Solve(t.Context(), contradiction(), lp.Basis{})
			}
		}
	}
	solve(2000)
	before := resident(t)
	solve(10000)
	// The C allocator keeps some freed memory for each thread that has called it.
	const slack = 16 << 20
	growth := resident(t) - before
	t.Logf("the process grew by %d kB", growth>>10)
	if growth > slack {
		t.Fail()
	}
	watches.Range(func(h, _ any) bool {
		t.Errorf("model %v is still watched", h)
		return true
	})
}

func BenchmarkSmallSolves(b *testing.B) {
	l, p := open(b), lptest.Random(rand.New(rand.NewPCG(1, 0)), 10, 16)
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			if _, err := l.Solve(b.Context(), p, lp.Basis{}); err != nil {
				b.Error(err)
			}
		}
	})
}
