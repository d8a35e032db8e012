#pragma once

#include "core/base/text/SearchText.h"
#include "core/media/metadata/Thesaurus.h"
#include "db/search/words/TermScores.h"

#include <span>

namespace sonomorph::db {

/// A longer text gets neither corrections nor partial matches.
inline constexpr std::size_t mostAdvisedTerms = 16;

/// Chooses the terms to keep so that some sound has them all: as many as possible, preferring words
/// that name a thing to those that describe it. Phrases and fields are always kept, and synonyms do
/// not count. Empty if no such choice exists. `isAllowed` tells for each slot whether its sound may
/// be found.
std::vector<bool> termsToKeep(std::span<const text::SearchTerm> terms,
                              std::span<const TermScores> scores,
                              std::span<const std::uint8_t> isAllowed,
                              const metadata::Thesaurus& thesaurus);

} // namespace sonomorph::db
