package donors

import (
	"context"
	"net/http"
	"strings"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// linkOf gives one answer for a code that never was, one that has expired and one that was withdrawn.
func (s *Service) linkOf(tx *records.Tx, code string) (link, error) {
	if err := s.env.Guard.Require(access.Actor{}, followLink); err != nil {
		return link{}, err
	}
	l, found, err := links.First(tx, ports.Equal("code", strings.ToValidUTF8(code, "?")), unexpired(tx))
	if err == nil && !found {
		err = errDeadLink.Because("It may have expired. The department's office will gladly send you a new one.", "链接可能已过期。请联系院系办公室，我们很乐意为您重新发送。")
	}
	return l, err
}

// Follow returns the report behind a link's code.
func (s *Service) Follow(ctx context.Context, code string, language fault.Language) (Report, error) {
	l, err := s.linkOf(s.env.DB.View(ctx), code)
	if err != nil {
		return Report{}, err
	}
	return s.reportOf(ctx, l.ScholarshipID, language)
}

// FollowToPDF prints what Follow returns.
func (s *Service) FollowToPDF(ctx context.Context, code string, language fault.Language) (content.Download, error) {
	r, err := s.Follow(ctx, code, language)
	if err != nil {
		return content.Download{}, err
	}
	return s.print(ctx, r)
}

// FollowToCrest returns the department's crest, for the page behind a link.
func (s *Service) FollowToCrest(ctx context.Context, code string) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	if _, err := s.linkOf(tx, code); err != nil {
		return content.Download{}, err
	}
	head, err := s.letterhead.ForPrint(tx)
	if err != nil {
		return content.Download{}, err
	}
	if head == nil || head.Crest == nil {
		return content.Download{}, fault.ErrNotFound.Because("There is no crest.", "没有院徽。")
	}
	return content.Made("", http.DetectContentType(head.Crest), head.Crest), nil
}
