package instance

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// packedEndings are the endings that packing adds to a file's name, longest first.
var packedEndings = []string{".tar.xz", ".tar.gz", ".tar", ".xz", ".gz"}

// unpackedName returns a file's name without the ending that packing gave it.
func unpackedName(name string) string {
	for _, ending := range packedEndings {
		if cut := len(name) - len(ending); cut > 0 && strings.EqualFold(name[cut:], ending) {
			return name[:cut]
		}
	}
	return name
}

func loadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder; name the files in it, or run it with -exp files -data")
	}
	return load(f)
}

// load returns the text of a file. It is the one place where input is read: it
// takes off gzip or xz, then tar, then the encoding.
func load(r io.Reader) ([]byte, error) {
	raw := &meter{r: r, size: sizeOf(r)}
	if raw.size > maxBytes {
		return nil, errTooLong
	}
	in, size := buffered(raw), raw.size
	unpacked, err := decompress(in)
	if err != nil {
		return nil, damaged(err)
	}
	if unpacked != nil {
		in, size = buffered(&expansion{r: unpacked, packed: raw}), 0
	}
	var data []byte
	if isTar(in) {
		data, err = onlyMember(in)
	} else {
		data, err = readText(in, size)
	}
	if err != nil {
		return nil, damaged(err)
	}
	return decode(data)
}

// buffered returns a reader whose first error is also every later one, so that an
// error met while peeking shows again on reading.
func buffered(r io.Reader) *bufio.Reader { return bufio.NewReader(&sticky{r: r}) }

type sticky struct {
	r   io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

var errTooLong = pastLimit("a file may hold at most %d MiB, after decompression", maxBytes>>20)

// sizeOf returns how many bytes r holds at most, or 0 if that is unknown.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// decompress returns a reader of what in expands to, or nil if in is plain.
func decompress(in *bufio.Reader) (io.Reader, error) {
	magic, _ := in.Peek(6)
	starts := func(s string) bool { return bytes.HasPrefix(magic, []byte(s)) }
	switch {
	case starts("\x1f\x8b"):
		return gzip.NewReader(in)
	case starts("\xfd7zXZ\x00"):
		// The dictionary grows with the output, not to the size that is claimed.
		return xz.ReaderConfig{DictCap: maxDictionary}.NewReader(buffered(&xzFile{r: in}))
	case starts("PK\x03\x04"), starts("\x28\xb5\x2f\xfd"), starts("BZh9"), starts("7z\xbc\xaf"):
		return nil, errors.New("it is a zip, zstd, bzip2 or 7z file, or a workbook; unpack it, or save it as text (gzip and xz are read)")
	}
	return nil, nil
}

// xzFile ends with an error unless it ends with the mark "YZ" and its padding. The
// decompressor takes a file that is cut between two blocks for a whole one.
type xzFile struct {
	r    io.Reader
	last uint16 // the last two bytes that are not padding
}

func (f *xzFile) Read(p []byte) (int, error) {
	n, err := f.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(0, len(data)-2):] {
		f.last = f.last<<8 | uint16(c)
	}
	if err == io.EOF && f.last != 'Y'<<8|'Z' {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// damaged words the errors of the decompressors.
func damaged(err error) error {
	if _, ok := errors.AsType[*lzma.ErrDictSize](err); ok {
		return pastLimit("an xz dictionary may have at most %d MiB; decompress the file first", maxDictionary>>20)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the packed file is cut short; copy or download it again")
	}
	return err
}

// meter counts the bytes of a file as they are read, up to the limit.
type meter struct {
	r          io.Reader
	size, read int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if m.read += int64(n); m.read > maxBytes {
		return n, errTooLong
	}
	return n, err
}

// expansion reads from a decompressor. It refuses a file as soon as the rate so
// far would take it past a limit, so that a refusal costs little whatever the
// file holds, and relies on no size that the file states.
type expansion struct {
	r      io.Reader
	packed *meter
	read   int64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if e.read += int64(n); e.read > freeExpansion {
		rate := float64(e.read) / float64(e.packed.read)
		if rate*float64(max(e.packed.size, e.packed.read)) > maxBytes {
			return n, fmt.Errorf("%w, and this one expands at a rate that gives more", errTooLong)
		}
		if rate > maxExpansion {
			return n, pastLimit("its decompressed size is over %d MiB and over %d times its own; decompress it first", freeExpansion>>20, maxExpansion)
		}
	}
	if err != nil && err != io.EOF {
		err = fmt.Errorf("the packed file is damaged: %w", err)
	}
	return n, err
}

func isTar(in *bufio.Reader) bool {
	const magicAt, magic = 257, "ustar"
	head, _ := in.Peek(magicAt + len(magic))
	return len(head) > magicAt && string(head[magicAt:]) == magic && slices.Contains(head, 0)
}

// onlyMember returns the one file in a tar archive.
func onlyMember(in io.Reader) ([]byte, error) {
	var data []byte
	found := ""
	for archive := tar.NewReader(in); ; {
		h, err := archive.Next()
		switch {
		case err == io.EOF && found == "":
			return nil, errors.New("the archive holds no file")
		case err == io.EOF:
			_, err := io.Copy(io.Discard, in) // the checksum comes last
			return data, err
		case err != nil:
			return nil, err
		case h.Typeflag != tar.TypeReg || strings.HasPrefix(path.Base(h.Name), "._"):
			continue // a folder, a link, or the attributes that macOS adds
		case found != "":
			return nil, fmt.Errorf("the archive holds several files, %s and %s among them; unpack it first", found, quote([]byte(h.Name)))
		case h.Size > maxBytes:
			return nil, errTooLong
		}
		found = quote([]byte(h.Name))
		if data, err = readText(buffered(archive), 0); err != nil {
			return nil, err
		}
	}
}

// readText reads all of in, which holds about size bytes if that is not 0. It
// leaves room for a final newline, and stops at once on data that is not text.
func readText(in *bufio.Reader, size int64) ([]byte, error) {
	if head, _ := in.Peek(sniffed); wideEncoding(head) == nil && slices.Contains(head, 0) {
		return nil, errBinary
	}
	// Separate chunks, unlike a buffer that doubles, leave no garbage behind
	// while a file may yet be refused.
	const firstChunk, largestChunk = 1 << 10, 1 << 20
	var full [][]byte
	chunk := make([]byte, 0, max(size+1, firstChunk))
	for {
		n, err := in.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
		switch {
		case err == io.EOF && full == nil:
			return chunk, nil
		case err == io.EOF:
			data := slices.Concat(append(full, chunk, []byte{'\n'})...)
			return data[:len(data)-1], nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			full, chunk = append(full, chunk), make([]byte, 0, min(2*cap(chunk), largestChunk))
		}
	}
}
