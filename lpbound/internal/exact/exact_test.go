package exact

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pdcover/internal/testenv"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lptest"
	"pdcover/lpbound/internal/lu"
	"pdcover/rat"
	"pdcover/solver"
)

// random returns a dense program with fractions whose numerators are below size.
func random(r *rand.Rand, rows, columns int, size int64) *Program {
	draw := func() rat.Rat { return rat.Frac(r.Int64N(size), 1+r.Int64N(3)) }
	p := new(Program)
	for range columns {
		lower := rat.Int(r.Int64N(8) / 7)
		p.Cost, p.Lower = append(p.Cost, draw()), append(p.Lower, lower)
		p.Upper = append(p.Upper, []rat.Rat{rat.Int(-1), lower.Add(rat.Int(r.Int64N(4)))}[r.IntN(2)])
	}
	for range rows {
		row := solver.Row{RHS: draw()}
		for j := range columns {
			row.Cols, row.Coefs = append(row.Cols, int32(j)), append(row.Coefs, draw().Sub(rat.Int(size/4)))
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// anyBasis returns a basis that may be singular, and primal and dual infeasible.
func anyBasis(r *rand.Rand, p *Program) (b lp.Basis) {
	columns, rows := r.Perm(len(p.Cost)), r.Perm(len(p.Rows))
	order := r.IntN(min(len(columns), len(rows)) + 1)
	for k, j := range columns {
		if k < order {
			b.Columns, b.Rows = append(b.Columns, int32(j)), append(b.Rows, int32(rows[k]))
		} else if r.IntN(2) == 0 {
			b.Upper = append(b.Upper, int32(j))
		}
	}
	return b
}

func TestEveryStartGivesTheSameOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for i := range 1500 {
		p := random(r, r.IntN(8), r.IntN(8), []int64{2, 4, 4, 1e12}[i%4])
		want, wantErr := Solve(t.Context(), p, lp.Basis{})
		got, err := Solve(t.Context(), p, anyBasis(r, p))
		if err != wantErr || !got.Value.Equal(want.Value) || err != nil && !errors.Is(err, ErrInfeasible) {
			t.Fatalf("program %d: %v, %v; from the slack basis %v, %v", i, got.Value, err, want.Value, wantErr)
		}
		if again, _ := Solve(t.Context(), p, got.Basis); again.Pivots > 0 {
			t.Fatalf("program %d: confirming an optimal basis took %d pivots", i, again.Pivots)
		}
	}
}

// QSopt_ex is an exact rational solver by other authors.
func TestAgainstQSopt(t *testing.T) {
	program, dir := testenv.Program(t, "esolver"), t.TempDir()
	value := regexp.MustCompile(`Value = (\S+)`)
	r := rand.New(rand.NewPCG(2, 0))
	for i := range 30 {
		p := random(r, 2+r.IntN(20), 2+r.IntN(20), []int64{4, 1000, 1e15}[i%3])
		if err := os.WriteFile(filepath.Join(dir, "p.lp"), []byte(cplexFormat(p)), 0o666); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), program, "-L", "-O", "p.sol", "p.lp")
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		answer, err := os.ReadFile(filepath.Join(dir, "p.sol"))
		if err != nil {
			t.Fatal(err)
		}
		got, err := Solve(t.Context(), p, anyBasis(r, p))
		if errors.Is(err, ErrInfeasible) && strings.Contains(string(answer), "INFEASIBLE") {
			continue
		}
		if match := value.FindSubmatch(answer); err != nil || match == nil || string(match[1]) != got.Value.String() {
			t.Errorf("program %d: got %v, %v; QSopt_ex says\n%.300s", i, got.Value, err, answer)
		}
	}
}

func cplexFormat(p *Program) string {
	var b strings.Builder
	sum := func(name string, coefs []rat.Rat) {
		b.WriteString(name + ":")
		for j, a := range coefs {
			fmt.Fprintf(&b, " %s x%d", strings.Replace("+"+a.String(), "+-", "-", 1), j)
		}
	}
	sum("Minimize\n obj", p.Cost)
	b.WriteString("\nSubject To")
	for i, row := range p.Rows {
		sum(fmt.Sprint("\n r", i), row.Coefs)
		fmt.Fprint(&b, " >= ", row.RHS)
	}
	b.WriteString("\nBounds")
	for j, upper := range p.Upper {
		if fmt.Fprintf(&b, "\n %v <= x%d", p.Lower[j], j); upper.Sign() >= 0 {
			fmt.Fprint(&b, " <= ", upper)
		}
	}
	return b.String() + "\nEnd\n"
}

// Beale's program makes the textbook rule cycle; this is its dual.
func TestBealeDoesNotCycle(t *testing.T) {
	row := func(rhs rat.Rat, coefs ...rat.Rat) solver.Row {
		return solver.Row{Cols: []int32{0, 1, 2}, Coefs: coefs, RHS: rhs}
	}
	p := &Program{Cost: rat.Ints(0, 0, 1), Lower: rat.Ints(0, 0, 0), Upper: rat.Ints(-1, -1, -1), Rows: []solver.Row{
		row(rat.Frac(3, 4), rat.Frac(1, 4), rat.Frac(1, 2), rat.Int(0)),
		row(rat.Int(-20), rat.Ints(-8, -12, 0)...),
		row(rat.Frac(1, 2), rat.Int(-1), rat.Frac(-1, 2), rat.Int(1)),
		row(rat.Int(-6), rat.Ints(9, 3, 0)...),
	}}
	got, err := Solve(&lptest.Countdown{Context: t.Context(), Left: 1e5}, p, lp.Basis{})
	if err != nil || !got.Value.Equal(rat.Frac(5, 4)) {
		t.Errorf("got %v, %v; want 5/4", got.Value, err)
	}
}

func TestUnluckyPrime(t *testing.T) {
	if firstPrime != modular(firstPrime-2).next() {
		t.Fatal("firstPrime is not prime")
	}
	var l lifter
	matrix := []lu.Vector[rat.Rat]{{Index: []int32{0}, Value: rat.Ints(firstPrime)}}
	for _, dependent := range []int{1, 0} {
		if err := l.factor(t.Context(), matrix); err != nil || len(l.factors.Dependent) != dependent {
			t.Fatalf("%d dependent columns, want %d; error %v", len(l.factors.Dependent), dependent, err)
		}
	}
}

// Wherever the context ends, the answer is its error and never a wrong verdict.
func TestEndOfContextAtEveryPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	p := random(r, 8, 16, 1e12)
	start := lp.Basis{Columns: []int32{0, 1, 2, 3, 4, 5}, Rows: []int32{0, 1, 2, 3, 4, 5}}
	want, err := Solve(t.Context(), p, start)
	if err != nil {
		t.Fatal(err)
	}
	for left := 0; ; left += 1 + left/20 {
		ctx := &lptest.Countdown{Context: t.Context(), Left: left}
		got, err := Solve(ctx, p, start)
		if err == nil && got.Value.Equal(want.Value) {
			return
		}
		if err == nil || err != ctx.Err() {
			t.Fatalf("after %d looks: %v, %v", left, got.Value, err)
		}
	}
}

func BenchmarkConfirmDense(b *testing.B) {
	p := random(rand.New(rand.NewPCG(1, 0)), 60, 60, 1000)
	optimum, err := Solve(b.Context(), p, lp.Basis{})
	for b.Loop() {
		if _, again := Solve(b.Context(), p, optimum.Basis); err != nil || again != nil {
			b.Fatal(err, again)
		}
	}
}
