// Package applications is the one list of the problems that pdcover knows by name.
//
// All else about a problem is a method of its type, in its own package under
// solver: see [solver.Problem] for what it must have and what it may have, and
// docs/extending.md for how to add one.
package applications

import (
	"slices"

	"pdcover/internal/schema"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/program"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

var list = []Application{
	of[explicit.System]("Listed system"),
	of[explicit.Product]("Listed product"),
	of[polymatroid.Problem]("Contra-polymatroid"),
	of[knapsack.Problem]("Knapsack cover"),
	of[setcover.Problem]("Subset cover"),
	of[flowcover.Problem]("Flow cover"),
	of[precedence.Problem]("Precedence knapsack"),
	of[steiner.Problem]("Steiner forest"),
	of[multicut.Problem]("Multicut on trees"),
	of[program.Problem]("Covering program"),
}

// Application is one kind of problem.
type Application struct {
	Kind  string // the "problem" field of its files
	Title string // its name in tables and plots
	// New returns an empty problem of this kind.
	New func() Problem
}

// Problem is a problem that has a file format.
type Problem interface {
	solver.Problem
	// Layout ties the fields of the JSON format to the problem. One is "cost".
	Layout() schema.Layout
}

// of returns the application whose problems have the type *T.
func of[T any, P interface {
	*T
	Problem
}](title string) Application {
	return Application{Kind: P(new(T)).Kind(), Title: title, New: func() Problem { return P(new(T)) }}
}

// All returns every application: the listed systems, those of the paper's Table 1 in
// its order, and covering programs.
func All() []Application { return slices.Clone(list) }

// Kinds returns the kind of every application.
func Kinds() []string {
	kinds := make([]string, len(list))
	for i, a := range list {
		kinds[i] = a.Kind
	}
	return kinds
}

// Lookup returns the application of a kind, and reports whether there is one.
func Lookup(kind string) (Application, bool) {
	if i := slices.Index(Kinds(), kind); i >= 0 {
		return list[i], true
	}
	return Application{}, false
}
