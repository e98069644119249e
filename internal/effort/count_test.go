package effort

import "testing"

func TestCountSeesItsOwnWorkOnly(t *testing.T) {
	whole, cancel := Limit(t.Context(), 100)
	defer cancel()
	counted, spent := Count(whole)
	if err := Of(whole).Spend(30); err != nil {
		t.Fatal(err)
	}
	if n := steps(counted); n != 70 || spent() != 71 {
		t.Errorf("%d steps before the end, and %d counted", n, spent())
	}
}
