// Every page that needs no set-up is accessible, light and dark, and fits a phone.
// Pages that only a piece of work leads to are audited by that work's test.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, startSite } from "./site.js";

const site = await startSite();
const first = async (query) => (await site.search(query)).records[0];
const [faulty, published, tamu, compound] = await Promise.all(
  ["q=water+tower", "q=first+train", "q=pecan+nut", "q=season+1912"].map(first),
);

const FOR_VISITORS = {
  "sign-in": "/sign-in",
  public: `/${published.ark}`,
  rules: "/help/rules",
  vocabularies: "/vocabularies",
};
const FOR_STAFF = {
  home: "/",
  account: "/account",
  list: "/records",
  grid: "/records?view=grid&collection=AVP",
  brief: "/records?view=brief&q=letter&sort=title",
  "no-match": "/records?q=zzzz",
  filter: "/filters/collection",
  new: "/records/new",
  form: `/records/${faulty.id}/edit`,
  "form-tamu": `/records/${tamu.id}/edit`,
  "form-hrc": `/records/${compound.id}/edit`,
  summary: `/records/${faulty.id}`,
  compound: `/records/${compound.id}`,
  files: `/records/${published.id}/files`,
  history: `/records/${published.id}/history`,
  review: "/review",
  discarded: "/discarded",
  templates: "/templates",
  import: "/import",
  export: "/export?list=collection%3DAVP",
  batch: "/batch",
  "batch-move": "/batch?kind=move&field=creator",
  jobs: "/jobs",
  values: "/quality?field=creator",
  count: "/quality?field=subject&tool=count",
  clusters: "/quality?field=creator&tool=clusters",
  warnings: "/warnings?collection=AVP",
  "report-status": "/reports/status",
  "report-throughput": "/reports/throughput",
  "report-queue": "/reports/queue",
  "report-findings": "/reports/findings",
  "report-fullness": "/reports/fullness",
  "report-files": "/reports/files",
  vocabulary: "/vocabularies/resource-types",
  term: "/vocabularies/collections/term?code=AVP",
  rename: "/vocabularies/collections/replace?code=AVP&new_code=PHOTOS",
  proposals: "/admin/proposals",
  accounts: "/admin/accounts",
  "one-account": "/admin/accounts/cataloger",
  profiles: "/admin/profiles",
  profile: "/admin/profiles/hrc",
  settings: "/admin/settings",
  log: "/admin/log",
};

for (const [name, address] of Object.entries({ ...FOR_VISITORS, ...FOR_STAFF })) {
  test(`the ${name} page is accessible`, async () => {
    const page = name in FOR_VISITORS ? await site.visit() : await site.signIn("admin");
    assert.equal((await page.goto(address)).status(), 200);
    await audit(page, name);
  });
}

test("a page that does not exist says so", async () => {
  const page = await site.visit();
  assert.equal((await page.goto("/no/such/page")).status(), 404);
  await audit(page, "not-found");
});
