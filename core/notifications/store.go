package notifications

import (
	"crypto/rand"
	"time"

	"laurel/core/accounts"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// bulkDelay is how long the mail of a bulk action waits for its next step.
const bulkDelay = 30 * time.Second

// addressed is a message with its reader.
type addressed struct {
	userID int64
	message
}

// gather makes one message of each user's events, in the order of their first.
func gather(told []events.Event) []addressed {
	var gathered []addressed
	place := map[int64]int{}
	for _, event := range told {
		at, begun := place[event.UserID]
		if !begun || event.Kind.Security {
			at, gathered = len(gathered), append(gathered, addressed{userID: event.UserID})
		}
		if !event.Kind.Security {
			place[event.UserID] = at
		}
		gathered[at].message = append(gathered[at].message, itemOf(event))
	}
	return gathered
}

// store adds a step's events to its commit.
func (s *Service) store(tx *records.Tx, told []events.Event) (err error) {
	gathered := gather(told)
	var contacts map[int64]accounts.Contact
	if s.SendsMail() {
		if contacts, err = accounts.Contacts(tx, records.IDs(gathered, func(a addressed) int64 { return a.userID })); err != nil {
			return err
		}
	}
	for _, a := range gathered {
		bulk := events.BulkOf(tx.Context())
		if a.kind().Security {
			bulk = nil
		}
		extended, err := extend(tx, bulk[a.userID], a.message)
		if err == nil && !extended {
			err = begin(tx, a, contacts[a.userID], bulk)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// begin stores a new message. Its inbox entry and its mail share an id, which
// spares the step a second sequence.
func begin(tx *records.Tx, a addressed, reader accounts.Contact, bulk events.Bulk) error {
	id, err := tx.NextID(inbox.Name)
	if err != nil {
		return err
	}
	if !a.kind().Secret {
		entry := notification{ID: id, UserID: a.userID, Kind: a.kind().Code, Events: a.message, CreatedAt: tx.Now, ExpiresAt: tx.Now.Add(inboxLifetime)}
		if err := inbox.Insert(tx, &entry); err != nil {
			return err
		}
	}
	m := mail{ID: id, UserID: a.userID, Events: a.message, Language: reader.Language, MessageID: rand.Text(), Confidential: a.kind().Confidential, CreatedAt: tx.Now}
	m.enqueue(tx.Now)
	if bulk != nil {
		bulk[a.userID], m.DueAt = id, tx.Now.Add(bulkDelay)
	}
	if _, obstacle := m.destination(reader); obstacle != "" {
		return nil
	}
	return outbox.Insert(tx, &m)
}

// extend adds to the message that an earlier step of a bulk action began, unless
// that has been read or is about to be mailed.
func extend(tx *records.Tx, id int64, more message) (bool, error) {
	if id == 0 {
		return false, nil
	}
	entry, found, err := inbox.Lookup(tx, id)
	if err != nil || !found || entry.Read {
		return false, err
	}
	m, mailed, err := outbox.Lookup(tx, id)
	if err != nil || (mailed && (m.Attempts > 0 || m.DueAt < tx.Now.Add(bulkDelay/3))) {
		return false, err
	}
	entry.Events = append(entry.Events, more...)
	if mailed {
		m.Events, m.DueAt = entry.Events, tx.Now.Add(bulkDelay)
		if err := outbox.Update(tx, &m); err != nil {
			return false, err
		}
	}
	return true, inbox.Update(tx, &entry)
}
