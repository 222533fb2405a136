package letters

import (
	"regexp"
	"slices"
	"strings"

	"laurel/ports"
)

const (
	maxTitleBytes = 100
	// maxSignOffBytes is the most that follows a closing, such as a name, a date and a postscript.
	maxSignOffBytes = 600
)

// pattern lets ␣ stand for any blanks inside a line.
func pattern(parts ...string) *regexp.Regexp {
	return regexp.MustCompile(strings.ReplaceAll(strings.Join(parts, ""), "␣", `[\t\r\p{Zs}]*`))
}

var (
	// A title goes with the salutation under it, since a template that greets has its own.
	salutation = pattern(`(?i)^[\s\p{Zs}]*(?:(?:感␣[谢謝]␣信|(?:a )?(?:thank.you letter|letter of thanks))␣\n[\s\p{Zs}]*)?(?:`,
		`((?:尊敬|敬[爱愛]|[亲親][爱愛])的[^\n。！？!?：:]{1,60}?(?:[：:]|[，,]␣[您你][们們]?好[：:！!]?␣(?:\n|$)|[，,！!]?␣\n))|`,
		`((?:尊敬|敬[爱愛]|[亲親][爱愛])的[^\n。！？!?：:，,]{1,30}[，,])(␣[您你][们們]?好)|`,
		`([^\n。！？!?：:，,]{0,20}(?:先生|女士|老[师師]|教授|学长|前辈|领导|捐[赠贈][人者方]|基金[会會])们?␣[：:]␣\n)|`,
		`((?:dear\b|to whom it may concern)(?:[^\n]{0,80}[,:，：]␣\n|[^\n,:，：!?]{0,60}(?:[,:，：]|[^.\n]!?␣\n))))`)
	chineseClosing = pattern(`(^|[\n。！!])␣此␣致(?:[\s\p{Zs}，,：:]*敬␣([礼禮])[！!。]*|␣\n)`)
	englishClosing = pattern(`(?im)^␣((?:yours )?(?:very )?(?:sincerely|faithfully|truly|respectfully|gratefully)(?: yours)?|yours|`,
		`(?:with )?(?:best|kind|kindest|warm|warmest) (?:regards|wishes)|regards|with (?:\w+ )?(?:gratitude|thanks|appreciation))␣(?:[,，.!]?␣$|[,，](␣[^\n.!?]{1,30})$)`)

	greets, closes = regexp.MustCompile(`(?m)^[^%\n]*(?:尊敬的|\bDear\b)`), regexp.MustCompile(`(?im)^[^%\n]*(?:此致|\b(?:sincerely|faithfully|regards)\b)`)

	date      = pattern(`(?i)\d{4}␣[-/.年]␣\d{1,2}␣(?:[-/.月]␣(?:\d{1,2}␣日?)?)?|(?:\d{1,2} )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? (?:\d{1,2},? )?\d{4}`)
	signLabel = pattern(`^(?:[\s\p{Zs}\p{P}]|您的|受助|获奖|学生|学号|班级|日期|敬上|谨上|人)*$`)
)

// withCourtesiesOnce keeps a letter's own salutation and closing from being printed beside
// its template's. They become .Salutation and .Closing, and leave the answers if the
// template uses that value or has such words of its own.
func withCourtesiesOnce(piece ports.Piece, who student) ports.Piece {
	source, answers := piece.Layout.Source, slices.Clone(piece.Answers)
	piece.Answers, piece.Values["Salutation"], piece.Values["Closing"] = answers, "", ""
	if strings.Contains(source, ".Salutation") || greets.MatchString(source) {
		for i := range answers {
			own, rest := cutSalutation(answers[i].Text)
			// Only short answers, such as a title, come before a salutation.
			if piece.Values["Salutation"], answers[i].Text = own, rest; own != "" || strings.ContainsAny(rest, "\n。") || len(rest) > maxTitleBytes {
				break
			}
		}
	}
	if usesOwn := strings.Contains(source, ".Closing"); usesOwn || closes.MatchString(source) {
		for i := range slices.Backward(answers) {
			body, own, after := cutClosing(answers[i].Text)
			if own == "" {
				continue
			}
			after = withoutSignature(after, who, source)
			if !usesOwn {
				body += after
			}
			piece.Values["Closing"], answers[i].Text = own+after, body
			break
		}
	}
	return piece
}

func cutSalutation(text string) (own, rest string) {
	found := salutation.FindStringSubmatch(text)
	if found == nil {
		return "", text
	}
	return strings.TrimSpace(found[1] + found[2] + found[4] + found[5]), strings.TrimSpace(found[3] + text[len(found[0]):])
}

func cutClosing(text string) (body, own, after string) {
	if all := chineseClosing.FindAllStringSubmatchIndex(text, -1); all != nil {
		last := all[len(all)-1]
		if body, own, after = text[:last[3]], "此致", text[last[1]:]; last[4] >= 0 {
			own += "\n敬" + text[last[4]:last[5]] + "！"
		}
	} else if all := englishClosing.FindAllStringSubmatchIndex(text, -1); all != nil {
		last := all[len(all)-1]
		if body, own, after = text[:last[0]], text[last[2]:last[3]]+",", text[last[1]:]; last[4] >= 0 {
			after = text[last[4]:]
		}
	}
	if own == "" || len(after) > maxSignOffBytes {
		return text, "", ""
	}
	return strings.TrimSpace(body), own, after
}

// withoutSignature returns the lines, each after a line break, that say more than the name and date that the template prints.
func withoutSignature(lines string, who student, source string) string {
	var kept strings.Builder
	for line := range strings.Lines(lines) {
		rest := line
		if strings.Contains(source, ".Student.Name") {
			rest = strings.NewReplacer(who.name, "", who.studentID, "", who.class, "").Replace(rest)
		}
		if strings.Contains(source, ".Date") {
			rest = date.ReplaceAllString(rest, "")
		}
		if !signLabel.MatchString(rest) {
			kept.WriteString("\n" + strings.TrimSpace(line))
		}
	}
	return kept.String()
}
