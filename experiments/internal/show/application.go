package show

import (
	"slices"
)

type application struct{ name, title string }

// applications are the rows of the paper's Table 1.
var applications = []application{
	{"contra-polymatroid", "Contra-polymatroid"},
	{"knapsack-cover", "Knapsack cover"},
	{"set-cover", "Subset cover"},
	{"intersection", "Intersection"},
	{"flow-cover", "Flow cover"},
	{"precedence-knapsack", "Precedence knapsack"},
	{"steiner-forest", "Steiner forest"},
	{"tree-multicut", "Multicut on trees"},
}

// ApplicationIndex returns an application's row in the paper's Table 1, or −1.
func ApplicationIndex(name string) int {
	return slices.IndexFunc(applications, func(a application) bool { return a.name == name })
}

// ApplicationTitle returns an application's title in that table, or else its name.
func ApplicationTitle(name string) string {
	if i := ApplicationIndex(name); i >= 0 {
		return applications[i].title
	}
	return name
}
