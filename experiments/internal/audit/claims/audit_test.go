package claims

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/generators"
	"pdcover/generators/sample"
	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// audited runs the quick batches that keep accepts, through JSON as a study does.
func audited(t *testing.T, seed uint64, statements []statement, keep func(id string) bool) map[string]Finding {
	t.Helper()
	var results []Result
	for _, b := range Batches(seed, true) {
		if !keep(b.ID) {
			continue
		}
		result, err := b.run(t.Context(), lpbound.Options{}, statements)
		if err != nil {
			t.Fatal(err)
		}
		data, err := json.Marshal(result)
		if result = nil; err != nil || json.Unmarshal(data, &result) != nil {
			t.Fatalf("%s does not survive JSON: %v", b.ID, err)
		}
		results = append(results, result)
	}
	findings := map[string]Finding{}
	for _, f := range merge(results, statements) {
		findings[f.ID] = f
	}
	return findings
}

func only(th theory, id string) []statement {
	return slices.DeleteFunc(th.statements(), func(s statement) bool { return s.id != id })
}

func tried(t *testing.T, p solver.Problem) *trial {
	t.Helper()
	tr, err := newTrial(t.Context(), p, lpbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func TestVerdicts(t *testing.T) {
	// The refuted statements, and the most elements that a counterexample needs.
	want := map[string]int{
		"feasibility-lattice": 2, "feasibility-truncated": 2, "feasibility-product": 2, "marginal-increase": 2, "around-zero": 2,
		"lemma-b": 1, "lemma-delta": 1, "necessity-p1": 2, "delta-tight-gap": 2, "theorem-2-printed-delta": 2,
		"k-at-most-systems": 2, "on-a-line": 3, "on-lines": 3,
		"intersection-fractional": 2, "polymatroid-fractional": 2, "steiner-printed-components": 8,
	}
	statements := paper().statements()
	findings := audited(t, 1, statements, func(string) bool { return true })
	if len(findings) != len(statements) {
		t.Fatal("two statements share an id")
	}
	got := map[string]int{}
	for _, s := range statements {
		f := findings[s.id]
		if f.Instances == 0 || (f.Example != nil) != (f.Refuted || f.Exists) {
			t.Fatalf("%+v", f)
		}
		if f.Refuted {
			got[s.id] = f.Example.Size.Elements()
			if f.Cause == "" || !slices.ContainsFunc(statements, func(r statement) bool { return r.repairs == s.id }) {
				t.Errorf("%s lacks a cause or a repair", s.id)
			}
		}
		if f.Example == nil {
			continue
		}
		read, err := instance.Read(strings.NewReader(f.Example.File), s.id, instance.Options{})
		if err != nil {
			t.Fatal(err)
		}
		tr := tried(t, read[0].Problem)
		if _, failure := s.judge(tr); failure != f.Example.Failure || failure == "" || tr.err != nil {
			t.Errorf("%s: its file gives %q and error %v, not %q", s.id, failure, tr.err, f.Example.Failure)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("refuted (-want +got):\n%s", diff)
	}
	for i, c := range Corners() {
		onSystems, onProducts := findings["feasibility-lattice-repaired"].Corners[i], findings["feasibility-product-repaired"].Corners[i]
		if productsOnly := c.Name == "ties" || c.Name == "priorities"; onProducts < 50 || onSystems < 50 != productsOnly {
			t.Errorf("%s: %d systems and %d products", c.Name, onSystems, onProducts)
		}
	}
}

func TestWrongFormulasAreRefuted(t *testing.T) {
	for _, c := range []struct {
		name, id, batches string
		spoil             func(*theory)
	}{
		{"a truncation to 1", "truncation-points", "systems-1", func(th *theory) {
			th.truncated = func(sys solver.System, s solver.Set, e int) rat.Rat { return rat.Min(solver.Truncated(sys, s, e), one) }
		}},
		{"a truncation rounded down", "truncation-points-product", "products-1", func(th *theory) {
			th.truncated = func(sys solver.System, s solver.Set, e int) rat.Rat { return solver.Truncated(sys, s, e).Floor() }
		}},
		{"a truncation without the minimum", "truncation-points", "systems-1", func(th *theory) { th.truncated = solver.Drop }},
		{"a truncation that falls with the rank", "truncation-monotone", "systems-1", func(th *theory) {
			th.truncated = func(sys solver.System, s solver.Set, e int) rat.Rat {
				return solver.Truncated(sys, s, e).Quo(sys.Rank(s).Pos().Add(one))
			}
		}},
		{"δ+a", "theorem-1", "systems-1", func(th *theory) {
			th.singleBound = func(p solver.Params) rat.Rat { return p.Delta.Add(count(p.A)) }
		}},
		{"b+a", "theorem-1", "systems-1", func(th *theory) {
			th.singleBound = func(p solver.Params) rat.Rat { return count(p.B + p.A) }
		}},
		{"bδ", "theorem-1", "known-families", func(th *theory) {
			th.singleBound = func(p solver.Params) rat.Rat { return p.Delta.Mul(count(p.B)) }
		}},
		{"kδ", "theorem-2-repaired", "products-1", func(th *theory) {
			th.productBound = func(p solver.Params, k rat.Rat) rat.Rat { return k.Mul(p.Delta) }
		}},
		{"δ+1", "theorem-2-repaired", "known-families", func(th *theory) {
			th.productBound = func(p solver.Params, _ rat.Rat) rat.Rat { return p.Delta.Add(one) }
		}},
	} {
		th := paper()
		c.spoil(&th)
		if f := audited(t, 1, only(th, c.id), func(id string) bool { return id == c.batches })[c.id]; !f.Refuted || f.Example == nil {
			t.Errorf("%s passes as %s on %d instances", c.name, c.id, f.Instances)
		}
	}
}

func TestRandomSystemsAloneRefuteFeasibility(t *testing.T) {
	const id = "feasibility-lattice"
	for seed := range uint64(4) {
		f := audited(t, seed, only(paper(), id), func(id string) bool { return id == "systems-p4-1" })[id]
		if e := f.Example; e == nil || !e.Random || e.Size.Elements() > 3 {
			t.Errorf("seed %d: %d failures, and the example %+v", seed, f.Failures, e)
		}
	}
}

func TestShrinkTakesFiveElementsToThreeOrFewer(t *testing.T) {
	fails := func(p solver.Problem) bool {
		tr, err := newTrial(t.Context(), p, lpbound.Options{})
		return err == nil && greedySystem(tr) && infeasibleOutput(tr)
	}
	rng := rand.New(rand.NewPCG(5, 5))
	for found := 0; found < 3; {
		in, err := sample.Draw(rng, sample.Options{Elements: 5, Delta: 4, WithoutP5: true})
		if err != nil {
			t.Fatal(err)
		}
		if p, _ := in.Problem(); fails(p) {
			found++
			if small := shrink(p, fails); !fails(small) || small.Size() > 3 {
				t.Errorf("%v shrinks to %d elements", in, small.Size())
			}
		}
	}
}

// The audit compares all pairs of rows, and the property check only neighbours.
func TestMarginalIncreaseAgreesWithTheCheck(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 500 {
		p, _, err := withoutP5([]int{1, 2, 4}, 0)(rng)
		if err != nil {
			t.Fatal(err)
		}
		if tr := tried(t, p); (marginalsIncrease(tr) == "") != tr.holds(solver.P5) {
			t.Fatalf("the audit says %q, and the check %v", marginalsIncrease(tr), tr.reports()[0].Err())
		}
	}
}

func TestLatticeCorners(t *testing.T) {
	var s shelf
	s.listed(systems, "Boolean", []int64{1, 1, 1}, cube(3, 1, func(size int64) int64 { return size }))
	s.listed(systems, "chain", []int64{1, 1}, rows{{2, 1, 4}, {1, 0, 2}})
	s.listed(systems, "square", []int64{1, 1, 1}, rows{{1, 1, 1, 2}, {1, 0, 1, 1}, {0, 1, 1, 1}})
	s.listed(systems, "diamond", []int64{1, 1, 1}, rows{{1, 1, 1, 2}, {1, 1, 0, 1}, {1, 0, 1, 1}, {0, 1, 1, 1}})
	for _, sp := range s.specimens {
		tr := tried(t, sp.problem)
		got := []bool{boolean(tr), varying(tr), notDistributive(tr)}
		if want := []bool{sp.origin == "Boolean", sp.origin == "chain", sp.origin == "diamond"}; !slices.Equal(got, want) {
			t.Errorf("%s: Boolean, varying, not distributive: %v", sp.origin, got)
		}
	}
}

func TestBetaGammaOfSubsetCover(t *testing.T) {
	p, err := generators.Generate("delta-tight", "delta=5 n=3", 0)
	if err != nil {
		t.Fatal(err)
	}
	beta, gamma := tried(t, p).betaGamma()
	if !beta.Equal(one) || !gamma.Equal(rat.Int(5)) {
		t.Errorf("β = %v, γ = %v; want 1 and the largest set, 5", beta, gamma)
	}
}

func TestTheManualNamesEveryStatement(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/paper.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range paper().statements() {
		if !strings.Contains(string(page), "`"+s.id+"`") {
			t.Errorf("docs/paper.md does not name %s", s.id)
		}
	}
}
