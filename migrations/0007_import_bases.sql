-- What an import merges from. `write/candidates.rs` says how these are used.

ALTER TABLE revisions
    -- For an import, its source. NULL in the revisions that release 1 made.
    ADD source text,
    -- Whether it took the record out of every list.
    ADD is_removal boolean NOT NULL DEFAULT false;

-- Release 1 marked only the record. An earlier removal shows in the import that followed it.
ALTER TABLE revisions DISABLE TRIGGER revisions_are_append_only;

UPDATE revisions SET is_removal = true
FROM records
WHERE records.removed AND record_id = records.id AND number = records.revision;

UPDATE revisions AS removal SET is_removal = true
FROM revisions AS next, revisions AS first
WHERE removal.status = 'withdrawn'
  AND next.record_id = removal.record_id AND next.number = removal.number + 1
  AND first.record_id = removal.record_id AND first.number = 1
  AND next.origin = 'import'
  AND (next.status = 'draft' OR (removal.origin = 'undo' AND removal.job_id = first.job_id));

ALTER TABLE revisions ENABLE TRIGGER revisions_are_append_only;

-- What a source gave for a record. For the import that created it, its first revision serves.
CREATE TABLE import_bases (
    record_id uuid NOT NULL,
    source text NOT NULL,
    -- The record's revision after that import. Undoing the revision deletes this row.
    revision integer NOT NULL,
    -- JSON.
    base text NOT NULL,
    PRIMARY KEY (record_id, source, revision)
);

-- When records were exported, and so which revision a file that comes back can have been made from.
CREATE TABLE exports (
    format text NOT NULL,
    -- NULL unless it was of one record.
    record_id uuid,
    -- It saw each record as it was at some moment between these.
    since timestamptz NOT NULL,
    until timestamptz NOT NULL
);

CREATE INDEX exports_time ON exports (format, record_id, until);
