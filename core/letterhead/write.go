package letterhead

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const (
	maxLine         = 100
	maxWording      = 300
	maxWordingLines = 4
	maxOffset       = 50.0 // millimetres
)

var (
	hexColor    = regexp.MustCompile(`^#?[0-9A-Fa-f]{6}$`)
	placeholder = regexp.MustCompile(`\{[^{}]*\}`)
)

// Update stores what edit makes of the letterhead.
func (s *Service) Update(ctx context.Context, actor access.Actor, edit func(*Letterhead)) (Letterhead, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Letterhead, error) {
		l, err := s.Try(tx, actor, edit)
		if err != nil {
			return Letterhead{}, err
		}
		return l, letterheads.Save(tx, &stored{ID: onlyID, Letterhead: l})
	})
}

// Try returns what Update would store, for a preview.
func (s *Service) Try(tx *records.Tx, actor access.Actor, edit func(*Letterhead)) (Letterhead, error) {
	if err := s.env.Guard.Require(actor, Write); err != nil {
		return Letterhead{}, err
	}
	before, err := s.Load(tx)
	if err != nil {
		return Letterhead{}, err
	}
	l := before
	edit(&l)
	var problems fault.Problems
	l.validate(&problems)
	for i, attribute := range []string{"crest_file_id", "seal_file_id", "background_file_id"} {
		if id := l.fileIDs()[i]; id != 0 && !slices.Contains(before.fileIDs(), id) {
			if err := s.checkPicture(tx, &problems, attribute, actor, id, printedSizes[i]); err != nil {
				return Letterhead{}, err
			}
		}
	}
	if id := l.CertificateTemplateID; id != 0 {
		own, err := s.isOwnTemplate(tx, id)
		if err != nil {
			return Letterhead{}, err
		}
		if !own {
			problems.Add(fault.MissingResource, "certificate_template_id", "the department has no template %d of its own", "院系没有编号为 %d 的自定义模板", id)
		}
	}
	return l, problems.Err()
}

func (l *Letterhead) validate(p *fault.Problems) {
	check.Line(p, "department", &l.Department, maxLine)
	check.Line(p, "department_en", &l.DepartmentEN, maxLine)
	check.Line(p, "signer", &l.Signer, maxLine)
	check.Line(p, "signer_en", &l.SignerEN, maxLine)
	if l.Color = strings.TrimSpace(l.Color); l.Color != "" && !hexColor.MatchString(l.Color) {
		p.Invalid("color", "must be six hexadecimal digits, such as #8C1D2C", "必须是六位十六进制颜色值，例如 #8C1D2C")
	}
	checkWording(p, "certificate_wording", &l.CertificateWording)
	checkWording(p, "certificate_wording_en", &l.CertificateWordingEN)
	check.Between(p, "certificate_offset_x", &l.CertificateOffsetX, -maxOffset, maxOffset)
	check.Between(p, "certificate_offset_y", &l.CertificateOffsetY, -maxOffset, maxOffset)
}

// checkWording catches a misspelt placeholder before it is on 600 certificates.
func checkWording(p *fault.Problems, attribute string, wording *string) {
	*wording = strings.TrimSpace(*wording)
	check.Prose(p, attribute, wording, maxWording)
	if strings.Count(*wording, "\n") >= maxWordingLines {
		p.Invalid(attribute, "must have at most %d lines", "最多 %d 行", maxWordingLines)
	}
	if unknown := placeholder.FindString(Fill(*wording, "", "", "")); unknown != "" {
		p.Invalid(attribute, "has %s, and only {name}, {award} and {year} can be filled in", "含有 %s，而只有 {姓名}、{奖项} 和 {年度} 可以自动填写", fault.Excerpt(unknown))
	}
}

// Fill fills in the placeholders of a certificate's wording.
func Fill(wording, name, award, year string) string {
	return strings.NewReplacer("{name}", name, "{award}", award, "{year}", year, "{姓名}", name, "{奖项}", award, "{年度}", year).Replace(wording)
}
