package printing

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
)

// Digest stands for a text with its assets.
type Digest [sha256.Size]byte

// DigestOf makes no copy of the assets, which may be large.
func DigestOf(text string, assets map[string][]byte) Digest {
	sum := sha256.New()
	fmt.Fprintf(sum, "%d:%s", len(text), text)
	for _, name := range slices.Sorted(maps.Keys(assets)) {
		fmt.Fprintf(sum, "%q%d:", name, len(assets[name]))
		sum.Write(assets[name])
	}
	return Digest(sum.Sum(nil))
}
