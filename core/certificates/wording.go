package certificates

import (
	"cmp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/letterhead"
	"laurel/ports/printout"
)

// languageOf is Chinese if the name of any of the awards is.
func languageOf(wins []win) fault.Language {
	if slices.ContainsFunc(wins, func(w win) bool { return fault.LanguageOf(w.name) == fault.Chinese }) {
		return fault.Chinese
	}
	return fault.English
}

func (s *Service) addressOf(c certificate) string { return s.publicURL + "/verify/" + c.Code }

// word says what stands on a certificate.
func (s *Service) word(w win, c certificate, head letterhead.Letterhead, options Options) *printout.Certificate {
	say := options.Language.Say
	worded := &printout.Certificate{
		English: options.Language == fault.English,
		Title:   say("Certificate of Honor", "荣誉证书"),
		Lead:    say("This is to certify that", "兹证明"),
		Name:    w.student,
		Link:    say("has been awarded, for the year %s,", "荣获 %s 年度", w.year),
		Award:   w.name,
		Wording: letterhead.Fill(cmp.Or(head.CertificateWording, say("in recognition of outstanding achievement.", "特发此证，以资鼓励。")), w.student, w.name, w.year),
		Year:    w.year,
		Date:    options.Language.Date(c.Dated.In(s.env.Zone)),

		NumberLabel: say("No.", "证书编号"), Number: c.Number,
		AddressLabel: say("Scan to verify", "扫码查验真伪"), Address: s.addressOf(c),
	}
	if w.ScholarshipID != 0 {
		worded.Title = say("Certificate of Scholarship", "奖学金证书")
	}
	if !worded.English && strings.Contains(w.year, "年") { // such as 2025–2026学年
		worded.Link = "荣获 " + w.year
	}
	if options.TextOnly {
		worded.TextOnly, worded.OffsetX, worded.OffsetY = true, head.CertificateOffsetX, head.CertificateOffsetY
	}
	return worded
}
