package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"
)

const journalFormat = "pdcover-journal/1"

// Journal holds the results of one run, a line for each, written as they come.
//
// A run that has not finished has the file NAME.KEY.journal, so that another
// run into the same folder does not destroy it. On finishing, it replaces
// NAME.journal: of the finished runs only the last is kept.
type Journal struct {
	// SingleUse discards the journal once its run has finished.
	SingleUse bool

	path, finishedPath string
	entries            map[string]entry
	unlock             func()

	mu   sync.Mutex
	file io.WriteCloser
	err  error // after a failed write, a later line would join the torn one
}

type journalHeader struct {
	Format string `json:"format"`
	Key    string `json:"key"`
}

type entry struct {
	ID      string          `json:"id"`
	Inputs  string          `json:"inputs,omitempty"`
	Timeout time.Duration   `json:"timeout,omitempty"`
	Elapsed time.Duration   `json:"elapsed"`
	Value   json.RawMessage `json:"value"`
}

// OpenJournal opens the journal called name in the output folder out, after
// waiting for any other run that has it open. key must say everything, other
// than a task's ID and inputs, on which a result depends: only results under the
// same key are reused, and none if fresh is set.
func OpenJournal(ctx context.Context, out, name, key string, fresh bool, log io.Writer) (*Journal, error) {
	unlock, err := Lock(ctx, out, name, log)
	if err != nil {
		return nil, err
	}
	base := filepath.Join(out, StateDir, name)
	j := &Journal{
		path:         base + "." + Digest(journalFormat, key) + ".journal",
		finishedPath: base + ".journal",
		entries:      map[string]entry{},
		unlock:       unlock,
	}
	if err := j.load(key, fresh); err != nil {
		unlock()
		return nil, err
	}
	return j, nil
}

func (j *Journal) load(key string, fresh bool) error {
	header, err := appendLine(nil, journalHeader{journalFormat, key})
	if err != nil {
		return err
	}
	data, err := os.ReadFile(j.path)
	if errors.Is(err, os.ErrNotExist) {
		data, err = nil, nil
		if last, _ := os.ReadFile(j.finishedPath); bytes.HasPrefix(last, header) {
			data, err = last, os.Rename(j.finishedPath, j.path)
		}
	}
	if err != nil {
		return err
	}
	if fresh || !bytes.HasPrefix(data, header) {
		data = nil
	}
	data = data[:bytes.LastIndexByte(data, '\n')+1] // drop a torn last line
	for line := range bytes.Lines(bytes.TrimPrefix(data, header)) {
		if e, ok := parseLine[entry](line); ok {
			j.entries[e.ID] = e
		}
	}

	if err := os.Truncate(j.path, int64(len(data))); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	f, err := os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	if len(data) == 0 {
		if _, err := f.Write(header); err != nil {
			f.Close()
			return err
		}
	}
	j.file = f
	return nil
}

// lookup returns the task's result if running it again would give the same.
// Under another time limit that is so only if the task came near neither limit.
func (j *Journal) lookup(t Task, timeout time.Duration) (json.RawMessage, bool) {
	e, ok := j.entries[t.ID]
	if !ok || e.Inputs != t.Inputs {
		return nil, false
	}
	// A task may share its limit out among several steps, so a tenth counts as near.
	near := func(limit time.Duration) bool { return limit > 0 && e.Elapsed >= limit/10 }
	if e.Timeout != timeout && (near(e.Timeout) || near(timeout)) {
		return nil, false
	}
	return e.Value, true
}

// append hands the line to the operating system, which keeps it if the process
// is killed. It does not wait for the disk: a power cut costs only some repeats.
func (j *Journal) append(e entry) error {
	line, err := appendLine(nil, e)
	if err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.err == nil {
		if _, err := j.file.Write(line); err != nil {
			j.err = fmt.Errorf("%w; once that is mended, the same command goes on from here", err)
		}
	}
	return j.err
}

// Close releases the journal. finished says that the run's results are written.
func (j *Journal) Close(finished bool) error {
	defer j.unlock()
	if err := j.file.Close(); err != nil || !finished {
		return err
	}
	if j.SingleUse {
		return os.Remove(j.path)
	}
	return os.Rename(j.path, j.finishedPath)
}
