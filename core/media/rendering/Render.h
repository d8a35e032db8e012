#pragma once

#include "core/base/Result.h"
#include "core/media/rendering/Recipe.h"

#include <functional>
#include <span>

namespace sonomorph::rendering {

struct Rendered {
    std::filesystem::path path;
    TimeSpan span; ///< of the source, with the handles
    double gainDb = 0;
    std::optional<double> peakDbfs; ///< none for silence
    bool wouldClip = false;         ///< an integer file then has less gain than was asked for
    std::string warning;            ///< in plain words; mostly empty
};

/// One file to be made.
struct RenderTask {
    NamedClip clip;
    Recipe recipe;
    std::filesystem::path file; ///< a free name
    std::string stem;           ///< the base for another name, if `file` is taken meanwhile
    bool reusesSource = false;
};

/// Calls `goOn` often, and throws `Cancelled` if it returns false.
Result<Rendered> render(const RenderTask& task, const std::function<bool()>& goOn);

struct RenderControl {
    /// For each clip in order, on any thread but one at a time.
    std::function<void(std::size_t place, const Result<Rendered>&)> onResult;
    /// Polled on any thread. Returning false throws `Cancelled`, and leaves no partial file.
    std::function<bool()> goOn;
    /// Returns the source file itself instead of an unchanged copy, if editors can read it.
    bool reusesSources = false;
    /// Takes the place of `render`, to do it in another process. It is called on any thread.
    std::function<Result<Rendered>(const RenderTask&)> perform;
};

/// Whether a clip is one whole file to which nothing is done.
bool isUnchanged(const chain::Clip& clip, const Recipe& recipe);

/// Makes a new Broadcast Wave file of each clip, on all cores. It never overwrites.
void renderClips(std::span<const NamedClip> clips, const Recipe& recipe,
                 const std::filesystem::path& folder, const RenderControl& control);

} // namespace sonomorph::rendering
