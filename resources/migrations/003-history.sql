-- What the user said is a history, to which rows are only ever added. The tables of tags, ratings
-- and the like show its outcome. After this script, the program enters what those tables hold as
-- the first step. Each checksum stands last in its row and covers what never changes there.

-- One command, or one action in the window.
CREATE TABLE step (
    id INTEGER PRIMARY KEY,
    uid INTEGER NOT NULL UNIQUE,    -- random; the same in every library that has the step
    time_us INTEGER NOT NULL,       -- since 1970, UTC
    kind TEXT NOT NULL,             -- edit, rename, import, undo, redo, merge, local or earlier
    origin TEXT NOT NULL,           -- who took it, where, and in which program
    what TEXT NOT NULL,
    target_uid INTEGER,             -- the step that an undo or a redo is about
    via_id INTEGER,                 -- the merge that brought it here
    in_effect INTEGER NOT NULL,     -- neither it nor that merge is undone
    checksum INTEGER NOT NULL
);
CREATE INDEX step_by_target ON step (target_uid) WHERE target_uid NOT NULL;

-- The audio that a file held when something was said of it.
CREATE TABLE recording (
    id INTEGER PRIMARY KEY,
    uid INTEGER NOT NULL,
    audio_hash INTEGER NOT NULL,
    path TEXT NOT NULL,             -- where it was last seen
    home_id INTEGER REFERENCES sound ON DELETE SET NULL,    -- that file
    sound_id INTEGER REFERENCES sound ON DELETE SET NULL,   -- the file that shows its facts now
    checksum INTEGER NOT NULL,
    UNIQUE (audio_hash, uid)
);
CREATE INDEX recording_by_home ON recording (home_id);
CREATE INDEX recording_by_sound ON recording (sound_id);

-- Of the changes to one fact whose steps are in effect, that with the highest clock holds.
CREATE TABLE change (
    recording_id INTEGER NOT NULL,  -- 0 for the library itself
    kind TEXT NOT NULL,
    name TEXT NOT NULL,             -- which tag, field, profile or the like
    at_s REAL NOT NULL,             -- in the recording; -1 for all of it
    step_id INTEGER NOT NULL,
    clock INTEGER NOT NULL,         -- the step's time, raised above that of any change it replaces
    start_s REAL NOT NULL,          -- of the event that at_s named
    end_s REAL NOT NULL,
    value TEXT,                     -- NULL for a removal
    checksum INTEGER NOT NULL,
    PRIMARY KEY (recording_id, kind, name, at_s, step_id)
) WITHOUT ROWID;
CREATE INDEX change_by_step ON change (step_id);

-- The number of rows in those three tables, since damage can take rows without a trace. The program
-- counts them: a trigger would make SQLite journal each insertion, which doubles its cost.
ALTER TABLE state ADD COLUMN history_rows INTEGER NOT NULL DEFAULT 0;

-- The facts that hold, but whose audio no file has. The columns are those of change.
CREATE TABLE aside (
    recording_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    at_s REAL NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (recording_id, kind, name, at_s)
) WITHOUT ROWID;

-- Up to this revision of the sounds, a place has been sought for every recording.
ALTER TABLE state ADD COLUMN placed_revision INTEGER NOT NULL DEFAULT 0;

-- By which edited audio is recognised. Kept while a sound or a recording has that audio.
CREATE TABLE level_track (
    audio_hash INTEGER NOT NULL UNIQUE,
    bytes BLOB NOT NULL
);

CREATE TABLE alignment (
    from_hash INTEGER NOT NULL,
    to_hash INTEGER NOT NULL,
    is_trusted INTEGER NOT NULL,    -- it holds at any path, not only at the recording's own
    segments BLOB NOT NULL,         -- start, end and shift as doubles; none for another recording
    PRIMARY KEY (from_hash, to_hash)
) WITHOUT ROWID;

-- Purged sounds and removed folders keep their rows for a while, so that an undo needs no scan.
-- Such a sound's presence is 'missing'.
CREATE TABLE removed_sound (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    step_id INTEGER NOT NULL,
    presence TEXT NOT NULL          -- before that step
);
CREATE TABLE removed_folder (
    folder_id INTEGER PRIMARY KEY REFERENCES folder ON DELETE CASCADE,
    step_id INTEGER NOT NULL
);

-- An earlier removal of that path, in a history that is merged in, does not apply to it.
ALTER TABLE folder ADD COLUMN added_us INTEGER NOT NULL DEFAULT 0;
-- The step that brought it from another library; NULL once the user has added it here.
ALTER TABLE folder ADD COLUMN merged_by INTEGER;

-- When the file or its attributes last changed; NULL until a scan has seen it on this drive.
ALTER TABLE sound ADD COLUMN changed_ns INTEGER;

-- Headers are read again when their version is outdated. The analysis is then kept if the audio and
-- what it took from the headers are the same, and an embedding if the audio, the channel layout and
-- its span are. A hash is 0 where it is not known.
ALTER TABLE sound ADD COLUMN headers_version INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sound ADD COLUMN headers_hash INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sound ADD COLUMN layout_hash INTEGER NOT NULL DEFAULT 0;

-- The words of each sound, with spaces between them. Their postings are in the search index.
DROP TRIGGER sound_text_follows_sound;
ALTER TABLE sound_text RENAME TO full_text;
CREATE TABLE sound_text (
    sound_id INTEGER PRIMARY KEY REFERENCES sound ON DELETE CASCADE,
    name TEXT,
    tags TEXT,
    description TEXT,
    folders TEXT,
    other TEXT,
    revision INTEGER NOT NULL       -- of the write that last changed them
);
INSERT INTO sound_text SELECT rowid, *, 0 FROM full_text WHERE +rowid IN (SELECT id FROM sound);
DROP TABLE full_text;
CREATE INDEX sound_text_by_revision ON sound_text (revision);

DROP VIEW sound_file;
CREATE VIEW sound_file AS
SELECT sound.id AS sound_id, rtrim(folder.path, '/') || '/' || sound.path AS path,
       presence, failure, duration_s, sample_rate, channels
FROM sound JOIN folder ON folder.id = sound.folder_id
WHERE presence <> 'missing' OR sound.id NOT IN (SELECT sound_id FROM removed_sound);

-- The moments of a part's gesture, in seconds of the file; null until it is analysed again.
ALTER TABLE part ADD COLUMN onset_s REAL;
ALTER TABLE part ADD COLUMN peak_s REAL;
ALTER TABLE part ADD COLUMN release_s REAL;
ALTER TABLE part ADD COLUMN tail_end_s REAL;
ALTER TABLE part ADD COLUMN chances BLOB;   -- six bytes a profile: -16 ln p of each class
ALTER TABLE part ADD COLUMN tracks BLOB;    -- 128 bytes each of level, pitch and brightness

DROP VIEW part_class;
CREATE VIEW part_class AS
SELECT sound_id, number, start_s, end_s, profile, class
FROM part JOIN profile_class ON digit = substr(classes, position, 1)
WHERE sound_id NOT IN (SELECT sound_id FROM removed_sound);
