package export

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pdcover/rat"
	"pdcover/solver/setcover"
)

// Each element alone covers one member, so two that shared a name would change the optimum.
func TestAnyNamesKeepTheOptimum(t *testing.T) {
	names := slices.Concat(lpNames.keywords, []string{
		"Mill Lane", "Mill_Lane", "Mill  Lane", "twin", "twin", "Twin", "", " ", "=1+1", "<b>", "a_b%", "東京", "Москва", "é",
		"x0", "x22", "x24", "r0", "R1", "C1", "obj", "rhs", "bound", "cost", "constant", "1", "2.5", "e1", "E+5", "-", "+", "_", ".",
		"$a", "a$", "*", "'MARKER'", "MARKER", "RHS", "ENDATA", "INT", "Max", "a;b", "a:b", "a>=1", "/*", "//", "x[1,2]", "x[1]", "y(1)",
		"a\nENDATA", "\x1b[31m", "\xff", strings.Repeat("long", 300), strings.Repeat("long", 301), strings.Repeat("\U000e0001", 300),
	})
	p := &setcover.Problem{Elements: len(names)}
	want := -7.5
	for j := range names {
		p.Cost = append(p.Cost, rat.Frac(int64(j+1), 3))
		p.Sets = append(p.Sets, []int32{int32(j)})
		want += float64(j+1) / 3
	}
	dir, _ := write(t, p, Options{Names: names, RowNames: names, Constant: rat.Frac(-15, 2)})
	for _, r := range readers {
		if got := r.solve(t, dir); got < want-1e-4 || got > want+1e-4 {
			t.Errorf("%s finds %v, want %v", r.command, got, want)
		}
	}
	for file, lines := range map[string][]string{
		"lp":  {"Mill_Lane: +1 Mill_Lane >= 1;", `// Mill_Lane_19 is "Mill Lane".`, `// x30 is "東京".`, `// cost_42 is "cost".`},
		"mps": {" PL bound =1+1", " PL bound x[1,2]", " G a_b%", `* obj_39 is "obj".`},
	} {
		text, _ := os.ReadFile(filepath.Join(dir, file))
		for _, line := range lines {
			if !strings.Contains(string(text), "\n"+line+"\n") {
				t.Errorf("the %s file has no line %s", file, line)
			}
		}
	}
}
