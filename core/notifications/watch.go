package notifications

import (
	"context"
	"errors"
	"fmt"

	"laurel/core/access"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// watchMemory is how long an event that a watch found is not told again.
const watchMemory = 31 * records.Day

// Watch tells what the modules' watches have found since they were last asked. It runs every minute.
func (s *Service) Watch(ctx context.Context) error {
	var found []events.Event
	var failures error
	for _, look := range s.env.Watches {
		more, err := look(s.env.DB.View(ctx))
		found, failures = append(found, more...), errors.Join(failures, err)
	}
	name := func(e events.Event) string { return fmt.Sprintln(e.Kind.Code, e.ID, e.Time, e.UserID) }
	return errors.Join(failures, s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		fresh, err := untold(tx, found, name)
		if err != nil {
			return err
		}
		return tellOnce(tx, fresh, name, watchMemory)
	}))
}
