package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"pdcover/algorithm"
)

// statusInterrupted is what a shell reports for a process ended by Ctrl-C.
const statusInterrupted = 130

// untilSignal opens the values of -algorithm, and calls work under a context that Ctrl-C,
// a scheduler's SIGTERM or a closed terminal ends. The algorithms' processes are ended
// then, or when work returns. Only after that can a second signal kill the command.
func untilSignal(specs []string, work func(context.Context, []algorithm.Algorithm) error) error {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...) // before any process starts
	algorithms, err := openAll(specs)
	broken := make(chan os.Signal, 1)
	if slices.ContainsFunc(algorithms, isProgram) {
		// A closed output must become an error, since SIGPIPE would end us before the processes.
		signal.Notify(broken, syscall.SIGPIPE)
	}
	finish := func() {
		algorithm.Close(algorithms...)
		signal.Stop(broken)
		stop()
	}
	defer finish()
	if err != nil {
		return err
	}
	context.AfterFunc(ctx, finish)
	return work(ctx, algorithms)
}

// openAll returns the algorithms that it has opened, also after an error.
func openAll(specs []string) (algorithms []algorithm.Algorithm, err error) {
	for _, spec := range specs {
		a, err := algorithm.Open(spec)
		if err != nil {
			return algorithms, err
		}
		algorithms = append(algorithms, a)
	}
	return algorithms, algorithm.Validate(algorithms...)
}

func isProgram(a algorithm.Algorithm) bool {
	_, ok := a.(*algorithm.Program)
	return ok
}

// await returns what work returns, or the context's error if that comes first. It is for
// work that cannot be stopped, and that is left running as the command ends.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
