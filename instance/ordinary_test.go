package instance

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/ulikunitz/xz"

	"pdcover/solver"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func packed(text string, open func(io.Writer) io.WriteCloser) string {
	var b strings.Builder
	w := open(&b)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return b.String()
}

func gzipped(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

func xzed(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(w)) })
}

// tarred takes names and contents in turn.
func tarred(files ...string) string {
	var b strings.Builder
	w := tar.NewWriter(&b)
	must(0, w.WriteHeader(&tar.Header{Name: "folder/", Typeflag: tar.TypeDir}))
	for i := 0; i < len(files); i += 2 {
		must(0, w.WriteHeader(&tar.Header{Name: "folder/" + files[i], Size: int64(len(files[i+1]))}))
		must(io.WriteString(w, files[i+1]))
	}
	must(0, w.Close())
	return b.String()
}

func inUTF16(order binary.ByteOrder, mark string) func(string) string {
	return func(text string) string {
		return string(must(binary.Append(nil, order, utf16.Encode([]rune(mark+text)))))
	}
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func around(before, after string) func(string) string {
	return func(text string) string { return before + text + after }
}

// wholeNumber matches an integer that stands alone, outside any string.
var wholeNumber = regexp.MustCompile(`(?m)(^|[ ,\[])([0-9]+)([ ,\]}]|$)`)

func respelt(spelling string) func(string) string {
	return func(text string) string {
		// Neighbours share a separator, so one pass finds only every other number.
		for range 2 {
			text = wholeNumber.ReplaceAllString(text, "${1}\x00${2}\x01${3}")
		}
		before, after, _ := strings.Cut(spelling, "N")
		return replacing("\x00", before, "\x01", after)(text)
	}
}

// variations are the ways in which people and their programs save the same file.
var variations = map[string]func(string) string{
	"byte-order mark":        around("\ufeff", ""),
	"UTF-16LE":               inUTF16(binary.LittleEndian, "\ufeff"),
	"UTF-16BE":               inUTF16(binary.BigEndian, "\ufeff"),
	"UTF-16LE unmarked":      inUTF16(binary.LittleEndian, ""),
	"UTF-16BE unmarked":      inUTF16(binary.BigEndian, ""),
	"UTF-32":                 func(s string) string { return string(must(binary.Append(nil, binary.BigEndian, []rune("\ufeff"+s)))) },
	"Latin-1 comment":        around("# donn\xe9es de M\xfcller\n", ""),
	"CRLF":                   replacing("\n", "\r\n"),
	"CR":                     replacing("\n", "\r"),
	"DOS end of file":        around("", "\x1a"),
	"tabs":                   replacing(" ", "\t"),
	"no-break spaces":        replacing(" ", "\u00a0"),
	"padding":                replacing(" ", "   ", "\n", "  \n\t"),
	"empty lines":            replacing("\n", "\n\n \n"),
	"no final newline":       strings.TrimSpace,
	"capitals":               strings.ToUpper,
	"small letters":          strings.ToLower,
	"title":                  around("Test instance 7, made by hand\n\n", ""),
	"title with numbers":     around("2026 results for 200 x 1000\n2026-01-02 10:30\nName: run 1\n", ""),
	"comments above":         around("// one\n% two\nc three\n# 4 5\n", ""),
	"comment below":          around("", "# the end\n"),
	"code fence":             around("```text\n", "```\n"),
	"leading zeros":          respelt("0N"),
	"decimal point":          respelt("N.0"),
	"exponent":               respelt("N0e-1"),
	"plus sign":              respelt("+N"),
	"typographic characters": replacing("-2", "−2", "10", "１０"),
	"gzip":                   gzipped,
	"gzip in two parts":      func(s string) string { return gzipped(s[:len(s)/2]) + gzipped(s[len(s)/2:]) },
	"xz":                     xzed,
	"tar.xz":                 func(s string) string { return xzed(tarred("a", s)) },
	"tar.gz from macOS":      func(s string) string { return gzipped(tarred("._a", "\x00\x05", "a", s)) },
	"gzip of UTF-16":         func(s string) string { return gzipped(inUTF16(binary.LittleEndian, "\ufeff")(s)) },
}

func TestOrdinaryFiles(t *testing.T) {
	dir := t.TempDir() + "/mes données (copy 2)"
	for variation, vary := range variations {
		save(t, dir, "mine.prec", vary(sampleText(t, "mine.prec")))
		for name, want := range samples {
			t.Run(variation+"/"+name, func(t *testing.T) {
				path := save(t, dir, name, vary(sampleText(t, name)))
				for _, format := range []string{"", want.format} {
					got, err := ReadFile(path, Options{Format: format})
					expect(t, got, err, want)
				}
			})
		}
	}
}

func TestStreams(t *testing.T) {
	for name, want := range samples {
		for _, text := range []string{sampleText(t, name), gzipped(sampleText(t, name))} {
			got, err := Read(iotest.OneByteReader(strings.NewReader(text)), "-", Options{})
			if want.format == "minelib" {
				refused(t, err, ".prec file beside it")
			} else {
				expect(t, got, err, want)
			}
		}
	}
	broken := errors.New("the disk failed")
	if _, err := Read(io.MultiReader(strings.NewReader("p hs 1 1\n1"), iotest.ErrReader(broken)), "-", Options{}); !errors.Is(err, broken) {
		t.Errorf("a failed read gave %v", err)
	}
}

func TestLineOfTenMegabytes(t *testing.T) {
	padding := strings.Repeat(" ", 10<<20)
	for _, name := range []string{"orlib.txt", "sets.hgr", "tree.stp", "pisinger.csv", "set-cover.json"} {
		text := sampleText(t, name)
		last := strings.LastIndexByte(strings.TrimSpace(text), '\n')
		got, err := Read(io.MultiReader(strings.NewReader(text[:last]), strings.NewReader(padding+text[last:])), "-", Options{})
		expect(t, got, err, samples[name])
	}
	got, err := readString("p hs 2 1\n"+strings.Repeat("1 2 ", 10<<20/4), Options{})
	if err != nil || got[0].Problem.Size() != 2 {
		t.Errorf("a set of 10 MB: %v", err)
	}
}

func TestVariationsOfOneFormat(t *testing.T) {
	for _, c := range []struct {
		sample string
		vary   func(string) string
	}{
		{"orlib.txt", replacing("\n", " ")},
		{"orlib.txt", replacing(" ", "\n")},
		{"rail.txt", replacing("2 3 4", "2 3\n4")},
		{"triple.txt", replacing("\n", " # a remark\nc and another\n")},
		{"knapsack.txt", replacing("1 0 1\n", "")},
		{"knapsack.txt", replacing("1 0 1", "1\n0\n1")},
		{"pisinger.csv", replacing(",", ";")},
		{"pisinger.csv", replacing("n 2\n", "n 2,,,\n", "-----\n\n", "-----,,,\n,,,\n", "1,7,6,1", `"1","7","6","1"`)},
		{"pisinger.csv", replacing("first\n", "", "second\n", "", "time 0.00\n", "", "z 3\n", "", "-----\n", "")},
		{"pisinger.csv", replacing(",1\n", ",1,7.5\n", ",0\n", ",0,12\n")},
		{"pisinger.csv", replacing("2,5,8,0", "2,5,8,0,heavy", "n 2", "n 2,,,,Remarks", "c 10", "c 10,checked")},
		{"tree.stp", replacing("EOF", "SECTION Tree Decomposition\ns td 1 2 5\nb 1 1 2\n1 2\nEND")},
		{"tree.stp", replacing("Terminals 3\nT 1", "Terminals 2\nRoot 1")},
		{"set-cover.json", replacing(`"elements": 3`, `"elements": null`)},
		{"set-cover.json", replacing("2.5", `" 5/2 "`, "[0,1]", `["0",1]`, "cost", `c\u006fst`)},
		{"product.json", replacing(`"priority": 0, `, "")},
	} {
		text := c.vary(sampleText(t, c.sample))
		if text == sampleText(t, c.sample) {
			t.Errorf("a variation leaves %s as it is", c.sample)
		}
		got, err := readString(text, Options{})
		expect(t, got, err, samples[c.sample])
	}
}

func TestPackedMine(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "a.b.prec.xz", xzed(sampleText(t, "mine.prec")))
	got, err := ReadFile(save(t, dir, "a.b.cpit.gz", gzipped(sampleText(t, "mine.cpit"))), Options{})
	expect(t, got, err, samples["mine.cpit"])
}

func TestTwoFormatsFit(t *testing.T) {
	// Two columns of one row each, or two triples.
	const text = "2 2\n1 1 1\n2 1 2\n"
	_, err := readString(text, Options{})
	if refused(t, err, "-format rail", "-format triple"); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("%v is not ErrAmbiguous", err)
	}
	for _, format := range []string{"rail", "triple"} {
		if got, err := readString(text, Options{Format: format}); err != nil || got[0].Format != format {
			t.Errorf("-format %s: %v", format, err)
		}
	}
	// Here orlib and rail agree, so there is nothing to ask.
	got, err := readString("1 1\n5 1 1\n", Options{})
	if err != nil || !bytes.Contains(written(t, got[0].Problem), []byte(`"cost": [5]`)) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestDegenerateInstances(t *testing.T) {
	const head = `{"format": "pdcover/1", "problem": `
	graph := func(edges, terminals string) string {
		return "SECTION Graph\nNodes 9000000000\n" + edges + "\nEND\nSECTION Terminals\n" + terminals + "\nEND\n"
	}
	for text, cost := range map[string]string{
		"0 0":                           "0",
		"0 4\n1 2 3 4":                  "0",
		"2 3\n0 0 0\n2\n1 1\n3\n1 2 3":  "0",
		"2 3\n4 0\n7 4 1 2 1 2\n9 1 1":  "7",
		"p hs 0 0":                      "0",
		"p hs 1000 2\n7 7\n7":           "1",
		"p ds 3 3\n1 1\n1 2\n2 1":       "2",
		"2 100\n3 4\n5 6":               "0",
		"2 0\n3 0\n5 6":                 "5",
		"2 0.3\n1 0.1\n5 0.2":           "0",
		"n 0\nc 0":                      "0",
		graph("Edges 0", "Terminals 0"): "0",
		graph("Edges 1\nE 1 2 3", "Terminals 1\nT 9000000000"):                    "0",
		graph("Edges 3\nE 1 1 0\nE 1 2 5\nE 2 1 3", "Terminals 3\nT 1\nT 2\nT 2"): "3",
		graph("Edges 1\nE 1 2 3", "Terminals 2\nTP 5 5"):                          "0",

		head + `"explicit", "cost": [], "rows": []}`:                                             "0",
		head + `"product", "cost": [1], "systems": [{"rows": []}]}`:                              "0",
		head + `"contra-polymatroid", "cost": [], "ranks": []}`:                                  "0",
		head + `"knapsack-cover", "cost": [1, 2], "weight": [0.1, 0.7], "demand": 0.8}`:          "3",
		head + `"knapsack-cover", "cost": [[]], "weight": [[]], "demand": 0}`:                    "0",
		head + `"set-cover", "cost": [], "sets": []}`:                                            "0",
		head + `"set-cover", "cost": [9223372036854775807, 1e19], "sets": [[0], [1]]}`:           "19223372036854775807",
		head + `"flow-cover", "cost": [], "weight": [], "demand": [], "paths": [], "items": []}`: "0",
		head + `"precedence-knapsack", "cost": [1], "weights": [], "demands": [], "arcs": []}`:   "0",
		head + `"steiner-forest", "cost": [], "edges": [], "pairs": []}`:                         "0",
		head + `"tree-multicut", "cost": [], "edges": [], "pairs": []}`:                          "0",
	} {
		got, err := readString(text, Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		roundTrip(t, got[0].Problem)
		if sol, err := solver.Solve(got[0].Problem, solver.Options{}); err != nil || sol.Cost.String() != cost {
			t.Errorf("%q: %+v, %v; want the cost %s", text, sol, err, cost)
		}
	}
}
