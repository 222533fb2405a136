package notifications

import "context"

// Sender returns the mail chore of an instance that has just started.
func (s *Service) Sender() func(context.Context) error { return (&sender{Service: s}).run }
