package browser

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheOfficeKeepsAFieldOfItsOwn(t *testing.T) {
	server := start(t)
	student := server.Student(J{"name": "王小明"})
	b := signedIn(t, server, server.Admin).open("/users").click("Own fields").click("New field")
	b.fill("Name", "德育分", "Holds", "Number").click("Save").sees("The field is created", "field_1")

	b.open(path("users", student.ID, "edit")).fill("德育分", "high").click("Save")
	assert.Equal(t, `This must be a number, not "high".`, b.errorOf("德育分"))
	b.fill("德育分", "９２.５").click("Save").sees("德育分", "92.5")
	signedIn(t, server, student).open("/profile").sees("德育分", "92.5").click("Save").sees("92.5")

	b.open("/users/fields").click("德育分").fill("At least", "90").click("Show").sees("王小明")
	b.click("Settings").fill("Holds", "Text").click("Save").sees("cannot change its key or type")
	b.confirm("Clear all values").sees("The values are cleared").confirm("Delete").sees("The field is deleted")
}

func TestThePagesOfFieldsAreAccessible(t *testing.T) {
	server := start(t)
	admin := server.Admin
	field := admin.Post("/user_fields", J{"key": "conduct", "name": "德育分", "type": "number"}).ID()
	admin.Post("/user_fields", J{"key": "province", "name": "生源地", "type": "text"}).Is(http.StatusCreated)
	server.User(J{"extra": J{"conduct": 92.5, "province": "云南"}})
	sweep(t, server, []visit{
		{admin, "/users/fields"}, {admin, "/users/fields/new"}, {admin, path("users/fields", field)}, {admin, path("users/fields", field, "settings")},
	}, "user-fields")
}
