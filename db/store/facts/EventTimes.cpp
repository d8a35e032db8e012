#include "db/store/facts/EventTimes.h"

#include <cmath>

namespace sonomorph::db {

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
        return roundedTime(std::lerp(row.real(0), row.real(1), share));
    };
    for (int step = 0; step < tries; ++step) {
        if (partAt(database, sound, timeAt(step)) == part) {
            return timeAt(step);
        }
    }
    return timeAt(0);
}

std::vector<TimeSpan> readPartSpans(Database& database, SoundId sound) {
    std::vector<TimeSpan> spans;
    for (Rows rows = database.query(
             "SELECT start_s, end_s FROM part WHERE sound_id = ? ORDER BY number", sound);
         rows.next();) {
        spans.push_back({rows.real(0), rows.real(1)});
    }
    return spans;
}

TimeSpan spanNamedBy(Database& database, SoundId sound, double timeS) {
    if (timeS < 0) {
        return {wholeSoundS, wholeSoundS};
    }
    Rows row = database.query("SELECT start_s, end_s FROM part WHERE sound_id = ? AND number = ?"
                              " AND number > 0",
                              sound, partAt(database, sound, timeS));
    return row.next() ? TimeSpan{row.real(0), row.real(1)} : TimeSpan{timeS, timeS};
}

double roundedTime(double timeS) {
    return std::round(timeS * 1e4) / 1e4;
}

} // namespace sonomorph::db
