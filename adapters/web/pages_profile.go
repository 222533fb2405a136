package web

import (
	"io"

	"laurel/core/accounts"
	"laurel/core/content"
)

func profilePages() module {
	return module{name: "profile", routes: []route{
		{path: "/profile", serve: editProfile},
		{path: "/profile/photo", serve: editPhoto},
		{path: "/profile/password", serve: changePassword},
		{path: "/profile/bank", serve: editOwnBank},
		{path: "/profile/files", serve: listOwnFiles},
		{path: "/profile/storage", serve: showStorage},
		{path: "/users/{id}/photo", data: true, serve: func(c *call) error { return c.send(c.Accounts.Photo(c.ctx, c.actor, c.id("id"))) }},
	}}
}

func profilePage(c *call) page {
	return page{Title: c.t("My profile", "个人资料"), Tabs: []link{
		{Label: c.t("Details", "基本信息"), URL: "/profile"},
		{Label: c.t("Bank account", "银行账户"), URL: "/profile/bank"},
		{Label: c.t("Photo", "照片"), URL: "/profile/photo"},
		{Label: c.t("Password", "密码"), URL: "/profile/password"},
		{Label: c.t("Language and mail", "语言与邮件"), URL: "/profile/mail"},
		{Label: c.t("Files", "文件"), URL: "/profile/files"},
		{Label: c.t("Storage", "存储空间"), URL: "/profile/storage"},
	}}
}

var genders = terms{{value: "male", label: say("Male", "男")}, {value: "female", label: say("Female", "女")}, {value: "other", label: say("Other", "其他")}}

func profileControls(f *fields, p *accounts.Profile) {
	c := f.c
	text(f, "email", c.t("Email", "邮箱"), &p.Email).as("email")
	text(f, "phone", c.t("Phone", "手机号"), &p.Phone).as("tel")
	text(f, "nickname", c.t("Nickname", "昵称"), &p.Nickname)
	choice(f, "gender", c.t("Gender", "性别"), &p.Gender, orNone(c.t("Not given", "未填写"), c.options(genders)))
	text(f, "birthday", c.t("Birthday", "生日"), &p.Birthday).as("date")
	text(f, "school", c.t("School", "学校"), &p.School)
	prose(f, "bio", c.t("About", "个人简介"), &p.Bio)
	prose(f, "achievement", c.t("Achievements", "个人成就"), &p.Achievement)
}

type profileView struct {
	User     accounts.User
	OnRecord recordView
	Form     *form
}

func editProfile(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	profile := me.Profile
	f := c.form("profile", c.t("Save", "保存"))
	profileControls(f.fields, &profile)
	if f.updated(func() error {
		return errorOf(c.Accounts.UpdateUser(c.ctx, c.actor, me.ID, func(in *accounts.UserInput) { in.Profile = profile }))
	}) {
		return c.done("/profile", c.t("Your profile is saved.", "个人资料已保存。"))
	}
	record, err := recordOf(c, me)
	if err != nil {
		return err
	}
	return c.show(profilePage(c), "profile", profileView{User: me, OnRecord: record, Form: f})
}

func editPhoto(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Accounts.DeletePhoto(c.ctx, c.actor, me.ID)) {
		return c.done("/profile/photo", c.t("Your photo is removed.", "照片已删除。"))
	}
	f, saved := photoForm(c, func(picture io.Reader) error { return c.Accounts.SetPhoto(c.ctx, c.actor, me.ID, picture) })
	if saved {
		return c.done("/profile/photo", c.t("Your photo is saved.", "照片已保存。"))
	}
	return c.show(profilePage(c), "photo", profileView{User: me, Form: f})
}

const (
	pictureTypes = "image/jpeg,image/png,image/webp,image/heic,.heic"
	// maxPhotoBytes spares people an upload that the service would refuse.
	maxPhotoBytes = 10 << 20
)

// photoForm asks for a photo and hands it to set.
func photoForm(c *call, set func(picture io.Reader) error) (f *form, saved bool) {
	var fileID int64
	f = c.form("photo", c.t("Use this photo", "使用此照片"))
	picture := upload(f.fields, "file", c.t("New photo", "新照片"), &fileID).required().hint(c.t("JPEG, PNG, WebP or HEIC.", "JPEG、PNG、WebP 或 HEIC 格式。"))
	picture.Accept, picture.MaxBytes = pictureTypes, min(picture.MaxBytes, maxPhotoBytes)
	return f, f.accepted(func() error {
		return c.consumeUpload(fileID, func(file content.Download) error { return set(file.Body) })
	})
}

func changePassword(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	if !me.HasPassword {
		return c.show(profilePage(c), "no-password", nil)
	}
	var change accounts.PasswordChange
	f := c.form("password", c.t("Change the password", "修改密码"))
	text(f.fields, "old_password", c.t("Present password", "当前密码"), &change.OldPassword).as("password").completes("current-password").required().wide()
	newPassword(f, "new_password", &change.NewPassword)
	if f.accepted(func() error { return c.Accounts.ChangePassword(c.ctx, c.actor, c.actor.ID, change) }) {
		return c.done("/profile", c.t("Your password is changed, and your other devices are signed out.", "密码已修改，其他设备已退出登录。"))
	}
	return c.show(profilePage(c), "form", f)
}
