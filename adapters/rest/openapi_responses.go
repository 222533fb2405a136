package rest

import (
	"maps"
	"net/http"
	"reflect"
	"strconv"
	"strings"
)

var refusalMeanings = map[int]string{
	http.StatusBadRequest:                   "The request is malformed, or some of its attributes or parameters are not valid.",
	http.StatusUnauthorized:                 "The caller is not signed in, or the sign-in failed.",
	http.StatusForbidden:                    "The caller may not do this.",
	http.StatusNotFound:                     "There is no such resource.",
	http.StatusNotAcceptable:                "Accept allows none of the media types.",
	http.StatusRequestTimeout:               "The body arrived too slowly.",
	http.StatusConflict:                     "The request clashes with the present state.",
	http.StatusPreconditionFailed:           "If-Match or If-None-Match failed.",
	http.StatusRequestEntityTooLarge:        "The body, or the answer that is asked for, is too large.",
	http.StatusUnsupportedMediaType:         "The body is of the wrong type.",
	http.StatusRequestedRangeNotSatisfiable: "The Range is not within the file.",
	http.StatusUnprocessableEntity:          "Some attributes are not valid, and Accept names the vendor media type.",
	http.StatusTooManyRequests:              "There were too many requests.",
	http.StatusInternalServerError:          "Laurel has a fault. X-Request-Id finds it in the log.",
	http.StatusServiceUnavailable:           "A back end is down, or a queue is full.",
}

func refusalName(status int) string { return strings.ReplaceAll(http.StatusText(status), " ", "") }

// refusalResponses are the components to which operations refer.
func refusalResponses(types *schemas) map[string]apiResponse {
	content := represented(types, reflect.TypeFor[failure]())
	all := map[string]apiResponse{"Failure": {Description: "A refusal or a failure. /docs lists the codes.", Content: content}}
	for status, meaning := range refusalMeanings {
		refusal := apiResponse{Description: meaning, Content: content, Headers: apiHeaders{}}
		switch status {
		case http.StatusUnauthorized:
			refusal.Headers.add("WWW-Authenticate", true, "The scheme, which is Bearer.")
		case http.StatusTooManyRequests, http.StatusServiceUnavailable:
			refusal.Headers.add("Retry-After", false, "The seconds to wait.")
		}
		all[refusalName(status)] = refusal
	}
	return all
}

func (s *server) responses(types *schemas, r *route) map[string]apiResponse {
	success := apiResponse{Description: http.StatusText(r.status), Headers: successHeaders(r)}
	files := fileContent(types, r.downloads)
	if success.Content = files; r.out != nil {
		success.Content = represented(types, r.answer())
		if r.tabular {
			// A sheet has the same rows, and a second schema would blur a generated client's type.
			for _, mediaType := range sheetTypes {
				files[mediaType] = apiMedia{Schema: types.body(r.answer(), shown)}
			}
			maps.Copy(success.Content, files)
		}
	}

	all := map[string]apiResponse{strconv.Itoa(r.status): success}
	if r.dryRuns {
		dry := apiResponse{Description: "A dry run, which creates nothing.", Headers: successHeaders(r), Content: success.Content}
		delete(dry.Headers, "Location")
		all["200"] = dry
	}
	if r.method == http.MethodGet && r.hasETag() {
		unchanged := apiResponse{Description: "If-None-Match names the present version.", Headers: apiHeaders{}}
		unchanged.Headers.add("ETag", false, "The present version.")
		all["304"] = unchanged
	}
	if r.takesRange() {
		part := apiResponse{Description: "The requested Range of the file.", Headers: successHeaders(r), Content: files}
		part.Headers.add("Content-Range", false, "Which bytes these are.")
		all["206"] = part
	}
	for _, status := range s.refusalsOf(r) {
		all[strconv.Itoa(status)] = apiResponse{Ref: "#/components/responses/" + refusalName(status)}
	}
	return all
}

func successHeaders(r *route) apiHeaders {
	headers := apiHeaders{}
	if r.hasETag() {
		headers.add("ETag", r.out != nil && !r.tabular, "The version, for If-Match and If-None-Match.")
	}
	if r.located {
		headers.add("Location", true, "Where the new resource is.")
	}
	if r.method == http.MethodPost {
		headers.add("Idempotency-Replayed", false, "true if this is the result of an earlier request with the same Idempotency-Key.")
	}
	if r.schema != nil {
		headers.add("Link", false, "The next, prev, first and last pages.")
		headers.add("X-Total-Count", false, "The matches on all pages, with count=true.")
	}
	if !r.plain && (r.downloads != nil || r.tabular) {
		headers.add("Content-Disposition", false, "The name of the file.")
	}
	if r.downloads != nil && r.takesRange() {
		headers.add("Laurel-Warning", false, "What could not be printed, such as a character that no font has.")
	}
	return headers
}

func (h apiHeaders) add(name string, always bool, description string) {
	h[name] = apiParameter{Schema: textSchema(""), Required: always, Description: description}
}

// answer is the type of the response's body.
func (r *route) answer() reflect.Type {
	if r.schema != nil {
		return reflect.SliceOf(r.out)
	}
	return r.out
}

func represented(types *schemas, t reflect.Type) apiContent {
	content := apiContent{}
	for i, f := range formats {
		way := shown
		if f.xml {
			way = shownAsXML
		}
		media := apiMedia{Schema: types.body(t, way)}
		if i == 0 {
			media.Example = exampleOf(t, "", shown)
		}
		content[f.mediaType] = media
	}
	return content
}

func fileContent(types *schemas, mediaTypes []string) apiContent {
	content := apiContent{}
	for _, mediaType := range mediaTypes {
		content[mediaType] = apiMedia{Schema: types.file(mediaType)}
	}
	return content
}
