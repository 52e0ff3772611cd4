// Usage: node routes.js RELEASED TODAY, each a copy of access.txt, which a test keeps complete.

import { readFileSync } from "node:fs";
import { reportLosses } from "./losses.js";

/**
 * Each route with who may use it. The names of its parameters are no part of an address.
 * @param {string} file
 */
function routesIn(file) {
  const routes = new Set();
  let access = "";
  for (const line of readFileSync(file, "utf8").split("\n")) {
    const route = line.match(/^(GET|POST|PUT|PATCH|DELETE) ([^ ?]+)/);
    if (line.startsWith("# ")) access = line.slice(2);
    if (route) routes.add(`${route[1]} ${route[2].replace(/\{\w+\}/g, "{}")} (${access})`);
  }
  return routes;
}

const [released, today] = process.argv.slice(2).map(routesIn);
reportLosses("routes", released, today);
