// Package datadir lists and reads the instance files in the folders that -data names.
// The names and errors that it returns never say where those folders lie.
package datadir

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"pdcover/instance"
)

// optimaFile is the table of published values, at the top of a folder.
const optimaFile = "optima.csv"

// A folder is one value of -data.
type folder struct {
	given  string
	root   string // absolute
	info   fs.FileInfo
	alias  string // stands for it in a command
	prefix string // starts the names of its files
	optima *instance.Optima
}

func (d *folder) path(name string) string { return filepath.Join(d.root, filepath.FromSlash(name)) }

// A File may hold instances.
type File struct {
	// Name is unique, and the same on every machine. It is the path below the folder.
	// For each folder but the first, the folder's own name comes before that.
	Name   string
	folder *folder
	below  string // the path below the folder
}

// List returns the files of each folder in lexical order. It passes over hidden names
// and a study's output in out, and warns of published values that match no file.
func List(dirs []string, out string, warnings io.Writer) ([]File, error) {
	folders, err := open(dirs)
	if err != nil {
		return nil, err
	}
	var files []File
	taken := map[string]bool{}
	for i, d := range folders {
		names := d.list(out, folders)
		if len(names) == 0 {
			return nil, fmt.Errorf("-data %s holds no files", d.given)
		}
		for _, row := range d.optima.Unmatched(names) {
			fmt.Fprintf(warnings, "warning: %s: the row for %q matches no file, and is not used\n", filepath.Join(d.given, optimaFile), row)
		}
		if i > 0 {
			d.choosePrefix(folders[:i], names, taken)
		}
		for _, name := range names {
			files = append(files, File{d.prefix + name, d, name})
			taken[d.prefix+name] = true
		}
	}
	return files, nil
}

func open(dirs []string) ([]*folder, error) {
	var folders []*folder
	for i, dir := range dirs {
		d := &folder{given: dir, alias: "DATA"}
		if i > 0 {
			d.alias += fmt.Sprint(i + 1)
		}
		var err error
		if d.root, err = filepath.Abs(dir); err != nil {
			return nil, err
		}
		if d.info, err = os.Stat(d.root); err != nil || !d.info.IsDir() {
			return nil, fmt.Errorf("-data %s is not a folder that can be opened", dir)
		}
		if among(folders, d.info) {
			return nil, fmt.Errorf("-data %s is given twice", dir)
		}
		if _, err := os.Lstat(d.path(optimaFile)); err == nil {
			if d.optima, err = instance.ReadOptima(filepath.Join(dir, optimaFile)); err != nil {
				return nil, err
			}
		}
		folders = append(folders, d)
	}
	return folders, nil
}

func among(folders []*folder, info fs.FileInfo) bool {
	return slices.ContainsFunc(folders, func(d *folder) bool { return os.SameFile(d.info, info) })
}

// choosePrefix takes the folder's name, with a number if an earlier folder has that
// prefix or a file's name would be taken.
func (d *folder) choosePrefix(earlier []*folder, names []string, taken map[string]bool) {
	base := filepath.Base(d.root)
	d.prefix = base + "/"
	for number := 2; slices.ContainsFunc(earlier, func(e *folder) bool { return e.prefix == d.prefix }) ||
		slices.ContainsFunc(names, func(name string) bool { return taken[d.prefix+name] }); number++ {
		d.prefix = fmt.Sprintf("%s-%d/", base, number)
	}
}

// list returns the files below the folder, and any folder that cannot be listed. It
// leaves an inner folder that is one of all to its own listing.
func (d *folder) list(out string, all []*folder) []string {
	out, _ = filepath.Abs(out) // if that fails, nothing is passed over
	var names []string
	_ = fs.WalkDir(os.DirFS(d.root), ".", func(name string, entry fs.DirEntry, err error) error {
		full := d.path(name)
		ignored := name != "." && strings.HasPrefix(path.Base(name), ".") ||
			full == filepath.Join(out, "results") || full == filepath.Join(out, "plots")
		if name != "." && entry.IsDir() {
			info, err := entry.Info()
			ignored = ignored || err == nil && among(all, info)
		}
		switch {
		case ignored && entry.IsDir():
			return fs.SkipDir
		case !ignored && name != optimaFile && (err != nil || !entry.IsDir()):
			names = append(names, name)
		}
		return nil
	})
	return names
}

// Path stands for the file in a command, as in DATA/a.txt or DATA2/b.txt.
func (f File) Path() string { return path.Join(f.folder.alias, f.below) }

// Inputs returns the files on which the file's results depend.
func (f File) Inputs() []string {
	d := f.folder
	inputs := []string{d.path(f.below), d.path(optimaFile), d.path(strings.TrimSuffix(f.below, path.Ext(f.below)) + ".prec")}
	return slices.DeleteFunc(inputs, func(name string) bool { return !regularFile(name) })
}

func regularFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// Read returns the file's instances, of which a companion of another file has none.
// Each is named by the file's Name, with #title in a file of many.
func (f File) Read() ([]instance.Instance, error) {
	full := f.folder.path(f.below)
	if !regularFile(full) { // opening a pipe could block for ever
		return nil, errors.New(f.Name + ": not a regular file, nor a folder that can be listed")
	}
	instances, err := instance.ReadFile(full, instance.Options{})
	if errors.Is(err, instance.ErrCompanion) {
		return nil, nil
	} else if err != nil {
		return nil, errors.New(f.relative(err.Error()))
	}
	for i := range instances {
		in := &instances[i]
		in.Name = f.Name + strings.TrimPrefix(in.Name, full)
		in.Warnings = slices.Clone(in.Warnings)
		for k, warning := range in.Warnings {
			in.Warnings[k] = f.relative(warning)
		}
	}
	return instances, nil
}

// relative keeps the folder's location out of a message.
func (f File) relative(message string) string {
	return strings.ReplaceAll(message, f.folder.root+string(filepath.Separator), f.folder.prefix)
}

// Published returns the published value of one of the file's instances.
func (f File) Published(in instance.Instance) (instance.Published, bool) {
	return f.folder.optima.Lookup(f.below, in)
}
