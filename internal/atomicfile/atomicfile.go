// Package atomicfile replaces files by renaming, so that a reader, a crash or a
// full disk never meets half of one.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// tempPrefix starts the name of a file that is still being written.
const tempPrefix = ".pdcover-tmp-"

// WriteFunc replaces the file at path by what write writes, which is buffered.
// After an error the earlier file is whole. A device or a pipe, such as
// /dev/stdout, cannot be replaced and is written in place.
func WriteFunc(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(f, write), f.Close())
	}
	var b Batch
	defer b.Discard()
	if err := b.add(path, write); err != nil {
		return err
	}
	return b.Commit()
}

// Batch replaces several files, none before all are safely on disk. Its zero
// value is empty.
type Batch struct {
	staged []rename
}

type rename struct{ from, to string }

// Add writes data beside path, creating the folder if need be.
func (b *Batch) Add(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return b.add(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (b *Batch) add(path string, write func(io.Writer) error) error {
	path = followLinks(path)
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		return &fs.PathError{Op: "write", Path: path, Err: errors.New("not a regular file")}
	}
	// os.CreateTemp would ignore the umask and make the file private.
	folder, _ := filepath.Split(path)
	temp := folder + tempPrefix + rand.Text()
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return blame(err, temp, path)
	}
	if statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err = buffered(f, write); err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		os.Remove(temp)
		return blame(err, temp, path)
	}
	b.staged = append(b.staged, rename{temp, path})
	return nil
}

// maxLinks ends a loop of symbolic links. It is Linux's own limit.
const maxLinks = 40

// followLinks returns the file that path leads to, which need not exist yet. Renaming
// onto path itself would replace a link.
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target // not cleaned, since ".." after a link is no step back
		}
		path = target
	}
	return path
}

// Commit moves the files into place, in the order of adding.
func (b *Batch) Commit() error {
	for ; len(b.staged) > 0; b.staged = b.staged[1:] {
		if err := os.Rename(b.staged[0].from, b.staged[0].to); err != nil {
			return err
		}
	}
	return nil
}

// Discard removes the files that were not committed.
func (b *Batch) Discard() {
	for _, r := range b.staged {
		os.Remove(r.from)
	}
	b.staged = nil
}

// Sweep removes what killed writers left in dir and below. The caller must be
// the only writer there.
func Sweep(dir string) {
	_ = filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
		if err == nil && strings.HasPrefix(d.Name(), tempPrefix) {
			os.Remove(path)
		}
		return nil // litter that cannot be removed does no harm
	})
}

func buffered(f *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// blame makes an error about the temporary file name the one that the user knows.
func blame(err error, temp, path string) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Path == temp {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	return err
}

// Same reports whether two paths name one existing file or folder.
func Same(a, b string) bool {
	first, err1 := os.Stat(a)
	second, err2 := os.Stat(b)
	return err1 == nil && err2 == nil && os.SameFile(first, second)
}
