package random

// Whether cost/OPT settles, grows or falls with size.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"pdcover/experiments/internal/show"
	"pdcover/internal/table"
	"pdcover/measure"
)

const (
	// span is the least factor between the two sizes that are compared.
	span = 10
	// A change of the mean below negligible is no trend, however sure. One that is sure
	// to be below slight, and may be negligible, counts as settled. The brackets at 10⁴
	// elements are a few hundredths wide, so no finer claim could be proved there.
	negligible, slight = 0.01, 0.05
	// leastSize leaves out curves whose ratio is still ruled by single elements.
	leastSize = 100
)

type trend string

const (
	settles   trend = "settles"
	risen     trend = "settles above that of the smallest size"
	fallen    trend = "settles below that of the smallest size"
	grows     trend = "grows"
	falls     trend = "falls"
	undecided trend = "is left open by the brackets or the few seeds"
)

// sizeCurves returns the curves over size that are long enough to show a trend.
func sizeCurves(records []measure.Record) []curve {
	return slices.DeleteFunc(curvesOf(records), func(c curve) bool {
		return c.key != "n" || !(c.x(c.points[len(c.points)-1]) >= max(leastSize, span*c.x(c.points[0])))
	})
}

// lastSpan returns a size curve's last point, and the last one that is span times smaller.
func (c curve) lastSpan() (from, to []measure.Record) {
	to = c.points[len(c.points)-1]
	for _, point := range c.points {
		if span*c.x(point) <= c.x(to) {
			from = point
		}
	}
	return from, to
}

// trendBetween judges the change of the mean, by the least and the most that the
// brackets allow. Each is widened to its end of Welch's 95% interval.
func trendBetween(from, to bracketSample) trend {
	if len(from.low) < 2 || len(to.low) < 2 {
		return undecided
	}
	least, _ := welch(from.high, to.low)
	_, most := welch(from.low, to.high)
	switch {
	case least > negligible:
		return grows
	case most < -negligible:
		return falls
	case least > -slight && most < slight:
		return settles
	}
	return undecided
}

// welch returns the 95% interval of mean(b) − mean(a), for samples of unequal variance.
func welch(a, b []float64) (low, high float64) {
	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	sizeA, sizeB := float64(len(a)), float64(len(b))
	u, v := varianceA/sizeA, varianceB/sizeB
	var half float64
	if freedom := (u + v) * (u + v) / (u*u/(sizeA-1) + v*v/(sizeB-1)); freedom > 0 { // NaN if neither varies
		half = distuv.StudentsT{Sigma: math.Sqrt(u + v), Nu: freedom}.Quantile(0.975)
	}
	return meanB - meanA - half, meanB - meanA + half
}

// trendFindings has a sentence for each trend that some size curve shows.
func trendFindings(records []measure.Record) []string {
	mean := func(b bracketSample) string { return show.Between(b.low.Mean(), b.high.Mean(), 3) }
	curves := sizeCurves(records)
	showing := map[trend][]string{}
	for _, c := range curves {
		from, to := c.lastSpan()
		before, after := bracketOf(from), bracketOf(to)
		entry := fmt.Sprintf("%s at n = %s", mean(after), show.Short(table.OfFloat(c.x(to))))
		t := trendBetween(before, after)
		if t != settles {
			entry = fmt.Sprintf("%s at n = %s, %s", mean(before), show.Short(table.OfFloat(c.x(from))), entry)
		} else if overall := trendBetween(bracketOf(c.points[0]), after); overall == grows {
			t = risen
		} else if overall == falls {
			t = fallen
		}
		showing[t] = append(showing[t], fmt.Sprintf("%s (%s)", c.name(), entry))
	}
	var findings []string
	for _, t := range []trend{risen, fallen, settles, grows, falls, undecided} {
		if names := showing[t]; len(names) > 0 {
			findings = append(findings, fmt.Sprintf("Over the last tenfold growth in size, the mean cost/OPT %s on %d of %s: %s.",
				t, len(names), show.Counted(len(curves), "curve"), strings.Join(names, "; ")))
		}
	}
	return findings
}
