package runner

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"
	"time"
)

func TestTaskThatHeedsNoContextIsGivenUp(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	deaf := Task{ID: "deaf", Run: func(context.Context) (json.RawMessage, error) { <-release; return nil, nil }}
	quick := Task{ID: "quick", Run: func(context.Context) (json.RawMessage, error) { return json.RawMessage("1"), nil }}
	j, err := OpenJournal(t.Context(), t.TempDir(), "toy", "", false, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	defer j.Close(false)

	results, err := Run(t.Context(), []Task{deaf, quick}, j, Options{Jobs: 1, Limit: 300 * time.Millisecond, Log: io.Discard})
	if err != nil || !strings.Contains(results[0].Failure, "stopped after 300ms") || string(results[1].Value) != "1" {
		t.Errorf("at the limit: %+v, %v", results, err)
	}

	ctx, interrupt := context.WithCancel(t.Context())
	interrupting := Task{Run: func(ctx context.Context) (json.RawMessage, error) { interrupt(); return deaf.Run(ctx) }}
	if _, err := Run(ctx, []Task{interrupting}, j, Options{Log: io.Discard}); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt: %v", err)
	}
}
