#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

#include <functional>

namespace sonomorph::decoding {

using DecoderOpener = std::function<OpenedDecoder()>;

/// Decodes with libsndfile, which stops at the first damage and at the length that a header
/// claims. If that seems to have happened, the decoder from `rescue`, if given, carries on.
OpenedDecoder openWithSndfile(const Bytes& content, DecoderOpener rescue = {});

} // namespace sonomorph::decoding
