// Stand-ins for OpenID Connect providers, on loopback. Each differs from the plain one in the ways
// that its maker documents or its users report.

import { createHash, createHmac, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { text } from "node:stream/consumers";
import { listen } from "./site.js";

export const CLIENT = { id: "catchword", secret: "a~secret with:signs+%" };
export const TENANT = "0b5c1f0e-7a52-4d0c-9c57-3f1d2a6e8b41";

const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const KEY = { ...publicKey.export({ format: "jwk" }), kid: "current", use: "sig" };
const STANDARD_SCOPES = ["openid", "profile", "email"];
const BOTH_METHODS = ["client_secret_basic", "client_secret_post"];

export const PLAIN = {
  path: "",
  announcedScopes: STANDARD_SCOPES,
  allowedScopes: STANDARD_SCOPES,
  announcedMethods: BOTH_METHODS,
  allowedMethods: BOTH_METHODS,
  algorithms: ["RS256"],
  refuseScope: (scope) => ({ error: "invalid_scope", error_description: `No scope ${scope}` }),
  wrongClient: { error: "invalid_client" },
  token: (person) => person,
  userinfo: (person) => person,
};

export const ENTRA = {
  ...PLAIN,
  path: `/${TENANT}/v2.0`,
  aliases: { "/common/v2.0": "/{tenantid}/v2.0", "/example.edu/v2.0": `/${TENANT}/v2.0` },
  refuseScope: (scope) => ({
    error: "invalid_client",
    error_description: `AADSTS650053: There is no scope '${scope}'.`,
  }),
  token({ groups, ...person }) {
    const overage = {
      _claim_names: { groups: "src1" },
      _claim_sources: { src1: { endpoint: "https://graph.invalid/getMemberObjects" } },
    };
    return { ...person, tid: TENANT, ver: "2.0", ...(groups?.length > 200 ? overage : { groups }) };
  },
  userinfo: ({ sub, name, email }) => ({ sub, name, email }),
};

/** The realm has a scope `groups`, but it was not given to this client. */
export const KEYCLOAK = {
  ...PLAIN,
  path: "/realms/campus",
  announcedScopes: [...STANDARD_SCOPES, "roles", "groups"],
  allowedScopes: [...STANDARD_SCOPES, "roles"],
  wrongClient: { error: "unauthorized_client" },
  token: (person) => ({ ...person, typ: "ID", azp: CLIENT.id, acr: "1" }),
};

function asAuth0({ roles, ...person }) {
  return { ...person, updated_at: "2024-02-11T10:39:02.123Z", "https://example.edu/roles": roles };
}

/** It announces both ways to send the secret, and this application is set to Post. */
export const AUTH0 = {
  ...PLAIN,
  path: "/",
  allowedMethods: ["client_secret_post"],
  algorithms: ["HS256", "RS256"],
  wrongClient: { error: "access_denied", error_description: "Unauthorized" },
  token: asAuth0,
  userinfo: asAuth0,
};

/** It shows a page of its own for a scope that it lacks, and so never sends the browser back. */
export const GOOGLE = {
  ...PLAIN,
  refuseScope: () => undefined,
  token: (person, issuer) => ({ ...person, iss: new URL(issuer).host, azp: CLIENT.id }),
};

function encoded(value) {
  return Buffer.from(JSON.stringify(value)).toString("base64url");
}

/** A signed token. The key is the provider's own unless another is given. */
export function signed(claims, alg = "RS256", key = privateKey) {
  const message = `${encoded({ alg, typ: "JWT", kid: KEY.kid })}.${encoded(claims)}`;
  if (alg === "none") return `${message}.`;
  const signature =
    alg === "HS256"
      ? createHmac("sha256", key).update(message).digest()
      : sign("sha256", Buffer.from(message), key);
  return `${message}.${signature.toString("base64url")}`;
}

function credentialsIn(request, form) {
  const header = request.headers.authorization;
  if (!header) return ["client_secret_post", form.get("client_id"), form.get("client_secret")];
  const parts = atob(header.replace("Basic ", "")).split(":");
  const [id, secret] = parts.map((part) => decodeURIComponent(part.replaceAll("+", " ")));
  return ["client_secret_basic", id, secret];
}

class StandIn {
  /** The claims of whoever signs in next. */
  person = {};
  /** Turns the claims of an ID token into the token. */
  seal = signed;
  /** Gives the status and body of the userinfo endpoint, in place of the usual ones. */
  answerUserinfo = undefined;
  /** The scopes of each sign-in that was begun. */
  asked = [];
  #grants = new Map();

  constructor(kind, origin) {
    this.kind = kind;
    this.origin = origin;
    this.issuer = origin + kind.path;
  }

  /** Returns a status, and a body or an address to go to. */
  async answer(request) {
    const { pathname, searchParams } = new URL(request.url, this.origin);
    const [path, rest] = pathname.split("/.well-known/");
    if (rest === "openid-configuration") return this.#describe(path);
    if (path === "/keys") return [200, { keys: [KEY] }];
    if (path === "/authorize") return this.#authorize(searchParams);
    if (path === "/token") return this.#redeem(request, new URLSearchParams(await text(request)));
    if (path !== "/userinfo") return [404, {}];
    if (request.headers.authorization !== "Bearer opaque") return [401, {}];
    return this.answerUserinfo?.() ?? [200, this.kind.userinfo(this.person)];
  }

  #describe(path) {
    const { kind, origin } = this;
    const own = path === kind.path.replace(/\/$/, "") ? kind.path : kind.aliases?.[path];
    if (own === undefined) return [404, {}];
    const description = {
      issuer: origin + own,
      authorization_endpoint: `${origin}/authorize`,
      token_endpoint: `${origin}/token`,
      userinfo_endpoint: `${origin}/userinfo`,
      jwks_uri: `${origin}/keys`,
      response_types_supported: ["code"],
      subject_types_supported: ["public"],
      scopes_supported: kind.announcedScopes,
      token_endpoint_auth_methods_supported: kind.announcedMethods,
      id_token_signing_alg_values_supported: kind.algorithms,
    };
    return [200, description];
  }

  #authorize(query) {
    this.asked.push(query.get("scope"));
    const scopes = query.get("scope").split(" ");
    const unknown = scopes.find((scope) => !this.kind.allowedScopes.includes(scope));
    const answer = unknown ? this.kind.refuseScope(unknown) : { code: randomUUID() };
    if (!answer) return [400, { error: "invalid_scope" }];
    if (answer.code) this.#grants.set(answer.code, query);
    const parameters = new URLSearchParams({ ...answer, state: query.get("state") });
    return [302, `${query.get("redirect_uri")}?${parameters}`];
  }

  #redeem(request, form) {
    const [method, id, secret] = credentialsIn(request, form);
    const isClient = id === CLIENT.id && secret === CLIENT.secret;
    if (!isClient || !this.kind.allowedMethods.includes(method)) {
      return [401, this.kind.wrongClient];
    }
    const grant = this.#grants.get(form.get("code"));
    this.#grants.delete(form.get("code"));
    const challenge = createHash("sha256").update(form.get("code_verifier")).digest("base64url");
    const isOwn =
      grant?.get("code_challenge") === challenge &&
      grant.get("redirect_uri") === form.get("redirect_uri");
    if (!isOwn) return [400, { error: "invalid_grant" }];

    const now = Math.floor(Date.now() / 1000);
    const claims = {
      iss: this.issuer,
      aud: CLIENT.id,
      iat: now,
      exp: now + 3600,
      nonce: grant.get("nonce"),
      ...this.kind.token(this.person, this.issuer),
    };
    return [200, { token_type: "Bearer", access_token: "opaque", id_token: this.seal(claims) }];
  }
}

/** Serves a provider of this kind until the tests end. */
export async function startProvider(kind) {
  const origin = await listen(async (request, response) => {
    const [status, body] = await provider.answer(request);
    if (status === 302) {
      response.writeHead(status, { location: body }).end();
    } else if (typeof body === "string") {
      response.writeHead(status, { "content-type": "application/jwt" }).end(body);
    } else {
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    }
  });
  const provider = new StandIn(kind, origin);
  return provider;
}
