package records

import "laurel/ports"

// Conceal is Update for a document of which even an admin must not learn from now
// on. The change is not audited, and the document's earlier entries are deleted.
func (c *Collection[T]) Conceal(tx *Tx, value *T) error {
	id := *c.ID(value)
	if err := c.Update(tx, value); err != nil {
		return err
	}
	tx.entries[key{c.Name, id}].audit = nil
	return AuditTrail.DeleteWhere(tx, ports.Equal("resource", c.Name), ports.Equal("resource_id", id))
}
