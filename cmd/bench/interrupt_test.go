//go:build unix

package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// stubborn is a program that starts a child, and that never reads or answers. Both hold
// the named pipe "alive" open for as long as they run.
const stubborn = `-algorithm 'mine=sh -c "exec 3>alive; sleep 60 & echo started >&3; wait"'`

func TestNoProcessOutlivesTheCommand(t *testing.T) {
	const study = "-exp compare -j 1 -family cover-sparse -set n=6 -repeats 1 "
	for name, c := range map[string]struct {
		command string
		signal  syscall.Signal
		status  int
	}{
		"Ctrl-C":              {"solve one.json ", syscall.SIGINT, statusInterrupted},
		"SIGTERM":             {"solve one.json ", syscall.SIGTERM, statusInterrupted},
		"while reading":       {"solve - <> silent ", syscall.SIGTERM, statusInterrupted},
		"time-out":            {"solve one.json -timeout 1s ", 0, statusFailed},
		"Ctrl-C in a study":   {study, syscall.SIGINT, statusInterrupted},
		"SIGTERM in a search": {"-exp search -j 1 -family set-cover -set n=4 ", syscall.SIGTERM, statusInterrupted},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			runShell(t, dir, "mkfifo alive silent; bench gen cover-sparse n=6 > one.json", 0)
			cmd := shell(t, dir, "exec bench "+c.command+stubborn)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			alive, err := os.Open(filepath.Join(dir, "alive"))
			if err != nil {
				t.Fatal(err)
			}
			defer alive.Close()
			if _, err := bufio.NewReader(alive).ReadString('\n'); err != nil {
				t.Fatal(err)
			}
			if err := errors.Join(cmd.Process.Signal(c.signal), cmd.Wait()); cmd.ProcessState.ExitCode() != c.status {
				t.Errorf("got %v, want status %d", err, c.status)
			}
			_ = alive.SetReadDeadline(time.Now().Add(30 * time.Second)) // not every system has one for a pipe
			if _, err := io.ReadAll(alive); err != nil {
				t.Errorf("a process is still running: %v", err)
			}
		})
	}
}
