// The form never loses or changes work.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  audit,
  control,
  keywords,
  leading,
  press,
  sees,
  signInOn,
  startSite,
  texts,
  titled,
} from "./site.js";

const site = await startSite();
const dated = (content) => ({ date: [{ qualifier: "creation", content }] });

for (const javaScriptEnabled of [true, false]) {
  test(`rows move and go, ${javaScriptEnabled ? "with" : "without"} scripts`, async () => {
    const record = await site.create({ subject: keywords("P", "Q", "R") });
    const page = await site.edit("cataloger", record, { javaScriptEnabled });
    const use = (position, name) => {
      const click = () =>
        page.locator("#field-subject .row").nth(position).getByLabel(name).click();
      return javaScriptEnabled ? click() : leading(page, click);
    };
    await use(2, "Move Subject up");
    await use(1, "Move Subject up");
    await use(1, "Remove Subject");
    await press(page, "Save");
    assert.deepEqual(texts(await site.read(record), "subject"), ["R", "Q"]);
  });
}

test("without scripts, a typed label becomes its code and a fix is one click", async () => {
  const record = await site.create(dated("circa 1846"));
  const page = await site.edit("cataloger", record, { javaScriptEnabled: false });
  await press(page, "Add Language");
  await control(page, "Language", 1).fill("german");
  await press(page, "Change to “1846~”");
  await press(page, "Save");
  const saved = await site.read(record);
  assert.deepEqual([texts(saved, "language"), texts(saved, "date")], [["eng", "ger"], ["1846~"]]);
});

test("typing on during a slow check keeps text, caret and focus; the late reply is ignored", async () => {
  const page = await site.edit("cataloger", await site.create(dated("1900")));
  const held = [];
  await page.route(/\/(check|draft)$/, (route) => held.push(route));
  const date = control(page, "Date");
  await Promise.all([page.waitForRequest(/draft$/), date.fill("18x6")]);
  await date.fill("186");
  await date.press("ArrowLeft");
  await page.keyboard.type("4");
  await page.keyboard.type("6-0");
  const late = held.splice(0, 2);
  await Promise.all([page.waitForResponse(/check$/), ...late.map((route) => route.continue())]);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));

  const state = (input) => [input.value, input.selectionStart, input === document.activeElement];
  assert.deepEqual(await date.evaluate(state), ["1846-06", 6, true]);
  assert.equal(await page.locator(".note.error").count(), 0);
});

test("findings appear while typing, and nothing jumps", async () => {
  const page = await site.edit("cataloger", await site.create(dated("1900")));
  const tops = () => page.locator(".field").evaluateAll((all) => all.map((one) => one.offsetTop));
  const before = await tops();
  await control(page, "Date").fill("[1900..1920]");
  await sees(page, "between 1900 and 1920");
  await control(page, "Date").fill("March 27, 1985");
  await sees(page.locator("#progress"), "is not an EDTF date");
  assert.deepEqual(await tops(), before);
  await page.getByRole("button", { name: "Change to “1985-03-27”" }).click();
  await sees(page, "No errors");
  assert.equal(await control(page, "Date").inputValue(), "1985-03-27");
});

test("an untouched new record has no red, and says what it needs", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/records/new");
  assert.equal(await page.locator(".error, [aria-invalid=true]").count(), 0);
  await sees(page, "Needed before submitting");
});

test("work is offered back after a reload, and in another browser", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record);
  await control(page, "Title").fill("Typed just before a reload");
  await page.reload();
  await sees(page, "This is what you typed");
  assert.equal(await control(page, "Title").inputValue(), "Typed just before a reload");

  const elsewhere = await site.edit("cataloger", record);
  assert.equal(await control(elsewhere, "Title").inputValue(), "Typed just before a reload");
  const colleague = await site.edit("supervisor", record);
  assert.equal(await control(colleague, "Title").inputValue(), "Map of Denton County");
  await press(elsewhere, "discard it");
  assert.equal(await control(elsewhere, "Title").inputValue(), "Map of Denton County");
});

test("work typed with the network down survives a crash", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record);
  await page.context().setOffline(true);
  await control(page, "Title").fill("Typed offline");
  await sees(page, "kept in this browser");
  const context = page.context();
  await page.close({ runBeforeUnload: false });
  await context.setOffline(false);

  const again = await context.newPage();
  await again.goto(`/records/${record.id}/edit`);
  await sees(again, "This is what you typed");
  assert.equal(await control(again, "Title").inputValue(), "Typed offline");
});

test("after the session ends, Save leads through sign-in with the text intact", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record, { javaScriptEnabled: false });
  await page.context().clearCookies();
  await control(page, "Title").fill("Typed too slowly");
  await press(page, "Save");
  await signInOn(page, "cataloger");
  await press(page, "Save");
  assert.deepEqual(texts(await site.read(record), "title"), ["Typed too slowly"]);
});

test("1,200 subjects are all kept when the title is edited", async () => {
  const subjects = Array.from({ length: 1200 }, (_, number) => `topic ${number}`);
  const record = await site.create({ subject: keywords(...subjects) });
  const page = await site.edit("cataloger", record);
  await control(page, "Title").fill("LONG LIST OF MANY TOPICS");
  await sees(page.locator("#field-title"), "Warning");
  await leading(page, () => page.keyboard.press("Control+s"));
  const saved = await site.read(record);
  assert.deepEqual(
    [texts(saved, "title"), texts(saved, "subject")],
    [["LONG LIST OF MANY TOPICS"], subjects],
  );
});

test("opening and saving an odd record changes nothing", async () => {
  const record = await site.create({
    ...titled('A title with a\nline break, <b>tags</b> & "quotes"'),
    coverage: [
      { qualifier: "sDate", content: "1900" },
      { qualifier: "no such qualifier", content: "x" },
    ],
    creator: [
      { qualifier: "zzz", content: { name: "Doe, Jane", type: "robot", "odd.part": "kept" } },
    ],
    primarySource: [{ content: "maybe" }, { content: "1" }],
    language: [{ content: "English", lang: "en_US" }],
    "dc.odd: field": [{ qualifier: "q", content: "\u0001 kept" }],
  });
  const page = await site.edit("cataloger", record);
  await audit(page, "form-odd");
  await press(page, "Save");
  await sees(page, "Nothing had changed");
  assert.deepEqual(await site.read(record), record);
});

test("two editors see each other, and changes to different fields are both kept", async () => {
  const record = await site.create(dated("1900"));
  const first = await site.edit("cataloger", record);
  const second = await site.edit("supervisor", record);
  await sees(second, "Also open with cataloger");
  await control(first, "Title").fill("A new title");
  await control(second, "Date").fill("1901");
  await press(first, "Save");
  await press(second, "Save");
  const saved = await site.read(record);
  assert.deepEqual([texts(saved, "title"), texts(saved, "date")], [["A new title"], ["1901"]]);
});

for (const [choice, kept] of [
  ["Theirs", "First"],
  ["Yours", "Second"],
]) {
  test(`a clash shows both versions, and “${choice}” is kept`, async () => {
    const record = await site.create(dated("1900"));
    const page = await site.edit("cataloger", record);
    await site.api("PUT", `/records/${record.id}`, {
      revision: 1,
      fields: { ...record.fields, ...titled("First") },
    });
    await control(page, "Title").fill("Second");
    await control(page, "Date").fill("1902");
    await press(page, "Save");
    assert.match(await page.locator(".clash").innerText(), /Second[^]*First/);
    assert.deepEqual(texts(await site.read(record), "title"), ["First"]);
    await audit(page, "clash");
    await page.getByRole("radio", { name: choice }).check();
    await press(page, "Save");
    const saved = await site.read(record);
    assert.deepEqual([texts(saved, "title"), texts(saved, "date")], [[kept], ["1902"]]);
  });
}

test("double-clicking Save on a new record makes one record", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/records/new");
  await control(page, "Title").fill("Doubleclicked");
  await page.getByRole("button", { name: "Save", exact: true }).dblclick();
  await sees(page.locator("[data-notice]"), "Saved");
  assert.equal((await site.search("q=doubleclicked")).total, 1);
});

test("a refused save gives the form back with all that was typed", async () => {
  const record = await site.create(dated("1900"));
  await site.api("POST", `/records/${record.id}/status`, { status: "published" });
  const page = await site.edit("cataloger", record);
  await control(page, "Title").fill("Kept through a refusal");
  await control(page, "Date").fill("1900-02-29");
  await press(page, "Save");
  await sees(page.getByRole("alert"), "Nothing was saved");
  await audit(page, "refused");
  await page.getByRole("alert").getByRole("link").click();
  assert.equal(await page.locator(":focus").inputValue(), "1900-02-29");
  assert.equal(await control(page, "Title").inputValue(), "Kept through a refusal");
});

test("an error marks only the part that is at fault", async () => {
  const creator = [{ qualifier: "aut", content: { name: "Lee, Dana" } }];
  const page = await site.edit("cataloger", await site.create({ creator }));
  const marked = page.locator("#field-creator .rows [aria-invalid=true]");
  assert.equal(await marked.getAttribute("aria-label"), "Creator type");
  await control(page, "Creator type").selectOption("per");
  await control(page, "Creator name").fill("");
  await sees(page, "needs a name");
  assert.equal(await marked.getAttribute("aria-label"), "Creator name");
});
