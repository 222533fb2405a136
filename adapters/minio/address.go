package minio

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/s3utils"
)

const (
	defaultEndpoint = "https://s3.amazonaws.com"
	defaultRegion   = "us-east-1"
)

// lookups are the values of the option addressing: the bucket's name goes before the
// host's, or into the path. Without it, the library goes by the endpoint.
var lookups = map[string]minio.BucketLookupType{"": minio.BucketLookupAuto, "virtual": minio.BucketLookupDNS, "path": minio.BucketLookupPath}

// Address is a bucket, or a folder in one, on an S3 server.
type Address struct {
	endpoint *url.URL
	region   string
	bucket   string
	prefix   string // empty, or ending in a slash
	lookup   minio.BucketLookupType
}

// ParseAddress reads s3://BUCKET[/FOLDER][?endpoint=URL][&region=REGION][&addressing=virtual|path].
func ParseAddress(text string) (Address, error) {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Scheme != "s3" || parsed.User != nil {
		return Address{}, errors.New("must be s3://BUCKET?endpoint=http://HOST:PORT, with no keys in it")
	}
	if err := s3utils.CheckValidBucketNameStrict(parsed.Host); err != nil {
		return Address{}, fmt.Errorf("%q cannot name a bucket: use 3 to 63 lower-case letters, digits, dots and hyphens", parsed.Host)
	}
	options, err := url.ParseQuery(parsed.RawQuery)
	if err != nil {
		return Address{}, errors.New("has options that cannot be read; join them with &")
	}
	for name, values := range options {
		if name != "endpoint" && name != "region" && name != "addressing" {
			return Address{}, fmt.Errorf("has no option %q, only endpoint, region and addressing", name)
		}
		if len(values) > 1 || values[0] == "" {
			return Address{}, fmt.Errorf("needs one value for %s", name)
		}
	}
	endpoint, err := url.Parse(strings.TrimSuffix(cmp.Or(options.Get("endpoint"), defaultEndpoint), "/"))
	if err != nil || (endpoint.Scheme != "http" && endpoint.Scheme != "https") || endpoint.Host == "" || endpoint.String() != endpoint.Scheme+"://"+endpoint.Host {
		return Address{}, errors.New("needs an endpoint such as https://HOST or http://HOST:PORT, with no keys or path in it")
	}
	lookup, known := lookups[options.Get("addressing")]
	if !known {
		return Address{}, errors.New("needs addressing=virtual or addressing=path")
	}
	if _, err := netip.ParseAddr(endpoint.Hostname()); err == nil && lookup == minio.BucketLookupDNS {
		return Address{}, errors.New("needs an endpoint with a host's name, not an IP address, for addressing=virtual")
	}
	address := Address{endpoint: endpoint, region: cmp.Or(options.Get("region"), defaultRegion), bucket: parsed.Host, lookup: lookup}
	if folder := strings.Trim(parsed.Path, "/"); folder != "" {
		address.prefix = folder + "/"
	}
	return address, nil
}

func (a Address) secure() bool { return a.endpoint.Scheme == "https" }

func (a Address) String() string {
	return fmt.Sprintf("s3://%s at %s", strings.TrimSuffix(a.bucket+"/"+a.prefix, "/"), a.endpoint)
}
