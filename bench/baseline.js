// Bare PostgreSQL on the same cluster: COPY of the same records, a read, and a durable write.

import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { onDatabase, p95, sql } from "./site.js";

/**
 * @param {string} folder For scratch files.
 * @param {string} corpus
 * @param {number} size
 * @param {import("./figures.js").Report} report
 */
export async function measureBaseline(folder, corpus, size, report) {
  await sql(
    "CREATE TABLE baseline (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, fields text)",
  );
  const start = performance.now();
  await sql(`\\copy baseline (fields) FROM '${corpus}'`);
  report("Bare PostgreSQL: COPY", (size * 1000) / (performance.now() - start), "records/s");

  const statements = {
    read: "SELECT fields FROM baseline WHERE id = :id",
    write: "INSERT INTO baseline (fields) SELECT fields FROM baseline WHERE id = :id",
  };
  for (const [name, statement] of Object.entries(statements)) {
    const [script, prefix] = [join(folder, `${name}.sql`), `times-${name}`];
    writeFileSync(script, `\\set id random(1, ${size})\n${statement};\n`);
    await onDatabase(
      "pgbench",
      "-n",
      "-M",
      "prepared",
      "-t",
      "500",
      "-f",
      script,
      "-l",
      `--log-prefix=${join(folder, prefix)}`,
    );
    const log = join(folder, readdirSync(folder).find((file) => file.startsWith(prefix)) ?? prefix);
    const lines = readFileSync(log, "utf8").trim().split("\n");
    report(
      `Bare PostgreSQL: ${name}`,
      p95(lines.map((line) => Number(line.split(" ")[2]) / 1000)),
      "ms",
    );
    rmSync(log);
  }
  await sql("DROP TABLE baseline");
}
