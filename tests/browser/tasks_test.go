package browser

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnErrandIsPostedTakenFinishedAndPaid(t *testing.T) {
	server := start(t)
	founder, helper := server.Student(), server.Student(J{"name": "李燚", "phone": "13800000000"})
	poster := signedIn(t, server, founder).open("/").click("Organizations").click("Found an organization").fill("Name", "棋社").click("Save the organization")
	poster.fill("Email or phone", "13900000000").click("Add the member")
	assert.Contains(t, poster.errorOf("Email or phone"), "13900000000")
	poster.fill("Email or phone", "138 0000 0000").click("Add the member").sees("李燚")
	club := founder.Get("/organizations").Ints("", "id")[0]

	poster.click("Tasks").click("Post a task").fill("Title", "布置赛场", "Places", "2", "Reward for each place", "25.50", "Tags", "体力，周末")
	poster.press("Add a step").fill("Step", "领钥匙").press("Add a step").fill("Step", "摆棋盘")
	poster.confirm("Publish").sees("This takes 51.00, and the balance is 0.00")
	deposit(server, J{"organization_id": club}, 10000)
	poster.confirm("Publish").sees("The task is published", "51.00 is set aside")
	assert.NotContains(t, poster.text(), "Take this task")

	worker := signedIn(t, server, helper).open("/").click("Task board").fill("Least reward", "25.51").click("Show").sees("Nothing matches")
	worker.fill("Least reward", "25.50", "Tag", "周末").click("Show").click("布置赛场").click("Take this task")
	worker.fill("What you did", "在门卫处领到").click("This step is done").sees("Step 2: 摆棋盘")
	worker.fill("What you did", "摆了八副").click("Hand the work in").sees("Awaits approval")

	poster.open("/").click("Look at them").click("李燚").sees("摆了八副").fill("Comment", "要十副").click("Send it back")
	worker.open("/").click("Go on").sees("要十副")
	assert.Equal(t, "摆了八副", worker.value("What you did"))
	worker.fill("What you did", "摆了十副").attach("A photo or file as proof", "赛场.txt", []byte("Made up.")).click("Hand the work in")
	assert.Equal(t, "Made up.", string(poster.open("/work/approvals").click("李燚").download("Open the proof")))
	poster.fill("Rating", "★★★★☆").confirm("Accept and pay").sees("Nothing awaits your approval")

	worker.click("Task balance").in("布置赛场").sees("Reward", "+25.50")
	worker.click("My work").sees("credit 1 · ★ 4").click("布置赛场").click("Rate").sees("Thank you")
	poster.click("Posted").click("布置赛场").click("Settings").click("Withdraw the task").fill("Title", "布置决赛场").click("Save without publishing").sees("布置决赛场", "Not published")
	poster.open(path("organizations", club, "balance")).sees("74.50 CNY available", "Rated 5 of 5")

	poster.click("Members").in("李燚").confirm("Hand over").confirm("Leave the organization")
	assert.Equal(t, []string{"creator"}, helper.Get(path("organizations", club, "members")).Strings("", "status"))
}
