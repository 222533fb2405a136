package web

// modules lists every module. Menu entries, home-page sections and charts appear in this order.
func modules() []module {
	return []module{
		sessionPages(),
		homePages(),
		notificationPages(),
		studentPages(),
		screeningPages(),
		reviewPages(),
		profilePages(),
		filePages(),
		yearPages(),
		honorPages(),
		rankingPages(),
		scholarshipPages(),
		planPages(),
		noticePages(),
		paymentPages(),
		taskPages(),
		workPages(),
		labellingPages(),
		organizationPages(),
		projectPages(),
		teamPages(),
		formPages(),
		letterheadPages(),
		templatePages(),
		certificatePages(),
		donorPages(),
		downloadPages(),
		userPages(),
		userFieldPages(),
		rolePages(),
		moneyPages(),
		auditPages(),
	}
}
