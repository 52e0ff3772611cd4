-- Records, their history, and what is derived from them.
--
-- The tables that grow with every record have no foreign keys. Only the write path fills them, in
-- one transaction, and a key check on each row would slow a bulk load by a third.

-- A random start keeps two sites that share the default NAAN from minting the same ARKs.
CREATE SEQUENCE ark_serial;
SELECT setval('ark_serial', 600000000 + floor(random() * 15000000000)::bigint);

-- One narrow row a record, for lists and search. Its content is its latest revision.
CREATE TABLE records (
    id uuid PRIMARY KEY,
    -- A search reads these two from every match, which is quickest at the start of the row.
    -- The first is a hash of `facets`.
    facet_set bigint NOT NULL,
    -- A discarded draft or an undone import. It keeps its history and its ARK.
    removed boolean NOT NULL,

    ark text COLLATE "C" NOT NULL UNIQUE,
    -- Its id in the system that it was imported from.
    source_id text COLLATE "C",
    profile_id integer NOT NULL,
    status text NOT NULL,
    revision integer NOT NULL,
    approved_revision integer,
    created_by bigint NOT NULL,
    changed_by bigint NOT NULL,
    assignee bigint,
    editors bigint[] NOT NULL,
    created_at timestamptz NOT NULL,
    changed_at timestamptz NOT NULL,
    status_at timestamptz NOT NULL,
    -- When the public last saw a change. NULL if it has never been published.
    public_at timestamptz,

    title text NOT NULL,
    title_key text COLLATE "C" NOT NULL,
    date text NOT NULL,
    -- The date as it sorts from the earliest and from the latest. Undated records end both lists.
    date_key bigint NOT NULL,
    latest_key bigint NOT NULL,
    first_day bigint,
    last_day bigint,
    completeness double precision NOT NULL,
    errors integer NOT NULL,
    warnings integer NOT NULL,
    thumbnail text,
    -- Everything that the dashboard filters by, such as 'collection:MAPS'.
    facets text[] COLLATE "C" NOT NULL,
    -- Hashes of what a duplicate would share: each identifier, and the title with the date.
    fingerprints bigint[] NOT NULL,
    -- The record's words in order, each as word:field.
    words text COLLATE "C" NOT NULL
) WITH (toast_tuple_target = 960, autovacuum_vacuum_scale_factor = 0.05);

-- Only the words are moved out of the row, so that scans of this table never read them.
ALTER TABLE records
    ALTER ark SET STORAGE MAIN,
    ALTER source_id SET STORAGE MAIN,
    ALTER editors SET STORAGE MAIN,
    ALTER title SET STORAGE MAIN,
    ALTER title_key SET STORAGE MAIN,
    ALTER date SET STORAGE MAIN,
    ALTER thumbnail SET STORAGE MAIN,
    ALTER facets SET STORAGE MAIN,
    ALTER fingerprints SET STORAGE MAIN;

-- The cost steers the planner to the index, as running this on every row takes minutes.
CREATE OR REPLACE FUNCTION lexemes(words text) RETURNS tsvector
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 5000 AS $$
BEGIN
    RETURN array_to_tsvector(string_to_array(btrim(words), ' '));
END
$$;

CREATE UNIQUE INDEX records_source_id ON records (source_id) WHERE source_id IS NOT NULL;
CREATE INDEX records_title ON records (title_key, id);
CREATE INDEX records_date ON records (date_key, id);
CREATE INDEX records_latest ON records (latest_key, id);
CREATE INDEX records_created ON records (created_at, id);
CREATE INDEX records_changed ON records (changed_at, id);
CREATE INDEX records_completeness ON records (completeness, id);
CREATE INDEX records_waiting ON records (status_at, id) WHERE status = 'review';
CREATE INDEX records_public ON records (public_at) WHERE public_at IS NOT NULL;
CREATE INDEX records_facets ON records USING gin (facets) WITH (gin_pending_list_limit = 512);
CREATE INDEX records_fingerprints ON records USING gin (fingerprints) WITH (fastupdate = off);
CREATE INDEX records_words ON records USING gin (lexemes(words))
    WITH (gin_pending_list_limit = 32768);

-- Expecting few groups, the planner counts a search's matches by hashing, and not by sorting them.
ALTER TABLE records ALTER facet_set SET (n_distinct = 100);

-- Statistics on long text cost more to gather than they could ever save, here and below.
ALTER INDEX records_words ALTER COLUMN 1 SET STATISTICS 0;
ALTER TABLE records ALTER words SET STATISTICS 0;

CREATE TABLE revisions (
    record_id uuid NOT NULL,
    number integer NOT NULL,
    at timestamptz NOT NULL,
    account_id bigint NOT NULL,
    -- form, api, import, batch, undo or restore.
    origin text NOT NULL,
    job_id uuid,
    note text NOT NULL,
    profile text NOT NULL,
    status text NOT NULL,
    -- The status before, if this revision changed it.
    previous_status text,
    -- JSON, kept as text because only the application looks inside.
    fields text NOT NULL,
    files text NOT NULL,
    PRIMARY KEY (record_id, number)
);

ALTER TABLE revisions ALTER fields SET STATISTICS 0, ALTER files SET STATISTICS 0;

CREATE INDEX revisions_job ON revisions (job_id) WHERE job_id IS NOT NULL;
CREATE INDEX revisions_by_hand ON revisions (at) WHERE origin IN ('form', 'api');

CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'Revisions are append-only.';
END
$$;

CREATE TRIGGER revisions_are_append_only BEFORE UPDATE OR DELETE ON revisions
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- Records' current values, for the quality tools and for searches by value. A record's fields are
-- spread over a few shelves, so a scan for one field reads a part of each record, while a load
-- writes few rows. `index/shelf.rs` has the format.
CREATE TABLE record_values (
    record_id uuid NOT NULL,
    shelf smallint NOT NULL,
    lines text COLLATE "C" NOT NULL,
    PRIMARY KEY (record_id, shelf)
) PARTITION BY LIST (shelf);

CREATE TABLE record_values_0 PARTITION OF record_values FOR VALUES IN (0);
CREATE TABLE record_values_1 PARTITION OF record_values FOR VALUES IN (1);
CREATE TABLE record_values_2 PARTITION OF record_values FOR VALUES IN (2);
CREATE TABLE record_values_3 PARTITION OF record_values FOR VALUES IN (3);
CREATE TABLE record_values_long PARTITION OF record_values DEFAULT;

ALTER TABLE record_values ALTER lines SET STATISTICS 0;

-- What a record refers to: the ARKs in its relations, and the SHA-256 of each of its files.
CREATE TABLE record_links (
    record_id uuid NOT NULL,
    target text COLLATE "C" NOT NULL,
    PRIMARY KEY (record_id, target)
);

CREATE INDEX record_links_target ON record_links (target);

-- Records whose findings may have changed because a related record did.
CREATE TABLE stale_records (
    id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    record_id uuid NOT NULL
);

CREATE TABLE accepted_warnings (
    id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    record_id uuid NOT NULL,
    rule text NOT NULL,
    field text NOT NULL,
    entry jsonb,
    reason text NOT NULL,
    account_id bigint NOT NULL REFERENCES accounts,
    at timestamptz NOT NULL DEFAULT now()
);

CREATE INDEX accepted_warnings_record ON accepted_warnings (record_id);

-- Roll-ups. Writers only append changes, so they never wait on a popular row; a background task
-- folds the changes in. A count is exact when read together with the changes that still wait.

CREATE TABLE facet_counts (
    facet_set bigint PRIMARY KEY,
    facets text[] NOT NULL,
    records integer NOT NULL,
    -- Rises with each fold, so a server fetches only the rows that it has not seen.
    generation bigint NOT NULL
);

CREATE INDEX facet_counts_generation ON facet_counts (generation);

CREATE TABLE facet_changes (
    facet_set bigint NOT NULL,
    facets text[] NOT NULL,
    records integer NOT NULL
);

CREATE TABLE value_counts (
    -- A pool of suggestions such as 'names', 'term:VOCABULARY', or 'filled'.
    pool text COLLATE "C" NOT NULL,
    -- 0 for the whole site, else a hash of the facets that decide who may see the records.
    scope bigint NOT NULL,
    value text COLLATE "C" NOT NULL,
    -- For a name, its agent type.
    kind text COLLATE "C" NOT NULL,
    records integer NOT NULL,
    -- For a suggestion: its folded words, each as pool:word.
    words text COLLATE "C",
    -- The logarithm of records. It seldom changes, so an index on it leaves updates cheap.
    magnitude smallint NOT NULL,
    PRIMARY KEY (pool, value, kind, scope)
) WITH (fillfactor = 80);

CREATE INDEX value_counts_popular ON value_counts (pool, scope, magnitude) WHERE words IS NOT NULL;
CREATE INDEX value_counts_words ON value_counts USING gin (lexemes(words))
    WITH (gin_pending_list_limit = 256) WHERE scope = 0 AND words IS NOT NULL;
ALTER INDEX value_counts_words ALTER COLUMN 1 SET STATISTICS 0;

CREATE TABLE value_changes (
    id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
    -- One transaction's changes, as JSON.
    changes text NOT NULL
);
