package web

import (
	"net/http"
	"strings"

	"laurel/adapters/internal/httpx"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/listing"
)

func filePages() module {
	return module{name: "files", routes: []route{
		{path: "/files", serve: uploadFile, data: true},
		{path: "/files/{id}", data: true, serve: func(c *call) error { return c.send(c.Files.Open(c.ctx, c.actor, files.AnyOwner, c.id("id"))) }},
		{path: "/files/{id}/preview", serve: sendPreview, data: true},
	}}
}

func sendPreview(c *call) error {
	file, err := c.Files.Describe(c.ctx, c.actor, files.AnyOwner, c.id("id"))
	if err != nil {
		return err
	}
	if strings.Contains(c.r.Header.Get("If-None-Match"), `"`+file.SHA256+`"`) {
		c.w.Header().Set("Cache-Control", "private, no-cache")
		c.w.WriteHeader(http.StatusNotModified)
		return nil
	}
	return c.send(c.Files.Preview(c.ctx, c.actor, file.ID))
}

func uploadFile(c *call) error {
	if c.r.Method != http.MethodPost || c.posted != nil {
		return c.redirect("/profile/files")
	}
	arriving, err := httpx.ReadUpload(c.w, c.r, c.Files.MaxBytes())
	if err != nil {
		return err
	}
	stored, err := c.Files.Upload(c.ctx, c.actor, c.actor.ID, arriving.Name, arriving)
	if err != nil {
		return err
	}
	return c.reply(stored)
}

// readUpload hands the file of a control named "file" to use.
func (c *call) readUpload(fileID int64, use func(content.Download) error) error {
	if fileID == 0 {
		return fault.ErrInvalid.Because("Choose a file.", "请选择文件。").On("file", fault.MissingAttribute)
	}
	file, err := c.Files.Open(c.ctx, c.actor, c.actor.ID, fileID)
	if err != nil {
		return err
	}
	defer file.Body.Close()
	return use(file)
}

// spendUpload is readUpload for a file that is of no more use afterwards.
func (c *call) spendUpload(fileID int64, use func(content.Download) error) error {
	err := c.readUpload(fileID, use)
	if err == nil {
		_ = c.Files.Delete(c.ctx, c.actor, c.actor.ID, fileID) // at worst it stays among the user's files
	}
	return err
}

func listOwnFiles(c *call) error {
	if c.pressed("delete") && c.succeeded(c.Files.Delete(c.ctx, c.actor, c.actor.ID, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The file is deleted.", "文件已删除。"))
	}
	view, err := exported(c, "files", func(q listing.Query) (listing.Page[files.File], error) {
		q.Sort = []string{"-id"}
		return c.Files.List(c.ctx, c.actor, c.actor.ID, q)
	}, c.search(c.t("File name", "文件名")))
	if err != nil {
		return err
	}
	return c.show(c.profilePage(), "files", view)
}
