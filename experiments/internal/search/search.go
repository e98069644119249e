// Package search runs the searches of package climb for worst cases, confirms each
// find, and sets it beside the known families.
package search

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/search/climb"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/measure"
	"pdcover/solver"
)

// Study is the search for worst cases.
var Study = study.Study[searchResult]{
	Name: "search", Title: "Worst cases found by search", Sweeps: true, Algorithms: true,
	Timeout: 5 * time.Minute, // far above what a default search takes, so that no clock decides a find
	Plan:    plan, Collect: collect, Faults: faults, Present: present,
}

// searchRow is a row of search.csv. Its family is the space that was searched.
type searchRow struct {
	measure.Record
	Instance   string          `csv:"instance"`
	Objective  climb.Objective `csv:"objective"`
	SpaceBound table.Num       `csv:"space_bound"` // the proven factor for the whole space
	// Algorithm and Status are empty in the results of the first release.
	Algorithm table.Text       `csv:"algorithm"`
	Status    algorithm.Status `csv:"status"`
}

// rival returns the row's algorithm, or "" if that is the paper's.
func (r searchRow) rival() table.Text {
	if _, bounded := r.SpaceBound.Get(); bounded {
		return ""
	}
	return r.Algorithm
}

// unanswered reports whether the find is an instance without a feasible answer.
func (r searchRow) unanswered() bool { return r.Status != "" && r.Status != algorithm.OK }

// ratio returns the value of the row's objective.
func (r searchRow) ratio() table.Num {
	switch r.Objective {
	case climb.CostOverDual:
		return r.RatioDual
	case climb.OPTOverLP:
		return r.Gap
	}
	return r.RatioOPT
}

// searchResult is a find with its instance file, or else a row of a known family.
type searchResult struct {
	Row  searchRow
	File string
	// Stopped says how far a search got that did not spend its budget.
	Stopped string       `json:",omitempty"`
	Fault   *study.Fault `json:",omitempty"`
}

func faults(r searchResult) []study.Fault {
	if r.Fault == nil {
		return nil
	}
	return []study.Fault{*r.Fault}
}

const stoppedNote = "stopped by the time limit"

// maxSearchOPT is the most elements for which a search for cost/dual also proves
// OPT. Larger finds are subset-sum problems with many copies of each element.
const maxSearchOPT = 10

func plan(c study.Config) ([]study.Task[searchResult], error) {
	goals, err := chooseGoals(c)
	var tasks []study.Task[searchResult]
	for _, g := range goals {
		tasks = append(tasks, searchTask(c, g))
	}
	if c.Family != "" {
		return tasks, err
	}
	for _, known := range knownFamilies {
		o := measure.Options{OPT: true}
		if known.family == cleanedChains || known.family == cleanedBooleans {
			o.Solve.Cleanup = solver.CleanupOn
		}
		t := study.InstanceTask(c, known.family, known.params, 0, o)
		tasks = append(tasks, study.Task[searchResult]{ID: t.ID, Command: t.Command, Run: func(ctx context.Context) (searchResult, error) {
			r, err := t.Run(ctx)
			return searchResult{Row: searchRow{Record: r}}, err
		}})
	}
	return tasks, err
}

func searchTask(c study.Config, g climb.Goal) study.Task[searchResult] {
	params := goalParams(g)
	path := "search/" + g.Space.Name + "-" + strings.NewReplacer("=", "", " ", "-").Replace(params) + fmt.Sprintf("-seed%d.json", g.Seed)
	id := fmt.Sprintf("%s %s seed=%d", g.Space.Name, params, g.Seed)
	command := fmt.Sprintf("bench -exp search -family %s -set %s -seed %d", g.Space.Name, strings.ReplaceAll(params, " ", " -set "), g.Seed)
	if g.Algorithm != nil {
		spec, _ := algorithm.Spec(g.Algorithm)
		path = strings.Replace(path, "/", "/"+study.FileName(g.Algorithm.Name())+"-", 1)
		id = g.Algorithm.Name() + " " + id
		command += " -algorithm " + spec
	}
	g.Bounds = c.Bounds()
	g.Timeout = c.Timeout
	return study.Task[searchResult]{
		ID:      id,
		Command: command,
		Run: func(ctx context.Context) (searchResult, error) {
			find, err := climb.Run(ctx, g)
			if broken, ok := errors.AsType[*climb.BrokenBound](err); ok {
				return searchResult{}, haltOn(broken.Problem, path, err)
			} else if err != nil {
				return searchResult{}, err
			}
			result, err := confirm(ctx, c, g, find, path)
			if _, ok := errors.AsType[*measure.CheckError](err); ok {
				return result, haltOn(find.Problem, path, err)
			}
			return result, err
		},
	}
}

// confirm writes a find as a file, and solves that file from scratch: with the
// application's own greedy or the black box, and with branch and bound in place of enumeration.
func confirm(ctx context.Context, c study.Config, g climb.Goal, find climb.Find, path string) (searchResult, error) {
	var file bytes.Buffer
	if err := instance.Write(&file, find.Problem); err != nil {
		return searchResult{}, err
	}
	read, err := instance.Read(bytes.NewReader(file.Bytes()), "the find", instance.Options{})
	if err != nil {
		return searchResult{}, err
	}
	o := measure.Options{LP: true, OPT: g.Objective != climb.CostOverDual || g.Size.N <= maxSearchOPT}
	if o.Solve.Arithmetic = solver.Exact; g.Cleanup {
		o.Solve.Cleanup = solver.CleanupOn
	}
	m, err := measure.Measure(ctx, read[0].Problem, c.Limited(o))
	if err != nil {
		return searchResult{}, err
	}
	result := searchResult{File: file.String(), Row: searchRow{
		Record: m.Record(g.Space.Name, goalParams(g), g.Seed), Instance: path, Objective: g.Objective,
		SpaceBound: table.OfInt(g.Space.Bound(g.Size)), Algorithm: "greedy", Status: algorithm.OK,
	}}
	if g.Cleanup {
		result.Row.Algorithm = "greedy-cleanup"
	}
	if g.Algorithm != nil {
		if err := result.askAgain(ctx, g, m, find); err != nil {
			return result, err
		}
	} else if got, proved := result.Row.ratio().Get(); proved && !got.Equal(find.Ratio) {
		return searchResult{}, fmt.Errorf("the search found the ratio %v, but solving its instance gives %v", find.Ratio, got)
	}
	if find.Stopped {
		result.Stopped = fmt.Sprintf("%s after %d of %d evaluations", stoppedNote, find.Spent, g.Budget)
		result.Row.AddNote(result.Stopped)
	}
	return result, nil
}

// askAgain makes the row that of a black box. An algorithm that is random, or keeps
// state, may now answer differently. A fault then still counts, and the note says so.
func (r *searchResult) askAgain(ctx context.Context, g climb.Goal, m *measure.Measurement, find climb.Find) error {
	trials, err := m.Try(ctx, g.AnswerLimit(), g.Algorithm)
	if err != nil {
		return err
	}
	t, row := trials[0], &r.Row
	row.Record = t.Record(g.Space.Name, goalParams(g), g.Seed)
	row.Algorithm, row.Status = table.Text(t.Algorithm), t.Outcome.Status
	row.SpaceBound = table.Num{} // that is the greedy's
	cause := t.Fault()
	if first := find.Outcome; first.Status != row.Status || !first.Cost.Equal(t.Outcome.Cost) {
		earlier := cmp.Or(first.Note, "cost "+first.Cost.String())
		row.AddNote(fmt.Sprintf("the algorithm answered differently during the search (%s: %s)", first.Status, earlier))
		if first.Status.Faulty() && cause == nil {
			cause = fmt.Errorf("%s: %s during the search, but not when asked again: %s", t.Algorithm, first.Status, first.Note)
		}
	}
	fault := study.Fault{File: row.Instance, Replay: study.Replay(g.Algorithm, g.AnswerLimit())}
	if cause != nil {
		fault.Cause = cause.Error()
		r.Fault = &fault
	}
	if cause != nil || row.Status == algorithm.Timeout {
		row.AddNote(fault.Note())
	}
	return nil
}

// haltOn stops the run on an instance that contradicts a theorem, and saves it.
func haltOn(p solver.Problem, path string, cause error) error {
	path = strings.Replace(path, "/", "/broken-", 1)
	var file bytes.Buffer
	if err := instance.Write(&file, p); err != nil {
		return errors.Join(cause, err)
	}
	return &study.HaltError{Cause: fmt.Sprintf("%v; it is saved as results/%s", cause, path), Files: map[string][]byte{path: file.Bytes()}}
}

func collect(_ study.Config, results []searchResult, out *study.Output) error {
	var finds []searchRow
	var known []measure.Record
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "space\tparams\tworst ratio\tbound")
	var saved []string
	for _, r := range results {
		if r.File == "" {
			known = append(known, r.Row.Record)
			continue
		}
		finds = append(finds, r.Row)
		out.Add(r.Row.Instance, []byte(r.File))
		params, worst, bound := string(r.Row.Params), show.Reached(r.Row.ratio(), 4), r.Row.SpaceBound.String()
		if r.Row.rival() != "" {
			params, bound = string(r.Row.Algorithm)+": "+params, show.Upper(r.Row.Factor)
			saved = append(saved, "results/"+r.Row.Instance)
			if r.Row.unanswered() {
				worst = string(r.Row.Status)
			}
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s", r.Row.Family, params, worst, bound)
		if r.Stopped != "" {
			fmt.Fprintf(w, "\t%s", r.Stopped)
		}
		fmt.Fprintln(w)
	}
	for _, path := range saved {
		fmt.Fprintln(w, "saved", path)
	}
	return errors.Join(w.Flush(), study.WriteCSV(out, "search.csv", finds), study.WriteCSV(out, "search-families.csv", known))
}
