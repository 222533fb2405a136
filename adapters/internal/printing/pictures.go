package printing

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// maxPictureDepth reaches a picture's mask, and the profile of that mask's colours.
const maxPictureDepth = 8

// pictures holds the object number of each picture in a PDF that is being joined.
type pictures map[Digest]int

// share makes the objects from first on use the pictures that the PDF has already,
// since each run of pieces brings a copy of its own.
func (known pictures) share(table map[int]*model.XRefTableEntry, first, end int) {
	copies := map[int]int{}
	for n := first; n < end; n++ {
		stream, ok := objectAt(table, n).(types.StreamDict)
		if !ok || !stream.Image() {
			continue
		}
		sum := sha256.New()
		describe(sum, table, stream, maxPictureDepth)
		digest := Digest(sum.Sum(nil))
		if original, seen := known[digest]; seen {
			copies[n] = original
		} else {
			known[digest] = n
		}
	}
	for n := first; n < end && len(copies) > 0; n++ {
		if _, unused := copies[n]; unused {
			table[n].Object = nil // nothing refers to it, so it is not written
		}
		redirect(objectAt(table, n), copies)
	}
}

func objectAt(table map[int]*model.XRefTableEntry, n int) types.Object {
	if entry := table[n]; entry != nil {
		return entry.Object
	}
	return nil
}

// describe writes an object out with what it refers to, and so with no object numbers.
func describe(out io.Writer, table map[int]*model.XRefTableEntry, object types.Object, depth int) {
	switch object := object.(type) {
	case types.IndirectRef:
		if depth == 0 {
			fmt.Fprint(out, object)
			return
		}
		describe(out, table, objectAt(table, int(object.ObjectNumber)), depth-1)
	case types.StreamDict:
		describe(out, table, object.Dict, depth)
		fmt.Fprintf(out, "%x", sha256.Sum256(object.Raw))
	case types.Dict:
		for _, key := range slices.Sorted(maps.Keys(object)) {
			fmt.Fprintf(out, "/%s ", key)
			describe(out, table, object[key], depth)
		}
	case types.Array:
		for _, element := range object {
			describe(out, table, element, depth)
		}
	default:
		fmt.Fprintln(out, object)
	}
}

func redirect(object types.Object, to map[int]int) {
	switch object := object.(type) {
	case types.StreamDict:
		redirect(object.Dict, to)
	case types.Dict:
		for key, value := range object {
			if ref, ok := value.(types.IndirectRef); ok && to[int(ref.ObjectNumber)] != 0 {
				object[key] = *types.NewIndirectRef(to[int(ref.ObjectNumber)], 0)
			}
			redirect(value, to)
		}
	}
}
