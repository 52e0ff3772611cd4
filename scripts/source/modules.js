// Reads a crate's modules. It relies on rustfmt's layout, and is no parser of Rust.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {object} Module
 * @property {string} file
 * @property {string[]} path From the crate's root, which has an empty one.
 * @property {string} text
 */

/**
 * @param {string} folder
 * @returns {Module[]}
 */
export function readModules(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".rs"))
    .sort()
    .map((name) => {
      const file = join(folder, name);
      const path = name.replace(/\.rs$/, "").split("/");
      if (["mod", "lib", "main"].includes(path[path.length - 1])) path.pop();
      return { file, path, text: readFileSync(file, "utf8") };
    });
}

/**
 * A module's text without its comments and its unit tests.
 * @param {Module} module
 */
export function codeOf(module) {
  const [code] = module.text.split("\n#[cfg(test)]\nmod ");
  return code.replace(/^\s*\/\/.*$/gm, "");
}

/**
 * Every path in a `use` tree: `a::{b, c as d}` has `a::b` and `a::c`.
 * @param {string} tree
 * @returns {{path: string[], name: string}[]}
 */
export function pathsOf(tree) {
  const tokens = tree.match(/\w+|[{},*]/g) ?? [];
  /** @type {{path: string[], name: string}[]} */
  const found = [];
  /** @type {string[][]} */
  const prefixes = [[]];
  /** @type {string[]} */
  let words = [];
  for (const token of [...tokens, ","]) {
    const prefix = prefixes[prefixes.length - 1];
    if (token === "{") {
      prefixes.push([...prefix, ...words]);
    } else if (token !== "}" && token !== ",") {
      words.push(token);
      continue;
    } else if (words.length) {
      const alias = words.includes("as") ? words.splice(-2)[1] : null;
      const path = [...prefix, ...words.filter((word) => word !== "self")];
      found.push({ path, name: alias ?? path[path.length - 1] });
    }
    if (token === "}") prefixes.pop();
    words = [];
  }
  return found;
}
