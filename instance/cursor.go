package instance

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"

	"pdcover/rat"
)

// cursor is a place in a decoded text, and what the text formats and JSON have
// in common: numbers, limits and errors.
//
// The first error stays, and moves the cursor to the end, where every further
// read gives a zero value. So a reader checks for it only where it loops.
type cursor struct {
	text []byte // ends in '\n', which stops every scan
	pos  int    // at most len(text)-1
	mark int    // where the value last read began
	err  *Error

	arena    []int32 // the block that lists of indices are cut from
	listAt   int     // where in arena the open list begins
	nonzeros int     // entries of the closed lists
}

func (c *cursor) ok() bool { return c.err == nil }

func (c *cursor) atEnd() bool { return c.pos == len(c.text)-1 }

// fail reports an error on the line of the value last read.
func (c *cursor) fail(cause error) {
	if c.err == nil {
		c.err = &Error{Line: lineAt(c.text, c.mark), Cause: cause}
	}
	c.pos = len(c.text) - 1
}

func (c *cursor) failf(format string, args ...any) {
	if c.ok() {
		c.fail(fmt.Errorf(format, args...))
	}
}

func lineAt(text []byte, pos int) int { return 1 + bytes.Count(text[:pos], []byte("\n")) }

// digits reads the digits at pos. If they are few enough to fit an int, it
// returns their value and the place after them, and otherwise -1.
func digits(text []byte, pos int) (n, end int) {
	const fit = 9 + 9*(math.MaxInt>>62)
	for end = pos; text[end]-'0' <= 9; end++ {
		n = n*10 + int(text[end]-'0')
	}
	if uint(end-pos-1) >= fit {
		return -1, end
	}
	return n, end
}

// tooManyDigits is the least integer that has more than rat.MaxDigits digits.
var tooManyDigits = new(big.Int).Exp(big.NewInt(10), big.NewInt(rat.MaxDigits), nil)

var errDigits = pastLimit("%v; in lowest terms too, its numerator and denominator may have only so many digits", rat.ErrRange)

// fitsDigits reports whether x, written out, is a number that can be read back.
func fitsDigits(x rat.Rat) bool {
	if _, _, small := x.Frac64(); small {
		return true
	}
	b := x.Big()
	return b.Num().CmpAbs(tooManyDigits) < 0 && b.Denom().Cmp(tooManyDigits) < 0
}

// parseNumber reads a number in any of its spellings.
func (c *cursor) parseNumber(token []byte, what string) rat.Rat {
	x, err := rat.Parse(token)
	if err != nil { // it may have stood between quotation marks
		x, err = rat.Parse(bytes.TrimSpace(plainForms(token)))
	}
	switch {
	case err == nil && fitsDigits(x):
		return x
	case err == nil || errors.Is(err, rat.ErrRange):
		c.fail(errDigits)
	case bytes.ContainsRune(token, ','):
		c.failf("%s is %s, which is not a number; write a decimal point, no thousands separator, and no comma between fields", what, quote(token))
	default:
		c.failf("%s is %s, which is %v", what, quote(token), err)
	}
	return rat.Rat{}
}

// whole returns x, which must be an integer from 0 to limit.
func (c *cursor) whole(x rat.Rat, what string, limit int) int {
	n, small := x.Int64()
	switch {
	case !x.IsInt():
		c.failf("%s is %s, but it must be a whole number", what, x.Decimal(shownDigits))
	case x.Sign() < 0:
		c.negative(x, what)
	case !small || n > int64(limit):
		c.fail(pastLimit("%s is %s, and may be at most %d", what, x.Decimal(shownDigits), limit))
	default:
		return int(n)
	}
	return 0
}

// shownDigits keeps a number in a message short.
const shownDigits = 20

func (c *cursor) negative(x rat.Rat, what string) {
	c.failf("%s is %s, which is negative; it must be 0 or more", what, x.Decimal(shownDigits))
}

// room returns the capacity to give a list that claims n entries of at least
// size bytes each: no more than the rest of the text can hold.
func (c *cursor) room(n, size int) int { return min(n, (len(c.text)-c.pos)/size) }

// push adds an index to the open list. Lists are cut from large blocks, so that
// neither a number nor a list needs an allocation of its own.
func (c *cursor) push(index int) {
	if len(c.arena) == cap(c.arena) {
		c.newBlock()
	}
	c.arena = append(c.arena, int32(index))
}

func (c *cursor) newBlock() {
	const smallest, largest = 1 << 6, 1 << 18
	open := c.arena[c.listAt:]
	if c.nonzeros+len(open) > maxNonzeros {
		c.fail(errNonzeros)
	}
	size := max(smallest, min(2*cap(c.arena), largest), 2*len(open))
	c.arena, c.listAt = append(make([]int32, 0, size), open...), 0
}

var errNonzeros = pastLimit("an instance may have at most %d non-zeros", maxNonzeros)

// closeList returns the indices pushed since it was last called.
func (c *cursor) closeList() []int32 {
	end := len(c.arena)
	list := c.arena[c.listAt:end:end]
	c.listAt = end
	if c.nonzeros += len(list); c.nonzeros > maxNonzeros {
		c.fail(errNonzeros)
	}
	return list
}
