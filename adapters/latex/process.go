package latex

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"

	"laurel/ports"
)

const (
	watchEvery = 200 * time.Millisecond
	maxFiles   = 1000
)

// process is a program at work in a folder.
type process struct {
	command *exec.Cmd
	ended   chan struct{}
	// Once it has ended, exit is how, and wroteTooMuch says that it passed the limit on output.
	exit         error
	wroteTooMuch bool
}

func start(command *exec.Cmd) (*process, error) {
	if err := command.Start(); err != nil {
		return nil, unavailable(err)
	}
	p, exit := &process{command: command, ended: make(chan struct{})}, make(chan error)
	go func() { exit <- command.Wait() }()
	go func() {
		defer close(p.ended)
		// The system limits each file, and this their sum.
		for watch := time.Tick(watchEvery); ; {
			select {
			case p.exit = <-exit:
				p.wroteTooMuch = p.wroteTooMuch || (p.exit != nil && holdsTooMuch(command.Dir))
				return
			case <-watch:
				if holdsTooMuch(command.Dir) {
					p.wroteTooMuch = true
					kill(command)
				}
			}
		}
	}()
	return p, nil
}

func holdsTooMuch(folder string) bool {
	entries, _ := os.ReadDir(folder) // what cannot be listed is being removed
	var size int64
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			size += info.Size()
		}
	}
	return len(entries) > maxFiles || size >= maxOutputMiB<<20
}

// wait returns once the process has ended. Its error is for a limit, or the context.
func (p *process) wait(ctx context.Context, limit time.Duration) error {
	select {
	case <-p.ended:
	case <-ctx.Done():
		p.stop()
		return ctx.Err()
	case <-time.After(limit):
		p.stop()
		return &ports.LayoutError{Message: fmt.Sprintf("it was stopped after %v; look for a loop", limit.Round(time.Second))}
	}
	if p.wroteTooMuch {
		return &ports.LayoutError{Message: fmt.Sprintf("it was stopped for writing more than %d MiB or %d files", maxOutputMiB, maxFiles)}
	}
	return nil
}

func (p *process) stop() {
	select {
	case <-p.ended:
	default:
		kill(p.command)
		<-p.ended
	}
}
