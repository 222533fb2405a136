package rest

import (
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/content"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scholarships"
	"laurel/core/years"
)

func yearModule(s *core.Services) module {
	const year = "/v1/years/{year}"
	sheet := spreadsheet(year+"/scholars/sheet", reports.ExportLists, "Get a year's scholarships as a sheet to edit and import",
		func(c *call, format reports.Format) (content.Download, error) {
			return s.Years.Sheet(c.ctx, c.actor, c.word("year"), nil, format, httpx.Language(c.r))
		})
	return module{name: "The year", routes: []*route{
		list("/v1/years", years.ReadYears, "List the years that have honors or scholarships", years.YearList,
			func(c *call, q listing.Query) (listing.Page[years.YearSummary], error) {
				return s.Years.Years(c.ctx, c.actor, q)
			}),
		get(year, years.ReadYears, "Say where each honor and scholarship stands, and what it waits for", func(c *call) (years.Year, error) {
			return s.Years.Year(c.ctx, c.actor, c.word("year"), httpx.Language(c.r))
		}),
		send(http.MethodPost, year+"/copy", years.CopyYears, "Make a year's honors and scholarships again in another",
			func(c *call, in years.YearCopy) (years.CopiedYear, error) {
				return s.Years.Copy(c.ctx, c.actor, c.word("year"), in, httpx.Language(c.r))
			}),
		send(http.MethodPost, year+"/actions", years.ActOnHonors, "Close, share out, decide, publish, reschedule or delete many honors",
			func(c *call, in years.YearAction) ([]years.HonorOutcome, error) {
				return s.Years.Act(c.ctx, c.actor, c.word("year"), in, httpx.Language(c.r))
			}),
		send(http.MethodPost, year+"/scholars/actions", scholarships.WriteScholarships, "Set the letters' deadline of many scholarships, or delete them, all or none",
			func(c *call, in years.ScholarshipsChange) ([]scholarships.Scholarship, error) {
				return s.Years.ChangeScholarships(c.ctx, c.actor, c.word("year"), in)
			}),
		sheet,
		upload(http.MethodPost, "/v1/scholars/imports", scholarships.WriteScholarships, "Create and update scholarships from a spreadsheet, all or none", rosterTypes,
			func(c *call, file httpx.Upload) (years.ScholarshipImport, error) {
				options := years.ImportOptions{
					Year: c.parameter("year"), FormID: c.integerParameter("form_id"), Encoding: c.parameter("encoding"), Token: c.parameter("token"), Language: httpx.Language(c.r), DryRun: c.flag("dry_run"),
				}
				return s.Years.Import(c.ctx, c.actor, file, options)
			}).
			taking("year", listing.Text, "For the rows that give none.").
			taking("form_id", listing.Integer, "The form of the letter, for new scholarships whose rows name none. If there is only one, that is taken.").
			taking("encoding", listing.Text, encodingDoc).
			taking("token", listing.Text, "That of a dry run, to do just what it showed, or nothing.").
			taking("dry_run", listing.Boolean, "Lists the changes and makes none."),
	}}
}
