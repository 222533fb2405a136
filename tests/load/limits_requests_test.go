package load

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/stretchr/testify/require"
)

func tryRequests(t *trials) {
	newForm := func(format string, args ...any) request { return post("/v1/forms", t.admin, format, args...) }
	t.try("JSON over 1 MiB", 32, newForm(`{"name":"%s"}`, letters(1<<20)).expecting(413, ""))
	t.try("JSON nested 500,000 deep", 32, newForm("%s", strings.Repeat("[", 500_000)).expecting(400, "32"))
	t.try("300,000 elements", 32, newForm(`{"type":"apply","fields":[%s]}`, series(300_000, "{}")).expecting(400, "10000"))
	t.bound("elements", 10_000, func(n int) request {
		return post("/v1/tasks", t.admin, `{"title":"t","participant_number_limit":1,"user_limit":{"sexes":[%s]}}`, series(n, `"other"`))
	})
	hopeless := newForm(`{"type":"apply","fields":[%s]}`, series(10_000, `{"type":"?","a":1,"b":2}`)).expecting(400, `"attribute":`)
	hopeless.times = 1000
	t.try("30,000 problems in one body", 4, hopeless)
	t.try("headers of 64 KiB", 32, get("/v1/users?q="+letters(64<<10), t.admin).expecting(431, ""))
	t.bound("filter values", 200, func(n int) request { return get("/v1/users?"+strings.Repeat("class=a&", n), t.admin) })
	t.bound("bytes of a filter value", 1000, func(n int) request { return get("/v1/users?class="+letters(n), t.admin) })
	t.bound("sort keys", 8, func(n int) request { return get("/v1/users?sort="+series(n, "gpa"), t.admin) })
	t.bound("rows asked for", 200, func(n int) request { return get(fmt.Sprint("/v1/users?per_page=", n), t.admin) })
	t.bound("bytes of an Idempotency-Key", 255, func(n int) request {
		return newForm(`{"type":"apply","fields":[]}`).with("Idempotency-Key: " + letters(n))
	})
	for attribute, limit := range map[string]int{"class": 64, "nickname": 200, "bio": 10_000} {
		t.bound("characters of a "+attribute, limit, func(n int) request { return put("/v1/users/me", t.admin, `{%q:%q}`, attribute, han(n)) })
	}
	t.try("the id 2^53", 4, newForm(`{"type":"apply","fields":[],"template_id":%d}`, 1<<53).expecting(400, "2^53"))

	t.measure("an idle connection", func() string {
		c := dial(t, t.address)
		defer c.Close()
		_, err := c.do(get("/healthz", ""))
		require.NoError(t, err)
		require.NoError(t, c.SetDeadline(time.Now().Add(3*time.Minute)))
		_, err = c.reader.ReadByte()
		require.ErrorIs(t, err, io.EOF)
		return "closed"
	})

	t.flags = []string{"--rate-limit=6000"}
	hurried := get("/v1/users/me", t.admin)
	hurried.orRefused = 429
	// Twice the limit, since a new minute may begin meanwhile.
	require.Positive(t, t.many("12,001 requests of one user", 32, 12_001, func(int) request { return hurried })[429])
}

func tryAccounts(t *trials) {
	t.try("a password of 256 characters", 1, post("/v1/users", t.admin, `{"name":"n","student_id":"s","type":"staff","password":%q}`, han(256)))
	t.try("a password of 257 characters", 4, post("/v1/users", t.admin, `{"name":"n","student_id":"t","type":"staff","password":%q}`, han(257)).expecting(400, "256"))
	t.bound("as a GPA", 100, func(n int) request { return put("/v1/users/me", t.admin, `{"gpa":%d}`, n) })
	t.bound("as a rank", 1_000_000, func(n int) request { return put("/v1/users/me", t.admin, `{"year_rank":%d}`, n) })
	photo := func(size int) request {
		r := upload(t.B, "/v1/users/me/photo", t.admin, "me.png", paddedPNG(0, size))
		r.method, r.status = "PUT", 204
		return r
	}
	t.try("a photo of 10 MiB", 8, photo(10<<20))
	t.try("a photo over 10 MiB", 8, photo(10<<20+1).expecting(413, ""))

	guess := func(account int, password string, orRefused int) request {
		r := post("/v1/sessions", "", `{"student_id":"nobody%d","password":%q}`, account, password).expecting(401, "")
		r.orRefused = orRefused
		return r
	}
	require.Equal(t, 10, t.many("100 wrong passwords for one account", 100, 100, func(int) request { return guess(0, password, 429) })[401])
	require.Positive(t, t.many("3,000 sign-ins at once", 3000, 3000, func(n int) request { return guess(1+n, password, 503) })[503])
	long := letters(1_000_000)
	require.Positive(t, t.many("1,000 sign-ins of 1 MB at once", 1000, 1000, func(n int) request { return guess(5000+n, long, 503) })[503])
}
