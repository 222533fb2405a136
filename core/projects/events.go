package projects

import (
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

var addedToTeam = events.Define(events.Kind{
	Code: "team_joined", Link: "/teams/{id}",
	Subject: fault.Text{EN: "You were added to the team {name}", ZH: "您已被加入团队“{name}”"},
	Body:    fault.Text{EN: "You are now a member of the team {name}.", ZH: "您现在是团队“{name}”的成员。"},
})

// welcome tells those who have just joined a team, unless they did it themselves.
func (t team) welcome(tx *records.Tx, actor access.Actor, newcomers ...int64) {
	for _, id := range newcomers {
		if id != actor.ID {
			tx.Tell(id, addedToTeam, events.Facts{ID: t.ID, Name: t.Title})
		}
	}
}
