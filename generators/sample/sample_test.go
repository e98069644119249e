package sample

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

func view(t *testing.T, in Instance) *solver.View {
	t.Helper()
	p, err := in.Problem()
	if err != nil {
		t.Fatal(err)
	}
	v, err := p.View()
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestDrawsAreGreedySystemsWithTheirDelta(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 8; n++ {
		draws, near := 0, 0
		for i := range 2400 / (n * n) {
			o := Options{Elements: n, Delta: []int{1, 2, 3, 8, 16}[i%5], Systems: i % 4}
			in, err := Draw(rng, o)
			if err != nil {
				t.Fatal(err)
			}
			v := view(t, in)
			if err := solver.CheckView(v); err != nil {
				t.Fatalf("%+v: %v\n%v", o, err, in)
			}
			delta, _ := in.delta()
			if rat.Int(int64(o.Delta)).Less(delta) {
				t.Fatalf("%+v: δ = %v\n%v", o, delta, in)
			}
			var covered solver.Set
			for _, sys := range v.Systems {
				covered = covered.Union(sys.Top())
			}
			if covered.Len() != n || len(v.Systems) != max(o.Systems, 1) {
				t.Fatalf("%+v: %d systems on %v", o, len(v.Systems), covered)
			}
			if o.Delta > 1 {
				draws++
				if !delta.Less(rat.Frac(3*int64(o.Delta), 4)) {
					near++
				}
			}
		}
		t.Logf("n = %d: δ is near its target in %d of %d", n, near, draws)
		if n >= 4 && 4*near < 3*draws {
			t.Errorf("n = %d: δ is near its target in only %d of %d", n, near, draws)
		}
	}
}

func TestWithoutP5KeepsTheOtherFour(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	lacking := 0
	for i := range 1500 {
		in, err := Draw(rng, Options{Elements: 2 + i%4, Delta: 1 + i%5, WithoutP5: true})
		if err != nil {
			t.Fatal(err)
		}
		report, err := solver.Check(view(t, in).Systems[0])
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range report.Failures {
			if lacking++; f.Property != solver.P5 {
				t.Fatalf("%v\n%v", f, in)
			}
		}
	}
	if lacking < 50 {
		t.Errorf("only %d draws lack P5", lacking)
	}
}

func TestLatticesObeyTheModularLaw(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	lattices := []lattice{fano(), diamond(5)}
	for i := range 300 {
		lattices = append(lattices, shuffled(rng, modular(rng, 1+i%6)))
	}
	notDistributive := 0
	for _, l := range lattices {
		inner, distributive := l.interiors(), true
		for _, s := range l {
			for _, u := range l {
				if !slices.Contains(l, s|u) {
					t.Fatalf("%b lacks the union of %b and %b", l, s, u)
				}
				for _, w := range l {
					if s.inside(w) && s|inner[u&w] != inner[(s|u)&w] {
						t.Fatalf("%b is not modular", l)
					}
					distributive = distributive && inner[s&w]|inner[u&w] == inner[(s|u)&w]
				}
			}
		}
		if !distributive {
			notDistributive++
		}
	}
	if notDistributive < 30 {
		t.Errorf("only %d lattices are not distributive", notDistributive)
	}
}

func TestDamageLeavesItsInputAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	in, err := Draw(rng, Options{Elements: 3, Delta: 2})
	if err != nil {
		t.Fatal(err)
	}
	broken := 0
	for range 100 {
		if solver.CheckView(view(t, Damage(rng, in))) != nil {
			broken++
		}
	}
	if err := solver.CheckView(view(t, in)); err != nil || broken < 20 {
		t.Errorf("%d of 100 copies are broken, and the original gives %v", broken, err)
	}
}

func TestDrawRefusesBadOptions(t *testing.T) {
	for _, o := range []Options{{}, {Elements: MaxElements + 1, Delta: 1}, {Elements: 2}, {Elements: 2, Delta: 1, Systems: -1}} {
		if _, err := Draw(rand.New(rand.NewPCG(0, 0)), o); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}
