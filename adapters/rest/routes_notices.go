package rest

import (
	"fmt"
	"net/http"

	"laurel/core"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/notices"
)

func noticeModule(s *core.Services) module {
	const notice, objection = "/v1/notices/{notice_id}", "/v1/notices/{notice_id}/objections/{objection_id}"
	service := s.Notices
	read := func(c *call) (notices.Notice, error) { return service.Notice(c.ctx, c.actor, c.id("notice_id")) }
	return module{
		name: "Notices and objections",
		routes: []*route{
			list("/v1/notices", notices.Read, "List the notices that are up, and for the office all", notices.NoticeList,
				func(c *call, q listing.Query) (listing.Page[notices.NoticeSummary], error) {
					return service.Notices(c.ctx, c.actor, q)
				}),
			create("/v1/notices", notices.Manage, "Post the winners of some honors and scholarships, or a correction",
				func(n notices.Notice) string { return fmt.Sprintf("/v1/notices/%d", n.ID) },
				func(c *call, in notices.NoticeInput) (notices.Notice, error) { return service.Post(c.ctx, c.actor, in) }),
			get(notice, notices.Read, "Get a notice with its entries", read),
			update(notice, notices.Manage, "Change a notice's title, remarks, end or link",
				func(c *call, edit func(*notices.NoticeInput)) (notices.Notice, error) {
					return service.Update(c.ctx, c.actor, c.id("notice_id"), edit)
				}),
			remove(notice, notices.Manage, "Delete a notice that has no objection or correction",
				func(c *call) error { return service.Delete(c.ctx, c.actor, c.id("notice_id")) }),
			list(notice+"/entries", notices.Read, "List or search a notice's entries", notices.EntryList,
				func(c *call, q listing.Query) (listing.Page[notices.NoticeEntry], error) {
					n, err := read(c)
					if err != nil {
						return listing.Page[notices.NoticeEntry]{}, err
					}
					return n.Search(q)
				}),
			paper(notice+"/notice.pdf", notices.Read, "Get a notice on the letterhead",
				func(c *call, language fault.Language) (content.Download, error) {
					return service.Print(c.ctx, c.actor, c.id("notice_id"), language)
				}),

			list(notice+"/objections", notices.ReadObjections, "List your own objections, and for the office those that do not concern you", notices.ObjectionList,
				func(c *call, q listing.Query) (listing.Page[notices.Objection], error) {
					return service.Objections(c.ctx, c.actor, c.id("notice_id"), q)
				}),
			create(notice+"/objections", notices.Object, "Object to a notice that is up",
				func(o notices.Objection) string { return fmt.Sprintf("/v1/notices/%d/objections/%d", o.NoticeID, o.ID) },
				func(c *call, in notices.ObjectionInput) (notices.Objection, error) {
					return service.Object(c.ctx, c.actor, c.id("notice_id"), in)
				}),
			get(objection, notices.ReadObjections, "Get an objection", func(c *call) (notices.Objection, error) {
				return service.Objection(c.ctx, c.actor, c.id("notice_id"), c.id("objection_id"))
			}),
			update(objection, notices.Answer, "Uphold or dismiss an objection",
				func(c *call, edit func(*notices.ObjectionVerdict)) (notices.Objection, error) {
					return service.Answer(c.ctx, c.actor, c.id("notice_id"), c.id("objection_id"), edit)
				}),
			act(http.MethodPost, objection+"/withdrawal", notices.Object, "Withdraw your own objection", func(c *call) (notices.Objection, error) {
				return service.Withdraw(c.ctx, c.actor, c.id("notice_id"), c.id("objection_id"))
			}),
		},
		embeds: []embed{embedding("user", func(o notices.Objection) int64 { return o.UserID }, s.Accounts.UsersByID)},
	}
}
