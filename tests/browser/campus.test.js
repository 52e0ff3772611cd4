// Campus sign-in against stand-ins for Entra, Keycloak, Auth0 and Google, set up as the manual says.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { AUTH0, CLIENT, ENTRA, GOOGLE, KEYCLOAK, PLAIN, TENANT } from "./providers.js";
import { signed, startProvider } from "./providers.js";
import { addressOf, binary } from "./site.js";

const folder = mkdtempSync(join(tmpdir(), "catchword-campus-"));
const env = { ...process.env, DATABASE_URL: "", CATCHWORD_DATA_DIR: folder };
const servers = [];

after(async () => {
  for (const server of servers) {
    server.kill("SIGINT");
    await once(server, "exit");
  }
  rmSync(folder, { recursive: true });
});

function run(...args) {
  return execFileSync(binary, args, { env, stdio: "pipe" }).toString();
}

/** Starts one more server on the site. Returns a function that signs a person in through it. */
async function serve(provider, settings = {}) {
  const all = {
    issuer: provider.issuer,
    "client-id": CLIENT.id,
    "client-secret": CLIENT.secret,
    roles: "staff=cataloger;leads=supervisor",
    ...settings,
  };
  const flags = Object.entries(all).map(([name, value]) => `--oidc-${name}=${value}`);
  const listening = ["--listen", "127.0.0.1:0"];
  // The first stays, to keep the cluster running.
  for (const earlier of servers.splice(1)) {
    earlier.kill("SIGINT");
    await once(earlier, "exit");
  }
  servers.push(spawn(binary, ["serve", ...listening, ...flags], { env }));
  const url = await addressOf(servers.at(-1));
  return (person) => {
    provider.person = person;
    return browse(`${url}/sign-in/campus?next=/account`);
  };
}

/** Follows redirections with cookies, as a browser does. Returns the words of the last page. */
async function browse(address, cookies = new Map()) {
  const headers = { accept: "text/html", cookie: [...cookies.values()].join("; ") };
  const response = await fetch(address, { headers, redirect: "manual" });
  for (const cookie of response.headers.getSetCookie()) {
    cookies.set(cookie.split("=")[0], cookie.split(";")[0]);
  }
  const next = response.headers.get("location");
  if (next) return browse(new URL(next, address), cookies);
  const html = await response.text();
  const words = html
    .slice(Math.max(html.indexOf("<h1"), 0))
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code))
    .replace(/\s+/g, " ");
  return { says: `${response.status}${words}`, again: () => browse(address, cookies) };
}

async function shows(visit, pattern) {
  const page = await visit;
  assert.match(page.says, pattern);
  return page;
}

function member(name, more = {}) {
  return { sub: `id of ${name}`, preferred_username: name, groups: ["staff"], ...more };
}

/** Makes an account that waits for a campus sign-in, limited to one collection. */
function invite(name) {
  run("user", "add", name, "--role", "cataloger", "--collection", "MAPS");
  const forget = `UPDATE accounts SET password_hash = NULL WHERE name = $$${name}$$`;
  run("with-database", "sh", "-c", 'psql -c "$0" "$DATABASE_URL"', forget);
}

test("Entra: groups are ids, names have apostrophes, and an overage is named", async () => {
  const group = "7d3e9b1c-55aa-4c1e-8f00-9e2b6a4d1c77";
  const signIn = await serve(await startProvider(ENTRA), { roles: `${group}=supervisor` });
  const person = member("o'neill@example.edu", { groups: [group] });
  const page = await shows(signIn(person), /^200 o'neill@example.edu Supervisor/);

  const groups = [group, ...Array.from({ length: 200 }, (_, number) => `other-${number}`)];
  await shows(signIn({ ...person, groups }), /^403.*too many groups.*app roles/);
  await shows(page.again(), /^200 o'neill/);
  await shows(signIn({ ...person, groups: undefined }), /^403.*none of the.*no claim “groups”/);
  await shows(page.again(), /Sign in/);
});

test("Entra: app roles serve, and a guest signs in but takes no invitation", async () => {
  const signIn = await serve(await startProvider(ENTRA), { "groups-claim": "roles" });
  const groups = Array.from({ length: 201 }, String);
  await shows(signIn(member("busy", { groups, roles: ["leads"] })), /^200 busy Supervisor/);

  const guest = { roles: ["staff"], idp: "live.com" };
  const outside = member("kim_mail.test#EXT#@example.onmicrosoft.com", guest);
  await shows(signIn(outside), /^200 kim_mail.test_EXT_@example.onmicrosoft.com-\w{8} Cataloger/);
  invite("rosa");
  await shows(signIn(member("rosa", { ...guest, sub: "guest" })), /^403.*has not verified/);
  const own = member("rosa", { roles: ["staff"], idp: `https://sts.windows.net/${TENANT}/` });
  await shows(signIn(own), /^200 rosa Cataloger · .*MAPS/);
});

test("Entra: a wrong issuer or scope is named", async () => {
  const entra = await startProvider(ENTRA);
  const settings = [
    [{ issuer: `${entra.origin}/common/v2.0` }, /^502.*your own tenant's ID/],
    [{ issuer: `${entra.origin}/example.edu/v2.0` }, new RegExp(`calls itself.*${TENANT}`)],
    [{ issuer: `${entra.origin}/nothing` }, /^502.*nothing\/.well-known.* answered 404/],
    [{ scopes: "profile groups" }, /^403.*AADSTS650053.*CATCHWORD_OIDC_SCOPES/],
  ];
  for (const [setting, cause] of settings) {
    const signIn = await serve(entra, setting);
    await shows(signIn(member("nobody")), cause);
  }
});

test("Keycloak: a refused scope is dropped, and groups are paths", async () => {
  const keycloak = await startProvider(KEYCLOAK);
  const signIn = await serve(keycloak, { issuer: `${keycloak.issuer}/` });
  await shows(signIn(member("kay", { groups: ["/leads"] })), /^200 kay Supervisor/);
  assert.deepEqual(keycloak.asked, ["openid profile email groups", "openid profile email"]);
  await shows(signIn(member("kay", { groups: ["/choir/leads"] })), /^403.*has: \/choir\/leads/);
});

test("Keycloak: roles are inside another claim", async () => {
  const keycloak = await startProvider(KEYCLOAK);
  const signIn = await serve(keycloak, { "groups-claim": "realm_access.roles" });
  const person = member("rex", { realm_access: { roles: ["offline_access", "leads"] } });
  await shows(signIn(person), /^200 rex Supervisor/);
});

test("Auth0: one account with or without the issuer's slash, and a wrong secret is named", async () => {
  const auth0 = await startProvider(AUTH0);
  const claim = { "groups-claim": "https://example.edu/roles" };
  const person = { sub: "auth0|1", email: "al+lib@example.edu", roles: ["leads"] };
  for (const issuer of [auth0.origin, auth0.issuer]) {
    const signIn = await serve(auth0, { ...claim, issuer });
    await shows(signIn({ ...person, email_verified: "true" }), /^200 al\+lib@example.edu Super/);
  }
  const signIn = await serve(auth0, { ...claim, "client-secret": "expired" });
  await shows(signIn(person), /^502.*401.*Unauthorized.*CATCHWORD_OIDC_CLIENT_SECRET/);
});

test("Auth0: an address that anyone could have typed opens nobody's account", async () => {
  const auth0 = await startProvider(AUTH0);
  auth0.seal = (claims) => signed(claims, "HS256", CLIENT.secret);
  const signIn = await serve(auth0, { "groups-claim": "https://example.edu/roles" });
  const person = { sub: "auth0|2", email: "ida@example.edu", roles: ["staff"] };
  invite(person.email);
  for (const email_verified of [false, "false"]) {
    await shows(signIn({ ...person, email_verified }), /^403.*has not verified/);
  }
  const owner = { ...person, sub: "auth0|3", email_verified: true };
  await shows(signIn(owner), /^200 ida@example.edu Cataloger · .*MAPS/);
  await shows(signIn({ ...person, email_verified: false }), /^200 ida@example.edu-\w{8} /);
  await shows(signIn({ sub: "auth0|4", roles: ["staff"] }), /^200 auth0_4-\w{8} /);
});

test("Google: the domain or the address stands in for groups", async () => {
  const google = await startProvider(GOOGLE);
  const person = { sub: "1081", email: "gil@example.edu", email_verified: "true" };
  const byGroups = await serve(google);
  await shows(byGroups(person), /^403.*no claim “groups”.*CATCHWORD_OIDC_GROUPS_CLAIM/);

  const byDomain = await serve(google, { "groups-claim": "hd", roles: "example.edu=cataloger" });
  await shows(byDomain({ ...person, hd: "example.edu" }), /^200 gil@example.edu Cataloger/);
  await shows(byDomain({ ...person, sub: "a private account" }), /^403.*no claim “hd”/);

  const roles = "gil@example.edu=supervisor";
  const byAddress = await serve(google, { "groups-claim": "email", roles });
  await shows(byAddress(person), /^200 gil@example.edu Supervisor/);
  await shows(byAddress({ ...person, sub: "2", email_verified: false }), /^403.*not verified/);
});

test("only the form may carry the secret, and claims have odd types", async () => {
  const methods = ["client_secret_post"];
  const kind = { ...PLAIN, announcedMethods: methods, allowedMethods: methods };
  const signIn = await serve(await startProvider(kind), { roles: "42=cataloger" });
  const odd = { groups: [42], address: "1 Main St", amr: "pwd", phone_number: 5550100 };
  await shows(signIn(member("odd", odd)), /^200 odd Cataloger/);
});

test("scopes that are set are asked for, whatever the provider announces", async () => {
  const provider = await startProvider({ ...PLAIN, allowedScopes: ["openid", "groups"] });
  for (const scopes of ["groups", ""]) {
    const signIn = await serve(provider, { scopes });
    await shows(signIn(member("sam")), /^200 sam /);
  }
  assert.deepEqual(provider.asked, ["openid groups", "openid"]);
});

test("userinfo may fail, and ends no session when the groups were in it", async () => {
  const provider = await startProvider(PLAIN);
  const signIn = await serve(provider);
  provider.answerUserinfo = () => [500, {}];
  const page = await shows(signIn(member("una")), /^200 una Cataloger/);
  const bare = member("una", { groups: undefined });
  await shows(signIn(bare), /^403.*groups are not known.*userinfo endpoint answered 500/);
  await shows(page.again(), /^200 una /);

  const lead = { sub: bare.sub, groups: ["leads"], iss: provider.issuer, aud: CLIENT.id };
  provider.answerUserinfo = () => [200, { ...lead, sub: "another" }];
  await shows(signIn(bare), /^403.*about somebody else/);
  provider.answerUserinfo = () => [200, signed(lead, "none")];
  await shows(signIn(bare), /^403.*userinfo is not signed/);
  provider.answerUserinfo = () => [200, signed(lead)];
  await shows(signIn(bare), /^200 una Supervisor/);
});

test("a token that is not the provider's, for this site and this sign-in, is refused", async () => {
  const provider = await startProvider({ ...PLAIN, algorithms: ["RS256", "HS256", "none"] });
  const signIn = await serve(provider);
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const seals = [
    [(claims) => signed(claims, "RS256", privateKey), "fits none"],
    [(claims) => signed(claims, "HS256", "another secret"), "fits none"],
    [(claims) => signed(claims, "none"), "is not signed"],
    [(claims) => signed(claims, "RS512"), "is not signed"],
    [() => "a.b.c.d.e", "encrypted"],
  ];
  for (const [seal, cause] of seals) {
    provider.seal = seal;
    await shows(signIn(member("eve")), new RegExp(`^502.*the ID token.*${cause}`));
  }
  provider.seal = signed;
  const faults = [
    ["iss", [`${provider.issuer}/other`, undefined], "is from"],
    ["aud", ["other", [], [CLIENT.id, "other"], undefined], "not this client"],
    ["nonce", ["other", undefined], "another sign-in"],
    ["exp", [1700000000, undefined], "expired"],
    ["sub", ["", undefined], "no subject"],
  ];
  for (const [claim, values, cause] of faults) {
    for (const value of values) {
      const visit = signIn(member("eve", { [claim]: value }));
      await shows(visit, new RegExp(`^502.*the ID token.*${cause}`));
    }
  }
  await shows(signIn(member("eve", { aud: [CLIENT.id] })), /^200 eve /);
});
