#include "db/engine/history/FactText.h"

#include "core/analysis/morphology/Splitting.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "core/media/metadata/FieldCollector.h"
#include "db/engine/history/Edits.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::string_view metadataPrefix = "metadata:";

std::string tidied(std::string_view text) {
    return std::string(text::trimmed(text::repairUtf8(text)));
}

/// Parses the row's name and value into `fact`, whose kind and time are already set.
Result<StatedFact> completed(Fact fact, const FactRow& row) {
    const std::string word = text::lowerAscii(row.value);
    const auto stated = [&fact](std::string name, std::string value, bool isRemoval = false) {
        return StatedFact{{fact.kind, std::move(name), std::move(value), fact.atS}, isRemoval};
    };
    switch (fact.kind) {
    case FactKind::Rating:
        if (const std::optional<std::uint64_t> stars = text::parseWhole(word);
            stars && *stars <= maxRating) {
            return stated("", std::to_string(*stars), *stars == 0);
        }
        return Failure{"a rating is 0 to 5, not '" + row.value + "'"};
    case FactKind::Favourite:
        if (const bool no = word == "no" || word == "false" || word == "0";
            no || word == "yes" || word == "true" || word == "1") {
            return stated("", "yes", no);
        }
        return Failure{"a favourite is yes or no, not '" + row.value + "'"};
    case FactKind::Splitting:
        if (const auto* const name = std::ranges::find(finenessNames, word);
            name != finenessNames.end()) {
            const auto fineness = morphology::Splitting::coarsest + (name - finenessNames.begin());
            return stated("", std::to_string(fineness), fineness == 0);
        }
        return Failure{"a splitting is " + text::joinWith(finenessNames, ", ") + ", not '" +
                       row.value + "'"};
    case FactKind::FixedEvent:
        if (const std::optional<double> endS = text::parseNumber(word);
            row.atS && endS && *endS > *row.atS + 1e-4) {
            return stated("", text::formatFixed(*endS, 4));
        }
        return Failure{"an event has its start under at_s, and a later end as its value"};
    case FactKind::Correction: {
        const morphology::Profile profile = morphology::findProfile(row.kind).value();
        if (const std::optional<morphology::ClassIndex> index =
                morphology::findClass(profile, word)) {
            const morphology::ProfileInfo& info = morphology::infoOf(profile);
            return stated(std::string(info.name), std::string(info.classes[*index].name));
        }
        return Failure{"'" + row.value + "' is no class of the " + row.kind + " profile"};
    }
    case FactKind::Metadata: {
        const std::string field = row.kind.substr(metadataPrefix.size());
        const std::optional<Failure> wrong = whyNoMetadata(field, row.value);
        return wrong ? *wrong : Result(stated(metadata::fieldNameOf(field), tidied(row.value)));
    }
    default:
        const std::optional<Failure> wrong = whyNoName(row.kind, row.value);
        return wrong ? *wrong : Result(stated(labelKeyOf(row.value), tidied(row.value)));
    }
}

} // namespace

FactRow rowOf(const Fact& fact) {
    FactRow row{std::string(tableOf(fact.kind).kindName), fact.value,
                fact.atS < 0 ? std::nullopt : std::optional(fact.atS)};
    if (fact.kind == FactKind::Metadata) {
        row.kind = std::string(metadataPrefix) + fact.name;
    } else if (fact.kind == FactKind::Correction) {
        row.kind = fact.name;
    } else if (fact.kind == FactKind::Collection) {
        row.kind = tableOf(FactKind::Membership).kindName;
    } else if (fact.kind == FactKind::Splitting) {
        row.value = finenessNames.at(static_cast<std::size_t>(
            text::parseNumber(fact.value).value_or(0) - morphology::Splitting::coarsest));
    }
    return row;
}

Result<StatedFact> factOf(const FactRow& row) {
    std::optional<FactKind> kind = factKindNamed(row.kind);
    if (row.kind.starts_with(metadataPrefix)) {
        kind = FactKind::Metadata;
    } else if (morphology::findProfile(row.kind)) {
        kind = FactKind::Correction;
    } else if (!kind || !isOfRecording(*kind) || kind == FactKind::Metadata ||
               kind == FactKind::Correction) {
        return Failure{
            "the kind is tag, refused-tag, collection, rating, favourite, metadata:FIELD, "
            "splitting, event, or a profile, not '" +
            row.kind + "'"};
    }
    const bool isOfWhole =
        kind == FactKind::Refusal || kind == FactKind::Metadata || kind == FactKind::Splitting;
    return completed(
        {.kind = *kind, .atS = isOfWhole ? wholeSoundS : row.atS.value_or(wholeSoundS)}, row);
}

std::string inQuotes(std::string_view text) {
    constexpr std::size_t mostCharacters = 60;
    std::string shown = "'";
    std::size_t count = 0;
    for (const char32_t character : text::toCharacters(text::trimmed(text))) {
        if (++count > mostCharacters) {
            return shown + "…'";
        }
        text::appendUtf8(shown, std::max(character, U' '));
    }
    return shown + "'";
}

std::string wordsFor(const Fact& fact, bool isRemoval) {
    const FactRow row = rowOf(fact);
    std::string words = (isRemoval ? "no " : "") + row.kind;
    if (fact.kind == FactKind::FixedEvent) {
        return words + " from " + text::formatFixed(fact.atS, 2) + " to " +
               text::formatFixed(text::parseNumber(fact.value).value_or(0), 2) + " s";
    }
    if (isMark(fact.kind)) {
        words += fact.name.empty() ? "" : ' ' + inQuotes(isRemoval ? fact.name : fact.value);
    } else if (!isOfRecording(fact.kind)) {
        words +=
            ' ' + fact.name + (isRemoval || fact.value == "yes" ? "" : ' ' + inQuotes(fact.value));
    } else if (!isRemoval) {
        words += ' ' + (fact.kind == FactKind::Metadata ? inQuotes(row.value) : row.value);
    }
    return row.atS ? words + " at " + text::formatFixed(*row.atS, 2) + " s" : words;
}

std::string wordsFor(const Conflict& conflict) {
    return (conflict.path.empty() ? "" : conflict.path + ": ") +
           wordsFor(conflict.lost.fact, conflict.lost.isRemoval) + " lost to the later " +
           (conflict.kept.isRemoval ? "removal" : wordsFor(conflict.kept.fact));
}

} // namespace sonomorph::db
