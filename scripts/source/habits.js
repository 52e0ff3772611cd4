// The habits of this code that neither rustfmt nor clippy can check.

/** @typedef {import("./modules.js").Module} Module */

const HABITS = [
  {
    pattern: /^ *(?:let )?\([^()\n]*,[^()\n]*\)(?:: [^=\n]+)? =\s+\([^;]*,[^;]*\);$/gm,
    advice: "assign one value a line",
  },
  { pattern: /\.then_some\(\(\)\)/g, advice: "write an `if`" },
  {
    pattern:
      /(?<!^ *\/\/\/.*\n(?: *#\[[^\]]*\]\n)*)^ *pub (?:async )?(?:const|enum|fn|static|struct|trait|type) /gm,
    advice: "say in a doc comment what this public item's name does not",
    isForInterfaces: true,
  },
];

/**
 * @param {Module} module
 * @param {boolean} isInterface Whether `pub` there means that other crates can use the item.
 * @returns {string[]} A description of each place that breaks a habit.
 */
export function findLapses(module, isInterface) {
  const lapses = [];
  for (const { pattern, advice, isForInterfaces } of HABITS) {
    if (isForInterfaces && !isInterface) continue;
    for (const match of module.text.matchAll(pattern)) {
      const line = module.text.slice(0, match.index).split("\n").length;
      lapses.push(`${module.file}:${line}: ${advice}`);
    }
  }
  return lapses;
}
