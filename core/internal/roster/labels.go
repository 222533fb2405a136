package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// What a cell says when it is about the sheet and not about a person. These
// only decide for rows whose shape has already set them apart: see rows.go.
var (
	totals = terms("合计 总计 小计 共计 累计 总数 人数 总和 总分 汇总 小结 总结 统计 平均 均值 均分 最高 最低 最大 最小 中位 标准差 及格率 满分 " +
		"sum summary count headcount mean max min std overall " + neverNames)
	hints = terms("必填 选填 必须 请 填写 格式 位数 数字 文本 汉字 姓名 全名 不能 不可 不得 唯一 一致 为准 " +
		"required optional mandatory must digits characters format unique please enter text string numeric number do+not read+only yyyy-mm-dd")
	notes = terms("制表 填表 填报 审核 复核 审批 批准 经办 负责人 联系人 录入 打印 导出 核对 校对 签字 签名 盖章 公章 签章 " +
		"日期 时间 单位 意见 备注 说明 注意 以下空白 以上 年月日 signature signed stamp seal date note notes remark remarks page end+of head+of confidential registrar dean")
	titles    = terms(titleWords)
	neverName = terms("signature " + neverNames)

	// plainTotal and plainHint mean nothing else, wherever they stand.
	plainTotal = regexp.MustCompile(`^(?:[合总小共]计|总?人数|(?:grand|sub)?total)$`)
	plainHint  = regexp.MustCompile(`^[(*]*(?:必填|选填|请填|(?:required|optional)(?:$|\W))`)

	amount   = shape("0123456789人名条位", `\d[人名条位]|^(?:以上)?[共计]*[一二两三四五六七八九十百]+[人名条位]|^(?:n ?= ?\d+|\d+[ -]?(?:students?|people|persons?|rows?|records?|entries|digits?|char\w*))(?:$|\W)`)
	examples = shape("例如.m", `^(?:(?:填写)?[示样范举]例(?:$|[\d\s:,(行数])|例如?(?:$|[\d:])|[比形]?如(?::|[a-z]*\d)|e\.g\.|(?:for )?(?:example|sample)(?:$|\s*[:,(]| row))|\((?:[示样范]?例|example|sample)\)`)
	// footer is who did something and when, or the number of a page.
	footer = shape(" 页注", `\w+ed (?:by|on|at)\b| \d+:\d\d|第.*页|^注$`)
	// sentence is how no id or name is punctuated.
	sentence = shape(":;!?。_", `:(?:$|[^\w/])|\p{Han}[:;!?。]|。|_{3}`)
	// headerWord is how an unknown header for an id tends to end.
	headerWord = regexp.MustCompile(`(?:[号码]|(?:^|[\s_.])(?:id|no|num|number|code)\.?)$`)
)

// neverNames are the totals that, unlike Max and Min, nobody is called.
const neverNames = "total totals subtotal sub-total average averages avg median minimum maximum highest lowest points+possible"

// titleWords are posts and offices. They head a line to sign, and are also what accounts of staff are called.
const titleWords = "辅导员 主任 院长 书记 教务 秘书 领导"

// isTitle reports whether a post or an office is all that makes a cell a label, as in "王院长".
func isTitle(cell string) bool {
	text := phrase(cell)
	return titles(text) && !notes(text) && !totals(text) && !hints(text) && !sentence(text)
}

func startsWithTitle(cell string) bool {
	text := phrase(cell)
	return slices.ContainsFunc(strings.Fields(titleWords), func(title string) bool { return strings.HasPrefix(text, title) })
}

// terms returns a test for any of them. A Chinese one counts anywhere in a
// phrase, and an English one only as a word of its own, so not in "max.weber".
func terms(list string) func(phrase string) bool {
	var chinese, english []string
	for term := range strings.FieldsSeq(list) {
		if hasHan(term) {
			chinese = append(chinese, term)
		} else {
			english = append(english, " "+strings.ReplaceAll(term, "+", " ")+" ")
		}
	}
	punctuation := strings.NewReplacer(". ", " ", ",", " ", ":", " ", ";", " ", "(", " ", ")", " ", "*", " ")
	return func(phrase string) bool {
		spaced := punctuation.Replace(" " + phrase + " ")
		within := func(term string) bool { return strings.Contains(spaced, term) }
		return hasHan(phrase) && slices.ContainsFunc(chinese, within) || strings.ContainsFunc(phrase, unicode.IsLower) && slices.ContainsFunc(english, within)
	}
}

// shape returns a test for a pattern. Every match has one of the signs, which spares most cells the search.
func shape(signs, pattern string) func(phrase string) bool {
	compiled := regexp.MustCompile(pattern)
	return func(phrase string) bool { return strings.ContainsAny(phrase, signs) && compiled.MatchString(phrase) }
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
	case examples(text):
		return &exampleRow
	case plainHint.MatchString(text):
		return &hintRow
	case totals(text):
		return &totalRow
	case notes(text), titles(text), footer(text):
		return &noteRow
	case hints(text):
		return &hintRow
	case amount(text):
		return &totalRow
	case sentence(text):
		return &noteRow
	}
	return nil
}

func hasHan(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= 0x2e80 && unicode.Is(unicode.Han, r) })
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
	if !hasDigit(text) {
		return strings.Contains(text, "@")
	}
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
