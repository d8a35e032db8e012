#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/SoundVersion.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::db {

/// Starts a take 30 ms early, so that its attack is not cut.
TimeSpan withPreRoll(TimeSpan take);

/// Fades the clip for 3 ms wherever its span cuts into the file, so that it does not click. The
/// file's own ends stay as they are, and so do attacks and seamless loops.
void fadeCuts(chain::Clip& clip, double fileDurationS);

/// Applies `withPreRoll` to a take, then `fadeCuts`, as the window does to play and deliver.
rendering::NamedClip withSoftCuts(rendering::NamedClip clip, double fileDurationS);

/// One clip for each event that is no slate, numbered from 1; the whole sound if there is none.
std::vector<rendering::NamedClip> takesOf(const rendering::NamedClip& whole,
                                          std::span<const analysis::Part> events);

/// A sound, an event or a region that is to be rendered.
struct ChosenPart {
    std::shared_ptr<const SoundVersion> sound;
    PartNumber part = wholePart;
    std::optional<TimeSpan> region;
    bool isCollected = false;    ///< the very recording is wanted, not whatever its file holds
    bool standsForSound = false; ///< so `eachTake` gives all the takes of its sound
};

/// The parts to be rendered. It holds no connection, so a dialog can keep it.
struct ClipChoice {
    std::vector<ChosenPart> chosen;
    std::vector<FileProblem> refused; ///< their files no longer hold them
    bool softensCuts = false;         ///< by `withSoftCuts`
    chain::Clip treatment;            ///< each clip is this one, with its own files and span

    /// Remaps each part onto the current contents of its file, analysing files that have changed.
    void refresh(const std::stop_token& stop = {});

    std::vector<rendering::NamedClip> asChosen() const;
    std::vector<rendering::NamedClip> eachTake() const;
};

/// The hits as of the last scan. A joined set of split files counts once.
ClipChoice clipsOf(Library& library, std::span<const Hit> hits, bool joinsSplitFiles = true);

/// The same for a collection, with its set-aside entries as refused; none if there is no such
/// collection.
std::optional<ClipChoice> clipsIn(Library& library, const std::string& collection,
                                  bool joinsSplitFiles);

/// The sound at a path as its file is now, which may take an analysis. Null if it is not in the
/// library.
Result<std::shared_ptr<const SoundVersion>> currentVersionAt(Library& library,
                                                             const std::filesystem::path& path);

/// Repeats each whole-sound change on the other files of its split set, since they are one sound.
Edit spreadOverSplitFiles(Library& library, const Edit& edit);

} // namespace sonomorph::db
