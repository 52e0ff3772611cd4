-- Storage that refuses a file, or falls silent, says nothing of whether the file is intact.
ALTER TABLE contents
    DROP CONSTRAINT contents_fixity_check,
    ADD CHECK (fixity IN ('intact', 'changed', 'missing', 'unreadable'));
