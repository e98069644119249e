package runner

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
)

// Journals and shard files are sequences of lines, each a checksum, a space and
// a JSON value. A line that was cut short or damaged fails its checksum.

const checksumDigits = 8

func checksum(body []byte) []byte {
	return fmt.Appendf(nil, "%0*x ", checksumDigits, crc32.ChecksumIEEE(body))
}

func appendLine[T any](dst []byte, value T) ([]byte, error) {
	body, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	dst = append(dst, checksum(body)...)
	return append(append(dst, body...), '\n'), nil
}

// parseLine reports whether line, which includes its line break, is whole.
func parseLine[T any](line []byte) (value T, ok bool) {
	line, ok = bytes.CutSuffix(line, []byte("\n"))
	if !ok || len(line) <= checksumDigits {
		return value, false
	}
	sum, body := line[:checksumDigits+1], line[checksumDigits+1:]
	ok = bytes.Equal(sum, checksum(body)) && json.Unmarshal(body, &value) == nil
	return value, ok
}
