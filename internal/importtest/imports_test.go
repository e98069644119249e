// Package importtest holds the import graph to the plan in docs/architecture.md.
package importtest

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the top folders. Imports run down the list, or within one line.
var layers = [][]string{
	{"cmd"},
	{"experiments"},
	{"measure"},
	{"algorithm"},
	{"generators", "instance", "certificate"},
	{"applications"},
	{"lpbound"},
	{"solver"},
	{"rat", "internal"},
}

// testSupport may import anything, and only tests may import it.
var testSupport = []string{"internal/brute", "internal/problemtest", "internal/testenv"}

const module = "pdcover/"

// graph maps each package's folder to what its files import, whatever their build
// tags, but without the tests. Our own packages stand without the module's name.
type graph map[string][]string

func load(t *testing.T) graph {
	g, root := graph{}, os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && name != "." && (d.Name() == "testdata" || d.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		pkg := path.Dir(name)
		if g[pkg] == nil {
			g[pkg] = []string{}
		}
		if strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join("../..", name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); !slices.Contains(g[pkg], strings.TrimPrefix(imported, module)) {
				g[pkg] = append(g[pkg], strings.TrimPrefix(imported, module))
			}
		}
		return nil
	})
	if err != nil || len(g["solver"]) == 0 {
		t.Fatalf("cannot read the module: %v", err)
	}
	return g
}

// reach returns what a package imports, directly or through others of ours.
func (g graph) reach(pkg string) []string {
	all := slices.Clone(g[pkg])
	for i := 0; i < len(all); i++ {
		for _, next := range g[all[i]] {
			if !slices.Contains(all, next) {
				all = append(all, next)
			}
		}
	}
	return all
}

func top(pkg string) string {
	folder, _, _ := strings.Cut(pkg, "/")
	return folder
}

func under(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

func layer(pkg string) int {
	return slices.IndexFunc(layers, func(l []string) bool { return slices.Contains(l, top(pkg)) })
}

// internal/ is in the last layer, so this also keeps all of covering out of it.
func TestImportsRunDown(t *testing.T) {
	g := load(t)
	for pkg, imports := range g {
		if layer(pkg) < 0 {
			t.Errorf("%s is in none of the top folders", pkg)
		}
		if slices.Contains(testSupport, pkg) {
			continue
		}
		for _, imported := range imports {
			if slices.Contains(testSupport, imported) {
				t.Errorf("%s imports %s, which is for tests", pkg, imported)
			} else if g[imported] != nil && layer(imported) < layer(pkg) {
				t.Errorf("%s imports %s, which lies above it", pkg, imported)
			}
		}
	}
}

// A study is a package whose Study is in the list, and all packages below it.
func TestNoStudyImportsAnother(t *testing.T) {
	g := load(t)
	list, err := os.ReadFile("../../experiments/list.go")
	if err != nil {
		t.Fatal(err)
	}
	studies := slices.DeleteFunc(slices.Clone(g["experiments"]), func(pkg string) bool {
		return !under(pkg, "experiments/internal") || !strings.Contains(string(list), path.Base(pkg)+".Study")
	})
	if len(studies) < 2 {
		t.Fatalf("found only the studies %v", studies)
	}
	for pkg, imports := range g {
		for _, study := range studies {
			if pkg != "experiments" && !under(pkg, study) && slices.ContainsFunc(imports, func(i string) bool { return under(i, study) }) {
				t.Errorf("%s imports the study %s", pkg, study)
			}
		}
	}
}

func TestOnlyTheStudiesPlot(t *testing.T) {
	g := load(t)
	plots := func(pkg string) bool {
		return slices.ContainsFunc(g.reach(pkg), func(i string) bool { return under(i, "gonum.org/v1/plot") })
	}
	for pkg := range g {
		if layer(pkg) > layer("experiments") && plots(pkg) {
			t.Errorf("%s links the plotting library", pkg)
		}
	}
	if !plots("experiments") {
		t.Error("the plotting library has changed, and this test does not know it")
	}
}
