#pragma once

#include "core/base/TimeSpan.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

// Facts about an event are keyed by a time inside it, since reanalysis may renumber the events. A
// time names the shortest event that contains it.

/// SQL for the number of the part that the `at_s` of a row of `table` names; 0, the whole, also if
/// no event is there.
std::string partNamedIn(std::string_view table);

/// The same for one time.
PartNumber partAt(Database& database, SoundId sound, double timeS);

/// A time that names the part, to a tenth of a millisecond; none if the sound has no such part.
/// A lone event is the whole.
std::optional<double> timeNaming(Database& database, SoundId sound, PartNumber part);

/// The spans of a sound's parts, by number.
std::vector<TimeSpan> readPartSpans(Database& database, SoundId sound);

/// The span of the event that a time names; without one, an empty span at that time.
TimeSpan spanNamedBy(Database& database, SoundId sound, double timeS);

/// To the tenth of a millisecond that exports have.
double roundedTime(double timeS);

} // namespace sonomorph::db
