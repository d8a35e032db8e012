#pragma once

#include "core/media/rendering/Recipe.h"

#include <functional>

namespace sonomorph::rendering {

struct Rendered {
    std::filesystem::path path;
    TimeSpan span; ///< of the source, with the handles
    double gainDb = 0;
    std::optional<double> peakDbfs; ///< none for silence
    bool wouldClip = false;         ///< an integer file then has less gain than was asked for
    std::string warning;            ///< in plain words; mostly empty
};

struct RenderControl {
    /// For each clip in order, on any thread but one at a time.
    std::function<void(std::size_t place, const Result<Rendered>&)> onResult;
    /// Asked often, on any thread. False throws `Cancelled`, and leaves only whole files.
    std::function<bool()> goOn;
    /// A file that would only be copied then stands for its render, if any editor reads it.
    bool reusesSources = false;
    /// Called on any thread, which then alone reads the source.
    std::function<Result<std::unique_ptr<audio::AudioSource>>(const decoding::SoundFiles&)> open =
        decoding::openSound;
};

/// Whether a clip is one whole file to which nothing is done.
bool isUnchanged(const Clip& clip, const Recipe& recipe);

/// Makes a new Broadcast Wave file of each clip, on all cores. It never overwrites.
void renderClips(std::span<const Clip> clips, const Recipe& recipe,
                 const std::filesystem::path& folder, const RenderControl& control);

} // namespace sonomorph::rendering
