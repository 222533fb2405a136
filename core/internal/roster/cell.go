package roster

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"laurel/core/fault"
	"laurel/core/internal/bank"
	"laurel/core/internal/check"
	"laurel/core/scalar"
	"laurel/ports"
)

var (
	failure = regexp.MustCompile(`^(?:#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|#{2,})|Err:\d{3})$`)
	formula = regexp.MustCompile(`^=[A-Za-z][A-Za-z0-9.]*\(.*\)$|^=\$?[A-Z]{1,2}\$?\d`)
	// wholeNumber is how a program that took a column for numbers writes an id.
	wholeNumber = regexp.MustCompile(`^(\d+)\.0+$`)
	// quoted is how some systems keep an id from being taken for a number.
	quoted = regexp.MustCompile(`^="(.*)"$|^'(\d+)$`)
	// A comma before exactly three digits may as well separate thousands.
	decimalComma = regexp.MustCompile(`^(\d+),(\d{1,2}|\d{4,})$`)
	grouped      = regexp.MustCompile(`^\d{1,3}(?:[.,\p{Zs}]\d{3})+$`)
	wordedRank   = regexp.MustCompile(`^(?:(?:并列|並列)? ?第?|no\.? ?|#) ?(\d+) ?(?:名|位|st|nd|rd|th)? ?(?:(?:/|of|out of|\(共?) ?(\d+) ?[人名]?\)?)?$`)
	// shownDate is a day and a month as a spreadsheet writes them into text.
	shownDate = regexp.MustCompile(`^\d{1,2}月\d{1,2}日$|^(?i:\d{1,2}-` + months + `|` + months + `-\d{2})$`)
	midnight  = regexp.MustCompile(`[ T]0?0:00(?::00(?:\.0+)?)?Z?$`)
	entryYear = regexp.MustCompile(`^(\d{4}) ?年?[级級]$`)

	placeholders = []string{"无", "暂无", "没有", "空", "未填", "n/a", "n.a.", "na", "none", "null", "nil", "nan"}
	userTypes    = wordsFor(map[string]string{
		"undergraduate": "undergraduate 本科生 本科 大学部 学士 学士班 undergrad bachelor",
		"graduate":      "graduate 研究生 硕士 硕士生 硕士研究生 硕士班 博士 博士生 博士研究生 博士班 直博生 postgraduate master masters phd doctoral",
		"staff":         "staff 教职工 教师 老师 教工 职工 教员 职员 教职员 教授 辅导员 faculty teacher professor lecturer instructor employee",
		"guest":         "guest 访客 visitor",
	})
	genders = wordsFor(map[string]string{"male": "m 男性 男生", "female": "f 女性 女生", "other": "其他"})
)

const months = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`

func wordsFor(lists map[string]string) map[string]string {
	meanings := map[string]string{}
	for meaning, list := range lists {
		for word := range strings.FieldsSeq(list) {
			meanings[word] = meaning
		}
	}
	return meanings
}

func userType(text string) string {
	if known := userTypes[text]; known != "" {
		return known
	}
	return userTypes[simplify(headerKey(text))]
}

// HasSeparators reports whether an id is written as a spreadsheet writes thousands, like 2,016,011,067.
func HasSeparators(id string) bool {
	return strings.ContainsAny(id, "., \u00a0\u202f") && grouped.MatchString(id)
}

// takesPlaceholder is false for text, which can be anything: a class may be called "无".
func (k Kind) takesPlaceholder() bool {
	return slices.Contains([]Kind{Phone, Email, Number, Rank, Day, UserType, Gender, Account}, k)
}

func isPlaceholder(text string) bool {
	return text != "" && strings.Trim(text, `-‐–—―−/\_ `) == "" || len(text) <= len("暂无") && slices.Contains(placeholders, simplify(text))
}

// cell is one that is not empty.
type cell struct {
	// text is raw, trimmed and in ordinary letters and digits.
	raw, text string
	kind      ports.CellKind
	from1904  bool
}

// read returns the cell's value as the API takes it, or says what is wrong with it.
func (c cell) read(kind Kind) (string, *fault.Text) {
	if wrong := c.check(kind); wrong != nil {
		return "", wrong
	}
	switch kind {
	case Code, Phone:
		return readCode(c.text)
	case Account:
		account := wholeNumber.ReplaceAllString(quoted.ReplaceAllString(c.text, "$1$2"), "$1")
		return account, bank.Rounded(account)
	case Number, Rank:
		return c.readNumber(kind)
	case Day:
		return c.readDay(), nil
	case Year:
		return readYear(c.text), nil
	case UserType:
		return cmp.Or(userType(c.text), strings.ToLower(c.text)), nil
	case Gender:
		return cmp.Or(genders[strings.ToLower(c.text)], c.text), nil
	case Note:
		return cmp.Or(c.date(), c.raw), nil
	default:
		return c.raw, nil
	}
}

// check refuses what a spreadsheet has put in the place of a value.
func (c cell) check(kind Kind) *fault.Text {
	switch {
	case c.kind == ports.UncalculatedCell, (kind == Number || kind == Rank) && c.text[0] == '=' && formula.MatchString(c.text):
		return new(label("holds a formula whose result was not saved; open the file in a spreadsheet program and save it again",
			"是公式，但文件中没有保存计算结果；请用表格软件打开文件后重新保存"))
	case c.kind == ports.ErrorCell, kind != Prose && (c.text[0] == '#' || c.text[0] == 'E') && failure.MatchString(c.text):
		return new(fault.Say("holds the spreadsheet's error %s; mend the formula, or empty the cell", "是表格软件的错误值 %s；请修正公式或清空单元格", fault.Excerpt(c.text)))
	case kind == Day || kind == Note:
		return nil
	}
	day := c.date()
	if day == "" && kind == Rank && isDate(c.text) || day == "" && (kind == Rank || kind == Text) && len(c.text) > 4 && hasDigit(c.text) && shownDate.MatchString(c.text) {
		day = c.text
	}
	if day == "" {
		return nil
	}
	typed := "3/28"
	if parsed, err := time.Parse(time.DateOnly, day); err == nil {
		typed = parsed.Format("1/2")
	}
	return new(fault.Say("is the date %s, which a spreadsheet makes of something like %s; format the column as text and enter it again",
		"是日期 %s：表格软件会把 %s 之类的内容变成日期；请把此列设为文本格式后重新填写", fault.Excerpt(day), typed))
}

// date returns the day in a date cell, or "". A small number is what it says,
// in a cell that has kept the format of an earlier mistake.
func (c cell) date() string {
	const in1927, in2099 = 10_000, 73_050
	if c.kind != ports.DateCell {
		return ""
	}
	if days, isNumber := scalar.ParseNumber(c.text); isNumber && (days < in1927 || days > in2099) {
		return ""
	}
	return c.readDay()
}

func (c cell) readDay() string {
	digits := wholeNumber.ReplaceAllString(c.text, "$1")
	days, isNumber := scalar.ParseNumber(digits)
	if day, err := time.Parse("20060102", digits); err == nil {
		return day.Format(time.DateOnly)
	}
	if isNumber && days >= 10_000 && days < 100_000 && (c.kind == ports.DateCell || len(digits) == 5) {
		dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		if c.from1904 {
			dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		return dayZero.AddDate(0, 0, int(days)).Format(time.DateOnly)
	}
	if day, _, timed := strings.Cut(c.text, "T"); timed && c.kind == ports.DateCell {
		return day
	}
	typed := midnight.ReplaceAllString(c.text, "")
	day, _ := scalar.ParseDate(typed)
	return cmp.Or(string(day), typed)
}

func readCode(text string) (string, *fault.Text) {
	if check.IsDigits(text) {
		return text, nil
	}
	if text = quoted.ReplaceAllString(text, "$1$2"); check.IsScientific(text) {
		return "", new(fault.Say("the spreadsheet has lost digits of %s; format the column as text and enter it again",
			"表格软件已丢失 %s 的部分数字，请把此列设为文本格式后重新填写", fault.Excerpt(text)))
	}
	return scalar.Plain(wholeNumber.ReplaceAllString(text, "$1")), nil
}

func (c cell) readNumber(kind Kind) (string, *fault.Text) {
	text := c.text
	if strings.Contains(text, ",") {
		text = decimalComma.ReplaceAllString(text, "$1.$2")
	}
	if kind == Rank {
		if rank, ok := readRank(text); ok {
			return strconv.FormatInt(rank, 10), nil
		}
	} else if number, ok := scalar.ParseNumber(text); ok {
		return strconv.FormatFloat(number, 'f', -1, 64), nil
	}
	return "", new(fault.Say("%q is not a number that fits here; leave the cell empty if there is none", "%q 不是此列可用的数字；如无数据请留空", fault.Excerpt(c.raw)))
}

// readRank takes "3/120" and "第5名". It refuses 1.000, which is a thousand in some countries and one in others.
func readRank(text string) (int64, bool) {
	if rank, ok := scalar.ParseInteger(text); ok {
		return rank, !HasSeparators(text)
	}
	parts := wordedRank.FindStringSubmatch(strings.ToLower(text))
	if parts == nil {
		return 0, false
	}
	rank, ok := scalar.ParseInteger(parts[1])
	among, counted := scalar.ParseInteger(parts[2])
	return rank, ok && (!counted || rank <= among)
}

// readYear drops the 级 of 2016级, and keeps that of 一年级.
func readYear(text string) string {
	if check.IsDigits(text) {
		return text
	}
	if len(text) <= len("2\u00a0016") && HasSeparators(text) {
		return letters(text)
	}
	text = strings.ReplaceAll(entryYear.ReplaceAllString(wholeNumber.ReplaceAllString(text, "$1"), "$1"), "級", "级")
	if strings.HasSuffix(text, "年级") {
		return text
	}
	return strings.TrimSuffix(text, "级")
}
