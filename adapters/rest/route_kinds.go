package rest

import (
	"cmp"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/listing"
	"laurel/core/reports"
)

// act is a route that reads no JSON body.
func act[Out any](method, path string, action access.Action, summary string, handle func(*call) (Out, error)) *route {
	r := &route{method: method, path: path, action: action, summary: summary, status: http.StatusOK, out: typeOf[Out]()}
	if r.out == nil {
		r.status = http.StatusNoContent
	}
	r.serve = func(c *call) (reply, error) {
		value, err := handle(c)
		return reply{value: value}, err
	}
	return r
}

func get[Out any](path string, action access.Action, summary string, handle func(*call) (Out, error)) *route {
	return act(http.MethodGet, path, action, summary, handle)
}

func remove(path string, action access.Action, summary string, handle func(*call) error) *route {
	return act(http.MethodDelete, path, action, summary, func(c *call) (none, error) { return none{}, handle(c) })
}

func list[T any](path string, action access.Action, summary string, schema listing.Schema, handle func(*call, listing.Query) (listing.Page[T], error)) *route {
	r := &route{method: http.MethodGet, path: path, action: action, summary: summary, status: http.StatusOK, out: typeOf[T](), schema: &schema, tabular: true}
	r.serve = func(c *call) (reply, error) {
		page, err := handle(c, c.query)
		if c.paging.countOnly && c.sheet == "" {
			page.Items = nil
		}
		return reply{value: append([]T{}, page.Items...), total: page.Total}, err
	}
	return r
}

// merge is a route whose body is laid over values that the service supplies.
func merge[In, Out any](method, path string, action access.Action, summary string, handle func(*call, func(*In)) (Out, error)) *route {
	r := act(method, path, action, summary, func(c *call) (out Out, err error) {
		err = withBody(c, func(edit func(*In)) (err error) {
			out, err = handle(c, edit)
			return err
		})
		return out, err
	})
	r.in, r.partial = typeOf[In](), true
	return r
}

func update[In, Out any](path string, action access.Action, summary string, handle func(*call, func(*In)) (Out, error)) *route {
	return merge(http.MethodPut, path, action, summary, handle)
}

// send is a route whose body is a whole input.
func send[In, Out any](method, path string, action access.Action, summary string, handle func(*call, In) (Out, error)) *route {
	r := merge(method, path, action, summary, func(c *call, fill func(*In)) (Out, error) {
		var input In
		fill(&input)
		return handle(c, input)
	})
	r.partial = false
	return r
}

func create[In, Out any](path string, action access.Action, summary string, where func(Out) string, handle func(*call, In) (Out, error)) *route {
	return locating(send(http.MethodPost, path, action, summary, handle), where).answering(http.StatusCreated)
}

// createUnder is create for a resource whose Location depends on the request's path.
func createUnder[In, Out any](path string, action access.Action, summary string, where func(*call, Out) string, handle func(*call, In) (Out, error)) *route {
	return locatingUnder(send(http.MethodPost, path, action, summary, handle), where).answering(http.StatusCreated)
}

func download(path string, action access.Action, summary string, mediaTypes []string, handle func(*call) (content.Download, error)) *route {
	r := &route{method: http.MethodGet, path: path, action: action, summary: summary, status: http.StatusOK, downloads: mediaTypes}
	r.serve = func(c *call) (reply, error) {
		file, err := handle(c)
		return reply{download: &file}, err
	}
	return r
}

// spreadsheet is a route whose response is an XLSX, or a CSV if that is asked for.
func spreadsheet(path string, action access.Action, summary string, handle func(*call, reports.Format) (content.Download, error)) *route {
	r := download(path, action, summary, sheetTypes, func(c *call) (content.Download, error) { return handle(c, cmp.Or(c.sheet, reports.XLSX)) })
	r.tabular = true
	return r
}

// streamed is a route whose response is a ZIP that is made while it is sent.
func streamed(path string, action access.Action, summary string, handle func(*call) (content.Stream, error)) *route {
	return verbatim(path, action, summary, "application/zip", func(c *call) error {
		stream, err := handle(c)
		if err == nil {
			httpx.Send(c.w, c.r, stream)
		}
		return err
	})
}

// verbatim is a route whose handler writes the response itself, while it makes it.
func verbatim(path string, action access.Action, summary, mediaType string, write func(*call) error) *route {
	r := get(path, action, summary, func(c *call) (none, error) { return none{}, write(c) }).answering(http.StatusOK)
	r.downloads, r.live = []string{mediaType}, true
	return r
}

// upload is a route whose body is a file: the part "file" of a multipart form or,
// if the route lists further media types, the whole body.
func upload[Out any](method, path string, action access.Action, summary string, rawTypes []string, handle func(*call, httpx.Upload) (Out, error)) *route {
	r := act(method, path, action, summary, func(c *call) (out Out, err error) {
		file, err := c.upload()
		if err != nil {
			return out, err
		}
		return handle(c, file)
	})
	r.uploads = append([]string{"multipart/form-data"}, rawTypes...)
	return r
}

func errorOf[T any](_ T, err error) error { return err }
