package latex

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"laurel/ports"
)

// job is one TeX process with its folder. It loads a preamble, waits, sets the
// pieces that it is given, and ends.
type job struct {
	workspace *workspace
	dir       string
	main      texFile
	tex       *process
	signal    io.WriteCloser
}

func (w *workspace) startJob(main texFile, assets map[string][]byte) (_ *job, err error) {
	j := &job{workspace: w, main: main}
	if j.dir, err = os.MkdirTemp(w.dir, "job-"); err != nil {
		return nil, unavailable(err)
	}
	defer func() {
		if err != nil {
			j.close()
		}
	}()
	err = errors.Join(os.Symlink(w.fonts, j.path("fonts")), j.write("main.tex", []byte(main.text)))
	for name, content := range assets {
		err = errors.Join(err, j.write(filepath.Base(name), content))
	}
	if err != nil {
		return nil, unavailable(err)
	}
	// Scroll mode, because TeX cannot wait for its input in the others.
	command := w.command(j.dir, "xelatex", "-no-pdf", "-no-shell-escape", "-recorder", "-interaction=scrollmode", "-halt-on-error", "-file-line-error", "main.tex")
	if j.signal, err = command.StdinPipe(); err != nil {
		return nil, unavailable(err)
	}
	j.tex, err = start(command)
	return j, err
}

func unavailable(err error) error { return fmt.Errorf("latex: %w: %w", ports.ErrUnavailable, err) }

func (j *job) path(name string) string { return filepath.Join(j.dir, name) }

func (j *job) write(name string, content []byte) error {
	return os.WriteFile(j.path(name), content, 0o600)
}

// read returns what there is of a file that TeX may not have come to write.
func (j *job) read(name string) []byte {
	content, _ := os.ReadFile(j.path(name))
	return content
}

func (j *job) close() {
	if j.tex != nil {
		j.tex.stop()
	}
	_ = os.RemoveAll(j.dir) // a later start clears what is left
}

// run has TeX set the bodies, and checks what it did.
func (j *job) run(ctx context.Context, bodies []texFile, limit time.Duration) (*output, error) {
	var list strings.Builder
	for n, body := range bodies {
		fmt.Fprintf(&list, "\\LaurelPiece{%d}\n", n)
		if err := j.write(fmt.Sprintf("piece-%d.tex", n), []byte(body.text)); err != nil {
			return nil, unavailable(err)
		}
	}
	if err := j.write("pieces.tex", []byte(list.String())); err != nil {
		return nil, unavailable(err)
	}
	// If TeX has stopped at the preamble already, its log says why.
	_, _ = io.WriteString(j.signal, "\n")
	_ = j.signal.Close()
	if err := j.tex.wait(ctx, limit); err != nil {
		return nil, err
	}

	// First, since even an error message could quote what should not have been read.
	if err := j.checkInputs(); err != nil {
		return nil, err
	}
	log := j.read("main.log")
	if err := requireClosedGroups(log, bodies); err != nil {
		return nil, err
	}
	if j.tex.exit != nil {
		return nil, j.failure(log, bodies)
	}
	typeset := j.read("main.xdv")
	o := &output{job: j, limit: limit, paper: paperOf(typeset)}
	o.readLog(log)
	pages, err := inspect(typeset, func(path string) bool { return j.workspace.mayRead(j.dir, path) })
	if o.pageDigests = pages; err != nil {
		return nil, err
	}
	return o, o.requirePages(len(bodies))
}

func (j *job) checkInputs() error {
	for line := range strings.Lines(string(j.read("main.fls"))) {
		kind, path, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		if (kind == "INPUT" && !j.workspace.mayRead(j.dir, path)) || (kind == "OUTPUT" && strings.HasSuffix(path, ".fls")) {
			return outsideError(path)
		}
	}
	return nil
}

func outsideError(path string) error {
	return &ports.LayoutError{Message: fmt.Sprintf("%s is neither one of the template's assets nor part of TeX", filepath.Base(path))}
}
