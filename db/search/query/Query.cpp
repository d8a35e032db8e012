#include "db/search/query/Query.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/NearestName.h"
#include "core/base/text/Numbers.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::array<std::string_view, 6> comparisonSigns{"<", "<=", "=", "!=", ">=", ">"};

Failure unknownKey(std::string_view typed) {
    std::vector<std::string_view> names;
    for (const descriptors::SummaryKey& key : descriptors::summaryKeys()) {
        names.push_back(key.name);
    }
    return {"there is no descriptor '" + std::string(typed) + "'; the nearest is " +
            std::string(text::nearestName(typed, names))};
}

template <class Value>
void eraseAt(std::vector<Value>& values, std::size_t index) {
    if (index < values.size()) {
        values.erase(values.begin() + static_cast<std::ptrdiff_t>(index));
    }
}

} // namespace

Result<DescriptorTest> parseDescriptorTest(std::string_view text) {
    constexpr std::string_view signs = "<>=!";
    const std::size_t signStart = std::min(text.find_first_of(signs), text.size());
    const std::size_t signEnd = std::min(text.find_first_not_of(signs, signStart), text.size());
    const std::string_view sign = text.substr(signStart, signEnd - signStart);
    const auto* const known = std::ranges::find(comparisonSigns, sign == "==" ? "=" : sign);
    const std::optional<double> value = text::parseNumber(text.substr(signEnd));
    if (known == comparisonSigns.end() || !value) {
        return Failure{"'" + std::string(text) +
                       "' is no condition; write a descriptor, one of < <= = != >= >, and a number"
                       " with a decimal point, all in quotes: 'spectral_centroid_hz.mean>2000'"};
    }
    const std::string key = text::lowerAscii(text::trimmed(text.substr(0, signStart)));
    if (!descriptors::findSummaryKey(key)) {
        return unknownKey(key);
    }
    return DescriptorTest{key, static_cast<Comparison>(known - comparisonSigns.begin()), *value};
}

std::string toText(const DescriptorTest& test) {
    return test.key + std::string(comparisonSigns[static_cast<std::size_t>(test.comparison)]) +
           text::formatNumber(test.value);
}

std::vector<morphology::Profile> profilesMissed(const Query& query,
                                                const morphology::Shape& shape) {
    std::vector<morphology::Profile> missed;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        ClassSet own;
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            own[index] = shape.answersTo(info.profile, index);
        }
        if (query.classes[info.profile].any() && (query.classes[info.profile] & own).none()) {
            missed.push_back(info.profile);
        }
    }
    return missed;
}

bool imitates(const Query& query) {
    return std::ranges::any_of(query.like, &Example::isImitation);
}

bool asksForRhythm(const Query& query) {
    ClassSet pulses = query.classes[morphology::Profile::Iteration];
    pulses.reset(morphology::classNamed(morphology::Profile::Iteration, "none"));
    const Weights& weights = weightsOf(query);
    return pulses.any() || 2 * weights[static_cast<std::size_t>(similarity::Aspect::Rhythm)] >=
                               std::ranges::max(weights);
}

Weights defaultWeightsOf(const Query& query) {
    return imitates(query) ? Query().imitationWeights : Query().weights;
}

void setFieldValue(Query& query, const std::string& field, const std::string& value,
                   bool isWanted) {
    auto test = std::ranges::find(query.fields, field, &FieldTest::field);
    if (test == query.fields.end()) {
        test = query.fields.insert(test, {field});
    }
    std::erase(test->values, value);
    if (isWanted) {
        test->values.push_back(value);
    } else if (test->values.empty()) {
        query.fields.erase(test);
    }
}

bool hasFieldValue(const Query& query, const std::string& field, const std::string& value) {
    const auto test = std::ranges::find(query.fields, field, &FieldTest::field);
    return test != query.fields.end() && std::ranges::count(test->values, value) > 0;
}

std::vector<Condition> conditionsOf(const Query& query) {
    using enum Condition::Kind;
    std::vector<Condition> conditions;
    const auto addIf = [&](bool isSet, Condition::Kind kind, std::size_t index = 0) {
        if (isSet) {
            conditions.push_back({kind, index});
        }
    };
    addIf(!text::trimmed(query.text).empty(), Text);
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const bool byNote = info.profile == morphology::Profile::Pitch && !query.notesMidi.empty();
        addIf(query.classes[info.profile].any() || byNote, Classes,
              static_cast<std::size_t>(info.profile));
        const bool byNotNote =
            info.profile == morphology::Profile::Pitch && !query.notNotesMidi.empty();
        addIf(query.notClasses[info.profile].any() || byNotNote, NotClasses,
              static_cast<std::size_t>(info.profile));
    }
    addIf(query.minDurationS || query.maxDurationS, Duration);
    for (std::size_t index = 0; index < query.tags.size(); ++index) {
        conditions.push_back({Tag, index});
    }
    addIf(query.minRating > 0, Rating);
    addIf(query.favouritesOnly, Favourite);
    addIf(!query.folder.empty(), Folder);
    for (std::size_t index = 0; index < query.notFolders.size(); ++index) {
        conditions.push_back({NotFolder, index});
    }
    addIf(!query.collection.empty(), Collection);
    for (std::size_t index = 0; index < query.where.size(); ++index) {
        conditions.push_back({Where, index});
    }
    for (std::size_t index = 0; index < query.fields.size(); ++index) {
        conditions.push_back({Field, index});
    }
    return conditions;
}

Query without(Query query, Condition condition) {
    switch (condition.kind) {
        using enum Condition::Kind;
    case Text:
        query.text.clear();
        break;
    case Classes:
        query.classes.values.at(condition.index).reset();
        if (static_cast<morphology::Profile>(condition.index) == morphology::Profile::Pitch) {
            query.notesMidi.clear();
        }
        break;
    case NotClasses:
        query.notClasses.values.at(condition.index).reset();
        if (static_cast<morphology::Profile>(condition.index) == morphology::Profile::Pitch) {
            query.notNotesMidi.clear();
        }
        break;
    case Duration:
        query.minDurationS = query.maxDurationS = std::nullopt;
        break;
    case Tag:
        eraseAt(query.tags, condition.index);
        break;
    case Rating:
        query.minRating = 0;
        break;
    case Favourite:
        query.favouritesOnly = false;
        break;
    case Folder:
        query.folder.clear();
        break;
    case NotFolder:
        eraseAt(query.notFolders, condition.index);
        break;
    case Collection:
        query.collection.clear();
        break;
    case Where:
        eraseAt(query.where, condition.index);
        break;
    case Field:
        eraseAt(query.fields, condition.index);
        break;
    }
    return query;
}

} // namespace sonomorph::db
