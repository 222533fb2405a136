package roster

import (
	"regexp"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/scalar"
)

// How sure it is that a column gives an attribute. Of two columns, the lower rank wins.
const (
	chosenRank = iota
	usualRank
	otherRank
)

// match is what a header means. Its attribute is nil if it means nothing.
type match struct {
	attribute *Attribute
	rank      int
}

var (
	remark = regexp.MustCompile(`\(.*\)|\[.*\]|【.*】`)
	// simplified has the characters of the words that this package knows.
	simplified = pairs("學学號号級级類类別别電电郵邮機机話话聯联絡络績绩點点門门暱昵稱称簡简個个時时間间離离畢毕業业證证養养層层歷历碼码動动員员實实" +
		"現现當当權权總总計计內内屬属職职師师碩硕訪访無无暫暂選选須须請请寫写數数註注備备說说製制審审覈核複复經经辦办負负責责錄录簽签蓋盖導导長长書书記记務务領领單单見见範范樣样舉举頁页親亲監监護护緊紧銀银帳帐賬账戶户開开發发儲储")
)

func pairs(text string) map[rune]rune {
	runes, table := []rune(text), map[rune]rune{}
	for i := 0; i < len(runes); i += 2 {
		table[runes[i]] = runes[i+1]
	}
	return table
}

// simplify leaves text in lower case and simplified characters.
func simplify(text string) string {
	return strings.Map(func(r rune) rune {
		if simple, found := simplified[r]; found {
			return simple
		}
		return unicode.ToLower(r)
	}, text)
}

// letters drops what varies in how a word is typed.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, scalar.Plain(text))
}

// headerKey also drops a remark in brackets, unless that is all there is.
func headerKey(header string) string {
	plain := strings.ReplaceAll(scalar.Plain(header), "\n", " ")
	if key := letters(remark.ReplaceAllString(plain, "")); key != "" || strings.HasPrefix(plain, "(") {
		return key
	}
	return letters(plain)
}

// builtIn has the attributes of every user by their headers.
var builtIn = func() map[string]match {
	index := map[string]match{}
	for i := range attributes {
		a := &attributes[i]
		for _, word := range append(strings.Fields(a.usual), letters(a.Name)) {
			index[word] = match{a, usualRank}
		}
		for n, word := range strings.Fields(a.others) {
			index[word] = match{a, otherRank + n}
		}
	}
	return index
}()

// builtInMatch also knows traditional characters, and a header in both languages, such as "学号 Student ID".
func builtInMatch(header string) match {
	find := func(key string) match {
		m, found := builtIn[key]
		if !found {
			m = builtIn[simplify(key)]
			m.rank = max(m.rank, otherRank)
		}
		return m
	}
	key := headerKey(header)
	if m := find(key); m.attribute != nil {
		// "GPA [last term]" gives way to "GPA".
		if strings.ContainsAny(header, "[【") && key != letters(header) {
			m.rank = max(m.rank, otherRank)
		}
		return m
	}
	latin := func(r rune) bool { return r < unicode.MaxASCII }
	chinese, english := find(strings.TrimFunc(key, latin)), find(strings.TrimFunc(key, func(r rune) bool { return !latin(r) }))
	if chinese.attribute != english.attribute {
		return match{}
	}
	return match{chinese.attribute, max(chinese.rank, english.rank)}
}

var (
	// relative and overseer are people other than the one whom a row is about.
	relative = regexp.MustCompile(`^(?:学生)?(?:家长|家庭|家属|亲属|父|母|监护人|紧急|联系人|parent|father|mother|guardian|emergency|nextofkin|spouse)`)
	overseer = regexp.MustCompile(`^(?:导师|辅导员|班主任|advis[eo]r|supervisor|counsell?or|tutor)(?:s|的)?(?:电话|手机|邮箱|姓名)?$`)
	// addressed is a remark that says who fills in the column, or allows either.
	addressed = regexp.MustCompile(`填|或|本人|均可|fill`)
	// measure is a figure about a thing, and not the thing.
	measure = regexp.MustCompile(`^(?:(?:班级|年级|专业|学生)?(?:排名|名次|总?人数)|平均分?|均分|百分比|占比|rank|ranking|size|count|headcount|percentile)$`)
)

// qualified corrects what a header means without its brackets, where they change that:
// 班级(排名) is the rank in class, and 电话(家长) is not the student's phone.
func qualified(header string, m match) match {
	if !strings.ContainsAny(header, "(（[［【") || m.is(StudentID) {
		return m
	}
	key := simplify(headerKey(header))
	for _, part := range strings.FieldsFunc(remark.FindString(scalar.Plain(tidyTitle(header))), func(r rune) bool { return strings.ContainsRune("()[]【】,;、", r) }) {
		said := simplify(letters(part))
		for _, joined := range []string{key + said, said + key} {
			if rank := builtIn[joined]; rank.attribute != nil && rank.attribute.Kind == Rank {
				return rank
			}
		}
		switch {
		case m.attribute == nil:
		case overseer.MatchString(said) && m.is(Name): // a list of counselors may say so
			m.rank = max(m.rank, otherRank)
		case overseer.MatchString(said), relative.MatchString(said) && !addressed.MatchString(said):
			return match{}
		case measure.MatchString(said) && m.attribute.Kind != Rank && (m.attribute.Kind != Number || ranks.MatchString(said)):
			return match{}
		}
	}
	return m
}

// vocabulary is all that columns can give: what every user has, and the department's fields.
type vocabulary struct {
	// named has them all by their exact names.
	named map[string]*Attribute
	// labelled and keyed have the fields by their labels, and by their bare keys.
	labelled, keyed map[string]*Attribute
}

func newVocabulary(fields []Attribute) vocabulary {
	v := vocabulary{named: map[string]*Attribute{}, labelled: map[string]*Attribute{}, keyed: map[string]*Attribute{}}
	for i := range attributes {
		v.named[attributes[i].Name] = &attributes[i]
	}
	for i := range fields {
		f := &fields[i]
		v.named[f.Name], v.keyed[letters(strings.TrimPrefix(f.Name, "extra."))] = f, f
		v.labelled[letters(f.Label.EN)], v.labelled[tidyTitle(f.Label.EN)] = f, f
	}
	delete(v.labelled, "")
	return v
}

func (v vocabulary) match(header string) match {
	if len(header) > maxHeaderBytes {
		return match{}
	}
	title := tidyTitle(header)
	if a := v.named[title]; a != nil {
		return match{a, usualRank}
	}
	// The department's own name for a field counts before Laurel's words, but the id must stay known.
	m := qualified(header, builtInMatch(header))
	for _, field := range []*Attribute{v.labelled[title], v.labelled[letters(header)]} {
		if field != nil && !m.is(StudentID) {
			return match{field, usualRank}
		}
	}
	for _, field := range []*Attribute{v.keyed[letters(header)], qualified(header, match{attribute: v.labelled[headerKey(header)]}).attribute} {
		if field != nil && m.attribute == nil {
			return match{field, otherRank}
		}
	}
	return m
}

// headerFor returns an attribute's label, or its name where the label would be read as another.
func (v vocabulary) headerFor(a *Attribute, language fault.Language) string {
	if v.match(a.Label.In(language)).attribute == a {
		return a.Label.In(language)
	}
	return a.Name
}

func (m match) is(attribute string) bool { return m.attribute != nil && m.attribute.Name == attribute }

// maxHeaderBytes is more than any header has. It spares long text the search.
const maxHeaderBytes = 1000

// tidyTitle puts a header on one line.
func tidyTitle(header string) string {
	return strings.Join(strings.Fields(scalar.Visible(header)), " ")
}
