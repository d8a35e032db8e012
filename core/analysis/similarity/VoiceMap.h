#pragma once

#include "core/analysis/learning/Matrix.h"
#include "core/analysis/similarity/Signature.h"
#include "core/base/Result.h"

namespace sonomorph::similarity {

/// A linear map from the signature of a vocal imitation to that of the imitated sound. A voice is
/// slower and flatter than most sounds, and has its own register and timbre; but whether it is
/// voiced, rough or bright still says something about the sound.
struct VoiceMap {
    /// One row per output coordinate: a weight for each of the voice's coordinates, then a bias.
    learning::Matrix rows = learning::Matrix(signatureSize, signatureSize + 1);

    Signature soundOf(const Signature& voice) const;

    std::string toText() const;
    static Result<VoiceMap> fromText(std::string_view text);
};

/// The one in resources/models/imitation.txt.
const VoiceMap& shippedVoiceMap();

} // namespace sonomorph::similarity
