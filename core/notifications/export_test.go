package notifications

import "context"

// Sender returns the mail chore of an instance that has just started.
func (s *Service) Sender() func(context.Context) error { return (&sender{Service: s}).run }

// Watch is the chore that looks for deadlines.
func (s *Service) Watch(ctx context.Context) error { return s.watch(ctx) }
