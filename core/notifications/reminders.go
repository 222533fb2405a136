package notifications

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// sentMemory is how long it is known that a kind of reminder was sent for a year.
const sentMemory = 2 * 365 * records.Day

// Reminder asks for everyone who still owes something to be told.
type Reminder struct {
	Kind   string `json:"kind" example:"letters" doc:"What is owed: letters or acceptance, for whoever may list recipients; accounts, for finance or scholarship; or reviews or screening, for holders of user and honor."`
	Year   string `json:"year" example:"2026"`
	DryRun bool   `json:"dry_run,omitempty" doc:"Counts, and tells nobody."`
}

// Reminded is what came of a reminder, or would.
type Reminded struct {
	Notified int `json:"notified" example:"12" doc:"People who were told."`
	Skipped  int `json:"skipped,omitempty" example:"3" doc:"People who owe it too, but were reminded in the last 24 hours."`
}

// Remind tells everyone who still owes something, but nobody twice in a day.
func (s *Service) Remind(ctx context.Context, actor access.Actor, in Reminder) (Reminded, error) {
	if err := s.env.Guard.Require(actor, Remind); err != nil {
		return Reminded{}, err
	}
	var problems fault.Problems
	check.Year(&problems, "year", &in.Year)
	check.Required(&problems, "kind", in.Kind)
	find := s.env.Reminders[in.Kind]
	if find == nil && in.Kind != "" {
		problems.Invalid("kind", "must be one of %s, not %q", "必须是 %s 之一，而不是 %q",
			strings.Join(slices.Sorted(maps.Keys(s.env.Reminders)), ", "), fault.Excerpt(in.Kind))
	}
	if err := problems.Err(); err != nil {
		return Reminded{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Reminded, error) {
		owed, err := find(tx, actor, in.Year)
		if err != nil {
			return Reminded{}, err
		}
		return RemindOf(tx, in.Year, map[string][]events.Event{in.Kind: owed}, in.DryRun)
	})
}

// RemindOf is Remind within another module's step, for what is owed by kind of reminder.
func RemindOf(tx *records.Tx, year string, owed map[string][]events.Event, dryRun bool) (Reminded, error) {
	var all, told []events.Event
	for _, kind := range slices.Sorted(maps.Keys(owed)) {
		name := func(e events.Event) string { return fmt.Sprintln("reminder", kind, year, e.UserID) }
		fresh, err := untold(tx, owed[kind], name)
		if err == nil && !dryRun {
			err = cmp.Or(tellOnce(tx, fresh, name, records.Day), noteSent(tx, kind, year))
		}
		if err != nil {
			return Reminded{}, err
		}
		all, told = append(all, owed[kind]...), append(told, fresh...)
	}
	return Reminded{Notified: people(told), Skipped: people(all) - people(told)}, nil
}

// WasSent reports whether the office has sent a kind of reminder for a year.
func WasSent(tx *records.Tx, kind, year string) (bool, error) {
	_, found, err := marks.Lookup(tx, sentID(kind, year))
	return found, err
}

func noteSent(tx *records.Tx, kind, year string) error {
	if sent, err := WasSent(tx, kind, year); err != nil || sent {
		return err
	}
	return marks.Save(tx, &mark{ID: sentID(kind, year), ExpiresAt: tx.Now.Add(sentMemory)})
}

func sentID(kind, year string) int64 {
	id, _ := records.Digest(fmt.Sprintln("sent", kind, year))
	return id
}

func people(told []events.Event) int {
	ids := records.IDs(told, func(e events.Event) int64 { return e.UserID })
	return len(slices.Compact(slices.Sorted(slices.Values(ids))))
}
