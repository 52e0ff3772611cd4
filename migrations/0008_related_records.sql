-- What one transaction did that bears on other records' relations. Which records those are is worked
-- out after it has committed, as it cannot see the ones that were stored at the same time.
CREATE TABLE relation_changes (
    -- The ARKs of records to recheck.
    linked text[] NOT NULL,
    -- The ARKs of records that came, went or changed hands. Those that name them are rechecked.
    -- NULL stands for every record that is not published.
    moved text[],
    -- Those of them that the public may now be told of, or no longer.
    revealed_or_hidden text[] NOT NULL
);

-- A relation's warning depends on whether everyone who sees the record sees the other one too.
CREATE OR REPLACE FUNCTION note_new_limits() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO relation_changes VALUES ('{}', NULL, '{}');
    RETURN NULL;
END
$$;

CREATE TRIGGER limits_are_given AFTER INSERT ON accounts
    FOR EACH ROW WHEN (NEW.limits IS NOT NULL) EXECUTE FUNCTION note_new_limits();

CREATE TRIGGER limits_are_changed AFTER UPDATE OF limits ON accounts
    FOR EACH ROW WHEN (NEW.limits IS DISTINCT FROM OLD.limits) EXECUTE FUNCTION note_new_limits();

-- Harvesters must fetch again the records whose relations they are no longer given.
INSERT INTO relation_changes
SELECT '{}', array_agg(DISTINCT ark), array_agg(DISTINCT ark)
FROM record_links JOIN records ON ark = target
WHERE status <> 'published'
HAVING count(*) > 0;
