#include "db/store/EventTimes.h"

#include "core/similarity/Ranker.h"
#include "db/store/PartTable.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

bool isSameEvent(const analysis::Part& before, const analysis::Part& after) {
    constexpr double toleranceS = 0.1;
    constexpr float leastScore = 0.6F; // unrelated sounds score about a quarter
    if (before.signatureVersion != after.signatureVersion ||
        after.signatureVersion != similarity::currentSignatureVersion ||
        std::abs(before.span.startS - after.span.startS) > toleranceS ||
        std::abs(before.span.endS - after.span.endS) > toleranceS) {
        return false;
    }
    float score = 0;
    similarity::Ranker({{before.signature}}).score({&after.signature, 1}, {&score, 1});
    return score >= leastScore;
}

} // namespace

std::string partNamedIn(std::string_view table) {
    const std::string row(table);
    return "iif(" + row +
           ".at_s < 0, 0, coalesce((SELECT number FROM part WHERE part.sound_id = " + row +
           ".sound_id AND number > 0 AND " + row +
           ".at_s BETWEEN start_s AND end_s"
           " ORDER BY end_s - start_s LIMIT 1), 0))";
}

PartNumber partAt(Database& database, SoundId sound, double timeS) {
    return *database.integer<PartNumber>("SELECT " + partNamedIn("asked") +
                                             " FROM (SELECT ? AS sound_id, ? AS at_s) AS asked",
                                         sound, timeS);
}

std::optional<double> timeNaming(Database& database, SoundId sound, PartNumber part) {
    Rows row = database.query("SELECT start_s, end_s FROM part WHERE sound_id = ? AND number = ?",
                              sound, part);
    if (part == wholePart || !row.next()) {
        return part <= 1 ? std::optional(wholeSoundS) : std::nullopt;
    }
    // The middle, unless a shorter event lies there.
    constexpr int tries = 64;
    const auto timeAt = [&row](int step) {
        const double share = std::fmod(0.5 + static_cast<double>(step) / tries, 1);
        return std::round(std::lerp(row.real(0), row.real(1), share) * 1e4) / 1e4;
    };
    for (int step = 0; step < tries; ++step) {
        if (partAt(database, sound, timeAt(step)) == part) {
            return timeAt(step);
        }
    }
    return timeAt(0);
}

void forgetReplacedAudio(Database& database, SoundId sound, const analysis::Analysis& next) {
    const std::vector<analysis::Part> parts = readParts(database, sound);
    for (PartNumber number = 0; number < std::max<std::size_t>(parts.size(), 1); ++number) {
        const auto isIt = [&](const analysis::Part& other) {
            return isSameEvent(parts[number], other);
        };
        if (number != wholePart && std::ranges::any_of(next.events, isIt)) {
            continue;
        }
        database.run("DELETE FROM correction WHERE sound_id = ? AND " + partNamedIn("correction") +
                         " = ?",
                     sound, number);
        for (const char* table : {"sound_tag", "sound_collection", "rating", "favourite"}) {
            const std::string ofEvent =
                " WHERE sound_id = ? AND at_s >= 0 AND " + partNamedIn(table) + " = ?";
            database.run("UPDATE OR IGNORE " + (table + (" SET at_s = -1" + ofEvent)), sound,
                         number);
            database.run("DELETE FROM " + (table + ofEvent), sound, number);
        }
    }
    database.run("DELETE FROM fixed_event WHERE sound_id = ?", sound);
}

} // namespace sonomorph::db
