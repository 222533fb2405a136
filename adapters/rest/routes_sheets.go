package rest

import (
	"net/http"
	"strings"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/reports"
)

// imported is an accounts.Import in the client's language.
type imported struct {
	Created   int                       `json:"created"`
	Updated   int                       `json:"updated"`
	Unchanged int                       `json:"unchanged"`
	Warnings  []string                  `json:"warnings" example:"[\"The column “宿舍” is not imported.\"]"`
	Changes   []accounts.RowChange      `json:"changes,omitempty" doc:"From a dry run."`
	Columns   []accounts.ImportedColumn `json:"columns,omitempty"`
	Skipped   []skippedLine             `json:"skipped,omitempty" doc:"The rows that are not people: the first 1,000."`
}

type skippedLine struct {
	Sheet  string `json:"sheet,omitempty" example:"电31" doc:"Left out for CSV and HTML."`
	Row    int    `json:"row"`
	Reason string `json:"reason" example:"It is a total or an average."`
}

const encodingDoc = "That of a text file, such as Big5, where it cannot be told from the text."

// rosterTypes are for the reference: the format is told from the content.
var rosterTypes = append([]string{"application/vnd.ms-excel", "application/vnd.oasis.opendocument.spreadsheet"}, sheetTypes...)

func sheetModule(s *core.Services) module {
	report := spreadsheet("/v1/reports/awards", reports.ReadReports, "Get a year's awards, with totals by cohort and scholarship",
		func(c *call, format reports.Format) (content.Download, error) {
			return s.Reports.Awards(c.ctx, c.actor, c.parameter("year"), format)
		},
	).taking("year", listing.Text, "Required.")
	template := spreadsheet("/v1/users/imports/template", accounts.ImportUsers, "Get an empty roster to fill in",
		func(c *call, format reports.Format) (content.Download, error) {
			return s.Accounts.RosterTemplate(c.ctx, c.actor, format, httpx.Language(c.r))
		})
	return module{name: "Spreadsheets", routes: []*route{
		upload(http.MethodPost, "/v1/users/imports", accounts.ImportUsers, "Create and update users from a spreadsheet", rosterTypes, importUsers).
			taking("columns", listing.Text, "The attributes of a sheet with no header, separated by commas; - skips one.").
			takingMany("map", "HEADER:attribute says what a column gives, and #3 as the header is the third. The attribute can also be - to ignore it, or new_text or new_number to make a field.").
			taking("remember", listing.Boolean, "Keeps map for the next file with this header, and uses what was kept, as the page does.").
			taking("sheet", listing.Text, "A sheet's name, or all. By default the first that holds a roster.").
			taking("encoding", listing.Text, encodingDoc).
			taking("header_row", listing.Integer, "The header's row, where it is not found.").
			taking("group", listing.Text, "For new users whose rows give none.").
			taking("type", listing.Text, "For new users whose rows give none.").
			taking("dry_run", listing.Boolean, "Lists the changes and makes none."),
		template,
		report,
	}}
}

func importUsers(c *call, file httpx.Upload) (imported, error) {
	options, err := importOptions(c)
	if err != nil {
		return imported{}, err
	}
	result, err := c.server.services.Accounts.Import(c.ctx, c.actor, file, options)
	shown := imported{Created: result.Created, Updated: result.Updated, Unchanged: result.Unchanged, Warnings: []string{}, Changes: result.Changes, Columns: result.Columns}
	for _, warning := range result.Warnings {
		shown.Warnings = append(shown.Warnings, warning.In(httpx.Language(c.r)))
	}
	for _, row := range result.Skipped {
		shown.Skipped = append(shown.Skipped, skippedLine{Sheet: row.Sheet, Row: row.Row, Reason: row.Reason.In(httpx.Language(c.r))})
	}
	return shown, err
}

func importOptions(c *call) (accounts.ImportOptions, error) {
	options := accounts.ImportOptions{
		Cohort: accounts.Cohort{Group: c.parameter("group"), Type: accounts.UserType(c.parameter("type"))},
		Sheet:  c.parameter("sheet"), Encoding: c.parameter("encoding"), HeaderRow: int(c.integerParameter("header_row")),
		DryRun: c.flag("dry_run"), Remember: c.flag("remember"),
	}
	if names := c.parameter("columns"); names != "" {
		options.Columns = strings.Split(names, ",")
	}
	var problems fault.Problems
	for _, pair := range c.values["map"] {
		// A header may hold a colon, and an attribute cannot.
		if colon := strings.LastIndex(pair, ":"); colon > 0 {
			options.Map = append(options.Map, accounts.ColumnChoice{Column: pair[:colon], Attribute: pair[colon+1:]})
		} else {
			problems.Invalid("map", "must be HEADER:attribute, not %q", "必须是“表头:属性”的形式，而不是 %q", fault.Excerpt(pair))
		}
	}
	return options, problems.As(fault.ErrBadQuery)
}
