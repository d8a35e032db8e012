#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/metadata/Collectors.h"

namespace sonomorph::metadata {

/// Reads the ID3 tag of version 2.2, 2.3 or 2.4 that the bytes start with, if there is one.
void readId3v2(const decoding::Bytes& bytes, Collectors& found);

/// Reads the ID3 tag of version 1 that the bytes end with, if there is one.
void readId3v1(const decoding::Bytes& bytes, FieldCollector& fields);

} // namespace sonomorph::metadata
