package app

import (
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/currency"

	"laurel/adapters/casbin"
	"laurel/core/accounts"
	"laurel/core/addon"
)

// settings is all that an operator can choose.
type settings struct {
	listen         string
	dataDir        string
	storage        storageSettings
	rendering      renderingSettings
	mail           mailSettings
	signOn         signOnSettings
	policy         *casbin.Authorizer // nil for the embedded one
	adminPassword  string
	zone           *time.Location
	currency       string
	modulesOff     addon.Set
	rateLimit      int
	userQuotaMiB   int
	maxUploadMiB   int
	backupKeep     int
	registration   string
	publicURL      string
	trustedProxies []netip.Prefix
	corsOrigins    []string
	metricsToken   string
	logLevel       slog.Level
	logFormat      string
}

func (s *settings) table() []setting {
	return slices.Concat([]setting{
		{name: "LISTEN", fallback: "127.0.0.1:8080", help: "address to serve on", read: s.readListen},
		{name: "DATA_DIR", fallback: "./laurel-data", help: "home of the embedded store, files and caches", read: s.readDataDir},
	}, s.storage.table(), s.rendering.table(), s.mail.table(), s.signOnTable(), []setting{
		{name: "POLICY_DIR", unset: "embedded", help: "folder with your own model.conf and *.csv rules", read: s.readPolicy},
		{name: "ADMIN_PASSWORD", unset: "random, printed once", secret: true, help: "password of the user admin at the first start", read: s.readAdminPassword},
		{name: "TIMEZONE", fallback: "Local", help: "zone in which times are shown, typed and printed", read: s.readZone},
		{name: "CURRENCY", fallback: "CNY", help: "ISO 4217 code of the currency that amounts are in", read: s.readCurrency},
		{name: "MODULES", fallback: "projects,tasks,labelling", help: "which modules are on beside the awards, or none", read: s.readModules},
		{name: "RATE_LIMIT", fallback: "6000", help: "requests a minute for each user; 0 is off", read: integer(&s.rateLimit, 0, 100_000_000)},
		{name: "MAX_UPLOAD_MIB", fallback: "50", help: "size limit of an upload, in MiB", read: integer(&s.maxUploadMiB, 1, 10_240)},
		{name: "USER_QUOTA_MIB", fallback: "2048", help: "how much one user may make Laurel keep, in MiB; 0 is off", read: integer(&s.userQuotaMiB, 0, 1<<24)},
		{name: "BACKUP_KEEP", fallback: "0", help: "how many archives a backup to a folder leaves there; 0 is all", read: integer(&s.backupKeep, 0, 10_000)},
		{name: "REGISTRATION", fallback: "closed", help: "open lets guests sign up", read: choice(&s.registration, "closed", "open")},
		{name: "PUBLIC_URL", help: "where users reach Laurel, for links", read: s.readPublicURL},
		{name: "TRUSTED_PROXIES", help: "addresses or networks whose X-Forwarded-For is believed", read: each(s.readProxy)},
		{name: "CORS_ORIGINS", help: "origins that may call the API from a browser, or *", read: each(s.readOrigin)},
		{name: "METRICS_TOKEN", secret: true, help: "bearer token with which a scraper reads /metrics", read: text(&s.metricsToken)},
		{name: "LOG_LEVEL", fallback: "info", help: "debug, info, warn or error", read: s.readLogLevel},
		{name: "LOG_FORMAT", fallback: "json", help: "json or text", read: choice(&s.logFormat, "json", "text")},
	})
}

func (s *settings) readListen(value string) error {
	_, port, err := net.SplitHostPort(value)
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return fmt.Errorf("%q is not HOST:PORT, such as 127.0.0.1:8080", value)
	}
	s.listen = value
	return nil
}

func (s *settings) readDataDir(value string) error {
	if info, err := os.Stat(value); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is not a folder", value)
	}
	s.dataDir = value
	return nil
}

func (s *settings) readPolicy(value string) (err error) {
	if s.policy, err = casbin.Load(os.DirFS(value)); err != nil {
		return fmt.Errorf("%s: %w", value, err)
	}
	return nil
}

func (s *settings) readAdminPassword(value string) error {
	s.adminPassword = value
	return accounts.ValidatePassword(value)
}

func (s *settings) readZone(value string) (err error) {
	if s.zone, err = time.LoadLocation(value); err != nil {
		return fmt.Errorf("%q is not a time zone, such as Asia/Shanghai", value)
	}
	return nil
}

func (s *settings) readCurrency(value string) error {
	unit, err := currency.ParseISO(value)
	if err != nil {
		return fmt.Errorf("%q is not the code of a currency, such as CNY or EUR", value)
	}
	s.currency = unit.String()
	return nil
}

func (s *settings) readPublicURL(value string) (err error) {
	s.publicURL, err = origin(value)
	return err
}

func (s *settings) readOrigin(value string) (err error) {
	if value != "*" {
		value, err = origin(value)
	}
	s.corsOrigins = append(s.corsOrigins, value)
	return err
}

func origin(value string) (string, error) {
	address, err := url.Parse(strings.ToLower(strings.TrimSuffix(value, "/")))
	if err != nil || (address.Scheme != "http" && address.Scheme != "https") || address.Host == "" || address.String() != address.Scheme+"://"+address.Host {
		return "", fmt.Errorf("%q is not a URL with no path, such as https://laurel.example.edu", value)
	}
	return address.String(), nil
}

func (s *settings) readProxy(value string) error {
	network, err := netip.ParsePrefix(value)
	if address, notAddress := netip.ParseAddr(value); notAddress == nil {
		network, err = address.Unmap().Prefix(address.Unmap().BitLen())
	}
	if err != nil {
		return fmt.Errorf("%q is neither an IP address nor a network in CIDR notation", value)
	}
	s.trustedProxies = append(s.trustedProxies, network)
	return nil
}

func (s *settings) readLogLevel(value string) error {
	if s.logLevel.UnmarshalText([]byte(value)) != nil {
		return fmt.Errorf("%q is not one of debug, info, warn, error", value)
	}
	return nil
}

func (s *settings) logger(w io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: s.logLevel}
	if s.logFormat == "text" {
		return slog.New(slog.NewTextHandler(w, options))
	}
	return slog.New(slog.NewJSONHandler(w, options))
}
