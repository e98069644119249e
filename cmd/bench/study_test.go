//go:build unix

package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"pdcover/internal/testenv"
)

// longStudy runs for long enough to be stopped halfway.
const longStudy = "-exp random -engine embedded -family cover-dense -set n=20,24 -repeats 200"

// shell returns a command that runs the script in dir.
func shell(t *testing.T, dir, script string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "bash"), "-c", script)
	cmd.Dir = dir
	return cmd
}

func runShell(t *testing.T, dir, script string, wantStatus int) string {
	t.Helper()
	cmd := shell(t, dir, script)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != wantStatus {
		t.Fatalf("%s: %v, want status %d\n%s", script, err, wantStatus, out)
	}
	return string(out)
}

// journalLines counts the lines of the unfinished journal in an output folder.
func journalLines(out string) int {
	paths, _ := filepath.Glob(filepath.Join(out, ".pdcover", "random.*.journal"))
	if len(paths) != 1 {
		return 0
	}
	data, _ := os.ReadFile(paths[0])
	return bytes.Count(data, []byte("\n"))
}

func TestStudyAsAProcess(t *testing.T) {
	whole := t.TempDir()
	runShell(t, whole, "bench "+longStudy, 0)
	wantWhole := func(t *testing.T, out string) {
		t.Helper()
		for _, folder := range []string{"results", "plots"} {
			runShell(t, out, "diff -r -x report.html "+folder+" '"+filepath.Join(whole, folder)+"'", 0)
		}
	}
	resume := func(t *testing.T, out string) {
		t.Helper()
		if log := runShell(t, out, "bench "+longStudy, 0); !strings.Contains(log, "reusing") || !strings.Contains(log, "ran ") {
			t.Errorf("the run did not go on from halfway:\n%s", log)
		}
		wantWhole(t, out)
	}

	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: statusInterrupted, syscall.SIGKILL: -1} {
		t.Run(signal.String(), func(t *testing.T) {
			out := t.TempDir()
			cmd := shell(t, out, "exec bench -j 1 "+longStudy)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			for deadline := time.Now().Add(time.Minute); journalLines(out) < 5 && time.Now().Before(deadline); {
				time.Sleep(time.Millisecond)
			}
			if err := errors.Join(cmd.Process.Signal(signal), cmd.Wait()); cmd.ProcessState.ExitCode() != status {
				t.Fatalf("got %v, want status %d", err, status)
			}
			resume(t, out)
		})
	}

	t.Run("full disk", func(t *testing.T) {
		out := t.TempDir()
		// The limit on a file's size, in KiB, cuts a record short as a full disk would.
		runShell(t, out, "ulimit -f 20; bench "+longStudy, statusUsage)
		resume(t, out)
		runShell(t, out, "ulimit -f 20; bench "+longStudy, statusUsage) // now the CSV does not fit
		wantWhole(t, out)
	})

	t.Run("two at once", func(t *testing.T) {
		out := t.TempDir()
		log := runShell(t, out, "bench "+longStudy+" & bench "+longStudy+" && wait $!", 0)
		if strings.Count(log, "ran ") != 1 {
			t.Errorf("work was done twice:\n%s", log)
		}
		wantWhole(t, out)
	})

	t.Run("the manual's line for GNU parallel", func(t *testing.T) {
		testenv.Program(t, "parallel")
		manual, err := os.ReadFile("../../docs/cluster.md")
		if err != nil {
			t.Fatal(err)
		}
		line := regexp.MustCompile(`parallel bench .*`).Find(manual)
		out := t.TempDir()
		runShell(t, out, "export HOME=$PWD; "+strings.Replace(string(line), "-exp random", longStudy, 1), 0)
		wantWhole(t, filepath.Join(out, "merged"))
	})
}
