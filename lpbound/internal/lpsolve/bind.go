//go:build (linux || darwin || windows) && (amd64 || arm64)

package lpsolve

import (
	"fmt"
	"sync"

	"github.com/ebitengine/purego"
)

// A process has a limited number of callbacks and cannot free them, so all
// solves share one.
var abortCallback = sync.OnceValue(func() uintptr { return purego.NewCallback(shouldAbort) })

func (l *Library) bind(path string) error {
	lookup, err := openLibrary(path)
	if err != nil {
		return err
	}
	for name, function := range l.functions() {
		address, err := lookup(name)
		if err != nil {
			return fmt.Errorf("%s is another library: it lacks lp_solve's functions", path)
		}
		purego.RegisterFunc(function, address)
	}
	l.abort = abortCallback()
	return nil
}
