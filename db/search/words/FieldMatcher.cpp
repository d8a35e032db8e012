#include "db/search/words/FieldMatcher.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"
#include "core/base/text/WordForms.h"
#include "db/store/facts/CategoryTable.h"

#include <cmath>

namespace sonomorph::db {
namespace {

/// These are fields also in a library that has none of them.
constexpr auto usualFields =
    std::to_array<std::string_view>({"category", "subcategory", categoryIdField, "description",
                                     "designer", "keywords", "library", channelsField, rateField});

constexpr std::uint8_t wholeInField = 255;
constexpr std::uint8_t beginningInField = 190;

/// A field with more values is free text: it gets no completions, and is prefiltered by word.
constexpr std::size_t mostListedValues = 5000;

std::string fieldKeyOf(std::string_view name) {
    const std::string key = text::writtenAsOne(text::tokenise(name));
    return key == "catid" ? "categoryid" : key;
}

/// "2" or "stereo"; "96000", "96k", "44.1kHz" or "96".
std::optional<double> formatValueOf(std::string_view name, std::string_view typed) {
    constexpr double kilo = 1000;
    const std::string word = text::lowerAscii(typed);
    if (name == channelsField) {
        const std::map<std::string, double> named{
            {"mono", 1}, {"stereo", 2}, {"quad", 4}, {"5.1", 6}, {"7.1", 8}};
        return named.contains(word) ? named.at(word) : text::parseNumber(word);
    }
    const std::size_t unitStart = std::min(word.find_first_of("kh"), word.size());
    const std::string unit = word.substr(unitStart);
    const std::optional<double> number = text::parseNumber(word.substr(0, unitStart));
    if (!number || !(unit.empty() || unit == "hz" || unit == "k" || unit == "khz")) {
        return std::nullopt;
    }
    return unit.starts_with('k') || (unit.empty() && *number < kilo) ? std::round(*number * kilo)
                                                                     : *number;
}

/// Scores a field's value for one term.
class ValueTest {
public:
    explicit ValueTest(const text::SearchTerm& term) {
        const std::vector<text::Token> tokens = text::tokenise(term.text);
        if (term.isPhrase) {
            words_.push_back({{keyOf(tokens), ' ' + text::writtenAsOne(tokens) + ' '}});
            return;
        }
        for (const std::span<const text::Token> word : text::wordsIn(tokens)) {
            const std::string whole = text::writtenAsOne(word);
            Word& own = words_.emplace_back(Word{{keyOf(word), ' ' + whole + ' '}});
            for (const std::string& key : own.wholes) {
                own.beginnings.push_back(key.substr(0, key.size() - 1));
            }
            for (const std::string& form : text::formsOf(whole)) {
                own.wholes.push_back(' ' + form + ' ');
            }
        }
    }

    std::uint8_t operator()(std::string_view value) const {
        const std::vector<text::Token> tokens = text::tokenise(value);
        std::string key = keyOf(tokens) + ' ' + text::indexText(value) + ' ';
        for (std::size_t next = 1; next < tokens.size(); ++next) {
            key.append(" ").append(tokens[next - 1].text).append(tokens[next].text).append(" ");
        }
        const auto has = [&key](const std::string& part) {
            return key.find(part) != std::string::npos;
        };
        std::uint8_t score = wholeInField;
        for (const Word& word : words_) {
            if (std::ranges::none_of(word.wholes, has)) {
                if (std::ranges::none_of(word.beginnings, has)) {
                    return 0;
                }
                score = beginningInField;
            }
        }
        return score;
    }

private:
    struct Word {
        std::vector<std::string> wholes;
        std::vector<std::string> beginnings;
    };

    /// Each token between spaces, and numbers without their leading zeros.
    static std::string keyOf(std::span<const text::Token> tokens) {
        std::string key = " ";
        for (const text::Token& token : tokens) {
            key.append(token.text, std::min(token.text.find_first_not_of('0'),
                                            std::max<std::size_t>(token.text.size(), 1) - 1));
            key += ' ';
        }
        return key;
    }

    std::vector<Word> words_;
};

} // namespace

TermScores FieldMatcher::match(const text::SearchTerm& term, WordMatcher& words) {
    const std::string name = storedName(term.field);
    if (name == channelsField || name == rateField) {
        return matchFormat(name, term.text);
    }
    const ValueTest test(term);
    const FieldColumn& column = index_.field(database_, name);
    TermScores scores = column.valueCount() > mostListedValues
                            ? words.allWords(term.text, text::Nearness::Beginning)
                            : TermScores(index_.slotCount(), 1);
    std::vector<std::optional<std::uint8_t>> byValue(column.valueCount());
    for (Slot slot = 0; slot < scores.size(); ++slot) {
        if (scores[slot] > 0) {
            const FieldColumn::Value value = column.values()[slot];
            if (!byValue[value]) {
                byValue[value] = test(column.textOf(value));
            }
            scores[slot] = *byValue[value];
        }
    }
    if (name == "category") {
        const FieldColumn& ids = index_.field(database_, std::string(categoryIdField));
        if (const std::optional<FieldColumn::Value> id = ids.find(term.text)) {
            scores.resize(index_.slotCount());
            for (Slot slot = 0; slot < scores.size(); ++slot) {
                scores[slot] = ids.values()[slot] == id ? wholeInField : scores[slot];
            }
        }
    }
    return scores;
}

std::vector<std::string> FieldMatcher::completions(const text::OpenTerm& term) {
    std::vector<std::string> found;
    if (term.field.empty()) {
        const std::string typed = fieldKeyOf(term.text);
        for (const std::string& name : commonNames()) {
            if (fieldKeyOf(name).starts_with(typed)) {
                found.push_back(name + ':');
            }
        }
    } else if (const std::string name = storedName(term.field); !name.empty()) {
        for (const std::string& value : commonestValues(name, term.text)) {
            found.push_back(text::toText(
                text::SearchTerm{value, value.find_first_of(" ,") != std::string::npos, name}));
        }
    }
    return found;
}

/// Empty if there is no such field.
std::string FieldMatcher::storedName(std::string_view typed) {
    const auto findIn = [key = fieldKeyOf(typed)](const std::vector<std::string>& names) {
        const auto found = std::ranges::find(names, key, fieldKeyOf);
        return found == names.end() ? std::string() : *found;
    };
    if (std::string name = findIn(commonNames()); !name.empty()) {
        return name;
    }
    if (!allNames_) {
        allNames_ = fieldNames(database_);
    }
    return findIn(*allNames_);
}

TermScores FieldMatcher::matchFormat(std::string_view name, std::string_view typed) const {
    const std::optional<double> wanted = formatValueOf(name, typed);
    const SoundColumns& sounds = index_.sounds();
    const bool isRate = name == rateField;
    TermScores scores(wanted ? sounds.ids.size() : 0);
    for (Slot slot = 0; slot < scores.size(); ++slot) {
        const std::uint32_t own = isRate ? sounds.sampleRateHz[slot] : sounds.channels[slot];
        scores[slot] = own == wanted ? wholeInField : 0;
    }
    return scores;
}

std::vector<std::string> FieldMatcher::commonestValues(const std::string& name,
                                                       std::string_view typed) {
    constexpr std::size_t mostValues = 50;
    const SoundColumns& sounds = index_.sounds();
    std::map<std::uint32_t, std::size_t> counts;
    const auto count = [&](const auto& valuesBySlot) {
        for (Slot slot = 0; slot < valuesBySlot.size(); ++slot) {
            counts[valuesBySlot[slot]] += sounds.isLive[slot];
        }
    };
    const FieldColumn* column = nullptr;
    if (name == channelsField) {
        count(sounds.channels);
    } else if (name == rateField) {
        count(sounds.sampleRateHz);
    } else if (column = &index_.field(database_, name); column->valueCount() <= mostListedValues) {
        count(column->values());
    }
    const ValueTest test({std::string(typed)});
    std::vector<std::pair<std::ptrdiff_t, std::string>> fitting;
    for (const auto& [value, soundCount] : counts) {
        std::string own =
            column != nullptr ? std::string(column->textOf(value)) : std::to_string(value);
        if (soundCount > 0 && own.find_first_of("\"\n") == std::string::npos &&
            !text::tokenise(own).empty() && test(own) > 0) {
            fitting.emplace_back(-static_cast<std::ptrdiff_t>(soundCount), std::move(own));
        }
    }
    std::ranges::sort(fitting);
    std::vector<std::string> values(std::min(fitting.size(), mostValues));
    for (std::size_t place = 0; place < values.size(); ++place) {
        values[place] = std::move(fitting[place].second);
    }
    return values;
}

/// The field names that are cheap to find: in a large library, from the first few thousand sounds.
const std::vector<std::string>& FieldMatcher::commonNames() {
    if (commonNames_.empty()) {
        std::vector<std::string> names = fieldNames(database_, 20000);
        names.insert(names.end(), usualFields.begin(), usualFields.end());
        std::ranges::sort(names);
        names.erase(std::ranges::unique(names).begin(), names.end());
        commonNames_ = std::move(names);
    }
    return commonNames_;
}

} // namespace sonomorph::db
