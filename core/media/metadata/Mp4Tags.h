#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/metadata/Collectors.h"

namespace sonomorph::metadata {

/// Reads iTunes' tags, QuickTime's keys and user data, XMP, and Nero's chapters.
void readMp4Tags(const decoding::Bytes& file, Collectors& found);

/// Whether the sound has a track of QuickTime chapters.
bool hasChapterTrack(const decoding::Bytes& file);

} // namespace sonomorph::metadata
