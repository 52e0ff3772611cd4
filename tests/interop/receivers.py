"""What the tests of DSpace's and MODS's rules share."""

from site_under_test import SHARED

PROFILES = ["untl", "dc", "tamu", "hrc"]


def record_files():
    """Every sample that may hold records. A few are refused, and give none."""
    for path in sorted((SHARED / "samples").glob("*/*")):
        if path.parent.name not in ("authorities", "vocabularies"):
            yield path
