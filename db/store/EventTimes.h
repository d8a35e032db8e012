#pragma once

#include "core/analysis/Analysis.h"
#include "db/sql/Database.h"
#include "db/store/Ids.h"

namespace sonomorph::db {

// What the user says of an event is kept with a time inside it, since another analysis may number
// events otherwise. A time names the shortest event that holds it.

/// The time that names the whole sound.
inline constexpr double wholeSoundS = -1;

/// SQL for the number of the part that the `at_s` of a row of `table` names; 0, the whole, also if
/// no event is there.
std::string partNamedIn(std::string_view table);

/// The same for one time.
PartNumber partAt(Database& database, SoundId sound, double timeS);

/// A time that names the part, to a tenth of a millisecond; none if the sound has no such part.
/// A lone event is the whole.
std::optional<double> timeNaming(Database& database, SoundId sound, PartNumber part);

/// For a sound whose parts are about to give way to those of other audio. What was said of an event
/// that the new audio has too, at the same time, stays. Other corrections and events fixed by hand
/// lapse, and other events' tags, ratings and the like go to the whole sound.
void forgetReplacedAudio(Database& database, SoundId sound, const analysis::Analysis& next);

} // namespace sonomorph::db
