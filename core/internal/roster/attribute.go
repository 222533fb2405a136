package roster

import (
	"slices"

	"laurel/core/fault"
)

// Kind says how an attribute's cells are read.
type Kind int

// The kinds.
const (
	// Text is taken as it stands.
	Text Kind = iota
	// Prose is text that users write themselves, so it may well read "#N/A".
	Prose
	// Note is text that may be a date.
	Note
	Code
	Phone
	Email
	Number
	Rank
	Day
	Year
	UserType
	Gender
	// Account is a bank account, which is never shown in full.
	Account
)

// Attribute is something that a column can give.
type Attribute struct {
	Name  string
	Label fault.Text
	Kind  Kind
	// usual lists its headers, as headerKey leaves them. Two columns with such headers are a mistake.
	usual string
	// others serve in a sheet that has no usual header for it, the first of them best.
	others string
}

// The attributes that have rules of their own.
const (
	StudentID   = "student_id"
	Name        = "name"
	BankAccount = "bank_account"
	bankName    = "bank_name"
	givenName   = "given_name"
	familyName  = "family_name"
)

func label(en, zh string) fault.Text { return fault.Text{EN: en, ZH: zh} }

// vagueAccounts are headers that mean a bank account only beside a bank's name, and otherwise a campus card or a login.
const vagueAccounts = "卡号 账号 帐号 accountnumber accountno cardnumber cardno"

// attributes are those of every user. Each label is a header too.
var attributes = []Attribute{
	{StudentID, label("Student id", "学号"), Code, "学号 学生证号 学生学号 工号 学工号 工作证号 studentno studentnumber staffid sid",
		"学号工号 工号学号 学号或工号 学籍号 教工号 职工号 教师工号 sisuserid idnumber orgdefinedid matricno matriculationnumber staffnumber staffno employeeid"},
	{Name, label("Name", "姓名"), Text, "姓名 名字 学生姓名 fullname studentname", "中文姓名 中文名 真实姓名 学员姓名 学生 student sortablename"},
	{"group", label("Year of entry", "年级"), Year, "年级 入学年份 入学年 grade year cohort entryyear", "yearofentry 入学年级 所在年级 现在年级 当前年级 入学年度"},
	{"type", label("Type", "类型"), UserType, "类型 学生类型 类别 学生类别 培养层次 studenttype", "学历层次 usertype"},
	{"class", label("Class", "班级"), Text, "班级 班号 行政班", "行政班级 班级名称 所在班级 自然班 班别 classname section"},
	{"email", label("Email", "邮箱"), Email, "邮箱 电子邮箱 电子邮件 邮件 mail emailaddress", "电子邮件地址 邮箱地址 email地址 电子信箱 电邮 信箱"},
	{"phone", label("Phone", "手机号"), Phone, "手机 手机号 手机号码 电话 联系电话 mobile tel telephone phonenumber", "移动电话 行动电话 本人电话 电话号码 联络电话 mobilephone mobilenumber cellphone"},
	{"gpa", label("GPA", "学分绩"), Number, "绩点 学分绩 平均学分绩 平均绩点 平均分", "平均学分绩点 学分绩点 累计平均学分绩点 总平均学分绩点 加权平均分 加权平均成绩 平均成绩 学业平均 cumulativegpa cgpa gradepointaverage"},
	{"class_rank", label("Rank in class", "班级排名"), Rank, "班级排名 班排名 班排", "rankinclass 班级名次 班名次 班内排名"},
	{"year_rank", label("Rank in year", "年级排名"), Rank, "年级排名 年排名 年排 graderank", "rankinyear 年级名次 级排名 cohortrank"},
	{"department", label("Department", "院系"), Text, "院系 系别 学院 部门 dept", "院系名称 学院名称 所在院系 所在学院 所属院系 所属学院 系所"},
	{"school", label("School", "学校"), Prose, "学校", ""},
	{"gender", label("Gender", "性别"), Gender, "性别 sex", ""},
	{"nickname", label("Nickname", "昵称"), Prose, "昵称", ""},
	{"bio", label("About", "个人简介"), Prose, "简介 个人简介", "about"},
	{"achievement", label("Achievements", "个人成就"), Prose, "成就 主要成果", "achievements 个人成就"},
	{"birthday", label("Birthday", "生日"), Day, "生日 出生日期 dateofbirth birthdate", "出生年月日 dob"},
	{"enroll_time", label("Enrolled on", "入学日期"), Day, "入学日期 入学时间 enrolled", "enrolledon"},
	{"exit_time", label("Leaves on", "离校日期"), Day, "离校日期 毕业日期 离校时间", "leaveson"},
	{"counsels", label("Classes counseled", "所带班级"), Text, "所带班级 负责班级 辅导班级 带班班级 分管班级 classescounseled", "带班 管理班级 所辖班级 classescounselled counselorof counsellorof"},
	{bankName, label("Bank", "开户行"), Text, "开户行 开户银行 开户行名称 银行名称",
		"开户银行名称 开户行全称 银行卡开户行 收款银行 收款人开户行 收款方开户行 发卡银行 发卡行 所属银行 银行 bank 开户支行 开户网点 开户行信息 bankbranch"},
	{BankAccount, label("Bank account", "银行卡号"), Account, "银行卡号 银行账号 银行帐号 银行卡账号 银行卡帐号 bankaccountnumber bankaccountno bankcardnumber bankcardno",
		"本人银行卡号 学生银行卡号 个人银行卡号 银行卡号码 银行账户 银行帐户 收款账号 收款帐号 收款人账号 收款卡号 收款账户 借记卡号 储蓄卡号 中行卡号 工行卡号 建行卡号 农行卡号 交行卡号 招行卡号 " +
			"中国银行卡号 工商银行卡号 建设银行卡号 农业银行卡号 交通银行卡号 招商银行卡号 银行卡 bankcard iban " + vagueAccounts},
	{familyName, label("Family name", "姓"), Text, "", "lastname surname 姓 姓氏"},
	{givenName, label("Given name", "名"), Text, "", "firstname forename 名"},
}

// Attributes returns those of every user.
func Attributes() []Attribute { return slices.Clone(attributes) }

// isNamePart reports whether the attribute is only half of a name.
func (a *Attribute) isNamePart() bool { return a.Name == givenName || a.Name == familyName }

// Whole returns the attribute itself, or the name for one that is half of it.
func (a *Attribute) Whole() *Attribute {
	if a != nil && a.isNamePart() {
		return builtIn[Name].attribute
	}
	return a
}

// Template returns the header of an empty roster: the usual columns, and the department's fields.
func Template(fields []Attribute, language fault.Language) []string {
	names := []string{StudentID, Name, "group", "type", "class", "gender", "email", "phone", "gpa", "class_rank", "year_rank"}
	for _, f := range fields {
		names = append(names, f.Name)
	}
	return Headers(names, fields, language)
}

// Headers returns, for the names of attributes, headers that are read as those attributes again.
func Headers(names []string, fields []Attribute, language fault.Language) []string {
	words, headers := newVocabulary(fields), slices.Clone(names)
	for i, name := range names {
		if a := words.named[name]; a != nil {
			headers[i] = words.headerFor(a, language)
		}
	}
	return headers
}

// What a Choice can say beside an attribute's name.
const (
	Ignore    = "-"
	NewText   = "new_text"
	NewNumber = "new_number"
)
