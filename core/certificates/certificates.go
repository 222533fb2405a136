// Package certificates prints a numbered certificate for each published win, and
// tells anyone who has its code whether the win still stands.
package certificates

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The actions on certificates.
const (
	Print     access.Action = "certificates.print"
	PrintMany access.Action = "certificates.export"
	Verify    access.Action = "certificates.verify"
)

var errNotWon = fault.Define(1651, fault.Conflict, "There is no published win to certify", "没有可颁发证书的获奖结果")

// Sources are the modules from which certificates are made.
type Sources struct {
	Accounts     *accounts.Service
	Letterhead   *letterhead.Service
	Letters      *letters.Service
	Scholarships *scholarships.Service
}

// Service prints and verifies certificates.
type Service struct {
	from      Sources
	env       *module.Env
	renderer  ports.Renderer
	publicURL string
}

// New returns the service. Its QR codes lead to publicURL, which has no trailing slash.
func New(env *module.Env, renderer ports.Renderer, publicURL string, sources Sources) *Service {
	s := &Service{from: sources, env: env, renderer: renderer, publicURL: publicURL}
	env.DB.Declare(certificates, serials)
	env.AddInvariant(numbersHold)
	sources.Letters.AddBatchKind(letters.Certificates, PrintMany, s.gather)
	return s
}
