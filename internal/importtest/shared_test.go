package importtest

import (
	"maps"
	"slices"
	"testing"
)

func TestSharedPackagesAreShared(t *testing.T) {
	g := load(t)
	for shared := range g {
		if top(shared) != "internal" || slices.Contains(testSupport, shared) || shared == "internal/importtest" {
			continue
		}
		users := map[string]bool{}
		for pkg, imports := range g {
			if slices.Contains(imports, shared) && !slices.Contains(testSupport, pkg) {
				users[top(pkg)] = true
			}
		}
		if len(users) < 2 && !users["internal"] {
			t.Errorf("%s is used only by %v; move it there", shared, slices.Collect(maps.Keys(users)))
		}
	}
}
