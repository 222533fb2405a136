package web

import (
	"strings"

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
