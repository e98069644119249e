package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// squares is a list of tasks that counts how many of them ran.
type squares struct {
	tasks []Task
	want  []Result
	calls atomic.Int64
	out   string
}

func newSquares(t *testing.T, n int) *squares {
	s := &squares{out: t.TempDir()}
	for i := range n {
		id, value := strconv.Itoa(i), json.RawMessage(strconv.Itoa(i*i))
		s.want = append(s.want, Result{ID: id, Value: value})
		s.tasks = append(s.tasks, Task{ID: id, Command: "square " + id, Run: func(context.Context) (json.RawMessage, error) {
			s.calls.Add(1)
			return value, nil
		}})
	}
	return s
}

func (s *squares) open(t *testing.T, key string) *Journal {
	t.Helper()
	j, err := OpenJournal(t.Context(), s.out, "squares", key, false, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

// finish runs the tasks, and wants the right results from that many calls.
func (s *squares) finish(t *testing.T, key string, o Options, calls int) {
	t.Helper()
	s.calls.Store(0)
	j := s.open(t, key)
	o.Log = io.Discard
	got, err := Run(t.Context(), s.tasks, j, o)
	if err := errors.Join(err, j.Close(true)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(s.want, got); diff != "" {
		t.Fatal(diff)
	}
	if got := s.calls.Load(); got != int64(calls) {
		t.Fatalf("%d tasks ran, want %d", got, calls)
	}
}

func TestAnyNumberOfJobs(t *testing.T) {
	for _, jobs := range []int{0, 1, 3, 1000} {
		newSquares(t, 200).finish(t, "key", Options{Jobs: jobs, Shuffle: jobs == 3}, 200)
	}
}

// A killed process, or a full disk, can cut the journal at any byte.
func TestJournalCutAtEveryByte(t *testing.T) {
	const n = 3
	s := newSquares(t, n)
	j := s.open(t, "key")
	j.Close(false)
	s.finish(t, "key", Options{}, n)
	whole, err := os.ReadFile(j.finishedPath)
	if err != nil {
		t.Fatal(err)
	}
	for cut := range len(whole) + 1 {
		if err := os.WriteFile(j.path, whole[:cut], 0o666); err != nil {
			t.Fatal(err)
		}
		kept := max(strings.Count(string(whole[:cut]), "\n")-1, 0)
		s.finish(t, "key", Options{}, n-kept)
		s.finish(t, "key", Options{}, 0)
	}

	// A wrong digit leaves the line valid JSON.
	damaged := strings.Replace(string(whole), `"value":4`, `"value":5`, 1)
	if err := os.WriteFile(j.path, []byte(damaged), 0o666); err != nil {
		t.Fatal(err)
	}
	s.finish(t, "key", Options{}, 1)
}

// smallDisk takes only so many bytes.
type smallDisk struct {
	io.WriteCloser
	free int
}

func (d *smallDisk) Write(p []byte) (int, error) {
	n, err := d.WriteCloser.Write(p[:min(len(p), d.free)])
	if d.free -= n; n < len(p) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestFullDisk(t *testing.T) {
	s := newSquares(t, 50)
	j := s.open(t, "key")
	j.file = &smallDisk{j.file, 500}
	if _, err := Run(t.Context(), s.tasks, j, Options{Jobs: 1, Log: io.Discard}); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("got %v", err)
	}
	j.Close(false)
	saved := int(s.calls.Load()) - 1
	if saved < 1 || saved > 20 {
		t.Fatalf("%d results fitted", saved)
	}
	s.finish(t, "key", Options{}, 50-saved)
}

func TestInterruptDropsTheTaskInFlight(t *testing.T) {
	s := newSquares(t, 10)
	ctx, interrupt := context.WithCancel(t.Context())
	tasks := append([]Task{}, s.tasks...)
	tasks[4].Run = func(context.Context) (json.RawMessage, error) {
		interrupt()
		return json.RawMessage(`"timed out"`), nil
	}
	j := s.open(t, "key")
	if _, err := Run(ctx, tasks, j, Options{Jobs: 1, Log: io.Discard}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	j.Close(false)
	s.finish(t, "another key", Options{}, 10) // which must not cost the first run its results
	s.finish(t, "key", Options{}, 6)
}

func TestChangedInputIsRunAgain(t *testing.T) {
	s := newSquares(t, 3)
	path := s.out + "/input"
	for _, step := range []struct {
		text  string
		calls int
	}{{"a", 3}, {"a", 0}, {"b", 1}} {
		if err := os.WriteFile(path, []byte(step.text), 0o666); err != nil {
			t.Fatal(err)
		}
		s.tasks[1].Inputs = DigestFiles([]string{path})
		s.finish(t, "key", Options{}, step.calls)
	}
}

func TestReuseUnderAnotherTimeLimit(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		elapsed, then, now time.Duration
		reuse              bool
	}{
		{10 * s, 10 * s, 10 * s, true},
		{10 * s, 10 * s, 60 * s, false}, // it may have timed out then
		{10 * s, 10 * s, 0, false},
		{10 * s, 60 * s, 5 * s, false}, // it would time out now
		{4 * s, 12 * s, 60 * s, false}, // one of three steps may have
		{s / 2, 10 * s, 60 * s, true},
		{100 * s, 0, 0, true},
	} {
		j := Journal{entries: map[string]entry{"t": {Timeout: c.then, Elapsed: c.elapsed}}}
		if _, reuse := j.lookup(Task{ID: "t"}, c.now); reuse != c.reuse {
			t.Errorf("%+v: got %v", c, reuse)
		}
	}
}

func TestFailuresAreRecordedAndTriedAgain(t *testing.T) {
	s := newSquares(t, 5)
	tasks := append([]Task{}, s.tasks...)
	tasks[1].Run = func(context.Context) (json.RawMessage, error) { return nil, errors.New("broken") }
	tasks[2].Run = func(context.Context) (json.RawMessage, error) { panic("worse") }
	tasks[2].Failed = func(cause string) json.RawMessage { return json.RawMessage(strconv.Quote(cause)) }
	var log strings.Builder
	j := s.open(t, "key")
	got, err := Run(t.Context(), tasks, j, Options{Log: &log})
	if err := errors.Join(err, j.Close(true)); err != nil {
		t.Fatal(err)
	}
	want := append([]Result{}, s.want...)
	want[1] = Result{ID: "1", Failure: "broken", Command: "square 1"}
	want[2] = Result{ID: "2", Failure: "panic: worse", Command: "square 2", Value: json.RawMessage(`"panic: worse"`)}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if !strings.Contains(log.String(), "runner_test.go") {
		t.Errorf("no stack in the log:\n%s", &log)
	}
	s.finish(t, "key", Options{}, 2)
}

func TestHaltStopsTheRest(t *testing.T) {
	s := newSquares(t, 10)
	s.tasks[3].Run = func(context.Context) (json.RawMessage, error) { return nil, fmt.Errorf("bound: %w", ErrHalt) }
	j := s.open(t, "key")
	defer j.Close(false)
	if _, err := Run(t.Context(), s.tasks, j, Options{Jobs: 1, Log: io.Discard}); !errors.Is(err, ErrHalt) || s.calls.Load() != 3 {
		t.Errorf("got %v after %d tasks", err, s.calls.Load())
	}
}

// writerFunc is a log that acts on being written to.
type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

func TestSecondRunWaitsForTheFirst(t *testing.T) {
	s := newSquares(t, 1)
	first := s.open(t, "key")
	waited := false
	second, err := OpenJournal(t.Context(), s.out, "squares", "key", false, writerFunc(func() {
		waited = true
		first.append(entry{ID: "0", Value: json.RawMessage("0")})
		first.Close(true)
	}))
	if err != nil {
		t.Fatal(err)
	}
	defer second.Close(false)
	if _, ok := second.lookup(s.tasks[0], 0); !waited || !ok {
		t.Errorf("waited: %v; has the first run's result: %v", waited, ok)
	}
}

func TestProgressLine(t *testing.T) {
	var log strings.Builder
	p := progress{log: &log, label: "study", reused: 50, done: 10, total: 100, start: time.Now().Add(-time.Hour)}
	p.show()
	if want := "study: 60 of 100 tasks, about 4h0m"; !strings.HasPrefix(log.String(), want) {
		t.Errorf("got %q, want %q", &log, want)
	}
}
