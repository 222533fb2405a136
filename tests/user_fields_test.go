package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// addFields gives the department a number field and a text field, and returns their paths.
func addFields(s *rig.Server) (conduct, province string) {
	return path("user_fields", s.Admin.Post("/user_fields", J{"key": "conduct", "name": "德育分", "type": "number"}).ID()),
		path("user_fields", s.Admin.Post("/user_fields", J{"key": "province", "name": "生源地", "type": "text"}).ID())
}

func TestOnlyTheOfficeWritesExtraAndOnlyTheKeysThatItSends(t *testing.T) {
	s := start(t)
	addFields(s)
	student := s.Student(J{"extra": J{"conduct": "９０", "province": " 云南 "}})
	user := path("users", student.ID)
	require.Equal(t, J{"conduct": 90.0, "province": "云南"}, student.Get(user).Object("extra"))

	student.Put(user, student.Get(user).Object("")).Is(200)
	student.Put(user, J{"extra": J{"conduct": 100}}).Is(403).Blames("extra.conduct")
	student.Put(user, J{"extra": nil}).Is(403)
	require.Equal(t, J{"conduct": 0.0, "province": "云南"}, s.Admin.Put(user, J{"extra": J{"conduct": 0}}).Is(200).Object("extra"))
	require.Equal(t, J{"conduct": 0.0}, s.Admin.Put(user, J{"extra": J{"province": nil}}).Is(200).Object("extra"))
	s.Admin.Put(user, J{"extra": J{"conduct": "high", "province": 53, "typo": 1}}).Is(400).Blames("extra.conduct", "extra.province", "extra.typo")
	s.Admin.Post("/users", s.NewUser(J{"gpa": -1, "extra": J{"conduct": 1e15, "province": true}})).Is(400).Blames("gpa", "extra.conduct", "extra.province")
	student.With("Accept", "application/xml").Get(user).Says("<extra><conduct>0</conduct></extra>")
	assert.NotContains(t, s.Admin.Put(user, J{"extra": nil}).Is(200).Object(""), "extra")
}

func TestExtraFiltersSortsAndExports(t *testing.T) {
	for name, backends := range map[string]func(testing.TB) []string{"embedded": func(testing.TB) []string { return rig.Embedded() }, "servers": rig.Servers} {
		t.Run(name, func(t *testing.T) {
			s := start(t, backends(t)...)
			conduct, province := addFields(s)
			s.User(J{"name": "a", "extra": J{"conduct": 9, "province": "云南"}})
			s.User(J{"name": "b", "extra": J{"conduct": 100, "province": "007"}})
			s.User(J{"name": "c", "extra": J{"conduct": -2.5}})
			s.User(J{"name": "d"})
			for query, want := range map[string]string{
				"sort=-extra.conduct":                          "bacd",
				"sort=extra.province,-name":                    "dcba",
				"extra.conduct=100.0":                          "b",
				"extra.conduct_lower=9":                        "ab",
				"extra.conduct_lower=-3&extra.conduct_upper=9": "ac",
				"extra.province=007&extra.province=云南":         "ab",
				"extra.province=7":                             "",
			} {
				assert.Equal(t, want, strings.Join(s.Admin.Get("/users?type=undergraduate&"+query).Is(200).Strings("", "name"), ""), query)
			}
			s.Admin.Get("/users?extra.conduct=high&extra.typo=1&sort=extra.other").Is(400).Blames("extra.conduct", "extra.typo", "sort")
			s.Admin.Get("/users?extra.conduct=1&page=0").Is(400).Blames("page")

			assert.Equal(t, J{"extra": J{"conduct": 9.0}}, s.Admin.Get("/users?name=a&fields=extra.conduct").Object("0"))
			s.Admin.Get("/users?type=undergraduate&format=csv&fields=name,extra").Says("name,extra.conduct,extra.province\r\na,9,云南\r\n", "c,-2.5,\r\nd,,")
			s.Admin.Delete(conduct).Is(409).Says("(3)")
			s.Admin.Delete(province).Is(409).Says("(2)")
		})
	}
}

func TestAFieldWithValuesKeepsItsKeyAndType(t *testing.T) {
	s := start(t)
	conduct, _ := addFields(s)
	s.Admin.Post("/user_fields", J{"key": "conduct", "name": "other", "type": "text"}).Is(409).Blames("key")
	s.Admin.Post("/user_fields", J{"key": "other", "name": "德育分", "type": "text"}).Is(409).Blames("name")
	for _, key := range []string{"", "a.b", "$ne", "Conduct", "1st", "gpa", "conduct_lower", strings.Repeat("k", 41)} {
		s.Admin.Post("/user_fields", J{"key": key, "name": "n", "type": "date"}).Is(400).Blames("key", "type")
	}

	user := path("users", s.User(J{"extra": J{"conduct": 0, "province": "云南"}}))
	s.Admin.Put(conduct, J{"name": "Conduct points"}).Is(200)
	s.Admin.Put(conduct, J{"type": "text"}).Is(409).Says("Conduct points")
	s.Admin.Put(conduct, J{"key": "points"}).Is(409)
	s.Admin.Delete(conduct).Is(409)

	s.Admin.Put("/users/me", J{"extra": J{"conduct": 1}}).Is(200)
	s.Staff("user").Delete(conduct + "/values").Is(403)
	require.Equal(t, J{"conduct": 0.0, "province": "云南"}, s.Admin.Get(user).Object("extra"))
	s.Admin.Delete(conduct + "/values").Is(204)
	require.Equal(t, J{"province": "云南"}, s.Admin.Get(user).Object("extra"))
	s.Admin.Get("/audit?resource=users").Says(`"before":{"extra_conduct":0}`)
	s.Admin.Put(conduct, J{"type": "text"}).Is(200)
	s.Admin.Delete(conduct).Is(204)
}

func TestAnExportOfExtraCanBeImportedAgain(t *testing.T) {
	s := start(t)
	conduct, province := addFields(s)
	extras := map[int64]J{}
	for _, extra := range []J{
		{"conduct": -2.5, "province": "007"}, {"conduct": 0.0, "province": "=1+1"}, {"conduct": 123456789012345.0, "province": "530102200001011234"},
		{"conduct": 1.234, "province": "无"}, {"conduct": 0.1234567890123, "province": `云南, "昆明"`}, {"province": "-"},
	} {
		extras[s.User(J{"extra": extra})] = extra
	}
	for _, format := range []string{"csv", "xlsx"} {
		sheet := s.Admin.Get("/users?format=" + format).Is(200).Body
		s.Admin.Delete(conduct + "/values").Is(204)
		s.Admin.Delete(province + "/values").Is(204)
		s.Admin.Post("/users/imports", rig.File{Name: "users." + format, Content: sheet}).Is(200)
		for id, extra := range extras {
			assert.Equal(t, extra, s.Admin.Get(path("users", id)).Get("extra"), format)
		}
	}
}
