// Laurel gives out a university department's honors, scholarships and paid work.
// Run "laurel help" for its commands and settings.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	_ "time/tzdata" // a static binary cannot count on the machine's zone files

	"laurel/cmd/laurel/app"
)

func main() {
	// Nothing touches the ballast, but it counts as live heap. That spaces out the
	// collector, which on a small heap would take a tenth of the processor's time.
	ballast := make([]byte, 24<<20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the process at once
	program := app.Main{Getenv: os.Getenv, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	status := program.Run(ctx, os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(status)
}
