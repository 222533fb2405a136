package rest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"laurel/adapters/internal/attribute"
	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
	"laurel/core/request"
	"laurel/core/scalar"
)

const (
	maxJSONBytes = 1 << 20
	maxJSONDepth = 32
	// maxElements is above the limit of any list in an input.
	maxElements = 10_000
)

var errDryRun = errors.New("rest: the change was only a dry run")

// withBody calls handle with a function that lays the request's JSON over an In.
//
// If some attributes cannot be decoded, handle still runs, but as a dry run
// that commits nothing. That way the answer lists the service's objections too,
// and a caller who is not allowed at all is told so first.
func withBody[In any](c *call, handle func(edit func(*In)) error) error {
	body, err := c.readJSON()
	if err != nil {
		return err
	}
	decode := func(target *In) *decoder {
		d := &decoder{readOnly: c.isShown}
		d.decode(body, reflect.ValueOf(target).Elem(), "")
		return d
	}
	edit := func(target *In) { decode(target) }
	trial := decode(new(In))
	c.checkOwnID(&trial.problems, body)
	if len(trial.problems) == 0 {
		if c.terms.Once != nil {
			c.terms.Once.Secret = trial.secret
			c.digest.Write(body)
		}
		return handle(edit)
	}

	c.ctx = request.With(c.ctx, request.Terms{Check: func(context.Context) error { return errDryRun }})
	problems := trial.problems
	if err := handle(edit); err != nil {
		switch objection := fault.From(err); {
		case objection.Code == fault.ErrInvalid:
			more := slices.DeleteFunc(objection.Problems, func(p fault.Problem) bool { return trial.covers(p.Attribute) })
			problems = slices.Concat(problems, more)
		case objection.Code == fault.ErrForbidden && objection.Problems == nil, objection.Code == fault.ErrNotFound:
			return err
		}
	}
	return problems.Err()
}

func (c *call) checkOwnID(p *fault.Problems, body []byte) {
	var sent map[string]json.RawMessage
	if c.route.ownID == "" || json.Unmarshal(body, &sent) != nil {
		return
	}
	want := c.id(c.route.ownID)
	for _, name := range []string{"id", c.route.ownID} {
		if raw := string(sent[name]); raw != "" && raw != "null" {
			if id, _ := scalar.ParseInteger(strings.Trim(raw, `"`)); id != want {
				p.Add(fault.Custom, name, "differs from the path's, which is %d", "与路径中的编号 %d 不一致", want)
			}
		}
	}
}

// isShown reports whether the route answers with an attribute of this name.
func (c *call) isShown(name string) bool {
	out := c.route.out
	return out != nil && out.Kind() == reflect.Struct && (attribute.Has(out, name) || c.server.embedNamed(out, name) != nil)
}

// readJSON returns a body that is a well-formed JSON object.
func (c *call) readJSON() ([]byte, error) {
	if given := c.r.Header.Get("Content-Type"); given != "" && c.r.ContentLength != 0 {
		mediaType, _, _ := mime.ParseMediaType(given) // a broken type is not JSON either
		if mediaType != "application/json" && !strings.HasSuffix(mediaType, "+json") {
			return nil, fault.ErrWrongType.Because("Send the body as Content-Type: application/json, not %s.",
				"请求内容的 Content-Type 必须是 application/json，而不是 %s。", fault.Excerpt(given))
		}
	}
	body, err := httpx.ReadBody(c.w, c.r, maxJSONBytes)
	if err != nil {
		return nil, err
	}
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	if len(body) == 0 && c.route.takesEmptyBody() {
		return []byte("{}"), nil
	}
	return body, requireObject(body)
}

func requireObject(body []byte) error {
	switch {
	case len(body) == 0:
		return fault.ErrMalformed.Because("The body is empty, and must be a JSON object.", "请求内容为空，应为 JSON 对象。")
	case !utf8.Valid(body) || bytes.IndexByte(body, 0) >= 0:
		return fault.ErrMalformed.Because("The body is not UTF-8. Save the JSON as UTF-8 and send it again.", "请求内容不是 UTF-8 编码，请以 UTF-8 保存后重新发送。")
	}
	if err := requireWithinLimits(body); err != nil {
		return err
	}
	if !json.Valid(body) {
		cause := json.Unmarshal(body, new(json.RawMessage))
		if syntax, ok := errors.AsType[*json.SyntaxError](cause); ok {
			cause = fmt.Errorf("%w (byte %d)", syntax, syntax.Offset)
		}
		return fault.ErrMalformed.Because("The body is not valid JSON: %v.", "请求内容不是有效的 JSON：%v。", cause)
	}
	if body[0] != '{' {
		return fault.ErrMalformed.Because("The body must be a JSON object, not %s.", "请求内容必须是 JSON 对象，而不是%s。", describeJSON(body))
	}
	return nil
}

// requireWithinLimits refuses JSON that is too deep or too wide, before parsing it takes memory.
func requireWithinLimits(body []byte) error {
	var commas [maxJSONDepth + 1]int
	level, quoted := 0, false
	for i := 0; i < len(body); i++ {
		switch b := body[i]; {
		case b == '"':
			quoted = !quoted
		case b == '\\':
			i++
		case quoted:
		case b == '{' || b == '[':
			if level++; level > maxJSONDepth {
				return fault.ErrMalformed.Because("The JSON is nested more than %d deep.", "JSON 嵌套超过了 %d 层。", maxJSONDepth)
			}
			commas[level] = 0
		case b == '}' || b == ']':
			level = max(0, level-1)
		case b == ',':
			if commas[level]++; commas[level] == maxElements {
				return fault.ErrMalformed.Because("An array or object has more than %d entries (byte %d).", "数组或对象超过了 %d 项（第 %d 字节）。", maxElements, i)
			}
		}
	}
	return nil
}

func (c *call) upload() (httpx.Upload, error) {
	if len(c.route.uploads) == 1 && !httpx.IsMultipart(c.r) {
		return httpx.Upload{}, fault.ErrWrongType.Because(`Send the file as multipart/form-data, in a part named "file".`,
			"请以 multipart/form-data 格式上传，文件放在名为 file 的部分中。")
	}
	file, err := httpx.ReadUpload(c.w, c.r, c.server.services.Files.MaxBytes())
	if err == nil && c.digest != nil {
		c.digest.Write([]byte(file.Name + "\n"))
		file.Reader = io.TeeReader(file.Reader, c.digest)
	}
	return file, err
}
