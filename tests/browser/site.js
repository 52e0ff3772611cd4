// A running site and a browser, for one file of tests.

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, afterEach } from "node:test";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

export const PASSWORD = "a long test password";
export const shared = process.env.CATCHWORD_SHARED;
export const needsShared = { skip: !shared && "CATCHWORD_SHARED is not set" };

export const binary = process.env.CATCHWORD_BIN ?? "target/debug/catchword";
const axe = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

/** Two fonts that are as unlike as those that readers have: a wide sans and a small serif. */
const FONTS = { "dejavu-sans": readFont("dejavu-sans"), tinos: readFont("tinos") };

function readFont(name) {
  const file = (weight) =>
    `node_modules/@fontsource/${name}/files/${name}-latin-${weight}-normal.woff2`;
  return ["400", "700"].map((weight) => [weight, readFileSync(file(weight), "base64")]);
}

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  const onMac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return process.env.CHROMIUM ?? [...candidates, onMac].find(existsSync);
}

/** Serves on a free loopback port until the tests end, and returns the address. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  server.unref();
  return `http://127.0.0.1:${server.address().port}`;
}

export const VALID = {
  title: [{ qualifier: "officialtitle", content: "Map of Denton County" }],
  language: [{ content: "eng" }],
  description: [{ qualifier: "content", content: "Map of the county's roads and creeks." }],
  subject: keywords("roads", "creeks"),
  collection: [{ content: "MAPS" }],
  institution: [{ content: "AVPL" }],
  resourceType: [{ content: "image_map" }],
  format: [{ content: "image" }],
};

export function keywords(...words) {
  return words.map((content) => ({ qualifier: "KWD", content }));
}

export function titled(content) {
  return { title: [{ qualifier: "officialtitle", content }] };
}

/** Waits for a server that has just been started to say where it is. */
export function addressOf(server) {
  let log = "";
  return new Promise((resolve, reject) => {
    server.stderr.on("data", (text) => {
      log += text;
      const found = /is at (http:\S+)\/\n/.exec(log);
      if (found) resolve(found[1]);
    });
    server.on("exit", () => reject(new Error(log)));
  });
}

/** Starts the demo site. Its accounts are admin, supervisor and cataloger. */
export async function startSite(variables = {}) {
  const folder = mkdtempSync(join(tmpdir(), "catchword-browser-"));
  const env = { ...process.env, DATABASE_URL: "", CATCHWORD_DATA_DIR: folder, ...variables };
  const server = spawn(binary, ["serve", "--demo", "--listen", "127.0.0.1:0"], { env });
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  const url = await addressOf(server);
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });

  const run = (args, input) => execFileSync(binary, args, { env, input, stdio: "pipe" }).toString();
  for (const name of ["admin", "supervisor", "cataloger"]) {
    run(["user", "reset", name, "--password-stdin"], PASSWORD);
  }
  const token = run(["token", "create", "admin"]).trim();
  const faults = [];

  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    assert.deepEqual(faults.splice(0), [], "scripts failed, or broke the security policy");
  });
  after(async () => {
    await browser.close();
    server.kill("SIGINT");
    await once(server, "exit");
    rmSync(folder, { recursive: true });
    assert.doesNotMatch(log, /ERROR/);
  });

  const site = {
    url,
    run,
    /** Does not block this process, for a command that needs a service running in it. */
    runAside: async (args) => (await promisify(execFile)(binary, args, { env })).stdout,

    async api(method, path, body) {
      const headers = { Authorization: `Bearer ${token}` };
      const response = await fetch(`${url}/api/v1${path}`, {
        method,
        headers,
        body: JSON.stringify(body),
      });
      const answer = await response.json();
      assert.ok(response.ok, answer.detail);
      return answer;
    },

    create: (fields, profile) =>
      site.api("POST", "/records", { profile, fields: { ...VALID, ...fields } }),
    read: ({ id }) => site.api("GET", `/records/${id}`),
    search: (query) => site.api("GET", `/records?${query}`),

    async visit(options = {}) {
      const viewport = { width: 1360, height: 900 };
      const context = await browser.newContext({ baseURL: url, viewport, ...options });
      context.setDefaultTimeout(20000);
      context.on("weberror", (error) => faults.push(error.error().stack));
      context.on("console", (message) => {
        if (/Content Security Policy/.test(message.text())) faults.push(message.text());
      });
      context.on("dialog", (dialog) => dialog.accept());
      return context.newPage();
    },

    async signIn(name, options) {
      const page = await site.visit(options);
      await page.goto("/sign-in");
      await signInOn(page, name);
      return page;
    },

    async edit(name, record, options) {
      const page = await site.signIn(name, options);
      await page.goto(`/records/${record.id}/edit`);
      return page;
    },
  };
  return site;
}

export async function signInOn(page, name) {
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Sign in");
}

/** Does something that leads to another page, and waits for that page and its scripts. */
export async function leading(page, action) {
  await Promise.all([page.waitForEvent("load"), action()]);
}

export function press(page, name, within = page) {
  return leading(page, () => within.getByRole("button", { name, exact: true }).first().click());
}

export function follow(page, name, within = page) {
  return leading(page, () => within.getByRole("link", { name, exact: true }).first().click());
}

export function sees(within, text) {
  return within.getByText(text).filter({ visible: true }).first().waitFor();
}

export function control(page, label, position = 0) {
  return page.getByLabel(label, { exact: true }).and(page.locator(".control *")).nth(position);
}

export function texts(record, field) {
  return (record.fields[field] ?? []).map(({ content }) => content.name ?? content);
}

/** Sets all of the page's text in a font of the tests' own, whatever fonts this machine has. */
async function useFont(page, name) {
  await page.evaluate(
    async ([name, files]) => {
      for (const [weight, base64] of files) {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        document.fonts.add(await new FontFace(`test-${name}`, bytes, { weight }).load());
      }
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`* { font-family: test-${name} !important }`);
      document.adoptedStyleSheets = [sheet];
    },
    [name, FONTS[name]],
  );
}

async function violationsOf(page) {
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await page.evaluate(
    (runOnly) => window.axe.run({ runOnly, iframes: false, preload: false }),
    tags,
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map(({ html }) => `${id}: ${html}`),
  );
}

/**
 * Checks the page against WCAG 2.2 AA, and that it fits a narrow screen: once dark in a narrow
 * font, and once light in a wide one. Contrast does not depend on the font, nor sizes on the colors.
 */
export async function audit(page, name) {
  const wide = page.viewportSize();
  await page.evaluate(axe);
  for (const [colorScheme, font] of Object.entries({ dark: "tinos", light: "dejavu-sans" })) {
    await page.emulateMedia({ colorScheme });
    await useFont(page, font);
    const violations = await violationsOf(page);
    await screenshot(page, `${name}-${colorScheme}`);
    assert.deepEqual(violations, [], `${name}, ${colorScheme}, in ${font}`);

    await page.setViewportSize({ width: 360, height: 740 });
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await screenshot(page, `${name}-${colorScheme}-narrow`);
    await page.setViewportSize(wide);
    assert.ok(overflow <= 0, `${name} is ${overflow} px too wide for a phone, in ${font}`);
  }
  await page.evaluate(() => (document.adoptedStyleSheets = []));
}

async function screenshot(page, name) {
  const folder = process.env.CATCHWORD_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`) });
}
