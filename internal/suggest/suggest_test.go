package suggest

import (
	"strings"
	"testing"
)

func TestOnlyNearNamesAreOffered(t *testing.T) {
	known := []string{"format", "cost", "sets", "n", "solve", "set-cover", "knapsack-cover", "optimal"}
	for typed, want := range map[string]string{
		"costs": "cost", "COST": "cost", "slove": "solve", "setcover": "set-cover", "knapsack": "knapsack-cover",
		"optimum": "optimal", "N": "n",
		"demand": "", "m": "", "": "", "copies": "", "mat": "", "names": "", strings.Repeat("x", 1000): "",
	} {
		ending := `did you mean "` + want + `"?`
		if want == "" {
			ending = "choose from " + strings.Join(known, ", ")
		}
		if err := Unknown("name", typed, known); !strings.HasSuffix(err.Error(), ending) {
			t.Errorf("got %v, want it to end in %s", err, ending)
		}
	}
}
