package web

import (
	"maps"

	"laurel/core/accounts"
	"laurel/core/listing"
	"laurel/core/scalar"
)

var userFieldTypes = terms{{value: "text", label: say("Text", "文本")}, {value: "number", label: say("Number", "数字")}}

func userFieldPages() module {
	return module{
		name: "user-fields",
		routes: []route{
			{path: "/users/fields", serve: listUserFields},
			{path: "/users/fields/new", serve: createUserField, action: accounts.WriteFields},
			{path: "/users/fields/{id}", serve: listFieldValues},
			{path: "/users/fields/{id}/settings", serve: editUserField, action: accounts.WriteFields},
		},
		terms: map[string]terms{"user_field_type": userFieldTypes},
	}
}

func allUserFields(c *call) (accounts.Fields, error) {
	found, err := c.Accounts.UserFields(c.ctx, c.actor, listing.Query{})
	return found.Items, err
}

func listUserFields(c *call) error {
	all, err := exportedWhole(c, "user_fields", fetcher(c, c.Accounts.UserFields))
	if err != nil {
		return err
	}
	p := page{Title: c.toUserFields().Label, Back: c.toUsers(), Lead: c.t(
		"The department's own columns of the roster. The office fills them in, each person sees their own, and an honor can set conditions on them.",
		"名单中由院系自行添加的列。由管理员填写，本人可以查看，荣誉可据此设置申请条件。")}
	c.offer(&p, accounts.WriteFields, c.t("New field", "新建字段"), "/users/fields/new")
	return c.show(p, "user-fields", all.Items)
}

func userFieldForm(c *call, in *accounts.UserFieldInput) *form {
	f := c.form("field", c.t("Save", "保存"))
	text(f.fields, "name", c.t("Name", "名称"), &in.Name).required().hint(c.t("As its column is headed in your roster.", "与名单中的列标题一致。"))
	choice(f.fields, "type", c.t("Holds", "类型"), &in.Type, c.options(userFieldTypes)).required().
		hint(c.t("A code with leading zeros is text.", "以 0 开头的编号请选“文本”。"))
	text(f.fields, "key", c.t("Key", "标识"), &in.Key).hint(c.t("Its name in exports and the API. Left empty, one is made up.", "用于导出和 API，留空则自动生成。"))
	return f
}

// withFieldKey spares the office from making up a key.
func withFieldKey(c *call, in accounts.UserFieldInput) (accounts.UserFieldInput, error) {
	if scalar.Plain(in.Key) != "" {
		return in, nil
	}
	all, err := allUserFields(c)
	in.Key = all.FreeKey(in.Name)
	return in, err
}

func createUserField(c *call) error {
	var in accounts.UserFieldInput
	f := userFieldForm(c, &in)
	if f.accepted(func() error {
		keyed, err := withFieldKey(c, in)
		if err != nil {
			return err
		}
		return errorOf(c.Accounts.CreateUserField(c.once(), c.actor, keyed))
	}) {
		return c.done("/users/fields", c.t("The field is created. Import a sheet with a column of that name, or edit each person.", "字段已创建。可导入含同名列的表格，或逐人编辑。"))
	}
	return c.show(page{Title: c.t("New field", "新建字段"), Back: c.toUserFields()}, "form", f)
}

func userFieldPage(c *call, field accounts.UserField) page {
	p := page{Title: field.Name, Back: c.toUserFields(), Tabs: []link{{Label: c.t("Values", "数据"), URL: at("users", "fields", field.ID)}}}
	if c.may(accounts.WriteFields) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("users", "fields", field.ID, "settings")})
	}
	return p
}

type fieldValuesView struct {
	Field  accounts.UserField
	People list[accounts.User]
}

func listFieldValues(c *call) error {
	field, err := c.Accounts.UserField(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	filters := []*control{c.personSearch(), c.filter(field.Attribute(), field.Name)}
	if field.Type == accounts.NumberField {
		filters = append(filters[:1], c.filter(field.Attribute()+"_lower", c.t("At least", "不低于")), c.filter(field.Attribute()+"_upper", c.t("At most", "不高于")))
	}
	byValue := sorted(presentUsers(c), "-"+field.Attribute(), "student_id") // those without a value come last
	people, err := exported(c, "users", byValue, append(filters, leftFilter(c))...)
	if err != nil {
		return err
	}
	return c.show(userFieldPage(c, field), "user-field-values", fieldValuesView{Field: field, People: people})
}

type userFieldView struct {
	Form    *form
	Name    string
	Holders int64
}

func editUserField(c *call) error {
	field, err := c.Accounts.UserField(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Accounts.DeleteUserField(c.ctx, c.actor, field.ID)) {
		return c.done("/users/fields", c.t("The field is deleted.", "字段已删除。"))
	}
	if c.pressed("clear") && c.succeeded(c.Accounts.ClearFieldValues(c.ctx, c.actor, field.ID)) {
		return c.done(c.here(), c.t("The values are cleared.", "数据已清空。"))
	}
	in := field.UserFieldInput
	view := userFieldView{Form: userFieldForm(c, &in), Name: field.Name}
	if in.Key == "" {
		in.Key = field.Key
	}
	if view.Form.updated(func() error {
		return errorOf(c.Accounts.UpdateUserField(c.ctx, c.actor, field.ID, func(stored *accounts.UserFieldInput) { *stored = in }))
	}) {
		return c.saved("/users/fields")
	}
	if view.Holders, err = c.Accounts.CountFieldValues(c.ctx, c.actor, field); err != nil {
		return err
	}
	return c.show(userFieldPage(c, field), "user-field", view)
}

// extraControls has an input for each of the department's fields. The service reads the numbers.
func extraControls(f *fields, own accounts.Fields, extra *accounts.Extra) {
	values := accounts.Extra{}
	maps.Copy(values, *extra)
	for _, field := range own {
		stored := values[field.Key].String()
		typed := stored
		if k := text(f, field.Attribute(), field.Name, &typed); field.Type == accounts.NumberField {
			k.InputMode = anyNumber.inputMode
		}
		if typed != stored {
			values[field.Key] = scalar.TextValue(typed)
		}
	}
	*extra = values
}

// recordView is a user for the template "record".
type recordView struct {
	accounts.User
	Values []accounts.NamedValue
}

func recordOf(c *call, u accounts.User) (recordView, error) {
	values, err := c.Accounts.NamedValues(c.ctx, c.actor, u)
	return recordView{User: u, Values: values}, err
}
