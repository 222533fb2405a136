// Package core puts Laurel's services together on top of the ports.
//
// The rules live in the packages below it, one for each module. Driving adapters
// call their services with an actor and hold no rules of their own.
package core

import (
	"context"
	"log/slog"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/addon"
	"laurel/core/allocation"
	"laurel/core/audit"
	"laurel/core/certificates"
	"laurel/core/donors"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/labelling"
	"laurel/core/ledger"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/core/notices"
	"laurel/core/notifications"
	"laurel/core/organizations"
	"laurel/core/payments"
	"laurel/core/projects"
	"laurel/core/reports"
	"laurel/core/scholarships"
	"laurel/core/tasks"
	"laurel/core/upkeep"
	"laurel/core/years"
	"laurel/ports"
)

// Ports are the adapters that the core runs on.
type Ports struct {
	Store      ports.Store
	Blobs      ports.Blobs
	Renderer   ports.Renderer
	Sheets     ports.Sheets
	Images     ports.Images
	Authorizer ports.Authorizer
	Passwords  ports.Passwords
	Clock      ports.Clock
	// Mailer is nil where no mail is sent.
	Mailer ports.Mailer
	// SignOn is nil where everyone has a password.
	SignOn ports.SignOn
}

// Options are the settings that the rules depend on.
type Options struct {
	Log              *slog.Logger
	Zone             *time.Location
	MaxUploadBytes   int64
	OpenRegistration bool
	// UserQuotaBytes bounds what each user makes Laurel keep; 0 is no bound.
	UserQuotaBytes int64
	Mail           notifications.Options
	// Off are the modules that have no routes, pages or chores.
	Off addon.Set
	// Currency is the ISO 4217 code of all amounts. It is CNY if empty.
	Currency string
}

// Services is the application.
type Services struct {
	Guard         *access.Guard
	Accounts      *accounts.Service
	Audit         *audit.Service
	Notifications *notifications.Service
	Files         *files.Service
	Forms         *forms.Service
	Honors        *honors.Service
	Scholarships  *scholarships.Service
	Allocation    *allocation.Service
	Letterhead    *letterhead.Service
	Years         *years.Service
	Letters       *letters.Service
	Certificates  *certificates.Service
	Donors        *donors.Service
	Payments      *payments.Service
	Notices       *notices.Service
	Reports       *reports.Service
	Ledger        *ledger.Service
	Projects      *projects.Service
	Organizations *organizations.Service
	Tasks         *tasks.Service
	Labelling     *labelling.Service
	Upkeep        *upkeep.Service

	env   *module.Env
	ports Ports
}

// New builds the services without touching the store.
func New(p Ports, options Options) *Services {
	env := &module.Env{
		DB:       records.New(p.Store, p.Blobs, p.Clock, p.Passwords),
		Guard:    access.NewGuard(p.Authorizer, options.Log),
		Log:      options.Log,
		Zone:     options.Zone,
		Images:   p.Images,
		Off:      options.Off,
		Currency: options.Currency,
	}
	s := &Services{Guard: env.Guard, env: env, ports: p}
	s.Accounts = accounts.New(env, p.Passwords, p.Sheets, options.OpenRegistration)
	s.Accounts.SetDefaultQuota(options.UserQuotaBytes)
	s.Accounts.UseSignOn(p.SignOn)
	s.Audit = audit.New(env)
	s.Notifications = notifications.New(env, p.Mailer, p.Clock, options.Mail)
	s.Files = files.New(env, options.MaxUploadBytes)
	s.Forms = forms.New(env, s.Files)
	s.Honors = honors.New(env, s.Accounts, s.Forms, s.Files)
	s.Scholarships = scholarships.New(env, s.Accounts, s.Forms, s.Honors)
	s.Allocation = allocation.New(env, s.Accounts, s.Honors, s.Scholarships)
	s.Letterhead = letterhead.New(env, p.Renderer, s.Files)
	s.Letters = letters.New(env, p.Renderer, p.Sheets, letters.Sources{
		Accounts: s.Accounts, Files: s.Files, Forms: s.Forms, Honors: s.Honors, Letterhead: s.Letterhead, Scholarships: s.Scholarships,
	})
	s.Certificates = certificates.New(env, p.Renderer, options.Mail.PublicURL, certificates.Sources{
		Accounts: s.Accounts, Letterhead: s.Letterhead, Letters: s.Letters, Scholarships: s.Scholarships,
	})
	s.Donors = donors.New(env, s.Forms, s.Scholarships, s.Letterhead)
	s.Payments = payments.New(env, p.Sheets, s.Accounts, s.Letterhead)
	s.Notices = notices.New(env, notices.Sources{Accounts: s.Accounts, Allocation: s.Allocation, Files: s.Files, Letterhead: s.Letterhead}, options.Mail.PublicURL)
	s.Years = years.New(env, p.Sheets, s.Accounts, s.Forms, s.Honors, s.Scholarships)
	s.Reports = reports.New(env, p.Sheets, s.Accounts, s.Scholarships)
	s.Ledger = ledger.New(env)
	s.Projects = projects.New(env, s.Accounts, s.Files, s.Ledger)
	s.Organizations = organizations.New(env, s.Accounts, s.Ledger)
	s.Tasks = tasks.New(env, s.Accounts, s.Files, s.Ledger, s.Organizations)
	s.Labelling = labelling.New(env, s.Tasks, p.Images, options.MaxUploadBytes)
	s.Upkeep = upkeep.New(env)
	return s
}

// Open readies the store for the services, migrating it if it is of an older format.
func (s *Services) Open(ctx context.Context) error {
	if err := s.env.DB.Open(ctx); err != nil {
		return err
	}
	return s.Letters.InstallStock(ctx)
}

// IsOff reports whether the operator has switched a module off.
func (s *Services) IsOff(module addon.Set) bool { return s.env.Off.Has(module) }

// Now returns the present time in the department's zone.
func (s *Services) Now() time.Time {
	return s.ports.Clock.Now().In(s.env.Zone)
}
