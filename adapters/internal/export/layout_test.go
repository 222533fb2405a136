package export

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALayoutsGapsAreFound(t *testing.T) {
	type row struct {
		UserID  int64  `json:"user_id"`
		Fee     int64  `json:"fee" doc:"In cents."`
		Colour  string `json:"colour"`
		Hash    string `json:"hash"`
		Account string `json:"account" export:"-"`
	}
	l := layout{columns: []column{plain("fee", "Fee", "费用"), plain("account", "Account", "账号"), note}, without: "hash"}
	assert.Equal(t, []string{"fee is money", "account must stay out of exports", "note is no attribute", "colour has no label"},
		l.gaps(reflect.TypeFor[row](), nil))
}
