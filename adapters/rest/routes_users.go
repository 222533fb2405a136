package rest

import (
	"fmt"
	"net/http"
	"slices"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/forms"
	"laurel/core/listing"
)

var photoTypes = []string{"image/jpeg", "image/png", "image/webp"}

func userPath(id int64) string { return fmt.Sprintf("/v1/users/%d", id) }

func userModule(s *core.Services) module {
	return module{name: "Users", routes: slices.Concat([]*route{
		list("/v1/users", accounts.ListUsers, "List users", accounts.UserList,
			func(c *call, q listing.Query) (listing.Page[accounts.User], error) {
				return s.Accounts.Users(c.ctx, c.actor, q)
			}),
		create("/v1/users", accounts.CreateUser, "Create a user",
			func(u accounts.User) string { return userPath(u.ID) },
			func(c *call, in accounts.NewUser) (accounts.User, error) {
				return s.Accounts.CreateUser(c.ctx, c.actor, in)
			}),
		get("/v1/users/{user_id}", accounts.ReadUser, "Get a user",
			func(c *call) (accounts.User, error) { return s.Accounts.User(c.ctx, c.actor, c.user()) }),
		update("/v1/users/{user_id}", accounts.UpdateUser, "Edit a user",
			func(c *call, edit func(*accounts.UserInput)) (accounts.User, error) {
				return s.Accounts.UpdateUser(c.ctx, c.actor, c.user(), edit)
			}),
		remove("/v1/users/{user_id}", accounts.DeleteUser, "Delete a user",
			func(c *call) error { return s.Accounts.DeleteUser(c.ctx, c.actor, c.user()) }),
		list("/v1/cohorts", accounts.ListCohorts, "List the cohorts that have students", accounts.CohortList,
			func(c *call, q listing.Query) (listing.Page[accounts.CohortSize], error) {
				return s.Accounts.Cohorts(c.ctx, c.actor, q)
			}),

		get("/v1/users/{user_id}/storage", accounts.ReadUser, "Get how much of their quota a user has used, and on what",
			func(c *call) (accounts.Storage, error) { return s.Accounts.Storage(c.ctx, c.actor, c.user()) }),
		remove("/v1/users/{user_id}/drafts", forms.DeleteFill, "Delete all that a user has typed into pages and not sent",
			func(c *call) error { return s.Forms.DeleteDrafts(c.ctx, c.actor, c.user()) }),

		download("/v1/users/{user_id}/photo", accounts.ReadPhoto, "Get a user's photo", photoTypes,
			func(c *call) (content.Download, error) { return s.Accounts.Photo(c.ctx, c.actor, c.user()) }),
		upload(http.MethodPut, "/v1/users/{user_id}/photo", accounts.UpdatePhoto, "Set a user's photo", photoTypes,
			func(c *call, file httpx.Upload) (none, error) {
				return none{}, s.Accounts.SetPhoto(c.ctx, c.actor, c.user(), file)
			}),
		remove("/v1/users/{user_id}/photo", accounts.DeletePhoto, "Remove a user's photo",
			func(c *call) error { return s.Accounts.DeletePhoto(c.ctx, c.actor, c.user()) }),
	}, graduationRoutes(s))}
}
