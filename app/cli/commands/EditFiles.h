#pragma once

#include "app/cli/frame/Command.h"
#include "db/engine/history/Edits.h"

namespace sonomorph::cli {

/// Makes a change to the sound of each operand from `firstFile` on, and prints how many that
/// changed. A file that is not in the library is reported, and the others are changed all the same.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Change(db::SoundId)>& changeFor);

/// The same with several changes for each sound. `changesFor` may read the library.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Edit(db::Library&, db::SoundId)>& changesFor);

/// Prints tags or collections, under `kind`, with their numbers of sounds.
ExitCode printNames(const Arguments& arguments, const std::string& kind,
                    const std::vector<db::NameCount>& names);

/// --event N, and the part that it names: the whole if it is left out.
Option eventOption();
db::PartNumber partOf(const Arguments& arguments);

/// Why a file that the library does not know cannot be used.
std::string unknownSoundMessage(const std::string& file);

/// Throws that as a `UsageError` if there is none.
db::SoundId soundOf(db::Library& library, const std::string& file);

} // namespace sonomorph::cli
