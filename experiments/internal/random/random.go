// Package random measures the ratios on seeded random instances.
package random

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/measure"
)

// Study measures the ratios on seeded random instances. A point is a family
// with a value for each parameter, and is sampled with many seeds.
var Study = study.Study[measure.Record]{
	Name:     "random",
	Title:    "Random instances",
	Shuffled: true,
	Sweeps:   true,
	Plan:     plan,
	Collect:  collect,
	Present:  present,
}

// A sweep is every combination of some values of a family's parameters. Each
// entry of set reads "n=8,16", as after the flag -set.
type sweep struct {
	family string
	set    []string
}

// standardSweeps has, for each random family, a sweep over size, and one over the
// parameter in its bound if there is one. The sizes end where proving the LP and
// OPT would take most of the study's time.
var standardSweeps = []sweep{
	{"system-random", []string{"n=2,3,4,5,6,7,8", "delta=2"}},
	{"system-random", []string{"n=5", "delta=1,2,4,8,16,32"}},
	{"product-random", []string{"n=2,3,4,5,6,7,8", "delta=2", "p=2"}},
	{"product-random", []string{"n=5", "delta=1,2,4,8,16,32", "p=2"}},
	{"product-random", []string{"n=5", "delta=2", "p=1,2,3,4,6,8"}},
	{"polymatroid-random", []string{"n=4,8,16,32,64"}},
	{"intersection-random", []string{"n=4,8,16,32,64", "p=2"}},
	{"intersection-random", []string{"n=16", "p=2,3,4,6,8"}},
	{"knapsack-uncorrelated", []string{"n=4,8,16,32,64,128"}},
	{"knapsack-correlated", []string{"n=4,8,16,32,64,128"}},
	{"knapsack-subset-sum", []string{"n=4,8,16,32,64"}},
	{"knapsack-copies", []string{"n=2,4,8,16,32,64"}},
	{"knapsack-convex", []string{"n=2,4,8,16,32,64"}},
	{"cover-sparse", []string{"n=8,12,16,24,32,48", "delta=4"}},
	{"cover-sparse", []string{"n=32", "delta=2,3,4,6,8,12,16"}},
	{"cover-dense", []string{"n=8,12,16,24,32,48,64"}},
	{"vertex-cover", []string{"n=6,8,12,16,24,32"}},
	{"flow-random", []string{"n=4,8,16,32,64", "k=2"}},
	{"flow-random", []string{"n=32", "k=1,2,3,4,6,8"}},
	{"precedence-layered", []string{"n=6,8,12,16,24,32,48", "w=3"}},
	{"precedence-layered", []string{"n=16", "w=1,2,3,4,6,8"}},
	{"steiner-grid", []string{"n=12,24,40,60,84,112"}},
	{"steiner-geometric", []string{"n=12,16,32,48,64,128"}},
	{"steiner-random", []string{"n=12,16,32,48,64,128", "forest=0,1"}},
	{"multicut-deep", []string{"n=4,8,16,32,64,128"}},
	{"multicut-bushy", []string{"n=4,8,16,32,64,128"}},
}

const (
	standardRepeats = 70 // seeds for each point of the standard sweeps
	ownRepeats      = 30 // and of a user's own
	quickRepeats    = 5
	quickPoints     = 3 // the first points of each standard sweep, which are the smallest
	// maxInstances keeps a slip in -set or -repeats from filling the memory: a
	// study holds about 5 KB for each instance.
	maxInstances = 2_000_000
)

func plan(c study.Config) ([]study.Task[measure.Record], error) {
	sweeps, repeats, err := chooseSweeps(c)
	if err != nil {
		return nil, err
	}
	var tasks []study.Task[measure.Record]
	seen := map[study.Point]bool{}
	for _, s := range sweeps {
		points, err := study.Points(s.family, s.set, maxInstances/repeats)
		if err != nil {
			return nil, err
		}
		if c.Quick && len(c.Set) == 0 {
			points = points[:min(len(points), quickPoints)]
		}
		for _, p := range points {
			if seen[p] {
				continue
			}
			seen[p] = true
			if repeats > maxInstances-len(tasks) {
				return nil, fmt.Errorf("a study may have at most %s; lower -repeats", show.Counted(maxInstances, "instance"))
			}
			first := p.FirstSeed(c.Seed)
			for i := range uint64(repeats) {
				tasks = append(tasks, study.InstanceTask(c, p.Family, p.Params, first+i, measure.Options{LP: true, OPT: true}))
			}
		}
	}
	return tasks, nil
}

// chooseSweeps reads -family, -set and -repeats. A family without -set gets its
// standard sweeps, or else its default parameters.
func chooseSweeps(c study.Config) (sweeps []sweep, repeats int, err error) {
	sweeps, repeats = standardSweeps, standardRepeats
	if c.Family == "" && len(c.Set) > 0 {
		return nil, 0, errors.New("-set needs -family; bench gen lists the families")
	}
	seeded := true
	if c.Family != "" {
		f, err := generators.Lookup(c.Family)
		if err != nil {
			return nil, 0, err
		}
		seeded = f.Origin == generators.Random || f.Origin == generators.Stress
		sweeps = slices.DeleteFunc(slices.Clone(sweeps), func(s sweep) bool { return s.family != f.Name })
		if len(c.Set) > 0 || len(sweeps) == 0 {
			sweeps, repeats = []sweep{{f.Name, c.Set}}, ownRepeats
		}
	}
	if !seeded {
		repeats = 1
	} else if c.Quick {
		repeats = quickRepeats
	}
	return sweeps, cmp.Or(c.Repeats, repeats), nil
}
