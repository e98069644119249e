package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"pdcover/internal/testenv"
	"pdcover/lpbound"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"bench": main}) }

// TestScripts runs testdata/script/*.txtar. Besides the usual commands a script has
//
//	exits N ARG...   run bench, which must end with status N
//	needs WHAT...    skip the script without "lpsolve", "data" ($DATA) or a program
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			env.Setenv("DATA", os.Getenv("PDCOVER_DATA"))
			env.Setenv("PDCOVER_LPSOLVE", os.Getenv("PDCOVER_LPSOLVE"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "needs": needs},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	err = ts.Exec("bench", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}

func needs(ts *testscript.TestScript, _ bool, args []string) {
	t := ts.Value(testKey{}).(testing.TB)
	for _, what := range args {
		var err error
		switch what {
		case "lpsolve":
			_, err = lpbound.Open("lpsolve")
		case "data":
			_, err = os.Stat(ts.Getenv("DATA"))
		default:
			_, err = exec.LookPath(what)
		}
		if err != nil {
			testenv.Missing(t, what)
		}
	}
}

type testKey struct{}
