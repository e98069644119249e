//go:build !((linux || darwin || windows) && (amd64 || arm64))

package lpsolve

import (
	"fmt"
	"runtime"
)

func (l *Library) bind(string) error {
	return fmt.Errorf("loading libraries is not supported on %s/%s", runtime.GOOS, runtime.GOARCH)
}
