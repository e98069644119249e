package generators

import (
	"fmt"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

func TestListedFamiliesFollowTheirParameters(t *testing.T) {
	for seed := range uint64(200) {
		n, delta, systems := 1+int(seed%6), 1+int64(seed%5), 1
		name, params := "system-random", fmt.Sprintf("n=%d delta=%d", n, delta)
		if seed%4 > 1 {
			systems = 1 + int(seed%7)
			name, params = "product-random", fmt.Sprintf("%s p=%d", params, systems)
		}
		p, err := Generate(name, params, seed)
		if err != nil {
			t.Fatal(err)
		}
		v, err := p.View()
		if err != nil {
			t.Fatal(err)
		}
		measured, err := solver.Characterize(v, 0)
		if err == nil {
			err = solver.CheckView(v)
		}
		if err != nil || p.Size() != n || len(v.Systems) != systems || v.Product != (name == "product-random") || rat.Int(delta).Less(measured.Delta) {
			t.Fatalf("%s %s, seed %d: %d elements, %d systems, δ = %v, error %v", name, params, seed, p.Size(), len(v.Systems), measured.Delta, err)
		}
	}
}
