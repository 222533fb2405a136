package web

import (
	"net/http"
	"strings"

	"laurel/adapters/internal/httpx"
	"laurel/core/files"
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

func listOwnFiles(c *call) error {
	if c.pressed("delete") && c.succeeded(c.Files.Delete(c.ctx, c.actor, c.actor.ID, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The file is deleted.", "文件已删除。"))
	}
	view, err := exported(c, "files", sorted(fetcherOf(c, c.Files.List, c.actor.ID), "-id"), c.search(c.t("File name", "文件名")))
	if err != nil {
		return err
	}
	return c.show(profilePage(c), "files", view)
}
