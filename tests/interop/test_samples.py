"""Every real sample of records converts whole, and every export of it is valid."""

import csv
import io
import json
import subprocess
import tempfile
import unicodedata
import unittest

import pymarc
from lxml import etree
from site_under_test import SHARED, catchword, needs_shared, schema_errors

# The folders that hold records, in formats that Catchword reads.
FOLDERS = {"contentdm", "dspace-csv", "marc", "mods", "oai-dc", "spreadsheets", "untl"}
REFUSED = {
    "unt-tabletop-game-genres-authority.mrc": b"authority record",
    "marc4j-marc8-cyrillic.mrc": b"yaz-marcdump",
}
PROFILES = {"dspace-csv": "tamu", "contentdm": "hrc"}
# Each format's schema, and whether that is for one record at a time.
SCHEMAS = {
    "untl": ("untl.xsd", True),
    "dc": ("oai_dc.xsd", True),
    "mods": ("mods-3-8.xsd", False),
    "marcxml": ("MARC21slim.xsd", False),
    "premis": ("premis-v3-0.xsd", False),
}


def samples():
    with open(SHARED / "SOURCES.tsv", encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            path = SHARED / row["path"]
            if path.parent.parent.name == "samples" and path.parent.name in FOLDERS:
                yield path, PROFILES.get(path.parent.name, "untl"), int(row["record count"])


def convert(path, profile, to):
    return catchword("convert", path, "--profile", profile, "--to", to)


def each_record(document):
    root = etree.fromstring(document)
    return [etree.tostring(one) for one in root] if root.tag == "records" else [document]


@needs_shared
class Samples(unittest.TestCase):
    def test_each_converts_with_its_count_and_exports_validly(self):
        for path, profile, count in samples():
            with self.subTest(path.name):
                converted = convert(path, profile, "untl-json")
                if path.name in REFUSED:
                    self.assertEqual(converted.stderr.count(REFUSED[path.name]), count)
                    continue
                self.assertEqual(converted.stdout.count(b"\n"), count)
                self.assertEqual(converted.returncode, 2 if "metadataQA" in path.name else 0)
                self.check_exports(path, profile, count)

    def test_other_systems_files_export_validly(self):
        for path in sorted((SHARED / "samples/other").iterdir()):
            if path.name.startswith("alto"):
                continue
            with self.subTest(path.name):
                count = convert(path, "dc", "untl-json").stdout.count(b"\n")
                self.assertGreater(count, 0)
                self.check_exports(path, "dc", count)

    def check_exports(self, path, profile, count):
        for to, (schema, is_for_one) in SCHEMAS.items():
            # The schema has no record without a field.
            if "empty" in path.name and to != "premis":
                continue
            document = convert(path, profile, to).stdout
            documents = each_record(document) if is_for_one else [document]
            self.assertEqual(schema_errors(schema, documents), [], to)
        records = list(pymarc.MARCReader(convert(path, profile, "marc").stdout))
        self.assertEqual((len(records), records.count(None)), (count, 0))

    def test_dspace_and_contentdm_import_with_no_value_lost(self):
        for path, profile, count in samples():
            if profile == "untl":
                continue
            with self.subTest(path.name), tempfile.TemporaryDirectory() as data:
                counts = catchword("import", path, "--profile", profile, "--json", data=data)
                self.assertEqual(json.loads(counts.stdout)["created"], count)
                to = "dspace" if profile == "tamu" else "contentdm"
                exported = catchword("export", "--to", to, "--raw", data=data).stdout
                self.assertGreater(len(exported.splitlines()), count)
                # A term is stored as its code and may be exported as its label, so either will do.
                stored = b"\n" + catchword("export", "--to", "csv", data=data).stdout
                self.assertEqual(words(path.read_bytes()) - words(exported) - words(stored), set())


def words(sheet):
    """The words below a sheet's headings."""
    try:
        text = sheet.decode("utf-8")
    except UnicodeDecodeError:
        text = sheet.decode("cp1252")
    body = unicodedata.normalize("NFC", "\n".join(text.splitlines()[1:])).lower()
    return set("".join(sign if sign.isalnum() else " " for sign in body).split())


class Marc8(unittest.TestCase):
    def test_every_latin_character_is_read_as_yaz_reads_it(self):
        letters = [*range(0xA1, 0xAF), *range(0xB0, 0xBB), 0xBC, 0xBD, *range(0xC0, 0xC9)]
        accents = [*range(0xE0, 0xEB), *range(0xED, 0xFA), 0xFE]
        title = b"x".join([*(bytes([code]) for code in letters), *(bytes([code, 97]) for code in accents)])
        field = b"00\x1fa" + title + b"\x1e"
        head = b"%05dnam  2200037   4500245%04d00000\x1e" % (38 + len(field), len(field))
        with tempfile.NamedTemporaryFile() as file:
            file.write(head + field + b"\x1d")
            file.flush()
            ours = json.load(io.BytesIO(convert(file.name, "untl", "untl-json").stdout))
        theirs = subprocess.check_output(["yaz-iconv", "-f", "marc8", "-t", "utf8"], input=title)
        wanted = unicodedata.normalize("NFC", theirs.decode())
        self.assertEqual(ours["title"][0]["content"].split("x"), wanted.split("x"))
