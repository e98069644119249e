package certificate_test

import (
	"bytes"
	"fmt"
	"log"

	"pdcover/certificate"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// One party solves and writes a certificate. Another reads and checks it, and needs
// no solver for that.
func Example() {
	p := &knapsack.Problem{Cost: rat.Ints(9, 9, 2), Weight: rat.Ints(9, 9, 1), Demand: rat.Int(10)}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	written, err := certificate.New(p, s)
	if err != nil {
		log.Fatal(err)
	}
	if written.Instance, err = certificate.Digest(p); err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := written.Write(&file); err != nil {
		log.Fatal(err)
	}

	read, err := certificate.Read(&file, "knapsack.cert")
	if err != nil {
		log.Fatal(err)
	}
	c := read[0]
	fmt.Println(c.Dual, "≤ OPT ≤", c.Cost, "error:", c.Check(p))
	c.Y[0].Y = rat.Int(2)
	fmt.Println(c.Check(p))
	// Output:
	// 10 ≤ OPT ≤ 18 error: <nil>
	// column 0: y loads it with 18, but it costs only 9
}
