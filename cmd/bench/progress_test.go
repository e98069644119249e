package main

import (
	"bufio"
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pdcover/algorithm"
	"pdcover/instance"
	"pdcover/internal/effort"
	"pdcover/internal/problemtest"
	"pdcover/measure"
	"pdcover/rat"
)

func TestBracketCloses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		describe := func(low, high rat.Rat) string { return bracketText(instance.Instance{}, low, high) }
		_, wipe := showBracket(t.Context(), &screen, describe)
		wipe()
		if screen.Len() > 0 {
			t.Errorf("a quick search drew %q", &screen)
		}

		ctx, wipe := showBracket(t.Context(), &screen, describe)
		effort.Report(ctx, rat.Frac(20, 3), rat.Int(12))
		time.Sleep(quietTime + redrawTime/2)
		effort.Report(ctx, rat.Int(8), rat.Int(15)) // the older solution is the better
		time.Sleep(redrawTime)
		wipe()
		want := []string{"", "1s  6.66666666666 ≤ OPT ≤ 12, ratio 1.8", "1s  8 ≤ OPT ≤ 12, ratio 1.5", "", ""}
		lines := strings.Split(screen.String(), "\r")
		if len(lines) != len(want) || len(lines[2]) < len(lines[1]) {
			t.Fatalf("the screen got %q", &screen)
		}
		for i, line := range lines {
			if strings.TrimSpace(line) != want[i] {
				t.Errorf("line %d is %q, want %q", i, line, want[i])
			}
		}
	})
}

func TestInterruptedSearchPrintsTheBestSoFar(t *testing.T) {
	in := instance.Instance{Name: "hard", Problem: problemtest.Generate(t, "cover-equal", "n=2000", 1)}
	for _, spec := range []string{"greedy", "chvatal"} {
		a, err := algorithm.Open(spec)
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		s := &solveCommand{console: &console{stdout: bufio.NewWriter(&out)}, algorithm: a, options: measure.Options{OPT: true}}
		ctx, cancel := context.WithCancel(t.Context())
		err = s.solveInstance(effort.Watch(ctx, func(_, _ rat.Rat) { cancel() }), in)
		s.stdout.Flush()
		for _, want := range []string{"(upper-bound), at least", "OPT: interrupted", "\n  best found ", "\n  " + spec + " "} {
			if err != nil || !strings.Contains(out.String(), want) {
				t.Errorf("%s: %v, and no %q in\n%s", spec, err, want, &out)
			}
		}
	}
}
