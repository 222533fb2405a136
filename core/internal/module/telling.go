package module

import (
	"laurel/core/access"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// Reminder returns an event for each thing of one kind that someone still owes
// in a year. It refuses an actor who may not see who owes it.
type Reminder func(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error)

// AddReminder adds a kind of reminder that the office can send. Call it only
// while services are being built.
func (e *Env) AddReminder(kind string, owed Reminder) {
	if e.Reminders == nil {
		e.Reminders = map[string]Reminder{}
	}
	e.Reminders[kind] = owed
}

// Watch returns the events that no step causes but the passing of time, such as
// a deadline that draws near. It is asked every minute and may give the same
// event for up to a month: the user hears once of each Kind, ID and Time.
type Watch func(tx *records.Tx) ([]events.Event, error)

// Warning is how long before a deadline people are warned of it.
const Warning = 3 * records.Day

// AddWatch adds a watch. Call it only while services are being built.
func (e *Env) AddWatch(watch Watch) {
	e.Watches = append(e.Watches, watch)
}
