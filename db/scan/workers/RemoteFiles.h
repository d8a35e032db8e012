#pragma once

#include "core/media/metadata/Metadata.h"
#include "core/media/rendering/Render.h"
#include "core/signal/audio/AudioSource.h"

#include <chrono>
#include <stdexcept>
#include <stop_token>

// Reading and rendering sound files in a worker process, which the calling thread then keeps for
// its next call. All throw `Cancelled` on `stop`.

namespace sonomorph::db {

/// A worker has crashed or stopped responding. Only its sound is affected.
class WorkerLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Long enough for a sleeping drive to wake.
inline constexpr std::chrono::seconds workerPatience{20};

/// As `openSound`. The source belongs to the calling thread, and its calls may throw `WorkerLost`.
Result<std::unique_ptr<audio::AudioSource>>
openInWorker(const audio::SoundFiles& files, const std::stop_token& stop,
             std::chrono::milliseconds patience = workerPatience);

Result<metadata::Metadata> readMetadataInWorker(const std::filesystem::path& path);

Result<rendering::Rendered> renderInWorker(const rendering::RenderTask& task,
                                           const std::stop_token& stop);

} // namespace sonomorph::db
