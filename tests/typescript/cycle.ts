// One awards cycle on an empty Laurel, through a client that is generated from
// its OpenAPI document. The people are made up.
import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { components, paths } from "./laurel.js";

type Schemas = components["schemas"];

const [baseUrl, adminPassword] = process.argv.slice(2);
assert(baseUrl && adminPassword, "usage: cycle.js URL ADMIN_PASSWORD");

/** Returns the body of a success, and throws a refusal. */
function ok<T>(reply: { data?: T; error?: Schemas["Failure"]; response: Response }): T {
  assert(reply.data !== undefined, `${reply.response.url}: ${reply.response.status} ${reply.error?.description}`);
  return reply.data;
}

function only<T>(items: T[]): T {
  const [item] = items;
  assert(item !== undefined && items.length === 1, `${items.length} items instead of one`);
  return item;
}

function clientFor(session: Schemas["Session"]) {
  return createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${session.token}` } });
}

const visitor = createClient<paths>({ baseUrl });
const office = clientFor(ok(await visitor.POST("/v1/sessions", { body: { student_id: "admin", password: adminPassword } })));

async function activate(user: Schemas["User"]) {
  const { code } = ok(await office.POST("/v1/users/{user_id}/password_resets", { params: { path: { user_id: user.id } } }));
  return { id: user.id, api: clientFor(ok(await visitor.POST("/v1/activations", { body: { code, password: "a long password" } }))) };
}

// The office imports a roster, and adds a reviewer.
const imported = ok(
  await office.POST("/v1/users/imports", {
    headers: { "Content-Type": "text/csv" },
    body: "student_id,name,group,type,gpa\n2016000001,张三,2016,undergraduate,93\n2016000002,李四,2016,undergraduate,88\n2017000001,王五,2017,undergraduate,90\n",
    bodySerializer: (csv) => csv,
  }),
);
assert.equal(imported.created, 3);
const roster = await office.GET("/v1/users", { params: { query: { student_id: ["2016000001", "2016000002"], sort: "-gpa", count: true } } });
assert.equal(roster.response.headers.get("X-Total-Count"), "2");
const [winner, runnerUp] = await Promise.all(ok(roster).map(activate));
assert(winner && runnerUp);
const reviewer = await activate(ok(await office.POST("/v1/users", { body: { name: "赵老师", student_id: "T001", type: "staff" } })));

// It builds a form, and opens an honor with one seat.
const form = ok(
  await office.POST("/v1/forms", {
    body: { type: "apply", name: "申请表", fields: [{ type: 6, description: "个人陈述", required: true }, { type: 8, description: "成绩单" }] },
  }),
);
const [statement, transcript] = form.fields;
assert(statement && transcript);
const opened = await office.POST("/v1/honors", {
  body: {
    name: "学业优秀奖",
    year: "2026",
    description: "A draft",
    form_id: form.id,
    start_time: "2020-01-01T00:00:00+08:00",
    end_time: Math.floor(Date.now() / 1000) + 3600,
    group_quota: [{ group: "2016", type: "undergraduate", quota: 1 }],
    eligibility: { min_gpa: 99 },
    hold_results: true,
  },
});
const honor = { honor_id: ok(opened).id };
assert.equal(opened.response.headers.get("Location"), `/v1/honors/${honor.honor_id}`);

// null clears, and an edit to an old version is refused.
const edit = () =>
  office.PATCH("/v1/honors/{honor_id}", {
    params: { path: honor, header: { "If-Match": opened.response.headers.get("ETag") ?? "" } },
    body: { description: null, eligibility: null, reviewer_ids: [reviewer.id] },
  });
assert.equal(ok(await edit()).eligibility, undefined);
assert.equal((await edit()).error?.code, 1021);

// The students upload a file and apply.
for (const { api } of [winner, runnerUp]) {
  assert.equal(only(ok(await api.GET("/v1/honors", { params: { query: { eligible: true } } }))).id, honor.honor_id);
  const file = ok(
    await api.POST("/v1/users/{user_id}/files", {
      params: { path: { user_id: "me" } },
      body: { file: "Circuits: A" },
      bodySerializer(body) {
        const parts = new FormData();
        parts.set("file", new Blob([body.file]), "transcript.txt");
        return parts;
      },
    }),
  );
  const apply = (fill_content: Schemas["NewApplication"]["fill_content"]) =>
    api.POST("/v1/users/{user_id}/honors", { params: { path: { user_id: "me" } }, body: { ...honor, fill_content } });
  const incomplete = await apply({ [transcript.id]: file.id });
  assert.equal(only(incomplete.error?.errors ?? []).attribute, `fill_content.${statement.id}`);
  assert.equal(ok(await apply({ [statement.id]: "我做了一台收音机。", [transcript.id]: file.id })).state, "applied");
}

// The reviewer scores, and the office decides and publishes.
for (const application of ok(await reviewer.api.GET("/v1/honors/{honor_id}/applications", { params: { path: honor } }))) {
  const overall = application.user_id === winner.id ? 95 : 80;
  ok(await reviewer.api.PUT("/v1/applications/{apply_id}/review", { params: { path: { apply_id: application.apply_id } }, body: { scores: { overall } } }));
}
const ranking = ok(await office.GET("/v1/honors/{honor_id}/ranking", { params: { path: honor, query: { embed: ["user"] } } }));
assert.deepEqual(ranking.map((row) => [row.rank, row.user?.name, row.score]), [[1, "张三", 95], [2, "李四", 80]]);
const planned = ok(await office.POST("/v1/honors/{honor_id}/decisions", { params: { path: honor }, body: { dry_run: true } }));
const decided = ok(await office.POST("/v1/honors/{honor_id}/decisions", { params: { path: honor } }));
assert.deepEqual([planned.success, decided.success], [[ranking[0]?.apply_id], [ranking[0]?.apply_id]]);

const ownResult = async () => ok(await winner.api.GET("/v1/users/{user_id}/honors/{honor_id}", { params: { path: { user_id: "me", ...honor } } })).state;
assert.equal(await ownResult(), "applied");
ok(await office.POST("/v1/honors/{honor_id}/publication", { params: { path: honor } }));
assert.equal(await ownResult(), "success");

// The winner gets a scholarship, which the runner-up cannot.
const template = ok(await office.GET("/v1/templates")).find((t) => t.builtin);
const thanks = ok(
  await office.POST("/v1/forms", { body: { type: "thanks", name: "感谢信", template_id: template?.id, fields: [{ type: 6, key: "body", required: true }] } }),
);
const scholarship = ok(
  await office.POST("/v1/scholars", {
    body: { name: "月桂奖学金", year: "2026", donor: "月桂基金会", amount: 500000, form_id: thanks.id, requires_honor_ids: [honor.honor_id] },
  }),
);
const allocate = (user_id: number) => office.POST("/v1/users/{user_id}/scholars", { params: { path: { user_id } }, body: { scholar_id: scholarship.id } });
assert.equal(ok(await allocate(winner.id)).amount, 500000);
assert.equal((await allocate(runnerUp.id)).response.status, 409);

// The winner writes, and the office accepts and prints.
const award = { params: { path: { user_id: winner.id, scholar_id: scholarship.id } } };
const fund = { path: { scholar_id: scholarship.id } };
ok(await winner.api.POST("/v1/users/{user_id}/scholars/{scholar_id}/thankletter", { ...award, body: { fill_content: { [only(thanks.fields).id]: "感谢您的资助。" } } }));
ok(await office.PUT("/v1/users/{user_id}/scholars/{scholar_id}/thankletter/review", { ...award, body: { state: "accepted" } }));
const recipients = ok(await office.GET("/v1/scholars/{scholar_id}/recipients", { params: { ...fund, query: { letter_state: ["accepted", "returned"] } } }));
assert.equal(only(recipients).student_name, "张三");

const letters = ok(await office.GET("/v1/scholars/{scholar_id}/thankletters.pdf", { params: fund, parseAs: "blob" }));
assert.equal(await letters.slice(0, 5).text(), "%PDF-");
const report = ok(await office.GET("/v1/reports/awards", { params: { query: { year: "2026", format: "csv" } }, parseAs: "text" }));
assert.match(report, /张三.*月桂奖学金/);

assert.equal((await office.DELETE("/v1/sessions/current")).response.status, 204);
console.log("The cycle is complete.");
