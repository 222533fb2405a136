package accounts

import (
	"context"

	"laurel/core/fault"
	"laurel/core/internal/roster"
)

// RosterHeaders words the names of users' attributes, such as gpa and extra.conduct, so that
// an import reads them again. The caller answers for who sees the fields that it names.
func (s *Service) RosterHeaders(ctx context.Context, attributes []string, language fault.Language) ([]string, error) {
	fields, err := LoadFields(s.env.DB.View(ctx))
	return roster.Headers(attributes, fields.attributes(), language), err
}
