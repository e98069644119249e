package causes

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// A side is one source's half of the figure.
type side struct {
	source, title, subtitle string
	group                   func([]row) []group
	groups                  []group // by falling cost/dual
}

var (
	fileSide   = side{source: "files", title: "Benchmark files", subtitle: "by collection (instances)", group: collections}
	randomSide = side{source: "random", title: "Random instances", subtitle: "by family (size n)", group: families}
)

// causes are the parts that have a name.
var causes = []struct {
	part        int
	name, ratio string
}{
	{answer, "the answer", "cost/OPT"},
	{relaxation, "the relaxation", "OPT/LP"},
	{dual, "the dual", "LP/dual"},
}

// loose is the cost/dual below which there is nothing to explain.
const loose = 1.05

// mainCause returns the part that is the largest however the open ones are divided, and
// false if there is none.
func (s split) mainCause() (part int, sure bool) {
	for _, c := range causes {
		others := s.most
		others[c.part] = 0
		if s.parts[c.part] > slices.Max(others[:]) {
			return c.part, true
		}
	}
	return 0, false
}

func factor(logarithm float64) string { return show.Fixed(table.OfFloat(math.Exp(logarithm)), 2) }

func findings(sides []side) []string {
	byCause := map[int][]group{} // under openOPT, those without a sure one
	all, explained := 0, 0
	for _, s := range sides {
		for _, g := range s.groups {
			all++
			if g.total() > math.Log(loose) {
				explained++
				part, sure := g.mainCause()
				if !sure {
					part = openOPT
				}
				byCause[part] = append(byCause[part], g)
			}
		}
	}
	summary := fmt.Sprintf("The certified ratio cost/dual exceeds %v on %d of %d collections and families.", loose, explained, all)
	var counts, details []string
	for _, c := range causes {
		var names []string
		for _, g := range byCause[c.part] {
			names = append(names, fmt.Sprintf("%s (%s of %s)", g.name, factor(g.parts[c.part]), factor(g.total())))
		}
		if len(names) > 0 {
			counts = append(counts, fmt.Sprintf("%s (%s) on %d", c.name, c.ratio, len(names)))
			details = append(details, fmt.Sprintf("The largest cause is %s on %s. Each pair is %s, as far as it is proved, and cost/dual.", c.name, strings.Join(names, ", "), c.ratio))
		}
	}
	if len(counts) > 0 {
		summary += " Its largest cause is " + strings.Join(counts, ", ") + "."
	}
	if open := len(byCause[openOPT]); open > 0 {
		summary += fmt.Sprintf(" Unproved values leave the largest cause open on %d.", open)
	}
	return append([]string{summary}, details...)
}

const (
	mostGroups, mostLetters    = 30, 28
	inchesPerBar, inchesOfAxes = 0.175, 0.6
	// A bar that is this many times as long as all others would leave them no room.
	outlier = 2
)

func figure(sides []side) study.Figure {
	caption := "Each bar is the geometric mean of cost/dual, the number at its right, split into cost/OPT × OPT/LP × LP/dual. " +
		"The cost is that of the paper's algorithm, which has the clean-up only for product systems. " +
		"The axis is logarithmic, so the factors add up. A solid part is proved, or rests on a published optimum. " +
		"A hatched part lies between a bound and a solution, and may belong to the causes on either side. " +
		"A random family is shown at its largest size that leaves at most a quarter hatched."
	var lengths []float64
	bars := 0
	for i, s := range sides {
		if len(s.groups) > mostGroups {
			caption += fmt.Sprintf(" %s: of %d bars, the %d longest are drawn.", s.title, len(s.groups), mostGroups)
			sides[i].groups = s.groups[:mostGroups]
		}
		bars = max(bars, len(sides[i].groups))
		for _, g := range sides[i].groups {
			lengths = append(lengths, g.total())
		}
	}
	slices.Sort(lengths)
	longest := lengths[len(lengths)-1]
	if n := len(lengths); n > 2 && longest > outlier*max(lengths[n-2], math.Log(2)) {
		longest = max(lengths[n-2], math.Log(2))
		caption += " The longest bar is shortened, with its parts in proportion."
	}
	f := chart.Figure{
		Title: "Why is the greedy's guarantee loose here?",
		Width: 4.2*float64(len(sides)) + 0.6, PanelHeight: max(1, inchesOfAxes+inchesPerBar*float64(bars)),
	}
	for _, s := range sides {
		f.Panels = append(f.Panels, s.panel(longest))
	}
	return study.Figure{Name: "causes", Caption: caption, Chart: f}
}

// panel draws no bar longer than longest.
func (s side) panel(longest float64) chart.Panel {
	p := chart.Panel{
		Title: s.title, Subtitle: s.subtitle,
		X: chart.Axis{Label: "cost/dual", Log: true, Include: []float64{1, math.Exp(longest), loose}},
	}
	for i, c := range causes {
		p.Series = append(p.Series, chart.Series{Label: c.name + ": " + c.ratio, Kind: chart.Bars, Style: i + 1})
	}
	p.Series = append(p.Series, chart.Series{Label: "not settled", Kind: chart.Bars})
	seriesOf := [parts]int{answer: 0, relaxation: 1, dual: 2, openOPT: 3, openLP: 3}
	for i, g := range s.groups {
		name := show.Tail(g.name, mostLetters)
		if g.detail != "" {
			name += " (" + g.detail + ")"
		}
		scale := 1.0
		if g.total() > longest {
			scale = longest / g.total()
			name += ", not to scale"
		}
		p.Y.Categories = append(p.Y.Categories, name)
		start := 0.0
		for part, length := range g.parts {
			if length > 0 {
				bars := &p.Series[seriesOf[part]]
				bars.Points = append(bars.Points, chart.Point{X: 1, Y: float64(i), Low: math.Exp(start), High: math.Exp(start + scale*length)})
				start += scale * length
			}
		}
		p.Series = append(p.Series, chart.Series{Kind: chart.Bars, Tag: factor(g.total()), Points: []chart.Point{{X: 1, Y: float64(i), Low: 1, High: 1}}})
	}
	return p
}
