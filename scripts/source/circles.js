// Finds modules that import each other. A parent and its children are one module, so only
// neighbours are compared: `job/work.rs` using `vocabulary/terms.rs` is `job` using `vocabulary`.

import { codeOf, pathsOf } from "./modules.js";

/** @typedef {import("./modules.js").Module} Module */
/** @typedef {Map<string, Map<string, string>>} Graph For each module, those it uses and where. */

/** @param {Module} module */
function importsOf(module) {
  const statements = codeOf(module).matchAll(/^\s*(?:pub(?:\(.*?\))? )?use ([^;]+);/gm);
  return [...statements].flatMap((statement) => pathsOf(statement[1]));
}

/** @param {Module} module */
function pathsUsedBy(module) {
  const inline = codeOf(module).match(/\b(?:crate|super)(?:::\w+)+(?![\w:])/g) ?? [];
  const imported = importsOf(module).map((each) => each.path);
  return [...imported, ...inline.map((path) => path.split("::"))];
}

/**
 * The module that defines what a path names, through any re-exports.
 * @param {Map<string, Module>} modules
 * @param {string[]} start The module in which the path is written.
 * @param {string[]} path
 * @returns {string[]}
 */
function resolve(modules, start, path) {
  let here = start;
  for (const [place, name] of path.entries()) {
    if (name === "crate") {
      here = [];
    } else if (name === "super") {
      here = here.slice(0, -1);
    } else if (modules.has([...here, name].join("::"))) {
      here = [...here, name];
    } else {
      const module = modules.get(here.join("::"));
      const isOwnOrOutside = place === 0 || !module;
      if (isOwnOrOutside) return here;
      const reexport = importsOf(module).find((each) => each.name === name);
      if (!reexport) return here;
      return resolve(modules, here, [...reexport.path, ...path.slice(place + 1)]);
    }
  }
  return here;
}

/**
 * @param {Module[]} modules
 * @returns {Graph}
 */
function graphOf(modules) {
  const byPath = new Map(modules.map((module) => [module.path.join("::"), module]));
  /** @type {Graph} */
  const graph = new Map();
  for (const module of modules) {
    for (const path of pathsUsedBy(module)) {
      const target = resolve(byPath, module.path, path);
      const fork = module.path.findIndex((name, depth) => name !== target[depth]);
      if (fork < 0 || fork >= target.length) continue;
      const user = module.path.slice(0, fork + 1).join("::");
      const used = target.slice(0, fork + 1).join("::");
      const uses = graph.get(user) ?? new Map();
      uses.set(used, `${module.file} uses ${path.join("::")}`);
      graph.set(user, uses);
    }
  }
  return graph;
}

/**
 * The shortest way from a module back to itself.
 * @param {Graph} graph
 * @param {string} start
 * @returns {string[] | null}
 */
function circleThrough(graph, start) {
  const ways = [[start]];
  const seen = new Set();
  for (const way of ways) {
    for (const next of graph.get(way[way.length - 1])?.keys() ?? []) {
      if (next === start) return way;
      if (seen.has(next)) continue;
      seen.add(next);
      ways.push([...way, next]);
    }
  }
  return null;
}

/**
 * @param {Module[]} modules All of one crate.
 * @returns {string[]} A description of each circle.
 */
export function findCircles(modules) {
  const graph = graphOf(modules);
  const described = new Map();
  for (const start of graph.keys()) {
    const circle = circleThrough(graph, start);
    if (!circle) continue;
    const steps = circle.map((user, place) => {
      const used = circle[(place + 1) % circle.length];
      return graph.get(user)?.get(used);
    });
    const members = circle.toSorted().join(", ");
    described.set(members, [`These import each other: ${members}`, ...steps].join("\n  "));
  }
  return [...described.values()];
}
