-- Shows a library of format 1 as the migrations would leave it, without writing to it. Temporary
-- views hide the tables of the same name.

CREATE TEMP VIEW state AS SELECT *, 0 AS library_id FROM main.state;

CREATE TEMP VIEW vector AS
SELECT sound_id, number, 'signature' AS space,
       (SELECT analysis_version = 2 FROM main.sound WHERE id = sound_id) AS version,
       signature AS bytes
FROM main.part;

CREATE TEMP VIEW part AS
SELECT *, x'' AS strengths, NULL AS change_db, NULL AS change_semitones FROM main.part;
