package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

func TestVersionNamesTheFormatsThatAreWritten(t *testing.T) {
	dir := t.TempDir()
	study := "-exp random -family cover-sparse -set n=4 -repeats 1 -shard 1/1 -out"
	succeed(t, "", append(strings.Fields(study), dir)...)
	text := succeed(t, "", "gen", "k-tight")
	succeed(t, text, "solve", "-cert", filepath.Join(dir, "cert"), "-")
	err := filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path) // a folder has none
		text += string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	formats := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`pdcover[a-z-]*/\d+`).FindAllString(text, -1))))
	}
	version := succeed(t, "", "version")
	if !slices.Equal(formats(version), formats(text)) || !strings.Contains(version, runtime.Version()) {
		t.Errorf("the files have the formats %s, but the command says\n%s", formats(text), version)
	}
}

func TestDescribeBuild(t *testing.T) {
	info := &debug.BuildInfo{}
	if version, commit := describeBuild(info); version != "(devel)" || commit != "unknown" {
		t.Errorf("with nothing recorded: %s, %s", version, commit)
	}
	info.Main.Version = "v1.2.0"
	info.Settings = []debug.BuildSetting{{Key: "vcs.revision", Value: "f69c10d"}, {Key: "vcs.modified", Value: "true"}}
	if version, commit := describeBuild(info); version != "v1.2.0" || commit != "f69c10d, with uncommitted changes" {
		t.Errorf("got %s, %s", version, commit)
	}
}
