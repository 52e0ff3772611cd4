// Checks the shape of the Rust source. Usage: node scripts/source/main.js [CRATE...]

import { existsSync, readdirSync } from "node:fs";
import { findCircles } from "./circles.js";
import { findLapses } from "./habits.js";
import { readModules } from "./modules.js";

const named = process.argv.slice(2);
const problems = [];
for (const crate of named.length ? named : readdirSync("crates")) {
  const source = readModules(`crates/${crate}/src`);
  const hasTests = existsSync(`crates/${crate}/tests`);
  const tests = hasTests ? readModules(`crates/${crate}/tests`) : [];
  problems.push(...findCircles(source));
  const isInterface = source.some((module) => module.text.includes("#![warn(unreachable_pub)]"));
  problems.push(...source.flatMap((module) => findLapses(module, isInterface)));
  problems.push(...tests.flatMap((module) => findLapses(module, false)));
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
