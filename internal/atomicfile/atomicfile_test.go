package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, e := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, e.Name()))
		got[e.Name()] = string(data)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFailedWriteKeepsTheEarlierFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	if err := writeBytes(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	err := WriteFunc(path, func(w io.Writer) error {
		w.Write(make([]byte, 1<<20))
		return full
	})
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	wantFiles(t, dir, map[string]string{"a": "old"})
}

func TestBatchChangesNothingBeforeCommit(t *testing.T) {
	dir := t.TempDir()
	var b Batch
	if err := errors.Join(b.Add(filepath.Join(dir, "a"), []byte("old")), b.Commit()); err != nil {
		t.Fatal(err)
	}
	if err := b.Add(filepath.Join(dir, "a"), []byte("new")); err != nil {
		t.Fatal(err)
	}
	if err := b.Add(filepath.Join(dir, "a", "b"), nil); err == nil {
		t.Error("wrote below a file")
	}
	b.Discard()
	wantFiles(t, dir, map[string]string{"a": "old"})

	// A writer that is killed neither commits nor discards.
	if err := b.Add(filepath.Join(dir, "a"), []byte("new")); err != nil {
		t.Fatal(err)
	}
	Sweep(dir)
	wantFiles(t, dir, map[string]string{"a": "old"})
}

func TestLinkAndModeSurvive(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), writeBytes(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	wantFiles(t, dir, map[string]string{"target": "new", "link": "new"})
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info.Mode(), err)
	}
}

func TestLinkToANewFile(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "link")
	if err := errors.Join(os.Symlink("target", link), writeBytes(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	wantFiles(t, dir, map[string]string{"target": "new", "link": "new"})
}

func TestErrorNamesTheUsersFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent", "a")
	if err := writeBytes(path, nil); err == nil || !strings.Contains(err.Error(), path+":") {
		t.Errorf("got %v", err)
	}
}

func writeBytes(path string, data []byte) error {
	return WriteFunc(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
