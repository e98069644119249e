package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"pdcover/internal/testenv"
)

// sample has every kind of series and axis.
func sample() Figure {
	line := Curve(math.Sqrt, 1, 1e6, true)
	few := []Point{{1, 1, 0.5, 2, 0}, {2, 3, 2, 4, 0}, {3, 3.5, 3, 5, 0.5}}
	return Figure{Title: "δ, ε and Θ: a ≤ b → c", Panels: []Panel{
		{Title: "Logarithmic", Subtitle: "three series coincide", X: Axis{Label: "size n", Log: true}, Y: Axis{Label: "cost/OPT", Log: true}, Series: []Series{
			{Label: "bδ+a", Kind: Theory, Points: line},
			{Label: "one", Points: []Point{line[0], line[20], line[40]}},
			{Label: "two", Points: []Point{line[0], line[20], line[40]}},
			{Label: "three", Points: []Point{line[0], line[20], line[40]}},
			{Label: "slope", Kind: Guide, Points: Curve(math.Cbrt, 1e-5, 1e6, true)}}},
		{Title: "Linear", X: Axis{Label: "δ"}, Y: Axis{Label: "ratio"}, Series: []Series{
			{Label: "band", Tag: "k = 1", Kind: Band, Points: few}, {Label: "steps", Kind: Steps, Points: few}}},
		{Title: "Rows", X: Axis{Label: "ratio"}, Y: Axis{Categories: []string{"a", "knapsack", "c", "d"}}, Series: []Series{
			{Label: "dots", Kind: Scatter, Points: few[:1]}, {Label: "bars", Kind: Bars, Points: few[1:2]}, {Label: "limit", Kind: Theory, Points: few[:2]}}},
		{Title: "Columns", X: Axis{Categories: []string{"a", "a rather long category", "c", "d"}}, Series: []Series{
			{Label: "more dots", Kind: Scatter, Points: few}, {Label: "limit", Kind: Theory, Points: few[:2]}}},
	}}
}

func render(t testing.TB, f Figure) (image, svg []byte) {
	t.Helper()
	image, err := f.PNG()
	if err != nil {
		t.Fatal(err)
	}
	if svg, err = f.SVG(); err != nil {
		t.Fatal(err)
	}
	if _, err = f.PDF(); err != nil {
		t.Fatal(err)
	}
	return image, svg
}

// texts parses an SVG and returns its texts. It fails on any element that a
// figure does not need.
func texts(t *testing.T, svg []byte) []string {
	t.Helper()
	var out []string
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if err == io.EOF {
			return out
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "rect", "g", "path", "text"}, token.Name.Local) {
				t.Errorf("unexpected element %s", token.Name.Local)
			}
		case xml.CharData:
			if s := strings.TrimSpace(string(token)); s != "" {
				out = append(out, s)
			}
		}
	}
}

func TestSameBytes(t *testing.T) {
	image, svg := render(t, sample())
	image2, svg2 := render(t, sample())
	if !bytes.Equal(image, image2) || !bytes.Equal(svg, svg2) {
		t.Error("two renderings differ")
	}
	if len(image) > 60_000 || len(svg) > 30_000 {
		t.Errorf("PNG has %d bytes and SVG %d", len(image), len(svg))
	}
	if got := texts(t, svg); !slices.Contains(got, "bδ+a (theory)") || !slices.Contains(got, "−4") {
		t.Errorf("texts = %q", got)
	}
}

func TestPDF(t *testing.T) {
	f := sample()
	f.Title += " (a\\b) 港 😀"
	data, err := f.PDF()
	again, _ := f.PDF()
	if err != nil || !bytes.Equal(data, again) || len(data) > 30_000 || !IsPDF(data[:1024]) || IsPDF([]byte("%PDF-1.4\n")) {
		t.Fatalf("%v: %d bytes, which must repeat and be recognised", err, len(data))
	}
	if !bytes.Contains(data, []byte("/FontFile2")) {
		t.Error("no font is embedded")
	}
	reader := exec.Command(testenv.Program(t, "pdftotext"), "-", "-")
	reader.Stdin = bytes.NewReader(data)
	if text, err := reader.CombinedOutput(); err != nil || !strings.HasPrefix(string(text), `δ, ε and Θ: a ≤ b → c (a\b) ? ?`) {
		t.Errorf("%v: the page reads %q", err, text)
	}
}

func TestABracketHasNoMarker(t *testing.T) {
	for _, kind := range []Kind{Measured, Band, Scatter} {
		for _, open := range []float64{0, 4} {
			_, svg := render(t, Figure{Panels: []Panel{{Series: []Series{{Kind: kind, Style: 1, Points: []Point{{X: 1, Y: 1, Open: open}}}}}}})
			circle := regexp.MustCompile(`d="M[^"]*A`).Match(svg)
			got := texts(t, svg)
			if proved := open == 0; circle != proved || slices.Contains(got, bracketLabel) == proved || slices.Contains(got, "5") == proved {
				t.Errorf("kind %d, open by %v: marker %v, texts %q", kind, open, circle, got)
			}
		}
	}
}

func TestFontHasTheSymbols(t *testing.T) {
	face := plot.DefaultTextHandler.Cache().Lookup(smallText.Font, 8).Face
	for _, r := range "δεΘτ≤≥→×−·…√∞" + string(plainRunes) {
		if glyph, err := face.GlyphIndex(nil, r); err != nil || glyph == 0 {
			t.Errorf("no glyph for %c", r)
		}
	}
}

func TestAwkwardValues(t *testing.T) {
	nonFinite := regexp.MustCompile(`NaN|Inf`)
	for name, values := range map[string][]float64{
		"none": nil, "one": {3}, "zero": {0}, "equal": {7, 7, 7}, "negative": {-2, -1},
		"one ulp":    {1, math.Nextafter(1, 2)},
		"large ulp":  {1e18, math.Nextafter(1e18, 2e18)},
		"not finite": {math.NaN(), math.Inf(1), math.Inf(-1), 2},
		"extreme":    {-math.MaxFloat64, math.SmallestNonzeroFloat64, math.MaxFloat64},
		"subnormal":  {math.SmallestNonzeroFloat64, 2 * math.SmallestNonzeroFloat64},
	} {
		t.Run(name, func(t *testing.T) {
			var points []Point
			for _, v := range values {
				points = append(points, Point{v, v, v, v, 0}, Point{v, v, v, v, v})
			}
			var series []Series
			for kind := Measured; kind <= Bars; kind++ {
				series = append(series, Series{Label: "s", Kind: kind, Points: points})
			}
			log := Axis{Log: true, Include: values}
			image, svg := render(t, Figure{PanelHeight: 1.2, Panels: []Panel{
				{Series: series}, {X: log, Y: log, Series: series}, {X: Axis{Categories: []string{"a"}}, Y: log, Series: series}}})
			if _, err := png.Decode(bytes.NewReader(image)); err != nil {
				t.Error(err)
			}
			if nonFinite.Match(svg) {
				t.Error("the SVG holds NaN or Inf")
			}
			if empty := slices.Contains(texts(t, svg), "no data"); values == nil && !empty || name == "one" && empty {
				t.Errorf("says that it has no data: %v", empty)
			}
		})
	}
}

func TestTextStaysText(t *testing.T) {
	const name = `<script>a&"b"</script> $x_1$ ]]>`
	axis := Axis{Label: name, Categories: []string{name}}
	_, svg := render(t, Figure{Title: name, Panels: []Panel{{Title: name, Subtitle: "a\x00b\nc\xff", Y: axis,
		Series: []Series{{Label: name, Points: []Point{{}}}}}}})
	got := texts(t, svg)
	if others := slices.DeleteFunc(slices.Clone(got), func(s string) bool { return s == name }); len(got)-len(others) != 5 {
		t.Errorf("want the name five times in %q", got)
	}
	if !slices.Contains(got, "a b c\uFFFD") {
		t.Errorf("control characters are not replaced in %q", got)
	}
}

func TestTicks(t *testing.T) {
	labels := func(s scale, room int) (out []string) {
		for _, tick := range s.ticks(room) {
			if !tick.IsMinor() {
				out = append(out, tick.Label)
			}
		}
		return out
	}
	for _, c := range []struct {
		log    bool
		lo, hi float64
		want   string
	}{
		{false, 1, 4, "1 2 3 4"},
		{false, -0.2, 0.21, "−0.2 −0.1 0.0 0.1 0.2"},
		{true, 1, 20, "1 2 5 10 20"},
		{true, 1, 1000, "1 10 100 1000"},
		{true, 1e3, 1e6, "10³ 10⁴ 10⁵ 10⁶"},
		{true, 5, 5, "4 6 8 10"},
	} {
		if got := strings.Join(labels(newScale(Axis{Log: c.log}, []float64{c.lo, c.hi}, false), 6), " "); got != c.want {
			t.Errorf("ticks of [%g, %g] = %s, want %s", c.lo, c.hi, got, c.want)
		}
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		lo := math.Pow(10, rng.Float64()*24-12)
		hi := lo * (1 + math.Pow(10, rng.Float64()*30-17))
		s := newScale(Axis{Log: rng.IntN(2) == 0}, []float64{lo, hi}, false)
		got := labels(s, 3+rng.IntN(7))
		if n := len(got); n < 1 || n > 12 || len(slices.Compact(got)) < n || !(0 < s.at(lo) && s.at(hi) < 1) {
			t.Fatalf("[%g, %g], log %v: labels %q, ends at %g and %g", lo, hi, s.log, got, s.at(lo), s.at(hi))
		}
	}
}

func TestLabelsKeepTheirStyle(t *testing.T) {
	series := []Series{{Label: "a"}, {Label: "fixed", Style: 1}, {Label: "b"}, {Label: "a"}}
	st := newStylist(Figure{Panels: []Panel{{Series: series}}})
	var got []int
	for _, s := range series {
		got = append(got, st.index(s))
	}
	if want := []int{1, 0, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("styles = %v, want %v", got, want)
	}
}

func TestStaircase(t *testing.T) {
	got := staircase([]vg.Point{{X: 0, Y: 0}, {X: 5, Y: 0.1}, {X: 10, Y: 20}, {X: 15, Y: 20}, {X: 30, Y: 20}})
	if want := []vg.Point{{X: 0, Y: 0}, {X: 10, Y: 0}, {X: 10, Y: 20}, {X: 30, Y: 20}}; !slices.Equal(got, want) {
		t.Errorf("corners = %v, want %v", got, want)
	}
}

func TestSizes(t *testing.T) {
	render(t, Figure{})
	for _, f := range []Figure{{Width: -1}, {Width: math.NaN()}, {PanelHeight: 1e9}} {
		if _, err := f.PNG(); err == nil {
			t.Errorf("%+v: no error", f)
		}
	}
}

func BenchmarkRender(b *testing.B) {
	for b.Loop() {
		render(b, sample())
	}
}
