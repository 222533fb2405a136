package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"time"

	"laurel/adapters/internal/httpx"
)

//go:embed static
var staticFiles embed.FS

// sharedScript has the functions that the other scripts call.
const sharedScript = "shared.js"

// assetTypes are not left to the system, since a Windows registry may have them wrong.
var assetTypes = map[string]string{".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}

// assets holds what is served under /static, by name. All style sheets are
// joined into one in the order of their names, and so are all scripts.
type assets map[string]asset

type asset struct {
	body    []byte
	version string
}

func assetOf(body []byte) asset {
	return asset{body: body, version: fmt.Sprintf("%.6x", sha256.Sum256(body))}
}

func bundleAssets() (assets, error) {
	entries, err := fs.ReadDir(staticFiles, "static")
	if err != nil {
		return nil, err
	}
	bodies := map[string][]byte{}
	for _, file := range entries {
		body, err := fs.ReadFile(staticFiles, "static/"+file.Name())
		if err != nil {
			return nil, err
		}
		switch extension := path.Ext(file.Name()); {
		case file.Name() == sharedScript:
			bodies["laurel.js"] = append(body, bodies["laurel.js"]...)
		case extension == ".css":
			bodies["laurel.css"] = append(bodies["laurel.css"], body...)
		case extension == ".js": // in a block, so that each file keeps its names to itself
			bodies["laurel.js"] = fmt.Appendf(bodies["laurel.js"], "{\n%s}\n", body)
		default:
			bodies[file.Name()] = body
		}
	}
	bundled := assets{}
	for name, body := range bodies {
		bundled[name] = assetOf(body)
	}
	return bundled, nil
}

// Address changes with the content, so that browsers may keep it for good.
func (a assets) Address(name string) string { return "/static/" + name + "?v=" + a[name].version }

func (a assets) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	httpx.TraceOf(r.Context()).Route = "/static/{name}"
	found, ok := a[path.Base(r.URL.Path)]
	if !ok {
		http.NotFound(w, r)
		return
	}
	found.serve(w, r)
}

func (a asset) serve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("ETag", `"`+a.version+`"`)
	w.Header().Set("Cache-Control", "no-cache")
	if r.URL.Query().Get("v") == a.version {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	if known := assetTypes[path.Ext(r.URL.Path)]; known != "" {
		w.Header().Set("Content-Type", known)
	}
	http.ServeContent(w, r, path.Base(r.URL.Path), time.Time{}, bytes.NewReader(a.body))
}
