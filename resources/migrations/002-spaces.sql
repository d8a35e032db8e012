-- Random; tells this library's backups from those of an earlier one at the same path.
ALTER TABLE state ADD COLUMN library_id INTEGER NOT NULL DEFAULT 0;
UPDATE state SET library_id = random() & 0x7FFFFFFF;

-- What a part is compared by. Only vectors of one space and one version are ever compared.
CREATE TABLE vector (
    sound_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    space TEXT NOT NULL,            -- 'signature'
    version INTEGER NOT NULL,       -- of the space; 0 if it is not known
    bytes BLOB NOT NULL,
    PRIMARY KEY (sound_id, number, space),
    FOREIGN KEY (sound_id, number) REFERENCES part ON DELETE CASCADE
) WITHOUT ROWID;

-- Version 1 of the signature was made by version 2 of the analysis.
INSERT INTO vector
SELECT sound_id, number, 'signature', analysis_version = 2, signature
FROM part CROSS JOIN sound ON sound.id = sound_id;
ALTER TABLE part DROP COLUMN signature;

-- A 32-bit float for each profile; empty if the analysis knew no strengths.
ALTER TABLE part ADD COLUMN strengths BLOB NOT NULL DEFAULT x'';
ALTER TABLE part ADD COLUMN change_db REAL;
ALTER TABLE part ADD COLUMN change_semitones REAL;

-- 'slate', 'inside' or 'stretch'; NULL for a take and for the whole.
ALTER TABLE part ADD COLUMN role TEXT;

-- Tags, collections, ratings and favourites can be of one event. As for a correction, at_s is a
-- time inside it, or -1 for the whole sound.

CREATE TABLE new_sound_tag (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    tag_id INTEGER NOT NULL REFERENCES tag ON DELETE CASCADE,
    at_s REAL NOT NULL DEFAULT -1,
    PRIMARY KEY (sound_id, tag_id, at_s)
) WITHOUT ROWID;
INSERT INTO new_sound_tag SELECT *, -1 FROM sound_tag;
DROP TABLE sound_tag;
ALTER TABLE new_sound_tag RENAME TO sound_tag;
CREATE INDEX sound_by_tag ON sound_tag (tag_id);

CREATE TABLE new_sound_collection (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    collection_id INTEGER NOT NULL REFERENCES collection ON DELETE CASCADE,
    at_s REAL NOT NULL DEFAULT -1,
    PRIMARY KEY (sound_id, collection_id, at_s)
) WITHOUT ROWID;
INSERT INTO new_sound_collection SELECT *, -1 FROM sound_collection;
DROP TABLE sound_collection;
ALTER TABLE new_sound_collection RENAME TO sound_collection;
CREATE INDEX sound_by_collection ON sound_collection (collection_id);

CREATE TABLE new_rating (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    at_s REAL NOT NULL DEFAULT -1,  -- before stars, or SQLite 3.40 reports the table as damaged
    stars INTEGER NOT NULL CHECK (stars BETWEEN 1 AND 5),
    PRIMARY KEY (sound_id, at_s)
) WITHOUT ROWID;
INSERT INTO new_rating SELECT sound_id, -1, stars FROM rating;
DROP TABLE rating;
ALTER TABLE new_rating RENAME TO rating;

CREATE TABLE new_favourite (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    at_s REAL NOT NULL DEFAULT -1,
    PRIMARY KEY (sound_id, at_s)
) WITHOUT ROWID;
INSERT INTO new_favourite SELECT *, -1 FROM favourite;
DROP TABLE favourite;
ALTER TABLE new_favourite RENAME TO favourite;

-- How the user wants a file split into events. Every analysis of it obeys these.

CREATE TABLE splitting (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    fineness INTEGER NOT NULL CHECK (fineness BETWEEN -2 AND 2)
);

CREATE TABLE fixed_event (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    start_s REAL NOT NULL,
    end_s REAL NOT NULL,
    PRIMARY KEY (sound_id, start_s)
) WITHOUT ROWID;

-- The user's own value for a metadata field; an empty one hides the file's.
CREATE TABLE metadata_edit (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (sound_id, name)
) WITHOUT ROWID;

-- The fields that count: the file's, with the user's on top. A category_id that the user gives also
-- hides the file's names for its old one.
CREATE VIEW sound_metadata AS
SELECT sound_id, name, value FROM metadata_edit WHERE value <> ''
UNION ALL
SELECT sound_id, name, value FROM metadata AS own WHERE NOT EXISTS (
    SELECT 1 FROM metadata_edit AS edit WHERE edit.sound_id = own.sound_id AND (edit.name = own.name
        OR edit.name = 'category_id' AND own.name IN ('category', 'subcategory')));

-- Mono files that may be one channel of a sound. Those of one folder, key, format and time are.
CREATE TABLE split_file (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    key TEXT NOT NULL               -- the file's name without the channel
);
CREATE INDEX split_file_by_key ON split_file (key);
