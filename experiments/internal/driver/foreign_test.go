package driver

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pdcover/experiments/internal/study"
)

func TestForeignFilesKeepTheirBytes(t *testing.T) {
	var photo bytes.Buffer
	if err := png.Encode(&photo, image.NewPaletted(image.Rect(0, 0, 2, 2), color.Palette{color.White, color.Black})); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"results/toy.csv":           "name,age\nAda,36\n",
		"results/toy.manifest.json": `{"format": "pdcover/1"}`,
		"results/toy/seed-0.txt":    "notes",
		"results/report.html":       "<!DOCTYPE html><title>Mine</title>",
		"plots/toy.png":             photo.String(),
		"plots/toy.svg":             `<svg xmlns="http://www.w3.org/2000/svg"/>`,
	} {
		s := newToy("toy")
		out, whole := s.mustRun(t, study.Config{}), s.mustRun(t, study.Config{})
		path := filepath.Join(out, name)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		s.calls.Store(0)
		both := []study.Any{study.Erase(s.Study), study.Erase(newToy("other").Study)}
		for _, err := range []error{Run(t.Context(), both, study.Config{Out: out, Fresh: true}), s.report(t, out, whole)} {
			wantErrorWith(t, err, path)
			if errors.Is(err, ErrFailed) || outputTree(t, out)[name] != text {
				t.Errorf("%s was replaced, or the refusal counts as a failed study: %v", name, err)
			}
		}
		if !strings.HasPrefix(name, plotsDir) && s.calls.Load() > 0 {
			t.Errorf("%s was found only after the tasks", name)
		}
	}
}

func TestOverwrittenFileIsNotRemovedAsStale(t *testing.T) {
	s := newToy("toy")
	out := s.mustRun(t, study.Config{})
	const name = "results/toy/seed-0.txt"
	if err := os.WriteFile(filepath.Join(out, name), []byte("notes"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := outputTree(t, s.mustRun(t, study.Config{Out: out, Seed: 1}))[name]; got != "notes" {
		t.Errorf("it holds %q", got)
	}
}

func TestCommittedOutputMayBeReplaced(t *testing.T) {
	root := filepath.Join("..", "..", "..")
	var files []study.File
	for name, text := range outputTree(t, root) {
		files = append(files, study.File{Path: name, Data: []byte(text)})
	}
	if err := refuseForeign(study.Config{Out: root}, files...); err != nil || len(files) == 0 {
		t.Errorf("of %d files: %v", len(files), err)
	}
}
