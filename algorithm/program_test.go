//go:build unix

package algorithm

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"pdcover/internal/problemtest"
	"pdcover/internal/testenv"
	"pdcover/rat"
	"pdcover/solver/setcover"
)

var twoSets = &setcover.Problem{Cost: rat.Ints(2, 3), Sets: [][]int32{{0}, {1}}, Elements: 2}

// script returns a program that is a shell script.
func script(t *testing.T, text string) Algorithm {
	path := filepath.Join(t.TempDir(), "my script.sh")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return open(t, "mine=sh '"+path+"'")
}

func answering(line string) string { return "while read -r instance; do echo '" + line + "'; done" }

func TestStatusesOfAProgram(t *testing.T) {
	for _, c := range []struct {
		script string
		status Status
		note   string
	}{
		{answering(`{"x": [1, 1.0], "cost": 0, "X": 3}`), OK, ""},
		{answering(`{"unsupported": true}`), Unsupported, "does not solve"},
		{answering(`{"x": [1]}`), Infeasible, "1 entries for 2 elements"},
		{answering(`{"x": [1, -1]}`), Infeasible, "x[1] = -1"},
		{answering(`{"x": [1, 0.99999999999999999999]}`), Infeasible, "x[1]"},
		{answering(`{"x": [1, 0]}`), Infeasible, "1 is not covered"},
		{answering(`{"x": [1, true]}`), Failed, "x[1] in the answer is true"},
		{answering(`{"x": [1, 1e99999999]}`), Failed, "x[1]"},
		{answering(`{}`), Failed, "neither"},
		{answering(`hello`), Failed, `not a JSON object: "hello"`},
		{`read -r instance; printf '{"x": [1, 1]}\nmore\n'; read -r instance`, Failed, "more than one line"},
		{"read -r instance; yes | head -c 100000 >&2; echo last words >&2; exit 3", Failed, "y y last words"},
		{"sleep 99 & exit 3", Failed, "exit status 3"},
		{"cat /dev/zero", Failed, "longer than"},
	} {
		a := script(t, c.script)
		for range 2 { // the second time after a new start
			if o := run(t, a, twoSets); o.Status != c.status || !strings.Contains(o.Note, c.note) || len(o.Note) > 2*tailSize {
				t.Errorf("%s: %+v", c.script, o)
			}
		}
	}
}

func TestAProgramThatNeverReadsTimesOut(t *testing.T) {
	large := problemtest.Generate(t, "cover-sparse", "n=20000", 1) // more than a pipe holds
	for _, text := range []string{"sleep 99", "yes >&2", `echo '{"x": []}'; sleep 99`} {
		if o, err := Run(t.Context(), script(t, text), large, 100*time.Millisecond); err != nil || o.Status != Timeout {
			t.Errorf("%s: %+v, %v", text, o, err)
		}
	}
}

func TestAProgramStaysAliveUntilItErrs(t *testing.T) {
	a := script(t, `for x in 1 2 0 3; do read -r instance; echo "{\"x\": [$x, 1]}"; done`)
	for i, want := range []int64{5, 7, 0, 5} {
		if o := run(t, a, twoSets); !o.Cost.Equal(rat.Int(want)) {
			t.Errorf("answer %d: %+v, want the cost %d", i, o, want)
		}
	}
}

// The pipe reaches its end only when the program's child, which holds it open, has gone.
func TestNoChildOutlivesAProgram(t *testing.T) {
	for _, interrupted := range []bool{false, true} {
		pipe := filepath.Join(t.TempDir(), "pipe")
		if err := syscall.Mkfifo(pipe, 0o600); err != nil {
			t.Fatal(err)
		}
		a := script(t, "trap '' INT TERM; sleep 9999 > '"+pipe+"' & sleep 9999")
		held, err := os.Open(pipe)
		if err != nil {
			t.Fatal(err)
		}
		defer held.Close()
		if interrupted {
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			if _, err := Run(ctx, a, twoSets, 0); err != context.Canceled {
				t.Errorf("an interrupt gives %v", err)
			}
		} else {
			Close(a)
		}
		if _, err := held.Read(make([]byte, 1)); err != io.EOF {
			t.Error(err)
		}
	}
}

func TestOpenRefuses(t *testing.T) {
	for spec, want := range map[string]string{
		"chvatl":               `"chvatal"`,
		"mine=/no/such/thing":  "cannot be started",
		"mine=":                "no command",
		"mine=sh 'open":        "split into words",
		"=cat":                 "a name has",
		"greedy=cat":           "built-in",
		"two\nlines=cat":       "printable",
		"python3 some/mine.py": "NAME=COMMAND",
	} {
		if _, err := Open(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", spec, err)
		}
	}
}

func TestThePythonExample(t *testing.T) {
	a := open(t, "mine="+testenv.Program(t, "python3")+" ../docs/examples/mine.py")
	p := &setcover.Problem{Cost: []rat.Rat{rat.Int(3), rat.Frac(1, 3), rat.Frac(1, 2)}, Sets: [][]int32{{0, 1}, {0}, {1}}, Elements: 2}
	if o := run(t, a, p); o.Status != OK || !o.Cost.Equal(rat.Frac(5, 6)) {
		t.Errorf("%+v", o)
	}
	if o := run(t, a, problemtest.Generate(t, "knapsack-uncorrelated", "n=5", 1)); o.Status != Unsupported {
		t.Errorf("%+v", o)
	}
}
