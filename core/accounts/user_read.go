package accounts

import (
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
)

// UserList says how users can be filtered and sorted.
var UserList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "class_rank", "year_rank"),
		listing.Attributes(listing.Text, "department", "school", "nickname"),
		listing.Attributes(listing.Number, "gpa"),
		listing.Attributes(listing.Date, "birthday", "enroll_time", "exit_time"),
		[]listing.Attribute{
			{Name: "name", Unspaced: "name_key"},
			{Name: "student_id", Tidy: scalar.Plain},
			{Name: "class", Tidy: plainLine},
			GroupFilter,
			{Name: "type", OneOf: check.Names[UserType]()},
			{Name: "gender", OneOf: check.Names[Gender]()},
			{Name: "email", Tidy: check.PlainEmail},
			{Name: "phone", Stored: "phone_key", Tidy: func(text string) string { return phoneKey(check.PlainPhone(text)) }},
			{Name: "left", Kind: listing.Boolean, Use: listing.Switch},
			{Name: "counsels", Tidy: plainLine, Use: listing.Member},
			{Name: "role_id", Kind: listing.Integer, Stored: "role_ids", Use: listing.Member},
		},
	),
	Search: []string{"name", "student_id", "nickname"},
	Prefix: extraPrefix,
}

// Users lists users: for a counselor, those of their classes.
func (s *Service) Users(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[User], error) {
	scope, err := s.env.Guard.RequireScope(actor, ListUsers)
	if err != nil {
		return listing.Page[User]{}, err
	}
	tx := s.env.DB.View(ctx)
	schema, err := userSchema(tx, q)
	if err != nil {
		return listing.Page[User]{}, err
	}
	where := usersWithin(scope)
	if left, given := listing.Value[bool](UserList, q, "left"); given && left {
		where = append(where, gone(tx.Now.In(s.env.Zone)))
	} else if given {
		where = append(where, stillHere(tx.Now.In(s.env.Zone)))
	}
	page, err := users.List(tx, schema, q, where...)
	if err != nil {
		return listing.Page[User]{}, err
	}
	book, err := rolesOf(tx, page.Items...)
	return listing.Map(page, func(u user) User { return s.showBank(actor, u.shown(book), u.Bank) }), err
}

// User returns one user.
func (s *Service) User(ctx context.Context, actor access.Actor, id int64) (User, error) {
	tx := s.env.DB.View(ctx)
	if err := RequireWithin(tx, s.env.Guard, actor, ReadUser, id); err != nil {
		return User{}, err
	}
	u, book, err := loadUser(tx, id)
	return s.showBank(actor, u.shown(book), u.Bank), err
}

// UsersByID returns those of the users whom the actor may read. They go into other
// things, such as audit entries, and so have no bank account.
func (s *Service) UsersByID(ctx context.Context, actor access.Actor, ids []int64) (map[int64]User, error) {
	scope := s.env.Guard.Scope(actor, ReadUser)
	found, err := s.LoadMany(s.env.DB.View(ctx), ids)
	maps.DeleteFunc(found, func(id int64, u User) bool { return !scope.Includes(id, u.Class) })
	return found, err
}

// Load returns a user to another module, which answers for who sees it. It has no bank account.
func (s *Service) Load(tx *records.Tx, id int64) (User, error) {
	u, book, err := loadUser(tx, id)
	return u.shown(book), err
}

// LoadMany is Load for those of the users that exist.
func (s *Service) LoadMany(tx *records.Tx, ids []int64) (map[int64]User, error) {
	stored, err := users.ByID(tx, ids)
	if err != nil {
		return nil, err
	}
	var all []user
	for _, u := range stored {
		all = append(all, u)
	}
	book, err := rolesOf(tx, all...)
	shown := make(map[int64]User, len(all))
	for _, u := range all {
		shown[u.ID] = u.shown(book)
	}
	return shown, err
}

// Names returns users' names, each with its student id, to another module.
func Names(tx *records.Tx, ids []int64) (map[int64]string, error) {
	stored, err := users.ByID(tx, ids)
	names := make(map[int64]string, len(stored))
	for id, u := range stored {
		names[id] = u.Name + " (" + u.StudentID + ")"
	}
	return names, err
}

func loadUser(tx *records.Tx, id int64) (user, roleBook, error) {
	u, err := users.Get(tx, id)
	if err != nil {
		return user{}, nil, err
	}
	book, err := rolesOf(tx, u)
	return u, book, err
}

// Require returns NotFound unless the user exists.
func Require(tx *records.Tx, id int64) error {
	_, err := users.Get(tx, id)
	return err
}

// Lock guards, within another module's step, a rule over all that one user has.
func Lock(tx *records.Tx, id int64) error {
	_, err := users.Lock(tx, id)
	return err
}
