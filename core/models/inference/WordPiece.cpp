#include "core/models/inference/WordPiece.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <utf8proc.h>

namespace sonomorph::inference {
namespace {

constexpr std::ptrdiff_t longestWord = 100;
constexpr std::size_t longestTextBytes = 4000;

bool isIdeograph(utf8proc_int32_t point) {
    constexpr std::array<std::pair<int, int>, 7> blocks{{{0x3400, 0x4DBF},
                                                         {0x4E00, 0x9FFF},
                                                         {0xF900, 0xFAFF},
                                                         {0x20000, 0x2A6DF},
                                                         {0x2A700, 0x2B81F},
                                                         {0x2B920, 0x2CEAF},
                                                         {0x2F800, 0x2FA1F}}};
    return std::ranges::any_of(blocks, [point](const auto& block) {
        return point >= block.first && point <= block.second;
    });
}

enum class Part : std::uint8_t { Letter, Space, Alone, Nothing };

Part partPlayedBy(utf8proc_int32_t point) {
    const utf8proc_category_t category = utf8proc_category(point);
    if (point == '\t' || point == '\n' || point == '\r' ||
        (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP)) {
        return Part::Space;
    }
    if (point == 0xFFFD || category >= UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_MN) {
        return Part::Nothing;
    }
    const utf8proc_category_t lastSign = point < 0x80 ? UTF8PROC_CATEGORY_SO : UTF8PROC_CATEGORY_PO;
    return (category >= UTF8PROC_CATEGORY_PC && category <= lastSign) || isIdeograph(point)
               ? Part::Alone
               : Part::Letter;
}

/// The code points in canonical decomposition and lower case. Invalid UTF-8 is dropped.
std::vector<utf8proc_int32_t> foldedPoints(std::string_view text) {
    std::vector<utf8proc_int32_t> points;
    while (!text.empty()) {
        utf8proc_int32_t point = 0;
        const utf8proc_ssize_t size = utf8proc_iterate(
            reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &point);
        text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
        std::array<utf8proc_int32_t, 8> parts{};
        const utf8proc_ssize_t count =
            size > 0 ? utf8proc_decompose_char(point, parts.data(), parts.size(),
                                               UTF8PROC_DECOMPOSE, nullptr)
                     : 0;
        std::transform(parts.begin(), parts.begin() + std::clamp<utf8proc_ssize_t>(count, 0, 8),
                       std::back_inserter(points), utf8proc_tolower);
    }
    return points;
}

std::vector<std::string> wordsIn(std::string_view text) {
    std::vector<std::string> words;
    bool isInWord = false;
    for (const utf8proc_int32_t point : foldedPoints(text.substr(0, longestTextBytes))) {
        const Part part = partPlayedBy(point);
        if (part == Part::Alone || (part == Part::Letter && !isInWord)) {
            words.emplace_back();
        }
        if (part == Part::Alone || part == Part::Letter) {
            std::array<utf8proc_uint8_t, 4> bytes{};
            words.back().append(bytes.begin(),
                                bytes.begin() + utf8proc_encode_char(point, bytes.data()));
        }
        isInWord = part == Part::Letter || (isInWord && part == Part::Nothing);
    }
    return words;
}

} // namespace

WordPiece::WordPiece(std::string_view json) {
    nlohmann::json::parse(json).at("model").at("vocab").get_to(vocabulary_);
}

std::vector<std::int64_t> WordPiece::tokensOf(std::string_view text) const {
    std::vector<std::int64_t> tokens{vocabulary_.at("[CLS]")};
    for (const std::string& word : wordsIn(text)) {
        const std::vector<std::int64_t> pieces = piecesOf(word);
        tokens.insert(tokens.end(), pieces.begin(), pieces.end());
        if (pieces.empty()) {
            tokens.push_back(vocabulary_.at("[UNK]"));
        }
    }
    tokens.resize(std::min(tokens.size(), mostTokens - 1));
    tokens.push_back(vocabulary_.at("[SEP]"));
    return tokens;
}

std::vector<std::int64_t> WordPiece::piecesOf(const std::string& word) const {
    const auto beginsCharacter = [](char byte) { return (byte & 0xC0) != 0x80; };
    if (std::ranges::count_if(word, beginsCharacter) > longestWord) {
        return {};
    }
    std::vector<std::int64_t> pieces;
    for (std::size_t start = 0; start < word.size();) {
        std::size_t size = word.size() - start;
        auto piece = vocabulary_.end();
        for (; size > 0; --size) {
            piece = vocabulary_.find((start > 0 ? "##" : "") + word.substr(start, size));
            if (piece != vocabulary_.end()) {
                break;
            }
        }
        if (size == 0) {
            return {};
        }
        pieces.push_back(piece->second);
        start += size;
    }
    return pieces;
}

} // namespace sonomorph::inference
