// A site to measure: its commands, its server, and clients of it.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { promisify } from "node:util";

export const binary = process.env.CATCHWORD_BIN ?? "target/release/catchword";
const PASSWORD = "benchmark password";
const agent = new Agent({ keepAlive: true });

/** @typedef {{ status: number, text: string, cookie: string }} Reply */

/**
 * The process's memory in MB, from Linux's own account.
 * @param {number | undefined} pid
 * @param {"VmRSS" | "VmHWM"} figure Now, or at its highest.
 */
export function memory(pid, figure) {
  return (
    Number(
      new RegExp(`${figure}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1],
    ) / 1024
  );
}

/**
 * Runs a command with its output thrown away.
 * @param {string[]} args
 * @returns {Promise<{ seconds: number, megabytes: number }>}
 */
export async function timed(args) {
  const [start, child] = [
    performance.now(),
    spawn(binary, args, { stdio: ["ignore", "ignore", "pipe"] }),
  ];
  let [megabytes, said] = [0, ""];
  child.stderr.on("data", (text) => (said = (said + text).slice(-2000)));
  const watch = setInterval(() => (megabytes = memory(child.pid, "VmHWM") || megabytes), 100);
  const [code] = await once(child, "exit");
  clearInterval(watch);
  // Exit 1 says that records have errors, as some of the corpus's do.
  if (code > 1) throw new Error(`${args.join(" ")}: ${said}`);
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

/**
 * @param {string[]} args
 * @param {string} [input]
 */
export async function run(args, input = "") {
  const running = promisify(execFile)(binary, args, { maxBuffer: 1 << 26 });
  running.child.stdin?.end(input);
  return (await running).stdout.trim();
}

/**
 * Runs one of PostgreSQL's own programs on the site's database.
 * @param {string} program
 * @param {string[]} args
 */
export function onDatabase(program, ...args) {
  return run(["with-database", "sh", "-c", '"$@" "$DATABASE_URL"', "sh", program, ...args]);
}

/** @param {string[]} statements */
export function sql(...statements) {
  const commands = statements.flatMap((statement) => ["-c", statement]);
  return onDatabase("psql", "-v", "ON_ERROR_STOP=1", ...commands);
}

export async function serve() {
  const server = spawn(binary, ["serve", "--listen", "127.0.0.1:0"]);
  let log = "";
  /** @type {string} */
  const url = await new Promise((resolve, reject) => {
    server.stderr.on("data", (text) => {
      const found = /is at (http:\S+)\/\n/.exec((log += text));
      if (found) resolve(found[1]);
      if (/WARN|ERROR|error/.test(text)) process.stderr.write(text);
    });
    server.on("exit", reject);
  });
  const stop = async () => server.kill("SIGINT") && (await once(server, "exit"));
  return { url, pid: server.pid, stop };
}

/** One account, with a session for pages and a token for the API. */
export class Client {
  /** @type {Record<string, string>} */
  headers = {};
  formToken = "";

  /** @param {string} url */
  constructor(url) {
    this.url = url;
  }

  /**
   * @param {string} url
   * @param {string} name
   * @param {string[]} grant As `user add` takes it.
   */
  static async signIn(url, name, grant) {
    const exists = (await run(["user", "list"]))
      .split("\n")
      .some((line) => line.startsWith(`${name}\t`));
    if (!exists) await run(["user", "add", name, ...grant, "--password-stdin"], PASSWORD);
    const client = new Client(url);
    const { cookie } = await client.post(
      "/sign-in",
      new URLSearchParams({ name, password: PASSWORD }),
    );
    client.headers = { cookie, authorization: `Bearer ${await run(["token", "create", name])}` };
    client.formToken =
      /name="_token" value="(\w+)"/.exec((await client.send("GET", "/account")).text)?.[1] ?? "";
    return client;
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {string | import("node:stream").Readable} [body]
   * @param {string} [type]
   * @returns {Promise<Reply>}
   */
  send(method, path, body = "", type = "application/x-www-form-urlencoded") {
    return new Promise((resolve, reject) => {
      const headers = { ...this.headers, "content-type": type };
      const sent = request(this.url + path, { method, agent, headers }, (response) => {
        /** @type {Buffer[]} */
        const chunks = [];
        response.on("data", (chunk) => chunks.push(chunk));
        response.on("end", () => {
          const [status, text] = [response.statusCode ?? 0, Buffer.concat(chunks).toString()];
          if (status < 400)
            resolve({
              status,
              text,
              cookie: response.headers["set-cookie"]?.[0].split(";")[0] ?? "",
            });
          else
            reject(
              new Error(
                `${method} ${path}: ${status} ${/role="alert"[^]{300}/.exec(text) ?? text.slice(0, 300)}`,
              ),
            );
        });
      });
      sent.on("error", reject);
      if (typeof body === "string") sent.end(body);
      else body.pipe(sent);
    });
  }

  /**
   * @param {string} path
   * @param {URLSearchParams} form
   */
  post(path, form) {
    return this.send("POST", path, `_token=${this.formToken}&${form}`);
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {unknown} [body]
   */
  async api(method, path, body) {
    return JSON.parse((await this.send(method, `/api/v1${path}`, JSON.stringify(body))).text);
  }

  /**
   * Starts a step of a batch, and returns the batch once that is done.
   * @param {string} path
   * @param {unknown} [body]
   */
  async finish(path, body) {
    let batch = await this.api("POST", path, body);
    while (batch.busy) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      batch = await this.api("GET", `/batches/${batch.id}`);
    }
    if (batch.error) throw new Error(batch.error);
    return batch;
  }
}

/**
 * The 95th percentile, in milliseconds.
 * @param {number[]} times
 */
export function p95(times) {
  return times.toSorted((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1];
}

/**
 * Times a request, after a fifth as many that are not counted.
 * @param {number} count
 * @param {(turn: number) => Promise<unknown>} ask
 */
export async function latency(count, ask) {
  const warmUp = Math.ceil(count / 5);
  const times = [];
  for (let turn = 0; turn < warmUp + count; turn += 1) {
    const start = performance.now();
    await ask(turn);
    times.push(performance.now() - start);
  }
  return p95(times.slice(warmUp));
}
