#pragma once

#include "db/search/rank/ExampleReader.h"

namespace sonomorph::db {

/// The examples in each space that has all of them, the best space first.
std::vector<similarity::Likeness> likenessesOf(const Query& query,
                                               std::span<const ExampleSound> liked,
                                               std::span<const ExampleSound> disliked);

} // namespace sonomorph::db
