#pragma once

#include "db/search/rank/Matches.h"
#include "db/search/rank/SoundFilter.h"

namespace sonomorph::db {

/// The sounds that lack a search's words, but sound like them.
class ByEar {
public:
    /// Whether a text is plain words. Quotes, fields and a minus ask for exactly what is written.
    static bool suits(const std::string& text);

    /// Without any.
    ByEar() = default;

    /// From the text's relevance by slot and the words' scores by part, which must outlive this.
    ByEar(const SoundIndex& index, std::span<const float> relevance, std::span<const float> scores);

    bool empty() const { return slots_.empty(); }

    /// The text's, with these sounds let in.
    std::span<const float> relevance() const { return relevance_; }

    /// Rules out their parts that do not sound like the words.
    void bar(const SoundIndex& index, Allowed& allowed) const;

    /// Scales their parts' scores by how much they do.
    void weigh(const SoundIndex& index, std::span<float> scores) const;

    /// The matches are in the order of their slots.
    void mark(std::span<Match> matches) const;

private:
    std::vector<Slot> slots_;
    std::vector<float> relevance_;
    std::span<const float> scores_;
};

} // namespace sonomorph::db
