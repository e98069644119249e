package runner

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
)

const manifestFormat = "pdcover-manifest/1"

// Manifest says how a study's results were made. It is fit to publish: it holds
// no date, and no name of a host, a user or a folder outside the results.
type Manifest struct {
	Format string `json:"format"`
	Study  string `json:"study"`
	// Command repeats the study. It lacks the flags that change no result.
	Command string `json:"command"`
	Version string `json:"version"`
	Build   string `json:"build"`
	Go      string `json:"go"`
	// Engine and Hardware list each kind, if shards differed.
	Engine   string `json:"engine"`
	Seed     uint64 `json:"seed"`
	Hardware string `json:"hardware"`
	Tasks    int    `json:"tasks"`
	Failures int    `json:"failures"`
	// Files are the study's outputs, by their paths in the output folder.
	Files []string `json:"files,omitempty"`
}

// NewManifest describes a run by this program on this machine.
func NewManifest(study, command, engine string, seed uint64, tasks int) Manifest {
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version // it includes the commit, where Go knows it
	}
	return Manifest{
		Format: manifestFormat, Study: study, Command: command, Version: version, Build: Build(),
		Go: runtime.Version(), Engine: engine, Seed: seed, Hardware: hardware(), Tasks: tasks,
	}
}

// ManifestName is the name of a study's manifest in the folder of results.
func ManifestName(study string) string { return study + ".manifest.json" }

// Marshal returns the manifest as a file holds it.
func (m Manifest) Marshal() ([]byte, error) {
	data, err := json.MarshalIndent(m, "", "  ")
	return append(data, '\n'), err
}

// ReadManifest reads a study's manifest from the folder of results.
func ReadManifest(results fs.FS, study string) (Manifest, error) {
	name := ManifestName(study)
	data, err := fs.ReadFile(results, name)
	if err != nil {
		return Manifest{}, err
	}
	var m Manifest
	err = json.Unmarshal(data, &m)
	if err == nil || m.Format != "" && m.Format != manifestFormat {
		err = checkFormat(m.Format, manifestFormat)
	}
	if err != nil {
		return Manifest{}, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func checkFormat(got, want string) error {
	if got != want {
		return fmt.Errorf("its format is %q, and this version of bench reads %q", got, want)
	}
	return nil
}

func hardware() string {
	var parts []string
	if model := procField("/proc/cpuinfo", "model name"); model != "" {
		parts = append(parts, model)
	}
	parts = append(parts, fmt.Sprintf("%d cores", runtime.NumCPU()))
	var kiB float64
	if _, err := fmt.Sscan(procField("/proc/meminfo", "MemTotal"), &kiB); err == nil {
		parts = append(parts, fmt.Sprintf("%.0f GiB", kiB/(1<<20)))
	}
	return strings.Join(append(parts, runtime.GOOS+"/"+runtime.GOARCH), ", ")
}

// procField returns the value of a line "key: value", or "" off Linux.
func procField(path, key string) string {
	data, _ := os.ReadFile(path)
	for line := range strings.Lines(string(data)) {
		if k, value, ok := strings.Cut(line, ":"); ok && strings.TrimSpace(k) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
