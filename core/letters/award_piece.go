package letters

import (
	"laurel/core/scalar"
	"laurel/ports"
	"laurel/ports/printout"
)

// PieceOf returns a piece about a student's award, with the values that every template may use.
func (s *Service) PieceOf(layout *ports.Layout, about Item, year, donor string, dated scalar.Time) ports.Piece {
	who := student{name: about.Name, studentID: about.StudentID, class: about.Class}
	return s.pieceOf(layout, who, subject{name: about.Award, year: year, donor: donor}, dated, nil)
}

// withSampleCertificate lets a template for certificates be tried on the made-up letter.
func withSampleCertificate(piece ports.Piece) ports.Piece {
	v := piece.Values
	piece.Certificate = &printout.Certificate{
		Title: "荣誉证书", Lead: "兹证明", Name: v["Student.Name"], Link: "荣获 " + v["Honor.Year"] + " 年度", Award: v["Honor.Name"], Wording: "特发此证，以资鼓励。",
		Year: v["Honor.Year"], Date: v["DateChinese"], NumberLabel: "证书编号", Number: v["Honor.Year"] + "-0000",
		AddressLabel: "扫码查验真伪", Address: "https://laurel.example.edu/verify/XXXXXXXXXXXXXXXXXXXX",
	}
	return piece
}
