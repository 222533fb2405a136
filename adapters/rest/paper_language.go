package rest

import (
	"slices"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
)

const paperLanguageDoc = "en or zh-CN. Unless given, that of Accept-Language or else of the award's name."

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
