package algorithm

import (
	"context"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// builtin is an algorithm of this package.
type builtin struct {
	function
	kinds []string        // the problems that it solves; nil is all
	paper *solver.Options // set for the paper's greedy
}

var builtins = []Algorithm{
	greedy("greedy", solver.CleanupDefault),
	greedy("greedy-cleanup", solver.CleanupOn),
	rival("chvatal", chvatal, "set-cover", "knapsack-cover", "flow-cover", "covering-program"),
	rival("local-ratio", localRatio, "set-cover"),
	rival("lp-rounding", roundLP, "set-cover"),
	rival("density", density, "knapsack-cover", "covering-program"),
	rival("shortest-path", joining((*steiner.Problem).ShortestPath), "steiner-forest"),
	rival("distance-network", joining((*steiner.Problem).DistanceNetwork), "steiner-forest"),
}

// Builtins returns the built-in algorithms, with the paper's greedy first.
func Builtins() []Algorithm { return slices.Clone(builtins) }

// IsBuiltin reports whether a is one of [Builtins]. Only their results can be reused by
// a later run, since any other algorithm may have changed.
func IsBuiltin(a Algorithm) bool {
	_, ok := a.(*builtin)
	return ok
}

// Paper returns the options under which [solver.Solve] runs a, and false if a is not
// the paper's greedy. Only then do the paper's bounds against the dual apply.
func Paper(a Algorithm) (solver.Options, bool) {
	if b, ok := a.(*builtin); ok && b.paper != nil {
		return *b.paper, true
	}
	return solver.Options{}, false
}

func (b *builtin) Solve(ctx context.Context, p solver.Problem) (Answer, error) {
	if err := solver.Validate(p); err != nil {
		return Answer{}, err
	}
	if b.kinds != nil && !slices.Contains(b.kinds, p.Kind()) {
		return Answer{}, unsupported("it does not solve %s", p.Kind())
	}
	return b.solve(ctx, p)
}

func rival(name string, solve func(context.Context, solver.Problem) (Answer, error), kinds ...string) Algorithm {
	return &builtin{function: function{name, solve}, kinds: kinds}
}

func greedy(name string, cleanup solver.CleanupMode) Algorithm {
	options := solver.Options{Cleanup: cleanup}
	solve := func(_ context.Context, p solver.Problem) (Answer, error) {
		s, err := solver.Solve(p, options)
		if s == nil {
			return Answer{}, err
		}
		return Answer{s.X, s.Guarantee.Factor}, nil // Run finds an infeasible x again
	}
	return &builtin{function: function{name, solve}, paper: &options}
}

// joining returns a Steiner heuristic whose factor on a tree with t terminals is 2 − 2/t.
func joining(join func(*steiner.Problem) ([]rat.Rat, error)) func(context.Context, solver.Problem) (Answer, error) {
	return func(_ context.Context, p solver.Problem) (Answer, error) {
		graph, ok := p.(*steiner.Problem)
		if !ok {
			return Answer{}, ErrUnsupported
		}
		x, err := join(graph)
		answer := Answer{X: x}
		if t, tree := graph.TreeTerminals(); tree {
			answer.Factor = new(rat.Int(2).Sub(rat.Frac(2, int64(max(t, 2)))))
		}
		return answer, err
	}
}

// textbookRows returns a problem's constraints as Ax ≥ d over its own elements.
func textbookRows(p solver.Problem) (*solver.Model, error) {
	relaxer, ok := p.(solver.Relaxer)
	if !ok {
		return nil, ErrUnsupported
	}
	m, err := relaxer.Natural()
	if err == nil && (m.Separate != nil || m.Decode != nil) {
		return nil, unsupported("the instance is not a list of linear rows")
	}
	return m, err
}

// A reason is [ErrUnsupported] in words of its own.
type reason string

func (r reason) Error() string { return string(r) }
func (r reason) Unwrap() error { return ErrUnsupported }

func unsupported(format string, args ...any) error { return reason(fmt.Sprintf(format, args...)) }
