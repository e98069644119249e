package measure_test

import (
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/measure"
)

// Where the two LPs are one, Measure solves it once. Knapsack cover's differ.
func TestTextbookLPIsTheSameBesideTheTruncatedOne(t *testing.T) {
	for family, params := range map[string]string{"cover-sparse": "n=40", "steiner-random": "n=40", "gap-knapsack": ""} {
		for seed := range uint64(5) {
			p := problemtest.Generate(t, family, params, seed)
			want, err := lpbound.Natural(t.Context(), p, lpbound.Options{})
			if err != nil {
				t.Fatal(err)
			}
			m, err := measure.Measure(t.Context(), p, measure.Options{LP: true, Natural: true})
			if err != nil {
				t.Fatal(err)
			}
			if m.Natural.Status != lpbound.Optimal || !m.Natural.Value.Equal(want.Value) {
				t.Errorf("%s, seed %d: textbook LP %v (%s), want %v", family, seed, m.Natural.Value, m.Natural.Status, want.Value)
			}
		}
	}
}
