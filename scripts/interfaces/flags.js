// Usage: node flags.js RELEASED TODAY, each a catchword binary.

import { execFileSync } from "node:child_process";
import { reportLosses } from "./losses.js";

/** Defaults that gave a wrong result. Entra and Keycloak refuse a sign-in that asks for `groups`. */
const CORRECTED = ['catchword serve: --oidc-scopes default "profile email groups"'];

/**
 * What a script may rely on in one flag's help: its name, whether it takes a value, its variable,
 * its default and its choices.
 * @param {string} help
 */
function promisesOfFlag(help) {
  const [, short, name, value] = help.match(/^\s+(-\w, )?(--[\w-]+)( <)?/) ?? [];
  const promises = [value ? `${name} VALUE` : name];
  if (short) promises.push(`${short}${name}`);
  for (const [, kind, text] of help.matchAll(/\[(env|default): ([^\]=]+)/g)) {
    promises.push(`${name} ${kind} ${text}`);
  }
  for (const [, choice] of help.matchAll(/^\s+- (\w+):/gm)) promises.push(`${name} ${choice}`);
  return promises;
}

/**
 * @param {string} binary
 * @param {string[]} command
 * @returns {string[]} Those of the command, and of every command below it.
 */
function promisesOf(binary, command) {
  const help = execFileSync(binary, [...command, "--help"], { encoding: "utf8", env: {} });
  // The usage line has what is required, so it changes if more is.
  const usage = help.match(/^Usage: \S+ (.*)$/m)?.[1] ?? "";
  const required = usage.replace(/ ?\[.*?\](\.\.\.)?/g, "").replace(/<.*?>/g, "VALUE");
  const flags = help.split(/^(?= {2}(?:-\w, | {4})--)/m).slice(1);
  const own = [`needs ${required}`, ...flags.flatMap(promisesOfFlag)];

  const listing = help.match(/^Commands:\n((?: {2}.*\n)+)/m)?.[1] ?? "";
  const below = [...listing.matchAll(/^ {2}([\w-]+)/gm)].map(([, name]) => name);
  return [
    ...own.map((promise) => `catchword ${command.join(" ")}: ${promise}`),
    ...below
      .filter((name) => name !== "help")
      .flatMap((name) => promisesOf(binary, [...command, name])),
  ];
}

const [released, today] = process.argv.slice(2).map((binary) => new Set(promisesOf(binary, [])));
for (const promise of CORRECTED) released.delete(promise);
reportLosses("facts about commands and flags", released, today);
