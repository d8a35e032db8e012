#pragma once

#include "core/media/metadata/UcsList.h"
#include "core/models/listening/ListeningModel.h"

namespace sonomorph::listening {

/// What a sound might be called. Either part is empty if no label fits well enough.
struct Naming {
    std::optional<metadata::UcsCategory> category;
    float categoryConfidence = 0;

    struct Word {
        std::string text;
        float confidence = 0;
    };
    std::vector<Word> words; ///< the best first
};

Naming namingOf(const Embedding& embedding, std::span<const Label> labels);

} // namespace sonomorph::listening
