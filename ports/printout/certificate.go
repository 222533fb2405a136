package printout

// CertificateLayout is the key of the stock layout that prints a piece's Certificate.
const CertificateLayout = "certificate"

// StockColor is the colour of a letterhead that names none.
const StockColor = "2D5F43"

// Certificate is what stands on a certificate, in its language. A template gets
// it as .Certificate, so the names are a promise to templates' authors.
type Certificate struct {
	English bool
	// Title, Lead, Name, Link, Award and Wording read as one text, from the top down.
	Title, Lead, Name, Link, Award, Wording string
	Year, Date                              string
	NumberLabel, Number                     string
	// Address is where the certificate is verified, and what its QR code holds.
	AddressLabel, Address string
	// TextOnly leaves out what bought certificate paper has already, and the pictures.
	TextOnly bool
	// OffsetX and OffsetY move everything to the right and down, in millimetres.
	OffsetX, OffsetY float64
}
