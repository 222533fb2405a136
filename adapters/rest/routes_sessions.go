package rest

import (
	"net/http"

	"laurel/core"
	"laurel/core/accounts"
)

func sessionModule(s *core.Services) module {
	current := func(accounts.Session) string { return "/v1/sessions/current" }
	return module{name: "Signing in", routes: append([]*route{
		create("/v1/sessions", accounts.SignIn, "Sign in", current,
			func(c *call, in accounts.Credentials) (accounts.Session, error) {
				return s.Accounts.SignIn(c.ctx, in, c.trace.Client)
			}).refusing(http.StatusUnauthorized),
		get("/v1/sessions/current", accounts.SignOut, "Get the current session",
			func(c *call) (accounts.Session, error) { return s.Accounts.CurrentSession(c.ctx, c.actor) }),
		remove("/v1/sessions/current", accounts.SignOut, "Sign out",
			func(c *call) error { return s.Accounts.SignOut(c.ctx, c.actor) }),

		send(http.MethodPut, "/v1/users/{user_id}/password", accounts.ChangePassword, "Change a password and end the other sessions",
			func(c *call, in accounts.PasswordChange) (none, error) {
				return none{}, s.Accounts.ChangePassword(c.ctx, c.actor, c.user(), in)
			}),
		act(http.MethodPost, "/v1/users/{user_id}/password_resets", accounts.ResetPassword, "Issue a one-time code for a user",
			func(c *call) (accounts.Code, error) { return s.Accounts.ResetPassword(c.ctx, c.actor, c.user()) },
		).answering(http.StatusCreated),
		create("/v1/activations", accounts.Activate, "Set a password with a one-time code, and sign in", current,
			func(c *call, in accounts.Activation) (accounts.Session, error) { return s.Accounts.Activate(c.ctx, in) }),
		create("/v1/registrations", accounts.Register, "Sign up as a guest, where registration is open",
			func(session accounts.Session) string { return userPath(session.UserID) },
			func(c *call, in accounts.Registration) (accounts.Session, error) {
				return s.Accounts.Register(c.ctx, in, c.trace.Client)
			}).refusing(http.StatusForbidden),
	}, codeRoutes(s)...)}
}
