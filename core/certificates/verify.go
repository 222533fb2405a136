package certificates

import (
	"context"
	"errors"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/ports"
)

// Verification is all that the holder of a code learns.
type Verification struct {
	Valid bool   `json:"valid" doc:"False once the award is taken back or declined."`
	Name  string `json:"name,omitempty" example:"张三" doc:"The winner's, while it is valid."`
	Award string `json:"award,omitempty" example:"学业优秀奖"`
	Year  string `json:"year,omitempty" example:"2026"`
}

// Verify says whether the win behind a certificate stands today.
func (s *Service) Verify(ctx context.Context, actor access.Actor, code string) (Verification, error) {
	if err := s.env.Guard.Require(actor, Verify); err != nil {
		return Verification{}, err
	}
	unknown := fault.ErrNotFound.Because("No certificate has this code. Check that it is typed as it is printed.", "没有与此验证码对应的证书，请核对是否与证书上印的一致。")
	if code = check.PlainCode(code); len(code) != codeLength || strings.Trim(code, codeLetters) != "" {
		return Verification{}, unknown
	}
	tx := s.env.DB.View(ctx)
	c, found, err := certificates.First(tx, ports.Equal("code", code))
	if err != nil {
		return Verification{}, err
	}
	if !found {
		return Verification{}, unknown
	}
	o, err := s.loadOffer(tx, c.Award)
	if errors.Is(err, fault.ErrNotFound) {
		return Verification{}, nil
	}
	if err != nil {
		return Verification{}, err
	}
	w, stands, err := s.findWin(tx, o, c.UserID)
	return Verification{Valid: stands, Name: w.student, Award: o.name, Year: o.year}, err
}
