package rest

import (
	"cmp"
	"fmt"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

func letterModule(s *core.Services) module {
	const template = "/v1/templates/{template_id}"
	service, pdf, zip := s.Letters, []string{"application/pdf"}, []string{"application/zip"}
	all := func(format letters.Format) func(*call) (content.Download, error) {
		return func(c *call) (content.Download, error) {
			return service.ScholarshipLetters(c.ctx, c.actor, c.id("scholar_id"), format)
		}
	}
	return module{name: "Printing", routes: []*route{
		download(awardPath+"/thankletter.pdf", scholarships.ReadLetter, "Print a thank-you letter", pdf,
			func(c *call) (content.Download, error) {
				return service.LetterPDF(c.ctx, c.actor, c.user(), c.id("scholar_id"))
			}),
		paper("/v1/users/{user_id}/honors/{honor_id}/application.pdf", letters.PrintApplication, "Print an application",
			func(c *call, language fault.Language) (content.Download, error) {
				return service.ApplicationAs(c.ctx, c.actor, c.user(), c.id("honor_id"), letters.SheetOptions{Language: language, Stock: c.flag("sheet")})
			}).taking("sheet", listing.Boolean, "Print the stock sheet for signing, whatever template the form has or lacks."),
		download("/v1/scholars/{scholar_id}/thankletters.pdf", letters.PrintMany, "Print a scholarship's letters as one file", pdf, all(letters.PDF)).
			refusing(http.StatusRequestEntityTooLarge),
		download("/v1/scholars/{scholar_id}/thankletters.zip", letters.PrintMany, "Print a scholarship's letters one by one, with a manifest", zip, all(letters.ZIP)).
			refusing(http.StatusRequestEntityTooLarge),

		list("/v1/templates", letters.ReadTemplates, "List templates", letters.TemplateList,
			func(c *call, q listing.Query) (listing.Page[letters.Template], error) {
				return service.Templates(c.ctx, c.actor, q)
			}),
		create("/v1/templates", letters.WriteTemplates, "Add a template that compiles",
			func(t letters.Template) string { return fmt.Sprintf("/v1/templates/%d", t.ID) },
			func(c *call, in letters.TemplateInput) (letters.Template, error) {
				return service.CreateTemplate(c.ctx, c.actor, in)
			}),
		get(template, letters.ReadTemplates, "Get a template",
			func(c *call) (letters.Template, error) { return service.Template(c.ctx, c.actor, c.id("template_id")) }),
		update(template, letters.WriteTemplates, "Edit a template",
			func(c *call, edit func(*letters.TemplateInput)) (letters.Template, error) {
				return service.UpdateTemplate(c.ctx, c.actor, c.id("template_id"), edit)
			}),
		remove(template, letters.WriteTemplates, "Delete a template that no form uses",
			func(c *call) error { return service.DeleteTemplate(c.ctx, c.actor, c.id("template_id")) }),
		download(template+"/preview.pdf", letters.ReadTemplates, "Print a made-up letter with a template", pdf,
			func(c *call) (content.Download, error) { return service.Preview(c.ctx, c.actor, c.id("template_id")) }),

		list("/v1/batches", letters.ReadBatch, "List your batches", letters.BatchList,
			func(c *call, q listing.Query) (listing.Page[letters.Batch], error) {
				page, err := service.Batches(c.ctx, c.actor, q)
				return listing.Map(page, func(b letters.Batch) letters.Batch { return b.In(httpx.Language(c.r)) }), err
			}),
		create("/v1/batches", letters.OrderBatch, "Order letters, applications or certificates (which needs export), or a ZIP of files that you may read",
			func(b letters.Batch) string { return fmt.Sprintf("/v1/batches/%d", b.ID) },
			func(c *call, in letters.Order) (letters.Batch, error) {
				in.Language = cmp.Or(in.Language, askedLanguage(c))
				return service.OrderBatch(c.ctx, c.actor, in)
			},
		).answering(http.StatusAccepted),
		get("/v1/batches/{batch_id}", letters.ReadBatch, "Get a batch's progress",
			func(c *call) (letters.Batch, error) {
				b, err := service.Batch(c.ctx, c.actor, c.id("batch_id"))
				return b.In(httpx.Language(c.r)), err
			}),
		remove("/v1/batches/{batch_id}", letters.DeleteBatch, "Delete a batch before it expires, or stop it",
			func(c *call) error { return service.DeleteBatch(c.ctx, c.actor, c.id("batch_id")) }),
		download("/v1/batches/{batch_id}/result", letters.ReadBatch, "Download a batch that is done", append(pdf, zip...),
			func(c *call) (content.Download, error) { return service.BatchResult(c.ctx, c.actor, c.id("batch_id")) }),
	}}
}
