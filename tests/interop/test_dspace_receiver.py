"""Our CSV and archives, judged by the rules of DSpace's batch import. DSpace itself is not run."""

import csv
import io
import re
import unittest
import zipfile
from collections import Counter

from lxml import etree
from receivers import PROFILES, profiles_for, record_files
from site_under_test import SHARED, catchword, demo_site, needs_shared

csv.field_size_limit(1 << 24)
ID = re.compile(r"\+|\d+|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
HANDLE = re.compile(r"\d+(\.\w+)*/[\w.-]+")
FIELD = re.compile(r"[a-z]\w*(\.[\w-]+){1,2}")


def stock_fields():
    names = set()
    for registry in (SHARED / "schemas/dspace").glob("*.xml"):
        for field in etree.parse(registry).iter("dc-type"):
            steps = [field.findtext(step) for step in ("schema", "element", "qualifier")]
            names.add(".".join(filter(None, steps)))
    return names


def named_in(notices, before, after):
    found = re.search(f"{before} (.*?){after}", notices)
    return set(re.split(", | and ", found.group(1))) if found else set()


def rows_of(sheet):
    try:
        text = sheet.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = sheet.decode("cp1252")
    return list(csv.reader(io.StringIO(text, newline="")))


def items_of(sheet):
    """For each row, what DSpace would hold under each heading that could be a field."""
    headings, *rows = rows_of(sheet)
    for row in filter(any, rows):
        values = Counter()
        for heading, cell in zip(headings, row):
            if FIELD.fullmatch(heading.strip().split("[")[0]):
                texts = (text.strip().replace("\r\n", "\n") for text in cell.split("||"))
                values.update((heading.strip(), text) for text in texts if text)
        yield values


@needs_shared
class Dspace(unittest.TestCase):
    def check_fields(self, names, notices):
        self.assertEqual([name for name in names if not FIELD.fullmatch(name)], [])
        self.assertEqual(names - stock_fields(), named_in(notices, "Register", " in DSpace's"))

    def check_sheet(self, export):
        """Whatever DSpace would refuse is something that the notice tells the user to do."""
        notices = export.stderr.decode()
        headings, *rows = rows_of(export.stdout)
        self.assertEqual(headings[0], "id")
        self.assertEqual(len(headings), len(set(headings)))
        self.check_fields({one.split("[")[0] for one in headings} - {"id", "collection"}, notices)
        for row in rows:
            cells = dict(zip(headings, row, strict=True))
            self.assertTrue(ID.fullmatch(cells["id"]), cells["id"])
            if cells.get("collection") == "" or (cells["id"] == "+" and "collection" not in cells):
                self.assertIn("there is no collection for", notices)
            for collection in filter(None, cells.get("collection", "").split("||")):
                if not HANDLE.fullmatch(collection):
                    self.assertIn(collection, notices.partition("there is none for")[2])
            for value in "||".join(row).split("||"):
                if "::" in value:
                    self.assertRegex(value, r"^((?!::).)+::((?!::).)+::-?\d+$")

    def test_every_sample_is_acceptable(self):
        for path in record_files():
            for profile in profiles_for(path):
                with self.subTest(path.name, profile=profile):
                    export = catchword("convert", path, "--profile", profile, "--to", "dspace")
                    if export.stdout.count(b"\n") > 1:
                        self.check_sheet(export)

    def test_the_demo_is_acceptable(self):
        with demo_site() as (_, data):
            self.check_sheet(catchword("export", "--to", "dspace", data=data))
            export = catchword("export", "--to", "saf", data=data)
        archive = zipfile.ZipFile(io.BytesIO(export.stdout))
        names = set()
        for path in archive.namelist():
            if re.search(r"/(dublin_core|metadata_\w+)\.xml$", path):
                root = etree.fromstring(archive.read(path))
                for value in root:
                    name = ".".join([root.get("schema"), value.get("element"), value.get("qualifier")])
                    names.add(name.removesuffix(".none"))
        self.assertIn("dc.title", names)
        self.check_fields(names, export.stderr.decode())

    def share_kept(self, profile, *edit):
        """Of the values that were not edited. Fails if DSpace would get one that it lacks."""
        kept = 0
        total = 0
        for path in sorted((SHARED / "samples/dspace-csv").iterdir()):
            export = catchword("convert", path, "--profile", profile, "--to", "dspace", "--raw", *edit)
            source = path.read_bytes()
            if source.startswith(b"id,"):
                places = [row[:2] for row in rows_of(source)]
                self.assertEqual([row[:2] for row in rows_of(export.stdout)], places)
            # A profile with no field for a file's name keeps it as an identifier.
            names_files = bool({"filename", "handle"} & set(rows_of(source)[0]))
            for before, after in zip(items_of(source), items_of(export.stdout), strict=True):
                new = (after - before).elements()
                added = [text for heading, text in new if not (names_files and heading == "dc.identifier")]
                self.assertEqual(added, ["Edited"] if edit else [], path.name)
                for (heading, text), count in before.items():
                    if not (edit and heading.split("[")[0] == "dc.title"):
                        total += count
                        kept += min(count, after[heading, text])
        print(f"DSpace as {profile}{', edited' if edit else ''}: {kept} of {total} values kept")
        return kept / total

    def test_values_go_back_under_their_own_headings(self):
        for profile in PROFILES:
            with self.subTest(profile):
                self.assertGreaterEqual(self.share_kept(profile), 0.99)

    def test_an_edit_leaves_the_other_values(self):
        for profile in ["untl", "tamu", "hrc"]:
            with self.subTest(profile):
                self.assertGreaterEqual(self.share_kept(profile, "--set", "title=Edited"), 0.99)
