package httpx

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"

	"laurel/core/fault"
)

// multipartSlack is room for the framing and small fields around a file.
const multipartSlack = 64 << 10

// Upload is a file that is still arriving. Errors in reading it are the client's.
type Upload struct {
	Name string
	io.Reader
}

// IsMultipart reports whether a request's body is a form with files.
func IsMultipart(r *http.Request) bool {
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")) // a broken type is no form
	return mediaType == "multipart/form-data"
}

// ReadUpload streams the part "file" of a multipart body, or any other body as
// a whole. The receiver enforces the exact limit on the file.
func ReadUpload(w http.ResponseWriter, r *http.Request, limit int64) (Upload, error) {
	if r.ContentLength > limit+multipartSlack {
		return Upload{}, bodyTooLarge(limit)
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit+multipartSlack)
	if !IsMultipart(r) {
		return Upload{Reader: clientReader{r.Body}}, nil
	}
	parts, err := r.MultipartReader()
	if err != nil {
		return Upload{}, bodyError(err)
	}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return Upload{}, fault.ErrInvalid.Because(`The form has no part named "file".`, "表单中没有名为 file 的部分。").On("file", fault.MissingAttribute)
		}
		if err != nil {
			return Upload{}, bodyError(err)
		}
		if part.FormName() == "file" {
			return Upload{Name: part.FileName(), Reader: clientReader{&onlyFile{part: part, rest: parts}}}, nil
		}
	}
}

type clientReader struct{ io.Reader }

func (r clientReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if _, worded := errors.AsType[*fault.Error](err); err != nil && !errors.Is(err, io.EOF) && !worded {
		err = bodyError(err)
	}
	return n, err
}

// onlyFile fails at the end of a file if another follows, which would be lost.
type onlyFile struct {
	part io.Reader
	rest *multipart.Reader
	end  error
}

func (f *onlyFile) Read(p []byte) (n int, err error) {
	if f.end != nil {
		return 0, f.end
	}
	if n, err = f.part.Read(p); !errors.Is(err, io.EOF) {
		return n, err
	}
	for f.end == nil {
		var next *multipart.Part
		if next, f.end = f.rest.NextPart(); f.end == nil && next.FormName() == "file" {
			f.end = fault.ErrInvalid.Because("Send one file at a time.", "每次只能上传一个文件。").On("file", fault.Custom)
		}
	}
	if errors.Is(f.end, io.EOF) {
		f.end = io.EOF // readers compare with it, and NextPart may wrap it
	}
	return n, f.end
}
