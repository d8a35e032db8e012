#include "core/media/rendering/Naming.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/base/text/Printable.h"
#include "core/media/decoding/OpenSound.h"
#include "core/media/metadata/FieldCollector.h"
#include "core/media/metadata/UcsName.h"

#include <algorithm>
#include <cmath>
#include <regex>
#include <utility>

namespace sonomorph::rendering {
namespace {

constexpr std::size_t mostValueBytes = 70;
constexpr std::size_t mostOwnNameBytes = 190;
constexpr std::size_t mostStemBytes = 240;
constexpr std::string_view ucsTemplate = "{category_id}_{effect_name}_{creator_id}_{source_id}";

/// Replaces runs of characters that file systems forbid, or that are in `alsoBarred`, by a space.
std::string safeText(std::string_view bytes, std::size_t mostBytes,
                     std::u32string_view alsoBarred = U"") {
    constexpr std::u32string_view barred = U" /\\:*?\"<>|";
    std::string safe;
    for (const char32_t character : text::toCharacters(bytes)) {
        if (safe.size() >= mostBytes) {
            break;
        }
        if (!text::steersDisplay(character) &&
            barred.find(character) == std::u32string_view::npos &&
            alsoBarred.find(character) == std::u32string_view::npos) {
            text::appendUtf8(safe, character);
        } else if (!safe.ends_with(' ')) {
            safe += ' ';
        }
    }
    return std::string(text::trimmed(safe));
}

std::string safeStem(std::string_view name) {
    static const std::regex device("(con|prn|aux|nul|(com|lpt)[0-9]) *", std::regex::icase);
    std::string stem = safeText(name, mostStemBytes);
    stem.erase(0, stem.find_first_not_of(" .-_"));
    stem.erase(stem.find_last_not_of(" ._") + 1);
    if (stem.empty()) {
        return "Sound";
    }
    return std::regex_match(stem.substr(0, stem.find('.')), device) ? "Sound " + stem : stem;
}

std::string withAddition(std::string stem, const std::string& addition) {
    const std::size_t end =
        metadata::parseUcsName(stem) ? stem.find('_', stem.find('_') + 1) : std::string::npos;
    return stem.insert(std::min(end, stem.size()), addition);
}

std::string twoDigits(std::size_t number) {
    return (number < 10 ? "0" : "") + std::to_string(number);
}

/// The suffix that describes the processing, such as " 1.25-2.00s reversed up 3st".
std::string whatWasDone(const NamedClip& clip, const Recipe& recipe) {
    std::string words;
    if (clip.take > 0) {
        words += ' ' + twoDigits(clip.take);
    } else if (clip.span) {
        // A hyphen would mark a vendor's category in a UCS name.
        const bool isUcs = metadata::parseUcsName(decoding::stemOf(clip.files)).has_value();
        const bool isOpen = clip.span->endS > 3600 * 24;
        words += ' ' + text::formatFixed(clip.span->startS, 2) + (isUcs ? " to " : "-") +
                 (isOpen ? "end" : text::formatFixed(clip.span->endS, 2) + 's');
    }
    const NamedClip done = applied(clip, recipe);
    words += done.reversed ? " reversed" : "";
    if (done.semitones != 0) {
        words += (done.semitones > 0 ? " up " : " down ") +
                 text::formatNumber(static_cast<float>(std::abs(done.semitones))) + "st";
    }
    return words;
}

class TemplateFiller {
public:
    TemplateFiller(const NamedClip& clip, const Fields& fields, std::size_t number)
        : clip_(clip), fields_(fields), number_(number),
          ownName_(safeText(decoding::stemOf(clip.files), mostOwnNameBytes)) {}

    std::string fill(std::string_view pattern) {
        if (text::lowerAscii(pattern).ends_with(".wav")) {
            pattern.remove_suffix(4);
        }
        for (const std::string_view whole : {"{name}", "{ucs}"}) {
            if (pattern.starts_with(whole)) {
                std::string start = fillEach(whole, false);
                const std::string rest = fillEach(pattern.substr(whole.size()), false);
                if (rest.empty()) {
                    return start;
                }
                const bool isUserData = rest.starts_with('_') && std::ranges::count(start, '_') > 2;
                return isUserData || !metadata::parseUcsName(start)
                           ? start + rest
                           : withAddition(start, ' ' + safeText(rest, mostValueBytes, U"_-"));
            }
        }
        return fillEach(pattern,
                        pattern.starts_with("{category_id}") &&
                            pattern.find('_', pattern.find('}')) != std::string_view::npos);
    }

    std::string warning() const {
        return lacking_.empty() ? "" : "it has no " + lacking_ + " for its name";
    }

private:
    std::string fillEach(std::string_view pattern, bool isUcs) {
        std::string filled;
        while (!pattern.empty()) {
            const bool isField = pattern.starts_with('{');
            const std::size_t end = std::min(pattern.find(isField ? '}' : '{'), pattern.size());
            filled += isField ? valueOf(pattern.substr(1, end - 1), isUcs) : pattern.substr(0, end);
            pattern.remove_prefix(std::min(end + (isField ? 1 : 0), pattern.size()));
        }
        return filled;
    }

    std::string valueOf(std::string_view typed, bool isUcs) {
        if (typed == "n" || typed == "nn") {
            return typed == "n" ? std::to_string(number_) : twoDigits(number_);
        }
        if (typed == "ucs") {
            return ucsName();
        }
        if (typed == "name") {
            return isUcs ? ucsPart("effect_name") : ownName_;
        }
        const std::string field = metadata::fieldNameOf(typed);
        std::string value = isUcs ? ucsPart(field) : safeText(firstOf({field}), mostValueBytes);
        if (value.empty()) {
            lacking_ = safeText(typed, mostValueBytes);
        }
        return value;
    }

    std::string ucsName() {
        if (firstOf({"category_id"}).empty()) {
            lacking_ = "UCS category";
            return ownName_;
        }
        std::string pattern(ucsTemplate);
        if (fields_.contains("vendor_category")) {
            pattern.insert(pattern.find("{effect"), "{vendor_category}-");
        }
        if (fields_.contains("user_category")) {
            pattern.insert(pattern.find("_{"), "-{user_category}");
        }
        return fillEach(pattern + (fields_.contains("user_data") ? "_{user_data}" : ""), true);
    }

    /// One part of a UCS name, without separators. A required part that is missing gets a fallback.
    std::string ucsPart(const std::string& field) const {
        if (field == "effect_name") {
            const std::string own = firstOf({field, "title"});
            return safeText(own.empty() ? decoding::stemOf(clip_.files) : own, mostValueBytes,
                            U"_-");
        }
        const bool isId = field == "creator_id" || field == "source_id";
        const std::string standIn = field == "creator_id" ? "designer" : "library";
        const std::string value =
            safeText(isId ? firstOf({field, standIn}) : firstOf({field}), mostValueBytes / 2, U"_");
        return isId && value.empty() ? "NONE" : value;
    }

    std::string firstOf(std::initializer_list<std::string> names) const {
        const std::string* found = std::ranges::find_if(
            names, [this](const std::string& name) { return fields_.contains(name); });
        return found == names.end() ? "" : fields_.at(*found);
    }

    const NamedClip& clip_;
    const Fields& fields_;
    std::size_t number_;
    std::string ownName_;
    std::string lacking_;
};

} // namespace

std::optional<Failure> whyNoTemplate(std::string_view text) {
    if (text.size() > mostStemBytes) {
        return Failure{"the name is longer than " + std::to_string(mostStemBytes) + " bytes"};
    }
    if (text.find_first_of("/\\") != std::string_view::npos) {
        return Failure{"a name cannot hold a slash; choose the folder apart from it"};
    }
    for (std::size_t at = 0; (at = text.find_first_of("{}", at)) != std::string_view::npos; ++at) {
        const std::size_t open = std::exchange(at, text.find_first_of("{}", at + 1));
        if (text[open] != '{' || at == std::string_view::npos || text[at] != '}' ||
            at == open + 1) {
            return Failure{"each field of a name stands between braces, as in {name}_{n}"};
        }
    }
    return std::nullopt;
}

ClipName nameClip(const NamedClip& clip, const Fields& fields, const Recipe& recipe,
                  std::size_t place) {
    if (recipe.nameTemplate.empty()) {
        return {safeStem(withAddition(safeText(decoding::stemOf(clip.files), mostOwnNameBytes),
                                      whatWasDone(clip, recipe)))};
    }
    const bool namesSound =
        std::ranges::any_of(std::array{"{name}", "{ucs}", "{effect_name}"}, [&](const char* field) {
            return recipe.nameTemplate.find(field) != std::string::npos;
        });
    TemplateFiller filler(clip, fields, namesSound && clip.take > 0 ? clip.take : place);
    std::string stem = safeStem(filler.fill(recipe.nameTemplate));
    return {std::move(stem), filler.warning()};
}

std::filesystem::path FreeNames::take(const std::string& stem) {
    while (true) {
        const int number = ++tried_[stem];
        const std::string name =
            (number == 1 ? stem : withAddition(stem, ' ' + std::to_string(number))) + ".wav";
        std::error_code ignored;
        if (given_.insert(text::lowerAscii(name)).second &&
            !std::filesystem::exists(std::filesystem::symlink_status(folder_ / name, ignored))) {
            return folder_ / name;
        }
    }
}

} // namespace sonomorph::rendering
