package certificate_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"pdcover/certificate"
	"pdcover/generators"
	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

func certify(t testing.TB, p solver.Problem) (*solver.Solution, *certificate.Certificate) {
	t.Helper()
	s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err != nil {
		t.Fatal(err)
	}
	c, err := certificate.New(p, s)
	if err != nil {
		t.Fatal(err)
	}
	return s, c
}

func optimum(t testing.TB, p solver.Problem) rat.Rat {
	t.Helper()
	r, err := lpbound.Optimum(t.Context(), p, nil, lpbound.Options{})
	if err != nil || r.Status != lpbound.Optimal {
		t.Fatalf("optimum: %+v, %v", r, err)
	}
	return r.Value
}

// eachRandom visits small instances of every random family.
func eachRandom(t *testing.T, seeds uint64, visit func(t *testing.T, p solver.Problem)) {
	for _, f := range generators.Families() {
		if f.Origin != generators.Random {
			continue
		}
		t.Run(f.Name, func(t *testing.T) {
			for seed := range seeds {
				p, err := generators.Generate(f.Name, "n=5", seed)
				if err != nil {
					t.Fatal(err)
				}
				visit(t, p)
			}
		})
	}
}

func TestEveryChangeIsCaught(t *testing.T) {
	eachRandom(t, 10, func(t *testing.T, p solver.Problem) {
		s, c := certify(t, p)
		if err := c.Check(p); err != nil || !c.Dual.Equal(s.Dual) {
			t.Fatalf("%v; the certificate's dual is %v, the run's %v", err, c.Dual, s.Dual)
		}
		caught := func(want string, change func(*certificate.Certificate)) {
			changed := *c
			changed.X, changed.Y = slices.Clone(c.X), slices.Clone(c.Y)
			change(&changed)
			if err := changed.Check(p); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q\ninstance: %+v", err, want, p)
			}
		}
		tiny := rat.Frac(1, 1e18)
		caught("objective row", func(c *certificate.Certificate) { c.Cost = c.Cost.Sub(tiny) })
		caught("dual objective row", func(c *certificate.Certificate) { c.Dual = c.Dual.Add(tiny) })
		for e, copies := range c.X {
			if !copies.IsZero() { // after the clean-up every copy is needed
				caught("not feasible", func(c *certificate.Certificate) { c.X[e] = copies.Sub(rat.Int(1)) })
			}
		}
		for i, raise := range c.Y {
			caught("", func(c *certificate.Certificate) { c.Y[i].Y = raise.Y.Add(tiny) })
			caught("column", func(c *certificate.Certificate) { c.Y[i].Y = raise.Y.Add(rat.Int(1e15)) })
			caught("dual objective row", func(c *certificate.Certificate) { c.Y[i].Y = raise.Y.Quo(rat.Int(2)) })
			caught("negative", func(c *certificate.Certificate) { c.Y[i].Y = raise.Y.Neg() })
			caught("there is no", func(c *certificate.Certificate) { c.Y[i].System = 1 << 30 })
		}
	})
}

// Whatever y the checker accepts is worth at most the optimum. The test forges
// duals on arbitrary rows, each raised as far as the checker allows.
func TestForgedDualsStayBelowTheOptimum(t *testing.T) {
	eachRandom(t, 4, func(t *testing.T, p solver.Problem) {
		s, _ := certify(t, p)
		opt := optimum(t, p)
		for shift := range p.Size() {
			run := solver.Run{}
			for e := range p.Size() {
				run.Order = append(run.Order, int32((e+shift)%p.Size()))
			}
			forged := *s
			forged.Run = &run
			for step := 0; step <= len(run.Order); step++ {
				for system := range 4 {
					for y := int64(1 << 12); y > 0; y /= 4 {
						run.Raises = append(run.Raises, solver.Raise{System: system, Step: step, Y: rat.Frac(y, 16)})
						if c, err := certificate.New(p, &forged); err != nil {
							run.Raises = run.Raises[:len(run.Raises)-1]
						} else if opt.Less(c.Dual) {
							t.Fatalf("accepted %+v, worth %v, but OPT = %v\ninstance: %+v", run, c.Dual, opt, p)
						}
					}
				}
			}
		}
	})
}

// released returns the instances in testdata and their certificates, which were
// written in format 1. They must verify in every later version.
func released(t testing.TB) (problems []solver.Problem, files [][]byte) {
	paths, _ := filepath.Glob("testdata/*.json")
	for _, path := range paths {
		read, err := instance.ReadFile(path, instance.Options{})
		if err != nil {
			t.Fatal(err)
		}
		file, err := os.ReadFile(strings.TrimSuffix(path, "json") + "cert")
		if err != nil {
			t.Fatal(err)
		}
		problems, files = append(problems, read[0].Problem), append(files, file)
	}
	if len(problems) == 0 {
		t.Fatal("no test data")
	}
	return problems, files
}

func TestFormatOneStillVerifies(t *testing.T) {
	problems, files := released(t)
	for i, p := range problems {
		certs, err := certificate.Read(bytes.NewReader(files[i]), p.Kind())
		if err != nil {
			t.Fatal(err)
		}
		digest, err := certificate.Digest(p)
		if err != nil || digest != certs[0].Instance || certs[0].Check(p) != nil {
			t.Errorf("%s: digest %s (%v), want %s; check: %v", p.Kind(), digest, err, certs[0].Instance, certs[0].Check(p))
		}
	}
}

func TestReadNamesTheFault(t *testing.T) {
	const head = `{"format":"pdcover-certificate/1",`
	for text, want := range map[string]string{
		"":                        "c:1: not a certificate: the file ends too early",
		head + "\n\n" + `"x":[1`:  "c:3: not a certificate: the file ends too early",
		head + "\n" + `"x":[1,]}`: "c:2: not a certificate: invalid character",
		head + `"x":[]}`:          "needs the fields",
		head + `"z":1}`:           `unknown field "z"`,
		head + `"cost":1,"dual":1,"x":[],"Cost":2}`:                          `"Cost" is repeated`,
		head + `"cost":1,"dual":1,"x":[],"y":[{"y":1},{"step":0,"step":1}]}`: `"step" is repeated`,
		head + `"cost":1,"dual":1,"x":[],"du\u0061l":2}`:                     `"dual" is repeated`,
		head + `"\u0043ost":1,"dual":1,"x":[],"coſt":2}`:                     `"coſt" is repeated`,
		head + `"cost":1,"dual":1,"x":[],"y":[{"\u0059":1,"y":2}]}`:          `"y" is repeated`,
		"\x00\x00\x00":                       "c: it is not a text file",
		head + `"x":["1/0"]}`:                "not a number",
		head + `"x":[1e99999]}`:              "exponent",
		`{"format":"pdcover-certificate/2"}`: `its format is "pdcover-certificate/2"`,
	} {
		if _, err := certificate.Read(strings.NewReader(text), "c"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// allocated returns how many bytes the process has allocated so far.
func allocated() uint64 {
	total := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(total)
	return total[0].Value.Uint64()
}

func FuzzCheck(f *testing.F) {
	problems, files := released(f)
	var optima []rat.Rat
	for i, file := range files {
		f.Add(uint8(i), file)
		optima = append(optima, optimum(f, problems[i]))
	}
	f.Fuzz(func(t *testing.T, which uint8, file []byte) {
		before := allocated()
		defer func() {
			// A packed file may expand freely to some megabytes.
			if used := allocated() - before; used > 100e6+20_000*uint64(len(file)) {
				t.Errorf("%d bytes took %d to check", len(file), used)
			}
		}()
		certs, err := certificate.Read(bytes.NewReader(file), "fuzz")
		if err != nil {
			return
		}
		c, i := certs[0], int(which)%len(problems)
		if c.Check(problems[i]) == nil && (optima[i].Less(c.Dual) || c.Cost.Less(optima[i])) {
			t.Fatalf("accepted %v ≤ OPT ≤ %v, but OPT = %v", c.Dual, c.Cost, optima[i])
		}
		var written bytes.Buffer
		if c.Write(&written) != nil {
			return
		}
		again, err := certificate.Read(&written, "again")
		if err != nil || fmt.Sprint(*again[0]) != fmt.Sprint(*c) {
			t.Fatalf("written and read again: %v, %v; want %v", again, err, c)
		}
	})
}
