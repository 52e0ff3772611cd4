-- Stored content, by checksum. Revisions say which records have it, under what name.

CREATE TABLE contents (
    sha256 text COLLATE "C" PRIMARY KEY,
    size bigint NOT NULL,
    media_type text NOT NULL,
    -- Dimensions, resolution and the like, as the file gives them.
    technical jsonb NOT NULL,
    preview text NOT NULL CHECK (preview IN ('waiting', 'ready', 'none')),
    -- Why there is no preview.
    preview_problem text,
    -- How often a server has begun the preview and not finished, and when one last did.
    preview_attempts integer NOT NULL DEFAULT 0,
    preview_begun_at timestamptz NOT NULL DEFAULT '-infinity',
    -- Whether any revision has it. Content that none ever got, such as an import's upload, expires.
    attached boolean NOT NULL DEFAULT false,
    stored_at timestamptz NOT NULL DEFAULT now(),
    first_checked_at timestamptz NOT NULL DEFAULT now(),
    last_checked_at timestamptz NOT NULL DEFAULT now(),
    fixity text NOT NULL DEFAULT 'intact' CHECK (fixity IN ('intact', 'changed', 'missing'))
);

CREATE INDEX contents_waiting ON contents (stored_at) WHERE preview = 'waiting';
CREATE INDEX contents_due ON contents (last_checked_at) WHERE attached;
CREATE INDEX contents_damaged ON contents (sha256) WHERE fixity <> 'intact';
CREATE INDEX contents_unattached ON contents (stored_at) WHERE NOT attached;
