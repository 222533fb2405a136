package accounts

import (
	"encoding/json"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/photo"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection is where users are stored, for other modules to refer to.
const Collection = "users"

// User is an account as it is shown.
type User struct {
	ID int64 `json:"id"`
	UserInput
	RoleIDs     []int64 `json:"role_ids,omitempty" doc:"Changed at /users/{user_id}/roles/{role_id}."`
	HasPassword bool    `json:"has_password" doc:"False until the user has set one with a one-time code."`
	SignedOn    bool    `json:"signed_on,omitempty" doc:"True once the user has signed in through the campus."`
	HasPhoto    bool    `json:"has_photo,omitempty"`
	// BankWarning comes with the account.
	BankWarning BankWarning `json:"bank_warning,omitempty" export:"-" example:"-" doc:"Set if bank_account fails the Luhn or IBAN check, and so may be mistyped."`
	Standing
}

// Actor returns the user as the policy sees them, for a question about someone who is
// not making the request. It has all of an admin's permissions, but not that role.
func (u User) Actor() access.Actor {
	return access.Actor{ID: u.ID, Permissions: u.Permissions, Counsels: u.Counsels}
}

// UserInput is what can be written of a user.
type UserInput struct {
	Record
	Profile
	Bank
	Extra       Extra               `json:"extra,omitempty" example:"{\"conduct\":92.5}" doc:"Values in the department's own fields (/user_fields), by key. Only the office writes them. An edit changes the keys that it sends, and null clears one."`
	Permissions []access.Permission `json:"permissions,omitempty" doc:"All that the user holds. Writing it stores those that no role gives; leaving out login disables the account."`
	Counsels    []string            `json:"counsels,omitempty" example:"-" doc:"The classes whose students and applications the user reads and screens. Only the office writes them."`
}

// NewUser is a user to create. Nil permissions mean login alone.
type NewUser struct {
	UserInput
	Password string `json:"password,omitempty" secret:"true" example:"a long first password" doc:"Without one, the user needs a one-time code."`
}

// Record is what the department vouches for. Users cannot change their own.
type Record struct {
	Name       string      `json:"name" example:"张三"`
	StudentID  string      `json:"student_id" example:"2016011067" doc:"A student or staff number; unique."`
	Group      string      `json:"group,omitempty" example:"2016" doc:"The year of entry. Students must have one."`
	Type       UserType    `json:"type"`
	Class      string      `json:"class,omitempty" example:"无66"`
	GPA        *float64    `json:"gpa,omitempty" example:"93.3" doc:"Out of 100."`
	ClassRank  *int64      `json:"class_rank,omitempty"`
	YearRank   *int64      `json:"year_rank,omitempty"`
	Department Department  `json:"department,omitempty" example:"电子工程系" doc:"A name, or a code, which may be sent as a number."`
	EnrollTime scalar.Date `json:"enroll_time,omitempty" example:"2016-08-20"`
	ExitTime   scalar.Date `json:"exit_time,omitempty" example:"2020-07-01"`
	QuotaMiB   *int64      `json:"quota_mib,omitempty" example:"-" doc:"How much the user may make Laurel keep, in place of LAUREL_USER_QUOTA_MIB; 0 is no limit."`
}

// Profile is what users say of themselves.
type Profile struct {
	Email       string         `json:"email,omitempty" example:"zhangsan@example.edu"`
	Phone       string         `json:"phone,omitempty" example:"+8613800000000"`
	Nickname    string         `json:"nickname,omitempty" example:"小张"`
	Bio         string         `json:"bio,omitempty" example:"I build radios."`
	Gender      Gender         `json:"gender,omitempty"`
	Birthday    scalar.Date    `json:"birthday,omitempty" example:"1998-11-01"`
	School      string         `json:"school,omitempty" example:"Example University"`
	Achievement string         `json:"achievement,omitempty" example:"First prize, circuit design contest"`
	Language    fault.Language `json:"language,omitempty" doc:"That of notifications and mail. Without one, mail is in both."`
	MailOff     bool           `json:"mail_off,omitempty" example:"-" doc:"Stops all mail but that about the account's security."`
}

// Department is a name or a code.
type Department string

// UnmarshalJSON also takes a code that is sent as a number.
func (d *Department) UnmarshalJSON(data []byte) error {
	if text := string(data); check.IsDigits(text) {
		*d = Department(text)
		return nil
	}
	return json.Unmarshal(data, (*string)(d))
}

// user is an account as it is stored.
type user struct {
	ID int64 `json:"id"`
	Record
	Profile
	Bank
	// Extra is stored by spreadExtra.
	Extra    Extra  `json:"-"`
	NameKey  string `json:"name_key,omitempty"`
	PhoneKey string `json:"phone_key,omitempty"`
	// ConfirmedEmail is the last address that the user has shown to be theirs.
	ConfirmedEmail string `json:"confirmed_email,omitempty"`
	// Granted is what the user holds apart from roles.
	Granted  []access.Permission `json:"permissions,omitempty"`
	RoleIDs  []int64             `json:"role_ids,omitempty"`
	Counsels []string            `json:"counsels,omitempty"`
	// Disabled withholds login although a role gives it.
	Disabled     bool   `json:"disabled,omitempty"`
	PasswordHash string `json:"password_hash,omitempty"`
	// SignedOnAs is the student id that the campus last vouched for.
	SignedOnAs string `json:"signed_on_as,omitempty"`
	graduation
	// Epoch grows to end all of the user's sessions and one-time codes at once.
	Epoch   int64        `json:"epoch,omitempty"`
	Photo   *photo.Photo `json:"photo,omitempty"`
	Credit  int64        `json:"credit,omitempty"`
	Ratings Ratings      `json:"ratings,omitzero"`
}

var users = &records.Collection[user]{
	Name: Collection,
	Noun: userNoun,
	ID:   func(u *user) *int64 { return &u.ID },
	Indexes: []ports.Index{
		records.Unique("student_id"), records.Unique("email"), records.Unique("phone_key"),
		records.Index("group", "gpa"), records.Index("group", "student_id"), records.Index("class", "student_id"),
		records.Index("gpa"), records.Index("year_rank"), records.Index("exit_time"), records.Index(counselCountField),
		records.Index("name"), records.Index("name_key"), records.Index("bank_account"),
	},
	Refs:    []records.Ref[user]{records.RefsTo(rolesCollection, "role_ids", func(u *user) []int64 { return u.RoleIDs })},
	Blobs:   func(u *user) []records.Blob { return u.Photo.Blobs() },
	Owner:   &records.Owner[user]{Kind: records.Photos, UserID: func(u *user) int64 { return u.ID }, BlobsOnly: true},
	Secrets: []string{"password_hash", "bank_account"},
	Spread:  spreadExtra,
	Duplicate: func(fields []string) error {
		return records.Taken(userNoun, strings.TrimSuffix(fields[0], "_key"))
	},
}

var userNoun = fault.Text{EN: "user", ZH: "用户"}

// shown leaves out the bank account: see showBank.
func (u user) shown(book roleBook) User {
	return User{
		ID:          u.ID,
		UserInput:   UserInput{Record: u.Record, Profile: u.Profile, Extra: u.Extra, Permissions: book.actor(u).Permissions, Counsels: u.Counsels},
		RoleIDs:     u.RoleIDs,
		HasPassword: u.PasswordHash != "",
		SignedOn:    u.hasSignedOn(),
		HasPhoto:    u.Photo != nil,
		Standing:    u.standing(),
	}
}

// describe sets the attributes of a validated input, all but its extra, permissions and bank.
func (u *user) describe(input UserInput) {
	u.Record, u.Profile, u.NameKey, u.PhoneKey = input.Record, input.Profile, nameKey(input.Name), phoneKey(input.Phone)
	u.Counsels = input.Counsels
}

// phoneKey makes a Chinese number the same with and without its country code.
func phoneKey(phone string) string {
	if international, ok := strings.CutPrefix(phone, "00"); ok {
		phone = "+" + international
	}
	return strings.TrimPrefix(phone, "+86")
}
