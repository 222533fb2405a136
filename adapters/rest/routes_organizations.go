package rest

import (
	"fmt"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/addon"
	"laurel/core/content"
	"laurel/core/listing"
	"laurel/core/organizations"
)

const organizationPath = "/v1/organizations/{organization_id}"

func organizationModule(s *core.Services) module {
	const member = organizationPath + "/members/{user_id}"
	service, id := s.Organizations, func(c *call) int64 { return c.id("organization_id") }
	return module{name: "Organizations", addon: addon.Tasks, routes: []*route{
		list("/v1/organizations", organizations.Read, "List organizations", organizations.OrganizationList,
			func(c *call, q listing.Query) (listing.Page[organizations.Organization], error) {
				return service.Organizations(c.ctx, c.actor, q)
			}),
		create("/v1/organizations", organizations.Create, "Found an organization",
			func(o organizations.Organization) string { return fmt.Sprintf("/v1/organizations/%d", o.ID) },
			func(c *call, in organizations.OrganizationInput) (organizations.Organization, error) {
				return service.Create(c.ctx, c.actor, in)
			}),
		get(organizationPath, organizations.Read, "Get an organization",
			func(c *call) (organizations.Organization, error) { return service.Organization(c.ctx, c.actor, id(c)) }),
		update(organizationPath, organizations.Update, "Edit an organization",
			func(c *call, edit func(*organizations.OrganizationInput)) (organizations.Organization, error) {
				return service.Update(c.ctx, c.actor, id(c), edit)
			}),
		remove(organizationPath, organizations.Delete, "Delete an organization that has no money and no open tasks",
			func(c *call) error { return service.Delete(c.ctx, c.actor, id(c)) }),

		download(organizationPath+"/photo", organizations.Read, "Get an organization's photo", photoTypes,
			func(c *call) (content.Download, error) { return service.Photo(c.ctx, c.actor, id(c)) }),
		upload(http.MethodPut, organizationPath+"/photo", organizations.Update, "Set an organization's photo", photoTypes,
			func(c *call, file httpx.Upload) (none, error) {
				return none{}, service.SetPhoto(c.ctx, c.actor, id(c), file)
			}),
		remove(organizationPath+"/photo", organizations.Update, "Remove an organization's photo",
			func(c *call) error { return service.DeletePhoto(c.ctx, c.actor, id(c)) }),

		list(organizationPath+"/members", organizations.Read, "List an organization's members", organizations.MembershipList,
			func(c *call, q listing.Query) (listing.Page[organizations.Membership], error) {
				return service.Members(c.ctx, c.actor, id(c), q)
			}),
		create(organizationPath+"/members", organizations.ManageMembers, "Add a member by email or phone",
			func(m organizations.Membership) string {
				return fmt.Sprintf("/v1/organizations/%d/members/%d", m.OrganizationID, m.UserID)
			},
			func(c *call, in organizations.NewMembership) (organizations.Membership, error) {
				return service.AddMember(c.ctx, c.actor, id(c), in)
			}),
		get(member, organizations.Read, "Get a member",
			func(c *call) (organizations.Membership, error) {
				return service.Member(c.ctx, c.actor, id(c), c.user())
			}),
		update(member, organizations.ManageMembers, "Change a member's status",
			func(c *call, edit func(*organizations.Promotion)) (organizations.Membership, error) {
				return service.UpdateMember(c.ctx, c.actor, id(c), c.user(), edit)
			}),
		remove(member, organizations.ManageMembers, "Remove a member; anyone but the creator may also leave",
			func(c *call) error { return service.RemoveMember(c.ctx, c.actor, id(c), c.user()) }),
		list("/v1/users/{user_id}/organizations", organizations.ListOwn, "List a user's organizations", organizations.AffiliationList,
			func(c *call, q listing.Query) (listing.Page[organizations.Affiliation], error) {
				return service.Affiliations(c.ctx, c.actor, c.user(), q)
			}),
	}}
}
