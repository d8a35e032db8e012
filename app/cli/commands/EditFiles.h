#pragma once

#include "app/cli/frame/Command.h"
#include "db/engine/Engine.h"

namespace sonomorph::cli {

/// Applies a change to the sound of each operand from `firstFile` on, and prints how many changed.
/// A file that is not in the library is reported and skipped.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Change(db::SoundId)>& changeFor);

/// The same with several changes for each sound. `changesFor` may read the library.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Edit(db::Engine&, db::SoundId)>& changesFor);

/// Prints tags or collections, under `kind`, with their numbers of sounds.
ExitCode printNames(const Arguments& arguments, const std::string& kind,
                    const std::vector<db::NameCount>& names);

/// --event N, and the part that it names; the default is the whole sound.
Option eventOption();
db::PartNumber partOf(const Arguments& arguments);

/// --alone: limits an edit to the named file, instead of its whole set of split files.
Option aloneOption();

/// The error message for a file that is not in the library.
std::string unknownSoundMessage(const std::string& file);

/// The file's sound. Throws a `UsageError` with that message if it is not in the library.
db::SoundId soundOf(db::Engine& library, const std::string& file);

} // namespace sonomorph::cli
