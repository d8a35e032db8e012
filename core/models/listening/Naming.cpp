#include "core/models/listening/Naming.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace sonomorph::listening {
namespace {

constexpr float leastProbability = 0.1F;
constexpr std::size_t mostWords = 3;
/// Discounts general labels: "animal" fits whenever "dog" does, and says less.
constexpr float generalShare = 0.2F;

std::optional<metadata::UcsCategory> categoryWithId(const std::string& id) {
    const std::vector<metadata::UcsCategory>& all = metadata::builtInUcsList();
    const auto found = std::ranges::find(all, id, &metadata::UcsCategory::id);
    return found == all.end() ? std::nullopt : std::optional(*found);
}

} // namespace

Naming namingOf(const Embedding& embedding, std::span<const Label> labels) {
    Naming naming;
    std::vector<std::tuple<float, float, const Label*>> fitting;
    for (std::size_t label = 0; label < std::min(labels.size(), embedding.levels.size()); ++label) {
        const float probability = std::pow(evidenceAt(embedding.levels[label]), 2.0F);
        if (probability >= leastProbability && !labels[label].categoryId.empty()) {
            const float share = labels[label].categoryId.ends_with("Misc") ? generalShare : 1;
            fitting.emplace_back(-share * probability, probability, &labels[label]);
        }
    }
    std::ranges::sort(fitting);
    for (const auto& [rank, probability, label] :
         std::span(fitting).first(std::min(fitting.size(), mostWords))) {
        if (naming.words.empty()) {
            naming.category = categoryWithId(label->categoryId);
            naming.categoryConfidence = probability;
        }
        naming.words.push_back({label->name, probability});
    }
    return naming;
}

} // namespace sonomorph::listening
