package web

import (
	"path"

	"laurel/adapters/internal/httpx"
	"laurel/core/content"
	"laurel/core/fault"
)

// send serves what a service opened, as in c.send(c.Files.Open(…)).
func (c *call) send(download content.Download, err error) error {
	if err != nil {
		return err
	}
	if err = httpx.Serve(c.w, c.r, download); err != nil {
		c.w.Header().Set("Content-Security-Policy", contentPolicy) // the error page is a page again
	}
	return err
}

// sendAs is send for a file whose name is English: see fileName.
func (c *call) sendAs(title string, download content.Download, err error) error {
	download.Name = c.fileName(download.Name, title)
	return c.send(download, err)
}

// streamAs is sendAs for a file that is made while it is sent.
func (c *call) streamAs(title string, stream content.Stream, err error) error {
	if err == nil {
		stream.Name = c.fileName(stream.Name, title)
		httpx.Send(c.w, c.r, stream)
	}
	return err
}

// fileName puts a title in the place of a service's name for a file, which is English,
// unless the reader's language is English too.
func (l locale) fileName(given, title string) string {
	if l.language == fault.English {
		return given
	}
	return content.SafeName(title + path.Ext(given))
}
