package roster

import (
	"regexp"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// What a cell says when it is about the sheet and not about a person. These
// only decide for rows whose shape has already set them apart: see rows.go.
var (
	totals = regexp.MustCompile(`合计|总计|小计|共计|累计|总数|人数|总和|总分|汇总|[小总]结|统计|平均|均值|均分|最高|最低|最大|最小|中位|标准差|及格率|满分|` +
		words(`(?:grand |sub-? ?)?totals?|sum|summary|count|headcount|averages?|avg|mean|median|max|min|maximum|minimum|highest|lowest|points possible|std|overall`))
	// plainTotal and neverName can be nobody's name.
	plainTotal = regexp.MustCompile(`^(?:[合总小共]计|总?人数|(?:grand|sub)?total)$`)
	neverName  = regexp.MustCompile(words(`(?:sub-?)?totals?|averages?|avg|median|minimum|maximum|highest|lowest|points possible|signature|\w+ed by`))
	amount     = regexp.MustCompile(`\d[人名条位]|^(?:以上)?[共计]*[一二两三四五六七八九十百]+[人名条位]|^(?:n ?= ?\d+|\d+[ -]?(?:students?|people|persons?|rows?|records?|entries|digits?|char\w*))(?:$|\W)`)
	hints      = regexp.MustCompile(`必填|选填|必须|请|填写|格式|位数|数字|文本|汉字|姓名|全名|不能|不可|不得|唯一|一致|为准|` +
		words(`required|optional|mandatory|must|digits|characters|format|unique|please|enter|text|string|numeric|number|do not|read only|yyyy\S*`))
	plainHint = regexp.MustCompile(`^[(*]*(?:必填|选填|请填|(?:required|optional)(?:$|\W))`)
	examples  = regexp.MustCompile(`^(?:(?:填写)?[示样范举]例(?:$|[\d\s:,(行数])|例如?(?:$|[\d:])|如:|e\.g\.|(?:for )?(?:example|sample)(?:$|\s*[:,(]| row))|\((?:[示样范]?例|example|sample)\)`)
	notes     = regexp.MustCompile(`制表|填表|填报|审核|复核|审批|批准|经办|负责人|联系人|录入|打印|导出|核对|校对|签字|签名|[盖公签]章|辅导员|主任|院长|书记|教务|秘书|领导|日期|时间|单位|意见|备注|说明|注意|以下空白|以上|年 *月 *日|第.*页|^注$|` +
		words(`\w+ed (?:by|on|at)|\d+:\d\d|head of|signature|signed|stamp|seal|date|notes?|remarks?|page \d+|end of \w+|confidential|registrar|dean`))
	// sentence is how no id or name is punctuated.
	sentence = regexp.MustCompile(`:(?:$|[^\w/])|\p{Han}[:;!?。]|。|_{3}`)
	// headerWord is how an unknown header for an id tends to end.
	headerWord = regexp.MustCompile(`(?:[号码]|(?:^|[\s_.])(?:id|no|num|number|code)\.?)$`)
)

// words matches any of them as a word of its own, and so not within "max.weber".
func words(alternatives string) string {
	return `(?:^|[\s(*])(?:` + alternatives + `)(?:$|[\s,:;)*]|\.(?:$|\s))`
}

// phrase prepares a cell for the patterns above. Chinese labels are often spaced out.
func phrase(cell string) string {
	text := simplify(scalar.Plain(fault.Excerpt(cell)))
	if hasHan(text) {
		return scalar.Unspaced(text)
	}
	return text
}

// labelOf returns the kind of row that a cell announces, or nil.
func labelOf(cell string) *fault.Text {
	switch text := phrase(cell); {
	case text == "":
		return nil
	case examples.MatchString(text):
		return &exampleRow
	case plainHint.MatchString(text):
		return &hintRow
	case totals.MatchString(text):
		return &totalRow
	case notes.MatchString(text):
		return &noteRow
	case hints.MatchString(text):
		return &hintRow
	case amount.MatchString(text):
		return &totalRow
	case sentence.MatchString(text):
		return &noteRow
	}
	return nil
}

func hasHan(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Han, r) })
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// isWords reports whether text is in Chinese or has several words, as ids seldom are.
func isWords(text string) bool { return hasHan(text) || strings.ContainsFunc(text, unicode.IsSpace) }

// isCode reports whether text looks as most ids do: one token of ASCII with a digit in it.
func isCode(text string) bool {
	return hasDigit(text) && !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' || r == ':' })
}

// holdsData reports whether a cell is a number, a long code or an address, as no header is.
func holdsData(cell string) bool {
	text := scalar.Plain(cell)
	_, isNumber := scalar.ParseNumber(text)
	return isNumber || isCode(text) && len(text)-len(strings.TrimRight(text, "0123456789")) > 2 || strings.Contains(text, "@")
}

func cellText(row ports.WorksheetRow, column int) string {
	text, _ := row.Cell(column)
	return scalar.Plain(text)
}

func filled(row ports.WorksheetRow) (count int) {
	for i := range row.Cells {
		if cellText(row, i) != "" {
			count++
		}
	}
	return count
}
