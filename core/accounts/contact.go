package accounts

import (
	"encoding/json"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// Contact is how a user is reached.
type Contact struct {
	Name, Email string
	Language    fault.Language
	MailOff     bool
	// Enabled is true for an account that can sign in.
	Enabled bool
}

// Contacts returns the contacts of those users that exist to another module.
func Contacts(tx *records.Tx, ids []int64) (map[int64]Contact, error) {
	var found []user
	var err error
	if len(ids) == 1 { // the step has most likely read this one, which spares a query
		u, exists, failure := users.Lookup(tx, ids[0])
		if err = failure; exists {
			found = []user{u}
		}
	} else {
		found, err = users.All(tx, ports.In("id", ids))
	}
	if err != nil {
		return nil, err
	}
	book, err := rolesOf(tx, found...)
	contacts := make(map[int64]Contact, len(found))
	for _, u := range found {
		contacts[u.ID] = Contact{Name: u.Name, Email: u.Email, Language: u.Language, MailOff: u.MailOff, Enabled: book.actor(u).Holds(access.Login)}
	}
	return contacts, err
}

// trustedAddresses reports, by user, whether their address may be sent a code.
//
// It may if its owner confirmed it, or if the office gave it. For a user who holds
// more than login, whoever gave it must hold as much: otherwise an address put in
// before a promotion would be a way to gain permissions.
func trustedAddresses(tx *records.Tx, owners ...user) (map[int64]bool, error) {
	giverIDs, err := addressGivers(tx, owners)
	if err != nil {
		return nil, err
	}
	givers, err := users.All(tx, ports.In("id", slices.Compact(slices.Sorted(maps.Values(giverIDs)))))
	if err != nil {
		return nil, err
	}
	book, err := rolesOf(tx, slices.Concat(owners, givers)...)
	rights := map[int64]access.Actor{0: access.Operator()}
	for _, giver := range givers {
		rights[giver.ID] = book.rights(giver)
	}
	plain := access.Actor{Permissions: []access.Permission{access.Login}}
	trusted := map[int64]bool{}
	for _, u := range owners {
		giverID, known := giverIDs[u.ID]
		given := known && giverID != u.ID && (plain.Covers(book.rights(u)) || rights[giverID].Covers(book.rights(u)))
		trusted[u.ID] = u.Email != "" && (given || u.Email == u.ConfirmedEmail)
	}
	return trusted, err
}

// addressGivers returns who wrote each user's present address. It asks the audit
// trail, which knows that for every way of writing one and for data of any age.
func addressGivers(tx *records.Tx, owners []user) (map[int64]int64, error) {
	addresses := map[int64]string{}
	for _, u := range owners {
		addresses[u.ID] = u.Email
	}
	latest, givers := map[int64]records.AuditEntry{}, map[int64]int64{}
	return givers, records.AuditTrail.Each(tx, func(change records.AuditEntry) error {
		var after struct {
			Email string `json:"email"`
		}
		id := change.ResourceID
		if json.Unmarshal(change.After, &after) == nil && after.Email != "" && after.Email == addresses[id] && change.Time >= latest[id].Time {
			latest[id], givers[id] = change, change.ActorID
		}
		return nil
	}, ports.Equal("resource", Collection), ports.In("resource_id", slices.Collect(maps.Keys(addresses))))
}
