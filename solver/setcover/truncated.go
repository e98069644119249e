package setcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// maxSymmetryEntries bounds the instances that are searched for a symmetry, which takes
// several passes through hash tables and cannot be interrupted.
const maxSymmetryEntries = 1 << 21

// Truncated returns the truncated LP. For the set U of members that some chosen sets
// leave uncovered, it has the row Σⱼ |Tⱼ ∩ U|·xⱼ ≥ |U|.
//
// Its polyhedron is that of [Problem.Natural]. Each such row is a sum of textbook rows.
// Conversely, let the list N(i) of the sets that hold member i be minimal under
// inclusion, and choose all other sets. Then U is the members with the same list, and
// its row is |U| times the textbook row of i. These imply the other textbook rows. So
// the model lists the textbook rows, and one pass over them separates any point.
//
// Sets that a symmetry exchanges share one column, which Decode expands.
func (p *Problem) Truncated(*solver.Run) (*solver.Model, error) {
	m, err := p.Natural()
	if err != nil || len(p.Sets)+csr.Entries(p.Sets) > maxSymmetryEntries {
		return m, err
	}
	sets := csr.Distinct(p.Sets)
	if class, count := classes(p.Cost, sets, csr.Transpose(sets, p.Elements)); count < len(sets) {
		return mergeColumns(m, class, count), nil
	}
	return m, nil
}

// LPsCoincide tells package measure that the textbook and the truncated LP are one.
func (*Problem) LPsCoincide() {}

// mergeColumns returns the textbook LP with one variable for each class of columns.
// Rows that become the same are listed once.
func mergeColumns(m *solver.Model, class []int32, count int) *solver.Model {
	merged := &solver.Model{Cost: make([]rat.Rat, count)}
	for j, c := range m.Cost {
		merged.Cost[class[j]] = merged.Cost[class[j]].Add(c)
	}
	merged.Decode = func(z []rat.Rat) []rat.Rat {
		x := make([]rat.Rat, len(class))
		for j, c := range class {
			x[j] = z[c]
		}
		return x
	}
	listed := palette{}
	var terms []int32
	for _, row := range m.Rows {
		terms = terms[:0]
		for _, j := range row.Cols {
			terms = append(terms, class[j])
		}
		slices.Sort(terms)
		if int(listed.of(terms...)) < len(merged.Rows) {
			continue
		}
		sum := solver.Row{RHS: row.RHS}
		for k, c := range terms {
			if k == 0 || c != terms[k-1] {
				sum.Cols = append(sum.Cols, c)
				sum.Coefs = append(sum.Coefs, rat.Rat{})
			}
			last := &sum.Coefs[len(sum.Coefs)-1]
			*last = last.Add(rat.Int(1))
		}
		merged.Rows = append(merged.Rows, sum)
	}
	return merged
}
