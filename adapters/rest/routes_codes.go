package rest

import (
	"net/http"

	"laurel/core"
	"laurel/core/accounts"
)

// codeRoutes give people the one-time codes with which they set a password.
func codeRoutes(s *core.Services) []*route {
	return []*route{
		invitationRoute(s),
		send(http.MethodPost, "/v1/password_resets", accounts.ForgetPassword, "Mail a link for a forgotten password; the answer is the same for any account",
			func(c *call, in accounts.ForgottenPassword) (none, error) {
				return none{}, s.Accounts.AskForPassword(c.ctx, in, c.trace.Client)
			}).answering(http.StatusAccepted),
		get("/v1/users/{user_id}/email_confirmation", accounts.ReadEmailStatus, "Get whether a user's address can be sent codes",
			func(c *call) (accounts.EmailStatus, error) { return s.Accounts.EmailStatus(c.ctx, c.actor, c.user()) }),
		act(http.MethodPost, "/v1/users/{user_id}/email_confirmation", accounts.ConfirmEmail, "Mail the link that confirms an address",
			func(c *call) (none, error) { return none{}, s.Accounts.AskToConfirmEmail(c.ctx, c.actor, c.user()) },
		).answering(http.StatusAccepted),
		send(http.MethodPut, "/v1/users/{user_id}/email_confirmation", accounts.ConfirmEmail, "Confirm an address with the token from that link",
			func(c *call, in accounts.EmailConfirmation) (accounts.EmailStatus, error) {
				return s.Accounts.ConfirmEmail(c.ctx, c.actor, c.user(), in)
			}),
	}
}

// invitationRoute answers with the codes as JSON or as a spreadsheet.
func invitationRoute(s *core.Services) *route {
	r := send(http.MethodPost, "/v1/invitations", accounts.ResetPassword, "Issue codes for all of a cohort or a class who have no password",
		func(c *call, in accounts.Invitation) ([]accounts.Code, error) {
			return s.Accounts.InviteAll(c.ctx, c.actor, in)
		},
	).answering(http.StatusCreated)
	serve := r.serve
	r.tabular = true
	r.serve = func(c *call) (reply, error) {
		result, err := serve(c)
		if err != nil || c.sheet == "" {
			return result, err
		}
		file, err := s.Accounts.CodeSheet(result.value.([]accounts.Code), c.sheet, c.site())
		c.w = createdFile{c.w}
		return reply{download: &file}, err
	}
	return r
}

// createdFile answers a download with 201, and keeps it out of every cache.
type createdFile struct{ http.ResponseWriter }

func (w createdFile) WriteHeader(status int) {
	if status == http.StatusOK {
		status = http.StatusCreated
	}
	w.Header().Set("Cache-Control", "no-store")
	w.ResponseWriter.WriteHeader(status)
}
