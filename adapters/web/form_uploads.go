package web

import (
	"strings"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
)

// uploads is several files of the user's, which a script stores as they are chosen.
// Its one input lists their ids, so drafts and revisions treat it as any text.
func uploads(f *fields, name, label string, fileIDs *[]int64, most int64) *control {
	k := f.bind("uploads", name, label, strings.Join(collect(*fileIDs, digits), ","), func(k *control) {
		// One more than can be right, for the service to refuse.
		sent := strings.FieldsFunc(k.Value, func(r rune) bool { return r == ',' })
		*fileIDs = collect(sent[:min(len(sent), forms.MaxFiles+1)], parseID)
	}).wide()
	k.MaxBytes, k.MaxFiles = f.c.Files.MaxBytes(), most
	for _, id := range *fileIDs {
		file := f.file(id)
		if file.ID == 0 { // listed all the same, so that it can be removed
			file = files.File{ID: id, Name: f.c.t("A deleted file", "已删除的文件")}
		}
		k.Files = append(k.Files, shownFile{file})
	}
	return k
}

// shownFile is a file that a page shows in place, if it can.
type shownFile struct{ files.File }

// Picture is the address at which a browser can show the file as a picture, or "".
func (f shownFile) Picture() string {
	switch f.ContentType {
	case "image/jpeg", "image/png", "image/webp", "image/gif":
		return at("files", f.ID)
	case "image/heic":
		return at("files", f.ID, "preview")
	}
	return ""
}

// IsPDF reports whether the file can be shown in a frame.
func (f shownFile) IsPDF() bool { return f.ContentType == "application/pdf" }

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

// consumeUpload is readUpload for a file that is of no more use afterwards.
func (c *call) consumeUpload(fileID int64, use func(content.Download) error) error {
	err := c.readUpload(fileID, use)
	if err == nil {
		_ = c.Files.Delete(c.ctx, c.actor, c.actor.ID, fileID) // at worst it stays among the user's files
	}
	return err
}

func shownFiles(c *call, ids []int64) (shown []shownFile, _ error) {
	for _, id := range ids {
		file, err := c.Files.Describe(c.ctx, c.actor, files.AnyOwner, id)
		if err != nil {
			return nil, err
		}
		shown = append(shown, shownFile{file})
	}
	return shown, nil
}
