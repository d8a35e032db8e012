#include "core/analysis/morphology/NoteName.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "db/engine/SavedSearches.h"
#include "db/search/query/QueryFields.h"

#include "core/base/system/Paths.h"

namespace sonomorph::db {
namespace {

using Fields = std::vector<QueryField>;

void addIf(Fields& fields, bool isSet, std::string_view name, std::string value = {}) {
    if (isSet) {
        fields.push_back({std::string(name), std::move(value)});
    }
}

std::string rangeText(std::optional<double> from, std::optional<double> to) {
    return (from ? text::formatNumber(*from) : "") + ":" + (to ? text::formatNumber(*to) : "");
}

std::string curveText(const std::vector<float>& curve) {
    std::vector<std::string> numbers;
    numbers.reserve(curve.size());
    for (const float value : curve) {
        numbers.push_back(text::formatNumber(value));
    }
    return text::joinWith(numbers, ",");
}

void addClasses(Fields& fields, std::string_view prefix,
                const morphology::PerProfile<ClassSet>& classes, std::span<const int> notesMidi) {
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        std::vector<std::string> names;
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            if (classes[info.profile][index]) {
                names.emplace_back(info.classes[index].name);
            }
        }
        if (info.profile == morphology::Profile::Pitch) {
            for (const int note : notesMidi) {
                names.push_back(morphology::noteName(note));
            }
        }
        addIf(fields, !names.empty(), std::string(prefix).append(info.name),
              text::joinWith(names, ","));
    }
}

void addExamples(Fields& fields, const std::string& name, const std::vector<Example>& examples) {
    for (const auto& [path, part, region, signature, isImitation, version] : examples) {
        fields.push_back({name, system::textOf(path)});
        addIf(fields, part != wholePart, "event", std::to_string(part));
        addIf(fields, isImitation, "imitation");
        if (region) {
            fields.push_back({"region", rangeText(region->startS, region->endS)});
        }
        if (signature) {
            fields.push_back({"signature", std::to_string(version) + ":" +
                                               text::formatHex(std::string(signature->begin(),
                                                                           signature->end()))});
        }
    }
}

void addLikeness(Fields& fields, const Query& query) {
    addExamples(fields, "like", query.like);
    addExamples(fields, "unlike", query.unlike);
    std::vector<std::string> weights(weightNames.size());
    for (std::size_t aspect = 0; aspect < weightNames.size(); ++aspect) {
        weights[aspect] =
            std::string(weightNames[aspect]) + "=" + text::formatNumber(weightsOf(query)[aspect]);
    }
    if (const Weights usual = defaultWeightsOf(query);
        weightsOf(query).back() == weightsOf(query).front() * sourceRatioOf(usual)) {
        weights.pop_back();
    }
    addIf(fields, weightsOf(query) != defaultWeightsOf(query), "weights",
          text::joinWith(weights, ","));
    for (const morphology::Track track : morphology::allTracks) {
        addIf(fields, !query.sketch[track].empty(),
              "sketch-" + std::string(morphology::trackNames[static_cast<std::size_t>(track)]),
              curveText(query.sketch[track]));
    }
    addIf(fields, !query.about.empty(), "about", query.about);
    addIf(fields, query.findsByEar, "by-ear");
}

std::string escaped(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) {
        const unsigned char code = static_cast<unsigned char>(byte);
        const bool isPlain = code > ' ' && code < 0x7F && code != '%' && code != '&';
        text += isPlain ? std::string(1, byte) : "%" + text::formatHex({&byte, 1});
    }
    return text;
}

std::optional<std::string> unescaped(std::string_view text) {
    const std::vector<std::string_view> pieces = text::split(text, '%');
    std::string bytes(pieces.front());
    for (const std::string_view piece : std::span(pieces).subspan(1)) {
        const std::optional<std::string> byte = text::parseHex(piece.substr(0, 2));
        if (!byte || byte->empty()) {
            return std::nullopt;
        }
        bytes.append(*byte).append(piece.substr(2));
    }
    return bytes;
}

} // namespace

Fields fieldsOf(const Query& query) {
    Fields fields;
    addIf(fields, !query.text.empty(), "text", query.text);
    addIf(fields, !query.useThesaurus, "no-thesaurus");
    addIf(fields, query.allowsPartial, "partial");
    addClasses(fields, "", query.classes, query.notesMidi);
    addIf(fields, query.findsNear, "near");
    addClasses(fields, notPrefix, query.notClasses, query.notNotesMidi);
    addIf(fields, query.minDurationS || query.maxDurationS, "duration",
          rangeText(query.minDurationS, query.maxDurationS));
    for (const std::string& tag : query.tags) {
        fields.push_back({"tag", tag});
    }
    addIf(fields, query.minRating > 0, "rating", std::to_string(query.minRating));
    addIf(fields, query.favouritesOnly, "favourites");
    addIf(fields, !query.folder.empty(), "folder", system::textOf(query.folder));
    for (const std::filesystem::path& folder : query.notFolders) {
        fields.push_back({"not-folder", system::textOf(folder)});
    }
    addIf(fields, !query.collection.empty(), "collection", query.collection);
    for (const DescriptorTest& test : query.where) {
        fields.push_back({"where", toText(test)});
    }
    for (const auto& [field, values] : query.fields) {
        for (const std::string& value : values) {
            fields.push_back({"field", std::string(field).append("=").append(value)});
        }
    }
    addLikeness(fields, query);

    std::string sort(sortKeyNames[static_cast<std::size_t>(query.sortKey)]);
    if (query.sortKey == SortKey::Field) {
        sort.append(":").append(query.sortField);
    } else if (query.sortProfile != Query().sortProfile) {
        sort.append(":").append(morphology::infoOf(query.sortProfile).name);
    }
    addIf(fields, sort != sortKeyNames.front(), "sort", sort);
    addIf(fields, query.foldsDuplicates, "fold-duplicates");
    addIf(fields, query.joinsSplitFiles, "join-split");
    addIf(fields, query.reversed, "reverse");
    addIf(fields, query.limit.has_value(), "limit", std::to_string(query.limit.value_or(0)));
    return fields;
}

std::string toText(const Query& query) {
    std::vector<std::string> pieces;
    for (const auto& [name, value] : fieldsOf(query)) {
        pieces.push_back(name + "=" + escaped(value));
    }
    return text::joinWith(pieces, "&");
}

Result<Query> queryFromText(std::string_view text) {
    QueryBuilder builder;
    for (const std::string_view piece :
         text.empty() ? std::vector<std::string_view>() : text::split(text, '&')) {
        const std::size_t sign = piece.find('=');
        const std::optional<std::string> value =
            sign == std::string_view::npos ? std::nullopt : unescaped(piece.substr(sign + 1));
        if (!value) {
            return Failure{"'" + std::string(piece) + "' is no part of a search"};
        }
        if (const std::optional<Failure> failure = builder.set(piece.substr(0, sign), *value)) {
            return *failure;
        }
    }
    return builder.query();
}

} // namespace sonomorph::db
