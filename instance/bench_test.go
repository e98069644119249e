package instance

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"pdcover/generators"
	"pdcover/solver"
)

// textOf returns a file of n records in a text format, with typical numbers.
func textOf(format string, n int) (b []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	upTo := func(k int) int { return 1 + random.IntN(k) }
	add := func(format string, args ...any) { b = fmt.Appendf(b, format, args...) }
	repeat := func(k int, line func(i int)) {
		for i := range k {
			line(i)
		}
	}
	list := func(k, below int) { repeat(k, func(int) { add(" %d", upTo(below)) }); add("\n") }
	switch format {
	case "orlib":
		add("%d %d\n", n/10, n)
		repeat(n/10, func(int) { list(10, 100) })
		repeat(n/10, func(int) { add("80\n"); repeat(8, func(int) { list(10, n) }) })
	case "rail":
		add("4000 %d\n", n)
		repeat(n, func(int) { add("%d 10", upTo(2)); list(10, 4000) })
	case "triple":
		add("%d %d\n", n/100, n)
		repeat(n, func(int) { first := upTo(n/100 - 2); add("%d %d %d\n", first, first+1, first+2) })
	case "stp":
		add("SECTION Graph\nNodes %d\nEdges %d\n", n/2, n)
		repeat(n, func(int) { add("E %d %d %d\n", upTo(n/2), upTo(n/2), upTo(1000)) })
		add("END\nSECTION Terminals\nTerminals 0\nEND\n")
	case "hgr":
		add("p hs %d %d\n", n/4, n)
		repeat(n, func(int) { list(upTo(8), n/4) })
	case "ds":
		add("p ds %d %d\n", n/4, n)
		repeat(n, func(int) { list(2, n/4) })
	case "knapsack":
		add("%d %d\n", n, n)
		repeat(n, func(int) { add("%d %d\n", upTo(1000), upTo(1000)) })
	case "decimals":
		add("%d %d\n", n, n)
		repeat(n, func(int) { add("%.6f %.6f\n", 100*random.Float64(), 100*random.Float64()) })
	case "pisinger":
		add("title\nn %d\nc %d\n", n, n)
		repeat(n, func(i int) { add("%d,%d,%d,0\n", i+1, upTo(1000), upTo(1000)) })
	case "minelib":
		add("NBLOCKS: %d\nOBJECTIVE_FUNCTION:\n", n)
		repeat(n, func(i int) { add("%d %.4f\n", i, 1e4*random.NormFloat64()) })
		add("RESOURCE_CONSTRAINT_COEFFICIENTS:\n")
		repeat(n, func(i int) { add("%d 0 %.2f\n", i, 5000*random.Float64()) })
		add("EOF\n")
	case "prec":
		add("0 0\n")
		repeat(n-1, func(i int) { add("%d 5", i+1); repeat(5, func(int) { add(" %d", random.IntN(i+1)) }); add("\n") })
	}
	return b
}

var textBenchmarks = []string{"orlib", "rail", "triple", "stp", "hgr", "ds", "knapsack", "decimals", "pisinger", "minelib"}

var jsonBenchmarks = []string{"knapsack-uncorrelated", "cover-sparse", "polymatroid-random", "flow-random", "precedence-layered", "steiner-grid", "multicut-deep"}

// saveText saves a generated text file, and returns its path and the bytes to read.
func saveText(t testing.TB, format string, n int) (string, int) {
	dir, text, prec := t.TempDir(), textOf(format, n), ""
	if format == "minelib" {
		prec = string(textOf("prec", n))
		save(t, dir, "a.prec", prec)
	}
	return save(t, dir, "a.txt", string(text)), len(text) + len(prec)
}

func eachFamily(b *testing.B, run func(b *testing.B, p solver.Problem, text []byte)) {
	for _, family := range append(jsonBenchmarks, "linear-gap") {
		b.Run(family, func(b *testing.B) {
			params := "n=1000000"
			if family == "linear-gap" {
				params = "n=18"
			}
			text := written(b, must(generators.Generate(family, params, 1)))
			p := must(Read(bytes.NewReader(text), family, Options{}))[0].Problem
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			run(b, p, text)
		})
	}
}

// The benchmarks of reading count detection, building the problem and Validate.
func BenchmarkReadText(b *testing.B) {
	for _, format := range textBenchmarks {
		b.Run(format, func(b *testing.B) {
			path, size := saveText(b, format, 1_000_000)
			b.SetBytes(int64(size))
			b.ReportAllocs()
			for b.Loop() {
				must(ReadFile(path, Options{}))
			}
		})
	}
}

func BenchmarkReadJSON(b *testing.B) {
	eachFamily(b, func(b *testing.B, _ solver.Problem, text []byte) {
		for b.Loop() {
			must(Read(bytes.NewReader(text), "f", Options{}))
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	eachFamily(b, func(b *testing.B, p solver.Problem, _ []byte) {
		for b.Loop() {
			must(0, Write(io.Discard, p))
		}
	})
}

func TestNoAllocationForEachNumber(t *testing.T) {
	const n, allowed = 20_000, 600 // each format that a guess tries words one error
	paths := map[string]string{"linear-gap": save(t, t.TempDir(), "a", string(written(t, must(generators.Generate("linear-gap", "n=12", 1)))))}
	for _, format := range textBenchmarks {
		paths[format], _ = saveText(t, format, n)
	}
	for _, family := range jsonBenchmarks {
		paths[family] = save(t, t.TempDir(), "a", string(written(t, must(generators.Generate(family, fmt.Sprint("n=", n), 1)))))
	}
	for name, path := range paths {
		if got := testing.AllocsPerRun(1, func() { must(ReadFile(path, Options{})) }); got > allowed {
			t.Errorf("%s: %v allocations for %d records", name, got, n)
		}
	}
}
