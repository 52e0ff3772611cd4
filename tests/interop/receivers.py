"""What the tests of the receivers' rules share."""

from site_under_test import SHARED

PROFILES = ["untl", "dc", "tamu", "hrc"]
LARGE = 200_000


def record_files():
    """Every sample that may hold records. A few are refused, and give none."""
    for path in sorted((SHARED / "samples").glob("*/*")):
        if path.parent.name not in ("authorities", "vocabularies"):
            yield path


def profiles_for(path, profiles=PROFILES):
    """All of them, but only one for a large sample, whose many records are much alike."""
    size = path.stat().st_size
    return profiles if size < LARGE else [profiles[size % len(profiles)]]
