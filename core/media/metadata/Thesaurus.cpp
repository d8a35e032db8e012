#include "core/media/metadata/Thesaurus.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Words.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::metadata {

Thesaurus::Thesaurus(const std::vector<UcsCategory>& categories) {
    for (const UcsCategory& category : categories) {
        const auto list = [this](const std::string& word) {
            std::vector<std::size_t>& listing = categoriesByWord_[word];
            if (listing.empty() || listing.back() != ids_.size()) {
                listing.push_back(ids_.size());
            }
        };
        std::ranges::for_each(category.synonyms, list);
        list(text::searchKey(category.subCategory));
        for (const std::string& name : {category.category, category.subCategory}) {
            categoriesByName_[text::searchKey(name)].push_back(ids_.size());
        }
        // In lower case an id is a single token, which matches only sounds of that category.
        ids_.push_back(text::lowerAscii(category.id));
    }
}

std::vector<std::string> Thesaurus::operator()(std::string_view term) const {
    // A word such as "hit" or "car" is listed by so many categories that it identifies none.
    constexpr std::size_t mostListings = 15;
    const std::string word = text::searchKey(term);
    std::vector<std::string> synonyms;
    const auto addIds = [&](const std::vector<std::size_t>& categories) {
        for (const std::size_t category : categories) {
            if (std::ranges::find(synonyms, ids_[category]) == synonyms.end()) {
                synonyms.push_back(ids_[category]);
            }
        }
    };
    if (const auto named = categoriesByName_.find(word); named != categoriesByName_.end()) {
        addIds(named->second);
    }
    if (const auto listed = categoriesByWord_.find(word); listed != categoriesByWord_.end()) {
        if (listed->second.size() <= mostListings) {
            addIds(listed->second);
        }
        std::ranges::move(closeWords(word), std::back_inserter(synonyms));
    }
    return synonyms;
}

bool Thesaurus::isName(std::string_view term) const {
    return categoriesByName_.contains(text::searchKey(term));
}

std::vector<std::string> Thesaurus::closeWords(const std::string& word) const {
    constexpr double leastCosine = 0.65;
    constexpr std::ptrdiff_t leastShared = 3;
    constexpr std::size_t mostWords = 10;
    const std::vector<std::size_t>& own = categoriesByWord_.at(word);
    std::vector<std::pair<double, std::string>> ranked;
    for (const auto& [other, listing] : categoriesByWord_) {
        const std::ptrdiff_t shared = std::ranges::count_if(listing, [&own](std::size_t category) {
            return std::ranges::binary_search(own, category);
        });
        const double cosine = static_cast<double>(shared) / std::sqrt(own.size() * listing.size());
        if (shared >= leastShared && cosine >= leastCosine && other != word) {
            ranked.emplace_back(-cosine, other);
        }
    }
    std::ranges::sort(ranked);
    std::vector<std::string> words(std::min(ranked.size(), mostWords));
    for (std::size_t index = 0; index < words.size(); ++index) {
        words[index] = std::move(ranked[index].second);
    }
    return words;
}

} // namespace sonomorph::metadata
