package printout

// CertificateLayout is the key of the stock layout that prints a piece's Certificate.
const CertificateLayout = "certificate"

// StockColor is the colour of a letterhead that names none.
const StockColor = "2D5F43"
