package compare

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"pdcover/algorithm"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/generators"
	"pdcover/internal/table"
)

// A pairing is a row of compare-pairs.csv: how one algorithm fares against another on the
// instances of a group that both take on. One that gives no feasible answer loses.
type pairing struct {
	Application string     `csv:"application"`
	Source      string     `csv:"source"`
	Algorithm   table.Text `csv:"algorithm"`
	Against     table.Text `csv:"against"`
	Wins        int        `csv:"wins"`
	Ties        int        `csv:"ties"`
	Losses      int        `csv:"losses"`
	// The 95% bootstrap intervals of the shares won and lost. Constructed families are no
	// sample, and have none.
	WinsLow    table.Num `csv:"win_share_low"`
	WinsHigh   table.Num `csv:"win_share_high"`
	LossesLow  table.Num `csv:"loss_share_low"`
	LossesHigh table.Num `csv:"loss_share_high"`
	// Ratio is the geometric mean of the first cost over the second, with its interval.
	Ratio     table.Num `csv:"cost_ratio"`
	RatioLow  table.Num `csv:"cost_ratio_low"`
	RatioHigh table.Num `csv:"cost_ratio_high"`
}

const constructed = "constructed"

// kindOfSource merges the origins that are no random sample.
func kindOfSource(source string) string {
	if source == fromFiles || source == string(generators.Random) || source == string(generators.Stress) {
		return source
	}
	return constructed
}

// byApplication groups the rows in which an algorithm took on an instance, in the order
// of the paper's Table 1.
func byApplication(rows []row) [][]row {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.Algorithm == "" || r.Status == algorithm.Unsupported })
	groups := table.Group(rows, row.application)
	place := func(g []row) uint { return uint(show.ApplicationIndex(g[0].application())) } // −1 comes last
	slices.SortStableFunc(groups, func(a, b []row) int { return cmp.Compare(place(a), place(b)) })
	return groups
}

// namesIn lists the algorithms in the order of their first rows.
func namesIn(rows []row) (names []table.Text) {
	for _, r := range rows {
		if r.Algorithm != "" && !slices.Contains(names, r.Algorithm) {
			names = append(names, r.Algorithm)
		}
	}
	return names
}

func isPaper(name table.Text) bool { return name == "greedy" || name == "greedy-cleanup" }

// pairings sets each algorithm against each later one. Where all the built-in ones ran,
// only the paper's greedy is set against the others.
func pairings(rows []row) (all []pairing) {
	names := namesIn(rows)
	var builtin []table.Text
	for _, a := range algorithm.Builtins() {
		builtin = append(builtin, table.Text(a.Name()))
	}
	onlyPaper := slices.Equal(names, builtin)
	for _, ofApplication := range byApplication(rows) {
		groups := table.Group(ofApplication, func(r row) string { return kindOfSource(r.Source) })
		slices.SortFunc(groups, func(a, b []row) int { return cmp.Compare(kindOfSource(b[0].Source), kindOfSource(a[0].Source)) })
		for _, group := range groups {
			instances := table.Group(group, func(r row) table.Text { return r.Instance })
			present, leaders := names, len(names)
			if onlyPaper {
				leaders = 2
				if p := pair(instances, names[0], names[1]); p.Wins+p.Losses == 0 { // as where the clean-up is always run
					present, leaders = names[1:], 1
				}
			}
			for i, first := range present[:leaders] {
				for _, second := range present[i+1:] {
					if p := pair(instances, first, second); p.Wins+p.Ties+p.Losses > 0 {
						all = append(all, p)
					}
				}
			}
		}
	}
	return all
}

func pair(instances [][]row, first, second table.Text) pairing {
	some := instances[0][0]
	p := pairing{Application: some.application(), Source: kindOfSource(some.Source), Algorithm: first, Against: second}
	var logRatios stats.Sample
	for _, rows := range instances {
		i := slices.IndexFunc(rows, func(r row) bool { return r.Algorithm == first })
		j := slices.IndexFunc(rows, func(r row) bool { return r.Algorithm == second })
		if i < 0 || j < 0 {
			continue
		}
		a, answeredA := rows[i].Cost.Get()
		b, answeredB := rows[j].Cost.Get()
		switch {
		case answeredA && (!answeredB || a.Less(b)):
			p.Wins++
		case answeredB && (!answeredA || b.Less(a)):
			p.Losses++
		default:
			p.Ties++
		}
		if ratio, ok := table.Quo(rows[i].Cost, rows[j].Cost).Float(); ok && ratio > 0 {
			logRatios = append(logRatios, math.Log(ratio))
		}
	}
	slices.Sort(logRatios)
	p.Ratio = exp(logRatios.Mean())
	if p.Source != constructed {
		rng := rand.New(rand.NewPCG(0, 0))
		share := func(count int) stats.Sample {
			return slices.Concat(make(stats.Sample, p.Wins+p.Ties+p.Losses-count), slices.Repeat(stats.Sample{1}, count))
		}
		p.WinsLow, p.WinsHigh = share(p.Wins).MeanInterval(rng)
		p.LossesLow, p.LossesHigh = share(p.Losses).MeanInterval(rng)
		low, high := logRatios.MeanInterval(rng)
		p.RatioLow, p.RatioHigh = exp(low), exp(high)
	}
	return p
}

func exp(n table.Num) table.Num { return table.OfFloat(math.Exp(table.OrNaN(n))) }
