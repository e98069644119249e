package certificate_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pdcover/solver"
)

// What a check may use of the rest of the project. None of it runs or serves a greedy,
// but for the union-find, which the Steiner greedy shares.
var (
	allowedImports = []string{"instance", "internal/unionfind", "rat", "solver", "solver/explicit", "solver/internal/dualcheck"}
	allowedNames   = []string{
		"solver.Problem", "solver.Solution", "solver.Raise", "solver.DualChecker", "solver.Validate",
		"solver.CheckView", "solver.Truncated", "explicit.CheckDual", "instance.Write", "instance.ReadText",
	}
	allowedMethods = []string{"Size"} // of an application, outside its certificate.go
)

// The checker is this package, solver/internal/dualcheck, and each application's
// certificate.go. A fault in a greedy must not be able to reach it.
func TestChecksUseNothingOfAGreedy(t *testing.T) {
	checks, _ := filepath.Glob("../solver/*/certificate.go")
	own, _ := filepath.Glob("*.go")
	shared, _ := filepath.Glob("../solver/internal/dualcheck/*.go")
	if len(checks) == 0 || len(shared) == 0 {
		t.Fatal("the checks have moved")
	}
	fset := token.NewFileSet()
	for _, path := range slices.Concat(checks, own, shared) {
		for _, file := range parse(t, fset, path) {
			for _, use := range foreignUses(file) {
				t.Errorf("%s uses %s", path, use)
			}
		}
	}
	for _, path := range checks {
		// The imports stay unresolved: only the package's own names matter here.
		info := types.Info{Uses: map[*ast.Ident]types.Object{}}
		config := types.Config{Error: func(error) {}}
		pkg, _ := config.Check(path, fset, parse(t, fset, filepath.Join(filepath.Dir(path), "*.go")), &info)
		inCheck := func(pos token.Pos) bool { return fset.Position(pos).Filename == path }
		for id, object := range info.Uses {
			_, isFunc := object.(*types.Func)
			_, isType := object.(*types.TypeName)
			isCode := isFunc || !isType && object.Parent() == pkg.Scope()
			if isCode && object.Pkg() == pkg && inCheck(id.Pos()) && !inCheck(object.Pos()) && !slices.Contains(allowedMethods, id.Name) {
				t.Errorf("%s uses %s from %s", path, id.Name, fset.Position(object.Pos()))
			}
		}
	}
}

// parse returns the files that match a pattern, without the tests.
func parse(t *testing.T, fset *token.FileSet, pattern string) (files []*ast.File) {
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(fset, path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	return files
}

// foreignUses returns what a file takes from other packages without being allowed to.
func foreignUses(file *ast.File) (uses []string) {
	for _, spec := range file.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		if inner, ours := strings.CutPrefix(path, "pdcover/"); ours && (spec.Name != nil || !slices.Contains(allowedImports, inner)) {
			uses = append(uses, path)
		}
	}
	for node := range ast.Preorder(file) {
		if s, ok := node.(*ast.SelectorExpr); ok {
			name := types.ExprString(s)
			restricted := slices.Contains([]string{"solver", "explicit", "instance"}, types.ExprString(s.X))
			if restricted && !slices.Contains(allowedNames, name) || s.Sel.Name == "Greedy" || s.Sel.Name == "Cleanup" {
				uses = append(uses, name)
			}
		}
	}
	return uses
}

// byView hides a problem's own CheckDual.
type byView struct{ solver.Problem }

// A problem's own check and that of its view, which share no rows, give a run's dual
// the same value, where both number the systems and the elements alike.
func TestOwnCheckAgreesWithTheView(t *testing.T) {
	eachRandom(t, 5, func(t *testing.T, p solver.Problem) {
		if !slices.Contains([]string{"set-cover", "flow-cover", "contra-polymatroid"}, p.Kind()) {
			return
		}
		_, c := certify(t, p)
		if err := c.Check(byView{p}); err != nil {
			t.Errorf("%v\ninstance: %+v", err, p)
		}
	})
}
