package main

import (
	"runtime"
	"runtime/debug"
	"strings"

	"pdcover/lpbound"
)

// fileFormats are the versions of the files that the command writes.
var fileFormats = []string{"pdcover/1", "pdcover-certificate/1", "pdcover-manifest/1", "pdcover-shard/1", "pdcover-journal/1"}

func runVersion(c *console, args []string) error {
	flags := newFlags("version")
	operands, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if len(operands) > 0 {
		return badUsage(flags, "unexpected argument %s", shown(operands[0]))
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	version, commit := describeBuild(info)
	c.printf("pdcover %s\n", version)
	c.line("commit", "%s", commit)
	c.line("Go", "%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	c.line("formats", "%s", strings.Join(fileFormats, ", "))
	if _, err := lpbound.Open("lpsolve"); err != nil {
		c.line("lp_solve", "not found; the embedded engine gives the same values")
	} else {
		c.line("lp_solve", "found")
	}
	return nil
}

// describeBuild returns what Go recorded of the source. It records the commit when it
// builds in a git checkout, but not for go run.
func describeBuild(info *debug.BuildInfo) (version, commit string) {
	settings := map[string]string{"vcs.revision": "unknown"}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	commit = settings["vcs.revision"]
	if settings["vcs.modified"] == "true" {
		commit += ", with uncommitted changes"
	}
	if info.Main.Version == "" {
		return "(devel)", commit
	}
	return info.Main.Version, commit
}
