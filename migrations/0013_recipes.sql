-- The profiles that menus offer, the default first. Until an administrator chooses, all are.
ALTER TABLE site ADD COLUMN profiles_in_use text[] NOT NULL DEFAULT '{}';

ALTER TABLE jobs
    -- For an upload, the choices that its task has no room for: the sheet and the remedies.
    ADD COLUMN import_choices jsonb NOT NULL DEFAULT '{}',
    -- JSON: the problems and the new terms that its preview has found so far.
    ADD COLUMN forecast text NOT NULL DEFAULT '{}';

-- The collections and institutions that an import added, for its undo to take back.
CREATE TABLE import_terms (
    job_id uuid NOT NULL REFERENCES jobs ON DELETE CASCADE,
    vocabulary text NOT NULL,
    code text NOT NULL,
    PRIMARY KEY (job_id, vocabulary, code)
);

CREATE TABLE recipes (
    id uuid PRIMARY KEY,
    name text NOT NULL,
    account_id bigint NOT NULL REFERENCES accounts,
    -- JSON, as text so that the order of its fields is kept.
    recipe text NOT NULL,
    changed_at timestamptz NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX recipes_name ON recipes (lower(name));
