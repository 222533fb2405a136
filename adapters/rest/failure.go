package rest

import (
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

// failure is the body of every response that is not a success.
type failure struct {
	Code        int       `json:"code" example:"1002" doc:"A stable number; the reference lists them."`
	Message     string    `json:"message" example:"Some attributes are not valid"`
	Description string    `json:"description" example:"name: is required"`
	Errors      []problem `json:"errors,omitempty" doc:"Every attribute that is wrong."`
}

type problem struct {
	Code      fault.ProblemCode `json:"code"`
	Attribute string            `json:"attribute" example:"name"`
	Row       int               `json:"row,omitempty" example:"-" doc:"The row of a spreadsheet."`
	Sheet     string            `json:"sheet,omitempty" example:"-" doc:"The row's sheet, in a file that has several."`
	Message   string            `json:"message" example:"is required"`
}

func (c *call) fail(err error) {
	c.trace.Err = err
	known, language := fault.From(err), httpx.Language(c.r)
	shown := failure{Code: known.Code.Number, Message: known.Code.Title.In(language), Description: known.Detail.In(language)}
	for _, p := range known.Problems {
		shown.Errors = append(shown.Errors, problem{Code: p.Code, Attribute: p.Attribute, Row: p.Row, Sheet: p.Sheet, Message: p.Message.In(language)})
	}

	status, header := httpx.Status(known.Code.Kind), c.w.Header()
	if known.Code.Kind == fault.Invalid && c.format.vendor {
		status = http.StatusUnprocessableEntity
	}
	if status == http.StatusUnauthorized {
		header.Set("WWW-Authenticate", `Bearer realm="laurel"`)
	}
	httpx.SetRetryAfter(header, known)
	header.Set("Content-Language", string(language))
	header.Set("Cache-Control", "no-store")

	// Neither can fail on strings and numbers.
	body, _ := encodeJSON(shown)
	if c.format.xml {
		body, _ = toXML(errorElement, body)
	}
	c.write(status, body)
}
