#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/SoundVersion.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::db {

/// A take with a moment before it, so that its attack is whole.
TimeSpan withPreRoll(TimeSpan take);

/// Fades the clip for 3 ms wherever its span cuts into the file, so that it does not click. The
/// file's own ends stay as they are, and so do attacks and seamless loops.
void fadeCuts(chain::Clip& clip, double fileDurationS);

/// Both of those, as the window plays and delivers every clip.
rendering::NamedClip withSoftCuts(rendering::NamedClip clip, double fileDurationS);

/// A clip of each event but a slate, counted from 1. A sound without any is one clip.
std::vector<rendering::NamedClip> takesOf(const rendering::NamedClip& whole,
                                          std::span<const analysis::Part> events);

/// A sound, an event or a region that is to be rendered.
struct ChosenPart {
    std::shared_ptr<const SoundVersion> sound;
    PartNumber part = wholePart;
    std::optional<TimeSpan> region;
    bool isCollected = false;    ///< it is that recording which is wanted, and not just its file
    bool standsForSound = false; ///< so `eachTake` gives all the takes of its sound
};

/// What is to be rendered. It needs no library, so it can wait in a dialog.
struct ClipChoice {
    std::vector<ChosenPart> chosen;
    std::vector<FileProblem> refused; ///< their files no longer hold them
    bool softensCuts = false;         ///< by `withSoftCuts`
    chain::Clip treatment;            ///< each clip is this one, with its own files and span

    /// Follows each part into its file as that is now, which may take an analysis.
    void refresh(const std::stop_token& stop = {});

    std::vector<rendering::NamedClip> asChosen() const;
    std::vector<rendering::NamedClip> eachTake() const;
};

/// As the last scan saw them. Joined split files count once.
ClipChoice clipsOf(Library& library, std::span<const Hit> hits, bool joinsSplitFiles = true);

/// The same for a collection, with its set-aside entries as refused; none if there is no such
/// collection.
std::optional<ClipChoice> clipsIn(Library& library, const std::string& collection,
                                  bool joinsSplitFiles);

/// The sound at a path as its file is now, which may take an analysis. Null if it is not in the
/// library.
Result<std::shared_ptr<const SoundVersion>> currentVersionAt(Library& library,
                                                             const std::filesystem::path& path);

/// With what it says of a whole split file said of the others too, since they are one sound.
Edit spreadOverSplitFiles(Library& library, const Edit& edit);

} // namespace sonomorph::db
