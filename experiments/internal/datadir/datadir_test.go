package datadir

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

func TestFoldersStayApart(t *testing.T) {
	cover := &fstest.MapFile{Data: []byte(`{"format":"pdcover/1","problem":"set-cover","cost":[1],"sets":[[0]]}`)}
	optimum := func(value string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("file,optimum\nx.json," + value)}
	}
	root := t.TempDir()
	err := os.CopyFS(root, fstest.MapFS{
		"a/x.json": cover, "a/optima.csv": optimum("1"), "a/set/x.json": cover,
		"a/inner/x.json": cover, "a/inner/optima.csv": optimum("2"),
		"b/set/x.json": cover, "b/set/optima.csv": optimum("3"),
		"c/set/bad.json": {Data: cover.Data[:40]},
	})
	if err != nil {
		t.Fatal(err)
	}
	var dirs []string
	for _, dir := range []string{"a", "a/inner", "b/set", "c/set"} {
		dirs = append(dirs, filepath.Join(root, dir))
	}
	files, err := List(dirs, t.TempDir(), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range files {
		instances, err := f.Read()
		if err != nil {
			if !strings.HasPrefix(err.Error(), f.Name) {
				t.Errorf("%s: the error is %q", f.Name, err)
			}
			got = append(got, f.Name+" unreadable")
			continue
		}
		published, _ := f.Published(instances[0])
		got = append(got, fmt.Sprint(instances[0].Name, " ", f.Path(), " ", published.Value))
	}
	want := []string{"set/x.json DATA/set/x.json 0", "x.json DATA/x.json 1", "inner/x.json DATA2/x.json 2", "set-2/x.json DATA3/x.json 3", "set/bad.json unreadable"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if _, err := List([]string{dirs[0], dirs[0] + "/."}, "", io.Discard); err == nil {
		t.Error("a folder was taken twice")
	}
}
