package knapsack_test

import (
	"path/filepath"
	"testing"

	"pdcover/instance"
	"pdcover/internal/testenv"
	"pdcover/rat"
	"pdcover/solver/knapsack"
)

func TestPublishedOptima(t *testing.T) {
	data := testenv.Data(t)
	optima, err := instance.ReadOptima(filepath.Join(data, "optima.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{"knapsack-text", "pisinger-csv"} {
		files, _ := filepath.Glob(filepath.Join(data, folder, "*"))
		if len(files) == 0 {
			testenv.Missing(t, folder)
		}
		for _, file := range files {
			instances, err := instance.ReadFile(file, instance.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, in := range instances {
				want, ok := optima.Lookup(folder+"/"+filepath.Base(file), in)
				got := optimum(t, in.Problem.(*knapsack.Problem), nil)
				if off := got.Sub(want.Value); !ok || want.Tolerance.Less(rat.Max(off, off.Neg())) {
					t.Errorf("%s: optimum %v, published %+v", in.Name, got, want)
				}
			}
		}
	}
}
