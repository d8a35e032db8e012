#pragma once

#include "db/store/facts/Correction.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

void writeParts(Database& database, SoundId sound, const analysis::Analysis& analysis);

/// A sound's parts by number, as analysed; none if it has no analysis.
std::vector<analysis::Part> readParts(Database& database, SoundId sound);

/// One part, with the user's corrections in place.
std::optional<analysis::Part> readCorrectedPart(Database& database, SoundId sound,
                                                PartNumber number);

/// The columns that `partFrom` reads, at the start of a row of `part` and `joinSignature()`.
inline constexpr std::string_view partColumns =
    "start_s, end_s, classes, confidences, bytes, note_midi, version, strengths, role,"
    " onset_s, peak_s, release_s, tail_end_s, chances, tracks";
inline constexpr int partColumnCount = 15;
std::string joinSignature();

/// What a search needs of a part. Throws if the row is not as it was written.
analysis::Part partFrom(const Database& database, const Rows& row);

struct StoredCorrection {
    PartNumber part = wholePart;
    morphology::Profile profile{};
    morphology::ClassIndex classIndex = 0;
};

/// Leaves out corrections of events that the current analysis lacks.
std::vector<StoredCorrection> readCorrections(Database& database, SoundId sound);

/// Applies the corrections that belong to this part, and returns them.
std::vector<Correction> correct(analysis::Part& part, PartNumber number,
                                std::span<const StoredCorrection> corrections);

} // namespace sonomorph::db
