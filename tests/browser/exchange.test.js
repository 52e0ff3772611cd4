// Harvesting from the pages, and the pages that are about aggregators.

import assert from "node:assert/strict";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { audit, follow, press, sees, startSite } from "./site.js";

const site = await startSite();

let records = "";
const provider = createServer((request, response) => {
  const formats = "<metadataPrefix>oai_dc</metadataPrefix>";
  const content = request.url.includes("ListMetadataFormats") ? formats : records;
  response.end(`<OAI-PMH><ListRecords>${content}</ListRecords></OAI-PMH>`);
});
await new Promise((resolve) => provider.listen(0, "127.0.0.1", resolve));
after(() => provider.close());

function record(number, title) {
  const identifier = `<identifier>oai:weir:${number}</identifier>`;
  if (!title) return `<record><header status="deleted">${identifier}</header></record>`;
  const metadata = `<metadata><dc><title>${title}</title></dc></metadata>`;
  return `<record><header>${identifier}</header>${metadata}</record>`;
}

async function harvest(page) {
  await press(page, "Harvest now");
  await page.locator("#job:not([data-refreshes])").waitFor();
}

test("an administrator saves a source, harvests it twice, and sees what changed", async () => {
  const page = await site.signIn("admin");
  await follow(page, "Admin");
  await follow(page, "Harvests");
  await page.getByLabel("Name", { exact: true }).fill("Weir Library");
  await page.getByLabel("Base URL").fill(`http://127.0.0.1:${provider.address().port}/oai`);
  await page.getByLabel("Profile").selectOption("dc");
  await press(page, "Save the source");
  const source = page.url();

  records = record(1, "Sluice") + record(2, "Millrace");
  await harvest(page);
  await sees(page, "2 created");

  records = record(1, "Sluice gate") + record(2) + record(3, "Bad&nbsp;one");
  await page.goto(source);
  await harvest(page);
  await sees(page, "1 deleted at the source");
  await sees(page, "oai:weir:3 is damaged");
  await audit(page, "harvest-job");
  await follow(page, "See them all");
  await sees(page, "Millrace");

  await page.goto(source);
  assert.equal(await page.getByLabel("Metadata prefix").inputValue(), "oai_dc");
  await audit(page, "harvest-source");
  await follow(page, "Harvests");
  await audit(page, "harvests");
});

test("the report on aggregators leads to its records and to the feeds' page", async () => {
  const page = await site.signIn("supervisor");
  await follow(page, "Reports");
  await follow(page, "Aggregators");
  await audit(page, "report-aggregators");
  await follow(page, "the page that describes this site's feeds");
  const visitor = await site.visit();
  await visitor.goto(page.url());
  await sees(visitor, "All collections");
  await audit(visitor, "feeds");
});
