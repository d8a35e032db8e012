#include "core/analysis/similarity/VoiceMap.h"

#include "core/analysis/similarity/MatrixText.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/signal/dsp/VectorMath.h"

#include <stdexcept>

namespace sonomorph::similarity {
namespace {

constexpr std::string_view imitationText =
#include "models/imitation.txt.inc"
    ;

} // namespace

Signature VoiceMap::soundOf(const Signature& voice) const {
    std::array<float, signatureSize + 1> heard{};
    std::ranges::copy(voice, heard.begin());
    heard.back() = 1;
    Coordinates meant{};
    for (std::size_t at = 0; at < signatureSize; ++at) {
        meant[at] = dsp::dot(rows.row(at), heard);
    }
    return signatureAt(meant);
}

std::string VoiceMap::toText() const {
    return matrixText(rows, 1000);
}

Result<VoiceMap> VoiceMap::fromText(std::string_view text) {
    MatrixReader reader(text);
    VoiceMap map{reader.matrix()};
    if (!reader.isIntact() || map.rows.rows() != signatureSize ||
        map.rows.columns() != signatureSize + 1) {
        return Failure{"it is not a whole map of imitations"};
    }
    return map;
}

const VoiceMap& shippedVoiceMap() {
    static const Result<VoiceMap> map = VoiceMap::fromText(imitationText);
    if (!map) {
        throw std::logic_error("the built-in map of imitations is damaged");
    }
    return *map;
}

} // namespace sonomorph::similarity
