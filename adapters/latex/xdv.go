package latex

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"math/bits"
	"regexp"
	"strings"

	"laurel/ports"
)

// The PDF driver obeys \special commands, some of which read any file or run a
// program. So TeX's XDV output is read first, and only harmless ones pass.
var (
	harmlessSpecial = regexp.MustCompile(`(?s)^\s*(?:` +
		`(?:color|background)\s|papersize=|` +
		`x:(?:gsave|grestore|scale|rotate|bscale|escale|backgroundcolor|textcolor|rulecolor)|` +
		`dvipdfmx:config\s+C\s+0x[0-9a-fA-F]+\s*$|` +
		`pdf:\s*(?:pagesize|[bes]color|bc|ec|bgcolor|[be]trans|literal|code|[be]?content|obj|put|close|stream|dest|docinfo|docview|outline|out|` +
		`[be]?ann|[be]xobj|uxobj|m(?:in|aj)orversion|(?:no)?link|pageresources|[be]xgstate)\b)`)
	imageSpecial = regexp.MustCompile(`^\s*pdf:\s*(?:image|epdf)[\w\s.@+-]*\(([\w ./+-]+\.(?i:png|jpe?g|pdf))\)\s*$`)

	errBrokenXDV = &ports.LayoutError{Message: "TeX's output is damaged"}
)

// The opcodes of DVI, and XeTeX's additions, that are not of a simple family.
const (
	opSetRule, opPutRule           = 132, 137
	opBeginPage, opEndPage         = 139, 140
	opPreamble, opPostamble        = 247, 248
	opNativeFont, opGlyphs, opText = 252, 253, 254
)

// xdv is a cursor. Reading past the end gives zeros and empties it.
type xdv struct {
	data []byte
}

func (x *xdv) take(n int) []byte {
	if n < 0 || n > len(x.data) {
		x.data = nil
		return nil
	}
	taken := x.data[:n]
	x.data = x.data[n:]
	return taken
}

func (x *xdv) number(bytes int) (n int) {
	for _, b := range x.take(bytes) {
		n = n<<8 | int(b)
	}
	return n
}

// inspect refuses output with a special that is not harmless. For each page it
// returns a digest of the characters and rules on it.
func inspect(data []byte, mayRead func(path string) bool) (pages []string, err error) {
	x, ink := &xdv{data: data}, sha256.New()
	for len(x.data) > 0 {
		switch op := x.number(1); {
		case op == opPostamble:
			return pages, nil
		case op == opEndPage:
			pages = append(pages, string(ink.Sum(nil)))
			ink.Reset()
		case 239 <= op && op <= 242:
			err = checkSpecial(string(x.take(x.number(op-238))), mayRead)
		default:
			err = x.skip(op, ink)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(data) > 0 {
		return nil, errBrokenXDV
	}
	return nil, nil
}

// skip passes over a command's parameters, and writes those that draw to ink.
func (x *xdv) skip(op int, ink hash.Hash) error {
	switch {
	case op < 128:
		ink.Write([]byte{byte(op)})
	case op == opSetRule, op == opPutRule:
		ink.Write(x.take(8))
	case op < opPutRule: // set and put a character
		ink.Write(x.take((op-128)%5 + 1))
	case op == opBeginPage:
		x.take(44)
	case op <= 142, 171 <= op && op <= 234: // nop, push, pop, and choosing a font
	case op <= 156: // right, w and x
		x.take([]int{1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2, 3, 4}[op-143])
	case op <= 170: // down, y and z
		x.take([]int{1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2, 3, 4}[op-157])
	case op <= 238:
		x.take(op - 234)
	case op <= 246: // a TeX font
		x.take(op - 242 + 12)
		x.take(x.number(1) + x.number(1))
	case op == opPreamble:
		x.take(13)
		x.take(x.number(1))
	case op == opNativeFont:
		x.take(8)
		flags := x.number(2)
		x.take(x.number(1) + 4)
		x.take(4 * bits.OnesCount(uint(flags&0x7200))) // colour, extension, slant and boldness
	case op == opText:
		x.take(2 * x.number(2))
		fallthrough
	case op == opGlyphs:
		x.take(4)
		ink.Write(x.take(10 * x.number(2)))
	default:
		return errBrokenXDV
	}
	return nil
}

func checkSpecial(special string, mayRead func(path string) bool) error {
	if image := imageSpecial.FindStringSubmatch(special); image != nil {
		if !mayRead(image[1]) {
			return outsideError(image[1])
		}
		return nil
	}
	// The driver reads on after a command, so a harmless one must not hide another.
	// The "ps:" in the address of a link is none.
	rest := strings.ReplaceAll(special[strings.IndexAny(special, ": =")+1:], "/URI(https://", "/URI(")
	if harmlessSpecial.MatchString(special) && !anotherSpecial.MatchString(rest) {
		return nil
	}
	name, _, _ := strings.Cut(strings.TrimSpace(special), " ")
	return &ports.LayoutError{Message: fmt.Sprintf(`\special{%.40s …} is not allowed in a template`, strings.ToValidUTF8(name, ""))}
}

var anotherSpecial = regexp.MustCompile(`(?i)pdf:|dvipdfmx:|psfile|ps:|x:fontmap|html:`)
