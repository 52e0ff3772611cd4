-- Where each account has signed in from. Guesses made elsewhere never slow its sign-in there.
-- `sign_in_attempts.name` is now the key of a counter: a name, an address, or both.
CREATE TABLE known_addresses (
    account_id bigint NOT NULL REFERENCES accounts,
    address text NOT NULL,
    signed_in_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (account_id, address)
);
