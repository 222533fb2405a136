package printing

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"laurel/ports"
	"laurel/ports/printout"
)

// DefaultCacheBytes holds about a hundred letters.
const DefaultCacheBytes = 32 << 20

// cache keeps the PDFs that were used last. A key digests the whole piece with
// its layout and assets; the engine and the fonts last as long as the cache does.
type cache struct {
	limit int

	mu      sync.Mutex
	size    int
	entries []cached // the oldest first
}

type cached struct {
	key     Digest
	outcome ports.Outcome
	pdf     []byte
}

func newCache(limit int) *cache { return &cache{limit: limit} }

type yielder = func(int, ports.Outcome, []byte) error

// through yields a piece's PDF from the cache, or from render.
func (c *cache) through(piece ports.Piece, yield yielder, render func(yielder) error) error {
	layout := piece.Layout
	piece.Layout = &ports.Layout{Source: layout.Source, Stock: layout.Stock}
	var pictures map[string][]byte
	if head := piece.Letterhead; head != nil { // too large to spell out as JSON
		pictures = map[string][]byte{"crest": head.Crest, "seal": head.Seal, "background": head.Background}
		piece.Letterhead = &printout.Letterhead{Department: head.Department, Signer: head.Signer, Color: head.Color}
	}
	text, err := json.Marshal(piece)
	if err != nil {
		return err
	}
	key := DigestOf(fmt.Sprintf("%s%x", text, DigestOf("", pictures)), layout.Assets)
	if hit, found := c.find(key); found {
		return yield(0, hit.outcome, hit.pdf)
	}
	return render(func(i int, outcome ports.Outcome, pdf []byte) error {
		if outcome.Err == nil {
			c.add(cached{key: key, outcome: outcome, pdf: pdf})
		}
		return yield(i, outcome, pdf)
	})
}

func (c *cache) find(key Digest) (cached, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.entries, func(e cached) bool { return e.key == key })
	if i < 0 {
		return cached{}, false
	}
	hit := c.entries[i]
	c.entries = append(slices.Delete(c.entries, i, i+1), hit)
	return hit, true
}

func (c *cache) add(entry cached) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries, c.size = append(c.entries, entry), c.size+len(entry.pdf)
	for c.size > c.limit {
		c.size -= len(c.entries[0].pdf)
		c.entries = slices.Delete(c.entries, 0, 1)
	}
}
