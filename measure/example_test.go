package measure_test

import (
	"context"
	"fmt"
	"log"

	"pdcover/generators"
	"pdcover/measure"
)

func ExampleMeasure() {
	p, err := generators.Generate("tight-knapsack", "big=100", 0)
	if err != nil {
		log.Fatal(err)
	}
	m, err := measure.Measure(context.Background(), p, measure.Options{LP: true, OPT: true})
	if err != nil {
		log.Fatal(err)
	}
	r := m.Record("tight-knapsack", "big=100", 0)
	fmt.Printf("dual %v ≤ LP %v ≤ OPT %v (%s) ≤ cost %v ≤ %v·dual\n", r.Dual, r.LP, r.OPT, r.OPTStatus, r.Cost, r.Bound)
	// Output:
	// dual 100 ≤ LP 100.004974619 ≤ OPT 100.01 (optimal) ≤ cost 198 ≤ 2·dual
}
