#pragma once

#include "core/media/rendering/Provenance.h"

namespace sonomorph::rendering {

/// The source's iXML, updated for the render: its format, time and tracks, the user's edits, and
/// each field that neither the iXML nor the new `bext` has.
std::string ixmlOf(const Provenance& provenance, std::string_view bext,
                   std::uint64_t timeReference);

/// The frames since midnight that the source's iXML gives; 0 if none.
std::uint64_t ixmlTimestampOf(const Provenance& provenance);

} // namespace sonomorph::rendering
