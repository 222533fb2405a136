// The compiler must refuse each marked line, or the generated types say too little.
import type { Client } from "openapi-fetch";
import type { paths } from "./laurel.js";

export async function mistakes(api: Client<paths>) {
  // @ts-expect-error: an honor needs more than a name
  await api.POST("/v1/honors", { body: { name: "学业优秀奖" } });
  // @ts-expect-error: signing in needs a body
  await api.POST("/v1/sessions");
  // @ts-expect-error: there is no such type of user
  await api.GET("/v1/users", { params: { query: { type: ["alumnus"] } } });
  // @ts-expect-error: a name cannot be cleared
  await api.PATCH("/v1/honors/{honor_id}", { params: { path: { honor_id: 1 } }, body: { name: null } });
  // @ts-expect-error: only a user's id can be "me"
  await api.GET("/v1/honors/{honor_id}", { params: { path: { honor_id: "me" } } });

  const { data, error } = await api.GET("/v1/users");
  // @ts-expect-error: a user has no such attribute
  console.log(data?.[0]?.height);
  // @ts-expect-error: a code is a number
  console.log(error?.code === "1002");
}
