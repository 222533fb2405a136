package minio

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/signer"
	"github.com/stretchr/testify/require"

	"laurel/internal/testservers"
	"laurel/ports"
	"laurel/ports/porttest"
)

const virtualHost = "s3.invalid"

// openVirtualOnly opens a bucket behind a front that refuses its name in a path, as
// Tencent COS does. Every host's name leads to that front, with no look-up.
func openVirtualOnly(t *testing.T, bucket testservers.Bucket, options string) (*Blobs, error) {
	server, err := url.Parse(bucket.Endpoint)
	require.NoError(t, err)
	byPath := &httputil.ReverseProxy{Transport: new(http.Transport), Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(server)
		r.Out.URL.Path = "/" + bucket.Name + r.In.URL.Path
		r.Out = signer.SignV4(*r.Out, bucket.AccessKey, bucket.SecretKey, "", defaultRegion)
	}}
	front := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Host != bucket.Name+"."+virtualHost || strings.Contains(r.URL.Path, bucket.Name) {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		byPath.ServeHTTP(w, r)
	}))
	t.Cleanup(front.Close)

	transport := front.Client().Transport.(*http.Transport)
	transport.TLSClientConfig.ServerName = front.Certificate().DNSNames[0]
	transport.DialContext = func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, front.Listener.Addr().String())
	}
	address, err := ParseAddress("s3://" + bucket.Name + "?endpoint=https://" + virtualHost + options)
	require.NoError(t, err)
	return openOver(t.Context(), transport, address, bucket.AccessKey, bucket.SecretKey)
}

func TestConformanceWithVirtualHostedAddresses(t *testing.T) {
	t.Parallel()
	porttest.Blobs(t, func(t *testing.T) ports.Blobs {
		bucket := testservers.NewBucket(t)
		require.NoError(t, bucket.Client.MakeBucket(t.Context(), bucket.Name, minio.MakeBucketOptions{}))
		blobs, err := openVirtualOnly(t, bucket, "&addressing=virtual")
		require.NoError(t, err)
		return blobs
	})
}

func TestAServerOfVirtualHostedAddressesGetsAdvice(t *testing.T) {
	t.Parallel()
	for options, advice := range map[string]string{
		"": "needs addressing=virtual", "&addressing=path": "needs addressing=virtual", "&addressing=virtual": "create it on the server",
	} {
		_, err := openVirtualOnly(t, testservers.NewBucket(t), options)
		require.ErrorContains(t, err, advice, options)
	}
}
