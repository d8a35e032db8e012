#pragma once

#include "core/media/rendering/Provenance.h"

namespace sonomorph::rendering {

/// The bext, iXML and INFO chunks with all fields, and the source's chunks that are still valid.
std::string descriptiveChunks(const Provenance& provenance);

/// The markers and loops that lie in the part, as `cue `, `LIST` and `smpl`. The part ends before
/// `endFrame`, and each of its frames has become `stretch` frames.
std::string markerChunks(const Provenance& provenance, std::int64_t endFrame, double stretch,
                         bool reversed);

} // namespace sonomorph::rendering
