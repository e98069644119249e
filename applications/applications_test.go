package applications_test

import (
	"os"
	"path"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pdcover/applications"
	"pdcover/generators"
	"pdcover/solver"
)

// The list cannot make an application have the parts that live elsewhere; this does.
func TestEveryApplicationIsComplete(t *testing.T) {
	formats, err := os.ReadFile("../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range applications.All() {
		p := a.New()
		if found, _ := applications.Lookup(a.Kind); found.Title != a.Title {
			t.Errorf("%s and %s have one kind", found.Title, a.Title)
		}
		if p.Layout().Fields[0].Name != "cost" {
			t.Errorf(`%s: the first field is not "cost"`, a.Kind)
		}
		if !strings.Contains(string(formats), `"problem": "`+a.Kind+`"`) {
			t.Errorf("%s has no example in docs/formats.md", a.Kind)
		}
		if !slices.ContainsFunc(generators.Families(), func(f generators.Family) bool {
			return f.Application == a.Kind && f.Origin == generators.Random
		}) {
			t.Errorf("%s has no random family", a.Kind)
		}
		pkg := path.Base(reflect.TypeOf(p).Elem().PkgPath())
		if pkg == "explicit" {
			continue // its rows are its view, and docs/algorithm.md is its page
		}
		if _, ok := p.(solver.DualChecker); !ok {
			t.Errorf("%s has no CheckDual, so only small instances have certificates", a.Kind)
		}
		if _, err := os.Stat("../docs/applications/" + pkg + ".md"); err != nil {
			t.Errorf("%s has no manual page: %v", a.Kind, err)
		}
	}
}
