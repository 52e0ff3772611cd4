-- A record as MARC, MODS or DSpace gave it, so that an export can give back what nobody has edited.
CREATE TABLE originals (
    record_id uuid NOT NULL,
    -- The record's revision after that import. Undoing the revision deletes this row.
    revision integer NOT NULL,
    scheme text NOT NULL,
    document text NOT NULL,
    PRIMARY KEY (record_id, revision, scheme)
);

-- An ARK is stored as it came. These are the few that are not spelled as `ark::key` would have it.
CREATE OR REPLACE FUNCTION ark_key(ark text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN regexp_replace(
    rtrim(regexp_replace(replace(ark, '-', ''), '^ark:/*', 'ark:/'), '/.'), '([/.])[/.]+', '\1', 'g'
);
CREATE INDEX records_odd_ark ON records (ark_key(ark)) WHERE ark !~ '^ark:(/\w+)+$';

-- The OAI-PMH sets that a record has left since it was first published. It is deleted in those.
CREATE TABLE former_sets (
    facet text NOT NULL,
    record_id uuid NOT NULL,
    PRIMARY KEY (facet, record_id)
);

-- Whether a recheck also gives its published records new datestamps.
ALTER TABLE jobs ADD COLUMN restamps boolean NOT NULL DEFAULT false;

CREATE TABLE harvest_sources (
    id uuid PRIMARY KEY,
    name text NOT NULL,
    url text NOT NULL,
    -- Empty until the first harvest has chosen the richest.
    metadata_prefix text NOT NULL,
    set_spec text NOT NULL,
    profile text NOT NULL,
    edits text NOT NULL,
    is_nightly boolean NOT NULL,
    -- Counts its saves, so that an older form does not undo a newer one.
    version integer NOT NULL DEFAULT 1,
    last_night timestamptz NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX harvest_sources_name ON harvest_sources (lower(name));

CREATE TABLE harvest_runs (
    job_id uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    source_id uuid NOT NULL REFERENCES harvest_sources ON DELETE CASCADE,
    -- JSON, once it has fetched all that it will: where the next harvest is to begin.
    next_start text,
    -- Why it ended before the provider's list did.
    broke_off text
);
CREATE INDEX harvest_runs_source ON harvest_runs (source_id, job_id);
