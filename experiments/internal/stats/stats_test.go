package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/table"
)

func TestBootstrapAgreesWithTheNormalInterval(t *testing.T) {
	// 400 values, half 0 and half 1: the mean is 0.5 ± 1.96·0.5/√400.
	s := append(make(Sample, 200), slices.Repeat([]float64{1}, 200)...)
	low, high := s.MeanInterval(rand.New(rand.NewPCG(1, 2)))
	const half, noise = 0.049, 0.005
	if !(math.Abs(table.OrNaN(low)-(0.5-half)) <= noise && math.Abs(table.OrNaN(high)-(0.5+half)) <= noise) {
		t.Errorf("got %v to %v", low, high)
	}
}
