-- An attempt is counted before it begins, so a chunk that brings the server down is counted too.
ALTER TABLE job_chunks
    ADD attempts integer NOT NULL DEFAULT 0,
    ADD not_before timestamptz NOT NULL DEFAULT '-infinity';
