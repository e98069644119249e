package explicit

import (
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

func TestSymmetryIsRecognised(t *testing.T) {
	for name, c := range map[string]struct {
		rows [][]int64 // coefficients, and then the rank
		want bool
	}{
		"no rows":          {nil, true},
		"all subsets":      {[][]int64{{2, 0, 2, 3}, {2, 0, 0, 1}, {0, 0, 2, 1}, {0, 0, 0, -1}}, true},
		"no empty row":     {[][]int64{{2, 0, 2, 3}, {2, 0, 0, 1}, {0, 0, 2, 1}}, true},
		"a repeat as well": {[][]int64{{2, 0, 2, 3}, {2, 0, 0, 1}, {2, 0, 0, 1}, {0, 0, 2, 1}}, true},
		"a repeat instead": {[][]int64{{2, 0, 2, 3}, {2, 0, 0, 1}, {2, 0, 0, 1}}, false},
		"two ranks":        {[][]int64{{2, 0, 2, 3}, {2, 0, 0, 1}, {0, 0, 2, 2}}, false},
		"two columns":      {[][]int64{{2, 0, 3, 3}, {2, 0, 0, 1}, {0, 0, 3, 1}}, false},
		"a varying column": {[][]int64{{2, 0, 2, 3}, {1, 0, 0, 1}, {0, 0, 2, 1}}, false},
	} {
		rs := NewRows(3)
		for _, row := range c.rows {
			if err := rs.Add(rat.Ints(row[:3]...), rat.Int(row[3])); err != nil {
				t.Fatal(err)
			}
		}
		sys := rs.system()
		if _, got := sys.(solver.Symmetric); got != c.want {
			t.Errorf("%s: symmetric = %v", name, got)
		}
		for _, row := range rs.List() {
			s := solver.SetOf(row.Cols...)
			if !sys.Rank(s).Equal(rs.Rank(s)) || len(row.Cols) > 0 && !sys.Coef(s, int(row.Cols[0])).Equal(row.Coefs[0]) {
				t.Errorf("%s: row %v is not the one that was added", name, s)
			}
		}
	}
}
