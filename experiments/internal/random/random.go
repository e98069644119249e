// Package random measures the ratios on seeded random instances.
package random

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"pdcover/experiments/internal/causes"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/effort"
	"pdcover/lpbound"
	"pdcover/measure"
)

// Study measures the ratios on seeded random instances. A point is a family
// with a value for each parameter, and is sampled with many seeds.
var Study = study.Study[measure.Record]{
	Name:        "random",
	Title:       "Random instances",
	Shuffled:    true,
	Sweeps:      true,
	WorkLimited: true,
	Timeout:     study.WorkTimeout,
	Plan:        plan,
	Collect:     collect,
	Joint:       causes.Joint,
	Present:     present,
}

// A sweep is every combination of some values of a family's parameters. Each
// entry of set reads "n=8,16", as after the flag -set.
type sweep struct {
	family string
	set    []string
	// grows says that set[0] lists sizes, and that the largeSizes follow them.
	grows bool
}

// standardSweeps has, for each random family, a sweep over size, and one over the
// parameter in its bound if there is one. These sizes are small enough to prove the LP
// and OPT of many instances. Listed systems have up to 2ⁿ rows, and cannot grow.
var standardSweeps = []sweep{
	{"system-random", []string{"n=2,3,4,5,6,7,8", "delta=2"}, false},
	{"system-random", []string{"n=5", "delta=1,2,4,8,16,32"}, false},
	{"product-random", []string{"n=2,3,4,5,6,7,8", "delta=2", "p=2"}, false},
	{"product-random", []string{"n=5", "delta=1,2,4,8,16,32", "p=2"}, false},
	{"product-random", []string{"n=5", "delta=2", "p=1,2,3,4,6,8"}, false},
	{"polymatroid-random", []string{"n=4,8,16,32,64"}, true},
	{"intersection-random", []string{"n=4,8,16,32,64", "p=2"}, true},
	{"intersection-random", []string{"n=16", "p=2,3,4,6,8"}, false},
	{"knapsack-uncorrelated", []string{"n=4,8,16,32,64,128"}, true},
	{"knapsack-correlated", []string{"n=4,8,16,32,64,128"}, true},
	{"knapsack-subset-sum", []string{"n=4,8,16,32,64"}, true},
	{"knapsack-copies", []string{"n=2,4,8,16,32,64"}, true},
	{"knapsack-convex", []string{"n=2,4,8,16,32,64"}, true},
	{"cover-sparse", []string{"n=8,12,16,24,32,48", "delta=4"}, true},
	{"cover-sparse", []string{"n=32", "delta=2,3,4,6,8,12,16"}, false},
	{"cover-dense", []string{"n=8,12,16,24,32,48,64"}, true},
	{"vertex-cover", []string{"n=6,8,12,16,24,32"}, true},
	{"flow-random", []string{"n=4,8,16,32,64", "k=2"}, true},
	{"flow-random", []string{"n=32", "k=1,2,3,4,6,8"}, false},
	{"precedence-layered", []string{"n=6,8,12,16,24,32,48", "w=3"}, true},
	{"precedence-layered", []string{"n=16", "w=1,2,3,4,6,8"}, false},
	{"steiner-grid", []string{"n=12,24,40,60,84,112"}, true},
	{"steiner-geometric", []string{"n=12,16,32,48,64,128"}, true},
	{"steiner-random", []string{"n=12,16,32,48,64,128", "forest=0,1"}, true},
	{"multicut-deep", []string{"n=4,8,16,32,64,128"}, true},
	{"multicut-bushy", []string{"n=4,8,16,32,64,128"}, true},
	{"program-random", []string{"n=4,8,16,32,64", "size=3"}, true},
	{"program-random", []string{"n=32", "size=1,2,3,4,6,8"}, false},
}

// A budget is what a point gets: its seeds, and the work for each LP and each optimum.
type budget struct {
	repeats int
	work    int64
}

// largeSizes need few seeds, since a ratio varies less as instances grow.
var largeSizes = []struct {
	n int
	budget
}{
	{300, budget{20, effort.PerSecond / 4}},
	{1000, budget{12, effort.PerSecond / 2}},
	{3000, budget{8, effort.PerSecond}},
	{10_000, budget{6, 2 * effort.PerSecond}},
}

var (
	standardBudget = budget{70, 5 * effort.PerSecond}
	ownBudget      = budget{30, 5 * effort.PerSecond} // of a user's own sweep
)

const (
	quickRepeats = 5
	quickPoints  = 3 // the first points of each standard sweep, which are the smallest
	// maxInstances keeps a slip in -set or -repeats from filling the memory: a
	// study holds about 5 KB for each instance.
	maxInstances = 2_000_000
)

// A batch is a sweep with its budget.
type batch struct {
	sweep
	budget
}

func plan(c study.Config) ([]study.Task[measure.Record], error) {
	batches, err := chooseBatches(c)
	if err != nil {
		return nil, err
	}
	var tasks []study.Task[measure.Record]
	seen := map[study.Point]bool{}
	for _, b := range batches {
		points, err := study.Points(b.family, b.set, maxInstances/b.repeats)
		if err != nil {
			return nil, err
		}
		if c.Quick && len(c.Set) == 0 {
			points = points[:min(len(points), quickPoints)]
		}
		o := measure.Options{LP: true, OPT: true, Bounds: lpbound.Options{Work: b.work}}
		for _, p := range points {
			if seen[p] {
				continue
			}
			seen[p] = true
			if b.repeats > maxInstances-len(tasks) {
				return nil, fmt.Errorf("a study may have at most %s; lower -repeats", show.Counted(maxInstances, "instance"))
			}
			first := p.FirstSeed(c.Seed)
			for i := range uint64(b.repeats) {
				tasks = append(tasks, study.InstanceTask(c, p.Family, p.Params, first+i, o))
			}
		}
	}
	return tasks, nil
}

// chooseBatches reads -family, -set and -repeats. A family without -set gets its
// standard sweeps, or else its default parameters.
func chooseBatches(c study.Config) ([]batch, error) {
	if c.Family == "" && len(c.Set) > 0 {
		return nil, errors.New("-set needs -family; bench gen lists the families")
	}
	if c.Family == "" {
		return standardBatches(c, standardSweeps), nil
	}
	f, err := generators.Lookup(c.Family)
	if err != nil {
		return nil, err
	}
	sweeps := slices.DeleteFunc(slices.Clone(standardSweeps), func(s sweep) bool { return s.family != f.Name })
	if len(c.Set) == 0 && len(sweeps) > 0 {
		return standardBatches(c, sweeps), nil
	}
	own := ownBudget.chosen(c)
	if f.Origin != generators.Random && f.Origin != generators.Stress { // it uses no seed
		own.repeats = cmp.Or(c.Repeats, 1)
	}
	if c.TimeoutGiven {
		own.work = 0
	}
	return []batch{{sweep{family: f.Name, set: c.Set}, own}}, nil
}

// chosen applies -quick and -repeats.
func (b budget) chosen(c study.Config) budget {
	if c.Quick {
		b.repeats = quickRepeats
	}
	b.repeats = cmp.Or(c.Repeats, b.repeats)
	return b
}

// standardBatches lists the sweeps, and then their large sizes. Those keep their share
// of the seeds if -repeats asks for more.
func standardBatches(c study.Config, sweeps []sweep) []batch {
	small := standardBudget.chosen(c)
	var batches []batch
	for _, s := range sweeps {
		batches = append(batches, batch{s, small})
	}
	for _, s := range sweeps {
		if !s.grows || c.Quick {
			continue
		}
		for _, size := range largeSizes {
			b := batch{s, size.budget}
			b.set = append([]string{fmt.Sprintf("n=%d", size.n)}, s.set[1:]...)
			b.repeats = min(b.repeats, small.repeats) * max(small.repeats/standardBudget.repeats, 1)
			batches = append(batches, b)
		}
	}
	return batches
}
