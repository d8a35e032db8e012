#include "core/analysis/morphology/NoteName.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "core/media/metadata/FieldCollector.h"
#include "db/search/query/QueryFields.h"
#include "db/store/facts/Annotations.h"

#include <algorithm>
#include <ranges>

namespace sonomorph::db {
namespace {

/// Its message describes the values that the field accepts.
class WrongValue : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

constexpr double beyondAnyFileS = 1e9;

std::optional<std::size_t> placeAmong(std::span<const std::string_view> names,
                                      std::string_view typed) {
    const auto found = std::ranges::find(names, text::lowerAscii(text::trimmed(typed)));
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::size_t wholeUpTo(std::string_view text, std::size_t most) {
    const std::optional<std::uint64_t> number = text::parseWhole(text::trimmed(text));
    if (!number || *number > most) {
        throw WrongValue("a whole number from 0 to " + std::to_string(most));
    }
    return *number;
}

void addClasses(Query& query, morphology::Profile profile, std::string_view list, bool isLeftOut) {
    for (const std::string_view word : text::split(list, ',')) {
        const std::string name = text::lowerAscii(text::trimmed(word));
        if (const std::optional<morphology::ClassIndex> index =
                morphology::findClass(profile, name)) {
            (isLeftOut ? query.notClasses : query.classes)[profile].set(*index);
        } else if (profile == morphology::Profile::Pitch && morphology::parseNote(name)) {
            (isLeftOut ? query.notNotesMidi : query.notesMidi)
                .push_back(*morphology::parseNote(name));
        } else {
            std::string wanted =
                text::joinWith(morphology::infoOf(profile).classes |
                                   std::views::transform(&morphology::ProfileClass::name),
                               ", ");
            wanted += profile == morphology::Profile::Pitch ? " or a note such as A4" : "";
            wanted += profile == morphology::Profile::Duration && !isLeftOut
                          ? " or MIN:MAX in seconds"
                          : "";
            throw WrongValue(wanted);
        }
    }
}

/// Seconds, of which either end may be left out.
std::array<std::optional<double>, 2> rangeFrom(std::string_view text, const std::string& form) {
    const std::vector<std::string_view> words = text::split(text, ':');
    std::array<std::optional<double>, 2> ends;
    bool valid = words.size() == 2;
    for (std::size_t end = 0; valid && end < 2; ++end) {
        ends[end] = text::parseNumber(words[end]);
        valid = ends[end] ? *ends[end] >= 0 : text::trimmed(words[end]).empty();
    }
    if (!valid || (ends[0] && ends[1] && *ends[0] > *ends[1])) {
        throw WrongValue(form + " in seconds, the smaller first, such as 0.5:2");
    }
    return ends;
}

TimeSpan regionFrom(std::string_view text) {
    const auto [startS, endS] = rangeFrom(text, "START:END");
    const TimeSpan region{startS.value_or(0),
                          std::min(endS.value_or(beyondAnyFileS), beyondAnyFileS)};
    if (region.lengthS() <= 0) {
        throw WrongValue("START:END in seconds, with the end after the start");
    }
    return region;
}

/// Unless it is set itself, the source weight follows timbre: lowering timbre should lower both.
void setWeights(Weights& weights, std::string_view list) {
    const float sourceRatio = sourceRatioOf(weights);
    bool namesSource = false;
    for (const std::string_view entry : text::split(list, ',')) {
        const std::vector<std::string_view> words = text::split(entry, '=');
        const std::optional<std::size_t> aspect = placeAmong(weightNames, words.front());
        const double weight = text::parseNumber(words.back()).value_or(-1);
        if (words.size() != 2 || !aspect || weight < 0 || weight > 1000) {
            throw WrongValue("a list such as timbre=1,melody=0.5, of weights from 0 for " +
                             text::joinWith(weightNames, ", "));
        }
        weights[*aspect] = static_cast<float>(weight);
        namesSource = namesSource || *aspect == sourceAspect;
        if (*aspect == 0 && !namesSource) {
            weights[sourceAspect] = sourceRatio * weights.front();
        }
    }
    // Only their ratios matter.
    const float largest = std::max(1.0F, std::ranges::max(weights));
    for (float& weight : weights) {
        weight /= largest;
    }
}

std::vector<float> curveFrom(std::string_view list) {
    std::vector<float> curve;
    bool valid = true;
    for (const std::string_view word : text::split(list, ',')) {
        const double value = text::parseNumber(word).value_or(-1);
        valid = valid && value >= 0 && value <= 1;
        curve.push_back(valid ? static_cast<float>(value) : 0.0F);
    }
    if (!valid || curve.size() < 2) {
        throw WrongValue("two or more numbers from 0 to 1, such as 0,1,0.2");
    }
    return curve;
}

similarity::Signature signatureFrom(std::string_view hex) {
    const std::optional<std::string> bytes = text::parseHex(hex);
    if (!bytes || bytes->size() != similarity::signatureSize) {
        throw WrongValue(std::to_string(similarity::signatureSize) + " bytes in hexadecimal");
    }
    similarity::Signature signature{};
    std::ranges::transform(*bytes, signature.begin(),
                           [](char byte) { return static_cast<std::int8_t>(byte); });
    return signature;
}

void addFieldTest(Query& query, std::string_view name, std::string_view value) {
    if (name != "field") {
        for (const std::string_view number : text::split(value, ',')) {
            setFieldValue(query, std::string(name), std::to_string(wholeUpTo(number, 10'000'000)),
                          true);
        }
        return;
    }
    const std::size_t sign = value.find('=');
    const std::string field = metadata::fieldNameOf(value.substr(0, sign));
    if (sign == std::string_view::npos || field.empty()) {
        throw WrongValue("FIELD=VALUE, such as category=DOORS");
    }
    setFieldValue(query, field, std::string(value.substr(sign + 1)), true);
}

void setSort(Query& query, std::string_view text) {
    const std::vector<std::string_view> words = text::split(text, ':');
    const std::optional<std::size_t> key = placeAmong(sortKeyNames, words.front());
    if (key == static_cast<std::size_t>(SortKey::Field)) {
        query.sortKey = SortKey::Field;
        query.sortField = words.size() == 2 ? metadata::fieldNameOf(words.back()) : "";
        if (query.sortField.empty()) {
            throw WrongValue("field:NAME, such as field:designer");
        }
        return;
    }
    const std::optional<morphology::Profile> profile =
        words.size() == 2 ? morphology::findProfile(words.back()) : query.sortProfile;
    if (!key || !profile || words.size() > 2) {
        throw WrongValue(text::joinWith(sortKeyNames, ", ") + ":PROFILE");
    }
    query.sortKey = static_cast<SortKey>(*key);
    query.sortProfile = *profile;
}

} // namespace

std::optional<Failure> QueryBuilder::set(std::string_view name, std::string_view value) {
    if (name == "where") {
        const Result<DescriptorTest> test = parseDescriptorTest(value);
        if (!test) {
            return Failure{"where: " + test.failure().reason};
        }
        query_.where.push_back(*test);
        return std::nullopt;
    }
    try {
        if (setCondition(name, value) || setLikeness(name, value) || setOrder(name, value)) {
            return std::nullopt;
        }
        return Failure{std::string(name) + " is no part of a search"};
    } catch (const WrongValue& wanted) {
        return Failure{std::string(name) + " takes " + wanted.what() + ", not '" +
                       std::string(value) + "'"};
    }
}

bool QueryBuilder::setCondition(std::string_view name, std::string_view value) {
    const bool isLeftOut = name.starts_with(notPrefix);
    if (name == "text") {
        query_.text = value;
    } else if (name == "no-thesaurus") {
        query_.useThesaurus = false;
    } else if (name == "partial") {
        query_.allowsPartial = true;
    } else if (name == "near") {
        query_.findsNear = true;
    } else if (name == "by-ear") {
        query_.findsByEar = true;
    } else if (name == "duration" && value.find(':') != std::string_view::npos) {
        const auto [shortestS, longestS] = rangeFrom(value, "MIN:MAX");
        query_.minDurationS = shortestS;
        query_.maxDurationS = longestS;
    } else if (const std::optional<morphology::Profile> profile =
                   morphology::findProfile(name.substr(isLeftOut ? notPrefix.size() : 0))) {
        addClasses(query_, *profile, value, isLeftOut);
    } else if (name == "field" || name == "channels" || name == "rate") {
        addFieldTest(query_, name, value);
    } else if (name == "not-folder") {
        query_.notFolders.emplace_back(value);
    } else if (name == "tag") {
        query_.tags.emplace_back(value);
    } else if (name == "rating") {
        query_.minRating = static_cast<int>(wholeUpTo(value, maxRating));
    } else if (name == "favourites") {
        query_.favouritesOnly = true;
    } else if (name == "folder") {
        query_.folder = value;
    } else if (name == "collection") {
        query_.collection = value;
    } else {
        return false;
    }
    return true;
}

bool QueryBuilder::setLikeness(std::string_view name, std::string_view value) {
    if (name == "like" || name == "unlike") {
        lastWasLiked_ = name == "like";
        (lastWasLiked_ ? query_.like : query_.unlike).push_back({system::pathOf(value)});
    } else if (name == "region") {
        lastExample().region = regionFrom(value);
    } else if (name == "event") {
        lastExample().part = static_cast<PartNumber>(wholeUpTo(value, 1'000'000));
    } else if (name == "signature") {
        // A signature without a version prefix is version 1.
        const std::vector<std::string_view> words = text::split(value, ':');
        lastExample().signatureVersion =
            words.size() > 1 ? static_cast<int>(wholeUpTo(words.front(), UINT8_MAX)) : 1;
        lastExample().signature = signatureFrom(words.back());
    } else if (name == "imitation") {
        lastExample().isImitation = true;
    } else if (name == "weights") {
        setWeights(weightsOf(query_), value);
    } else if (name == "about") {
        query_.about = text::trimmed(value);
    } else if (name == "sketch-level") {
        query_.sketch.level = curveFrom(value);
    } else if (name == "sketch-pitch") {
        query_.sketch.pitch = curveFrom(value);
    } else if (name == "sketch-brightness") {
        query_.sketch.brightness = curveFrom(value);
    } else {
        return false;
    }
    return true;
}

bool QueryBuilder::setOrder(std::string_view name, std::string_view value) {
    if (name == "sort") {
        setSort(query_, value);
    } else if (name == "reverse") {
        query_.reversed = true;
    } else if (name == "fold-duplicates") {
        query_.foldsDuplicates = true;
    } else if (name == "join-split") {
        query_.joinsSplitFiles = true;
    } else if (name == "limit") {
        query_.limit = wholeUpTo(value, std::numeric_limits<std::uint32_t>::max());
    } else {
        return false;
    }
    return true;
}

Example& QueryBuilder::lastExample() {
    std::vector<Example>& examples = lastWasLiked_ ? query_.like : query_.unlike;
    if (examples.empty()) {
        throw WrongValue("part of an example, so it needs --like FILE");
    }
    return examples.back();
}

} // namespace sonomorph::db
