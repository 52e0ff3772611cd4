/**
 * Names what the release had and today lacks, and fails the process if there is any.
 * @param {string} what
 * @param {Set<string>} released
 * @param {Set<string>} today
 */
export function reportLosses(what, released, today) {
  if (released.size === 0) throw new Error(`The release seems to have no ${what}.`);
  const lost = [...released].filter((each) => !today.has(each));
  for (const each of lost) console.error(`Gone or changed: ${each}`);
  console.error(`Kept: ${released.size - lost.length} of the ${released.size} released ${what}.`);
  process.exitCode = lost.length ? 1 : 0;
}
