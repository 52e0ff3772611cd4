-- How much a value is used, in steps so coarse that most changes of its count touch no index.
CREATE OR REPLACE FUNCTION magnitude_of(records int) RETURNS smallint
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN floor(ln(greatest(records, 1)::float8 + 1));
