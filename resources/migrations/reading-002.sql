-- Shows a library of format 2, or one of format 1 after reading-001.sql, with the columns and the
-- tables of today. Its history is empty: what the user said is read from the other tables.

CREATE TEMP VIEW sound AS
SELECT *, NULL AS changed_ns, 0 AS headers_version, 0 AS headers_hash, 0 AS layout_hash FROM main.sound;
CREATE TEMP VIEW IF NOT EXISTS part AS
SELECT *, NULL AS onset_s, NULL AS peak_s, NULL AS release_s, NULL AS tail_end_s, NULL AS chances, NULL AS tracks
FROM main.part;
CREATE TEMP VIEW sound_text AS SELECT rowid AS sound_id, *, 0 AS revision FROM main.sound_text;
CREATE TEMP VIEW folder AS SELECT *, 0 AS added_us, NULL AS merged_by FROM main.folder;
CREATE TEMP TABLE step (id, uid, time_us, kind, origin, what, target_uid, via_id, in_effect, checksum);
CREATE TEMP TABLE recording (id, uid, audio_hash, path, home_id, sound_id, checksum);
CREATE TEMP TABLE change (recording_id, kind, name, at_s, step_id, clock, start_s, end_s, value, checksum);
CREATE TEMP TABLE aside (recording_id, kind, name, at_s, value);
CREATE TEMP TABLE level_track (audio_hash, bytes);
CREATE TEMP TABLE alignment (from_hash, to_hash, is_trusted, segments);
CREATE TEMP TABLE removed_sound (sound_id, step_id, presence);
CREATE TEMP TABLE removed_folder (folder_id, step_id);
