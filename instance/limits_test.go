package instance

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"runtime/metrics"
	"strings"
	"testing"

	"pdcover/solver"
	"pdcover/solver/steiner"
)

// allocated returns how many bytes f allocates in all, which bounds its peak.
func allocated(f func()) uint64 {
	total := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(total)
	before := total[0].Value.Uint64()
	f()
	metrics.Read(total)
	return total[0].Value.Uint64() - before
}

const setCoverHead = `{"format": "pdcover/1", "problem": "set-cover", `

// withDictionary returns an xz file whose first block claims another dictionary.
func withDictionary(file string, code byte) string {
	const streamHeader = 12
	b := []byte(file)
	block := b[streamHeader : streamHeader+4*int(b[streamHeader])]
	block[4] = code
	binary.LittleEndian.PutUint32(b[streamHeader+len(block):], crc32.ChecksumIEEE(block))
	return string(b)
}

func TestLimits(t *testing.T) {
	const cheap, dear = 4 << 20, 100e6
	blanks := strings.Repeat(" ", 1<<20)
	random := rand.New(rand.NewPCG(1, 2))
	var noisy strings.Builder // expands about 100 times
	for range 1 << 10 {
		fmt.Fprintf(&noisy, "%s%d", blanks[:1000], random.Uint32())
	}
	for name, c := range map[string]struct {
		text, want string
		memory     uint64
	}{
		"columns":        {"4000000000 4000000000\n1 1\n", "at most 20000000", cheap},
		"huge count":     {"p ds 1e30 0", "the number of vertices is 1e+30", cheap},
		"edges":          {"SECTION Graph\nNodes 2\nEdges 99999999999", "the number of edges", cheap},
		"unlisted":       {"p hs 19000000 1\n1", "claims 19000000 vertices", cheap},
		"row length":     {"1 9\n5\n5\n5\n5\n5\n5\n5\n5\n5\n999999999\n1", "at most 200000000", cheap},
		"index":          {setCoverHead + `"cost": [1], "sets": [[2147483648]]}`, "sets[0][0]", cheap},
		"elements":       {setCoverHead + `"cost": [], "sets": [], "elements": 1e12}`, "elements", cheap},
		"list":           {setCoverHead + `"cost": [` + strings.Repeat("0,", maxElements) + "0]}", "at most 20000000 elements", dear},
		"digits":         {"1 5\n" + strings.Repeat("7", 5000) + " 1", "1000 digits", cheap},
		"exponent":       {setCoverHead + `"cost": [1e999999999]}`, "exponent", cheap},
		"digits written": {setCoverHead + `"cost": [99e999]}`, "lowest terms", cheap},
		"nesting":        {`{"cost": ` + strings.Repeat("[", 1<<16), "nesting", cheap},
		"gzip":           {strings.Repeat(gzipped(blanks), 4<<10), "after decompression", dear},
		"gzip, slowly":   {strings.Repeat(gzipped(noisy.String()), 2<<10), "after decompression", dear},
		"gzip, rate":     {strings.Repeat(gzipped(blanks), 100), "decompress it first", dear},
		"xz":             {strings.Repeat(xzed(blanks), 4<<10), "after decompression", dear},
		"xz dictionary":  {withDictionary(xzed("0 0"), 40), "dictionary", cheap},
	} {
		t.Run(name, func(t *testing.T) {
			var err error
			if used := allocated(func() { _, err = readString(c.text, Options{}) }); used > c.memory {
				t.Errorf("the refusal took %d bytes", used)
			}
			if refused(t, err, c.want); !errors.Is(err, ErrLimit) {
				t.Errorf("%v is not ErrLimit", err)
			}
		})
	}
}

func TestFileTooLong(t *testing.T) {
	path := save(t, t.TempDir(), "sparse", "p hs 1 1\n")
	if err := os.Truncate(path, maxBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path, Options{}); !errors.Is(err, ErrLimit) {
		t.Errorf("a long file gave %v", err)
	}
	nearlyFull := &meter{r: strings.NewReader("12"), read: maxBytes - 1}
	if _, err := io.ReadAll(nearlyFull); !errors.Is(err, ErrLimit) {
		t.Errorf("a long stream gave %v", err)
	}
}

func TestNonzeros(t *testing.T) {
	s := newScanner(&source{text: []byte("2 1 1\n")}, 0)
	s.nonzeros = maxNonzeros - 1
	if s.indices("a count", "a row", 1, 1); s.ok() || !errors.Is(s.err, ErrLimit) {
		t.Errorf("got %v", s.err)
	}
}

// A count within the limits is still only a claim.
func TestClaimsTakeNoMemory(t *testing.T) {
	for _, text := range []string{
		"19000000 19000000\n1 1\n",
		"19000000 5\n" + strings.Repeat("1 1\n", 2000),
		"p hs 5 19000000\n" + strings.Repeat("1\n", 2000),
		"n 19000000\nc 5\n1,1,1,1",
		"NBLOCKS: 19000000\nOBJECTIVE_FUNCTION:\n0 1",
		"SECTION Graph\nNodes 9e15\nEdges 19000000\nE 1 9e15 1\nEND",
		setCoverHead + `"cost": [1], "sets": [[0]], "elements": 19000000}`,
		withDictionary(xzed("0 0"), 28), // 64 MiB
	} {
		used := allocated(func() {
			if got, err := readString(text, Options{}); err == nil {
				solver.Solve(got[0].Problem, solver.Options{})
			} else if errors.Is(err, ErrLimit) {
				t.Error(err)
			}
		})
		if used > 4<<20 {
			t.Errorf("%.40q took %d bytes", text, used)
		}
	}
}

// Spaces pack a thousand to one, so they must buy a header's count no memory.
func TestPaddingBuysNoMemory(t *testing.T) {
	padding := strings.Repeat(" ", 15e6)
	for _, text := range []string{
		"p hs 15000000 1\n1\n",
		"p ds 15000000 1\n1 2\n",
		"p edge 15000000 1\ne 1 2\n",
		"p ds 5 3000000\n" + strings.Repeat("1 2\n", 2000),
		"15000000 1\n1 2 3\n",
		"1 7000000\n" + strings.Repeat("1 1 1\n", 2000),
		"3000000 5\n" + strings.Repeat("1 1\n", 2000),
		"n 3000000\nc 5\n1,1,1,1\n",
		"NBLOCKS: 3000000\nOBJECTIVE_FUNCTION:\n0 1\n",
		"SECTION Graph\nNodes 15000000\nEdges 3000000\n" + strings.Repeat("E 1 2 1\n", 2000),
	} {
		var err error
		src := source{text: []byte(text + padding + "\n")}
		if used := allocated(func() { _, err = readAny(src) }); err == nil || used > 10<<20 {
			t.Errorf("%.40q took %d bytes: %v", text, used, err)
		}
	}
}

func TestPathOfAMillionVertices(t *testing.T) {
	const n = 1_000_000
	text := fmt.Appendf(nil, "SECTION Graph\nNodes %d\nEdges %d\n", n, n-1)
	for v := 1; v < n; v++ {
		text = fmt.Appendf(text, "E %d %d 1\n", v, v+1)
	}
	got, err := readString(fmt.Sprintf("%sEND\nSECTION Terminals\nTerminals 2\nT 1\nT %d\nEND", text, n), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if sol, err := solver.Solve(got[0].Problem.(*steiner.Problem), solver.Options{}); err != nil || sol.Cost.String() != "999999" {
		t.Errorf("the path is not the answer: %v", err)
	}
}
