// Package algorithm holds what can be studied: the [Algorithm] interface, the built-in
// algorithms, and outside programs in any language.
//
// [Run] is the harness. It checks each x exactly and computes its cost itself, so an
// algorithm's bug shows as a [Status], never as a wrong number.
package algorithm

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/kballard/go-shellquote"

	"pdcover/internal/suggest"
	"pdcover/rat"
	"pdcover/solver"
)

// Algorithm finds a solution of a covering problem. A study calls Solve from several
// goroutines at once.
type Algorithm interface {
	// Name labels the algorithm in tables and plots.
	Name() string
	// Solve gets a valid instance that has a solution. It returns [ErrUnsupported] for a
	// problem that it does not solve, and should return soon after the context ends.
	Solve(ctx context.Context, p solver.Problem) (Answer, error)
}

// Answer is what an algorithm returns.
type Answer struct {
	// X has an integer for each element.
	X []rat.Rat
	// Factor, if not nil, claims that cost ≤ Factor·OPT is proved for this instance.
	// The studies check that against the optimum.
	Factor *rat.Rat
}

// ErrUnsupported says that an algorithm does not apply to a problem.
var ErrUnsupported = errors.ErrUnsupported

// New returns a function as an algorithm.
func New(name string, solve func(context.Context, solver.Problem) (Answer, error)) Algorithm {
	return &function{name, solve}
}

type function struct {
	name  string
	solve func(context.Context, solver.Problem) (Answer, error)
}

func (f *function) Name() string { return f.name }

func (f *function) Solve(ctx context.Context, p solver.Problem) (Answer, error) {
	return f.solve(ctx, p)
}

// Open returns the algorithm that a value of the flag -algorithm names: a built-in one,
// or NAME=COMMAND for a [Program]. Pass it to [Close] when done.
func Open(spec string) (Algorithm, error) {
	if name, command, ok := strings.Cut(spec, "="); ok {
		program, err := Start(name, command)
		if err != nil {
			return nil, err
		}
		return program, nil
	}
	var names []string
	for _, a := range Builtins() {
		if a.Name() == spec {
			return a, nil
		}
		names = append(names, a.Name())
	}
	return nil, fmt.Errorf("%w; a program of your own is given as 'NAME=COMMAND'", suggest.Unknown("algorithm", spec, names))
}

// Close ends the processes of those algorithms that are programs.
func Close(algorithms ...Algorithm) {
	for _, a := range algorithms {
		if program, ok := a.(*Program); ok {
			program.Close()
		}
	}
}

// Spec returns what [Open] takes to give the algorithm again, quoted for a shell. It
// returns false for one that is written in Go, which only its own program can run.
func Spec(a Algorithm) (string, bool) {
	if program, ok := a.(*Program); ok {
		return shellquote.Join(program.name + "=" + program.command), true
	}
	return a.Name(), IsBuiltin(a)
}

// maxName keeps a name within a legend and a file name.
const maxName = 60

// Validate returns an error unless the algorithms can stand side by side in a table:
// each has a name of its own, and only the built-in ones have a built-in name.
func Validate(algorithms ...Algorithm) error {
	seen := map[string]bool{}
	for _, a := range algorithms {
		if a == nil {
			return errors.New("an algorithm is nil")
		}
		name := a.Name()
		if name == "" || len(name) > maxName || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
			return fmt.Errorf("algorithm %q: a name has 1 to %d bytes of printable text", name, maxName)
		}
		if seen[name] {
			return fmt.Errorf("algorithm %q is given twice", name)
		}
		seen[name] = true
		for _, b := range Builtins() {
			if b.Name() == name && !IsBuiltin(a) {
				return fmt.Errorf("algorithm %q: that is the name of a built-in one; choose another", name)
			}
		}
	}
	return nil
}
