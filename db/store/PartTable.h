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

/// The columns of the table that `partFrom` reads, at the start of a row.
inline constexpr std::string_view partColumns =
    "start_s, end_s, classes, confidences, signature, note_midi";
inline constexpr int partColumnCount = 6;

/// What a search needs of a part. Throws if the row is not as it was written.
analysis::Part partFrom(const Database& database, const Rows& row);

/// The time by which a correction names the whole sound.
inline constexpr double wholeSoundS = -1;

struct StoredCorrection {
    double atS = wholeSoundS;
    morphology::Profile profile{};
    morphology::ClassIndex classIndex = 0;
};

std::vector<StoredCorrection> readCorrections(Database& database, SoundId sound);

/// Puts in place those corrections that are meant for this part, and returns them.
std::vector<Correction> correct(analysis::Part& part, PartNumber number,
                                std::span<const StoredCorrection> corrections);

} // namespace sonomorph::db
