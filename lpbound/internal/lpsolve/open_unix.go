//go:build (linux || darwin) && (amd64 || arm64)

package lpsolve

import "github.com/ebitengine/purego"

func openLibrary(path string) (lookup func(name string) (uintptr, error), err error) {
	library, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(name string) (uintptr, error) { return purego.Dlsym(library, name) }, err
}
