// Package testservers gives a test a database or a bucket of its own, on the
// servers that "make test" starts or that these variables name:
//
//	LAUREL_TEST_MONGODB  a connection string without a database
//	LAUREL_TEST_S3       an endpoint, with LAUREL_TEST_S3_ACCESS_KEY and LAUREL_TEST_S3_SECRET_KEY
package testservers

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"laurel/internal/testkit"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

func need(t testing.TB, variable string) string {
	t.Helper()
	value := os.Getenv(variable)
	if value == "" {
		testkit.Lacks(t, variable+` is not set; "make test" and "make with-servers" start a server`)
	}
	return value
}

func newName() string { return "laurel-test-" + strings.ToLower(rand.Text()[:12]) }

var mongoClient = sync.OnceValues(func() (*mongo.Client, error) {
	return mongo.Connect(options.Client().ApplyURI(os.Getenv("LAUREL_TEST_MONGODB")))
})

// Database is empty when a test gets it, and is dropped when that ends.
type Database struct {
	// Database reaches it past Laurel.
	*mongo.Database
	// URL is a value for LAUREL_STORE.
	URL string
}

// NewDatabase returns a database on the MongoDB under test.
func NewDatabase(t testing.TB) Database {
	t.Helper()
	place, query, _ := strings.Cut(need(t, "LAUREL_TEST_MONGODB"), "?")
	client, err := mongoClient()
	require.NoError(t, err)
	db := client.Database(newName())
	t.Cleanup(func() { require.NoError(t, db.Drop(context.Background())) })
	return Database{Database: db, URL: strings.TrimSuffix(strings.TrimSuffix(place, "/")+"/"+db.Name()+"?"+query, "?")}
}

// Through returns the URL of a way to the database that the test can break.
func (d Database) Through(t testing.TB) (string, *Link) {
	t.Helper()
	address, err := url.Parse(d.URL)
	require.NoError(t, err)
	link := newLink(t, strings.Split(address.Host, ",")[0])
	query := address.Query()
	query.Set("directConnection", "true")
	address.Host, address.RawQuery = link.Address, query.Encode()
	return address.String(), link
}

// Bucket does not exist yet when a test gets it, and is removed when that ends.
type Bucket struct {
	Name, Endpoint       string
	AccessKey, SecretKey string
	// Client reaches it past Laurel.
	Client *minio.Client
}

// NewBucket returns a bucket on the S3 server under test.
func NewBucket(t testing.TB) Bucket {
	t.Helper()
	b := Bucket{
		Name: newName(), Endpoint: need(t, "LAUREL_TEST_S3"),
		AccessKey: need(t, "LAUREL_TEST_S3_ACCESS_KEY"), SecretKey: need(t, "LAUREL_TEST_S3_SECRET_KEY"),
	}
	endpoint, err := url.Parse(b.Endpoint)
	require.NoError(t, err)
	b.Client, err = minio.New(endpoint.Host, &minio.Options{
		Creds: credentials.NewStaticV4(b.AccessKey, b.SecretKey, ""), Secure: endpoint.Scheme == "https", Region: "us-east-1",
	})
	require.NoError(t, err)
	t.Cleanup(func() {
		// It may never have been made.
		_ = b.Client.RemoveBucketWithOptions(context.Background(), b.Name, minio.RemoveBucketOptions{ForceDelete: true})
	})
	return b
}

// URL is a value for LAUREL_FILES.
func (b Bucket) URL() string { return "s3://" + b.Name + "?endpoint=" + b.Endpoint }

// Env returns the settings with which Laurel keeps its files in the bucket.
func (b Bucket) Env() []string {
	return []string{"LAUREL_FILES=" + b.URL(), "LAUREL_S3_ACCESS_KEY=" + b.AccessKey, "LAUREL_S3_SECRET_KEY=" + b.SecretKey}
}

// Through returns the bucket by a way that the test can break.
func (b Bucket) Through(t testing.TB) (Bucket, *Link) {
	t.Helper()
	scheme, host, _ := strings.Cut(b.Endpoint, "://")
	link := newLink(t, host)
	b.Endpoint = scheme + "://" + link.Address
	return b, link
}
