package minio_test

import (
	"bytes"
	"encoding/pem"
	"io"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	s3 "github.com/minio/minio-go/v7"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/minio"
	"laurel/internal/testservers"
	"laurel/ports"
	"laurel/ports/porttest"
)

func tryOpen(t *testing.T, bucket testservers.Bucket) (*minio.Blobs, error) {
	t.Helper()
	address, err := minio.ParseAddress(bucket.URL())
	require.NoError(t, err)
	return minio.Open(t.Context(), address, bucket.AccessKey, bucket.SecretKey)
}

func open(t *testing.T, bucket testservers.Bucket) *minio.Blobs {
	t.Helper()
	blobs, err := tryOpen(t, bucket)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, blobs.Close()) })
	return blobs
}

func TestConformance(t *testing.T) {
	t.Parallel()
	porttest.Blobs(t, func(t *testing.T) ports.Blobs { return open(t, testservers.NewBucket(t)) })
}

func TestAFolderKeepsToItself(t *testing.T) {
	bucket := testservers.NewBucket(t)
	whole := open(t, bucket)
	bucket.Name += "/physics"
	folder := open(t, bucket)
	require.NoError(t, whole.Put(t.Context(), "outer", strings.NewReader("x")))
	require.NoError(t, folder.Put(t.Context(), "inner", bytes.NewReader(make([]byte, 5<<20)))) // exactly one part

	for want, blobs := range map[string]*minio.Blobs{"outer": whole, "inner": folder} {
		var keys []string
		for info, err := range blobs.All(t.Context()) {
			require.NoError(t, err)
			keys = append(keys, info.Key)
		}
		require.Equal(t, []string{want}, keys)
	}
}

func TestABrokenUploadLeavesNoParts(t *testing.T) {
	bucket := testservers.NewBucket(t)
	broken := io.MultiReader(bytes.NewReader(make([]byte, 6<<20)), iotest.ErrReader(io.ErrUnexpectedEOF))
	require.ErrorIs(t, open(t, bucket).Put(t.Context(), "broken", broken), io.ErrUnexpectedEOF)
	uploads, err := s3.Core{Client: bucket.Client}.ListMultipartUploads(t.Context(), bucket.Name, "broken", "", "", "", 10)
	require.NoError(t, err)
	require.Empty(t, uploads.Uploads)
}

func TestTLSNeedsATrustedCertificate(t *testing.T) {
	bucket := testservers.NewBucket(t)
	target, err := url.Parse(bucket.Endpoint)
	require.NoError(t, err)
	front := httptest.NewTLSServer(httputil.NewSingleHostReverseProxy(target))
	defer front.Close()
	bucket.Endpoint = front.URL
	_, err = tryOpen(t, bucket)
	require.ErrorContains(t, err, "certificate")

	authority := filepath.Join(t.TempDir(), "ca.pem")
	require.NoError(t, os.WriteFile(authority, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: front.Certificate().Raw}), 0o600))
	t.Setenv("SSL_CERT_FILE", authority)
	require.NoError(t, open(t, bucket).Put(t.Context(), "secret", strings.NewReader("x")))
}

func TestWrongKeysAreNamed(t *testing.T) {
	bucket := testservers.NewBucket(t)
	bucket.SecretKey = "not the secret"
	_, err := tryOpen(t, bucket)
	require.ErrorContains(t, err, "refuses the keys")
}

func TestALostBucketIsAnOutageAndNotAMissingFile(t *testing.T) {
	bucket := testservers.NewBucket(t)
	blobs := open(t, bucket)
	require.NoError(t, bucket.Client.RemoveBucket(t.Context(), bucket.Name))
	require.ErrorIs(t, blobs.Ping(t.Context()), ports.ErrUnavailable)
	_, err := blobs.Open(t.Context(), "abc")
	require.ErrorIs(t, err, ports.ErrUnavailable)
}

func TestADownloadOutlivesItsConnectionButNotTheServer(t *testing.T) {
	t.Parallel()
	bucket, link := testservers.NewBucket(t).Through(t)
	blobs := open(t, bucket)
	require.NoError(t, blobs.Put(t.Context(), "large", bytes.NewReader(make([]byte, 60<<20))))
	blob, err := blobs.Open(t.Context(), "large")
	require.NoError(t, err)
	defer blob.Close()
	link.Set(testservers.Up) // which drops the connections
	_, err = io.CopyN(io.Discard, blob, 30<<20)
	require.NoError(t, err)
	link.Set(testservers.Silent)
	_, err = io.Copy(io.Discard, blob)
	require.ErrorIs(t, err, ports.ErrUnavailable)
}

func TestAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"s3://laurel?endpoint=http://minio:9000":        "s3://laurel at http://minio:9000",
		"s3://laurel/a/b/?endpoint=https://s3.example/": "s3://laurel/a/b at https://s3.example",
		"s3://laurel?region=eu-west-1":                  "s3://laurel at https://s3.amazonaws.com",
	} {
		address, err := minio.ParseAddress(text)
		require.NoError(t, err)
		assert.Equal(t, want, address.String())
	}
	for text, want := range map[string]string{
		"s3://me:hunter2@laurel":                                 "no keys",
		"s3://Laurel":                                            "cannot name a bucket",
		"s3://laurel?endpont=http://minio":                       `no option "endpont"`,
		"s3://laurel?endpoint=":                                  "one value",
		"s3://laurel?addressing=dns":                             "addressing=virtual or addressing=path",
		"s3://laurel?endpoint=http://[::1]:9&addressing=virtual": "not an IP address",
		"s3://laurel?endpoint=minio:9000":                        "needs an endpoint",
		"s3://laurel?endpoint=http://me:hunter2@host":            "needs an endpoint",
	} {
		_, err := minio.ParseAddress(text)
		require.ErrorContains(t, err, want, text)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}
