#pragma once

#include "core/media/rendering/Provenance.h"

namespace sonomorph::rendering {

/// bext, iXML and INFO with all of the fields, and the other chunks that still hold.
std::string descriptiveChunks(const Provenance& provenance);

/// The markers and loops that lie in the part, as `cue `, `LIST` and `smpl`. The part ends before
/// `endFrame`, and each of its frames has become `stretch` frames.
std::string markerChunks(const Provenance& provenance, std::int64_t endFrame, double stretch,
                         bool reversed);

} // namespace sonomorph::rendering
