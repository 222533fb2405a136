// Serves npm's oidc-provider on loopback, with made-up accounts. Any user name
// signs in with the password, which is also the client's secret. The arguments are
// the folder that holds node_modules, and the password. It prints its address, and
// ends when its standard input closes.

import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [packages, password] = process.argv.slice(2);
console.info = console.warn; // the provider's notices must not come before the address
const { default: Provider } = await import(pathToFileURL(createRequire(`${packages}/`).resolve("oidc-provider")).href);

// The stock pages load fonts from another site.
const loginPage = `<!doctype html><html lang="en"><title>Campus</title><link rel="icon" href="data:,">
<form method="post"><label for="u">Campus id</label><input id="u" name="username">
<label for="p">Campus password</label><input id="p" name="password" type="password">
<button>Go on</button></form>`;

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const issuer = `http://localhost:${server.address().port}`;

const provider = new Provider(issuer, {
  clients: [{ client_id: "laurel", client_secret: password, redirect_uris: ["http://127.0.0.1/sso/callback"] }],
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  cookies: { keys: ["made up"] },
  pkce: { required: () => true },
  features: { devInteractions: { enabled: false } },
  // The user "ann.0042" has the claim number, 0042, which only userinfo gives.
  claims: { openid: ["sub"], profile: ["number", "email"] },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, number: sub.split(".").at(-1), email: `${sub}@example.edu` }) }),
  // A campus does not ask for consent to its own systems.
  async loadExistingGrant({ oidc }) {
    const grant = new oidc.provider.Grant({ clientId: oidc.client.clientId, accountId: oidc.session.accountId });
    grant.addOIDCScope("openid profile");
    await grant.save();
    return grant;
  },
  renderError(context, out) {
    context.body = out;
  },
});
// Each test's Laurel has a port of its own.
provider.Client.prototype.redirectUriAllowed = (/** @type {string} */ uri) => /^http:\/\/127\.0\.0\.1:\d+\/sso\/callback$/.test(uri);

const protocol = provider.callback();
server.on("request", async (request, response) => {
  if (!request.url?.startsWith("/interaction/")) return protocol(request, response);
  const typed = new URLSearchParams(await text(request));
  if (typed.get("password") !== password) return response.setHeader("Content-Type", "text/html").end(loginPage);
  return provider.interactionFinished(request, response, { login: { accountId: typed.get("username") } });
});

console.log(issuer);
process.stdin.on("end", () => process.exit()).resume();
