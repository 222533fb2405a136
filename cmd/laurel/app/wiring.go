package app

import (
	"context"
	"errors"
	"io"

	"laurel/adapters/casbin"
	"laurel/adapters/imaging"
	"laurel/adapters/sheets"
	"laurel/core"
)

// withPorts opens the chosen adapters for the time that use takes.
func (in *invocation) withPorts(ctx context.Context, use func(core.Ports) error) (err error) {
	p := core.Ports{Passwords: in.Passwords, Images: imaging.New(), Sheets: sheets.Sheets{}, Clock: in.Clock, Authorizer: in.policy}
	p.Mailer, p.SignOn = in.mail.mailer(), in.signOn.open()
	shut := func(adapter any) { err = errors.Join(err, closeAdapter(adapter)) }
	if in.policy == nil {
		if p.Authorizer, err = casbin.Stock(); err != nil {
			return err
		}
	}
	if p.Store, err = in.openStore(ctx); err != nil {
		return err
	}
	defer shut(p.Store)
	if p.Blobs, err = in.openBlobs(ctx); err != nil {
		return err
	}
	defer shut(p.Blobs)
	if p.Renderer, err = in.openRenderer(ctx); err != nil {
		return err
	}
	defer shut(p.Renderer)
	in.renderer = p.Renderer
	return use(p)
}

func (in *invocation) newServices(p core.Ports) *core.Services {
	return core.New(p, core.Options{
		Log:              in.log,
		Zone:             in.zone,
		MaxUploadBytes:   int64(in.maxUploadMiB) << 20,
		UserQuotaBytes:   int64(in.userQuotaMiB) << 20,
		OpenRegistration: in.registration == "open",
		Currency:         in.currency,
		Off:              in.modulesOff,
		Mail:             in.mailOptions(),
	})
}

// withServices is withPorts for a command that works on an up-to-date store.
func (in *invocation) withServices(ctx context.Context, use func(*core.Services) error) error {
	return in.withPorts(ctx, func(p core.Ports) error {
		services := in.newServices(p)
		if err := services.Open(ctx); err != nil {
			return err
		}
		return use(services)
	})
}

func closeAdapter(adapter any) error {
	if closer, ok := adapter.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
