#pragma once

#include "db/search/rank/Matches.h"
#include "db/search/rank/SoundFilter.h"

namespace sonomorph::db {

/// Semantic matches: sounds that lack a search's words, but whose embeddings match them.
class ByEar {
public:
    /// Whether a text is plain words. Quotes, fields and a minus ask for exactly what is written.
    static bool suits(const std::string& text);

    ByEar() = default;

    /// From the text's relevance by slot and the words' scores by part, which must outlive this.
    ByEar(const SoundIndex& index, std::span<const float> relevance, std::span<const float> scores);

    bool empty() const { return slots_.empty(); }

    /// The text relevance by slot, set to 1 for the semantic matches.
    std::span<const float> relevance() const { return relevance_; }

    /// Rules out the parts of these sounds that score too low for the words.
    void bar(const SoundIndex& index, Allowed& allowed) const;

    /// Multiplies the scores of these sounds' parts by their semantic scores.
    void weigh(const SoundIndex& index, std::span<float> scores) const;

    /// Sets `isByEar` on these sounds. `matches` must be sorted by slot.
    void mark(std::span<Match> matches) const;

private:
    std::vector<Slot> slots_;
    std::vector<float> relevance_;
    std::span<const float> scores_;
};

} // namespace sonomorph::db
