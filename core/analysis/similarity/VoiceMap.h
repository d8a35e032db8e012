#pragma once

#include "core/analysis/learning/Matrix.h"
#include "core/analysis/similarity/Signature.h"
#include "core/base/Result.h"

namespace sonomorph::similarity {

/// Leads from the signature of a voice to that of the sound which it imitates. A voice is slower
/// and flatter than most sounds, and has a register and a timbre of its own; but whether it is
/// voiced, rough or bright still tells of the sound.
struct VoiceMap {
    /// For each coordinate, what each of the voice's counts, and then an offset.
    learning::Matrix rows = learning::Matrix(signatureSize, signatureSize + 1);

    Signature soundOf(const Signature& voice) const;

    std::string toText() const;
    static Result<VoiceMap> fromText(std::string_view text);
};

/// The one in resources/models/imitation.txt.
const VoiceMap& shippedVoiceMap();

} // namespace sonomorph::similarity
