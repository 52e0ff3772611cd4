-- Work that must be found again: discarded records, each open form's draft, and templates' versions.

CREATE INDEX records_removed ON records (changed_at, id) WHERE removed;

-- Drafts from before there was one for each form have the nil id.
ALTER TABLE drafts
    ADD form_id uuid NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000',
    DROP CONSTRAINT drafts_pkey,
    ADD PRIMARY KEY (account_id, record_id, form_id);

ALTER TABLE templates ADD version integer NOT NULL DEFAULT 1;

CREATE TABLE template_versions (
    template_id uuid NOT NULL REFERENCES templates ON DELETE CASCADE,
    version integer NOT NULL,
    fields jsonb NOT NULL,
    account_id bigint NOT NULL REFERENCES accounts,
    at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (template_id, version)
);

INSERT INTO template_versions SELECT id, version, fields, account_id, changed_at FROM templates;
