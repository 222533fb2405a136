package web

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"laurel/adapters/internal/httpx"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/scalar"
)

var languages = []fault.Language{fault.English, fault.Chinese}

var languageNames = terms{
	{value: string(fault.Chinese), label: say("Chinese", "中文")},
	{value: string(fault.English), label: say("English", "英文")},
}

// say is a text for later, when the reader's language is known.
func say(en, zh string) fault.Text { return fault.Text{EN: en, ZH: zh} }

// locale words things in one language, and tells the time in the department's zone.
type locale struct {
	language fault.Language
	now      func() time.Time
	currency string
}

func (l locale) in(text fault.Text) string { return text.In(l.language) }

// t words a message as fault.Say does.
func (l locale) t(en, zh string, args ...any) string { return l.in(fault.Say(en, zh, args...)) }

// count is t for a message about a number of things.
func (l locale) count(n int64, one, many, zh string) string {
	if n == 1 {
		many = one
	}
	return l.t(many, zh, n)
}

// join lists names within a sentence.
func (l locale) join(names []string) string { return strings.Join(names, l.t(", ", "、")) }

func (l locale) zone() *time.Location { return l.now().Location() }

func utcOffset(instant time.Time) string {
	offset := strings.TrimSuffix(instant.Format("-07:00"), ":00")
	return strings.TrimSuffix("UTC"+offset[:1]+strings.TrimPrefix(offset[1:], "0"), "+0")
}

// zoneName is the zone as people know it, such as "Asia/Shanghai, UTC+8".
func (l locale) zoneName() string {
	if name := l.zone().String(); strings.Contains(name, "/") {
		return name + ", " + utcOffset(l.now())
	}
	return utcOffset(l.now())
}

// when writes a time in the department's zone, which the layout names to a reader who is in another.
func (l locale) when(t scalar.Time) string { return t.In(l.zone()).Format("2006-01-02 15:04") }

// left says roughly how long it is until a deadline.
func (l locale) left(deadline scalar.Time) string {
	switch rest := deadline.In(l.zone()).Sub(l.now()); {
	case rest < 0:
		return l.t("Closed", "已截止")
	case rest < time.Hour:
		return l.count(int64(rest.Minutes())+1, "%d minute left", "%d minutes left", "还剩 %d 分钟")
	case rest < 48*time.Hour:
		return l.count(int64(rest.Hours()), "%d hour left", "%d hours left", "还剩 %d 小时")
	default:
		return l.count(int64(rest.Hours()/24), "%d day left", "%d days left", "还剩 %d 天")
	}
}

func (l locale) cohort(cohort accounts.Cohort) string {
	if cohort.Group == "" {
		return l.label(userTypes, string(cohort.Type))
	}
	return l.in(cohort.Text())
}

func money(cents int64) string { return scalar.Money(cents) }

// sum is money with its currency, for a figure that stands alone.
func (l locale) sum(cents int64) string { return l.in(scalar.Sum(cents, l.currency)) }

// decimal writes a number with at most two decimals.
func decimal(number float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(number, 'f', 2, 64), "0"), ".")
}

func fileSize(bytes int64) string {
	switch {
	case bytes >= 1<<20:
		return decimal(float64(bytes)/(1<<20)) + " MB"
	case bytes >= 1<<10:
		return decimal(float64(bytes)/(1<<10)) + " KB"
	}
	return fmt.Sprint(bytes, " B")
}

// chooseLanguage takes ?lang=, then the last such choice, then the browser's.
func (c *call) chooseLanguage() fault.Language {
	if asked := fault.Language(c.param("lang")); slices.Contains(languages, asked) {
		c.setCookie(languageCookie, string(asked), longestLifetime)
		return asked
	}
	if kept := fault.Language(c.cookie(languageCookie)); slices.Contains(languages, kept) {
		return kept
	}
	return httpx.Language(c.r)
}

// useLanguage makes a user's language, if they have one, that of this browser's pages.
func (c *call) useLanguage(language fault.Language) {
	if language != "" {
		c.language = language
		c.setCookie(languageCookie, string(language), longestLifetime)
	}
}
