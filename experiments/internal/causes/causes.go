// Package causes says why the greedy's guarantee is loose. From the results of the random
// and the files study, it splits the ratio that the greedy certifies into three factors:
//
//	cost/dual = cost/OPT · OPT/LP · LP/dual.
//
// They are due to the answer, to the relaxation and to the dual.
package causes

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
)

// Joint is the figure and its findings.
var Joint = &study.Joint{Name: "causes", Title: "Why the guarantee is loose", Present: present}

// A row is an instance of either study.
type row struct {
	measure.Record
	Offset table.Num `csv:"offset"` // the part of a file's costs that no ratio includes
}

// The parts of cost/dual, in their order along the chain from the cost to the dual.
const (
	answer     = iota // cost over the best solution known
	openOPT           // that over the bound on OPT
	relaxation        // that over the LP, if the LP is proved
	openLP            // the same, if it is not
	dual              // the LP or its bound, over the dual
	parts
)

// A split divides the logarithm of cost/dual.
type split struct {
	// parts add up to it. Each cause is sure of its own part.
	parts [parts]float64
	// most is what each cause has if the open parts fall its way.
	most [parts]float64
}

func (s split) total() float64 { return floats.Sum(s.parts[:]) }

// splitOf returns false for a row that lacks a value of the chain, or has a dual of 0.
func splitOf(r row) (split, bool) {
	bound := r.OPTBound
	if r.OPTStatus == lpbound.Optimal || r.OPTStatus == lpbound.Published {
		bound = r.OPT
	}
	var chain []float64
	for _, value := range []table.Num{r.Cost, r.OPT, bound, r.LP, r.Dual} {
		ratio, ok := table.Quo(table.Without(r.Cost, r.Offset), table.Without(value, r.Offset)).Float()
		if !ok || ratio <= 0 {
			return split{}, false
		}
		chain = append(chain, math.Log(ratio))
	}
	middle := relaxation
	if r.LPStatus != lpbound.Optimal {
		middle = openLP
	}
	var s split
	for i, part := range []int{answer, openOPT, middle, dual} {
		s.parts[part] = max(chain[i+1]-chain[i], 0) // a last digit may be rounded the other way
	}
	s.most[answer] = s.parts[answer] + s.parts[openOPT]
	s.most[relaxation] = s.parts[openOPT] + s.parts[middle]
	s.most[dual] = s.parts[dual]
	if middle == openLP { // the LP may be as high as the best solution
		s.most[dual] += s.most[relaxation]
	}
	return s, true
}

// A group is a family or a collection, with the geometric mean of each part.
type group struct {
	name      string
	detail    string // its size or its number of instances
	instances int
	split
}

// groupOf returns false if no row can be split.
func groupOf(name string, rows []row) (group, bool) {
	g := group{name: name}
	for _, r := range rows {
		if s, ok := splitOf(r); ok {
			g.instances++
			floats.Add(g.parts[:], s.parts[:])
			floats.Add(g.most[:], s.most[:])
		}
	}
	floats.Scale(1/float64(g.instances), g.parts[:])
	floats.Scale(1/float64(g.instances), g.most[:])
	return g, g.instances > 0
}

// collections has a group for each folder of files.
func collections(rows []row) []group {
	var groups []group
	for _, folder := range table.Group(rows, func(r row) table.Text { return r.Family }) {
		name := string(folder[0].Family)
		if name == "." {
			name = "top folder"
		}
		if g, ok := groupOf(name, folder); ok {
			g.detail = strconv.Itoa(g.instances)
			groups = append(groups, g)
		}
	}
	return groups
}

// mostOpen is the share of a bar that may be open before a smaller size tells more.
const mostOpen = 0.25

func sizeOf(r row) (n table.Num) {
	_ = n.UnmarshalCSV(study.ParamValue(r.Params, "n")) // a family may have no size
	return n
}

// settingOf returns the parameters but the size.
func settingOf(r row) []string {
	return slices.DeleteFunc(strings.Fields(string(r.Params)), func(field string) bool { return strings.HasPrefix(field, "n=") })
}

// families has a group for each setting with which a family reaches its largest size.
// If they are several, their names have the parameters in which they differ.
func families(rows []row) []group {
	var groups []group
	for _, family := range table.Group(rows, func(r row) table.Text { return r.Family }) {
		largest := table.MaxOf(family, sizeOf)
		settings := table.Group(family, func(r row) string { return strings.Join(settingOf(r), " ") })
		settings = slices.DeleteFunc(settings, func(rows []row) bool { return !table.MaxOf(rows, sizeOf).Equal(largest) })
		for _, rows := range settings {
			name := string(rows[0].Family)
			for _, field := range settingOf(rows[0]) {
				if slices.ContainsFunc(settings, func(other []row) bool { return !slices.Contains(settingOf(other[0]), field) }) {
					name += " " + field
				}
			}
			if g, ok := largestSettled(name, rows); ok {
				groups = append(groups, g)
			}
		}
	}
	return groups
}

// largestSettled returns the group of the largest size that leaves at most mostOpen, or
// else of the largest size.
func largestSettled(name string, rows []row) (group, bool) {
	points := table.Group(rows, func(r row) table.Text { return r.Params })
	slices.SortFunc(points, func(a, b []row) int { return cmp.Compare(table.OrNaN(sizeOf(b[0])), table.OrNaN(sizeOf(a[0]))) })
	var groups []group
	for _, point := range points {
		if g, ok := groupOf(name, point); ok {
			g.detail = sizeOf(point[0]).String()
			groups = append(groups, g)
		}
	}
	if len(groups) == 0 {
		return group{}, false
	}
	settled := slices.IndexFunc(groups, func(g group) bool {
		return g.parts[openOPT]+g.parts[openLP] <= mostOpen*max(g.total(), math.Log(loose))
	})
	return groups[max(settled, 0)], true
}

// present uses the results of either study or of both. The section is empty if they have
// no LP and optimum.
func present(results fs.FS) (study.Section, error) {
	var sides []side
	for _, s := range []side{fileSide, randomSide} {
		rows, err := table.Read[row](results, s.source+".csv")
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return study.Section{}, err
		}
		if s.groups = s.group(rows); len(s.groups) > 0 {
			slices.SortStableFunc(s.groups, func(a, b group) int { return cmp.Compare(b.total(), a.total()) })
			sides = append(sides, s)
		}
	}
	if len(sides) == 0 {
		return study.Section{}, nil
	}
	return study.Section{Findings: findings(sides), Figures: []study.Figure{figure(sides)}}, nil
}
