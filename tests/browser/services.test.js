// Catchword with other services, each a real implementation on loopback.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:https";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import Provider from "oidc-provider";
import S3rver from "s3rver";
import { control, follow, listen, press, sees, signInOn, startSite } from "./site.js";

const scratch = mkdtempSync(join(tmpdir(), "catchword-services-"));
const s3 = new S3rver({
  port: 0,
  address: "127.0.0.1",
  silent: true,
  directory: scratch,
  configureBuckets: [{ name: "files" }],
});
const { port } = await s3.run();

const issuer = await listen((...exchange) => provider.callback()(...exchange));
const site = await startSite({
  CATCHWORD_OIDC_ISSUER: issuer,
  CATCHWORD_OIDC_CLIENT_ID: "catchword",
  CATCHWORD_OIDC_CLIENT_SECRET: "a secret",
  CATCHWORD_OIDC_ROLES: "cn=staff,ou=library=cataloger; leads=supervisor",
  CATCHWORD_STORAGE_URL: "s3://files/site",
  AWS_ENDPOINT: `http://127.0.0.1:${port}`,
  AWS_ALLOW_HTTP: "true",
  AWS_ACCESS_KEY_ID: "S3RVER",
  AWS_SECRET_ACCESS_KEY: "S3RVER",
});
after(async () => {
  await s3.close();
  rmSync(scratch, { recursive: true });
});

const GROUPS = {
  lead: ["cn=staff,ou=library", "leads"],
  staff: ["cn=staff,ou=library"],
  admin: ["leads"],
};
const provider = new Provider(issuer, {
  clients: [
    {
      client_id: "catchword",
      client_secret: "a secret",
      redirect_uris: [`${site.url}/sign-in/campus/return`],
    },
  ],
  claims: { openid: ["sub"], profile: ["preferred_username"], groups: ["groups"] },
  findAccount: (_, id) => ({
    accountId: id,
    claims: () => ({ sub: id, preferred_username: id, groups: GROUPS[id] ?? [] }),
  }),
});

async function campusSignIn(name) {
  const page = await site.visit();
  // The provider's sample pages ask for a web font.
  await page.route(
    (address) => address.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto("/account");
  await follow(page, "Use your campus account");
  await page.locator("[name=login]").fill(name);
  await page.locator("[name=password]").fill("anything");
  await press(page, "Sign-in");
  await press(page, "Continue");
  return page;
}

test("campus groups decide the role", async () => {
  await sees(await campusSignIn("lead"), "Supervisor · All records");
  await sees(await campusSignIn("staff"), "Cataloger · All records");
  await sees(await campusSignIn("student"), "none of the campus groups");
});

test("leaving the campus group ends the account's tokens and sessions", async () => {
  GROUPS.leaver = ["leads"];
  const page = await campusSignIn("leaver");
  const headers = { Authorization: `Bearer ${site.run(["token", "create", "leaver"]).trim()}` };
  const status = async () => (await page.request.get("/api/v1/records", { headers })).status();
  assert.equal(await status(), 200);
  GROUPS.leaver = [];
  await sees(await campusSignIn("leaver"), "none of the campus groups");
  assert.equal(await status(), 401);
  await page.reload();
  assert.match(page.url(), /sign-in/);
});

test("a campus identity never takes over a local account of the same name", async () => {
  const page = await campusSignIn("admin");
  assert.equal((await page.request.get("/admin/accounts", { maxRedirects: 0 })).ok(), false);
});

test("files go to S3-compatible storage and come back, whole and in ranges", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record);
  const buffer = Buffer.from(Uint8Array.from({ length: 12_000_000 }, (_, at) => at % 251));
  const _token = await page.locator("#editor [name=_token]").inputValue();
  const multipart = {
    _token,
    file: { name: "large.bin", mimeType: "application/octet-stream", buffer },
  };
  assert.ok((await page.request.post(`/records/${record.id}/files`, { multipart })).ok());

  const [file] = await site.api("GET", `/records/${record.id}/files`);
  const address = `/records/${record.id}/files/${file.id}`;
  assert.ok(buffer.equals(await (await page.request.get(address)).body()));
  const part = await page.request.get(address, { headers: { Range: "bytes=251-253" } });
  assert.deepEqual([part.status(), ...(await part.body())], [206, 0, 1, 2]);
  assert.ok(readdirSync(scratch, { recursive: true }).some((name) => name.includes(file.sha256)));
  assert.match(await site.runAside(["verify"]), /all is well/);
});

test("behind a TLS proxy, forms work and the session cookie is secure", async () => {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratch, name));
  const certificate = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=127.0.0.1"];
  execFileSync("openssl", [...certificate, "-keyout", key, "-out", cert], { stdio: "pipe" });
  const proxy = createServer(
    { key: readFileSync(key), cert: readFileSync(cert) },
    (outer, reply) => {
      const headers = { ...outer.headers, "x-forwarded-proto": "https" };
      const inner = request(site.url + outer.url, { method: outer.method, headers });
      inner.on("response", (answer) =>
        answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
      );
      inner.on("error", () => reply.destroy());
      outer.pipe(inner);
    },
  );
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
  const baseURL = `https://127.0.0.1:${proxy.address().port}`;

  const page = await site.visit({ baseURL, ignoreHTTPSErrors: true });
  await page.goto("/records/new");
  await signInOn(page, "cataloger");
  await control(page, "Title").fill("Through a proxy");
  await press(page, "Save");
  await sees(page.locator("[data-notice]"), "Saved");
  const cookies = await page.context().cookies();
  assert.equal(cookies.find(({ name }) => name === "catchword_session").secure, true);
  assert.ok(
    (await (await page.request.get("/oai?verb=Identify")).text()).includes(
      `<baseURL>${baseURL}/oai`,
    ),
  );
});
