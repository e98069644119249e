package files

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/driver"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
)

func TestFilesGoOnPastBadOnes(t *testing.T) {
	// The greedy takes {0} and then {0,1}, at a dual of 3; the clean-up drops {0}.
	cover := &fstest.MapFile{Data: []byte(`{"format":"pdcover/1","problem":"set-cover","cost":[1,3],"sets":[[0],[0,1]]}`)}
	data := t.TempDir()
	err := os.CopyFS(data, fstest.MapFS{
		"a/right.json": cover, "a/low.json": cover, "a/high.json": cover, "a/beaten.json": cover, "=1+1.json": cover,
		"b/cut.json":     {Data: cover.Data[:40]},
		"b/nothing.json": {Data: []byte(`{"format":"pdcover/1","problem":"set-cover","cost":[1],"sets":[[0]],"elements":2}`)},
		"README.md":      {Data: []byte("# Not an instance")},
		".git/config":    {Data: []byte("hidden")},
		"results/old":    {Data: []byte("the study's own folder")},
		"optima.csv": {Data: []byte("file,optimum,kind\n" +
			"a/right.json,3,optimal\na/low.json,2,best-known\na/high.json,4,optimal\na/beaten.json,4,best-known\na/rihgt.json,3,optimal\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	err = studytest.Run(t, Study, study.Config{Out: data, Data: data, Stdout: &stdout, Stderr: &stderr})
	if !errors.Is(err, driver.ErrFailed) {
		t.Fatalf("error = %v", err)
	}
	if log := stderr.String(); strings.Count(log, "matches no file") != 1 || !strings.Contains(log, "a/rihgt.json") {
		t.Errorf("want one warning, for the misspelt row:\n%s", log)
	}
	got := map[string]string{}
	for _, r := range studytest.CSV[fileRecord](t, data, "files.csv") {
		got[string(r.Instance)] = strings.Join([]string{r.Status, r.CostRaw.String(), r.CostCleanup.String(), r.OPT.String(), string(r.OPTStatus), r.RatioOPT.Decimal(3)}, ",")
	}
	want := map[string]string{
		"=1+1.json":      "ok,4,3,3,optimal,1.33",
		"a/right.json":   "ok,4,3,3,published,1.33",
		"a/beaten.json":  "ok,4,3,3,optimal,1.33",
		"a/low.json":     "mismatch,4,3,3,optimal,1.33",
		"a/high.json":    "mismatch,4,3,3,optimal,1.33",
		"b/cut.json":     "unreadable,,,,skipped,",
		"b/nothing.json": "failed,,,,skipped,",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	written := os.DirFS(filepath.Join(data, "results"))
	names, _ := fs.Glob(written, "files*")
	for _, name := range names {
		if text, _ := fs.ReadFile(written, name); strings.Contains(string(text)+stdout.String(), data) || strings.Contains(string(text), ",=1+1") {
			t.Errorf("%s or the table holds the folder's location or a formula", name)
		}
	}
}

func TestRowsAreInTheirFilesTerms(t *testing.T) {
	// program has two binary columns, worth 3 and 4, and the constant 100.
	program := func(sense, relation string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("NAME T\nOBJSENSE\n " + sense + "\nROWS\n N COST\n " + relation + " R\nCOLUMNS\n A COST 3 R 1\n B COST 4 R 1\n" +
			"RHS\n RHS R 1 COST -100\nBOUNDS\n BV BND A\n BV BND B\nENDATA\n")}
	}
	root := t.TempDir()
	err := os.CopyFS(root, fstest.MapFS{
		"first/min.mps": program("MIN", "G"), "first/max.mps": program("MAX", "L"),
		"first/optima.csv":  {Data: []byte("file,optimum,kind\nmin.mps,103,optimal\nmax.mps,104,optimal\n")},
		"second/sites.csv":  {Data: []byte("site,cost,north,centre,south\nMill Lane,40,x,x,\nHarbour,25,,x,x\nAirfield,30,x,,\n")},
		"second/path.col":   {Data: []byte("p edge 3 2\ne 1 2\ne 2 3\n")},
		"second/optima.csv": {Data: []byte("file,optimum,kind\nsites.csv,55,optimal\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	c := study.Config{Out: t.TempDir(), Data: filepath.Join(root, "first"), MoreData: []string{filepath.Join(root, "second")}}
	if err := studytest.Run(t, Study, c); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range studytest.CSV[fileRecord](t, c.Out, "files.csv") {
		got = append(got, fmt.Sprint([]table.Num{r.Cost, r.LP, r.OPTBound, r.OPT, r.OPTFound, r.Published, r.Offset, r.OPTPacked}, " ", r.Instance, " ", r.RatioOPT.Decimal(3)))
	}
	want := []string{
		"[3 3 3 3 3 3  104] max.mps 1",
		"[103 103 103 103 103 103 100 ] min.mps 1",
		"[1 1 1 1 1   ] second/path.col 1",
		"[65 55 55 55 55 55  ] second/sites.csv 1.18",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestPublishedValuesMeetOurBracket(t *testing.T) {
	own := lpbound.Result{Status: lpbound.UpperBound, Bound: rat.Int(10), Value: rat.Int(20)}
	for _, c := range []struct {
		instance.Published
		want string
	}{
		{instance.Published{Value: rat.Int(15), Optimal: true}, "15 published"},
		{instance.Published{Value: rat.Int(15)}, "15 upper-bound"},
		{instance.Published{Value: rat.Int(25)}, "20 upper-bound"},
		{instance.Published{Value: rat.Int(9), Tolerance: rat.Int(1), Optimal: true}, "10 published"},
		{instance.Published{Value: rat.Int(9)}, "20 upper-bound mismatch"},
		{instance.Published{Value: rat.Int(21), Optimal: true}, "20 upper-bound mismatch"},
	} {
		known, err := withPublished(own, c.Published, instance.Instance{})
		got := fmt.Sprint(known.Value, " ", known.Status)
		if err != nil {
			got += " mismatch"
		}
		if got != c.want || !known.Bound.Equal(own.Bound) {
			t.Errorf("%+v: got %s with the bound %v, want %s", c.Published, got, known.Bound, c.want)
		}
	}
}

func TestFilesNeedsData(t *testing.T) {
	if _, err := plan(study.Config{}); !errors.As(err, new(study.SkipError)) {
		t.Errorf("without -data: %v", err)
	}
	for _, data := range []string{t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		if _, err := plan(study.Config{Data: data}); err == nil || errors.As(err, new(study.SkipError)) {
			t.Errorf("an empty or absent folder: %v", err)
		}
	}
}

func TestFilesProfile(t *testing.T) {
	var rows []fileRecord
	for _, costs := range [][2]int{{0, 0}, {4, 2}, {3, 2}, {8, 4}, {1, 0}} {
		rows = append(rows, fileRecord{CostRaw: table.OfInt(costs[0]), CostCleanup: table.OfInt(costs[1])})
	}
	// The last instance is within no factor of its best cost, 0.
	want := []chart.Point{{X: leastExcess, Y: 0.2}, {X: 0.5, Y: 0.4}, {X: 1, Y: 0.8}, {X: 2, Y: 0.8}}
	if diff := cmp.Diff(want, profileSeries(rawMethod, rows, 3).Points); diff != "" {
		t.Error(diff)
	}
}

func TestFilesPublicData(t *testing.T) {
	rows := slices.Concat(studytest.Results(t, Study, study.Config{Data: testenv.Data(t), Quick: true})...)
	byName := map[string]fileRecord{}
	for _, r := range rows {
		byName[string(r.Instance)] = r
		if r.Status != fileSolved || r.Format == "pisinger" && r.OPTStatus != lpbound.Published {
			t.Errorf("%s: %s, OPT %s: %s", r.Instance, r.Status, r.OPTStatus, r.Note)
		}
	}
	near := func(name, what string, got table.Num, want float64) {
		t.Helper()
		ties := 0.02 // another order among equal choices moves a cost about this much
		switch {
		case what == "dual" || strings.HasPrefix(name, "orlib-scp"):
			ties = 0.0005 // the expected duals have four digits
		case strings.HasPrefix(name, "orlib-rail"):
			ties = 0.03 // its costs are all 1 or 2
		}
		if !(math.Abs(table.OrNaN(got)/want-1) <= ties) {
			t.Errorf("%s: %s = %v, want about %v", name, what, got, want)
		}
	}
	for name, want := range map[string][3]float64{
		"orlib-scp/scp42.txt": {649, 541, 424.8}, "orlib-scp/scp51.txt": {316, 270, 207.8}, "orlib-scp/scpa1.txt": {305, 261, 188.1},
		"orlib-scp/scpnrg1.txt": {239, 184, 101.6}, "orlib-rail/rail516.txt": {317, 230, 155.9},
	} {
		near(name, "cost", byName[name].CostRaw, want[0])
		near(name, "cost with the clean-up", byName[name].CostCleanup, want[1])
		near(name, "dual", byName[name].Dual, want[2])
	}
	// These are the costs of pcst_fast, another Goemans–Williamson code.
	for name, want := range map[string]float64{"b18": 226, "c10": 1115, "d05": 3303, "e20": 1364, "mc11": 11980} {
		near(name, "cost", byName["steinlib/"+name+".stp"].Cost, want)
	}
}
