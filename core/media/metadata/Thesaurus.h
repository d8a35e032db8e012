#pragma once

#include "core/media/metadata/UcsList.h"

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace sonomorph::metadata {

/// The synonyms that follow from a UCS list.
class Thesaurus {
public:
    explicit Thesaurus(const std::vector<UcsCategory>& categories);

    /// The ids of the categories that are named `term` or, unless too many do, list it as a
    /// synonym; then the words that nearly the same categories list. A category's other words are
    /// too loosely related: "glass, break" lists "window" and "safety" beside "shatter".
    std::vector<std::string> operator()(std::string_view term) const;

    /// Whether `term` is the name of a category or a subcategory.
    bool isName(std::string_view term) const;

private:
    std::vector<std::string> closeWords(const std::string& word) const;

    std::vector<std::string> ids_;
    std::unordered_map<std::string, std::vector<std::size_t>> categoriesByWord_; ///< ascending
    std::unordered_map<std::string, std::vector<std::size_t>> categoriesByName_;
};

} // namespace sonomorph::metadata
