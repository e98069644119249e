package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"pdcover/experiments/internal/datadir"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/rat"
)

// The values of a family's parameter n. Those outside its range are left out. Listed
// systems have up to 2ⁿ rows, and a constructed family needs no large member.
var (
	randomSizes = []int64{8, 32, 128, 512}
	listedSizes = []int64{4, 6}
	tightSizes  = []int64{2, 4, 8, 16, 32}
)

const (
	standardRepeats = 10 // seeds for each point
	ownRepeats      = 30
	quickRepeats    = 2
	quickSizes      = 2
	// maxInstances keeps a slip in -set or -repeats from filling the memory.
	maxInstances = 250_000
)

func plan(c study.Config) ([]study.Task[result], error) {
	switch {
	case len(c.Folders()) > 0 && !c.AmongAll:
		if c.Family != "" || len(c.Set) > 0 || c.Repeats != 0 {
			return nil, errors.New("-data takes the place of -family, -set and -repeats; give one or the other")
		}
		return fileTasks(c)
	case c.Family != "":
		f, err := generators.Lookup(c.Family)
		if err != nil {
			return nil, err
		}
		return familyTasks(c, f, ownRepeats)
	case len(c.Set) > 0:
		return nil, errors.New("-set needs -family; bench gen lists the families")
	}
	var tasks []study.Task[result]
	for _, f := range generators.Families() {
		if f.Origin == generators.Random || f.Origin == generators.Tight || f.Origin == generators.Rival {
			some, err := familyTasks(c, f, standardRepeats)
			if err != nil {
				return nil, err
			}
			tasks = append(tasks, some...)
		}
	}
	return tasks, nil
}

func seeded(f generators.Family) bool {
	return f.Origin == generators.Random || f.Origin == generators.Stress
}

// standardSizes returns a family's sweep over n, as after -set, or nil for its defaults.
func standardSizes(f generators.Family, quick bool) []string {
	i := slices.IndexFunc(f.Params, func(p generators.Param) bool { return p.Name == "n" })
	listed := f.Application == "explicit" || f.Application == "product"
	sizes := randomSizes
	switch {
	case i < 0, listed && !seeded(f):
		return nil
	case listed:
		sizes = listedSizes
	case !seeded(f):
		sizes = tightSizes
	}
	var values []string
	for _, size := range sizes {
		if n := rat.Int(size); !n.Less(f.Params[i].Min) && !f.Params[i].Max.Less(n) && (!quick || len(values) < quickSizes) {
			values = append(values, n.String())
		}
	}
	if values == nil {
		return nil
	}
	return []string{"n=" + strings.Join(values, ",")}
}

func familyTasks(c study.Config, f generators.Family, repeats int) ([]study.Task[result], error) {
	if c.Quick {
		repeats = quickRepeats
	}
	if repeats = cmp.Or(c.Repeats, repeats); !seeded(f) {
		repeats = 1
	}
	if repeats > maxInstances {
		return nil, fmt.Errorf("a comparison may have at most %s; lower -repeats", show.Counted(maxInstances, "instance"))
	}
	set := c.Set
	if len(set) == 0 {
		set = standardSizes(f, c.Quick)
	}
	points, err := study.Points(f.Name, set, maxInstances/repeats)
	if err != nil {
		return nil, err
	}
	var tasks []study.Task[result]
	for i, p := range points {
		if slices.Index(points, p) < i {
			continue
		}
		for k := range uint64(repeats) {
			s := subject{source: string(f.Origin), family: p.Family, params: p.Params}
			if seeded(f) {
				s.seed = p.FirstSeed(c.Seed) + k
			}
			tasks = append(tasks, generatedTask(c, s))
		}
	}
	return tasks, nil
}

func generatedTask(c study.Config, s subject) study.Task[result] {
	command := study.GenCommand(s.family, s.params, s.seed)
	s.name = strings.TrimPrefix(command, "bench gen ")
	return study.Task[result]{
		ID: s.name, Command: command,
		Run: func(ctx context.Context) (r result, err error) {
			own := s
			if own.problem, err = generators.Generate(s.family, s.params, s.seed); err == nil {
				err = r.add(ctx, c, own)
			}
			return r, err
		},
		Failed: func(cause string) result { return unmeasured(s, cause) },
	}
}

func fileTasks(c study.Config) ([]study.Task[result], error) {
	files, err := datadir.List(c.Folders(), c.Out, c.Stderr)
	var tasks []study.Task[result]
	for _, f := range files {
		whole := subject{name: f.Name, source: fromFiles, family: path.Dir(f.Name), params: path.Base(f.Name)}
		tasks = append(tasks, study.Task[result]{
			ID: f.Name, Command: "bench solve " + f.Path(), Inputs: f.Inputs(),
			Run: func(ctx context.Context) (r result, err error) {
				instances, err := f.Read()
				for _, in := range instances {
					s := whole
					s.problem, s.name = in.Problem, in.Name
					s.params += strings.TrimPrefix(in.Name, f.Name)
					if err := r.add(ctx, c, s); err != nil {
						return r, err
					}
				}
				return r, err
			},
			Failed: func(cause string) result { return unmeasured(whole, cause) },
		})
	}
	return tasks, err
}
