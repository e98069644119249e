// Package stats describes samples of measured values.
package stats

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"pdcover/internal/table"
)

// A Sample is sorted.
type Sample []float64

// Of returns the values of a column, without those that are missing.
func Of[Row any](rows []Row, column func(Row) table.Num) Sample {
	var s Sample
	for _, r := range rows {
		if x, ok := column(r).Float(); ok {
			s = append(s, x)
		}
	}
	slices.Sort(s)
	return s
}

// Mean is missing for an empty sample.
func (s Sample) Mean() table.Num { return table.OfFloat(stat.Mean(s, nil)) }

// Quantile interpolates as R, NumPy and spreadsheets do (type 7 of Hyndman and
// Fan). Gonum's LinInterp is type 4, which differs by a shift of p.
func (s Sample) Quantile(p float64) table.Num {
	if len(s) == 0 {
		return table.Num{}
	}
	n := float64(len(s))
	return table.OfFloat(stat.Quantile(((n-1)*p+1)/n, stat.LinInterp, s, nil))
}

// The bootstrap is Efron's percentile interval. A thousand resamples leave 25
// beyond each end, the usual least for a 95% interval.
const (
	confidence = 0.95
	resamples  = 1000
)

// MeanInterval returns the 95% bootstrap interval of the mean. It is missing for fewer
// than two values.
func (s Sample) MeanInterval(rng *rand.Rand) (low, high table.Num) {
	if len(s) < 2 {
		return low, high
	}
	means, resample := make(Sample, resamples), make([]float64, len(s))
	for k := range means {
		for i := range resample {
			resample[i] = s[rng.IntN(len(s))]
		}
		means[k] = stat.Mean(resample, nil)
	}
	slices.Sort(means)
	return means.Quantile((1 - confidence) / 2), means.Quantile((1 + confidence) / 2)
}
