#include "core/analysis/learning/Network.h"

#include <array>
#include <charconv>

// The text is "network", the numbers of members and of layers, and the width of the input and of
// each layer; then a line of means, a line of scales, and a line for each row of each layer.

namespace sonomorph::learning {
namespace {

constexpr std::string_view keyword = "network";
constexpr std::string_view blanks = " \r\n";

void appendLine(std::string& text, std::span<const float> values, int digits) {
    std::array<char, 32> buffer{};
    for (const float value : values) {
        text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(),
                                                 value, std::chars_format::general, digits)
                                       .ptr);
        text += ' ';
    }
    text.back() = '\n';
}

template <class Number>
bool readNumbers(std::string_view& text, std::span<Number> numbers) {
    for (Number& number : numbers) {
        text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
        const std::from_chars_result read = std::from_chars(text.begin(), text.end(), number);
        if (read.ec != std::errc() || !std::isfinite(number)) {
            return false;
        }
        text = {read.ptr, text.end()};
    }
    return true;
}

/// Rejects counts larger than the remaining text, which bounds what is allocated.
bool takeCounts(std::string_view& text, std::span<std::size_t> counts) {
    return readNumbers(text, counts) && std::ranges::all_of(counts, [&text](std::size_t count) {
               return count > 0 && count <= text.size();
           });
}

} // namespace

std::string Network::toText() const {
    std::string text = std::string(keyword) + ' ' + std::to_string(members_.size()) + ' ' +
                       std::to_string(members_.front().size()) + ' ' +
                       std::to_string(featureCount());
    for (const Layer& layer : members_.front()) {
        text += ' ' + std::to_string(layer.columns());
    }
    text += '\n';
    appendLine(text, standardiser_.means, 9);
    appendLine(text, standardiser_.scales, 9);
    for (const Member& member : members_) {
        for (Layer layer : member) {
            for (float& weight : layer.values()) {
                weight = std::abs(weight) < 1e-4F ? 0 : weight;
            }
            for (std::size_t row = 0; row < layer.rows(); ++row) {
                appendLine(text, layer.row(row), 4);
            }
        }
    }
    return text;
}

Result<Network> Network::fromText(std::string_view text) {
    if (!text.starts_with(keyword)) {
        return Failure{"the text is not a network"};
    }
    text.remove_prefix(keyword.size());
    const Failure damaged{"the network's text is damaged"};
    std::array<std::size_t, 2> counts{};
    if (!takeCounts(text, counts)) {
        return damaged;
    }
    const auto [memberCount, layerCount] = counts;
    std::vector<std::size_t> widths(layerCount + 1);
    if (!takeCounts(text, widths)) {
        return damaged;
    }

    Network network;
    network.standardiser_ = {std::vector<float>(widths[0]), std::vector<float>(widths[0])};
    if (!readNumbers<float>(text, network.standardiser_.means) ||
        !readNumbers<float>(text, network.standardiser_.scales)) {
        return damaged;
    }
    while (network.members_.size() < memberCount) {
        Member& member = network.members_.emplace_back();
        for (std::size_t depth = 0; depth < layerCount; ++depth) {
            if (widths[depth] * widths[depth + 1] > text.size() ||
                !readNumbers(text,
                             member.emplace_back(widths[depth] + 1, widths[depth + 1]).values())) {
                return damaged;
            }
        }
    }
    if (text.find_first_not_of(blanks) != std::string_view::npos) {
        return damaged;
    }
    return network;
}

} // namespace sonomorph::learning
