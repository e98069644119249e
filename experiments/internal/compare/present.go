package compare

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"pdcover/algorithm"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

func present(results fs.FS) (study.Section, error) {
	rows, errRows := table.Read[row](results, "compare.csv")
	times, errTimes := table.Read[timing](results, timesFile)
	pairs, errPairs := table.Read[pairing](results, pairsFile)
	if err := errors.Join(errRows, errTimes, errPairs); err != nil {
		return study.Section{}, err
	}
	s := study.Section{
		Findings: []string{overview(rows, pairs)},
		Tables:   []study.Listing{{Path: pairsFile, Caption: "Wins, ties and losses, with 95% bootstrap intervals"}},
	}
	d := newDrawn(rows)
	for _, group := range d.groups {
		s.Findings = append(s.Findings, worstCases(group))
	}
	if len(d.groups) > 0 {
		s.Figures = append([]study.Figure{d.profiles(), d.qualityAgainstTime(times)}, d.curves()...)
	}
	return s, nil
}

// overview says whom the leading algorithm beats, by the interval of their cost ratio.
// That is the greedy with its clean-up, if it ran, and else the first.
func overview(rows []row, pairs []pairing) string {
	names := namesIn(rows)
	text := fmt.Sprintf("%s ran on %s", show.Counted(len(names), "algorithm"),
		show.Counted(len(table.Group(rows, func(r row) table.Text { return r.Instance })), "instance"))
	if faulty := table.Count(rows, func(r row) bool { return r.Algorithm != "" && r.Status.Faulty() }); faulty > 0 {
		text += fmt.Sprintf(", with %s that failed or broke a constraint", show.Counted(faulty, "answer"))
	}
	if len(pairs) == 0 {
		return text + "."
	}
	lead := names[0]
	if len(names) == len(algorithm.Builtins()) && slices.Contains(names, "greedy-cleanup") {
		lead = "greedy-cleanup"
	}
	verdicts := map[string][]string{}
	for _, p := range pairs {
		low, sampled := p.RatioLow.Float()
		if p.Algorithm != lead || !sampled {
			continue
		}
		verdict := "is not told apart from"
		if table.OrNaN(p.RatioHigh) < 1 {
			verdict = "is cheaper than"
		} else if low > 1 {
			verdict = "is dearer than"
		}
		verdicts[verdict] = append(verdicts[verdict], fmt.Sprintf("%s (%s, %s)", p.Against, strings.ToLower(show.ApplicationTitle(p.Application)), show.Fixed(p.Ratio, 3)))
	}
	opening := fmt.Sprintf(". By the mean ratio of their costs, %s ", lead)
	for _, verdict := range []string{"is cheaper than", "is dearer than", "is not told apart from"} {
		if rivals := verdicts[verdict]; rivals != nil {
			text += opening + verdict + " " + strings.Join(rivals, ", ")
			opening = "; it "
		}
	}
	return text + "."
}

// worstCases names each algorithm's worst instance of an application.
func worstCases(rows []row) string {
	var parts []string
	for _, own := range byAlgorithm(rows) {
		if worst, ok := table.MaxBy(own, ratioLow); ok {
			parts = append(parts, fmt.Sprintf("%s %s (%s)", worst.Algorithm, show.Reached(worst.RatioOPTLow, 3), worst.Family))
		}
	}
	if parts == nil {
		parts = []string{"none, as no answer was feasible"}
	}
	return fmt.Sprintf("%s, the worst cost/OPT reached: %s.", show.ApplicationTitle(rows[0].application()), strings.Join(parts, ", "))
}
