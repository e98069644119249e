// Package lpsolve is an engine on lp_solve 5.5, loaded at run time, so that
// building needs neither cgo nor the library.
package lpsolve

import (
	"fmt"
	"os"
	"runtime"
	"sync"
)

// PathVariable names the environment variable that overrides the library's path.
const PathVariable = "PDCOVER_LPSOLVE"

// handle is a pointer to an lprec, which lives on the C heap.
type handle uintptr

// Library is a loaded lp_solve. Its functions take C's int as int32 and its
// MYBOOL, an unsigned char, as uint8.
type Library struct {
	version       func(major, minor, release, build *int32)
	makeLP        func(rows, columns int32) handle
	deleteLP      func(h handle)
	resizeLP      func(h handle, rows, columns int32) uint8
	setVerbose    func(h handle, level int32)
	setScaling    func(h handle, mode int32)
	setRowMode    func(h handle, on uint8) uint8
	setObjective  func(h handle, count int32, values *float64, columns *int32) uint8
	addConstraint func(h handle, count int32, values *float64, columns *int32, kind int32, rhs float64) uint8
	setBounds     func(h handle, column int32, lower, upper float64) uint8
	setBasis      func(h handle, variables *int32, nonbasic uint8) uint8
	putAbort      func(h handle, callback, argument uintptr)
	solve         func(h handle) int32
	getBasis      func(h handle, variables *int32, nonbasic uint8) uint8
	getVariables  func(h handle, values *float64) uint8
	getDuals      func(h handle, values *float64) uint8

	abort uintptr // the C address of shouldAbort
}

// functions maps each symbol to the field that calls it.
func (l *Library) functions() map[string]any {
	return map[string]any{
		"lp_solve_version": &l.version, "make_lp": &l.makeLP, "delete_lp": &l.deleteLP,
		"resize_lp": &l.resizeLP, "set_verbose": &l.setVerbose, "set_scaling": &l.setScaling,
		"set_add_rowmode": &l.setRowMode, "set_obj_fnex": &l.setObjective,
		"add_constraintex": &l.addConstraint, "set_bounds": &l.setBounds, "set_basis": &l.setBasis,
		"put_abortfunc": &l.putAbort, "solve": &l.solve, "get_basis": &l.getBasis,
		"get_variables": &l.getVariables, "get_dual_solution": &l.getDuals,
	}
}

// usualPaths returns where the packages of each system put the library. A bare
// name is looked up by the system's loader.
func usualPaths() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"lpsolve55.dll"}
	case "darwin":
		return []string{"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib"}
	}
	return []string{"/usr/lib/lp_solve/liblpsolve55.so", "liblpsolve55.so"}
}

// loaded remembers the outcome for each value of PathVariable. A library is
// never unloaded.
var loaded = struct {
	sync.Mutex
	byPath map[string]func() (*Library, error)
}{byPath: map[string]func() (*Library, error){}}

// Open loads the library that [PathVariable] names, or else the installed one.
// Its error says how to install it.
func Open() (*Library, error) {
	path := os.Getenv(PathVariable)
	loaded.Lock()
	defer loaded.Unlock()
	if loaded.byPath[path] == nil {
		loaded.byPath[path] = sync.OnceValues(func() (*Library, error) { return find(path) })
	}
	return loaded.byPath[path]()
}

func find(override string) (*Library, error) {
	paths := usualPaths()
	if override != "" {
		paths = []string{override}
	}
	var first error
	for _, path := range paths {
		l, err := load(path)
		if err == nil {
			return l, nil
		}
		if first == nil {
			first = err
		}
	}
	return nil, fmt.Errorf("cannot load lp_solve 5.5: %w\n"+
		"install it (Debian, Ubuntu: apt-get install lp-solve; macOS: brew install lp_solve), "+
		"set %s to the path of its shared library, or use the embedded engine", first, PathVariable)
}

func load(path string) (*Library, error) {
	l := new(Library)
	if err := l.bind(path); err != nil {
		return nil, err
	}
	var major, minor, release, build int32
	if l.version(&major, &minor, &release, &build); major != 5 || minor != 5 {
		return nil, fmt.Errorf("%s is version %d.%d", path, major, minor)
	}
	// The first make_lp fills the library's global table of BLAS routines. After
	// it, different models may be used from different threads.
	h := l.makeLP(0, 0)
	if h == 0 {
		return nil, errMemory
	}
	l.deleteLP(h)
	return l, nil
}
