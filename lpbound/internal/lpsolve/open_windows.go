//go:build amd64 || arm64

package lpsolve

import "syscall"

func openLibrary(path string) (lookup func(name string) (uintptr, error), err error) {
	library, err := syscall.LoadLibrary(path)
	return func(name string) (uintptr, error) { return syscall.GetProcAddress(library, name) }, err
}
