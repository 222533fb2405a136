package notices

import (
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/ports"
)

const remedy = "Restore a backup, since Laurel never stores a notice so."

// noticesHold is the module.Invariant that each notice is whole, and that no
// objection was answered by someone whom it concerns.
func noticesHold(tx *records.Tx, report func(module.Breach)) error {
	if err := listsHaveNotices(tx, report); err != nil {
		return err
	}
	return notices.Each(tx, func(n notice) error {
		breach := func(problem string, args ...any) {
			report(module.Breach{
				Problem: fmt.Sprintf("notice %d (%s): %s", n.ID, n.Title, fmt.Sprintf(problem, args...)),
				Remedy:  remedy,
			})
		}
		l, _, err := lists.Lookup(tx, n.ID)
		if err != nil {
			return err
		}
		if l.ID == 0 || len(l.Entries) != n.EntryCount {
			breach("it was posted with %d entries, and its list is missing or has %d", n.EntryCount, len(l.Entries))
		}
		if n.Public != (n.Code != "") {
			breach("it must have a link if it is public, and only then")
		}
		correction, _, err := notices.First(tx, ports.Equal("corrects_id", n.ID))
		if err != nil {
			return err
		}
		if correction.ID != n.CorrectedByID {
			breach("it names %d as its correction, which is %d", n.CorrectedByID, correction.ID)
		}
		return objections.Each(tx, func(o objection) error {
			var problems fault.Problems
			switch l.checkEntry(&problems, o.Entry); {
			case len(problems) > 0:
				breach("objection %d is about an entry that it does not have", o.ID)
			case o.isAnswered() != (o.Reply != ""):
				breach("objection %d must have a reply if it is answered, and only then", o.ID)
			case o.isAnswered() && (o.AnsweredBy == o.UserID || l.has(o.AnsweredBy) || slices.Contains(o.NamedIDs, o.AnsweredBy)):
				breach("objection %d was answered by someone whom it concerns", o.ID)
			}
			return nil
		}, ports.Equal("notice_id", n.ID))
	})
}

func listsHaveNotices(tx *records.Tx, report func(module.Breach)) error {
	return lists.Each(tx, func(l list) error {
		_, found, err := notices.Lookup(tx, l.ID)
		if err == nil && !found {
			report(module.Breach{Problem: fmt.Sprintf("notice %d is missing, and its list of winners is there", l.ID), Remedy: remedy})
		}
		return err
	})
}
