package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// StateDir, in the output folder, holds the journals and locks.
const StateDir = ".pdcover"

const lockPoll = 50 * time.Millisecond

// Lock takes the named lock of the output folder out, waiting if another run
// has it. The system releases the lock of a process that dies.
func Lock(ctx context.Context, out, name string, log io.Writer) (unlock func(), err error) {
	dir := filepath.Join(out, StateDir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	l := flock.New(filepath.Join(dir, name+".lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := l.TryLock()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		// Some cluster file systems are mounted without locks.
		fmt.Fprintf(log, "warning: %s cannot be locked; start no second run into it\n", out)
		return func() {}, nil
	}
	if err == nil && !locked {
		fmt.Fprintf(log, "%s: waiting for another run in %s\n", name, out)
		_, err = l.TryLockContext(ctx, lockPoll)
	}
	if err != nil {
		return nil, err
	}
	return func() { l.Unlock() }, nil
}
