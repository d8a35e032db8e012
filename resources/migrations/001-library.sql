-- One row. Every write raises revision; one that voids the search index raises generation too.
CREATE TABLE state (
    revision INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    index_mark INTEGER NOT NULL     -- random; ties the cached search index to this library
);
INSERT INTO state VALUES (0, 0, 0);

CREATE TABLE folder (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    path TEXT NOT NULL UNIQUE,
    offline INTEGER NOT NULL DEFAULT 0,
    mount_point TEXT NOT NULL DEFAULT ''    -- of the drive that its sounds were last seen on
);

-- One row a file, readable or not. Kept narrow: scans and the search index read all of it.
CREATE TABLE sound (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    folder_id INTEGER NOT NULL REFERENCES folder ON DELETE CASCADE,
    path TEXT NOT NULL,             -- relative to the folder; the file system's bytes
    sort_key TEXT NOT NULL,
    presence TEXT NOT NULL DEFAULT 'present' CHECK (presence IN ('present', 'offline', 'missing')),
    size INTEGER NOT NULL,
    modified_ns INTEGER,            -- NULL if the next scan should try the file again
    inode INTEGER NOT NULL,
    other_drive INTEGER NOT NULL,   -- on another drive than its folder
    file_hash INTEGER,
    audio_hash INTEGER,             -- NULL if it has never been analysed
    failure TEXT,                   -- why it cannot be read; NULL if it can
    analysis_version INTEGER NOT NULL,
    duration_s REAL,
    sample_rate INTEGER,
    channels INTEGER,
    revision INTEGER NOT NULL,      -- of the last change that the search index must see
    UNIQUE (folder_id, path)
);
CREATE INDEX sound_by_size ON sound (size);
CREATE INDEX sound_by_audio ON sound (audio_hash, presence);
CREATE INDEX sound_by_revision ON sound (revision);

-- What can be computed again from the files.

CREATE TABLE analysis (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    format TEXT NOT NULL,
    bit_depth INTEGER NOT NULL,
    is_float INTEGER NOT NULL,
    event_count INTEGER NOT NULL,
    warning TEXT,
    waveform BLOB NOT NULL
);

-- Number 0 is the whole sound; events follow from 1 if there are several.
CREATE TABLE part (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    number INTEGER NOT NULL,
    start_s REAL NOT NULL,
    end_s REAL NOT NULL,
    classes TEXT NOT NULL,          -- a digit or '-' for each profile; see profile_class
    confidences BLOB NOT NULL,      -- a 32-bit float for each profile
    signature BLOB NOT NULL,
    note_midi REAL,
    period_s REAL,
    attack_s REAL,
    element_start_s REAL,
    element_end_s REAL,
    PRIMARY KEY (sound_id, number)
) WITHOUT ROWID;

CREATE TABLE profile_class (
    position INTEGER NOT NULL,      -- in part.classes, from 1
    digit TEXT NOT NULL,
    profile TEXT NOT NULL,
    class TEXT NOT NULL,
    PRIMARY KEY (position, digit)
) WITHOUT ROWID;

-- A layout is one list of descriptor names; its id is their hash.
CREATE TABLE descriptor_key (
    layout INTEGER NOT NULL,
    name TEXT NOT NULL,
    slot INTEGER NOT NULL,
    PRIMARY KEY (layout, name)
) WITHOUT ROWID;

CREATE TABLE descriptor_values (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    layout INTEGER NOT NULL,
    floats BLOB NOT NULL            -- 32-bit, little-endian, by slot; NaN where undefined
);

-- Silent sounds have no row in these two.
CREATE TABLE fingerprint (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    bytes BLOB NOT NULL
);

-- Kept narrow: grouping reads all of it.
CREATE TABLE duplicate (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    key BLOB NOT NULL,              -- bits of the fingerprint, which copies mostly share
    group_number INTEGER            -- equal for copies; 0 for none; NULL until a scan has ended
);
CREATE INDEX duplicate_by_group ON duplicate (group_number);

CREATE TABLE metadata (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (sound_id, name)
) WITHOUT ROWID;

CREATE TABLE marker (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    number INTEGER NOT NULL,
    start_s REAL NOT NULL,
    end_s REAL NOT NULL,
    label TEXT NOT NULL,
    PRIMARY KEY (sound_id, number)
) WITHOUT ROWID;

-- The rowid is the sound's id. The words come already split and folded.
CREATE VIRTUAL TABLE sound_text USING fts5 (
    name, tags, description, folders, other, tokenize = 'ascii', prefix = '1 2'
);
CREATE TRIGGER sound_text_follows_sound AFTER DELETE ON sound BEGIN
    DELETE FROM sound_text WHERE rowid = old.id;
END;

-- What the user made. A key is a name with its case folded.

CREATE TABLE tag (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL
);

CREATE TABLE sound_tag (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    tag_id INTEGER NOT NULL REFERENCES tag ON DELETE CASCADE,
    PRIMARY KEY (sound_id, tag_id)
) WITHOUT ROWID;
CREATE INDEX sound_by_tag ON sound_tag (tag_id);

-- A tag that is not to be suggested for a sound. It outlasts the tag's last use.
CREATE TABLE refusal (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    key TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (sound_id, key)
) WITHOUT ROWID;
CREATE INDEX refusal_by_key ON refusal (key);

CREATE TABLE collection (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL
);

CREATE TABLE sound_collection (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    collection_id INTEGER NOT NULL REFERENCES collection ON DELETE CASCADE,
    PRIMARY KEY (sound_id, collection_id)
) WITHOUT ROWID;
CREATE INDEX sound_by_collection ON sound_collection (collection_id);

CREATE TABLE rating (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    stars INTEGER NOT NULL CHECK (stars BETWEEN 1 AND 5)
);

CREATE TABLE favourite (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE
);

-- An event is known by a time inside it, since another analysis may number events otherwise.
CREATE TABLE correction (
    sound_id INTEGER NOT NULL REFERENCES sound ON DELETE CASCADE,
    at_s REAL NOT NULL,             -- -1 for the whole sound
    profile TEXT NOT NULL,
    class TEXT NOT NULL,
    PRIMARY KEY (sound_id, at_s, profile)
) WITHOUT ROWID;

CREATE TABLE saved_search (
    name TEXT PRIMARY KEY,
    query TEXT NOT NULL
);

-- The imported list of the Universal Category System.
CREATE TABLE category (
    id TEXT PRIMARY KEY COLLATE NOCASE,
    category TEXT NOT NULL,
    subcategory TEXT NOT NULL,
    synonyms TEXT NOT NULL          -- one a line
);

-- For people who query the library with SQL.

CREATE VIEW sound_file AS
SELECT sound.id AS sound_id, rtrim(folder.path, '/') || '/' || sound.path AS path,
       presence, failure, duration_s, sample_rate, channels
FROM sound JOIN folder ON folder.id = sound.folder_id;

CREATE VIEW part_class AS
SELECT sound_id, number, start_s, end_s, profile, class
FROM part JOIN profile_class ON digit = substr(classes, position, 1);
