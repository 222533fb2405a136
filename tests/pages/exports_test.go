package pages

import (
	"bytes"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func cellsOf(t *testing.T, workbook []byte) [][]string {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(workbook))
	require.NoError(t, err)
	rows, err := book.GetRows(book.GetSheetName(0))
	require.NoError(t, err)
	return rows
}

func TestAPageExportsWhatTheAPIDoes(t *testing.T) {
	server := start(t)
	form, student := server.Form("apply"), server.Student(J{"class": "A1"})
	server.User(J{"class": "A1", "exit_time": "2020-07-01"})
	server.User(J{"class": "A2"})
	student.Apply(server.Honor(form, J{"screening": true}), form, "my answer").Is(http.StatusCreated)

	office := server.Visit(server.Admin)
	for page, route := range map[string]string{
		"/users?class=A1&offset=50&export=users": "/users?class=A1&left=false&format=xlsx",
		"/screening?export=applications":         "/applications?format=xlsx",
		"/roles?export=roles":                    "/roles?format=xlsx",
		"/users/graduation?export=cohorts":       "/cohorts?format=xlsx",
		"/audit?resource=honors&export=audit":    "/audit?resource=honors&format=xlsx",
	} {
		rows := cellsOf(t, office.Open(page).Is(http.StatusOK).Body)
		assert.Len(t, rows, 2, page)
		assert.Equal(t, cellsOf(t, server.Admin.Get(route).Is(http.StatusOK).Body), rows, page)
	}
	office.Open("/users?class=A1").Sees("Export to Excel").Says(`href="/users?class=A1&amp;export=users"`)

	clerk := server.Visit(server.Staff("user"))
	clerk.Open("/users").Lacks("Export to Excel")
	clerk.Open("/users?export=users").Is(http.StatusForbidden)
}
