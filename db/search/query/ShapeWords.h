#pragma once

#include "db/search/query/Query.h"

namespace sonomorph::db {

/// A word of a search that names a shape, such as "riser", and the classes that it means.
struct ShapeWord {
    std::string word; ///< as typed
    morphology::PerProfile<ClassSet> classes;
};

/// The shape words in a text, inflected or not, each once. Skips quoted, excluded and field terms.
std::vector<ShapeWord> shapeWordsIn(std::string_view text);

/// The query with the words' classes in place of the words.
Query withShapes(Query query, std::span<const ShapeWord> shapes);

} // namespace sonomorph::db
