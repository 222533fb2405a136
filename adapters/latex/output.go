package latex

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"

	"laurel/ports"
)

const maxPagesPerPiece = 500

// output is a job that TeX has finished.
type output struct {
	job   *job
	limit time.Duration
	paper string
	// ends holds the last page of each piece.
	ends    []int
	missing [][]rune
	// pageDigests holds a digest of each page.
	pageDigests []string
}

func (o *output) start(piece int) int {
	if piece == 0 {
		return 0
	}
	return o.ends[piece-1]
}

func (o *output) Pages(piece int) int      { return o.ends[piece] - o.start(piece) }
func (o *output) Missing(piece int) []rune { return o.missing[piece] }

func (o *output) Close() error {
	o.job.close()
	return nil
}

func (o *output) requirePages(pieces int) error {
	if len(o.ends) != pieces {
		return &ports.LayoutError{Message: "the document ended before its last line"}
	}
	o.ends[pieces-1] = len(o.pageDigests) // with any pages that the end of the document adds
	for piece := range pieces {
		if pages := o.Pages(piece); pages < 1 || pages > maxPagesPerPiece {
			return &ports.LayoutError{Message: fmt.Sprintf("it gives %d pages, and must give 1 to %d", pages, maxPagesPerPiece)}
		}
	}
	return nil
}

func (o *output) PDF(ctx context.Context, first, end int) ([]byte, error) {
	command := o.job.workspace.command(o.job.dir, "xdvipdfmx", "-q", "-E", "-z", "3", "-p", o.paper,
		"-s", fmt.Sprintf("%d-%d", o.start(first)+1, o.ends[end-1]), "-o", "main.pdf", "main.xdv")
	var complaints bytes.Buffer
	command.Stderr = &complaints
	driver, err := start(command)
	if err != nil {
		return nil, err
	}
	if err := driver.wait(ctx, o.limit); err != nil {
		return nil, err
	}
	if driver.exit != nil {
		return nil, &ports.LayoutError{Message: fmt.Sprintf("no PDF could be made; a picture or a font may be damaged: %.200s", strings.TrimSpace(complaints.String()))}
	}
	return o.job.read("main.pdf"), nil
}
