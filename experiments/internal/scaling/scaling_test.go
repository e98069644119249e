package scaling

import (
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/solver"
)

func TestScalingPoint(t *testing.T) {
	// The child's peak must not include this process's memory.
	const ballastMB = 200
	ballast := make([]byte, ballastMB*1e6)
	for i := 0; i < len(ballast); i += 4096 {
		ballast[i] = 1
	}
	point := scalingRow{Family: "cover-sparse", Params: "n=500", Seed: 3}
	rows, err := timeShape(t.Context(), []scalingRow{point}, study.Config{Timeout: time.Minute})
	runtime.KeepAlive(ballast)
	if err != nil || rows[0].Status != pointDone {
		t.Fatalf("%+v, %v", rows, err)
	}
	r := rows[0]
	for _, phase := range timedPhases {
		if !(table.OrNaN(phase.seconds(r)) >= 0) {
			t.Errorf("no time for %s", phase.name)
		}
	}
	if peak := table.OrNaN(r.PeakMB); runtime.GOOS == "linux" && !(peak > 1 && peak < ballastMB) {
		t.Errorf("peak = %v MB", peak)
	}
	p, err := generators.Generate(point.Family, point.Params, point.Seed)
	if err != nil {
		t.Fatal(err)
	}
	s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err != nil || !r.Cost.Equal(table.Of(s.Cost)) || !r.Dual.Equal(table.Of(s.Dual)) {
		t.Errorf("the child solved another instance: cost %v, dual %v; %v", r.Cost, r.Dual, err)
	}
}

func TestScalingRecordsWhatDidNotFinish(t *testing.T) {
	for _, c := range []struct {
		params       string
		timeout      time.Duration
		status, note string
	}{
		{"n=100", time.Nanosecond, pointTimedOut, `in the phase "generate"`},
		{"n=-1", time.Minute, pointFailed, "must lie between"},
	} {
		point := scalingRow{Family: "cover-sparse", Params: c.params}
		rows, err := timeShape(t.Context(), []scalingRow{point, point}, study.Config{Timeout: c.timeout})
		if err != nil {
			t.Fatal(err)
		}
		if r := rows[0]; r.Status != c.status || !strings.Contains(string(r.Note), c.note) || r.Total.String() != "" || rows[1].Status != pointSkipped {
			t.Errorf("%+v", rows)
		}
		if got := strings.Join(findingsOf(rows), " "); !strings.HasPrefix(got, "On 0 of 1") || !strings.Contains(got, "did not finish") {
			t.Errorf("findings: %s", got)
		}
	}
}

func TestScalingFit(t *testing.T) {
	var rows []scalingRow
	for _, n := range []float64{1e3, 1e4, 1e5, 1e6} {
		rows = append(rows, scalingRow{N: table.OfFloat(n), Total: table.OfFloat(max(2e-6*math.Pow(n, 1.5), 1))})
	}
	rows = append(rows, scalingRow{N: table.OfFloat(1e7), Status: pointTimedOut})
	if law, ok := fitPowerLaw(rows, totalSeconds); !ok || math.Abs(law.exponent-1.5) > 1e-9 || math.Abs(law.factor/2e-6-1) > 1e-9 {
		t.Errorf("fit = %+v", law)
	}
	if law, ok := fitPowerLaw(rows[:1], totalSeconds); ok {
		t.Errorf("one point gives the fit %+v", law)
	}
}

func TestScalingCoversEveryApplication(t *testing.T) {
	planned := map[string]bool{}
	for _, shape := range randomShapes {
		f, err := generators.Lookup(shape.family)
		if err != nil {
			t.Fatal(err)
		}
		planned[f.Application] = true
	}
	for _, f := range generators.Families() {
		if show.ApplicationIndex(f.Application) >= 0 && !planned[f.Application] {
			t.Errorf("%s is not timed", f.Application)
		}
	}
}
