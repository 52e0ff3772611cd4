-- The warnings that a supervisor has turned off for a collection.
CREATE TABLE quiet_warnings (
    collection text NOT NULL,
    rule text NOT NULL,
    reason text NOT NULL,
    account_id bigint NOT NULL REFERENCES accounts,
    at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (collection, rule)
);
