package rest

import (
	"net/http"
	"reflect"

	"laurel/core/access"
	"laurel/core/addon"
	"laurel/core/content"
	"laurel/core/listing"
)

// module is the routes of one part of the core.
type module struct {
	name string
	// addon, if set, is what the module is switched off with.
	addon  addon.Set
	routes []*route
	embeds []embed
}

// route is one row of the table.
type route struct {
	method  string
	path    string
	summary string
	// action is what the service asks the policy about. The route only documents
	// it, and turns away those who are not signed in.
	action access.Action
	status int

	in, out reflect.Type // nil if there is no JSON body that way
	// partial routes change only the attributes that are sent.
	partial bool
	// schema is set for a list; out is then the type of an item.
	schema     *listing.Schema
	parameters []parameter
	// tabular routes can answer with a spreadsheet.
	tabular bool
	// ownSheet, if set, gives the spreadsheet in place of a list's export, and needs no more than the route.
	ownSheet func(*call) (content.Download, error)
	// uploads and downloads are the media types of bodies that are not JSON.
	uploads, downloads []string
	// live downloads are made while they are sent, and so have no ETag or ranges.
	live bool
	// located routes answer with a Location.
	located bool
	// dryRuns says that a request which creates nothing gets a 200 with no Location.
	dryRuns bool
	// refusals are statuses beyond those that refusalsOf works out.
	refusals []int
	// plain routes take no session and count towards no rate limit.
	plain bool
	// judged, if set, is the GET whose ETag If-Match names, in place of that of the same path.
	judged *route
	// ownID, if set, is the path variable that the body may repeat, by that name or as "id".
	ownID string

	serve func(*call) (reply, error)
}

// parameter is a query parameter of one route.
type parameter struct {
	name string
	kind listing.Kind
	doc  string
	// repeated parameters are read with call.values.
	repeated bool
}

// resource is the routes of one path, by method.
type resource map[string]*route

// reply is what a handler gives: a value, a page of values, a download, or nothing.
type reply struct {
	value    any
	total    int64
	location string
	download *content.Download
}

// none stands for the body that a request or a response does not have.
type none struct{}

func typeOf[T any]() reflect.Type {
	if t := reflect.TypeFor[T](); t != reflect.TypeFor[none]() {
		return t
	}
	return nil
}

func (r *route) methods() []string {
	switch {
	case r.method == http.MethodGet:
		return []string{http.MethodGet, http.MethodHead}
	case r.method == http.MethodPut && r.in != nil:
		return []string{http.MethodPut, http.MethodPatch}
	}
	return []string{r.method}
}

// takesEmptyBody reports whether no body at all is read as an empty object.
func (r *route) takesEmptyBody() bool { return r.method == http.MethodPost || !r.partial }

// taking adds a query parameter, which the handler reads with call.parameter.
func (r *route) taking(name string, kind listing.Kind, doc string) *route {
	r.parameters = append(r.parameters, parameter{name: name, kind: kind, doc: doc})
	return r
}

// judging makes If-Match name the version of what the route gives a verdict on.
func (r *route) judging(read *route) *route {
	r.judged = read
	return r
}

// checkingID refuses a body that names another resource than the path variable does.
func (r *route) checkingID(variable string) *route {
	r.ownID = variable
	return r
}

// takingMany adds a text parameter that may be given several times.
func (r *route) takingMany(name, doc string) *route {
	r.parameters = append(r.parameters, parameter{name: name, doc: doc, repeated: true})
	return r
}

func (r *route) exporting(sheet func(*call) (content.Download, error)) *route {
	r.tabular, r.ownSheet = true, sheet
	return r
}

// withDryRun is for a route that creates, and whose Location is empty after a dry run.
func (r *route) withDryRun() *route {
	r.dryRuns = true
	return r
}

func (r *route) answering(status int) *route {
	r.status = status
	return r
}

// locating gives the response a Location. Out is the route's type.
func locating[Out any](r *route, where func(Out) string) *route {
	return locatingUnder(r, func(_ *call, value Out) string { return where(value) })
}

// locatingUnder is locating for a Location that depends on the request's path.
func locatingUnder[Out any](r *route, where func(*call, Out) string) *route {
	serve := r.serve
	r.located, r.serve = true, func(c *call) (reply, error) {
		result, err := serve(c)
		if value, ok := result.value.(Out); ok && err == nil {
			result.location = where(c, value)
		}
		return result, err
	}
	return r
}
