package rest

import (
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/listing"
)

// graduationOutcome is an accounts.BulkOutcome in the client's language.
type graduationOutcome struct {
	Updated int           `json:"updated" example:"412" doc:"How many students get another exit_time."`
	Skipped []skippedUser `json:"skipped,omitempty" example:"-" doc:"Those whom you may not edit."`
}

type skippedUser struct {
	UserID int64  `json:"user_id"`
	Reason string `json:"reason"`
}

func graduationRoutes(s *core.Services) []*route {
	const path = "/v1/cohorts/graduation"
	shown := func(c *call, outcome accounts.BulkOutcome) graduationOutcome {
		result := graduationOutcome{Updated: len(outcome.Changed)}
		for _, u := range outcome.Skipped {
			result.Skipped = append(result.Skipped, skippedUser{UserID: u.UserID, Reason: u.Reason.In(httpx.Language(c.r))})
		}
		return result
	}
	return []*route{
		send(http.MethodPost, path, accounts.UpdateRecord, "Mark a cohort's students as having left",
			func(c *call, in accounts.Graduation) (graduationOutcome, error) {
				outcome, err := s.Accounts.Graduate(c.ctx, c.actor, in)
				return shown(c, outcome), err
			}),
		act(http.MethodDelete, path, accounts.UpdateRecord, "Undo a cohort's graduation",
			func(c *call) (graduationOutcome, error) {
				outcome, err := s.Accounts.UndoGraduation(c.ctx, c.actor, accounts.Cohort{Group: c.parameter("group"), Type: accounts.UserType(c.parameter("type"))})
				return shown(c, outcome), err
			},
		).taking("group", listing.Text, "Required.").taking("type", listing.Text, "Required."),
	}
}
