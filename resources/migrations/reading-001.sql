-- Shows a library of format 1 as the migrations would leave it, without writing to it. Temporary
-- views hide the tables of the same name.

CREATE TEMP VIEW state AS SELECT *, 0 AS library_id FROM main.state;

CREATE TEMP VIEW vector AS
SELECT sound_id, number, 'signature' AS space,
       (SELECT analysis_version = 2 FROM main.sound WHERE id = sound_id) AS version,
       signature AS bytes
FROM main.part;

CREATE TEMP VIEW part AS
SELECT *, x'' AS strengths, NULL AS change_db, NULL AS change_semitones, NULL AS role,
       NULL AS onset_s, NULL AS peak_s, NULL AS release_s, NULL AS tail_end_s, NULL AS chances, NULL AS tracks
FROM main.part;

CREATE TEMP VIEW sound_tag AS SELECT *, -1 AS at_s FROM main.sound_tag;
CREATE TEMP VIEW sound_collection AS SELECT *, -1 AS at_s FROM main.sound_collection;
CREATE TEMP VIEW rating AS SELECT *, -1 AS at_s FROM main.rating;
CREATE TEMP VIEW favourite AS SELECT *, -1 AS at_s FROM main.favourite;
CREATE TEMP TABLE splitting (sound_id, fineness);
CREATE TEMP TABLE fixed_event (sound_id, start_s, end_s);
CREATE TEMP TABLE split_file (sound_id, key);
CREATE TEMP TABLE metadata_edit (sound_id, name, value);
CREATE TEMP VIEW sound_metadata AS SELECT sound_id, name, value FROM main.metadata;
