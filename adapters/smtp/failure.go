package smtp

import (
	"fmt"

	"laurel/ports"
)

// Stage is one of the things that must work before any mail can go.
type Stage string

// The stages.
const (
	Reaching     Stage = "reaching the server"
	Greeting     Stage = "greeting the server"
	Encrypting   Stage = "encrypting the connection"
	SigningIn    Stage = "signing in"
	NamingSender Stage = "naming the sender"
)

// Failure is trouble with the server or the settings, whatever the mail.
type Failure struct {
	Stage Stage
	Err   error
}

func (f *Failure) Error() string { return fmt.Sprintf("%s: %v", f.Stage, f.Err) }

func (f *Failure) Unwrap() error { return f.Err }

// Is makes a server that cannot be reached a ports.ErrUnavailable.
func (f *Failure) Is(target error) bool { return target == ports.ErrUnavailable && f.Stage == Reaching }
