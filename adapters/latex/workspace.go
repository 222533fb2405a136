package latex

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"laurel/adapters/internal/fonts"
)

const (
	maxMemoryMiB = 2048
	maxOutputMiB = 128
	// maxProcessorSeconds ends a process that outlives a killed Laurel.
	maxProcessorSeconds = 300
	abandonedAfter      = time.Hour
)

// systemFolders hold programs, TeX and fonts, and no secrets.
var systemFolders = []string{
	"/usr", "/bin", "/lib", "/lib64", "/etc/alternatives", "/etc/ld.so.cache", "/etc/fonts", "/etc/texmf", "/etc/papersize",
	"/var/lib/texmf", "/var/cache/fontconfig",
}

// workspace is the place and the terms on which TeX runs.
type workspace struct {
	dir, fonts string
	// trees are the folders from which TeX may read, besides a job's own.
	trees []string
	// sandbox is the start of a bubblewrap command line, or nil.
	sandbox []string
}

// lazyWorkspace opens a workspace when it is first needed. A failure is not kept,
// since its cause, such as a full disk, may pass.
func lazyWorkspace(options Options) func() (*workspace, error) {
	var mu sync.Mutex
	var opened *workspace
	return func() (_ *workspace, err error) {
		mu.Lock()
		defer mu.Unlock()
		if opened == nil {
			opened, err = openWorkspace(options)
		}
		return opened, err
	}
}

func openWorkspace(options Options) (*workspace, error) {
	w := &workspace{dir: options.Dir, fonts: filepath.Join(options.Dir, "fonts")}
	if err := errors.Join(w.unpackFonts(), w.findTrees()); err != nil {
		return nil, unavailable(err)
	}
	leftovers, _ := filepath.Glob(filepath.Join(w.dir, "job-*")) // the pattern is sound
	for _, folder := range leftovers {
		if info, err := os.Stat(folder); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(folder) // the next start tries again
		}
	}
	if options.noBubblewrap {
		return w, nil
	}
	w.sandbox = []string{"bwrap", "--unshare-all", "--die-with-parent", "--cap-drop", "ALL", "--dev", "/dev"}
	for _, folder := range slices.Concat(systemFolders, w.trees, []string{programFolder()}) {
		w.sandbox = append(w.sandbox, "--ro-bind-try", folder, folder)
	}
	if w.command(w.dir, "kpsewhich", "--version").Run() != nil {
		w.sandbox = nil
	}
	return w, nil
}

func (w *workspace) unpackFonts() error {
	if err := os.MkdirAll(w.fonts, 0o700); err != nil {
		return err
	}
	for _, face := range []*fonts.Face{fonts.ChineseFace, fonts.LatinFace} {
		// Under another name first, since a second process may be reading it.
		file, err := os.CreateTemp(w.fonts, "")
		if err != nil {
			return err
		}
		if err := errors.Join(face.Save(file), file.Close()); err != nil {
			return errors.Join(err, os.Remove(file.Name()))
		}
		if err := os.Rename(file.Name(), filepath.Join(w.fonts, face.Path)); err != nil {
			return err
		}
	}
	return nil
}

func (w *workspace) findTrees() error {
	listed, err := w.command(w.fonts, "kpsewhich", "-expand-path=$TEXMF:$TEXMFCNF").Output()
	for _, tree := range filepath.SplitList(strings.TrimSpace(string(listed))) {
		// TeX also looks for its settings beside its programs, which can be in / itself.
		if filepath.IsAbs(tree) && (strings.Contains(tree, "texmf") || strings.Contains(tree, "texlive")) {
			w.trees = append(w.trees, filepath.Clean(tree))
		}
	}
	w.trees = append(w.trees, w.fonts)
	return err
}

func programFolder() string {
	program, _ := exec.LookPath("xelatex") // Installed has found it
	return filepath.Dir(program)
}

// command runs a program in a folder, which is all that it can write to.
func (w *workspace) command(folder string, program ...string) *exec.Cmd {
	// sh counts a file's size in blocks of 512 bytes.
	limits := fmt.Sprintf(`ulimit -v %d; ulimit -f %d; ulimit -t %d; ulimit -c 0; exec nice -n 10 "$@"`, maxMemoryMiB<<10, maxOutputMiB<<11, maxProcessorSeconds)
	line := append([]string{"sh", "-c", limits, "sh"}, program...)
	if w.sandbox != nil {
		line = slices.Concat(w.sandbox, []string{"--bind", folder, folder, "--remount-ro", "/dev", "--remount-ro", "/", "--chdir", folder}, line)
	}
	command := exec.CommandContext(context.Background(), line[0], line[1:]...) // a process ends with its group; see kill
	command.Dir = folder
	command.Env = []string{
		"PATH=" + programFolder() + ":/usr/bin:/bin", "HOME=" + folder, "TMPDIR=" + folder, "LC_ALL=C.UTF-8",
		"openin_any=p", "openout_any=p", "shell_escape=f", "max_print_line=2000",
		"MKTEXTFM=0", "MKTEXPK=0", "MKTEXMF=0", "MKTEXFMT=0", "MKTEXTEX=0",
	}
	ownGroup(command)
	return command
}

// mayRead reports whether a path, as TeX names it, lies in a job's folder or in a tree.
func (w *workspace) mayRead(folder, path string) bool {
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	return slices.ContainsFunc(append([]string{folder}, w.trees...), func(root string) bool {
		return strings.HasPrefix(filepath.Clean(path), root+string(filepath.Separator))
	})
}
