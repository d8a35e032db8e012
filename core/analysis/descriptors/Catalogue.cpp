#include "core/analysis/descriptors/Catalogue.h"

#include "core/analysis/descriptors/CatalogueRows.h"

#include <algorithm>

namespace sonomorph::descriptors {

std::span<const Descriptor> catalogue() {
    static const std::vector<Descriptor> descriptors = listDescriptors();
    return descriptors;
}

const Descriptor* findDescriptor(std::string_view name) {
    const auto found = std::ranges::find(catalogue(), name, &Descriptor::name);
    return found == catalogue().end() ? nullptr : &*found;
}

std::span<const SummaryKey> summaryKeys() {
    static const std::vector<SummaryKey> keys = [] {
        std::vector<SummaryKey> list;
        for (const Descriptor& descriptor : catalogue()) {
            if (descriptor.scope == Scope::Global) {
                list.push_back({descriptor.name, &descriptor, {}});
                continue;
            }
            for (std::size_t index = 0; index < descriptor.statisticCount(); ++index) {
                const std::string_view statistic = statisticNames[index];
                list.push_back(
                    {descriptor.name + "." + std::string(statistic), &descriptor, statistic});
            }
        }
        return list;
    }();
    return keys;
}

std::optional<std::size_t> findSummaryKey(std::string_view name) {
    const auto found = std::ranges::find(summaryKeys(), name, &SummaryKey::name);
    if (found == summaryKeys().end()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(found - summaryKeys().begin());
}

} // namespace sonomorph::descriptors
