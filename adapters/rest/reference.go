package rest

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"html/template"
	"reflect"
	"strings"

	"laurel/adapters/internal/attribute"
	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

//go:embed reference.html
var referenceSource string

type referenceView struct {
	Version      string
	Introduction string
	Modules      []moduleView
	Codes        []*fault.Code
}

type moduleView struct {
	Name   string
	Routes []routeView
}

type routeView struct {
	ID, Method, Path, Summary, Needs string
	Status                           int
	Refusals                         []int
	Filters, Search, Embeds          []string
	Parameters                       []attributeView
	Request, Response                bodyView
}

type bodyView struct {
	MediaTypes []string
	Attributes []attributeView
	Example    string
}

type attributeView struct {
	Name, Type, Doc string
	Required        bool
}

// referencePage lays the route table out for people. It loads nothing else.
func (s *server) referencePage() ([]byte, error) {
	page, err := template.New("").Funcs(template.FuncMap{"join": strings.Join, "status": httpx.Status}).Parse(referenceSource)
	if err != nil {
		return nil, err
	}
	view := referenceView{Version: s.options.Version, Introduction: introduction, Codes: fault.Codes()}
	for _, m := range s.modules {
		section := moduleView{Name: m.name}
		for _, r := range m.routes {
			section.Routes = append(section.Routes, s.viewRoute(r))
		}
		view.Modules = append(view.Modules, section)
	}
	var out bytes.Buffer
	err = page.Execute(&out, view)
	return out.Bytes(), err
}

func (s *server) viewRoute(r *route) routeView {
	view := routeView{
		ID: operationID(r.method, r.path), Method: r.method, Path: r.path, Summary: r.summary, Status: r.status,
		Needs:    s.services.Guard.Needs(r.action),
		Refusals: s.refusalsOf(r),
		Embeds:   s.embedNames(r),
		Request:  viewBody(r.in, r.direction(), r.uploads),
		Response: viewBody(r.answer(), shown, r.downloads),
	}
	for _, p := range r.parameters {
		view.Parameters = append(view.Parameters, attributeView{Name: p.name, Doc: p.doc})
	}
	if r.schema != nil {
		view.Search = r.schema.Search
		for _, a := range r.schema.Attributes {
			view.Filters = append(view.Filters, a.Name)
		}
	}
	return view
}

func viewBody(t reflect.Type, way direction, mediaTypes []string) bodyView {
	if t == nil {
		return bodyView{MediaTypes: mediaTypes}
	}
	var example bytes.Buffer
	_ = json.Indent(&example, exampleOf(t, "", way), "", "  ") // it is JSON, or exampleOf has panicked
	return bodyView{Attributes: viewAttributes(t, way, ""), Example: example.String()}
}

func viewAttributes(t reflect.Type, way direction, prefix string) []attributeView {
	var views []attributeView
	for _, a := range attribute.All(t) {
		views = append(views, attributeView{Name: prefix + a.Name, Type: typeName(a.Type), Doc: a.Tag.Get("doc"), Required: isRequired(a, way)})
		inner, innerWay := a.Type, way
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
			inner, innerWay = inner.Elem(), min(way, sentWhole)
		}
		if inner.Kind() == reflect.Struct {
			views = append(views, viewAttributes(inner, innerWay, prefix+a.Name+".")...)
		}
	}
	return views
}

func typeName(t reflect.Type) string {
	switch kind := t.Kind(); {
	case t == timeType:
		return "time"
	case t == dateType:
		return "date"
	case t == rawJSONType, kind == reflect.Struct, kind == reflect.Map:
		return "object"
	case kind == reflect.Pointer:
		return typeName(t.Elem())
	case kind == reflect.Slice:
		return "[" + typeName(t.Elem()) + "]"
	case kind == reflect.String && attribute.Values(t) != nil:
		return strings.Join(attribute.Values(t), " | ")
	case kind == reflect.Int, kind == reflect.Int64:
		return "integer"
	case kind == reflect.Float64:
		return "number"
	default:
		return kind.String()
	}
}
