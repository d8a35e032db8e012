#pragma once

#include "db/sql/Database.h"
#include "db/store/Correction.h"

namespace sonomorph::db {

/// Replaces a sound's parts.
void writeParts(Database& database, SoundId sound, const analysis::Analysis& analysis);

/// A sound's parts by number, as analysed; none if it has no analysis.
std::vector<analysis::Part> readParts(Database& database, SoundId sound);

/// One part, with the user's corrections in place.
std::optional<analysis::Part> readCorrectedPart(Database& database, SoundId sound,
                                                PartNumber number);

/// The columns that `partFrom` reads, at the start of a row of `part` and `joinSignature()`.
inline constexpr std::string_view partColumns =
    "start_s, end_s, classes, confidences, bytes, note_midi, version";
inline constexpr int partColumnCount = 7;
std::string joinSignature();

/// What a search needs of a part. Throws if the row is not as it was written.
analysis::Part partFrom(const Database& database, const Rows& row);

/// The event, among several, that sounds at a time.
std::optional<TimeSpan> eventAt(Database& database, SoundId sound, double timeS);

/// The time by which a correction names the whole sound.
inline constexpr double wholeSoundS = -1;

struct StoredCorrection {
    double atS = wholeSoundS;
    morphology::Profile profile{};
    morphology::ClassIndex classIndex = 0;
};

std::vector<StoredCorrection> readCorrections(Database& database, SoundId sound);

/// For a sound whose parts are about to give way to those of other audio: deletes its corrections,
/// but for those of events that the new audio has too, at the same time.
void dropLapsedCorrections(Database& database, SoundId sound, const analysis::Analysis& next);

/// Puts in place those corrections that are meant for this part, and returns them.
std::vector<Correction> correct(analysis::Part& part, PartNumber number,
                                std::span<const StoredCorrection> corrections);

} // namespace sonomorph::db
