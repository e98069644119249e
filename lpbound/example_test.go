package lpbound_test

import (
	"context"
	"fmt"
	"log"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver/knapsack"
)

// Truncation closes the gap of this knapsack cover's textbook relaxation.
func Example() {
	ctx := context.Background()
	p := &knapsack.Problem{Cost: rat.Ints(10, 1), Weight: rat.Ints(10, 9), Demand: rat.Int(10)}
	show := func(r lpbound.Result, err error) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Status, r.Value)
	}
	show(lpbound.Natural(ctx, p, lpbound.Options{}))
	show(lpbound.Truncated(ctx, p, nil, lpbound.Options{}))
	show(lpbound.Optimum(ctx, p, nil, lpbound.Options{}))
	// Output:
	// optimal 2
	// optimal 10
	// optimal 10
}
