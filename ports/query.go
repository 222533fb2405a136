package ports

// Query selects, orders and pages documents.
//
// A field is the name of a top-level attribute, or "id" for the document's id.
// Strings order by code point and numbers by value; a missing value comes
// before any other. The id, ascending, breaks ties.
type Query struct {
	Where  []Condition // all must hold
	Sort   []Order
	Offset int
	Limit  int // 0 is no limit
	// MaxBytes, unless 0, ends the result with the document that brings the length
	// of the bodies above it.
	MaxBytes int
}

// Order is one sort key.
type Order struct {
	Field      string
	Descending bool
}

// Condition tests one field. Values are strings, int64s, float64s or bools, and
// only ever data: nothing in them acts as an operator or a pattern. A document
// that lacks the field meets no condition on it but Missing.
type Condition struct {
	Operator Operator
	Field    string
	Values   []any
	Either   []Condition // used by OpAnyOf alone
}

// Operator is the test that a Condition makes.
type Operator int

// The operators; the function of the same name explains each.
const (
	OpIn Operator = iota + 1
	OpAtLeast
	OpAtMost
	OpContains
	OpHas
	OpMissing
	OpAnyOf
)

// Scalar is what a field can be compared with.
type Scalar interface {
	string | int64 | float64 | bool
}

// Equal matches a field that is the value.
func Equal[V Scalar](field string, value V) Condition {
	return In(field, []V{value})
}

// In matches a field that is one of the values, of which there may be none or
// many thousands.
func In[V Scalar](field string, values []V) Condition {
	boxed := make([]any, len(values))
	for i, value := range values {
		boxed[i] = value
	}
	return Condition{Operator: OpIn, Field: field, Values: boxed}
}

// AtLeast matches a field that is not below the value.
func AtLeast[V Scalar](field string, value V) Condition {
	return Condition{Operator: OpAtLeast, Field: field, Values: []any{value}}
}

// AtMost matches a field that is not above the value.
func AtMost[V Scalar](field string, value V) Condition {
	return Condition{Operator: OpAtMost, Field: field, Values: []any{value}}
}

// Contains matches a string field that has the text in it, taking the letters
// A to Z as equal to a to z.
func Contains(field, text string) Condition {
	return Condition{Operator: OpContains, Field: field, Values: []any{text}}
}

// Has matches an array field with the value among its elements.
func Has[V Scalar](field string, value V) Condition {
	return Condition{Operator: OpHas, Field: field, Values: []any{value}}
}

// Missing matches a document in which the field is absent or null.
func Missing(field string) Condition {
	return Condition{Operator: OpMissing, Field: field}
}

// AnyOf matches a document that meets at least one of the conditions.
func AnyOf(conditions ...Condition) Condition {
	return Condition{Operator: OpAnyOf, Either: conditions}
}
