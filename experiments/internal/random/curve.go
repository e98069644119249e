package random

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/measure"
	"pdcover/rat"
)

// A curve is the points of a family that differ in one parameter only.
type curve struct {
	family, key string
	fixed       []string           // the other parameters that vary in the study, as in "k=2"
	points      [][]measure.Record // by rising value of key
}

// x returns a point's value of the curve's parameter.
func (c curve) x(point []measure.Record) float64 {
	v, err := rat.Parse(study.ParamValue(point[0].Params, c.key))
	if err != nil {
		return math.NaN()
	}
	return v.Float64()
}

func (c curve) setting() string {
	return strings.ReplaceAll(strings.Join(c.fixed, ", "), "delta", "δ")
}

func (c curve) name() string { return strings.TrimSpace(c.family + " " + c.setting()) }

// curvesOf finds the curves of each family, size first. A family with a single point
// has a curve of that point.
func curvesOf(records []measure.Record) []curve {
	var curves []curve
	for _, family := range table.Group(records, recordFamily) {
		curves = append(curves, familyCurves(pointsOf(family))...)
	}
	for _, c := range curves {
		slices.SortStableFunc(c.points, func(a, b []measure.Record) int { return cmp.Compare(c.x(a), c.x(b)) })
	}
	return curves
}

func familyCurves(points [][]measure.Record) []curve {
	first := points[0][0]
	var keys, varying []string
	for field := range strings.FieldsSeq(string(first.Params)) {
		if key, _, _ := strings.Cut(field, "="); key == "n" {
			keys = slices.Insert(keys, 0, key)
		} else {
			keys = append(keys, key)
		}
	}
	for _, key := range keys {
		if len(table.Group(points, func(p []measure.Record) string { return study.ParamValue(p[0].Params, key) })) > 1 {
			varying = append(varying, key)
		}
	}
	var curves []curve
	for _, key := range varying {
		fixed := func(p []measure.Record) (fields []string) {
			for _, other := range varying {
				if other != key {
					fields = append(fields, other+"="+study.ParamValue(p[0].Params, other))
				}
			}
			return fields
		}
		for _, g := range table.Group(points, func(p []measure.Record) string { return strings.Join(fixed(p), " ") }) {
			if len(g) > 1 {
				curves = append(curves, curve{string(first.Family), key, fixed(g[0]), g})
			}
		}
	}
	// In a grid, a parameter with two values is better seen as two longer curves.
	if slices.ContainsFunc(curves, func(c curve) bool { return len(c.points) > 2 }) {
		curves = slices.DeleteFunc(curves, func(c curve) bool { return len(c.points) == 2 })
	}
	if len(curves) == 0 && len(keys) > 0 {
		curves = append(curves, curve{string(first.Family), keys[0], nil, points})
	}
	return curves
}
