package instance

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"
)

// sniffed is how many bytes decide a file's encoding.
const sniffed = 512

var errBinary = errors.New("it is not a text file; save it as plain text in UTF-8")

// decode returns data as UTF-8 in which every line ends in "\n". It changes data.
// Bytes of a legacy code page are left as they are: they can only stand in
// comments and names, and [legible] decodes the names.
func decode(data []byte) ([]byte, error) {
	if e := wideEncoding(data[:min(len(data), sniffed)]); e != nil {
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return nil, errBinary
		}
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end-of-file mark of DOS
	if at := bytes.IndexByte(data, '\r'); at >= 0 {
		kept := data[:at]
		for i := at; i < len(data); i++ {
			if c := data[i]; c != '\r' {
				kept = append(kept, c)
			} else if i+1 == len(data) || data[i+1] != '\n' {
				kept = append(kept, '\n')
			}
		}
		data = kept
	}
	if !bytes.HasSuffix(data, []byte("\n")) {
		data = append(data, '\n')
	}
	return data, nil
}

// wideEncoding returns the encoding of a file that begins with head, if that is
// UTF-16 or UTF-32. Without a byte-order mark, UTF-16 shows by its zero bytes.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }
	mostlyZero := func(parity int) bool { return zeros[parity] > len(head)/4 && zeros[1-parity] <= len(head)/32 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), mostlyZero(1):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case mostlyZero(0):
		return utf.UTF16(utf.BigEndian, utf.UseBOM)
	}
	return nil
}

// plainForms returns a text with ASCII for the characters that word processors and web
// pages put for it: wide and no-break spaces, the minus sign, full-width letters and
// digits, and byte-order marks left where files were joined. What stands between
// quotation marks may be a name, and is left as it is.
func plainForms(text []byte) []byte {
	const highBits = 0x8080808080808080
	at := 0
	for at+8 <= len(text) && binary.LittleEndian.Uint64(text[at:])&highBits == 0 {
		at += 8
	}
	if !slices.ContainsFunc(text[at:], func(c byte) bool { return c >= utf8.RuneSelf }) {
		return text
	}
	at = bytes.LastIndexByte(text[:at], '\n') + 1
	plain := append(make([]byte, 0, len(text)), text[:at]...)
	quoted, escaped := false, false
	for at < len(text) {
		r, size := utf8.DecodeRune(text[at:])
		switch {
		case size == 1 || quoted:
			plain = append(plain, text[at:at+size]...)
		case r == '\ufeff' || unicode.IsSpace(r):
			plain = append(plain, ' ')
		case r == '−':
			plain = append(plain, '-')
		case r >= '！' && r <= '～':
			plain = append(plain, byte(width.LookupRune(r).Narrow()))
		default:
			plain = append(plain, text[at:at+size]...)
		}
		quoted = r != '\n' && quoted != (r == '"' && !escaped)
		escaped = r == '\\' && !escaped
		at += size
	}
	return plain
}

// legible returns a name as UTF-8. One that is not is taken to be Windows-1252,
// of which Latin-1 is a part.
func legible(name []byte) string {
	if !utf8.Valid(name) {
		name, _ = charmap.Windows1252.NewDecoder().Bytes(name) // every byte has a meaning
	}
	return string(name)
}
