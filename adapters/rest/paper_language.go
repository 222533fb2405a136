package rest

import (
	"slices"

	"laurel/adapters/internal/httpx"
	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
)

const paperLanguageDoc = "en or zh-CN. Unless given, that of Accept-Language or else of the award's name."

// paper is a route that prints a PDF in the language that is asked for.
func paper(path string, action access.Action, summary string, handle func(*call, fault.Language) (content.Download, error)) *route {
	return download(path, action, summary, []string{"application/pdf"}, func(c *call) (content.Download, error) {
		language, err := paperLanguage(c)
		if err != nil {
			return content.Download{}, err
		}
		return handle(c, language)
	}).taking("language", listing.Text, paperLanguageDoc)
}

// askedLanguage is empty if the client names no language, so that a paper can take its own.
func askedLanguage(c *call) fault.Language {
	if header := c.r.Header.Get("Accept-Language"); header == "" || header == "*" {
		return ""
	}
	return httpx.Language(c.r)
}

// paperLanguage reads the parameter "language".
func paperLanguage(c *call) (fault.Language, error) {
	language := fault.Language(c.parameter("language"))
	if language == "" {
		return askedLanguage(c), nil
	}
	var problems fault.Problems
	if !slices.Contains(language.Values(), language) {
		problems.Invalid("language", "must be en or zh-CN", "必须是 en 或 zh-CN")
	}
	return language, problems.Err()
}
