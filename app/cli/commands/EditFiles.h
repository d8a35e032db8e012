#pragma once

#include "app/cli/frame/Command.h"
#include "db/engine/Engine.h"

namespace sonomorph::cli {

/// Makes a change to the sound of each operand from `firstFile` on, and prints how many that
/// changed. A file that is not in the library is reported, and the others are changed all the same.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Change(db::SoundId)>& changeFor);

/// The same with several changes for each sound. `changesFor` may read the library.
ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Edit(db::Engine&, db::SoundId)>& changesFor);

/// Prints tags or collections, under `kind`, with their numbers of sounds.
ExitCode printNames(const Arguments& arguments, const std::string& kind,
                    const std::vector<db::NameCount>& names);

/// --event N, and the part that it names: the whole if it is left out.
Option eventOption();
db::PartNumber partOf(const Arguments& arguments);

/// For the edits that concern a whole set of split files, unless this is given.
Option aloneOption();

/// Why a file that the library does not know cannot be used.
std::string unknownSoundMessage(const std::string& file);

/// Throws that as a `UsageError` if there is none.
db::SoundId soundOf(db::Engine& library, const std::string& file);

} // namespace sonomorph::cli
