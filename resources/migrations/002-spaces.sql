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
